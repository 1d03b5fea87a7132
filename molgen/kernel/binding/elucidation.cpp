// Structure elucidation, for Python.
#include <nanobind/stl/shared_ptr.h>

#include <chrono>

#include "../elucidation/exhaustive_search.hpp"
#include "../elucidation/given_structures.hpp"
#include "../elucidation/skeleton_annealer.hpp"
#include "plain_graph.hpp"

namespace molgen::spectra {
namespace {

using Ints = std::vector<int>;

// A problem with the user's constraints. Its searches run without the GIL, and may run at once.
class Solver {
  public:
    Solver(Problem problem, nb::object rulebooks, nb::object last_check)
        : tables(std::move(problem)),
          rulebooks_(std::move(rulebooks)),
          last_check_(std::move(last_check)) {
        if (!rulebooks_.is_none()) {
            constraints_.rulebooks = [this](const Ints& counts) {
                nb::gil_scoped_acquire acquire;
                auto [kinds, kind_for, books] =
                    nb::cast<std::tuple<std::vector<Kind>, Ints, decltype(Rulebooks::constraints)>>(
                        rulebooks_(counts));
                return Rulebooks{std::move(kinds), std::move(kind_for), std::move(books)};
            };
        }
        if (!last_check_.is_none()) {
            constraints_.last_check = [this](const Graph& graph) {
                nb::gil_scoped_acquire acquire;
                return nb::cast<bool>(last_check_(plain_of(graph)));
            };
        }
    }
    Solver(const Solver&) = delete;

    // Runs search(workbench). Returns the work, and whether it came to its end.
    std::pair<double, bool> run(Findings& findings, int most_concessions, double most_work,
                                nb::handle is_time_up, auto search) const {
        using Clock = std::chrono::steady_clock;
        nb::gil_scoped_release release;
        Budget budget(most_work, [&, due = Clock::now()]() mutable {
            if (Clock::now() < due) return false;
            nb::gil_scoped_acquire acquire;
            check_signals();
            due = Clock::now() + std::chrono::milliseconds(20);
            return nb::cast<bool>(is_time_up());
        });
        Workbench bench(tables, constraints_, findings, budget, most_concessions);
        search(bench);
        return {budget.spent, !budget.is_over};
    }

    Graph graph_from(const PlainGraph& plain) const {
        require(std::ssize(plain.first) == tables.size, "the graph has another formula");
        return graph_of(tables.formula.kinds, plain);
    }

    const Tables tables;

  private:
    nb::object rulebooks_, last_check_;
    UserConstraints constraints_;
};

std::vector<Prediction> predictions_of(const std::vector<std::pair<float, float>>& pairs) {
    std::vector<Prediction> predictions;
    for (const auto& [shift, spread] : pairs) predictions.push_back({shift, spread});
    return predictions;
}

void bind_problem(nb::module_& m) {
    nb::class_<Unit::Tail>(m, "UnitTail")
        .def(nb::init<int, int, int>(), "plain"_a, "kind"_a, "order"_a);
    nb::class_<Unit>(m, "Unit").def(nb::init<int, int, int, std::vector<Unit::Tail>, Mask>(),
                                    "plain"_a, "kind"_a, "valence"_a, "tails"_a, "partners"_a);
    nb::class_<State>(m, "UnitState")
        .def(nb::init<int, int, int>(), "unit"_a, "hydrogens"_a, "degree"_a);
    nb::class_<Formula>(m, "UnitFormula")
        .def(nb::init<std::vector<Kind>, std::vector<Unit>, std::vector<State>, Ints, int, int,
                      decltype(Formula::classes)>(),
             "kinds"_a, "units"_a, "states"_a, "counts"_a, "hydrogens"_a, "charge"_a, "classes"_a);
    nb::class_<ShiftRange>(m, "ShiftRange")
        .def(nb::init<int, Ints, float, float, std::pair<float, float>>(), "state"_a,
             "neighbours"_a, "low"_a, "high"_a, "gap"_a);
    nb::class_<Signal>(m, "Signal")
        .def(nb::init<float, int, States, int, bool, int, float, float, Ints, Ints>(), "shift"_a,
             "plain"_a, "states"_a, "count"_a, "may_have_more"_a, "twin"_a, "absent_hmbc"_a,
             "absent_cosy"_a, "hmbc"_a, "cosy"_a);
    nb::class_<Correlation>(m, "Correlation")
        .def(nb::init<Ints, Ints, int, int, int, std::array<float, 3>>(), "sources"_a, "targets"_a,
             "shortest"_a, "longest"_a, "longest_stretched"_a, "prices"_a)
        .def_ro_static("UNLIMITED", &kUnlimited);
    nb::class_<NeighbourLimit>(m, "NeighbourLimit")
        .def(nb::init<int, Ints, int, int>(), "atom"_a, "among"_a, "least"_a, "most"_a);
    nb::class_<Substructure::Atom>(m, "SubstructureAtom")
        .def(nb::init<States, int, Ints>(), "states"_a, "assigned"_a, "earlier"_a);
    nb::class_<Substructure>(m, "Substructure")
        .def(nb::init<std::vector<Substructure::Atom>>(), "atoms"_a);
    nb::class_<Statements>(m, "Statements")
        .def(nb::init<decltype(Statements::bonds), std::vector<NeighbourLimit>,
                      std::vector<Substructure>, Ints>(),
             "bonds"_a, "limits"_a, "substructures"_a, "expression"_a);
    nb::class_<Problem>(m, "ElucidationProblem", "See elucidation/problem.hpp.")
        .def(nb::init<Formula, std::vector<ShiftRange>, bool, bool, std::vector<Signal>,
                      std::vector<Correlation>, int, std::optional<Statements>,
                      std::shared_ptr<const ShiftModel>, std::shared_ptr<const FeatureWeights>,
                      float, std::shared_ptr<const MassSpectrum>>(),
             "formula"_a, "ranges"_a, "obeys_ranges"_a, "is_strict"_a, "signals"_a,
             "correlations"_a, "exchangeable"_a, "statements"_a.none(), "shift_model"_a,
             "likelihood"_a, "likelihood_weight"_a, "mass_spectrum"_a.none());
}

void bind_findings(nb::module_& m) {
    nb::class_<Fit>(m, "Fit", "See elucidation/scoring.hpp.")
        .def_ro("shifts", &Fit::shifts)
        .def_ro("equivalence", &Fit::equivalence)
        .def_ro("correlations", &Fit::correlations)
        .def_ro("mass_spectrum", &Fit::mass_spectrum)
        .def_ro("likelihood", &Fit::likelihood)
        .def_ro("stretched", &Fit::stretched)
        .def_prop_ro("concessions", &Fit::concessions)
        .def_prop_ro("cost", &Fit::cost);
    nb::class_<Finding>(m, "Finding", "See elucidation/findings.hpp.")
        .def_prop_ro(
            "fit", [](const Finding& f) { return f.assigned.fit; }, nb::rv_policy::copy)
        .def_prop_ro("signals", [](const Finding& f) { return f.assigned.assignment.signal; })
        .def_prop_ro("bearers", [](const Finding& f) { return f.assigned.assignment.bearer; })
        .def_ro("invariant", &Finding::invariant)
        .def("graphs", [](const Finding& f) {
            std::vector<PlainGraph> graphs;
            for (int form = 0; form < std::ssize(f.forms); ++form)
                graphs.push_back(plain_of(f.graph(form)));
            return graphs;
        });
    nb::class_<Findings>(m, "Findings")
        .def(
            "__init__",
            [](Findings* self, std::size_t top, double ceiling) {
                new (self) Findings(std::max<std::size_t>(top, 1), ceiling);
            },
            "top"_a, "ceiling"_a = kImpossible)
        .def("ceiling", &Findings::ceiling, "concessions"_a)
        .def(
            "merge",
            [](Findings& self, const Findings& other) {
                require(&self != &other), self.merge(other);
            },
            "other"_a)
        .def("ranked", &Findings::ranked, "most_concessions"_a, "margin"_a)
        .def("best",
             [](const Findings& self) {
                 return self.best() ? std::optional(*self.best()) : std::nullopt;
             })
        .def("__len__", &Findings::size);
}

void bind_searches(nb::class_<Solver>& solver) {
    solver
        .def(
            "search",
            [](const Solver& self, Findings& findings, int least, int most, int part, int parts,
               double work, nb::handle poll) {
                require(part >= 0 && part < parts);
                return self.run(findings, kUnlimited, work, poll, [&](Workbench& bench) {
                    ExhaustiveSearch(bench, {least, most, part, parts}).run();
                });
            },
            "findings"_a, "least_stretched"_a, "most_stretched"_a, "part"_a, "parts"_a,
            "most_work"_a, "is_time_up"_a)
        .def(
            "anneal",
            [](const Solver& self, Findings& findings, int most, std::uint64_t seed, double work,
               nb::handle poll) {
                require(!self.tables.statements && work > 0);
                return self.run(findings, most, INFINITY, poll,
                                [&](Workbench& bench) { SkeletonAnnealer(bench, seed).run(work); });
            },
            "findings"_a, "most_concessions"_a, "seed"_a, "work"_a, "is_time_up"_a)
        .def(
            "fit_lines",
            [](const Solver& self, Findings& findings, const nb::bytes& lines, nb::handle poll) {
                require(!self.tables.statements);
                const std::string_view text(lines.c_str(), lines.size());
                return self.run(findings, 0, INFINITY, poll,
                                [&](Workbench& bench) { fit_lines(bench, text); });
            },
            "findings"_a, "lines"_a, "is_time_up"_a)
        .def(
            "fit",
            [](const Solver& self, Findings& findings, const PlainGraph& plain, int most,
               nb::handle poll) {
                require(!self.tables.statements);
                const Graph graph = self.graph_from(plain);
                return self.run(findings, most, INFINITY, poll, [&](Workbench& bench) {
                    bench.graph = graph, fit_structure(bench, false);
                });
            },
            "findings"_a, "graph"_a, "most_concessions"_a, "is_time_up"_a)
        .def(
            "refit",
            [](const Solver& self, Finding finding,
               const std::vector<std::pair<float, float>>& predictions) {
                require(std::ssize(finding.atoms) == self.tables.size);
                const Graph graph = finding.graph();
                Scorer scorer(self.tables);
                scorer.look_at(graph), scorer.predict();
                if (!predictions.empty()) scorer.adopt(predictions_of(predictions));
                finding.assigned.fit = scorer.fit(finding.assigned.assignment);
                Assigner assigner(scorer);
                assigner.sort(finding.assigned, 0), assigner.descend(finding.assigned, 0);
                return finding;
            },
            "finding"_a, "predictions"_a,
            "With a better assignment if one is near, and perhaps by other shifts and spreads.");
}

}  // namespace

void bind_elucidation(nb::module_& m) {
    bind_problem(m);
    bind_findings(m);
    nb::class_<Solver> solver(m, "Solver");
    solver
        .def(nb::init<Problem, nb::object, nb::object>(), "problem"_a, "rulebooks"_a.none(),
             "last_check"_a.none())
        .def_prop_ro("protons", [](const Solver& self) { return self.tables.protons; })
        .def(
            "inspect",
            [](const Solver& self, const Finding& finding) {
                require(std::ssize(finding.atoms) == self.tables.size);
                const Graph graph = finding.graph();
                Scorer scorer(self.tables);
                scorer.look_at(graph), scorer.predict(), scorer.fit(finding.assigned.assignment);
                std::pair<Ints, Ints> found;
                for (const Correlation& c : self.tables.correlations)
                    found.first.push_back(scorer.length(c));
                for (int a : members(scorer.carbons)) {
                    if (!scorer.is_in_range(a, finding.assigned.assignment.signal[a]))
                        found.second.push_back(a);
                }
                return found;
            },
            "finding"_a,
            "The length of each correlation, and the carbons that are outside their ranges.");
    bind_searches(solver);
}

}  // namespace molgen::spectra
