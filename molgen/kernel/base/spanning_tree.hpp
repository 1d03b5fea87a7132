// Spanning trees for a SMILES on which all toolkits agree.
//
// RDKit reads the mark on a saturated atom with three neighbours and a lone pair as the mirror
// image of what other toolkits read, if the atom either has just one ring label or starts the line,
// but not both. So such an atom must have three bonds or one in the spanning tree, or be its root
// with two. Taking its bonds first nearly always does that, and root_lone_pairs() sees to the rest,
// such as rings of phosphorus.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace molgen {

// Kruskal's method: bonds are offered in order of their rank, and each is taken unless it would
// close a ring.
class SpanningTree {
  public:
    static constexpr int kRanks = 3;

    // Double bonds come first, since slashes beside a ring label are easily misread.
    static int rank(bool is_double, bool has_disputable_end) {
        return is_double ? 0 : has_disputable_end ? 1 : 2;
    }

    void start(int atoms) {
        leader_.resize(atoms);
        std::iota(leader_.begin(), leader_.end(), 0);
    }

    // Whether the bond is taken.
    bool offer(int a, int b) {
        const int one = find(a), other = find(b);
        leader_[one] = other;
        return one != other;
    }

  private:
    int find(int v) {
        while (leader_[v] != v) v = leader_[v] = leader_[leader_[v]];
        return v;
    }

    std::vector<int> leader_;
};

// `tree` has each atom's neighbours in a spanning forest. This cuts some of its bonds, which are
// then written as ring labels across a dot, and returns the atoms that must start their pieces.
// A cage of nothing but such atoms, as P4 is, may have no spelling that serves.
inline std::vector<int> root_lone_pairs(std::vector<std::vector<int>>& tree,
                                        const std::vector<int>& centres) {
    const auto is_centre = [&](int v) { return std::ranges::count(centres, v) > 0; };
    const auto has_one_label = [&](int v) { return is_centre(v) && tree[v].size() == 2; };
    const auto shares_its_tree = [&](int v) {
        const auto finds = [&](auto& self, int from, int at) -> bool {
            return std::ranges::any_of(tree[at], [&](int next) {
                return next != from && (has_one_label(next) || self(self, at, next));
            });
        };
        return finds(finds, -1, v);
    };
    // Cutting the bond to an ordinary atom harms nothing, so that is tried for all centres first.
    for (bool between_centres : {false, true}) {
        for (int v : centres) {
            if (!has_one_label(v) || !shares_its_tree(v)) continue;
            const auto cost = [&](int w) { return is_centre(w) ? 100 : int(tree[w].size()); };
            const int other = std::ranges::min(tree[v], {}, cost);
            if (is_centre(other) && (!between_centres || tree[other].size() == 1)) continue;
            std::erase(tree[v], other);
            std::erase(tree[other], v);
        }
    }
    std::vector<int> roots;
    std::ranges::copy_if(centres, std::back_inserter(roots), has_one_label);
    return roots;
}

}  // namespace molgen
