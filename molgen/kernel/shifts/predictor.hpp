// Predicts 13C shifts: by increments, and then by a learned correction if there is one.
//
// The correction is a sum of weights, one for each feature of the carbon's surroundings. Some are
// whole spheres, as in a HOSE code, and so remember what was measured. The others are single paths
// from the carbon, and so carry over to surroundings that have never been seen. The largest known
// sphere tells how far the prediction can be trusted.
#pragma once

#include <memory>

#include "../indices/likelihood.hpp"
#include "increments.hpp"

namespace molgen::spectra {

inline constexpr int kSpheres = 6;  // the families of features from 1, in rising size

struct ShiftModel {
    static constexpr float kUnit = 0.01f;  // ppm

    Increments increments;
    std::shared_ptr<const FeatureWeights> corrections;  // may be null; a known sphere's is not 0
    std::array<float, kSpheres + 1> spread_factors;     // by the largest known sphere
};

class ShiftPredictor {
  public:
    explicit ShiftPredictor(const ShiftModel& model)
        : model_(model), additivity_(model.increments) {}

    // The references must last while predictions are asked for.
    void look_at(const Graph& graph, const Environments& environments, bool for_training = false);
    Prediction predict(int carbon);

    // For training.
    Prediction predict_by_increments(int carbon) { return additivity_.predict(carbon); }
    std::vector<Feature> features(int carbon);

  private:
    // An atom with less and less detail, and its spheres.
    struct Atom {
        Hash fine, coarse, bare;
        std::array<Hash, kSpheres> sphere;
    };

    template <class Add>
    void each_feature(int carbon, Add add) const;

    const ShiftModel& model_;
    Additivity additivity_;
    const Graph* graph_ = nullptr;
    const Environments* environments_ = nullptr;
    std::vector<Atom> atoms_;
};

}  // namespace molgen::spectra
