// Orderly generation: one way from each orbit of putting things on points.
//
// Every stage after the frame distributes something: chain atoms over edges, tree atoms over
// sites, bond orders over edges, ligands and atom types over vertices. A distribution is a count
// for each point, and the one kept from an orbit is the lexicographically greatest. Things are put
// on points in rising order. Then a partial distribution that some permutation improves has no
// greatest completion (Read 1978), and the search can turn back at once.
//
// To compare quickly, counts are read as the digits of an integer. For each permutation, the
// distribution's *lead* over its image is a linear function of the counts: putting a thing on a
// point is one addition, and the test is a sign.
#pragma once

#include <optional>
#include <vector>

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
        decisive_ = true;
        if (size_ > 0) weigh(points, most, image);
    }

    void start(const Group& group, Mask vertices, int most) {
        start(group, vertices, most, [](const Perm& perm, int v) { return perm[v]; });
    }

    // Whether the leads alone decide. If so, a last thing may go on any point that is allowed(),
    // with no call of finish().
    bool decisive() const { return decisive_; }

    // Those candidates that may get one more thing, after `depth` calls of put().
    template <class Set>
    [[gnu::always_inline]] Set allowed(int depth, Set candidates) const {
        for (int i = 0; i < size_; ++i) {
            const Probe& probe = probes_[i];
            const Lead lead = leads_[depth * size_ + i];
            const Set losing = candidates & as<Set>(probe.losing);
            if (lead == 0) {
                candidates &= ~losing;
                continue;
            }
            Set lost{};
            for (int point : members(losing)) include_if(lost, point, lead + probe.gain[point] < 0);
            candidates &= ~lost;
        }
        return candidates;
    }

    // Makes choice number `depth`, in place of any earlier one at that depth or deeper. Returns
    // false if that loses, which one thing on an allowed point never does.
    [[gnu::always_inline]] bool put(int depth, int point, int count = 1) {
        if (size_ == 0) return true;
        path_[depth] = {static_cast<std::uint8_t>(point), static_cast<std::uint8_t>(count)};
        const int size = size_;
        Lead* leads = &leads_[depth * size];
        Lead signs = 0;
        for (int i = 0; i < size; ++i) {
            signs |= leads[size + i] = leads[i] + count * probes_[i].gain[point];
        }
        return signs >= 0;
    }

    // The stabiliser of the distribution made by `depth` calls of put(), or null if another in
    // its orbit is greater.
    [[gnu::always_inline]] const Group* finish(int depth) {
        if (size_ == 0) return group_;
        if (!decisive_) return finish_slowly(depth);
        stabiliser_.reset(group_->vertices, group_->most_listed);
        for (int i = 0; i < size_; ++i) {
            if (leads_[depth * size_ + i] == 0) stabiliser_.perms.push_back(group_->perms[i]);
        }
        return &stabiliser_;
    }

    // The same for any colouring of the points, made without put().
    const Group* finish(const Chain::Row& colours);

  private:
    using Lead = std::int64_t;
    static constexpr int kMaxDepth = kMaxLigands;

    struct Probe {
        WideMask losing;  // the points whose gain is negative
        std::array<std::uint8_t, kMaxEdges> image;
        std::array<Lead, kMaxEdges> gain;
    };
    struct Choice {
        std::uint8_t point, count;
    };

    template <class Set, class Image>
    void weigh(Set points, int most, Image image) {
        if (std::ssize(probes_) < size_) {
            probes_.resize(size_);
            leads_.resize((kMaxDepth + 1) * size_);
        }
        chain_.reset();
        points_ = WideMask{points};
        decisive_ = group_->sufficient;
        const int digit = std::bit_width(static_cast<unsigned>(most | 1));
        for (int i = 0; i < size_; ++i) {
            Probe& probe = probes_[i];
            Set moved{}, losing{};
            for (int point : members(points)) {
                probe.image[point] = image(group_->perms[i], point);
                probe.gain[point] = 0;
                include_if(moved, point, probe.image[point] != point);
            }
            // Points past the width of a Lead get no weight, and ties are left to finish().
            Lead weight = Lead{1} << 62;
            for (int point : members(moved)) {
                const int other = probe.image[point];
                // The later point of a swapped pair ties whenever the earlier one does.
                if (other < point && probe.image[other] == point) continue;
                weight >>= digit;
                probe.gain[point] += weight;
                probe.gain[other] -= weight;
                include_if(losing, other, other > point && weight > 0);
            }
            if (weight == 0) decisive_ = false;
            probe.losing = WideMask{losing};
            leads_[i] = 0;
        }
    }

    const Group* finish_slowly(int depth);
    const Group* finish_by_chain(const Chain::Row& colours);

    const Group* group_ = nullptr;
    int size_ = 0;
    bool decisive_ = true;
    WideMask points_{};
    std::vector<Probe> probes_;
    std::vector<Lead> leads_;  // a row of size_ for each depth
    std::array<Choice, kMaxDepth> path_{};
    std::optional<Chain> chain_;
    Group stabiliser_;
};

}  // namespace molgen
