// Constraints and compiled patterns, for Python.
#include "../constraints/rules.hpp"

#include "parts.hpp"

namespace molgen {

void bind_rules(nb::module_& m) {
    using Is = Query::Test::Is;
    nb::enum_<Is>(m, "Is", "What a test of an atom asks.")
        .value("LOCAL", Is::kLocal)
        .value("NOT", Is::kNot)
        .value("ALL", Is::kAll)
        .value("ANY", Is::kAny)
        .value("RING_COUNT", Is::kRingCount)
        .value("SMALLEST_RING", Is::kSmallestRing)
        .value("RING_OF_SIZE", Is::kRingOfSize)
        .value("RING_BONDS", Is::kRingBonds)
        .value("ENVIRONMENT", Is::kEnvironment);
    nb::class_<Query::Test>(m, "Test").def(
        nb::init<Is, std::vector<int>, int, int, std::vector<Cells>>(), "kind"_a, "operands"_a,
        "low"_a, "high"_a, "cells"_a);
    nb::class_<Query::Atom>(m, "QueryAtom")
        .def(nb::init<int, std::vector<std::pair<int, BondTypes>>, int, int, bool, int>(), "test"_a,
             "bonds"_a, "least_raises"_a, "most_raises"_a, "may_be_ligand"_a, "after"_a);
    nb::class_<Query>(m, "Query")
        .def(nb::init<std::vector<Query::Test>, std::vector<Query::QueryGraph>>(), "tests"_a,
             "shapes"_a);
    nb::class_<Range>(m, "Range").def(nb::init<int, int>(), "low"_a, "high"_a);
    m.attr("UNBOUNDED") = Range::kUnbounded;

    nb::class_<Rule>(m, "Rule", "A constraint. See constraints/rules.hpp.");
    m.def("shortest_cycle", shortest_cycle, "length"_a);
    m.def("longest_ring", longest_ring, "length"_a);
    m.def("cycle_count", cycle_count, "length"_a, "range"_a);
    m.def("small_rings_apart", small_rings_apart);
    m.def("planar", planar);
    m.def("aromatic_atoms", aromatic_atoms, "atoms"_a, "unbranched"_a);
    m.def("unstrained", unstrained, "families"_a);
    m.def("bond_count", bond_count, "order"_a, "range"_a);
    m.def("match_count", match_count, "query"_a, "range"_a);
    m.def("orbit_count", orbit_count, "kinds"_a, "range"_a);
    m.def("one_kekule_form", one_kekule_form);
}

}  // namespace molgen
