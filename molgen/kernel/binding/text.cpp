// Work on the text of a SMILES, for Python: canonical forms and atom pairs.
#include <algorithm>
#include <map>

#include "../text/atom_pairs.hpp"
#include "../text/respelling.hpp"
#include "parts.hpp"

namespace molgen {
namespace {

using namespace text;

// The inverse of a permutation of `size` points.
std::vector<int> places_in(const std::vector<int>& order, int size) {
    std::vector<int> places(size, -1);
    for (int i = 0; i < size; ++i) places.at(order.at(i)) = i;
    if (std::ranges::count(places, -1)) throw nb::value_error("an order must have every atom");
    return places;
}

class Compound {
  public:
    explicit Compound(const std::string& smiles) : line_(smiles) {}

    bool adopt_marks(const std::string& original, const std::vector<int>& order) {
        const Line written(original);
        const auto marks = written.size() == line_.size() ? written.read_marks() : std::nullopt;
        if (!marks) return false;
        marks_ = renumbered(*marks, places_in(order, line_.size()));
        return std::ranges::all_of(marks_.planes, [&](const Unit& plane) {
            return line_.symbol(plane[0].first, plane[2].first) == "=";
        });
    }

    // Atoms with few neighbours sort first, which reads well. A bond that has a symbol is a vertex,
    // and an arrow is two.
    nb::tuple graph() const {
        std::map<std::tuple<bool, int, std::string_view>, std::vector<int>> cells;
        nb::dict adjacency;
        int vertices = line_.size();
        for (int v = 0; v < line_.size(); ++v) {
            cells[{false, line_.around[v].size(), line_.words[v]}].push_back(v);
            nb::list neighbours;
            for (const Link& link : line_.around[v]) {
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

    bool is_moved(const std::vector<std::vector<int>>& generators) const {
        for (const std::vector<int>& image : generators) {
            const Marks moved = renumbered(marks_, image);
            if (moved.centres != marks_.centres || moved.planes != marks_.planes) return true;
        }
        return false;
    }

    bool has_idle_mark(const std::vector<int>& image) const {
        const Marks moved = renumbered(marks_, image);
        int flipped = 0;
        for (auto kind : {&Marks::centres, &Marks::planes}) {
            for (const Unit& unit : moved.*kind) {
                const auto same = std::ranges::find_if(marks_.*kind, [&](const Unit& other) {
                    return std::ranges::is_permutation(unit, other);
                });
                if (same == (marks_.*kind).end()) return false;
                flipped += is_odd(unit, *same);
            }
        }
        return flipped == 1;
    }

    std::string write(const std::vector<int>& order) const {
        const std::vector<int> numbers = places_in(order, line_.size());
        std::string smiles = spell(renumbered(line_, numbers), renumbered(marks_, numbers)).text;
        if (marks_.planes.empty()) return smiles;
        const auto read = Line(smiles).read_marks();
        return read && read->planes.size() == marks_.planes.size() ? smiles : "";
    }

  private:
    Line line_;
    Marks marks_;
};

std::pair<std::string, std::vector<int>> spell_words(
    const std::vector<std::string>& words,
    const std::vector<std::tuple<int, int, std::string>>& bonds, std::vector<Unit> planes) {
    Line line;
    for (const std::string& word : words) line.add_atom(word, 0);
    for (const auto& [a, b, symbol] : bonds) line.join(a, b, symbol, 0, 0);
    auto [smiles, order] = spell(std::move(line), {{}, std::move(planes)});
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

void bind_text(nb::module_& m) {
    nb::class_<Compound>(m, "Compound", "A SMILES without stereo marks. See text/line.hpp.")
        .def(nb::init<const std::string&>(), "smiles"_a)
        .def("adopt_marks", &Compound::adopt_marks, "original"_a, "order"_a,
             "Atom i is atom order[i] of the original. False unless all marks are everyday ones.")
        .def("graph", &Compound::graph,
             nb::sig("def graph(self) -> tuple[int, bool, dict[int, list[int]], list[set[int]]]"),
             "The constitution, for nauty. Its first vertices are the atoms.")
        .def("is_moved", &Compound::is_moved, "generators"_a, "Whether they move any mark's ports.")
        .def("has_idle_mark", &Compound::has_idle_mark, "image"_a,
             "Whether this automorphism flips one mark and keeps the others.")
        .def("write", &Compound::write, "order"_a,
             "Empty if slashes cannot say just what is meant.");

    nb::class_<AtomPairs>(m, "AtomPairs", "See text/atom_pairs.hpp.")
        .def(nb::init<const std::string&, const std::vector<std::string>&>(), "smiles"_a,
             "elements"_a)
        .def_ro("keys", &AtomPairs::keys)
        .def("similarity", &AtomPairs::similarity, "other"_a);

    m.def("spell_words", spell_words, "words"_a, "bonds"_a, "planes"_a,
          "A SMILES, and the atoms in its order. See text/respelling.hpp.");
}

}  // namespace molgen
