// Inventories: how many atoms have each bonding.
//
// A structure has one inventory, so each inventory is a search of its own. Only those are listed
// that keep the problem's tallies and give each class of bond an even number of ends.
#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "../base/random.hpp"
#include "../stages/work_sharing.hpp"
#include "problem.hpp"

namespace molgen::assembly {

using Inventory = std::vector<int>;  // by bonding

class Inventories {
  public:
    // `effort` is that of the search within one inventory.
    Inventories(const Problem& problem, WorkSharing& sharing, Host& host, double effort);

    void each(const std::function<void(const Inventory&)>& visit);

    // One that leans towards ordinary chemistry, or towards a `model` if that is not empty. False
    // if there is none at all.
    bool draw(Random& random, const Inventory& model, Inventory& inventory);

  private:
    // The counts are chosen one bonding after another. This is all that the later ones need to know
    // of the earlier: a few fields, and then the sum of each tally.
    using Progress = std::u16string;
    enum Field { kNext, kAtomsLeft, kOddClasses, kSums };

    struct Position {
        int atoms_of_next_kind;  // 0 unless this is the last bonding of its kind
        bool is_last_of_kind;
        Classes later_classes;  // that this bonding or a later one has
        // By tally: the weights from here to the end of the kind, and the sum of all later kinds.
        std::vector<Range> weights, later_kinds;
    };

    Range sum_over_kind(int kind, const Tally& tally) const;
    Progress start() const;
    Progress after(const Progress& progress, int count) const;
    Range counts_at(const Progress& progress) const;
    bool can_finish(const Progress& progress);
    void descend(const Progress& progress, const std::function<void(const Inventory&)>& visit);
    std::vector<double> fit_abundances(bool to_likely_tallies) const;

    const Problem& problem_;
    WorkSharing& sharing_;
    Host& host_;
    const double effort_;
    std::vector<int> atoms_;           // by kind
    std::vector<Position> positions_;  // by bonding, and one past the last
    std::unordered_map<Progress, bool> known_;
    // By bonding. The second are fitted to the likely tallies too.
    std::array<std::vector<double>, 2> abundances_;
    Inventory inventory_;
};

}  // namespace molgen::assembly
