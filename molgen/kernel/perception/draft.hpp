// What is known of the structure at some stage of the search: what it is, and what it may become.
//
// Everything is worked out when first asked for, and kept until the search changes it.
#pragma once

#include <functional>
#include <span>

#include "../base/recipe.hpp"
#include "aromaticity.hpp"

namespace molgen {

enum class Stage {
    kFrame,  // the least core of a frame; every core with that frame or a later one subdivides it
    kLengthening,  // a core on the way from there, which may still be subdivided
    kCore,         // all cycles are final
    kSkeleton,     // all edges are there
    kRaising,      // some bond orders are final
    kBonded,       // all are, but ligands are still to come
    kLoaded,       // ligands are placed, so each vertex has its final cell
    kTyping,       // some atom types are placed
    kComplete,
};

// Bond orders that the search is to leave out, for the current skeleton.
struct BondLimits {
    WideMask single{};     // edges that stay single
    WideMask no_triple{};  // edges that do not become triple
    Mask no_cumulene = 0;  // vertices with one multiple bond at most

    bool any() const { return single || no_triple || no_cumulene; }
    bool allow(const Structure& s) const;
};

// For the current core: at most so many of these vertices get a tree.
struct TreeLimit {
    Mask sites = 0;
    int most = 0;
};

// A set of bond types: single, double or triple, in a chain or in a ring; or aromatic.
using BondTypes = std::uint8_t;
inline constexpr BondTypes kAromaticBond = 1 << 6;

class Draft {
  public:
    // Nodes with the same possible cells.
    struct Class {
        Cells cells;
        Mask nodes;
    };

    Draft(Structure& structure, const std::vector<Kind>& kinds, const Recipe& recipe)
        : s(structure), kinds(kinds), recipe(recipe), rings_(structure) {}

    void prepare();
    // Says that the search has reached `now`, and has changed what `changed` decides.
    void enter(Stage now, Stage changed);

    Structure& s;
    const std::vector<Kind>& kinds;
    const Recipe& recipe;
    Stage stage = Stage::kFrame;
    // Whether no other thread walks this node. Only then may a verdict depend on what came before.
    const bool* alone = nullptr;
    // Whether kComplete follows at once, so that a costly verdict before then would save nothing.
    bool is_given_whole = false;
    TreeLimit tree_limit;  // set at kCore
    // From kSkeleton on. `rigid` is only set if the skeleton is known to have no symmetry.
    bool rigid = false;
    BondLimits limits;
    // Whether the core comes from a frame. If so, which edges of the least core have been
    // subdivided, and how often.
    bool framed = false;
    WideMask subdivided{};
    std::array<std::uint8_t, kMaxEdges> added{};
    // At kLengthening and kRaising: the edges that may still be subdivided, or raised.
    WideMask open{};
    int raises_left = 0;  // at kRaising
    // At kLoaded, if the atom stage is to follow: for each of its steps, vertices that it must not
    // use. A constraint may add to those of a step that is not tabular.
    std::span<Mask> barred;
    // At kTyping: the current step, the vertices with no type yet, and those that it may still use.
    int step = 0;
    Mask untyped = 0, sites = 0;

    // These grow whenever the cells, or anything at all, may have changed.
    std::uint64_t cells_version = 0, version = 0;

    int raises() const { return recipe.unsaturation - (s.edges - recipe.vertices + 1); }
    // The atoms that can be aromatic without a multiple bond.
    int donors() const { return donors_; }
    bool ligands_pending() const { return stage < Stage::kLoaded && recipe.ligands > 0; }
    // The raises still to come.
    int spare_raises() const {
        return stage < Stage::kRaising ? raises() : stage == Stage::kRaising ? raises_left : 0;
    }

    Rings& rings() {
        if (refresh(kRings)) rings_.update();
        return rings_;
    }

    // All below is for kSkeleton and later.

    // Its number of edges.
    int degree(int v) {
        if (refresh(kEdges)) find_edges();
        return degree_[v];
    }

    // The structure as patterns see it. Its nodes are the vertices and then any placed ligands, of
    // which there must be no more than 64 in all.
    struct Graph {
        Mask nodes;
        Adjacency neighbours;
        std::vector<Class> classes;
        std::vector<std::pair<int, Mask>> may_be;  // for each kind in use
        Mask may_be_aromatic, is_aromatic;
        std::array<std::array<std::uint8_t, kMaxVertices>, kMaxVertices> edge;
        std::array<BondTypes, kMaxEdges + 1> types;  // the last is for all ligands

        BondTypes bond(int a, int b) const { return types[edge[a][b]]; }
    };
    const Graph& graph();

    // The cells that an atom of this kind can have in the current formula.
    Cells feasible(int kind, bool aromatic) const { return feasible_[kind][aromatic]; }

    // From kLoaded on: that of each vertex.
    const std::array<std::uint8_t, kMaxVertices>& cells() {
        if (refresh(kCells)) find_cells();
        return cells_;
    }

    // The rings that some completion could make aromatic. Most structures have none.
    const std::vector<Cycle>& hopeful_rings();
    bool may_be_aromatic() { return !hopeful_rings().empty(); }
    // At kComplete.
    const Aromatic& aromatic();

  private:
    enum Fact {
        kRings = 1,
        kEdges = 2,
        kHopeful = 4,
        kBonds = 8,
        kAromatic = 16,
        kAtoms = 32,
        kCells = 64,
    };

    bool refresh(Fact fact) { return !(known_ & fact) && (known_ |= fact); }
    void find_edges();
    void count_ligands();
    Cells cells_of(int v);
    void find_cells();
    void describe_bonds();
    void describe_atoms();

    int known_ = 0;
    Rings rings_;
    std::array<std::uint8_t, kMaxVertices> degree_{}, ligands_on_{}, cells_{};
    Adjacency skeleton_{};
    std::vector<std::array<Cells, 2>> feasible_;
    Cells aromatic_cells_ = 0;  // of any kind
    int donors_ = 0;
    bool has_vacancies_ = false;
    std::vector<Cycle> hopeful_;
    Aromatic hoped_{}, aromatic_{};
    std::array<BondTypes, kMaxEdges> kekule_types_{};
    Graph graph_{};
    AromaticityModel model_;
};

}  // namespace molgen
