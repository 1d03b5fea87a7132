// How well a structure explains the data. A cost is a negative logarithm of odds, so costs add up.
#pragma once

#include "correlations.hpp"

namespace molgen::spectra {

inline constexpr float kPriceOutsideRange = 6, kPricePerPpmOutside = 0.1f;
inline constexpr double kImpossible = 1e9;

struct Fit {
    double shifts = 0;        // deviations from the predictions, and signals outside their ranges
    double equivalence = 0;   // carbons without a signal, and signals at odds with the symmetry
    double correlations = 0;  // stretched, or absent though expected
    double likelihood = 0, mass_spectrum = 0;  // these are scores, so the higher the better
    int stretched = 0, outside_ranges = 0;
    int misfits = 0;  // atoms with other hydrogens than their signals say

    double cost() const { return shifts + equivalence + correlations - likelihood - mass_spectrum; }
    int concessions() const { return stretched + outside_ranges; }
};

// One structure at a time, under any number of assignments.
class Scorer {
  public:
    // Atoms have the same colour in a round if they are alike to 1, 2, 3 and 8 bonds.
    static constexpr int kRounds = 4;
    using Colours = std::array<std::uint32_t, kRounds>;

    explicit Scorer(const Tables& tables);

    // In two steps, since the first is enough to tell that most isomers do not fit at all.
    // The graph must outlast the fits.
    void look_at(const Graph& graph);
    void predict();
    // All that predict() does but to find the symmetry, which is not needed without NMR signals.
    // Without them, a cost above the ceiling may be given as any other above it.
    void predict_spectra(double ceiling = kImpossible);
    void colour_atoms();
    // In place of those that predict() made, by atom.
    void adopt(const std::vector<Prediction>& predictions);

    // After look_at().
    bool may_give(int carbon, int signal) const;
    bool is_in_range(int carbon, int signal) const {
        return !range_[carbon] || tables.excess(signal, *range_[carbon]) == 0;
    }

    // After predict().
    Fit fit(const Assignment& assignment);
    // In the last fit, and not above 20.
    int length(const Correlation& c) const {
        return length_of(c, near_, atoms_.of(c.from), atoms_.of(c.to), 19);
    }
    float deviation_cost(int carbon, int signal) const;
    const Prediction& prediction(int a) const { return predictions_[a]; }
    std::uint32_t colour(int a) const { return colours_[a][kRounds - 1]; }
    const Neighbours& neighbours() const { return near_; }
    const Graph& graph() const { return *graph_; }

    const Tables& tables;
    AtomSet carbons, bearers;  // the second are the heteroatoms that have hydrogens

  private:
    void fit_shifts(const Assignment& assignment, Fit& fit) const;
    double equivalence_cost(const Assignment& assignment) const;

    Likelihood likelihood_;
    ShiftPredictor predictor_;
    const Graph* graph_ = nullptr;
    Neighbours near_{};
    AtomSet protonated_, unsaturated_;
    std::array<const ShiftRange*, kMaxAtoms> range_{};
    std::array<Prediction, kMaxAtoms> predictions_{};
    std::array<Colours, kMaxAtoms> colours_{};
    std::optional<SpectrumScorer> spectrum_scorer_;
    Fit of_structure_;  // the parts that do not depend on the assignment
    SignalAtoms atoms_;
};

}  // namespace molgen::spectra
