// The choices that have built a partial graph, and the test that keeps one path to each structure.
//
// Many paths lead to the same structure. It is kept only on the first of them in the order of the
// search. To tell, the choices are *replayed* within the graph itself, starting from other atoms.
// If a replay agrees with the path for a while and can then take a choice that the search tried
// earlier, the search has been there before. That also holds for all that a partial graph can
// become, so the test cuts whole subtrees, and nothing has to be remembered.
#pragma once

#include <vector>

#include "../base/host.hpp"
#include "partial_graph.hpp"

namespace molgen::assembly {

// The choice of an atom: as the image of a target, as the partner for a bond, or to start a piece.
struct Choice {
    int from = -1;  // the atom at which the bond starts, if there is one
    int bond_class = 0;
    int atom = 0;
    bool is_new = false;   // whether the atom was taken from the stock
    int atoms_before = 0;  // that the graph had
    // What was tried before it, for this class of bond. Lower classes were tried before that.
    Mask earlier_atoms = 0, earlier_items = 0;
};

class Path {
  public:
    Path(const PartialGraph& graph, Host& host) : graph_(graph), stock_(graph.stock), host_(host) {}

    // The first choices are those for Stock::placed, one for each target.
    std::vector<Choice> choices;
    int length = 0;

    // For the newest target: whether a symmetry of its shape, or a swap of two copies, would give
    // an earlier path. That is told long before is_first() can be asked.
    bool has_earlier_rival() const;

    // The path must not end within a piece of a shape.
    bool is_first();

    // Drops all choices from number k on, and what was found with them.
    void cut_back(int k) {
        length = k;
        while (!placements_.empty() && placements_.back().length > k) placements_.pop_back();
    }

    // After the last target's bonds have changed.
    void forget_placements() { placements_.clear(); }

  private:
    enum Outcome { kNothing, kEarlier, kAutomorphism };

    using Images = std::array<std::uint8_t, kMaxVertices>;

    // All replays of the targets that agreed with the path, when it had this length. Most bonds
    // make no new match of any shape, and then there are no others.
    struct Placements {
        static constexpr int kMost = 12;

        int length, bonds;
        Mask known;  // the atoms whose aromaticity was
        int atoms;   // that the targets cover
        int count;   // beyond kMost, the list is of no use
        std::array<Images, kMost> images;
    };

    bool still_hold(const Placements& placements) const;
    Outcome replay_from(const Placements& placements);
    Outcome after_targets(Mask mapped, bool straight);

    // `mapped` has the atoms that the replay has reached. It is `straight` while each is its own
    // image. `used` has the images of the current shape.
    Outcome replay_target(int k, Mask used, Mask mapped, bool straight);
    Outcome replay_bonds(int k, Mask mapped, bool straight);
    int compare(int k, int v, Mask mapped) const;
    bool completes_shape(int k, Mask used);
    template <class Replay>
    Outcome try_each(Mask images, const Choice& choice, bool straight, Replay replay);

    const PartialGraph& graph_;
    const Stock& stock_;
    Host& host_;
    int targets_ = 0;      // that the path has placed
    int unfinished_ = 0;   // the first target of a shape that is only partly placed, or `targets_`
    Mask off_limits_ = 0;  // for that shape
    std::vector<std::uint8_t> images_;  // by target
    Images image_, preimage_;           // by atom
    std::vector<Placements> placements_;
    Placements found_;
};

}  // namespace molgen::assembly
