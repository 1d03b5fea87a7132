#include "ring_system.hpp"

namespace molgen::stereo {

void RingSystem::update(const Structure& s) {
    std::fill_n(neighbours_.begin(), s.vertices, 0);
    for (int e = 0; e < s.edges; ++e) {
        const auto [a, b] = s.ends[e];
        neighbours_[a] |= bit(b), neighbours_[b] |= bit(a);
    }
    Mask core = first_bits(s.vertices);
    for (Mask before = 0; core != before;) {
        before = core;
        for (int v = s.vertices; v-- > 0;) {
            const Mask near = neighbours_[v] & core;
            core &= ~(Mask{!(near & (near - 1))} << v);
        }
    }
    bool is_same = std::exchange(core_, core) == core;
    for (int v : members(core))
        is_same &= std::exchange(in_core_[v], neighbours_[v] & core) == (neighbours_[v] & core);
    if (is_same) return;
    branching_ = 0, has_bicycles_ = false;
    for (int v : members(core)) include_if(branching_, v, size_of(in_core_[v]) > 2);
    if (!(branching_ & (branching_ - 1))) branching_ = 0;
}

bool RingSystem::is_in_ring_below(int a, int b, int size) const {
    if (!has(core_, a) || !has(core_, b)) return false;
    Mask seen = bit(a) | bit(b), rim = in_core_[a] & ~seen;
    for (int atoms = 3; atoms < size && rim; ++atoms) {
        if (rim & in_core_[b]) return true;
        seen |= rim;
        Mask reached = 0;
        for (int v : members(rim)) reached |= in_core_[v];
        rim = reached & ~seen;
    }
    return false;
}

const std::vector<Bicycle>& RingSystem::bicycles() {
    if (std::exchange(has_bicycles_, true)) return bicycles_;
    bicycles_.clear(), known_blocks_.clear();
    heads_ = bridged_heads_ = 0;
    const auto for_neighbours = [&](int atom, auto visit) {
        for (int v : members(in_core_[atom])) visit(v);
    };
    for (Mask later = branching_; later & (later - 1);) {
        const int start = lowest(later);
        drop_lowest(later);
        finder_.find(
            start, for_neighbours, [&](int atom) { return has(later, atom); },
            [&](const Bicycle& bicycle) {
                const Mask both = bit(start) | bit(bicycle.far_bridgehead);
                heads_ |= both, bridged_heads_ |= bicycle.bridged ? both : 0;
                bicycles_.push_back(bicycle);
            });
    }
    return bicycles_;
}

// The units are numbered as their vertices here. Any order of the ports gives the same blocks.
int RingSystem::free_among(Mask centres) {
    const Mask heads = bridgeheads(centres);
    if (!(heads & (heads - 1))) return size_of(centres);
    auto known = std::ranges::find(known_blocks_, heads, &std::pair<Mask, int>::first);
    if (known == known_blocks_.end()) {
        space_.base = 0, space_.blocks.clear();
        for (int v : members(heads)) space_.blocks.push_back(bit(v));
        const auto ports_of = [&](int v) {
            Ports ports{-1, -1, -1, -1};
            for (int i = 0; int other : members(in_core_[v])) ports[i++] = other;
            return ports;
        };
        space_.tie_bridgeheads(bicycles_, [&](int v) { return has(heads, v) ? v : -1; }, ports_of);
        if (known_blocks_.size() >= 64) known_blocks_.clear();
        known = known_blocks_.emplace(known_blocks_.end(), heads, space_.blocks.size());
    }
    return size_of(centres & ~heads) + known->second;
}

}  // namespace molgen::stereo
