// Models in three dimensions, and chirotopes, for Python.
#include "../geometry/builder.hpp"
#include "../geometry/sign_vectors.hpp"
#include "parts.hpp"

namespace molgen::geometry {
namespace {

using PlainPoints = std::vector<std::array<double, 3>>;
using PlainTerms = std::vector<std::vector<std::tuple<int, int, int>>>;

template <class Struct, class... Fields>
std::vector<Struct> structs(const std::vector<std::tuple<Fields...>>& plain) {
    std::vector<Struct> result;
    for (const auto& fields : plain)
        result.push_back(std::apply([](auto... each) { return Struct{each...}; }, fields));
    return result;
}

void make_builder(Builder* self, int skeleton, std::vector<double> radii,
                  const std::vector<std::tuple<int, int, double>>& bonds,
                  const std::vector<std::tuple<int, int, int, double>>& angles,
                  const std::vector<std::tuple<Four, double, double, bool, int>>& torsions,
                  std::vector<Four> flat, const std::vector<std::tuple<Four, double>>& hands) {
    new (self) Builder({skeleton, std::move(radii), structs<Bond>(bonds), structs<Angle>(angles),
                        structs<Torsion>(torsions), std::move(flat), structs<Handedness>(hands)});
}

Points points_for(const Builder& builder, const PlainPoints& given) {
    require(std::ssize(given) == builder.size());
    Points x;
    for (const auto& [a, b, c] : given) x.push_back({a, b, c});
    return x;
}

PlainPoints plain_points(const Points& x) {
    PlainPoints result;
    for (Vec v : x) result.push_back({v.x, v.y, v.z});
    return result;
}

PlainPoints search(Builder& builder, std::uint64_t seed, double noise) {
    return plain_points(builder.search(seed, noise));
}

std::pair<PlainPoints, double> refine(const Builder& builder, const PlainPoints& start,
                                      double force) {
    Points x = points_for(builder, start);
    const double energy = builder.whole().minimise(x, 0, force);
    return {plain_points(x), energy};
}

PlainPoints gradient(const Builder& builder, const PlainPoints& at) {
    Points result;
    builder.whole().energy(points_for(builder, at), result);
    return plain_points(result);
}

Faults faults(const Builder& builder, const PlainPoints& at) {
    return builder.faults(points_for(builder, at));
}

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

void bind(nb::module_& m) {
    nb::class_<Faults>(m, "Faults", "See geometry/blueprint.hpp.")
        .def_ro("length", &Faults::length)
        .def_ro("angle", &Faults::angle)
        .def_ro("bend", &Faults::bend)
        .def_ro("twist", &Faults::twist)
        .def_ro("contact", &Faults::contact)
        .def_ro("keeps_stereo", &Faults::keeps_stereo);

    nb::class_<Builder>(m, "Builder", "Of models for one blueprint. See geometry/blueprint.hpp.")
        .def("__init__", make_builder, "skeleton"_a, "radii"_a, "bonds"_a, "angles"_a, "torsions"_a,
             "flat"_a, "hands"_a)
        .def("search", search, "seed"_a, "noise"_a,
             "The torsion search, with the skeleton and then the hydrogens refined.")
        .def("refine", refine, "start"_a, "force"_a, "The whole, and its energy.")
        .def("gradient", gradient, "at"_a)
        .def("faults", faults, "at"_a);

    m.def("sign_vectors", sign_vectors, "variables"_a, "chosen"_a, "relations"_a, "symmetries"_a,
          "A 64-bit word for each. See geometry/sign_vectors.hpp.");
}

}  // namespace molgen::geometry
