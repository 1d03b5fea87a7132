#include "aromaticity.hpp"

#include <algorithm>
#include <stdexcept>

namespace molgen {
namespace {

constexpr int kMostFused = 6, kLongestFused = 24, kMacrocycle = 9;

// Negative if the vertex rules out its rings.
int electrons_of(const Structure& s, const std::vector<Kind>& kinds, const Rings::Relevant& rings,
                 int v, int cell) {
    const Traits& traits = kinds[s.kind[v]].traits;
    int multiple = 0, situation = 0;
    for (int e : members(s.incident[v])) {
        if (s.order[e] == 1) continue;
        ++multiple;
        if (has(rings.edges, e)) continue;
        const Traits& partner = kinds[s.kind[s.ends[e].a ^ s.ends[e].b ^ v]].traits;
        situation = 1 + (partner.electronegativity > traits.electronegativity);
    }
    if (multiple > 1) return -1;
    if (traits.ether && is_only_in_macrocycles(rings.cycles, v)) return -1;
    return traits.electrons_in(cell)[situation];
}

}  // namespace

bool is_only_in_macrocycles(std::span<const Cycle> rings, int v) {
    const auto holds = [v](const Cycle& ring) { return has(ring.vertices, v); };
    return std::ranges::find_if(rings, holds)->length >= kMacrocycle;
}

Aromatic AromaticityModel::perceive(const Structure& s, const std::vector<Kind>& kinds,
                                    const Rings::Relevant& rings, std::span<const Cycle> hopeful,
                                    const std::array<std::uint8_t, kMaxVertices>& cell) {
    begin({});
    Mask seen = 0, unable = 0;
    for (const Cycle& ring : hopeful) {
        for (int v : members(ring.vertices & ~seen)) {
            if (ring.vertices & unable) break;
            const int electrons = electrons_of(s, kinds, rings, v, cell[v]);
            seen |= bit(v);
            include_if(unable, v, electrons < 0);
            electrons_.add(v, electrons, electrons);
        }
        if (!(ring.vertices & unable)) add_ring(ring);
    }
    return finish(s);
}

Aromatic AromaticityModel::perceive(const Structure& s, std::span<const Cycle> rings,
                                    Electrons electrons) {
    begin(electrons);
    for (const Cycle& ring : rings) add_ring(ring);
    return finish(s);
}

void AromaticityModel::begin(Electrons electrons) {
    electrons_ = electrons;
    wanted_ = marked_ = {};
    candidates_.clear();
}

void AromaticityModel::add_ring(const Cycle& ring) {
    judge(System().with(ring));
    wanted_ = wanted_ | ring.edges;
    if (ring.length <= kLongestFused) candidates_.push_back(&ring);
}

Aromatic AromaticityModel::finish(const Structure& s) {
    if (candidates_.size() > 1 && (wanted_ & ~marked_)) judge_fused();
    Aromatic found{};
    for (int e : members(marked_)) {
        if (s.order[e] == 3) continue;
        flip(found.bonds, e);
        found.atoms |= bit(s.ends[e].a) | bit(s.ends[e].b);
    }
    return found;
}

AromaticityModel::System AromaticityModel::System::with(const Cycle& ring) const {
    return {{vertices[0] | ring.vertices, vertices[1] | (vertices[0] & ring.vertices),
             vertices[2] | (vertices[1] & ring.vertices)},
            {edges[0] | ring.edges, edges[1] | (edges[0] & ring.edges)},
            rings + 1};
}

void AromaticityModel::judge(const System& system) {
    const Mask rim = system.vertices[0] & ~system.vertices[2];
    const int short_by =
        (2 - size_of(rim & electrons_.one) - 2 * size_of(rim & electrons_.two)) & 3;
    if (short_by == 0 || (electrons_.loose && short_by <= size_of(rim & electrons_.loose)))
        marked_ = marked_ | (system.edges[0] & ~system.edges[1]);
}

void AromaticityModel::judge_fused() {
    const int count = candidates_.size();
    if (count > kMaxEdges) throw std::length_error("a structure has too many conjugated rings");
    fused_with_.assign(count, {});
    for (int i = 0; i < count; ++i) {
        for (int j = 0; j < i; ++j) {
            if (size_of(candidates_[i]->edges & candidates_[j]->edges) != 1) continue;
            flip(fused_with_[i], j);
            flip(fused_with_[j], i);
        }
    }
    for (int i = 0; i < count; ++i) {
        grow(System().with(*candidates_[i]), fused_with_[i], first<WideMask>(i + 1));
    }
}

// Visits each connected set once: a ring that has had its turn is barred from the later branches.
void AromaticityModel::grow(const System& system, WideMask beside, WideMask barred) {
    for (int i : members(beside & ~barred)) {
        flip(barred, i);
        const System larger = system.with(*candidates_[i]);
        judge(larger);
        if (larger.rings < kMostFused) grow(larger, beside | fused_with_[i], barred);
    }
}

}  // namespace molgen
