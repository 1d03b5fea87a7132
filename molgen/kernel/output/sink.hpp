// What the stages expect of a Sink, as a base class that does nothing.
//
// A Sink is a template argument, so none of these calls is virtual. Each is made after the
// Structure has been changed. A Text stays valid until the stage that received it returns.
#pragma once

#include <span>
#include <vector>

#include "../base/batch.hpp"
#include "../base/host.hpp"
#include "../base/recipe.hpp"
#include "../base/structure.hpp"
#include "../base/twigs.hpp"
#include "../symmetry/group.hpp"

namespace molgen {

class SinkBase {
  public:
    struct Text {};

    SinkBase(Host& host, const std::vector<Kind>& kinds, const Structure& structure)
        : host_(host), kinds_(kinds), structure_(structure) {}

    void prepare(const Recipe& recipe) { recipe_ = &recipe; }

    // A new core replaces all that went before.
    Text begin() { return {}; }
    // The newest vertex lies on what was this edge.
    Text subdivide(Text, int /*edge*/) { return {}; }
    // The newest vertex is a leaf on this one.
    Text sprout(Text, int /*parent*/) { return {}; }
    // The same for a whole twig, which must give what sprouting its vertices would.
    bool takes_twig(Text, int /*stem*/) const { return true; }
    Text graft(Text, int /*stem*/, const Twig&) { return {}; }
    // The skeleton is finished. Its group is given if it is known, and lasts as long.
    void note_skeleton(const Group*) {}
    Text raise(Text, int /*edge*/) { return {}; }
    Text attach(Text, int /*vertex*/, int /*kind*/) { return {}; }
    // All loads are final, so hydrogen counts are known.
    Text spell_background(Text) { return {}; }
    // assign() alone may change its Text in place, since unassign() follows.
    Text assign(Text, int /*vertex*/, int /*kind*/) { return {}; }
    void unassign(Text, int /*vertex*/) {}
    // The finished structure has these aromatic parts. Only called if kWritesAromatic.
    static constexpr bool kWritesAromatic = false;
    Text aromatise(Text, Mask /*vertices*/, const WideMask& /*edges*/) { return {}; }

    // Each Sink defines emit(), for a finished structure. One that takes batches also gets
    // structures that lack their last choices, with all ways to make them. The search is the same
    // either way, so that order and parts do not depend on the format.
    bool takes_batches() const { return false; }
    // Any Sink may decline this one, by returning false.
    bool emit_each_pair(Text, std::span<const RaisePairs>) { return false; }
    bool takes_raise_sets(Text) const { return false; }
    void emit_each_raise_set(Text, const RaiseSets&) {}
    template <class Set>
    void emit_each_bond(Text, Set /*edges*/) {}
    void emit_each_ligand(Text, Mask /*vertices*/, int /*kind*/) {}
    void emit_each_atom(Text, Mask /*vertices*/, int /*kind*/) {}
    void emit_each_placement(Text, const Sites&, const Placements&) {}

  protected:
    Host& host_;
    const std::vector<Kind>& kinds_;
    const Structure& structure_;
    const Recipe* recipe_ = nullptr;
};

// Counts structures and writes nothing.
class Counter : public SinkBase {
  public:
    using SinkBase::SinkBase;

    bool takes_batches() const { return true; }

    bool takes_raise_sets(Text) const { return true; }

    void emit(Text) { ++host_.records; }
    void emit_each_raise_set(Text, const RaiseSets& sets) { host_.records += sets.rows.size(); }
    template <class Set>
    void emit_each_bond(Text, Set edges) {
        host_.records += size_of(edges);
    }
    void emit_each_ligand(Text, Mask vertices, int) { host_.records += size_of(vertices); }
    void emit_each_atom(Text, Mask vertices, int) { host_.records += size_of(vertices); }
    void emit_each_placement(Text, const Sites&, const Placements& placements) {
        host_.records += placements.size();
    }
};

}  // namespace molgen
