// Decides which subtrees of the search a walk enters.
//
// Every thread of every part walks the top of the same search tree. At each node it requests a
// Permit, with an estimate of the effort below. A heavy node is entered by all. A light one is
// entered by one walk and skipped by the others: a PartAssigner gives it to a part, and within that
// part it joins a work unit, which goes to whichever thread is free. The order of the output is
// that of the search in any case.
#pragma once

#include <cstdint>

#include "../base/host.hpp"
#include "part_assigner.hpp"

namespace molgen {

class WorkSharing {
  public:
    // Converts to true if the walk is to enter the node. Keep it until the node is left.
    class Permit {
      public:
        Permit(WorkSharing& sharing, int decision) : sharing_(sharing), decision_(decision) {}
        Permit(const Permit&) = delete;
        ~Permit() {
            if (decision_ > kEnter) [[unlikely]]
                sharing_.leave(decision_);
        }
        explicit operator bool() const { return decision_ & kEnter; }

      private:
        WorkSharing& sharing_;
        int decision_;
    };

    WorkSharing(Host& host, Part part)
        : host_(host),
          among_blocks_(PartAssigner::among_blocks(part)),
          within_block_(PartAssigner::within_block(part)) {}

    const bool& in_unit() const { return in_unit_; }

    // For work that is far more than that of requesting a Permit. See Host::work.
    void count_work(int work) { host_.work += work; }

    // effort() is only called above the work units.
    template <class Estimate>
    Permit request(Estimate effort, bool divisible = true) {
        if (--steps_to_poll_ > 0) [[likely]]
            return {*this, kEnter};
        return {*this, decide(in_unit_ ? 0.0 : effort(), divisible)};
    }

    // For a node that writes structures itself, and so must go to one walk whatever its effort.
    Permit request_leaf(int effort) {
        return request([=] { return effort; }, false);
    }

  private:
    enum Decision {
        kSkip = 0,
        kEnter = 1,
        kOpensPart = 2,
        kOpensUnit = 4,
        kOpensBlock = 8,
        kSurveyed = 16
    };
    static constexpr int kStepsPerPoll = 512, kStepWork = 2;

    int decide(double effort, bool divisible);
    void leave(int decision);

    int steps_to_poll_ = 0;  // within a work unit; 0 outside
    Host& host_;
    std::uint64_t steps_ = 0;  // within the current unit
    std::uint64_t shared_steps_ = 0;

    PartAssigner among_blocks_, within_block_;

    bool in_unit_ = false;
    Host::WorkUnit unit_{0, false};
    double unit_filled_ = 0;
};

}  // namespace molgen
