// A SMILES as a graph of its own words, so that it can be written again in another order.
//
// It reads the two everyday kinds of stereo mark: a centre with four neighbours, and a double bond
// between C and N. For any other it gives up, and smiles/stereo_reader.py takes over.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../base/notation.hpp"

namespace molgen::text {

using Port = std::pair<int, int>;  // an atom, and a neighbour of it
// Ordered as in configurations/marks.py.
using UnitPorts = std::array<Port, 4>;

struct Marks {
    std::vector<UnitPorts> centres, planes;
};

struct Link {
    int to;
    std::string_view symbol;  // as it reads towards `to`; it lives for ever
    int place;                // in the text
};

struct Line {
    Line() = default;
    explicit Line(std::string_view text);

    int size() const { return static_cast<int>(words.size()); }
    void add_atom(std::string word, int place);
    void join(int a, int b, std::string_view symbol, int place_at_a, int place_at_b);
    std::string_view symbol(int a, int b) const;
    int doubles(int v) const;

    // Nothing, if any mark is not of the everyday kinds.
    std::optional<Marks> read_marks() const;

    std::vector<std::string> words;
    std::vector<int> starts;
    std::vector<std::vector<Link>> around;
};

// The ports of a centre as the text orders them. It has four, of which one may be a hydrogen.
UnitPorts ports_of(const Line& line, int v);

}  // namespace molgen::text
