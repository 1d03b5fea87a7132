#include "ring_facts.hpp"

#include <algorithm>
#include <utility>

namespace molgen {

bool RingFacts::update(const Graph& graph, const std::vector<Kind>& kinds) {
    const int size = graph.size();
    bool is_new = std::ssize(neighbours_) != size;
    neighbours_.resize(size);
    Mask univalent = 0;  // of the first kinds; a later one only costs a needless update
    for (int k = 0; k < std::min<int>(kinds.size(), 64); ++k)
        include_if(univalent, k, kinds[k].valence == 1);
    const auto is_univalent = [&](int a) {
        return graph.atoms[a].kind < 64 && has(univalent, graph.atoms[a].kind);
    };
    for (int a = 0; a < size; ++a) {
        Neighbours now{-1, -1, -1, -1, -1, -1};
        const Graph::Atom& atom = graph.atoms[a];
        for (int i = 0; i < atom.degree; ++i) now[i] = atom.link[i].atom;
        for (int i = 0; univalent && i < atom.degree; ++i) {
            if (is_univalent(a) || is_univalent(now[i])) now[i] = -1;
        }
        is_new |= now != neighbours_[a];
        neighbours_[a] = now;
    }
    if (!is_new) return false;

    atoms.assign(size, {});
    rings.clear(), systems.clear();
    if (graph.rings() == 0) return true;
    depth_.assign(size, 0);
    is_inner_.assign(size, false);
    for (int a = 0; a < size; ++a) {
        if (!depth_[a]) mark_ring_bonds(a, -1, 1);
    }
    for (int a = 0; a < size; ++a) {
        Ring path{1, {a}};
        int higher = 0;
        for (int i = 0; i < kMaxValence; ++i)
            higher += atoms[a].bond_ring[i] && neighbours_[a][i] > a;
        if (higher >= 2) list_rings(path);
    }
    find_systems();
    return true;
}

int RingFacts::link_to(int from, int to) const {
    return std::ranges::find(neighbours_[from], to) - neighbours_[from].begin();
}

// Depth first. Returns the least depth that a bond from the subtree leads back to.
int RingFacts::mark_ring_bonds(int atom, int parent, int depth) {
    int least = depth_[atom] = depth;
    for (int i = 0; i < kMaxValence; ++i) {
        const int other = neighbours_[atom][i];
        if (other < 0 || other == parent || depth_[other] > depth) continue;
        const int reach = depth_[other] ? depth_[other] : mark_ring_bonds(other, atom, depth + 1);
        least = std::min(least, reach);
        if (reach > depth) continue;
        atoms[atom].bond_ring[i] = atoms[other].bond_ring[link_to(other, atom)] = kLarge;
        for (int end : {atom, other}) ++atoms[end].ring_bonds, atoms[end].smallest = kLarge;
    }
    return least;
}

// Each ring is walked from its lowest atom, towards the lower of that one's neighbours.
void RingFacts::list_rings(Ring& path) {
    const int last = path.atom[path.size - 1], first = path.atom[0];
    for (int i = 0; i < kMaxValence; ++i) {
        const int next = neighbours_[last][i];
        if (!atoms[last].bond_ring[i] || next <= first || is_inner_[next]) continue;
        bool closes = false, has_chord = false;
        for (int other : neighbours_[next]) {
            closes |= other == first && last != first;
            has_chord |= other >= 0 && is_inner_[other];
        }
        if (has_chord) continue;
        path.atom[path.size++] = next;
        if (closes && path.atom[1] < next) note_ring(path);
        is_inner_[last] = last != first;
        if (!closes && path.size < kLongest) list_rings(path);
        is_inner_[last] = false;
        --path.size;
    }
}

void RingFacts::note_ring(const Ring& ring) {
    rings.push_back(ring);
    const std::uint8_t size = ring.size;
    for (int i = 0; i < size; ++i) {
        const int a = ring.atom[i], b = ring.atom[(i + 1) % size];
        Atom& atom = atoms[a];
        const std::uint8_t larger = std::max(atom.smallest, size);
        if (larger < kLarge && (!atom.next_smallest || larger < atom.next_smallest))
            atom.next_smallest = larger;
        atom.smallest = std::min(atom.smallest, size);
        for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
            const int link = link_to(from, to);
            atoms[from].bond_ring[link] = std::min(atoms[from].bond_ring[link], size);
            atoms[from].bond_rings[link] += atoms[from].bond_rings[link] < 3;
        }
    }
}

void RingFacts::find_systems() {
    const int size = atoms.size();
    colour_.resize(size), next_colour_.resize(size);
    for (int a = 0; a < size; ++a)
        colour_[a] = hash_of(atoms[a].smallest, atoms[a].next_smallest, atoms[a].ring_bonds);
    for (int round = 0; round < 2; ++round, colour_.swap(next_colour_)) {
        for (int a = 0; a < size; ++a) {
            Hash around = 0;
            for (int i = 0; i < kMaxValence; ++i)
                around += atoms[a].bond_ring[i] ? colour_[neighbours_[a][i]] : 0;
            next_colour_[a] = hash_of(colour_[a], around);
        }
    }
    // An atom's depth is cleared once it is in a system.
    for (int start = 0; start < size; ++start) {
        if (!atoms[start].ring_bonds || !std::exchange(depth_[start], 0)) continue;
        members_.assign(1, start);
        System system{0, 0, 0};
        int ends = 0;
        for (; system.atoms < std::ssize(members_); ++system.atoms) {
            const int a = members_[system.atoms];
            ends += atoms[a].ring_bonds;
            system.shape += colour_[a];
            for (int i = 0; i < kMaxValence; ++i) {
                if (atoms[a].bond_ring[i] && std::exchange(depth_[neighbours_[a][i]], 0))
                    members_.push_back(neighbours_[a][i]);
            }
        }
        system.rings = ends / 2 - system.atoms + 1;
        systems.push_back(system);
    }
}

}  // namespace molgen
