// A finished molecule by itself. Ligands are atoms here, and there may be more than 64.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "recipe.hpp"
#include "structure.hpp"

namespace molgen {

inline constexpr int kAromatic = 4;  // in place of a bond's order

struct Graph {
    struct Link {
        int atom, order;
    };
    struct Atom {
        int kind, hydrogens;
        int geometry = 0;  // see stereo/geometry.hpp
        bool aromatic = false;
        // For symmetry. Two atoms can be alike only if their colours are equal, and the order of a
        // bond between two delocalised atoms does not count. See stereo/delocalisation.hpp.
        std::uint32_t colour = 0;
        bool delocalised = false;
        int degree = 0;
        std::array<Link, kMaxValence> link{};

        std::span<const Link> links() const { return std::span(link).first(degree); }
    };

    std::vector<Atom> atoms;
    int bonds = 0;
    int pieces = 1;  // more for a salt

    int size() const { return atoms.size(); }
    int rings() const { return bonds - size() + pieces; }

    void clear() { atoms.clear(), bonds = 0; }

    void join(int a, int b, int order) {
        atoms[a].link[atoms[a].degree++] = {b, order};
        atoms[b].link[atoms[b].degree++] = {a, order};
        ++bonds;
    }

    // 0 if there is no bond.
    int order(int a, int b) const {
        for (const Link& link : atoms[a].links()) {
            if (link.atom == b) return link.order;
        }
        return 0;
    }

    // As symmetry sees it.
    int delocalised_order(int atom, const Link& link) const {
        return atoms[atom].delocalised && atoms[link.atom].delocalised ? kAromatic : link.order;
    }

    // The vertices keep their numbers, and the ligands follow. Geometry is left out.
    void assign(const Structure& s, const Recipe& recipe, const std::vector<Kind>& kinds,
                const WideMask& aromatic_edges = {}) {
        clear();
        for (int v = 0; v < s.vertices; ++v)
            atoms.push_back({s.kind[v], kinds[s.kind[v]].valence - s.load[v]});
        for (int e = s.edges; e-- > 0;)
            join(s.ends[e].a, s.ends[e].b, has(aromatic_edges, e) ? kAromatic : s.order[e]);
        for (int i = 0; i < recipe.ligands; ++i) {
            atoms.push_back({s.ligand[i].kind, 0});
            join(s.ligand[i].vertex, s.vertices + i, 1);
        }
    }

    // Puts each macroatom's own atoms in its place.
    void expand_macroatoms(const std::vector<Kind>& kinds) {
        for (int root = size(); root-- > 0;) {
            const Substituent& whole = kinds[atoms[root].kind].substituent;
            if (whole.kinds.empty()) continue;
            const int offset = size() - 1;
            atoms[root].kind = whole.kinds[0];
            for (int kind : std::span(whole.kinds).subspan(1)) atoms.push_back({kind, 0});
            for (const auto& bond : whole.bonds)
                join(bond.a ? offset + bond.a : root, bond.b ? offset + bond.b : root, bond.order);
        }
    }

    // The atoms that can be reached from one, breadth first, and how far each is from it.
    struct Sweep {
        std::vector<int> order, distance;
    };
    void sweep(int from, Sweep& found) const {
        found.distance.assign(size(), -1);
        found.order.assign(1, from);
        found.distance[from] = 0;
        for (std::size_t i = 0; i < found.order.size(); ++i) {
            const int at = found.order[i];
            for (const Link& link : atoms[at].links()) {
                if (found.distance[link.atom] >= 0) continue;
                found.distance[link.atom] = found.distance[at] + 1;
                found.order.push_back(link.atom);
            }
        }
    }
    bool is_connected(Sweep& scratch) const {
        sweep(0, scratch);
        return scratch.order.size() == atoms.size();
    }
};

}  // namespace molgen
