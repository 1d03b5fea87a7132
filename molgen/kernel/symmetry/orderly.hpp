// Orderly generation: one way from each orbit of putting things on points.
//
// Every stage after the frame distributes something: chain atoms over edges, tree atoms over
// sites, bond orders over edges, ligands and atom types over vertices. A distribution is a count
// for each point, and the one kept from an orbit is the lexicographically greatest. Things are put
// on points in rising order. Then a partial distribution that some permutation improves has no
// greatest completion (Read 1978), and the search can turn back at once.
//
// To compare quickly, counts are read as the digits of an integer. For each permutation, the
// *difference* between the distribution's integer and its image's is a linear function of the
// counts. So putting a thing on a point is one addition, and the test is a sign: a negative
// difference says that the image is greater, and a zero that the permutation is in the stabiliser.
#pragma once

#include <cassert>
#include <optional>
#include <vector>

#include "../base/batch.hpp"
#include "chain.hpp"
#include "group.hpp"

namespace molgen {

class Orderly {
  public:
    // Begins a distribution over `points`, a set that the group maps to itself. No point will get
    // more than `most`. image(perm, point) says how the group acts. `group` must outlive the
    // search.
    template <class Set, class Image>
    void start(const Group& group, Set points, int most, Image image) {
        group_ = &group;
        size_ = group.perms.size();
        is_exact_ = true;
        if (size_ > 0) set_increments(points, most, image);
    }

    void start(const Group& group, Mask vertices, int most) {
        start(group, vertices, most, [](const Perm& perm, int v) { return perm[v]; });
    }

    // Whether the differences alone decide, so that a last thing may go on any point that is
    // allowed(), with no call of finish(). They do not if the group is given only by generators, or
    // if there are too many digits for one word.
    bool is_exact() const { return is_exact_; }

    // Those candidates that may get one more thing, after `depth` calls of put().
    template <class Set>
    [[gnu::always_inline]] Set allowed(int depth, Set candidates) const {
        for (int i = 0; i < size_; ++i) {
            const Comparison& comparison = comparisons_[i];
            const Difference difference = differences_[depth * size_ + i];
            const Set lowering = candidates & as<Set>(comparison.lowering);
            if (difference == 0) {
                // The distribution equals its image, so any negative increment tips it.
                candidates &= ~lowering;
                continue;
            }
            Set rejected{};
            for (int point : members(lowering))
                include_if(rejected, point, difference + comparison.increment[point] < 0);
            candidates &= ~rejected;
        }
        return candidates;
    }

    // Keeps the sets that no image improves, after `depth` calls of put(). It must be exact.
    void keep_greatest(int depth, RaiseSets& sets) const {
        if (size_ > 0) drop_improved(depth, sets);
    }

    // Makes choice number `depth`, in place of any earlier one at that depth or deeper. Returns
    // false if an image is then greater, which one thing on an allowed point never does.
    [[gnu::always_inline]] bool put(int depth, int point, int count = 1) {
        if (size_ == 0) return true;
        assert(depth < kMaxDepth && has(points_, point));
        path_[depth] = {static_cast<std::uint8_t>(point), static_cast<std::uint8_t>(count)};
        const int size = size_;
        Difference* row = &differences_[depth * size];
        Difference signs = 0;
        for (int i = 0; i < size; ++i) {
            signs |= row[size + i] = row[i] + count * comparisons_[i].increment[point];
        }
        return signs >= 0;
    }

    // The stabiliser of the distribution made by `depth` calls of put(), or null if another in
    // its orbit is greater.
    [[gnu::always_inline]] const Group* finish(int depth) {
        if (size_ == 0) return group_;
        if (!is_exact_) return finish_slowly(depth);
        stabiliser_.reset(group_->vertices, group_->most_listed);
        for (int i = 0; i < size_; ++i) {
            if (differences_[depth * size_ + i] == 0) stabiliser_.perms.push_back(group_->perms[i]);
        }
        return &stabiliser_;
    }

    // The same for any colouring of the points, made without put().
    const Group* finish(const Chain::Row& colours);

  private:
    using Difference = std::int64_t;
    static constexpr int kMaxDepth = kMaxLigands;

    // With the image under one permutation.
    struct Comparison {
        WideMask lowering;  // the points whose increment is negative
        std::array<std::uint8_t, kMaxEdges> image;
        std::array<Difference, kMaxEdges> increment;  // of the difference, for one thing on a point
    };
    struct Choice {
        std::uint8_t point, count;
    };

    template <class Set, class Image>
    void set_increments(Set points, int most, Image image) {
        if (std::ssize(comparisons_) < size_) {
            comparisons_.resize(size_);
            differences_.resize((kMaxDepth + 1) * size_);
        }
        chain_.reset();
        points_ = WideMask{points};
        is_exact_ = group_->sufficient;
        // Each point is a digit of so many bits, and earlier points are more significant.
        const int digit = std::bit_width(static_cast<unsigned>(most | 1));
        for (int i = 0; i < size_; ++i) {
            Comparison& comparison = comparisons_[i];
            Set moved{}, lowering{};
            for (int point : members(points)) {
                comparison.image[point] = image(group_->perms[i], point);
                comparison.increment[point] = 0;
                include_if(moved, point, comparison.image[point] != point);
            }
            // Points past the width of a Difference get no weight, and ties are left to finish().
            Difference weight = Difference{1} << 62;
            for (int point : members(moved)) {
                const int other = comparison.image[point];
                // The later point of a swapped pair ties whenever the earlier one does.
                if (other < point && comparison.image[other] == point) continue;
                weight >>= digit;
                comparison.increment[point] += weight;
                comparison.increment[other] -= weight;
                include_if(lowering, other, other > point && weight > 0);
            }
            if (weight == 0) is_exact_ = false;
            comparison.lowering = WideMask{lowering};
            differences_[i] = 0;
        }
    }

    void drop_improved(int depth, RaiseSets& sets) const;
    const Group* finish_slowly(int depth);
    const Group* finish_by_chain(const Chain::Row& colours);

    const Group* group_ = nullptr;
    int size_ = 0;
    bool is_exact_ = true;
    WideMask points_{};
    std::vector<Comparison> comparisons_;
    std::vector<Difference> differences_;  // a row of size_ for each depth
    std::array<Choice, kMaxDepth> path_{};
    std::optional<Chain> chain_;
    Group stabiliser_;
};

}  // namespace molgen
