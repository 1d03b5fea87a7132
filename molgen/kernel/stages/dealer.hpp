// Deals the light nodes of the search to the parts, by a rule that depends only on their efforts.
//
// Every part walks all nodes above its lots, so lots must be few; and each part needs many, to even
// out the errors of the estimates. Two deals give both. Large lots go to teams of about √N parts,
// and only a team's own members walk through them, to share out small lots.
//
// A change here changes the parts: see SPLIT in cluster/manifest.py.
#pragma once

#include <algorithm>
#include <cstdint>

namespace molgen {

struct Part {
    std::uint64_t index = 0;  // from 0
    std::uint64_t count = 1;
};

// Round-robin. Lots grow a little with each round, so that a huge search needs few rounds.
class Dealer {
  public:
    static Dealer among_teams(Part part) {
        return {part, teams_of(part), kTeamLot * first_lot(part)};
    }

    static Dealer within_team(Part part) {
        const std::uint64_t teams = teams_of(part);
        const Part member{part.index / teams, size_of(part.index % teams, teams, part)};
        return {member, member.count, first_lot(part)};
    }

    // Whether the walk is below a node that was dealt to its hand.
    bool inside;

    bool is_heavy(double effort) const { return effort > budget_; }

    // Whether the node goes to this part's hand.
    bool deal(double effort) {
        const bool mine = hand_ == part_.index % hands_;
        filled_ += effort;
        const double lot = budget_ * size_of(hand_, hands_, part_) * hands_ / part_.count;
        if (filled_ < lot) return mine;
        filled_ = 0;
        if (++hand_ == hands_) {
            hand_ = 0;
            budget_ += budget_ / (256 + 2048.0 / part_.count);
        }
        return mine;
    }

  private:
    static constexpr double kTeamLot = 16;

    Dealer(Part part, std::uint64_t hands, double budget)
        : inside(hands == 1), part_(part), hands_(hands), budget_(budget) {}

    // Fitted with benchmarks/parts.py. The more parts walk past a lot, the larger it must be.
    static double first_lot(Part part) {
        return part.count * std::min<std::uint64_t>(part.count, 256);
    }
    static std::uint64_t teams_of(Part part) {
        std::uint64_t teams = 1;
        while (part.count >= 16 && (teams + 1) * (teams + 1) <= part.count) ++teams;
        return teams;
    }
    static std::uint64_t size_of(std::uint64_t hand, std::uint64_t hands, Part part) {
        return (part.count - hand + hands - 1) / hands;
    }

    Part part_;
    std::uint64_t hands_, hand_ = 0;
    double budget_, filled_ = 0;
};

}  // namespace molgen
