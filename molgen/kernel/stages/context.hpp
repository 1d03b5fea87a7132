// What the stages of one walk have in common.
//
// A stage changes `structure`, calls the next stage, and undoes its change. It also tells the Sink,
// which may follow along: each such call takes the Sink's Text for the structure before the change
// and returns one for after it. See output/sink.hpp.
#pragma once

#include "../base/recipe.hpp"
#include "../base/structure.hpp"
#include "effort.hpp"
#include "share.hpp"

namespace molgen {

template <class Sink>
struct Context {
    Context(Host& host, const std::vector<Kind>& kinds, Part part, int most_listed)
        : share(host, part), sink(host, kinds, structure), most_listed(most_listed) {}

    int rings() const { return structure.edges - recipe.vertices + 1; }
    // The bond orders beyond the first that the current skeleton still needs.
    int raises() const { return recipe.unsaturation - rings(); }
    // Whether the current skeleton can be finished in more than one way, so that its group matters.
    bool has_choices() const { return decorated || raises() > 0; }

    Share share;
    Structure structure;
    Recipe recipe;
    bool decorated = false;  // whether there are ligands or several kinds of atom
    Effort effort;
    Sink sink;
    int most_listed;
};

}  // namespace molgen
