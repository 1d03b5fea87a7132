// A *twig* is a small set of branches for one vertex, its stem. All twigs are tabulated, so that
// the tree stage can add one in a single step.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "valences.hpp"

namespace molgen {

struct Twig {
    static constexpr int kMostVertices = 5;

    int number;  // its place in Twigs::all()
    int vertices;
    // For each vertex, in preorder: its parent or -1 for the stem, and the size of its subtree.
    std::array<std::int8_t, kMostVertices> parent;
    std::array<std::uint8_t, kMostVertices> size;
    Mask like_elder;  // the vertices as large as their next elder sibling
    // What the branches need beyond the first at each vertex.
    int forks;
    ValenceCapacity::Claim claim;
};

class Twigs {
  public:
    // Those in which no load is above `valence`.
    static const Twigs& up_to(int valence);

    // In falling order of their codes, which is the order of the search.
    std::span<const Twig> of(int vertices, int stem_load) const {
        const auto [first, count] = ranges_[vertices][stem_load];
        return std::span(all_).subspan(first, count);
    }
    std::span<const Twig> all() const { return all_; }

  private:
    explicit Twigs(int valence);

    std::vector<Twig> all_;
    std::array<std::array<std::pair<int, int>, kMaxValence>, Twig::kMostVertices + 1> ranges_{};
};

}  // namespace molgen
