#include "fragmentation.hpp"

#include <algorithm>
#include <cmath>

namespace molgen::spectra {

const std::vector<Fragment>& Fragmenter::fragments_of(const Graph& graph,
                                                      const Environments& environments) {
    graph_ = &graph, environments_ = &environments;
    groups_.find(graph, environments);
    entered_ = protonated_ = heteroatoms_ = {};
    for (int a = 0; a < graph.size(); ++a) {
        near_[a] = {}, donor_strengths_[a] = donor_strength(a);
        for (const Graph::Link& link : graph.atoms[a].links()) near_[a] |= link.atom;
        if (graph.atoms[a].hydrogens) protonated_ |= a;
        if (element(a) != 6) heteroatoms_ |= a;
    }
    cuts_.clear(), fragments_.clear();
    all_ = find_cuts(0, -1).piece;
    add_molecular_ion();
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
        Cut& cut = cuts_[i];
        if (cut.rings) {
            cut.ease = ease_in_ring(cut.inner, cut.outer);
            for (const Cut& other : std::span(cuts_).first(i)) {
                if (other.rings == cut.rings) break_ring_bonds(cut, other);
            }
        } else if (cut.order == 1) {
            break_chain_bond(cut.inner, cut.outer, cut.side);
            break_chain_bond(cut.outer, cut.inner, all_ - cut.side);
        } else {
            add(cut.side, 0, 0.03f), add(all_ - cut.side, 0, 0.03f);
        }
    }
    return fragments_;
}

// Depth first. Each bond that closes a ring has a hash, which the bonds of that ring all get.
Fragmenter::Subtree Fragmenter::find_cuts(int atom, int parent) {
    entered_ |= atom;
    const Graph::Atom& root = graph_->atoms[atom];
    Subtree own{Piece::of(atom, root, masses_[root.kind]), 0};
    for (const auto [other, order] : root.links()) {
        if (other == parent) continue;
        if (has(entered_, other)) {
            const Hash ring = hash_of(std::min(atom, other) + 1, std::max(atom, other));
            own.rings ^= ring;
            if (atom < other) cuts_.push_back({atom, other, order, {}, ring});
        } else {
            const Subtree below = find_cuts(other, atom);
            own.piece = own.piece + below.piece, own.rings ^= below.rings;
            cuts_.push_back({other, atom, order, below.piece, below.rings});
        }
    }
    return own;
}

void Fragmenter::add(const Piece& piece, int hydrogen_shift, float weight) {
    fragments_.push_back({piece, hydrogen_shift, weight});
}

// How much an atom stabilises a cation on the carbon beside it.
float Fragmenter::donor_strength(int a) const {
    switch (groups_.of[a]) {
        case kAmino: return 5;
        case kAmido: return 3.5f;
        case kHydroxy: return 2.8f;
        case kAlkoxy: return 3.2f;
        case kSulfanyl: return 2.8f;
        case kAcyloxy:
        case kAza: return 1.2f;
        case kAryl: return 4;
        case kAlkenyl: return 2.2f;
        case kAlkynyl: return 1.4f;
        case kAlkyl: return environments_->atoms[a].degree > 1 ? 1.2f : 1;
        case kFluoro:
        case kChloro:
        case kBromo: return 1;
        case kSilyl: return 1.5f;
        default: return 0;
    }
}

float Fragmenter::cation(int a, int partner) const {
    const Group group = groups_.of[a];
    if (is_carbonyl(group)) return near_[a] - partner - heteroatoms_ ? 3.6f : 1.4f;
    if (group == kSilyl) return 4.5f;
    if (group == kAryl) return 0.5f;
    if (element(a) != 6)
        return group == kSulfanyl || group == kNitro ? 0.5f : group == kAmino ? 0 : -2;
    if (group != kAlkyl) return -0.3f;
    float best = 0, sum = 0;
    for (int b : members(near_[a] - partner)) {
        const float strength = donor_strengths_[b];
        best = std::max(best, strength), sum += strength;
    }
    return best + 0.6f * std::min(sum - best, 2.5f) - (sum == 0 ? 1.5f : 0);
}

float Fragmenter::radical(int a, int partner) const {
    switch (groups_.of[a]) {
        case kIodo: return 3;
        case kBromo: return 2.4f;
        case kNitro: return 2.2f;
        case kChloro: return 1.2f;
        case kFluoro: return -1.5f;
        case kHydroxy:
        case kAmino: return -1.2f;
        case kAlkoxy: return element(partner) == 6 ? -0.1f : 1;
        case kAcyloxy:
        case kSulfanyl: return 0.4f;
        case kAryl:
        case kAlkenyl:
        case kAlkynyl:
        case kNitrile: return -1.5f;
        case kAlkyl: return std::min(environments_->atoms[a].degree - 1, 2) * 0.6f - 0.7f;
        default: return 0;
    }
}

void Fragmenter::add_molecular_ion() {
    float stability = 0.3f + 0.6f * std::min(graph_->rings(), 3) - 0.1f * graph_->size(),
          hydrogen_loss = 0.05f;
    bool is_aromatic = false;
    for (int a = 0; a < graph_->size(); ++a) {
        const Group group = groups_.of[a];
        is_aromatic |= group == kAryl;
        stability += group == kAlkenyl                     ? 0.4f
                     : group == kSulfanyl                  ? 1.5f
                     : group == kAmino || group == kKetone ? 0.7f
                                                           : 0;
        stability -= group == kHydroxy ? 0.8f : 0;
        if (has(protonated_, a) && (group == kAlkyl || group == kAldehyde))
            hydrogen_loss += 0.025f * std::exp(cation(a, a));
    }
    add(all_, 0, std::exp(std::min(stability, 3.f) + (is_aromatic ? 3 : 0)));
    add(all_, -1, std::min(hydrogen_loss, 20.f));
}

// The charge stays with a, on this side.
void Fragmenter::break_chain_bond(int a, int b, const Piece& side) {
    // The more a primary ion carries, the sooner it falls apart.
    const float weight =
        std::exp(cation(a, b) + radical(b, a) - (side.size() > 4 ? 0.25f * (side.size() - 4) : 0));
    add(side, 0, weight);
    if (!(side.atoms & heteroatoms_)) {
        add(side, -1, 0.15f * std::min(weight, 10.f));
        if (side.size() > 1) add(side, -2, (side.size() > 4 ? 0.08f : 0.45f) * weight);
        if (side.size() == 3) add(side, -4, 0.1f * weight);
    }
    break_further(a, side, weight * (side.size() > 4 ? 2 : 1));
    rearrange(a, b, side);
}

// A hydrogen crosses the bond as it breaks.
void Fragmenter::rearrange(int a, int b, const Piece& side) {
    const Piece rest = all_ - side;
    const Group leaving = groups_.of[b];
    // Water, an acid or a hydrogen halide is lost, and then an alkyl radical or ethylene.
    if (is_saturated_carbon(a) && (near_[a] - b) & protonated_ && element(b) != 6) {
        const float ease = leaving == kHydroxy || leaving == kAcyloxy || leaving == kChloro ? 1
                           : leaving == kSulfanyl                                           ? 0.7f
                                                                                            : 0.2f;
        const float weight = ease * (side.size() > 3 ? 3 : 1);
        add(side, -1, weight);
        break_further(-1, side, weight);
    }
    // An unsaturated side takes a hydrogen from the gamma carbon: McLafferty's rearrangement.
    if (is_saturated_carbon(b) && (near_[b] & rest.atoms & protonated_)) {
        float ease = 0;
        for (int x : members(near_[a] - b)) {
            const Group group = groups_.of[x];
            ease = std::max(ease, is_carbonyl(group)                    ? 14
                                  : group == kAryl || group == kNitrile ? 6
                                  : group == kAlkenyl                   ? 2.5f
                                                                        : 0.f);
        }
        if (element(a) != 6) ease = groups_.of[a] == kAcyloxy ? 1.5f : std::max(ease, 0.8f);
        if (ease) add(side, 1, ease), add(rest, -1, 0.2f * std::min(ease, 8.f));
        if (groups_.of[a] == kAcyloxy) add(side, 2, 4);
    }
}

// A second bond breaks. `a` has the charge, or is -1 after the loss of a molecule.
void Fragmenter::break_further(int a, const Piece& side, float weight) {
    if (weight < 0.2f) return;
    for (const Cut& cut : cuts_) {
        if (cut.rings || cut.order > 1 || !has(side.atoms, cut.inner) ||
            !has(side.atoms, cut.outer))
            continue;
        const Piece inner = side.holds(cut.side) ? cut.side : cut.side - (all_ - side);
        for (const bool is_inner : {true, false}) {
            const int kept = is_inner ? cut.inner : cut.outer, lost = cut.inner + cut.outer - kept;
            const Piece piece = is_inner ? inner : side - inner;
            if (a < 0) {
                if (piece.size() > 1)
                    add(piece, -2 * (piece.size() > 2), 0.4f * weight),
                        add(piece, -1, 0.15f * weight);
            } else if (lost == a && is_carbonyl(groups_.of[a])) {
                add(piece, 0, 0.5f * weight);  // an acylium ion loses CO
                if (piece.size() > 1) add(piece, -2, 0.15f * weight);
            } else if (!has(piece.atoms, a)) {
                add(piece, 0,
                    (is_saturated_carbon(kept) && piece.size() > 1 ? 0.06f : 0.01f) * weight);
            } else if (element(kept) != 6 && is_saturated_carbon(lost) &&
                       (side - piece).size() > 1) {
                add(piece, 1, 0.4f * weight);  // an onium ion loses an alkene
            } else if (element(lost) != 6) {
                add(piece, -1, (kept == a ? 0.15f : 0.4f) * weight);  // or water, or its like
            } else if ((side - piece).size() > 1 && piece.size() > 1) {
                add(piece, 1, 0.06f * weight);
            }
        }
    }
}

float Fragmenter::ease_in_ring(int a, int b) const {
    if (groups_.is_aromatic[a] && groups_.is_aromatic[b])
        return std::exp(element(a) != 6 || element(b) != 6 ? 0.8f : -0.4f);
    const auto &one = environments_->atoms[a], &other = environments_->atoms[b];
    if (one.raises > one.chain_raises && other.raises > other.chain_raises) return std::exp(-2.f);
    return std::exp(0.3f * std::clamp(std::max(cation(a, b), cation(b, a)), -1.f, 4.f) - 0.3f);
}

// `other` was found first, so its side lies within that of `one` or apart from it.
void Fragmenter::break_ring_bonds(const Cut& one, const Cut& other) {
    const Piece side = one.side.holds(other.side) ? one.side - other.side : one.side + other.side;
    for (const Piece& piece : {side, all_ - side}) {
        // A piece of one atom hardly keeps the charge.
        const float weight = one.ease * other.ease * (piece.size() > 1 ? 0.35f : 0.03f);
        add(piece, 0, weight), add(piece, -1, weight), add(piece, 1, 0.35f * weight);
        if (piece.size() > 2) add(piece, -3, 0.2f * weight);
    }
}

}  // namespace molgen::spectra
