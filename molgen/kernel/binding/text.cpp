// Work on the text of a SMILES, for Python: canonical forms and atom pairs.
#include <algorithm>
#include <map>

#include "../text/atom_pairs.hpp"
#include "../text/compound.hpp"
#include "../text/respelling.hpp"
#include "parts.hpp"

namespace molgen::text {
namespace {

// Atoms with few neighbours sort first, which reads well. A bond that has a symbol is a vertex,
// and an arrow is two.
nb::tuple graph_for_nauty(const Compound& compound) {
    const Line& line = compound.line();
    std::map<std::tuple<bool, int, std::string_view>, std::vector<int>> cells;
    nb::dict adjacency;
    int vertices = line.size();
    for (int v = 0; v < line.size(); ++v) {
        cells[{false, line.around[v].size(), line.words[v]}].push_back(v);
        nb::list neighbours;
        for (const Link& link : line.around[v]) {
            if (link.symbol == "<-" || (link.symbol != "->" && link.to < v)) continue;
            neighbours.append(link.symbol.empty() ? link.to : vertices);
            const int added = link.symbol.empty() ? 0 : link.symbol == "->" ? 2 : 1;
            for (int i = 1; i <= added; ++i, ++vertices) {
                cells[{true, i, link.symbol}].push_back(vertices);
                nb::list next;
                next.append(i < added ? vertices + 1 : link.to);
                adjacency[nb::int_(vertices)] = next;
            }
        }
        adjacency[nb::int_(v)] = neighbours;
    }
    nb::list partition;
    for (const auto& [_, members] : cells) {
        nb::set cell;
        for (int v : members) cell.add(v);
        partition.append(cell);
    }
    return nb::make_tuple(vertices, false, adjacency, partition);
}

// With no bond orders, charges or hydrogens, so that it has every symmetry of any resonance form.
nb::tuple bare_graph_for_nauty(const Compound& compound) {
    const Line& line = compound.line();
    std::map<std::pair<int, int>, nb::set> cells;
    nb::dict adjacency;
    for (int v = 0; v < line.size(); ++v) {
        const std::string& word = line.words[v];
        const int initial = word.at(word.find_first_not_of("[0123456789")) | ('a' - 'A');
        cells[{line.around[v].size(), initial}].add(v);
        nb::list neighbours;
        for (const Link& link : line.around[v]) neighbours.append(link.to);
        adjacency[nb::int_(v)] = neighbours;
    }
    nb::list partition;
    for (const auto& [_, cell] : cells) partition.append(cell);
    return nb::make_tuple(line.size(), false, adjacency, partition);
}

std::pair<std::string, std::vector<int>> spell_words(
    const std::vector<std::string>& words,
    const std::vector<std::tuple<int, int, std::string>>& bonds, std::vector<UnitPorts> planes,
    const std::array<std::vector<int>, 3>& disputable) {
    Line line;
    for (const std::string& word : words) line.add_atom(word, 0);
    for (const auto& [a, b, symbol] : bonds) line.join(a, b, symbol, 0, 0);
    auto [smiles, order] = spell(std::move(line), {{}, std::move(planes)},
                                 {disputable[0], disputable[1], disputable[2]});
    return {smiles, order};
}

struct AtomPairs {
    AtomPairs(const std::string& smiles, const std::vector<std::string>& elements) {
        if (elements.empty()) throw nb::value_error("there must be a type for other elements");
        keys = atom_pairs(Line(smiles), elements);
    }

    double similarity(const AtomPairs& other) const {
        std::vector<std::int64_t> shared;
        std::ranges::set_intersection(keys, other.keys, std::back_inserter(shared));
        return shared.empty() ? 0 : 2.0 * shared.size() / (keys.size() + other.keys.size());
    }

    std::vector<std::int64_t> keys;
};

}  // namespace

void bind(nb::module_& m) {
    nb::class_<Compound>(m, "Compound", "See text/compound.hpp.")
        .def(nb::init<const std::string&>(), "smiles"_a)
        .def("adopt_marks", &Compound::adopt_marks, "original"_a, "order"_a)
        .def("graph", graph_for_nauty,
             nb::sig("def graph(self) -> tuple[int, bool, dict[int, list[int]], list[set[int]]]"),
             "The constitution, for nauty. Its first vertices are the atoms.")
        .def("bare_graph", bare_graph_for_nauty,
             nb::sig(
                 "def bare_graph(self) -> tuple[int, bool, dict[int, list[int]], list[set[int]]]"),
             "The same without bond orders, charges and hydrogens.")
        .def("is_moved", &Compound::is_moved, "generators"_a)
        .def("has_idle_mark", &Compound::has_idle_mark, "image"_a)
        .def("write", &Compound::write, "order"_a);

    nb::class_<AtomPairs>(m, "AtomPairs", "See text/atom_pairs.hpp.")
        .def(nb::init<const std::string&, const std::vector<std::string>&>(), "smiles"_a,
             "elements"_a)
        .def_ro("keys", &AtomPairs::keys)
        .def("similarity", &AtomPairs::similarity, "other"_a);

    m.def("spell_words", spell_words, "words"_a, "bonds"_a, "planes"_a, "disputable"_a,
          "A SMILES, and the atoms in its order. See text/respelling.hpp.");
}

}  // namespace molgen::text
