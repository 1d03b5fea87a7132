// Assigns the light nodes of the search to the parts, by a rule that depends only on their efforts.
//
// Consecutive light nodes make a *share*, and shares go to the parts in turn. Every part walks all
// nodes above the shares, so those must be few; but each part needs many, to even out the errors of
// the estimates. Two levels give both. Large shares go to *blocks* of about √N parts, and only the
// parts of that block walk through one, to divide it into small shares.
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

// Round-robin among *owners*, which are blocks or parts. Shares grow a little with each round, so
// that a huge search needs few rounds.
class PartAssigner {
  public:
    static PartAssigner among_blocks(Part part) {
        return {part, blocks_of(part), kSharesPerBlockShare * first_share(part)};
    }

    static PartAssigner within_block(Part part) {
        const std::uint64_t blocks = blocks_of(part);
        const Part member{part.index / blocks, parts_of(part.index % blocks, blocks, part)};
        return {member, member.count, first_share(part)};
    }

    // Whether the walk is below a node that was assigned to its own owner.
    bool inside;

    bool is_heavy(double effort) const { return effort > budget_; }

    // Adds a node to the current share. True if that share is this part's.
    bool assign(double effort) {
        const bool mine = owner_ == part_.index % owners_;
        filled_ += effort;
        // A block with more parts gets a larger share.
        const double share = budget_ * parts_of(owner_, owners_, part_) * owners_ / part_.count;
        if (filled_ < share) return mine;
        filled_ = 0;
        if (++owner_ == owners_) {
            owner_ = 0;
            budget_ += budget_ / (256 + 2048.0 / part_.count);
        }
        return mine;
    }

  private:
    static constexpr double kSharesPerBlockShare = 16;

    PartAssigner(Part part, std::uint64_t owners, double budget)
        : inside(owners == 1), part_(part), owners_(owners), budget_(budget) {}

    // Fitted with benchmarks/parts.py. The more parts walk past a share, the larger it must be.
    static double first_share(Part part) {
        return part.count * std::min<std::uint64_t>(part.count, 256);
    }
    static std::uint64_t blocks_of(Part part) {
        std::uint64_t blocks = 1;
        while (part.count >= 16 && (blocks + 1) * (blocks + 1) <= part.count) ++blocks;
        return blocks;
    }
    static std::uint64_t parts_of(std::uint64_t owner, std::uint64_t owners, Part part) {
        return (part.count - owner + owners - 1) / owners;
    }

    Part part_;
    std::uint64_t owners_, owner_ = 0;
    double budget_, filled_ = 0;
};

}  // namespace molgen
