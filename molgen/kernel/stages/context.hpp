// What the stages of one walk have in common.
//
// A stage changes `structure`, calls the next stage, and undoes its change. It also tells the Sink,
// which may follow along: each such call takes the Sink's Text for the structure before the change
// and returns one for after it. See output/sink.hpp. Before it goes on, it passes a gate of the
// ConstraintSet, where constraints may turn it back.
#pragma once

#include <cassert>

#include "../base/recipe.hpp"
#include "../base/structure.hpp"
#include "../constraints/constraint_set.hpp"
#include "effort.hpp"
#include "work_sharing.hpp"

namespace molgen {

// What every thread is to do.
struct Assignment {
    std::vector<Kind> kinds;
    std::vector<Rule> rules;
    bool aromatic;  // whether to write aromatic rings as such, where the format can
    Part part;
    int most_listed;
};

template <class Sink>
struct Context {
    Context(Host& host, const Assignment& given)
        : sharing(host, given.part),
          sink(host, given.kinds, structure),
          constraints(structure, given.kinds, recipe, given.rules,
                      given.aromatic && Sink::kWritesAromatic, host.work),
          most_listed(given.most_listed) {
        constraints.draft.alone = &sharing.in_unit();
    }

    int rings() const { return structure.edges - recipe.vertices + 1; }
    // The bond orders beyond the first that the current skeleton still needs.
    int raises() const { return recipe.unsaturation - rings(); }
    // Whether the current skeleton can be finished in more than one way, so that its group matters.
    bool has_choices() const { return decorated || raises() > 0; }
    // Whether the Sink may be given many structures at once, unseen by the ConstraintSet.
    bool takes_batches() const { return sink.takes_batches() && !constraints.watching(); }

    // For a complete structure. `loaded` says whether it has passed that stage's gate.
    [[gnu::always_inline]] void emit(typename Sink::Text text, bool loaded = true) {
        assert(is_complete());
        if (constraints.watching()) [[unlikely]]
            return emit_watched(text, loaded);
        sink.emit(text);
    }

    // The skeleton has all its vertices, edges and bond orders, and no atom exceeds its valence.
    bool is_complete() const {
        int raised = 0;
        for (int e = 0; e < structure.edges; ++e) raised += structure.order[e] - 1;
        for (int v = 0; v < structure.vertices; ++v) {
            if (structure.load[v] > constraints.draft.kinds[structure.kind[v]].valence)
                return false;
        }
        return structure.vertices == recipe.vertices && structure.newest_edge == 0 &&
               raised == raises();
    }

    void emit_watched(typename Sink::Text text, bool loaded) {
        if (!loaded) {
            if (const auto gate = constraints.pass(Stage::kLoaded)) emit(text);
        } else if (const auto gate = constraints.pass(Stage::kComplete)) {
            write(text);
        }
    }

    // For a structure that has passed the last gate.
    void write(typename Sink::Text text) {
        const Aromatic* aromatic = constraints.aromatic_to_write();
        sink.emit(aromatic ? sink.aromatise(text, aromatic->atoms, aromatic->bonds) : text);
    }

    WorkSharing sharing;
    Structure structure;
    Recipe recipe;
    bool decorated = false;  // whether there are ligands or several kinds of atom
    Effort effort;
    Sink sink;
    ConstraintSet constraints;
    int most_listed;
};

}  // namespace molgen
