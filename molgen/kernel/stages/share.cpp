#include "share.hpp"

namespace molgen {

int Share::decide(double effort, bool divisible) {
    if (in_unit_) {
        fuel_ = kStepsPerPoll;
        steps_ += kStepsPerPoll;
        host_.poll();
        return kEnter;
    }
    fuel_ = 0;
    if (++shared_steps_ % kStepsPerPoll == 0) host_.poll();

    int verdict = kSkip;
    if (!in_part_) {
        if (divisible && effort > part_budget_) return kEnter;
        if (!deal_to_parts(effort)) return kSkip;
        in_part_ = true;
        verdict = kOpensPart;
    }
    if (unit_filled_ >= unit_.budget) {
        unit_ = host_.next_unit(steps_);
        unit_filled_ = 0;
        steps_ = 0;
    }
    if (divisible && effort > unit_.budget) return verdict | kEnter;
    unit_filled_ += effort;
    if (!unit_.mine) return verdict;
    in_unit_ = true;
    fuel_ = kStepsPerPoll;
    return verdict | kOpensUnit | kEnter;
}

// Lots start small, so that even a small formula is shared evenly. They grow a little with each
// round, so that a huge one needs only a few thousand rounds.
bool Share::deal_to_parts(double effort) {
    const bool mine = dealt_to_ == part_.index;
    part_filled_ += effort;
    if (part_filled_ >= part_budget_) {
        part_filled_ = 0;
        if (++dealt_to_ == part_.count) {
            dealt_to_ = 0;
            part_budget_ += part_budget_ / 256 + 0.125;
        }
    }
    return mine;
}

void Share::leave(int verdict) {
    if (verdict & kOpensPart) in_part_ = false;
    if (verdict & kOpensUnit) {
        steps_ += kStepsPerPoll - fuel_ + 1;
        in_unit_ = false;
        fuel_ = 0;
    }
}

}  // namespace molgen
