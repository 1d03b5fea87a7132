// Writes the fixed-width fields of a V2000 record. It may run one byte past its last.
#pragma once

#include <array>
#include <cmath>
#include <cstring>
#include <string_view>

namespace molgen {

// Each number as the format's right-aligned field of three characters.
inline constexpr auto kFields = [] {
    std::array<std::array<char, 4>, 1000> fields{};
    for (int i = 0; i < 1000; ++i) {
        const auto digit = [i](int unit) {
            return i < unit && unit > 1 ? ' ' : '0' + i / unit % 10;
        };
        fields[i] = {static_cast<char>(digit(100)), static_cast<char>(digit(10)),
                     static_cast<char>(digit(1)), ' '};
    }
    return fields;
}();

struct Pen {
    char* at;

    Pen& operator<<(std::string_view text) {
        std::memcpy(at, text.data(), text.size());
        at += text.size();
        return *this;
    }

    // From -9 to 999.
    Pen& operator<<(int number) {
        std::memcpy(at, &kFields[std::abs(number) % 1000], 4);
        if (number < 0) at[1] = '-';
        at += 3;
        return *this;
    }

    // A coordinate, from -9999 to 9999. No locale can write a comma here.
    Pen& operator<<(double x) {
        const long units = std::lround(x * 1e4);
        std::memset(at, ' ', 10);
        char* digit = at += 10;
        for (long left = std::abs(units), place = 0; left || place < 5; left /= 10, ++place) {
            if (place == 4) *--digit = '.';
            *--digit = char('0' + left % 10);
        }
        if (units < 0) *--digit = '-';
        return *this;
    }
};

}  // namespace molgen
