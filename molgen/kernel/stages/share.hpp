// Decides which subtrees of the search a walk enters.
//
// Every thread of every part walks the top of the same search tree. At each node it asks for a
// Turn, with an estimate of the effort below. A heavy node is entered by all. Light ones are
// gathered into lots, each entered by one walk and skipped by the others. Lots are dealt to the
// parts by a Dealer, and within a part to whichever thread is free. The order of the output is that
// of the search in any case.
#pragma once

#include <cstdint>

#include "../base/host.hpp"
#include "dealer.hpp"

namespace molgen {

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

    Share(Host& host, Part part)
        : host_(host), teams_(Dealer::among_teams(part)), members_(Dealer::within_team(part)) {}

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
    enum Verdict { kSkip = 0, kEnter = 1, kOpensPart = 2, kOpensUnit = 4, kOpensTeam = 8 };
    static constexpr int kStepsPerPoll = 512;

    int decide(double effort, bool divisible);
    void leave(int verdict);

    int fuel_ = 0;  // steps until the next poll within a unit; 0 outside
    Host& host_;
    std::uint64_t steps_ = 0;  // within the current unit
    std::uint64_t shared_steps_ = 0;

    Dealer teams_, members_;

    bool in_unit_ = false;
    Host::Unit unit_{0, false};
    double unit_filled_ = 0;
};

}  // namespace molgen
