// The stereoisomers of one molecule, for Python.
#include <algorithm>

#include "../stereo/isomers.hpp"
#include "parts.hpp"

namespace molgen {
namespace {

using PlainAtom = std::tuple<int, int, int, bool>;
using PlainBond = std::tuple<int, int, int>;

class OneMolecule {
  public:
    OneMolecule(std::vector<Kind> kinds, const std::vector<PlainAtom>& atoms,
                const std::vector<PlainBond>& bonds, stereo::Options options)
        : kinds_(std::move(kinds)), isomers_(kinds_, options) {
        Graph& graph = isomers_.graph;
        for (const auto& [kind, hydrogens, geometry, aromatic] : atoms) {
            require(kind >= 0 && kind < std::ssize(kinds_) && hydrogens >= 0);
            graph.atoms.push_back({kind, hydrogens, geometry, aromatic});
        }
        for (const auto& [a, b, order] : bonds) {
            require(a != b && order >= 1 && order <= kAromatic);
            require(std::max(graph.atoms.at(a).degree, graph.atoms.at(b).degree) < kMaxValence);
            graph.join(a, b, order);
        }
        require(!atoms.empty());
        units_ = &isomers_.find_units();
    }

    std::vector<std::pair<std::array<int, 2>, std::array<int, 4>>> units() const {
        std::vector<std::pair<std::array<int, 2>, std::array<int, 4>>> plain;
        for (const stereo::Unit& unit : units_->all()) plain.emplace_back(unit.ends, unit.ports);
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

    void start(Mask units, Mask bits) { isomers_.start({units, bits}); }

    std::pair<Mask, Mask> count() {
        const stereo::Count count = isomers_.count(check_signals);
        return {count >> 64, count};
    }

    std::string read(int lines) {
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

}  // namespace

void bind_stereo(nb::module_& m) {
    nb::class_<stereo::Options>(m, "StereoOptions")
        .def(nb::init<bool, bool>(), "formal"_a, "merge_enantiomers"_a);

    nb::class_<OneMolecule>(m, "Stereoisomers",
                            "Of one connected molecule. See stereo/isomers.hpp.")
        .def(nb::init<std::vector<Kind>, const std::vector<PlainAtom>&,
                      const std::vector<PlainBond>&, stereo::Options>(),
             "kinds"_a, "atoms"_a, "bonds"_a, "options"_a)
        .def("units", &OneMolecule::units, "The ends and the ports of each.")
        .def("add_automorphism", &OneMolecule::add_automorphism, "image"_a)
        .def("start", &OneMolecule::start, "units"_a, "bits"_a, "Some units keep the given bits.")
        .def("count", &OneMolecule::count, "Its high word and its low word.")
        .def("read", &OneMolecule::read, "lines"_a, "The next lines; none at the end.");
}

}  // namespace molgen
