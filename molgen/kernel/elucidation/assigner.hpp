// Assigns the signals to the atoms of a given structure, which the scorer has looked at.
#pragma once

#include "scoring.hpp"

namespace molgen::spectra {

struct Assigned {
    Assignment assignment;
    Fit fit;
};

class Assigner {
  public:
    explicit Assigner(Scorer& scorer);

    // Any assignment with the right hydrogens and, if asked, within the shift ranges. It returns
    // false only if there is none, and needs no predictions.
    bool find_any(Assignment& assignment, bool within_ranges);

    // Each of these keeps a change only if it lowers the cost, and leaves no more concessions than
    // `most` or than there were. In rising order of effort:

    // Gives the signals that have no correlation to their carbons in the order of the shifts.
    void sort(Assigned& now, int most);
    // Makes single changes until none helps.
    void descend(Assigned& now, int most);
    // Builds another assignment from nothing, by the correlations.
    void start_afresh(Assigned& now, int most);

  private:
    bool augment(int signal, AtomSet& tried, Assignment& assignment);
    void sort_group(const std::vector<int>& signals, Assignment& assignment);
    void align(const std::vector<int>& signals, Assignment& assignment);
    bool keep_if_better(Assigned& now, int most);
    bool may_leave(const Assignment& assignment, int signal) const;

    Scorer& scorer_;
    const Tables& tables_;
    std::vector<std::vector<int>>
        groups_;                    // of uncorrelated signals with the same states, by shift
    std::vector<int> open_;         // the signals that can take further carbons
    std::vector<AtomSet> fitting_;  // by signal
    std::vector<int> atoms_, labels_;
    std::vector<float> costs_;
    Assignment trial_;
};

}  // namespace molgen::spectra
