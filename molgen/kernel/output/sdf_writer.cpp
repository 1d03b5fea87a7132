#include "sdf_writer.hpp"

#include <cstdlib>
#include <cstring>
#include <string_view>

namespace molgen {
namespace {

constexpr int kMaxAtoms = kMaxVertices + kMaxLigands;

// Each number as the format's right-aligned field of three characters.
constexpr auto kFields = [] {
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
};

}  // namespace

void SdfWriter::emit(Text) {
    const Structure& s = structure_;
    const int ligands = recipe_->ligands;
    const int atoms = s.vertices + ligands;
    static_assert(kMaxAtoms <= 999);
    const auto kind_of = [&](int i) -> const Kind& {
        return kinds_[i < s.vertices ? s.kind[i] : s.ligand[i - s.vertices].kind];
    };

    Pen pen{host_.cursor};
    pen << "\n  molgen\n\n" << atoms << s.edges + ligands << "  0  0  0  0  0  0  0  0999 V2000\n";
    for (int i = 0; i < atoms; ++i) pen << kind_of(i).sdf_atom;
    for (int e = s.edges - 1; e >= 0; --e) {
        pen << s.ends[e].a + 1 << s.ends[e].b + 1 << s.order[e] << "  0\n";
    }
    for (int i = 0; i < ligands; ++i)
        pen << s.ligand[i].vertex + 1 << s.vertices + i + 1 << "  1  0\n";
    for (int i = 0; i < atoms; ++i) {
        for (const auto& [name, value] : kind_of(i).sdf_properties) {
            pen << "M  " << name << "  1 " << i + 1 << " " << value << "\n";
        }
    }
    pen << "M  END\n$$$$\n";
    host_.wrote(pen.at, 1);
}

}  // namespace molgen
