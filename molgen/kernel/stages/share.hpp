// Decides which subtrees of the search a walk enters.
//
// Every thread of every part walks the top of the same search tree. At each node it asks for a
// Turn, with an estimate of the effort below. A heavy node is entered by all. Light ones are
// gathered into lots, each entered by one walk and skipped by the others. Lots are dealt twice:
// round-robin to the parts, by a rule that depends on nothing but the formula, and within a part
// to whichever thread is free. The order of the output is that of the search in any case.
#pragma once

#include <cstdint>

#include "../base/host.hpp"

namespace molgen {

struct Part {
    std::uint64_t index = 0;  // from 0
    std::uint64_t count = 1;
};

class Share {
  public:
    // Converts to true if the walk is to enter the node. Keep it until the node is left.
    class Turn {
      public:
        Turn(Share& share, int verdict) : share_(share), verdict_(verdict) {}
        Turn(const Turn&) = delete;
        ~Turn() {
            if (verdict_ > kEnter) [[unlikely]]
                share_.leave(verdict_);
        }
        explicit operator bool() const { return verdict_ & kEnter; }

      private:
        Share& share_;
        int verdict_;
    };

    Share(Host& host, Part part) : host_(host), part_(part), in_part_(part.count == 1) {}

    const bool& in_unit() const { return in_unit_; }

    // effort() is only called above the lots.
    template <class Estimate>
    Turn turn(Estimate effort, bool divisible = true) {
        if (--fuel_ > 0) [[likely]]
            return {*this, kEnter};
        return {*this, decide(in_unit_ ? 0.0 : effort(), divisible)};
    }

    // For a node that writes structures itself, and so must go to one walk whatever its effort.
    Turn last_turn(int effort) {
        return turn([=] { return effort; }, false);
    }

  private:
    enum Verdict { kSkip = 0, kEnter = 1, kOpensPart = 2, kOpensUnit = 4 };
    static constexpr int kStepsPerPoll = 512;

    int decide(double effort, bool divisible);
    bool deal_to_parts(double effort);
    void leave(int verdict);

    int fuel_ = 0;  // steps until the next poll within a unit; 0 outside
    Host& host_;
    std::uint64_t steps_ = 0;  // within the current unit
    std::uint64_t shared_steps_ = 0;

    Part part_;
    bool in_part_;
    std::uint64_t dealt_to_ = 0;
    double part_budget_ = 1, part_filled_ = 0;

    bool in_unit_ = false;
    Host::Unit unit_{0, false};
    double unit_filled_ = 0;
};

}  // namespace molgen
