// The atoms-first search for one recipe, from its inventories to the structures that pass all
// rules.
//
// The six stages meet what is known of atoms last. This search starts there. It chooses how many
// atoms have each bonding (inventories.hpp), places the required shapes, and makes the remaining
// bonds (bond_search.hpp). Each structure costs far more than in the stages, but few are built in
// vain.
#pragma once

#include "../constraints/graph_loader.hpp"
#include "bond_search.hpp"

namespace molgen::assembly {

// An inventory that is searched before all others, since this seed finds structures in it at once.
struct Opening {
    Inventory inventory;
    std::uint32_t seed = 0;
};

class Assembler {
  public:
    // keep() is called at kLoaded, with the structure complete. The last gate is left to it.
    Assembler(const Conditions& conditions, ConstraintSet& constraints, WorkSharing& sharing,
              Host& host, std::function<void()> keep);

    void run(const std::vector<Opening>& openings);

    // For finding the openings: see Inventories::draw.
    bool draw(Random& random, const Inventory& model, Opening& opening);
    // Searches one alone. Returns the fewest bonds that any partial graph lacked.
    int search(const Opening& opening);
    // Of the latest structure: its rings of other than five or six atoms, and its bridged pairs.
    int unusual_rings() const;

  private:
    void finish();
    bool confirm();

    ConstraintSet& constraints_;
    Draft& draft_;
    Host& host_;
    const std::function<void()> keep_;
    const Problem problem_;
    BondSearch search_;
    Inventories inventories_;
    GraphLoader loader_;
    Graph graph_;
};

}  // namespace molgen::assembly
