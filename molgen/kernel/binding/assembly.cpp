// The conditions of the atoms-first search, and the surveys that choose an engine, for Python.
#include "../running/surveys.hpp"
#include "parts.hpp"

namespace molgen {
namespace {

using assembly::Conditions;

// Runs survey(poll) without the GIL.
template <class Body>
auto interruptibly(Body survey) {
    nb::gil_scoped_release release;
    return survey([] {
        nb::gil_scoped_acquire acquire;
        check_signals();
    });
}

}  // namespace

void bind_assembly(nb::module_& m) {
    nb::class_<Conditions::Atom>(m, "ConditionAtom")
        .def(nb::init<std::vector<Cells>, std::vector<Cells>,
                      std::vector<std::pair<int, BondTypes>>>(),
             "may"_a, "must"_a, "bonds"_a);
    nb::class_<Conditions::Pattern>(m, "ConditionPattern")
        .def(nb::init<std::vector<Conditions::Atom>, Range>(), "atoms"_a, "matches"_a);
    nb::class_<Conditions>(m, "Conditions", "See assembly/conditions.hpp.")
        .def(nb::init<std::vector<Conditions::Pattern>, Range, Range, int, bool, std::vector<int>,
                      Range>(),
             "patterns"_a, "double_bonds"_a, "triple_bonds"_a, "longest_ring"_a, "allenes"_a,
             "counted_kinds"_a, "orbits"_a);
    nb::class_<assembly::Opening>(m, "Opening", "Where an atoms-first search begins.");
    nb::class_<Survey>(m, "Survey", "See running/surveys.hpp.")
        .def_ro("work", &Survey::work)
        .def_ro("structures", &Survey::structures)
        .def_ro("cost", &Survey::cost)
        .def_ro("lines", &Survey::lines)
        .def_ro("is_whole", &Survey::is_whole);
}

void bind_surveys(nb::module_& m) {
    m.def(
        "survey_start",
        [](const Task& task, double work, double structures) {
            return interruptibly(
                [&](const Poll& poll) { return survey_start(task, work, structures, poll); });
        },
        "task"_a, "most_work"_a, "most_structures"_a);
    m.def(
        "survey_sample",
        [](const Task& task, double work, double breadth, std::uint64_t seed) {
            return interruptibly(
                [&](const Poll& poll) { return survey_sample(task, work, breadth, seed, poll); });
        },
        "task"_a, "most_work"_a, "breadth"_a, "seed"_a);
    m.def(
        "survey_output",
        [](const Task& task, double work, double breadth, std::uint64_t seed, std::size_t lines,
           const Survey* earlier) {
            return interruptibly([&](const Poll& poll) {
                return survey_output(task, work, breadth, seed, lines, earlier, poll);
            });
        },
        "task"_a, "most_work"_a, "breadth"_a, "seed"_a, "lines"_a, "earlier"_a.none());
    m.def(
        "find_openings",
        [](const Task& task, double work) {
            return interruptibly([&](const Poll& poll) { return find_openings(task, work, poll); });
        },
        "task"_a, "most_work"_a);
}

}  // namespace molgen
