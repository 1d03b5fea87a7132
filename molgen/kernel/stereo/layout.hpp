// The order in which a SMILES has a molecule's atoms and bonds.
//
// Toolkits disagree on a mark at an atom that has a lone pair and also starts the line or closes a
// ring, and on ring closures at an allene. So the spanning tree takes the bonds of such atoms
// first. Where that is not enough, see base/spanning_tree.hpp.
#pragma once

#include "../base/spanning_tree.hpp"
#include "units.hpp"

namespace molgen::stereo {

class Layout {
  public:
    // An atom, or a ring label after `from`. Either way it stands for the bond from `from`.
    struct Item {
        int from, to, order;
        int label;  // 0 for an atom
        bool closes;
        bool opens_branch;
        int ends_branches;  // after this item
    };

    void arrange(const Graph& graph, const Units& units);

    const std::vector<Item>& items() const { return items_; }
    // The index of an atom's item.
    int place(int atom) const { return place_[atom]; }
    // Orders the ports of an atom as the line has them.
    int rank(int atom, int port) const;

  private:
    void choose_tree(const Units& units);
    void close_ring_at(int atom, int link);
    std::vector<int> choose_roots(const Units& units);
    void visit(int from, int atom, int order, bool opens_branch);

    const Graph* graph_ = nullptr;
    std::vector<Item> items_;
    std::vector<int> place_;
    SpanningTree tree_;
    bool has_disputable_ = false;
    std::vector<std::uint8_t> closures_;     // for each atom, the links that are not in the tree
    std::vector<std::pair<int, int>> open_;  // by label, the bond that has it
};

}  // namespace molgen::stereo
