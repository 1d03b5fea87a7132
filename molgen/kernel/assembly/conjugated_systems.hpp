// What can be told of aromaticity as soon as a conjugated system has all its bonds.
//
// An aromatic ring of the finished structure is a ring of its system alone, so what is not aromatic
// there never will be. The converse fails only if further rings pass through the system.
#pragma once

#include "../base/host.hpp"
#include "partial_graph.hpp"

namespace molgen::assembly {

class ConjugatedSystems {
  public:
    ConjugatedSystems(const Problem& problem, PartialGraph& graph, Host& host)
        : problem_(problem), graph_(graph), host_(host) {}

    // Adds what the newly finished systems show to the graph's knowledge. False if that contradicts
    // a claim or a quota. All multiple bonds at the graph's atoms must have been made.
    bool examine();

  private:
    void examine_system(Mask system);
    bool has_rings_left(Mask unfinished) const;
    void settle_if_no_other_rings();
    bool keeps_quotas() const;

    const Problem& problem_;
    PartialGraph& graph_;
    Host& host_;
    Structure system_;
    Rings rings_{system_};
    AromaticityModel model_;
};

}  // namespace molgen::assembly
