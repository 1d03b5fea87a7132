// All ways to join the atoms of one inventory into a connected structure, each once.
//
// The required shapes are placed first, on new atoms or on those of earlier shapes, which covers
// every way in which they can overlap. Then the open bonds are made, one atom at a time: multiple
// bonds, conjugated systems, and the single bonds that join it all. `Path` removes repetitions.
#pragma once

#include <functional>

#include "../stages/work_sharing.hpp"
#include "conjugated_systems.hpp"
#include "inventories.hpp"
#include "orbits.hpp"
#include "path.hpp"

namespace molgen::assembly {

class BondSearch {
  public:
    // visit() is called for each finished graph. It must have confirm() pass before it keeps one.
    BondSearch(const Problem& problem, WorkSharing& sharing, Host& host,
               std::function<void()> visit);

    // The seed shuffles the order of the search.
    void run(const Inventory& inventory, std::uint32_t seed);

    // How near the last run came to a structure.
    int fewest_missing_bonds() const { return fewest_missing_; }

    // An estimate for one inventory.
    double effort() const;

    const PartialGraph& graph() const { return graph_; }

    // Whether the finished graph rests on assumptions about aromaticity.
    bool needs_confirming() const;
    // Checks those, given its aromatic bonds.
    bool confirm(const Adjacency& aromatic_bonds);

  private:
    void choose_orbit_sizes(const Inventory& inventory, int bonding, int left, int smallest,
                            int orbits);

    void place(int k, Mask used);
    void close_rings(int k, std::size_t bond, Mask used);
    void finish_target(int k, Mask used);
    bool has_atoms_for_targets(int k, Mask used) const;

    void grow(bool is_tested);
    void start_piece(Mask items);
    void extend(int from, int bond_class);

    // The atoms that one may be given a bond to, by how good a ring that would close.
    struct Partners {
        Mask all, piece, favoured;
    };
    Partners partners_of(int from, int bond_class) const;
    template <class Next>
    void choose_atom(Choice choice, const Partners& partners, Mask items, Next next);
    template <class Next>
    void with_bond(int a, int b, int bond_class, bool closes_ring, Next next);
    bool is_dead_end();
    bool has_closed_long_ring() const;

    const Problem& problem_;
    WorkSharing& sharing_;
    Host& host_;
    const std::function<void()> visit_;
    std::uint32_t seed_ = 0;
    int fewest_missing_ = 0;
    std::vector<Item> items_;
    Stock stock_;
    PartialGraph graph_{stock_};
    Path path_{graph_, host_};
    ConjugatedSystems systems_;
    Orbits orbits_{graph_};
    // By atom: its latest choice of a partner, outside the shapes, or -1.
    std::array<int, kMaxVertices> latest_choice_;
    std::vector<Mask> scratch_;
};

}  // namespace molgen::assembly
