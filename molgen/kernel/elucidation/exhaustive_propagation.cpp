// Drawing the consequences of the choices so far.
#include <algorithm>

#include "exhaustive_search.hpp"

namespace molgen::spectra {

void ExhaustiveSearch::bind(int a, int b) {
    Node& node = *node_;
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
        Atom& atom = node.atom[from];
        atom.near |= to, atom.open -= to, ++atom.degree;
        if (!has(node.undecided, to))
            atom.neighbourhood = tables_.with(atom.neighbourhood, node.atom[to].neighbour_class);
        node.changed |= from, node.spare -= from;
    }
}

void ExhaustiveSearch::forbid(int a, AtomSet others) {
    if (!(others &= node_->atom[a].open, others)) return;
    node_->atom[a].open -= others;
    for (int b : members(others)) node_->atom[b].open -= a;
    node_->changed |= others | a;
}

bool ExhaustiveSearch::decide(int a, const Tables::Variant& variant) {
    Node& node = *node_;
    Atom& atom = node.atom[a];
    atom.states &= variant.states, atom.neighbour_class = variant.neighbour_class;
    node.undecided -= a, node.changed |= atom.near | atom.open | a;
    for (AtomSet& atoms : node.of_class) atoms -= a;
    node.of_class[variant.neighbour_class] |= a;
    for (int b : members(atom.near))
        node.atom[b].neighbourhood =
            tables_.with(node.atom[b].neighbourhood, variant.neighbour_class);
    // Spare atoms of one element are all alike, so any will do.
    for (const Unit::Tail& tail : tables_.formula.units[variant.unit].tails) {
        AtomSet rest = node.spare;
        while (rest && plain_[lowest(rest)] != tail.plain) drop_lowest(rest);
        if (!rest) return false;
        const int b = lowest(rest);
        forbid(b, node.active);
        node.active -= b, node.spare -= b, node.undecided -= b;
    }
    return true;
}

bool ExhaustiveSearch::propagate(Choice& choice) {
    Node& node = *node_;
    const auto may_be_root = [&](int a) { return (node.atom[a].states & tables_.with_tails) != 0; };
    do {
        while (node.changed &= node.active, node.changed) {
            const int a = lowest(node.changed);
            node.changed -= a;
            if (!revise(a)) return false;
        }
        bool has_root = false;
        for (int a : members(node.spare ? node.undecided : AtomSet{})) has_root |= may_be_root(a);
        if (!has_root) node.changed |= std::exchange(node.spare, {});
        if (!revise_hydrogens()) return false;
        choice = {};
        for (std::size_t word = 0; word * 64 < ends_.size() && !node.changed; ++word) {
            for (int i : members(node.pending[word])) {
                if (!revise_correlation(word * 64 + i, choice)) return false;
            }
            for (int i : members(node.given_up[word])) {
                if (!keep_apart(word * 64 + i)) return false;
            }
            bench_.budget.spend(0.08 * size_of(node.pending[word]));
        }
    } while (node.changed);
    return can_be_connected();
}

bool ExhaustiveSearch::revise(int a) {
    Node& node = *node_;
    Atom& atom = node.atom[a];
    const bool is_spare = has(node.spare, a);
    States states = atom.states;
    if (prospects_of_[a]) {
        const Prospects& prospects = prospects_of_[a][atom.neighbourhood];
        const bool are_all_known = !(atom.near & node.undecided);
        states &= prospects.states;
        if (are_all_known && atom.degree < 8)
            states &= prospects.finished | ~tables_.with_degree[atom.degree];
        if (atom.open) {
            AtomSet allowed;
            for (int c : members<Mask>(prospects.allowed)) allowed |= node.of_class[c];
            forbid(a, atom.open - allowed);
        }
        for (int c : members<Mask>(states && are_all_known ? prospects.required : 0)) {
            if (!(atom.open & node.of_class[c])) return false;
        }
    }
    // A multiple bond needs a partner.
    const bool has_partner = static_cast<bool>(atom.near & node.may_raise);
    if (!has_partner && !is_spare && !(atom.open & node.may_raise)) states &= ~tables_.with_raises;

    const int candidates = size_of(atom.open);
    const int highest = std::min(is_spare ? kMaxValence : atom.degree + candidates, kMaxValence);
    States reachable = 0;
    int least = -1, most = -1;
    for (int degree = atom.degree; degree <= highest; ++degree) {
        States with = states & tables_.with_degree[degree];
        if (degree == atom.degree && !has_partner) with &= ~tables_.with_raises;
        if (!with) continue;
        reachable |= with, most = degree - atom.degree;
        if (least < 0) least = most;
    }
    if (!(atom.states = reachable)) return false;
    atom.least_more = is_spare ? 0 : least, atom.most_more = most;
    if (most < 2) node.has_room_for_two -= a;
    if (!(reachable & tables_.with_raises) && has(node.may_raise, a))
        node.may_raise -= a, node.changed |= atom.near | atom.open;

    if (most == 0) {
        forbid(a, atom.open);
    } else if (!is_spare && candidates == least) {
        for (int b : members(atom.open)) bind(a, b);
    } else if (most == 1 && !has_partner && !(reachable & ~tables_.with_raises)) {
        forbid(a, atom.open - node.may_raise);
    }
    return has(node.changed, a) || revise_limits(a);
}

bool ExhaustiveSearch::revise_limits(int a) {
    const Atom& atom = node_->atom[a];
    for (const auto& [among, least, most] : limits_[a]) {
        const int present = size_of(atom.near & among), lacking = least - present;
        if (present > most || lacking > std::min<int>(atom.most_more, size_of(atom.open & among)))
            return false;
        if (present == most) forbid(a, among);
        if (lacking == atom.most_more) forbid(a, atom.open - among);
    }
    return true;
}

// If the formula's hydrogens leave little play, each atom's are bounded by it.
bool ExhaustiveSearch::revise_hydrogens() {
    Node& node = *node_;
    const auto& states = tables_.formula.states;
    const auto fewest_and_most = [&](int a) {
        int fewest = 0, most = kMaxValence;
        while (!(node.atom[a].states & tables_.with_hydrogens[fewest])) ++fewest;
        while (!(node.atom[a].states & tables_.with_hydrogens[most])) --most;
        return std::pair(fewest, most);
    };
    if (!has_open_hydrogens_) return true;  // finish() adds them up
    int to_place = tables_.formula.hydrogens, room = -tables_.formula.hydrogens;
    int on_heteroatoms = 0;
    for (int a : members(node.active - has_open_hydrogens_)) {
        const int hydrogens = states[lowest(node.atom[a].states)].hydrogens;
        to_place -= hydrogens, room += hydrogens,
            on_heteroatoms += prospects_of_[a] ? 0 : hydrogens;
    }
    for (int a : members(node.active & has_open_hydrogens_)) {
        const auto [fewest, most] = fewest_and_most(a);
        to_place -= fewest, room += most, on_heteroatoms += prospects_of_[a] ? 0 : fewest;
    }
    const int for_carbons = to_place - std::max(0, tables_.exchangeable - on_heteroatoms);
    if (for_carbons < 0 || room < 0) return false;
    for (int a :
         members(std::min(for_carbons, room) < kMaxValence ? node.active & has_open_hydrogens_
                                                           : AtomSet{})) {
        const auto [fewest, most] = fewest_and_most(a);
        const int low = most - room, high = fewest + (prospects_of_[a] ? for_carbons : to_place);
        if (low <= fewest && high >= most) continue;
        States allowed = 0;
        for (int h = std::max(low, fewest); h <= std::min(high, most); ++h)
            allowed |= tables_.with_hydrogens[h];
        node.atom[a].states &= allowed, node.changed |= a;
    }
    return true;
}

// A way is one more bond, or two to a common neighbour.
bool ExhaustiveSearch::revise_correlation(int index, Choice& choice) {
    Node& node = *node_;
    const auto [from, to] = ends_[index];
    const Correlation& correlation = tables_.correlations[index];
    const bool may_be_apart = correlation.longest == 2;
    Choice own{0};
    bool is_one_bond = false;
    for (int a : members(from)) {
        for (int b : members(to - a)) {
            const Atom &one = node.atom[a], &other = node.atom[b];
            if (has(one.near, b) || (may_be_apart && one.near & other.near)) {
                flip(node.pending[index / 64], index % 64);
                return true;
            }
            const auto add = [&](int end, AtomSet partners, bool completes) {
                if (!partners) return;
                own.ways += size_of(partners);
                if (own.a < 0 || completes > is_one_bond)
                    own.a = end, own.b = lowest(partners), is_one_bond = completes;
            };
            add(a, one.open & AtomSet::of(b), true);
            if (!may_be_apart) continue;
            add(a, one.open & other.near, true);
            add(b, other.open & one.near, true);
            add(a, one.open & other.open & node.has_room_for_two, false);
        }
    }
    if (own.ways == 0) return give_up(index);
    const bool is_one_pair = !has_several(from) && !has_several(to);
    if (is_one_pair && !is_one_bond) own.correlation = index;
    if (own.ways < choice.ways) choice = own;
    if (correlation.longest_stretched > correlation.longest &&
        node.stretched < scope_.most_stretched)
        return true;
    if (own.ways == 1) {
        bind(own.a, own.b);
    } else if (may_be_apart && is_one_pair) {
        // An atom's last bond must serve, if none of its present ones can.
        for (const auto& [a, b] :
             {std::pair(lowest(from), lowest(to)), std::pair(lowest(to), lowest(from))}) {
            const Atom &one = node.atom[a], &other = node.atom[b];
            if (one.most_more == 1 && !(one.near & other.open))
                forbid(a, one.open - other.near - (other.open & node.has_room_for_two) - b);
        }
    }
    return true;
}

bool ExhaustiveSearch::give_up(int index) {
    const Correlation& correlation = tables_.correlations[index];
    flip(node_->pending[index / 64], index % 64);
    const auto [from, to] = ends_[index];
    if (correlation.longest == 2 && !has_several(from) && !has_several(to) && from && to &&
        from != to)
        flip(node_->given_up[index / 64], index % 64);
    // With no stretch to spare, more follows from the correlations already passed.
    if (++node_->stretched == scope_.most_stretched) node_->changed |= from;
    return correlation.longest_stretched > correlation.longest &&
           node_->stretched <= scope_.most_stretched;
}

// The skeletons in which it holds after all have been found on another path.
bool ExhaustiveSearch::keep_apart(int index) {
    const int a = lowest(ends_[index].from), b = lowest(ends_[index].to);
    forbid(a, node_->atom[b].near), forbid(b, node_->atom[a].near);
    return !(node_->atom[a].near & node_->atom[b].near);
}

// Each piece needs a bond to another, and there must be enough bonds left to join them all.
bool ExhaustiveSearch::can_be_connected() const {
    const Node& node = *node_;
    int ends = 2, pieces = 0;
    bool has_closed_piece = false;
    for (int a : members(node.spare)) ends += std::max(0, node.atom[a].most_more - 2);
    for (AtomSet rest = node.active - node.spare; rest; ++pieces) {
        AtomSet piece, open;
        for (AtomSet rim = AtomSet::of(lowest(rest)); rim;) {
            const int a = lowest(rim);
            piece |= a, open |= node.atom[a].open, ends += node.atom[a].most_more;
            rim = (rim | node.atom[a].near) - piece;
        }
        rest -= piece, has_closed_piece |= !(open - piece);
    }
    return pieces == 1 || (!has_closed_piece && ends >= 2 * pieces);
}

}  // namespace molgen::spectra
