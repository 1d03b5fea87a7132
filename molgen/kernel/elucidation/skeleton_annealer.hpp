// Simulated annealing of an assigned skeleton, for what the exhaustive search cannot finish.
//
// A whole score takes a hundred times as long as a move. So there is also a *rough* cost: the
// correlations, the shift ranges and a few rules of thumb. A run first cools on that alone. Then it
// cools on the whole score, which it works out only for the moves that the rough cost lets through.
//
// By then most of a large molecule is right, and a new start would lose that. So the rest of the
// run melts one region after another, around the atoms that fit worst, and keeps what helps.
#pragma once

#include "ring_rules.hpp"
#include "skeleton_moves.hpp"
#include "workbench.hpp"

namespace molgen::spectra {

class SkeletonAnnealer {
  public:
    SkeletonAnnealer(Workbench& bench, std::uint64_t seed);

    // Offers the molecules that it meets to the findings.
    void run(double work);

  private:
    struct Shape {
        float cost = 0;     // of its rings, its symmetry, and the peaks that it lacks
        float defects = 0;  // whatever keeps it from being a molecule
    };
    struct Remembered {
        Hash skeleton = 0;
        double energy = 0;
    };

    // A molecule, with how much each atom is to blame for its cost.
    struct Milestone {
        double cost = kImpossible;
        AssignedSkeleton skeleton;
        std::array<float, kMaxAtoms> blame;
    };

    void anneal(double work);
    void mend(double work);
    AtomSet region_of(const Milestone& milestone);
    void note_milestone(double cost);
    void cool(double work, double hottest, double coldest, bool is_scored);
    bool is_accepted(double allowed_rise, bool is_scored);
    bool is_accepted_by_score(double rise, double allowed_rise, bool is_molecule);
    void settle(bool is_accepted);

    float update_atoms();
    float cost_of_carbon(int a) const;
    float cost_of_heteroatom(int a) const;
    float update_correlations(AtomSet ends, float most_rise);
    Shape shape(float most);
    float asymmetry() const;
    Hash hash() const;
    double score(double rough);

    Workbench& bench_;
    const Tables& tables_;
    SkeletonMoves moves_;
    const AssignedSkeleton& trial_ = moves_.trial;

    // The rough cost of the trial, in its parts. Those that a move has changed are in the logs.
    std::array<float, kMaxAtoms> atom_costs_{};
    std::vector<float> correlation_costs_;
    std::vector<std::pair<float*, float>> log_;
    std::vector<long> last_updated_;  // by correlation, in steps
    long step_ = 0;
    float correlations_total_ = 0;
    Shape shape_;
    float defect_weight_ = 1;  // rises while there are defects, and falls while there are none
    std::vector<int> stretched_;

    std::vector<std::vector<float>> range_costs_;  // by signal from kNoSignal, and by range
    RingRules ring_rules_;
    RaisedBonds raised_;
    // By the whole score. What is no molecule has that of the last one, and the rise in rough cost.
    float resorted_ = 0;  // what a better assignment has added to the rough cost of the trial
    double rough_ = 0, energy_ = kImpossible, least_cost_ = kImpossible;
    std::vector<Remembered> remembered_;
    Milestone best_;  // since the last start
};

}  // namespace molgen::spectra
