#include "share.hpp"

#include <utility>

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
    for (const auto& [dealer, opens] : {std::pair(&teams_, kOpensTeam), {&members_, kOpensPart}}) {
        if (dealer->inside) continue;
        if (divisible && dealer->is_heavy(effort)) return verdict | kEnter;
        if (!dealer->deal(effort)) return verdict;
        dealer->inside = true;
        verdict |= opens;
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

void Share::leave(int verdict) {
    if (verdict & kOpensTeam) teams_.inside = false;
    if (verdict & kOpensPart) members_.inside = false;
    if (verdict & kOpensUnit) {
        steps_ += kStepsPerPoll - fuel_ + 1;
        in_unit_ = false;
        fuel_ = 0;
    }
}

}  // namespace molgen
