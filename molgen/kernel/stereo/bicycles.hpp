// Small bicycles: two atoms that three short paths join, with no other atom in common.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "../base/bits.hpp"

namespace molgen::stereo {

struct Bicycle {
    int near_bridgehead, far_bridgehead;
    // Each path's atom next to the near bridgehead, and next to the far one.
    std::array<int, 3> first_atoms, last_atoms;
    bool bridged;  // as against fused, where the bridgeheads are neighbours
};

class BicycleFinder {
  public:
    // Calls report(bicycle) for those at `start` whose far bridgehead passes is_wanted(atom).
    // for_neighbours(atom, visit) must call visit(neighbour) for each.
    void find(int start, auto for_neighbours, auto is_wanted, auto report) {
        paths_.clear();
        // All short paths from `start` to a wanted atom. Three disjoint ones make a bicycle.
        const auto extend = [&](auto& self, Path path) -> void {
            const int end = path.end();
            if (path.length > 0) {
                if (is_wanted(end)) paths_.push_back(path);
                path.inner |= bit(end % 64);
            }
            if (path.length == kLongestPath) return;
            const auto so_far = std::span(path.atoms).first(++path.length);
            for_neighbours(end, [&](int next) {
                if (std::ranges::count(so_far, next)) return;
                path.atoms[path.length] = next;
                self(self, path);
            });
        };
        extend(extend, {0, {start}, 0});

        // Of the paths to one atom, a is the shortest of three and c the longest.
        std::ranges::sort(paths_, {}, [](const Path& p) { return p.end() * 8 + p.length; });
        const auto goes_on = [&](auto path, auto first) {
            return path != paths_.end() && path->end() == first->end();
        };
        for (auto a = paths_.begin(); a != paths_.end(); ++a) {
            for (auto b = a + 1; goes_on(b, a) && is_small(b->length, b->length, a->length); ++b) {
                if (a->meets(*b)) continue;
                for (auto c = b + 1; goes_on(c, a) && is_small(c->length, b->length, a->length);
                     ++c) {
                    if (a->meets(*c) || b->meets(*c)) continue;
                    report(Bicycle{start,
                                   a->end(),
                                   {a->atoms[1], b->atoms[1], c->atoms[1]},
                                   {a->before_end(), b->before_end(), c->before_end()},
                                   a->length > 1});
                }
            }
        }
    }

  private:
    static constexpr int kLongestPath = 6;

    // By the bonds in the three paths. The two longer ones make the largest ring. So
    // bicyclo[3.3.1]nonane and [4.3.2]undecane are small, but [4.3.1]decane is not; and of the
    // fused systems, bicyclo[3.1.0]hexane is, but [3.2.0]heptane is not.
    static constexpr bool is_small(int longest, int middle, int shortest) {
        return longest + middle <= (shortest == 1 ? 6 : shortest == 2 ? 8 : 9);
    }

    struct Path {
        int length;
        std::array<int, kLongestPath + 1> atoms;
        Mask inner;  // the atoms between its ends, modulo 64

        int end() const { return atoms[length]; }
        int before_end() const { return atoms[length - 1]; }
        bool meets(const Path& other) const {
            const auto mine = std::span(atoms).subspan(1, length - 1);
            const auto theirs = std::span(other.atoms).subspan(1, other.length - 1);
            return (inner & other.inner) && std::ranges::find_first_of(mine, theirs) != mine.end();
        }
    };

    std::vector<Path> paths_;
};

}  // namespace molgen::stereo
