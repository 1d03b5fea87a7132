// One case is a signal for each extra carbon, and an atom for each proton that has correlations.
#include <algorithm>

#include "exhaustive_search.hpp"

namespace molgen::spectra {

ExhaustiveSearch::ExhaustiveSearch(Workbench& bench, Scope scope)
    : bench_(bench),
      tables_(bench.tables),
      scope_(scope),
      stack_(tables_.size * (kMaxValence / 2 + 1) + 2),
      node_(stack_.data()),
      limits_(tables_.size) {
    for (int s = kNoSignal; s < std::ssize(tables_.signals) && !tables_.statements; ++s)
        prospects_.push_back(tables_.prospects_of(s));
    if (!tables_.statements) return;
    filter_.emplace(*tables_.statements);
    for (const auto& [atom, among, least, most] : tables_.statements->limits) {
        Limit& limit = limits_[atom].emplace_back(AtomSet{}, least, most);
        for (int a : among) limit.among |= a;
    }
}

void ExhaustiveSearch::run() {
    // The atoms of the signals come first, then the extra carbons, and then the other atoms.
    std::vector<int> left = tables_.formula.counts;
    const auto add = [&](int count, int plain, int signal) {
        plain_.insert(plain_.end(), count, plain);
        assignment_.signal.insert(assignment_.signal.end(), count, signal);
        left[plain] -= count;
    };
    for (int s = 0; s < std::ssize(tables_.signals); ++s) {
        if (tables_.signals[s].plain >= 0)
            add(tables_.signals[s].count, tables_.signals[s].plain, s);
    }
    if (tables_.extra_carbons) add(tables_.extra_carbons, tables_.carbon, kNoSignal);
    for (int unit = 0; unit < std::ssize(left); ++unit) add(left[unit], unit, kNoSignal);
    assignment_.bearer.resize(tables_.protons.size());
    give_extra_carbons(tables_.extra_carbons, 0);
}

// In the order of the signals, and those without one last.
void ExhaustiveSearch::give_extra_carbons(int left, int first_signal) {
    for (int s = first_signal; left && s < std::ssize(tables_.signals) && !bench_.budget.is_over;
         ++s) {
        if (tables_.signals[s].plain < 0 || !tables_.signals[s].may_have_more) continue;
        auto& signal = assignment_.signal[tables_.formula.counts[tables_.carbon] - left];
        signal = s;
        give_extra_carbons(left - 1, s);
        signal = kNoSignal;
    }
    place_protons(0);
}

// On an atom that has an earlier proton, or on the first of its element that has none.
void ExhaustiveSearch::place_protons(std::size_t proton) {
    if (proton == tables_.protons.size()) return start();
    const auto earlier = std::span(assignment_.bearer).first(proton);
    Mask tried = bit(tables_.carbon);
    for (int a = 0; a < tables_.size && !bench_.budget.is_over; ++a) {
        const int borne = std::ranges::count(earlier, a);
        if (!borne && has(std::exchange(tried, tried | bit(plain_[a])), plain_[a])) continue;
        if (!(tables_.states_of_plain[plain_[a]] & tables_.with_hydrogens[borne + 1])) continue;
        assignment_.bearer[proton] = a;
        place_protons(proton + 1);
    }
}

void ExhaustiveSearch::start() {
    if (!bench_.budget.spend(tables_.size)) return;
    const int size = tables_.size;
    Node& node = *(node_ = stack_.data());
    node = {};
    node.active = node.undecided = node.changed = node.may_raise = node.has_room_for_two =
        AtomSet::first(size);
    twin_.assign(size, 0), prospects_of_.assign(size, nullptr);
    has_open_hydrogens_ = {};
    for (int a = 0; a < size; ++a) {
        Atom& atom = node.atom[a];
        const int signal = assignment_.signal[a], borne = std::ranges::count(assignment_.bearer, a);
        atom.open = node.active - a;
        atom.states = signal == kNoSignal ? tables_.states_of_plain[plain_[a]]
                                          : tables_.signals[signal].states;
        for (int fewer = 0; fewer < borne; ++fewer) atom.states &= ~tables_.with_hydrogens[fewer];
        twin_[a] = borne                 ? -1 - a
                   : signal == kNoSignal ? plain_[a]
                                         : 64 + tables_.signals[signal].twin;
        if (plain_[a] == tables_.carbon) prospects_of_[a] = prospects_[signal + 1].data();
        if (std::ranges::count_if(tables_.with_hydrogens,
                                  [&](States s) { return s & atom.states; }) > 1)
            has_open_hydrogens_ |= a;
        for (const Unit& unit : tables_.formula.units) {
            for (const Unit::Tail& tail : unit.tails) {
                if (tail.plain == plain_[a] && !borne && signal == kNoSignal) node.spare |= a;
            }
        }
        for (const Tables::Variant& variant : tables_.variants) {
            if (variant.states & atom.states) node.of_class[variant.neighbour_class] |= a;
        }
    }
    for (int a = 0; a < size; ++a) {
        for (const Tables::Variant& variant : tables_.variants) {
            const bool is_only =
                !(node.atom[a].states & ~variant.states) && !(variant.states & tables_.with_tails);
            if (is_only && has(node.undecided, a)) decide(a, variant);
        }
    }
    signal_atoms_.gather(tables_, assignment_);
    ends_.clear();
    for (int i = 0; const Correlation& c : tables_.correlations) {
        ends_.push_back({signal_atoms_.of(c.from), signal_atoms_.of(c.to)});
        flip(node.pending[i / 64], i % 64);
        ++i;
    }
    if (tables_.statements) {
        for (const auto& [a, b] : tables_.statements->bonds) {
            if (std::max(node.atom[a].degree, node.atom[b].degree) > kMaxValence) return;
            if (!has(node.atom[a].near, b)) bind(a, b);
        }
    }
    search();
}

}  // namespace molgen::spectra
