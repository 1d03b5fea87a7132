#include "increments.hpp"

#include <algorithm>
#include <cmath>

namespace molgen::spectra {

void Additivity::look_at(const Graph& graph, const Environments& environments) {
    graph_ = &graph, environments_ = &environments;
    groups.find(graph, environments);
    seen_by_.assign(graph.size(), -1);
}

Prediction Additivity::predict(int carbon) {
    const Group group = groups.of[carbon];
    if (group == kAryl) return of_arene(carbon);
    const float base = row(carbon).base, spread = row(carbon).spread;
    if (is_carbonyl(group)) return {of_carbonyl(carbon), spread};
    if (group != kAlkyl) return {base + of_multiple_bond(carbon), spread};
    // Crowded carbons, and those in rings, depend most on their stereochemistry.
    const float crowding =
        0.2f * (atom(carbon).degree + environments_->rings.atoms[carbon].ring_bonds / 2);
    return {base + of_alkane(carbon), spread * (0.6f + crowding)};
}

// Whether the increment of a's group has already counted the atom beyond it.
bool Additivity::is_within_group(int a, const Graph::Link& link) const {
    const Group near = groups.of[a], far = groups.of[link.atom];
    return link.order > 1 || far == kTerminal || (near == kAryl && groups.is_aromatic[link.atom]) ||
           (is_carbonyl(near) && atom(link.atom).element != 6) ||
           (near == kAcyloxy && is_carbonyl(far));
}

float Additivity::of_alkane(int carbon) {
    float shift = 0;
    std::array<float, kMaxValence> heteroatoms{};
    int found = 0, most_branches = 1;
    reached_.assign(1, carbon), seen_by_[carbon] = carbon;
    // Sphere by sphere. An atom adds its increment unless all that lead to it have counted it.
    for (std::size_t sphere = 0, begin = 0; sphere < 3; ++sphere) {
        const std::size_t end = reached_.size();
        for (const bool is_counted : {false, true}) {
            for (std::size_t i = begin; i < end; ++i) {
                const int a = reached_[i];
                for (const Graph::Link& link : links(a)) {
                    const int b = link.atom;
                    if (seen_by_[b] == carbon || is_within_group(a, link) != is_counted) continue;
                    seen_by_[b] = carbon, reached_.push_back(b);
                    if (is_counted) continue;
                    if (sphere == 0 && atom(b).element != 6) {
                        heteroatoms[found++] = row(b).alkane[0];
                        if (groups.of[b] != kAmino) continue;
                    } else {
                        shift += row(b).alkane[sphere];
                    }
                    if (sphere == 0 && !atom(b).raises)
                        most_branches = std::max<int>(most_branches, atom(b).degree);
                }
            }
        }
        begin = end;
    }
    std::ranges::make_heap(std::span(heteroatoms).first(found), std::greater());
    std::ranges::sort_heap(std::span(heteroatoms).first(found), std::greater());
    for (int i = 0; i < std::min(found, 4); ++i)
        shift += heteroatoms[i] * (heteroatoms[i] > 0 ? table_.geminal[i] : 1);
    const RingFacts::Atom& rings = environments_->rings.atoms[carbon];
    const int degree = std::clamp<int>(atom(carbon).degree, 1, 4);
    return shift + table_.steric[degree - 1][std::min(most_branches, 4) - 1] +
           table_.ring[rings.smallest] + table_.ring[rings.next_smallest] / 2;
}

// Of an alkene, an alkyne or their like. What a saturated substituent bears counts too.
float Additivity::of_multiple_bond(int carbon) const {
    const Group group = groups.of[carbon];
    if (group == kCumulated) {
        int heteroatoms = 0;
        for (const Graph::Link& link : links(carbon)) heteroatoms += atom(link.atom).element != 6;
        return heteroatoms == 2 ? row(carbon).derivative - row(carbon).base : 0;
    }
    if (group == kNitrile)
        return atom(carbon).degree == 1 ? row(carbon).derivative - row(carbon).base : 0;
    const auto substituents = [&](int a, int partner, int place) {
        float sum = 0;
        for (const Graph::Link& link : links(a)) {
            if (link.atom == partner) continue;
            const auto& increments =
                group == kAlkynyl ? row(link.atom).alkyne : row(link.atom).alkene;
            const int branches = groups.of[link.atom] == kAlkyl ? atom(link.atom).degree - 1 : 0;
            sum += increments[place] + std::min(branches, 2) * table_.of[kTerminal].alkene[place];
        }
        return sum;
    };
    for (const Graph::Link& link : links(carbon)) {
        if (link.order == 1) continue;
        const float own = substituents(carbon, link.atom, 0);
        if (atom(link.atom).element != 6) return own / 4;
        // The end of an allene or a ketene is far upfield.
        return own + (groups.of[link.atom] == kCumulated ? row(link.atom).alkene[1]
                                                         : substituents(link.atom, carbon, 1));
    }
    return 0;
}

float Additivity::of_carbonyl(int carbon) const {
    float of_carbons = 0, derivative = 0;
    int heteroatoms = 0;
    for (const Graph::Link& link : links(carbon)) {
        if (link.order > 1) continue;
        if (atom(link.atom).element == 6) {
            of_carbons += row(link.atom).carbonyl;
        } else {
            ++heteroatoms, derivative = row(link.atom).derivative;
        }
    }
    if (heteroatoms == 2) return table_.carbonic_acid_derivative;
    return (heteroatoms ? derivative : row(carbon).base) + of_carbons;
}

// The mean over the aromatic rings that it is in.
Prediction Additivity::of_arene(int carbon) const {
    Prediction sum;
    int rings = 0;
    for (const RingFacts::Ring& ring : groups.aromatic_rings) {
        if (!std::ranges::count(ring.atoms(), carbon)) continue;
        const auto [shift, spread] = in_ring(carbon, ring);
        sum.shift += shift, sum.spread += spread, ++rings;
    }
    return {sum.shift / rings, sum.spread / rings};
}

Prediction Additivity::in_ring(int carbon, const RingFacts::Ring& ring) const {
    const auto members = ring.atoms();
    const int own = std::ranges::find(members, carbon) - members.begin();
    float shift = row(carbon).base, spread = row(carbon).spread;
    for (int i = 0; i < ring.size; ++i) {
        const int a = members[i],
                  apart = std::min(std::abs(i - own), ring.size - std::abs(i - own));
        if (atom(a).element != 6) {
            const bool is_azole = ring.size == 5 && atom(a).raises;
            shift += is_azole ? table_.azole_nitrogen[apart] : row(a).in_arene[apart];
            spread += ring.size == 5 ? 2 : 1;
            continue;
        }
        for (const Graph::Link& link : links(a)) {
            if (std::ranges::count(members, link.atom)) continue;
            const int i_link = &link - links(a).data();
            const bool is_fused = groups.of[link.atom] == kAryl &&
                                  environments_->rings.atoms[a].bond_ring[i_link] == 6;
            const float increment = (is_fused ? table_.fused_arene : row(link.atom).arene)[apart];
            shift += increment, spread += std::abs(increment) / 20 + 0.15f;
        }
    }
    return {shift, spread};
}

}  // namespace molgen::spectra
