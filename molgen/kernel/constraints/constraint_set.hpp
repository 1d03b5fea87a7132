// All constraints of a walk. The stages talk to this alone, and know none of them.
#pragma once

#include "../perception/kekule.hpp"
#include "constraint.hpp"

namespace molgen {

class ConstraintSet {
    // What a subtree of the search inherits.
    struct State {
        int undecided;         // the first so many constraints
        bool may_be_aromatic;  // only ever set if aromaticity is to be written
    };

  public:
    // Converts to true if the search is to go on. Keep it until the subtree is left.
    class Gate {
      public:
        Gate(ConstraintSet& constraints, Stage stage)
            : constraint_set_(constraints),
              before_(constraints.state_),
              open_(!constraints.watching() || constraints.judge(stage)) {}
        explicit Gate(ConstraintSet& constraints)
            : constraint_set_(constraints), before_(constraints.state_), open_(true) {
            constraints.state_.undecided = 0;
        }
        Gate(const Gate&) = delete;
        ~Gate() { constraint_set_.state_ = before_; }
        explicit operator bool() const { return open_; }

      private:
        ConstraintSet& constraint_set_;
        const State before_;
        const bool open_;
    };

    ConstraintSet(Structure& structure, const std::vector<Kind>& kinds, const Recipe& recipe,
                  const std::vector<Rule>& rules, bool writes_aromatic, std::uint64_t& work);

    void prepare();

    // Whether some constraint is undecided. That is the same in every thread and format, so the
    // stages may let it decide where they request a Permit.
    bool busy() const { return state_.undecided > 0; }
    // Whether finished structures must come one by one: to be judged, or to be written as aromatic.
    // That depends on the format, so it must not change the Permits, which make the parts.
    bool watching() const { return (state_.undecided | state_.may_be_aromatic) != 0; }

    Gate pass(Stage stage) { return {*this, stage}; }

    // For the undecided constraints together. See Constraint.
    bool can_sift() const {
        return std::all_of(constraints_.begin(), constraints_.begin() + state_.undecided,
                           [](const auto& own) { return own->can_sift(); });
    }
    Sifted sift(const Typings& typings, int word, Mask rows);
    // For the structures that sift() is sure of.
    Gate pass_sifted() { return Gate(*this); }

    // At kComplete: the aromatic parts, if there are any to write.
    const Aromatic* aromatic_to_write();

    // At kComplete, for a constraint: whether the others would accept the structure if these were
    // the double bonds of its core, in place of those.
    bool others_accept(const Constraint& asker, const WideMask& doubles, const WideMask& own);

    Draft draft;

  private:
    bool judge(Stage stage);

    std::vector<std::unique_ptr<Constraint>> constraints_;
    State state_;
    std::uint64_t& work_;  // see Host
    KekuleForms forms_;
};

}  // namespace molgen
