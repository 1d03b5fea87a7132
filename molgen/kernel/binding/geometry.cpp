// Models in three dimensions, and chirotopes, for Python.
#include "../geometry/field.hpp"
#include "../geometry/sign_vectors.hpp"
#include "../geometry/torsion_search.hpp"
#include "parts.hpp"

namespace molgen {
namespace {

using namespace geometry;
using PlainPoints = std::vector<std::array<double, 3>>;
using PlainTerms = std::vector<std::vector<std::tuple<int, int, int>>>;

constexpr int kMostAtoms = 3000;
constexpr double kRoughForce = 0.3, kShake = 0.06;

void require(bool condition) {
    if (!condition) throw nb::value_error("the arguments are malformed");
}

template <class Struct, class... Fields>
std::vector<Struct> structs(const std::vector<std::tuple<Fields...>>& plain) {
    std::vector<Struct> result;
    for (const auto& fields : plain)
        result.push_back(std::apply([](auto... each) { return Struct{each...}; }, fields));
    return result;
}

Blueprint checked(Blueprint plan) {
    const auto within = [&](Four at) {
        require(std::ranges::min(at) >= 0 && std::ranges::max(at) < plan.size());
    };
    require(plan.skeleton >= 1 && plan.skeleton <= plan.size() && plan.size() <= kMostAtoms);
    for (const Bond& bond : plan.bonds) within({bond.a, bond.b});
    for (const Angle& angle : plan.angles) within({angle.a, angle.apex, angle.b});
    for (const Torsion& torsion : plan.torsions) within(torsion.at);
    for (const Handedness& hand : plan.hands) within(hand.at);
    std::ranges::for_each(plan.flat, within);
    return plan;
}

class Builder {
  public:
    Builder(int skeleton, std::vector<double> radii,
            const std::vector<std::tuple<int, int, double>>& bonds,
            const std::vector<std::tuple<int, int, int, double>>& angles,
            const std::vector<std::tuple<Four, double, double, bool, int>>& torsions,
            std::vector<Four> flat, const std::vector<std::tuple<Four, double>>& hands)
        : plan_(checked({skeleton, std::move(radii), structs<Bond>(bonds), structs<Angle>(angles),
                         structs<Torsion>(torsions), std::move(flat), structs<Handedness>(hands)})),
          apart_(plan_),
          search_(plan_, apart_),
          of_skeleton_(plan_, apart_, skeleton),
          of_whole_(plan_, apart_, plan_.size()) {}
    Builder(const Builder&) = delete;

    PlainPoints search(std::uint64_t seed, double noise) {
        Random random(seed);
        Points x(plan_.size());
        // A place on the grid may be a saddle, which no force would leave.
        const auto shake = [&] { return kShake * (random.fraction() - 0.5); };
        search_.place_skeleton(x, random, noise);
        for (Vec& point : x) point += {shake(), shake(), shake()};
        of_skeleton_.minimise(x, 0, kRoughForce);
        search_.place_hydrogens(x, random, noise);
        of_whole_.minimise(x, plan_.skeleton, 10 * kRoughForce);
        return plain(x);
    }

    std::pair<PlainPoints, double> refine(const PlainPoints& start, double force) const {
        Points x = points(start);
        const double energy = of_whole_.minimise(x, 0, force);
        return {plain(x), energy};
    }

    PlainPoints gradient(const PlainPoints& at) const {
        Points result;
        of_whole_.energy(points(at), result);
        return plain(result);
    }

    Faults faults(const PlainPoints& at) const { return faults_of(plan_, apart_, points(at)); }

  private:
    Points points(const PlainPoints& given) const {
        require(std::ssize(given) == plan_.size());
        Points x;
        for (const auto& [a, b, c] : given) x.push_back({a, b, c});
        return x;
    }

    static PlainPoints plain(const Points& x) {
        PlainPoints result;
        for (Vec v : x) result.push_back({v.x, v.y, v.z});
        return result;
    }

    const Blueprint plan_;
    const Separations apart_;
    TorsionSearch search_;
    const Field of_skeleton_, of_whole_;
};

nb::bytes sign_vectors(int variables, int chosen, const PlainTerms& relations,
                       const PlainTerms& symmetries) {
    require(chosen >= 0 && chosen <= std::min(variables, 64));
    SignProblem problem{variables, chosen, {}, {}};
    for (const auto& terms : relations) problem.relations.push_back(structs<Term>(terms));
    for (const auto& terms : symmetries) problem.symmetries.push_back(structs<Term>(terms));
    for (const auto& terms : problem.relations) require(terms.size() > 1);
    for (const auto& terms : problem.symmetries) require(std::ssize(terms) == chosen);
    for (const auto* lists : {&problem.relations, &problem.symmetries})
        for (const auto& terms : *lists)
            for (const auto& [_, a, b] : terms) require(a >= 0 && std::max(a, b) < variables);
    std::vector<std::uint64_t> found;
    each_sign_vector(problem, [&](std::uint64_t bits) { found.push_back(bits); }, check_signals);
    return nb::bytes(found.data(), found.size() * sizeof found[0]);
}

}  // namespace

void bind_geometry(nb::module_& m) {
    nb::class_<Faults>(m, "Faults", "See geometry/blueprint.hpp.")
        .def_ro("length", &Faults::length)
        .def_ro("angle", &Faults::angle)
        .def_ro("bend", &Faults::bend)
        .def_ro("twist", &Faults::twist)
        .def_ro("contact", &Faults::contact)
        .def_ro("keeps_stereo", &Faults::keeps_stereo);

    nb::class_<Builder>(m, "Builder", "Of models for one blueprint. See geometry/blueprint.hpp.")
        .def(nb::init<int, std::vector<double>, const std::vector<std::tuple<int, int, double>>&,
                      const std::vector<std::tuple<int, int, int, double>>&,
                      const std::vector<std::tuple<Four, double, double, bool, int>>&,
                      std::vector<Four>, const std::vector<std::tuple<Four, double>>&>(),
             "skeleton"_a, "radii"_a, "bonds"_a, "angles"_a, "torsions"_a, "flat"_a, "hands"_a)
        .def("search", &Builder::search, "seed"_a, "noise"_a,
             "The torsion search, with the skeleton and then the hydrogens refined.")
        .def("refine", &Builder::refine, "start"_a, "force"_a, "The whole, and its energy.")
        .def("gradient", &Builder::gradient, "at"_a)
        .def("faults", &Builder::faults, "at"_a);

    m.def("sign_vectors", sign_vectors, "variables"_a, "chosen"_a, "relations"_a, "symmetries"_a,
          "A 64-bit word for each. See geometry/sign_vectors.hpp.");
}

}  // namespace molgen
