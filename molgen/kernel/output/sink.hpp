// What the stages expect of a Sink, as a base class that does nothing.
//
// A Sink is a template argument, so none of these calls is virtual. Each is made after the
// Structure has been changed. A Text stays valid until the stage that received it returns.
#pragma once

#include <vector>

#include "../base/host.hpp"
#include "../base/recipe.hpp"
#include "../base/structure.hpp"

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
    Text raise(Text, int /*edge*/) { return {}; }
    Text attach(Text, int /*vertex*/, int /*kind*/) { return {}; }
    // All loads are final, so hydrogen counts are known.
    Text spell_background(Text) { return {}; }
    // assign() alone may change its Text in place, since unassign() follows.
    Text assign(Text, int /*vertex*/, int /*kind*/) { return {}; }
    void unassign(Text, int /*vertex*/, int /*kind*/) {}

    // Each Sink defines emit(), for a finished structure. One that takes batches also gets
    // structures that lack their last choice, with the set of ways to make it.
    static constexpr bool kBatches = false;
    bool batches_before_atoms() const { return false; }
    template <class Set>
    void emit_each_bond(Text, Set /*edges*/) {}
    void emit_each_ligand(Text, Mask /*vertices*/, int /*kind*/) {}
    void emit_each_atom(Text, Mask /*vertices*/, int /*kind*/) {}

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

    static constexpr bool kBatches = true;
    bool batches_before_atoms() const { return true; }

    void emit(Text) { ++host_.records; }
    template <class Set>
    void emit_each_bond(Text, Set edges) {
        host_.records += size_of(edges);
    }
    void emit_each_ligand(Text, Mask vertices, int) { host_.records += size_of(vertices); }
    void emit_each_atom(Text, Mask vertices, int) { host_.records += size_of(vertices); }
};

}  // namespace molgen
