// The canonical form and the symmetry of a complete structure, with its atom types and ligands.
#pragma once

#include <algorithm>

#include "../base/recipe.hpp"
#include "../base/structure.hpp"
#include "../symmetry/labeller.hpp"

namespace molgen {

class Likeness {
  public:
    // Equal for two structures with the same atoms exactly if they are isomorphic.
    using Form = std::vector<std::uint32_t>;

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
            colours_[v] = std::count_if(&key[0], &key[0] + s.vertices,
                                        [&](std::uint64_t other) { return other < key[v]; });
        }
    }

    // Takes the bonds, with type(e) from 1 to 4. Vertices that can be alike get the same place.
    template <class Type>
    const Perm& refine(const Structure& s, Type type) {
        frame_.vertices = s.vertices;
        frame_.bundles = s.edges;
        for (int e = 0; e < s.edges; ++e) {
            const auto [a, b] = std::minmax(s.ends[e].a, s.ends[e].b);
            frame_.bundle[e] = {a, b, static_cast<std::uint8_t>(type(e))};
        }
        return labeller_.refine(frame_, colours_);
    }

    // Of the structure as it would be if these single and double bonds swapped their orders.
    void find_form(const Structure& s, const WideMask& swapped, Form& form) {
        refine(s, [&](int e) { return has(swapped, e) ? 3 - s.order[e] : s.order[e]; });
        labeller_.list_edges(label(), form);
    }

    // After refine(): into how many orbits a union of orbits falls.
    int count_orbits(Mask vertices) {
        label();
        int orbits = 0;
        for (; vertices; ++orbits) vertices &= ~group_.orbit_of(lowest(vertices));
        return orbits;
    }

  private:
    const Perm& label() {
        group_.reset(frame_.vertices, kMostListed);
        return labeller_.label(group_);
    }

    Labeller::Invariant colours_{};
    Frame frame_;
    Labeller labeller_;
    Group group_;
};

}  // namespace molgen
