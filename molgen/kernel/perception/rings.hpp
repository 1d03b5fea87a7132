// The cycles of a structure. They all lie in its core, so trees may come and go without effect.
#pragma once

#include <span>
#include <vector>

#include "../base/connectivity.hpp"
#include "../base/structure.hpp"

namespace molgen {

// What is left of a set of vertices when leaves are stripped until none is left.
inline Mask without_trees(const Adjacency& neighbours, Mask vertices) {
    for (Mask before = 0; vertices != before;) {
        before = vertices;
        for (int v : members(vertices)) {
            const Mask around = neighbours[v] & vertices;
            vertices ^= Mask{(around & (around - 1)) == 0} << v;
        }
    }
    return vertices;
}

struct Cycle {
    Mask vertices;
    WideMask edges;
    int length;
    WideMask alternate{};  // every other edge; only Rings::list() finds them
};

class Rings {
  public:
    explicit Rings(const Structure& structure) : s_(structure) {}

    void update();

    Mask core() const { return core_; }
    // Within the core.
    const Adjacency& neighbours() const { return neighbours_; }
    // The cyclomatic number.
    int count() const { return count_; }

    // The chordless cycles up to a length, shortest first. Valid until the next call.
    std::span<const Cycle> chordless(int longest);
    bool has_chordless_longer_than(int length) const;
    // All cycles up to a length, chords allowed. False if there are more than `most`.
    bool list(int longest, std::vector<Cycle>& cycles, std::size_t most = -1) const;
    // The cycles of this length, chords allowed. Stops counting at `enough`.
    int count_cycles(int length, int enough) const;

    // The cycles that are no sum of shorter ones, shortest first. These are RDKit's rings.
    struct Relevant {
        std::vector<Cycle> cycles;
        WideMask edges;  // all that lie on any cycle
    };
    const Relevant& relevant();

  private:
    template <class Visit>
    bool walk_chordless(int longest, Visit visit) const;
    template <class Visit>
    bool walk_cycles(int shortest, int longest, Visit visit) const;

    const Structure& s_;
    Mask core_ = 0;
    Adjacency neighbours_{};
    int count_ = 0;
    std::vector<Cycle> chordless_;
    int listed_up_to_ = 0;
    Relevant relevant_;
    bool has_relevant_ = false;
    std::vector<WideMask> basis_;
};

}  // namespace molgen
