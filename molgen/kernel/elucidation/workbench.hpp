// What one thread needs to score candidates and keep the best, whichever search makes them.
#pragma once

#include <functional>

#include "findings.hpp"

namespace molgen::spectra {

// Counts work, so that a search ends at the same place on every machine. A unit is about 1 µs.
class Budget {
  public:
    // `is_time_up` is asked often, and may also throw.
    Budget(double most, std::function<bool()> is_time_up)
        : most_(most), is_time_up_(std::move(is_time_up)) {}

    // Returns false once the search should end.
    bool spend(double work) {
        if ((spent += work) < next_look_) return !is_over;
        next_look_ = spent + 1000;
        return !(is_over = is_over || spent > most_ || is_time_up_());
    }

    double spent = 0;
    bool is_over = false;

  private:
    const double most_;
    const std::function<bool()> is_time_up_;
    double next_look_ = 0;
};

struct Workbench {
    Workbench(const Tables& problem, const UserConstraints& constraints, Findings& kept,
              Budget& work, int most)
        : tables(problem),
          scorer(problem),
          assigner(scorer),
          judge(constraints, problem.formula.kinds.size()),
          findings(kept),
          budget(work),
          most_concessions(most) {}

    // Of the graph, under `assigned`.
    void predict() {
        scorer.predict();
        assigned.fit = scorer.fit(assigned.assignment);
        const double for_shifts = tables.signals.empty()            ? 0
                                  : tables.shift_model->corrections ? 1.7
                                                                    : 0.8;
        const double for_masses = tables.mass_spectrum ? 1.2 : 0;
        budget.spend(tables.size * (0.8 + for_shifts + for_masses));
    }

    // Returns false if the judge refuses it.
    bool offer() {
        if (assigned.fit.misfits || assigned.fit.concessions() > most_concessions) return true;
        return findings.offer(scorer, assigned, judge);
    }

    const Tables& tables;
    Scorer scorer;
    Assigner assigner;
    Judge judge;
    Findings& findings;
    Budget& budget;
    const int most_concessions;
    Graph graph;
    Assigned assigned;
};

}  // namespace molgen::spectra
