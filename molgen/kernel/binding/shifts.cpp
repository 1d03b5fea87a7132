// The prediction of 13C shifts, for Python.
#include <nanobind/stl/shared_ptr.h>

#include "../shifts/predictor.hpp"
#include "plain_graph.hpp"

namespace molgen::spectra {
namespace {

// Calls visit(predictor, carbon) for each carbon in order.
void each_carbon(const ShiftModel& model, const std::vector<Kind>& kinds, const PlainGraph& plain,
                 bool for_training, auto visit) {
    const Graph graph = graph_of(kinds, plain);
    Environments environments(kinds);
    environments.describe(graph);
    ShiftPredictor predictor(model);
    predictor.look_at(graph, environments, for_training);
    for (int a = 0; a < graph.size(); ++a) {
        if (environments.atoms[a].element == 6) visit(predictor, a);
    }
}

}  // namespace

void bind_shifts(nb::module_& m) {
    using Row = Increments::Row;
    using Two = std::array<float, 2>;
    using Three = std::array<float, 3>;
    using Four = std::array<float, 4>;
    nb::class_<Row>(m, "IncrementRow")
        .def(nb::init<float, float, Three, Two, Two, Four, Four, float, float>(), "base"_a,
             "spread"_a, "alkane"_a, "alkene"_a, "alkyne"_a, "arene"_a, "in_arene"_a, "carbonyl"_a,
             "derivative"_a);
    nb::class_<Increments>(m, "Increments", "See shifts/increments.hpp.")
        .def(nb::init<decltype(Increments::of), std::array<Four, 4>, decltype(Increments::ring),
                      Four, Four, Three, float>(),
             "rows"_a, "steric"_a, "ring"_a, "geminal"_a, "fused_arene"_a, "azole_nitrogen"_a,
             "carbonic_acid_derivative"_a)
        .def_static("groups", [] {
            return std::vector<std::string>(kGroupNames.begin(), kGroupNames.end());
        });
    nb::class_<ShiftModel>(m, "CarbonShiftModel", "See shifts/predictor.hpp.")
        .def(nb::init<Increments, std::shared_ptr<const FeatureWeights>,
                      decltype(ShiftModel::spread_factors)>(),
             "increments"_a, "corrections"_a.none(), "spread_factors"_a)
        .def_ro_static("SPHERES", &kSpheres)
        .def_ro_static("FAMILY_SHIFT", &kFamilyShift)
        .def_ro_static("UNIT", &ShiftModel::kUnit)
        .def(
            "predict",
            [](const ShiftModel& model, const std::vector<Kind>& kinds, const PlainGraph& graph) {
                std::vector<std::tuple<int, float, float>> found;
                each_carbon(model, kinds, graph, false, [&](ShiftPredictor& predictor, int a) {
                    const auto [shift, spread] = predictor.predict(a);
                    found.emplace_back(a, shift, spread);
                });
                return found;
            },
            "kinds"_a, "graph"_a, "Each carbon with its shift and the spread of that.")
        .def(
            "features",
            [](const ShiftModel& model, const std::vector<Kind>& kinds, const PlainGraph& graph) {
                std::vector<std::tuple<int, float, float, nb::bytes>> found;
                each_carbon(model, kinds, graph, true, [&](ShiftPredictor& predictor, int a) {
                    const auto [shift, spread] = predictor.predict_by_increments(a);
                    const std::vector<Feature> features = predictor.features(a);
                    found.emplace_back(
                        a, shift, spread,
                        nb::bytes(features.data(), features.size() * sizeof(Feature)));
                });
                return found;
            },
            "kinds"_a, "graph"_a,
            "The same by increments alone, and its features as 32-bit numbers.");
}

}  // namespace molgen::spectra
