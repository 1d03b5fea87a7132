// A constraint: something that is asked of a structure, and that can often be told early.
//
// It names the stages at which it wants to see the draft. There it may reject all that the draft
// can become, or accept all of it and not be asked again. What is still undecided is asked once
// more at kComplete, and must answer. To add a constraint, derive from this class, declare a Rule
// for it in rules.hpp, and bind that. No stage of the search changes.
#pragma once

#include <functional>
#include <initializer_list>
#include <memory>

#include "../base/batch.hpp"
#include "../perception/draft.hpp"

namespace molgen {

enum class Verdict { kReject, kUndecided, kAccept };

constexpr Verdict verdict_of(bool accepted) {
    return accepted ? Verdict::kAccept : Verdict::kReject;
}

// Both ends are included.
struct Range {
    static constexpr int kUnbounded = 1 << 30;

    int low, high;

    bool holds(int number) const { return low <= number && number <= high; }
    // The count at which further counting changes nothing.
    int enough() const { return high == kUnbounded ? low : high + 1; }
};

class ConstraintSet;

class Constraint {
  public:
    explicit Constraint(std::initializer_list<Stage> stages) {
        for (Stage stage : stages) ask_at(stage);
    }
    virtual ~Constraint() = default;

    // A rejection at kFrame also holds for all frames that descend from this one.
    virtual Verdict judge(Draft& draft, ConstraintSet& constraints) = 0;

    // From kLoaded on: whether it can judge all ways to place the last atoms at once, by sift().
    virtual bool can_sift() const { return false; }
    virtual Sifted sift(Draft&, const Typings&, int /*word*/) { return {0, ~Mask{0}}; }

    // Says that all constraints have accepted a complete structure, which this one has just judged.
    virtual void note_kept() {}

    bool asks_at(Stage stage) const { return has(stages_, static_cast<int>(stage)); }
    // Whether it may look at more than the skeleton.
    virtual bool sees_bonds() const { return stages_ >> static_cast<int>(Stage::kRaising); }

  protected:
    void ask_at(Stage stage) { stages_ |= bit(static_cast<int>(stage)); }

  private:
    Mask stages_ = 0;
};

// Makes a constraint for each thread, since constraints keep scratch space.
struct Rule {
    std::function<std::unique_ptr<Constraint>()> make;
};

template <class Made, class... Arguments>
Rule rule_for(Arguments... arguments) {
    return {[=] { return std::make_unique<Made>(arguments...); }};
}

}  // namespace molgen
