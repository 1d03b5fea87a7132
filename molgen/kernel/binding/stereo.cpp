// The stereoisomers of one molecule, for Python.
#include <algorithm>

#include "../stereo/isomers.hpp"
#include "parts.hpp"

namespace molgen {
namespace {

// The first fields of Graph::Atom.
using PlainAtom = std::tuple<int, int, int, bool, std::uint32_t, bool>;
using PlainUnit = std::tuple<std::string, std::array<int, 2>, std::array<int, 4>>;
using PlainBond = std::tuple<int, int, int>;

class OneMolecule {
  public:
    OneMolecule(std::vector<Kind> kinds, const std::vector<PlainAtom>& atoms,
                const std::vector<PlainBond>& bonds, int pieces, stereo::Options options)
        : kinds_(std::move(kinds)), isomers_(kinds_, options) {
        Graph& graph = isomers_.graph;
        graph.pieces = pieces;
        for (const auto& [kind, hydrogens, geometry, aromatic, colour, delocalised] : atoms) {
            require(kind >= 0 && kind < std::ssize(kinds_) && hydrogens >= 0);
            graph.atoms.push_back({kind, hydrogens, geometry, aromatic, colour, delocalised});
        }
        for (const auto& [a, b, order] : bonds) {
            require(a != b && order >= 1 && order <= kAromatic);
            require(std::max(graph.atoms.at(a).degree, graph.atoms.at(b).degree) < kMaxValence);
            graph.join(a, b, order);
        }
        require(!atoms.empty());
        units_ = &isomers_.find_units();
    }

    std::vector<PlainUnit> units() const {
        constexpr std::array kShapes{"centre", "plane", "axis"};
        std::vector<PlainUnit> plain;
        for (const stereo::Unit& unit : units_->all())
            plain.emplace_back(kShapes[int(unit.shape)], unit.ends, unit.ports);
        return plain;
    }

    void add_automorphism(const std::vector<int>& image) {
        require(std::ssize(image) == isomers_.graph.size());
        for (int atom : units_->kept()) {
            require(image[atom] >= 0 && image[atom] < std::ssize(image));
            require((units_->unit_at(atom) < 0) == (units_->unit_at(image[atom]) < 0));
        }
        isomers_.add_automorphism(image);
    }

    void start(Mask units, Mask bits, const std::vector<Mask>& groups) {
        require(!(units & ~first_bits(units_->all().size())));
        for (Mask group : groups) require(group && !(group & ~units));
        isomers_.start({units, bits, groups});
    }

    std::pair<Mask, Mask> count() {
        const stereo::Count count = isomers_.count(check_signals);
        return {count >> 64, count};
    }

    std::vector<std::pair<Mask, Mask>> configurations(int most) {
        std::vector<std::pair<Mask, Mask>> found;
        for (; most > 0 && isomers_.next(check_signals); --most)
            found.push_back(isomers_.current());
        return found;
    }

    std::string read(int lines) {
        require(isomers_.graph.pieces == 1);
        std::string text;
        for (; lines > 0 && isomers_.next(check_signals); --lines) {
            const std::size_t size = text.size();
            text.resize(size + isomers_.most_characters());
            text.resize(isomers_.write(text.data() + size) - text.data());
        }
        return text;
    }

  private:
    const std::vector<Kind> kinds_;
    stereo::Isomers isomers_;
    const stereo::Units* units_;
};

using PlainBicycle = std::tuple<int, std::array<int, 3>, std::array<int, 3>, bool>;

std::vector<PlainBicycle> small_bicycles(const std::vector<std::vector<int>>& neighbours,
                                         int start) {
    std::vector<PlainBicycle> found;
    stereo::BicycleFinder().find(
        start,
        [&](int atom, auto visit) {
            for (int other : neighbours.at(atom)) visit(other);
        },
        [&](int atom) { return neighbours.at(atom).size() > 2; },
        [&](const stereo::Bicycle& b) {
            found.emplace_back(b.far_bridgehead, b.first_atoms, b.last_atoms, b.bridged);
        });
    return found;
}

}  // namespace

void bind_stereo(nb::module_& m) {
    m.def("small_bicycles", small_bicycles, "neighbours"_a, "start"_a,
          "Those with a bridgehead at `start`, as the fields of Bicycle in stereo/bicycles.hpp.");

    nb::class_<stereo::Options>(m, "StereoOptions")
        .def(nb::init<bool, bool>(), "formal"_a, "merge_enantiomers"_a);

    nb::class_<OneMolecule>(m, "Stereoisomers", "Of one compound. See stereo/isomers.hpp.")
        .def(nb::init<std::vector<Kind>, const std::vector<PlainAtom>&,
                      const std::vector<PlainBond>&, int, stereo::Options>(),
             "kinds"_a, "atoms"_a, "bonds"_a, "pieces"_a, "options"_a)
        .def("units", &OneMolecule::units, "The shape, the ends and the ports of each.")
        .def("add_automorphism", &OneMolecule::add_automorphism, "image"_a)
        .def("start", &OneMolecule::start, "units"_a, "bits"_a, "groups"_a,
             "Some units keep the given bits, but each of the groups may flip as a whole.")
        .def("configurations", &OneMolecule::configurations, "most"_a,
             "For each of the next isomers: its bits, and the units that need a mark.")
        .def("count", &OneMolecule::count, "Its high word and its low word.")
        .def("read", &OneMolecule::read, "lines"_a, "The next lines; none at the end.");
}

}  // namespace molgen
