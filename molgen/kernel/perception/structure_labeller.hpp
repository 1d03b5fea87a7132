// The canonical form and the symmetry of a structure, with its atom types and ligands.
#pragma once

#include <algorithm>

#include "../base/recipe.hpp"
#include "../base/structure.hpp"
#include "../symmetry/graph_labeller.hpp"

namespace molgen {

class StructureLabeller {
  public:
    // Equal for two structures with the same atoms exactly if they are isomorphic.
    using Form = GraphLabeller::Form;

    // Takes the atoms. Without `typed`, all vertices are alike.
    void colour(const Structure& s, const Recipe& recipe, bool typed = true) {
        std::array<std::uint64_t, kMaxVertices> key{};
        if (typed) {
            for (int v = 0; v < s.vertices; ++v) key[v] = (s.load[v] + 1) << 8 | s.kind[v];
            for (int i = 0; i < recipe.ligands; ++i) {
                key[s.ligand[i].vertex] = key[s.ligand[i].vertex] << 8 | s.ligand[i].kind;
            }
        }
        for (int v = 0; v < s.vertices; ++v) {
            graph_.colours[v] = std::count_if(&key[0], &key[0] + s.vertices,
                                              [&](std::uint64_t other) { return other < key[v]; });
        }
    }

    // Takes the bonds, with type(e) from 1 to 4. Vertices that can be alike get the same place.
    template <class Type>
    const Perm& refine(const Structure& s, Type type) {
        graph_.start(s.vertices);
        for (int e = s.newest_edge; e < s.edges; ++e)
            graph_.add_edge(s.ends[e].a, s.ends[e].b, type(e));
        return graph_.refine();
    }

    // Of the structure as it would be if these single and double bonds swapped their orders.
    void find_form(const Structure& s, const WideMask& swapped, Form& form) {
        refine(s, [&](int e) { return has(swapped, e) ? 3 - s.order[e] : s.order[e]; });
        graph_.find_form(form);
    }

    // After refine(): into how many orbits a union of orbits falls.
    int count_orbits(Mask vertices) {
        const Group& group = graph_.automorphisms();
        int orbits = 0;
        for (; vertices; ++orbits) vertices &= ~group.orbit_of(lowest(vertices));
        return orbits;
    }

  private:
    GraphLabeller graph_;
};

}  // namespace molgen
