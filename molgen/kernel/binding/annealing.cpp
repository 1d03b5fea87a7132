// Annealing, uniform draws, and judging single molecules, for Python.
#include <nanobind/stl/shared_ptr.h>

#include <chrono>

#include "../annealing/metropolis.hpp"
#include "../constraints/graph_checker.hpp"
#include "../constraints/rules.hpp"
#include "../counting/sampler.hpp"
#include "../stereo/isomers.hpp"
#include "plain_graph.hpp"

namespace molgen {
namespace {

// A graph without geometry has one stereoisomer, and that has no marks.
class GraphSmilesWriter {
  public:
    explicit GraphSmilesWriter(const std::vector<Kind>& kinds) : isomers_(kinds, {}) {}

    std::string operator()(const Graph& graph) {
        isomers_.graph = graph;
        isomers_.find_units();
        isomers_.start();
        isomers_.next({});
        std::string text(isomers_.most_characters(), ' ');
        text.resize(isomers_.write(text.data()) - text.data() - 1);
        return text;
    }

  private:
    stereo::Isomers isomers_;
};

// For a thread that has let go of the GIL. It takes that back only now and then.
Poll polling(nb::handle callback) {
    using Clock = std::chrono::steady_clock;
    return [callback, due = Clock::now()]() mutable {
        if (Clock::now() < due) return;
        nb::gil_scoped_acquire acquire;
        check_signals();
        callback();
        due = Clock::now() + std::chrono::milliseconds(20);
    };
}

// One formula with its constraints, as one of the searches that together make the whole.
using Rulebook = std::pair<Composition, std::vector<Rule>>;

class MoleculeChecker {
  public:
    MoleculeChecker(std::vector<Kind> kinds, const Rulebook& book)
        : kinds_(std::move(kinds)), checker_(kinds_, book.first, book.second) {}

    bool accepts(const PlainGraph& plain) { return checker_.accepts(checked(plain)); }

    std::vector<PlainGraph> kekule_forms(const PlainGraph& plain) {
        std::vector<PlainGraph> forms;
        for (const Graph& form : checker_.kekule_forms(checked(plain)))
            forms.push_back(plain_of(form));
        return forms;
    }

  private:
    Graph checked(const PlainGraph& plain) const {
        Graph graph = graph_of(kinds_, plain);
        if (!checker_.fits(graph)) throw nb::value_error("the graph has another formula");
        return graph;
    }

    const std::vector<Kind> kinds_;
    GraphChecker checker_;
};

nb::bytes as_bytes(const std::vector<Feature>& features) {
    return nb::bytes(features.data(), features.size() * sizeof(Feature));
}

void make_feature_weights(FeatureWeights* self, nb::bytes features, nb::bytes weights,
                          const std::array<std::int16_t, kFamilies>& unknown, int cap,
                          int cap_per_atom) {
    new (self) FeatureWeights(numbers_in<Feature>(features), numbers_in<std::int16_t>(weights),
                              unknown, cap, cap_per_atom);
}

enum class Method { kExchange, kExchangeOrSwap, kTreeCode, kMatrix };

using Outcome = std::tuple<std::vector<std::pair<std::string, double>>,
                           std::vector<std::array<double, 4>>, std::vector<PlainGraph>>;

// `check` and `value` are None or functions of a SMILES.
Outcome anneal(const std::vector<Kind>& kinds, const PlainGraph& plain, Method method,
               std::vector<std::pair<int, int>> frozen, const std::vector<Rulebook>& books,
               nb::handle check, const Goal& goal, nb::handle value,
               const std::vector<std::pair<double, std::int64_t>>& plateaus, std::size_t top,
               std::uint64_t seed, nb::handle poll) {
    const Graph start = graph_of(kinds, plain);
    if (top == 0 || (method == Method::kTreeCode &&
                     (start.rings() > 0 || std::ranges::any_of(plain.second, [](auto& bond) {
                          return std::get<2>(bond) > 1;
                      })))) {
        throw nb::value_error("top is 0, or a tree code is asked of what is no tree");
    }
    std::vector<std::unique_ptr<GraphChecker>> checkers;
    for (const auto& [composition, rules] : books) {
        checkers.push_back(std::make_unique<GraphChecker>(kinds, composition, rules));
        if (!checkers.back()->fits(start)) throw nb::value_error("the start has another formula");
    }
    const bool has_check = !check.is_none(), has_value = !value.is_none();
    nb::gil_scoped_release release;

    const auto moves = method == Method::kExchange         ? bond_exchanges(std::move(frozen))
                       : method == Method::kExchangeOrSwap ? exchanges_and_swaps(kinds, frozen)
                       : method == Method::kTreeCode       ? tree_codes(kinds)
                                                           : semicanonical_matrices(kinds, start);
    GraphSmilesWriter spell(kinds);
    Indices indices(kinds, goal);
    const Poll look_up = polling(poll);
    const auto ask = [&](nb::handle function, const Graph& graph) {
        look_up();
        const std::string smiles = spell(graph);
        nb::gil_scoped_acquire acquire;
        return nb::cast<double>(function(smiles));
    };
    const auto allows = [&](const Graph& graph) {
        const auto accepts = [&](auto& checker) { return checker->accepts(graph); };
        return (checkers.empty() || std::ranges::any_of(checkers, accepts)) &&
               (!has_check || ask(check, graph));
    };
    const auto value_of = [&](const Graph& graph) {
        return has_value ? ask(value, graph) : indices.value(graph);
    };

    std::vector<Plateau> schedule;
    for (const auto& [temperature, steps] : plateaus) schedule.push_back({temperature, steps});
    Random random(seed);
    Ensemble ensemble(top);
    Outcome outcome;
    auto& [best, moments, graphs] = outcome;
    for (const Moments& m :
         Annealing{*moves, goal, allows, value_of, look_up}.run(start, schedule, random, ensemble))
        moments.push_back({m.mean, m.mean_square, m.variance, m.entropy});
    for (const auto& entry : ensemble.members()) {
        best.emplace_back(spell(entry.second.graph), entry.second.value);
        graphs.push_back(plain_of(entry.second.graph));
    }
    return outcome;
}

class Draws {
  public:
    Draws(std::vector<Kind> kinds, const Composition& composition, nb::callable poll)
        : kinds_(std::move(kinds)),
          sampler_(kinds_, composition, [&] { check_signals(), poll(); }),
          spell_(kinds_) {}

    double multigraphs() const { return sampler_.multigraphs(); }

    std::string draw(std::uint64_t seed) {
        if (!(multigraphs() > 0)) throw nb::value_error("there is nothing to draw");
        Random random(seed);
        for (unsigned tries = 1; !sampler_.draw(random, graph_); ++tries) {
            if (tries % 256 == 0) check_signals();
        }
        return spell_(graph_);
    }

  private:
    const std::vector<Kind> kinds_;
    Sampler sampler_;
    GraphSmilesWriter spell_;
    Graph graph_;
};

}  // namespace

void bind_annealing(nb::module_& m) {
    nb::enum_<Goal::Aim>(m, "Aim")
        .value("MINIMIZE", Goal::Aim::kMinimize)
        .value("MAXIMIZE", Goal::Aim::kMaximize)
        .value("TARGET", Goal::Aim::kTarget);
    nb::class_<FeatureWeights>(m, "FeatureWeights", "See indices/likelihood.hpp.")
        .def("__init__", make_feature_weights, "features"_a, "weights"_a, "unknown"_a, "cap"_a,
             "cap_per_atom"_a)
        .def_ro_static("LOCAL_FAMILIES", &kLocalFamilies)
        .def_ro_static("UNIT", &FeatureWeights::kUnit);
    m.def(
        "features",
        [](const std::vector<Kind>& kinds, const PlainGraph& graph) {
            return as_bytes(Likelihood(kinds).features(graph_of(kinds, graph)));
        },
        "kinds"_a, "graph"_a, "Those of the likelihood, as 32-bit numbers.");
    nb::class_<Goal>(m, "Goal", "The weights of the built-in indices, and what to aim for.")
        .def(nb::init<double, double, double, Goal::Aim, double, double,
                      std::shared_ptr<const FeatureWeights>>(),
             "wiener"_a, "randic"_a, "group_log_p"_a, "aim"_a, "target"_a, "likelihood"_a,
             "feature_weights"_a.none())
        .def("cost", &Goal::cost, "value"_a)
        .def(
            "value",
            [](const Goal& goal, const std::vector<Kind>& kinds, const PlainGraph& graph) {
                return Indices(kinds, goal).value(graph_of(kinds, graph));
            },
            "kinds"_a, "graph"_a);
    m.def("best_so_far", best_so_far, "goal"_a, "top"_a);

    nb::class_<MoleculeChecker>(m, "GraphChecker", "Of single graphs. See graph_checker.hpp.")
        .def(nb::init<std::vector<Kind>, const Rulebook&>(), "kinds"_a, "rulebook"_a)
        .def("accepts", &MoleculeChecker::accepts, "graph"_a)
        .def("kekule_forms", &MoleculeChecker::kekule_forms, "graph"_a);

    nb::enum_<Method>(m, "Method")
        .value("EXCHANGE", Method::kExchange)
        .value("EXCHANGE_OR_SWAP", Method::kExchangeOrSwap)
        .value("TREE_CODE", Method::kTreeCode)
        .value("MATRIX", Method::kMatrix);
    m.def("anneal", anneal, "kinds"_a, "start"_a, "method"_a, "frozen"_a, "rulebooks"_a,
          "check"_a.none(), "goal"_a, "value"_a.none(), "plateaus"_a, "top"_a, "seed"_a, "poll"_a,
          "The best SMILES with their values, the moments on each plateau, and the best graphs.");

    nb::class_<Draws>(m, "Sampler", "See counting/sampler.hpp.")
        .def(
            "__init__",
            [](Draws* self, std::vector<Kind> kinds, const Composition& composition,
               nb::object poll) {
                new (self) Draws(std::move(kinds), composition, nb::cast<nb::callable>(poll));
            },
            "kinds"_a, "composition"_a, "poll"_a)
        .def("multigraphs", &Draws::multigraphs)
        .def("draw", &Draws::draw, "seed"_a);
}

}  // namespace molgen
