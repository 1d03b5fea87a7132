#include "exhaustive_search.hpp"

#include <algorithm>
#include <cstring>

namespace molgen::spectra {

void ExhaustiveSearch::push() {
    std::memcpy(static_cast<void*>(node_ + 1), node_,
                offsetof(Node, atom) + tables_.size * sizeof(Atom));
    ++node_;
}

bool ExhaustiveSearch::is_in_part() {
    return ++node_->choices != kChoicesInCommon || tickets_++ % scope_.parts == scope_.part;
}

void ExhaustiveSearch::search() {
    Node& node = *node_;
    for (Choice choice; bench_.budget.spend(0.07 * tables_.size) && propagate(choice) &&
                        may_pass_filter(false) && is_in_part();) {
        for (int a : members(node.undecided)) {
            if (node.atom[a].degree || (!node.atom[a].open && !has(node.spare, a)))
                return try_variants(a);
        }
        choose_for_atom(choice);
        if (choice.correlation >= 0) {
            if (!try_common_neighbours(choice.correlation)) return;
            continue;
        }
        if (choice.a < 0) {
            if (!node.spare && (node.choices >= kChoicesInCommon || scope_.part == 0))
                choose_states(node.active, 0);
            return;
        }
        const AtomSet ones = twins(choice.a, node.active), others = twins(choice.b, node.active);
        push();
        bind(choice.a, choice.b);
        search();
        --node_;
        for (int a : members(ones)) forbid(a, others);
    }
}

void ExhaustiveSearch::try_variants(int a) {
    for (const Tables::Variant& variant : tables_.variants) {
        if (!(variant.states & node_->atom[a].states)) continue;
        push();
        if (decide(a, variant)) search();
        --node_;
    }
}

// Returns whether the search can go on with the correlation stretched.
bool ExhaustiveSearch::try_common_neighbours(int correlation) {
    const int a = lowest(ends_[correlation].from), b = lowest(ends_[correlation].to);
    for (AtomSet left = node_->atom[a].open & node_->atom[b].open & node_->has_room_for_two;
         left;) {
        const int between = lowest(left);
        left -= twins(between, left);
        push();
        bind(a, between), bind(between, b);
        search();
        --node_;
    }
    return give_up(correlation);
}

bool ExhaustiveSearch::may_pass_filter(bool is_finished) {
    if (!filter_) return true;
    if (node_->choices < kChoicesInCommon) filter_->forget();
    const bool may_hold =
        filter_->may_hold(std::span(node_->atom).first(tables_.size), is_finished);
    bench_.budget.spend(0.03 * std::exchange(filter_->steps, 0));
    return may_hold;
}

// Those among the atoms that could swap places with it, and itself.
AtomSet ExhaustiveSearch::twins(int a, AtomSet among) const {
    const Atom& one = node_->atom[a];
    AtomSet found;
    for (int b : members(among)) {
        const Atom& other = node_->atom[b];
        if (twin_[a] == twin_[b] && one.states == other.states && one.near - b == other.near - a &&
            one.open - b == other.open - a)
            found |= b;
    }
    return found;
}

// An atom goes before a correlation if it has far fewer ways to get a neighbour that it needs.
void ExhaustiveSearch::choose_for_atom(Choice& choice) const {
    const Node& node = *node_;
    const auto consider = [&](int a, AtomSet partners, int handicap) {
        // Atoms that have no bond and no variant yet are alike, element by element.
        const AtomSet fresh = partners & node.undecided;
        const int ways = size_of(partners - fresh) + static_cast<bool>(fresh) + handicap;
        if (2 * ways < choice.ways) choice = {2 * ways, a, lowest(fresh ? fresh : partners)};
    };
    for (int a : members(node.active - node.spare)) {
        const Atom& atom = node.atom[a];
        if (!atom.open) continue;
        consider(a, atom.open, atom.least_more ? 3 - atom.least_more : kUnlimited);
        if (!prospects_of_[a]) continue;
        for (int c : members<Mask>(prospects_of_[a][atom.neighbourhood].required)) {
            if (const AtomSet partners = atom.open & node.of_class[c]) consider(a, partners, 1);
        }
    }
}

// All bonds are known. An atom may still have a hydrogen more and a raise less.
void ExhaustiveSearch::choose_states(AtomSet left, int hydrogens) {
    if (hydrogens > tables_.formula.hydrogens) return;
    if (!left) return hydrogens == tables_.formula.hydrogens ? finish() : void();
    const int a = lowest(left);
    const States states = node_->atom[a].states;
    for (int state : members(bench_.budget.spend(0.02) ? states : 0)) {
        node_->atom[a].states = bit(state);
        choose_states(left - a, hydrogens + tables_.formula.states[state].hydrogens);
    }
    node_->atom[a].states = states;
}

void ExhaustiveSearch::finish() {
    skeleton_.active = node_->active;
    for (int a = 0; a < tables_.size; ++a) {
        const State state = has(node_->active, a)
                                ? tables_.formula.states[lowest(node_->atom[a].states)]
                                : State{plain_[a], 0, 0};
        skeleton_.near[a] = node_->atom[a].near;
        skeleton_.unit[a] = state.unit, skeleton_.hydrogens[a] = state.hydrogens;
    }
    bench_.budget.spend(0.05 * tables_.size);
    int stretched = 0;
    for (std::size_t i = 0; i < ends_.size(); ++i) {
        const Correlation& c = tables_.correlations[i];
        if (!node_->stretched && c.shortest == 1) continue;
        const int farthest = std::min(c.longest_stretched, kMaxAtoms);
        const int length = length_of(c, skeleton_.near, ends_[i].from, ends_[i].to, farthest);
        if (length > farthest && (c.shortest > 1 || c.longest_stretched < kUnlimited)) return;
        stretched += length > c.longest;
    }
    if (stretched < scope_.least_stretched || stretched > scope_.most_stretched) return;
    if (!skeleton_.has_whole_groups(tables_) || skeleton_.place_multiple_bonds(tables_, raised_))
        return;
    if (!may_pass_filter(true)) return;

    skeleton_.expand(tables_, raised_, bench_.graph);
    bench_.assigned.assignment = assignment_;
    bench_.scorer.look_at(bench_.graph);
    bench_.predict();
    bench_.offer();
}

}  // namespace molgen::spectra
