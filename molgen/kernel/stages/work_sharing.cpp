#include "work_sharing.hpp"

#include <utility>

namespace molgen {

int WorkSharing::decide(double effort, bool divisible) {
    // Within a work unit nothing is skipped. The walk comes here only to let the host poll.
    if (in_unit_) {
        steps_to_poll_ = kStepsPerPoll;
        steps_ += kStepsPerPoll;
        host_.work += kStepsPerPoll * kStepWork;
        host_.poll();
        return kEnter;
    }
    steps_to_poll_ = 0;
    if (++shared_steps_ % kStepsPerPoll == 0) host_.poll();
    if (host_.surveys) {
        host_.work += kStepWork;
        return host_.enters(effort) ? kEnter | kSurveyed : kSkip;
    }

    // First, whether the node belongs to this block, and then to this part.
    int decision = kSkip;
    for (const auto& [assigner, opens] :
         {std::pair(&among_blocks_, kOpensBlock), {&within_block_, kOpensPart}}) {
        if (assigner->inside) continue;
        if (divisible && assigner->is_heavy(effort)) return decision | kEnter;
        if (!assigner->assign(effort)) return decision;
        assigner->inside = true;
        decision |= opens;
    }
    // Then, whether it belongs to this thread.
    if (unit_filled_ >= unit_.budget) {
        unit_ = host_.next_unit(steps_);
        unit_filled_ = 0;
        steps_ = 0;
    }
    if (divisible && effort > unit_.budget) return decision | kEnter;
    unit_filled_ += effort;
    if (!unit_.mine) return decision;
    in_unit_ = true;
    steps_to_poll_ = kStepsPerPoll;
    return decision | kOpensUnit | kEnter;
}

void WorkSharing::leave(int decision) {
    if (decision & kSurveyed) host_.leaves();
    if (decision & kOpensBlock) among_blocks_.inside = false;
    if (decision & kOpensPart) within_block_.inside = false;
    if (decision & kOpensUnit) {
        steps_ += kStepsPerPoll - steps_to_poll_ + 1;
        in_unit_ = false;
        steps_to_poll_ = 0;
    }
}

}  // namespace molgen
