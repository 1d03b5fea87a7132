#include "tables.hpp"

#include <algorithm>
#include <map>

#include "../base/require.hpp"

namespace molgen::spectra {
namespace {

bool is_index(int i, const auto& items) { return i >= 0 && i < std::ssize(items); }

bool are_indices(const std::vector<int>& indices, const auto& items) {
    return std::ranges::all_of(indices, [&](int i) { return is_index(i, items); });
}

void check_statements(const Statements& statements, const std::vector<Signal>& atoms) {
    for (const Signal& atom : atoms) require(atom.count == 1 && atom.plain >= 0);
    for (const auto& [a, b] : statements.bonds) require(a != b && are_indices({a, b}, atoms));
    for (const NeighbourLimit& limit : statements.limits)
        require(is_index(limit.atom, atoms) && are_indices(limit.among, atoms));
    for (const Substructure& substructure : statements.substructures) {
        require(substructure.atoms.size() <= kMaxAtoms);
        for (std::size_t i = 0; const auto& atom : substructure.atoms) {
            require(atom.assigned == -1 || is_index(atom.assigned, atoms));
            require(are_indices(atom.earlier, std::span(substructure.atoms).first(i++)));
        }
    }
    int depth = 0;
    for (int word : statements.expression) {
        require(word >= Statements::kOr && word < std::ssize(statements.substructures));
        require((depth += word >= 0 ? 1 : word == Statements::kNot ? 0 : -1) > 0);
    }
    require(depth <= 1);
}

}  // namespace

Tables::Tables(Problem problem) : Problem(std::move(problem)) {
    check();
    for (int u = 0; u < std::ssize(formula.units); ++u) {
        size += formula.counts[u];
        const bool is_c = formula.kinds[formula.units[u].kind].traits.element == 6;
        if (is_c && formula.counts[u] && !statements) carbon = u;
    }
    require(size > 0 && size <= kMaxAtoms && (carbon >= 0 || statements));
    list_states();
    list_neighbourhoods();

    correlations_of.resize(signals.size());
    for (int i = 0; i < std::ssize(correlations); ++i) {
        for (const auto* end : {&correlations[i].from, &correlations[i].to}) {
            for (int signal : *end) correlations_of[signal].push_back(i);
        }
    }
    seen_.resize(signals.size() * signals.size());
    std::vector<int> left = formula.counts;
    for (int s = 0; s < std::ssize(signals); ++s) {
        const Signal& signal = signals[s];
        for (int other : signal.hmbc) seen_[s * signals.size() + other] |= 1;
        for (int other : signal.cosy) seen_[s * signals.size() + other] |= 2;
        if (signal.plain >= 0) {
            require((left[signal.plain] -= signal.count) >= 0);
            require(statements || signal.plain == carbon);
        } else if (!correlations_of[s].empty()) {
            protons.insert(protons.end(), signal.count, s);
        }
    }
    extra_carbons = statements ? 0 : left[carbon];
}

void Tables::check() const {
    const auto& [kinds, units, states, counts, hydrogens, charge, classes] = formula;
    require(states.size() <= 64 && units.size() <= 64 && kinds.size() <= 64);
    require(counts.size() == units.size() && classes.size() == kinds.size());
    require(signals.size() <= kMaxSignals && correlations.size() <= kMaxCorrelations);
    require(shift_model && likelihood && std::ranges::min(counts) >= 0);
    require(!mass_spectrum || (mass_spectrum->kind_masses.size() == kinds.size() &&
                               mass_spectrum->isotopes.size() == kinds.size()));
    const auto is_class = [](int c) { return c >= 0 && c < kMaxClasses; };
    for (const auto& three : classes) require(std::ranges::all_of(three, is_class));
    for (const Unit& unit : units) {
        require(is_index(unit.plain, units) && is_index(unit.kind, kinds));
        int valence = unit.valence;
        for (const Unit::Tail& tail : unit.tails) {
            require(is_index(tail.plain, units) && is_index(tail.kind, kinds) && tail.order > 0);
            valence += tail.order;
        }
        require(unit.valence >= 0 && valence <= kMaxValence);
    }
    for (const State& state : states)
        require(is_index(state.unit, units) &&
                std::min({state.hydrogens, state.degree, raises(state)}) >= 0);
    for (const ShiftRange& range : ranges) {
        require(is_index(range.state, states) && states[range.state].hydrogens <= 4);
        require(range.neighbours.size() <= 4 && std::ranges::all_of(range.neighbours, is_class));
    }
    for (const Signal& signal : signals) {
        require((signal.plain == -1 || is_index(signal.plain, units)) && signal.count > 0);
        require(signal.count <= kMaxSignals && are_indices(signal.hmbc, signals) &&
                are_indices(signal.cosy, signals));
    }
    for (const Correlation& c : correlations)
        require(are_indices(c.from, signals) && are_indices(c.to, signals) && c.longest > 0 &&
                c.longest < 3);
    if (statements) check_statements(*statements, signals);
}

int Tables::class_of_unit(int unit, int degree, int raises) const {
    for (const Unit::Tail& tail : formula.units[unit].tails) ++degree, raises += tail.order - 1;
    return class_of(formula.units[unit].kind, degree, raises);
}

void Tables::list_states() {
    state_at_.assign(formula.units.size() * 64, -1);
    states_of_plain.resize(formula.units.size());
    for (int i = 0; i < std::ssize(formula.states); ++i) {
        const State& state = formula.states[i];
        const Unit& unit = formula.units[state.unit];
        state_at_[(state.unit * 8 + state.hydrogens) * 8 + state.degree] = i;
        states_of_plain[unit.plain] |= bit(i);
        with_hydrogens[state.hydrogens] |= bit(i), with_degree[state.degree] |= bit(i);
        include_if(with_raises, i, raises(state) > 0);
        include_if(with_tails, i, !unit.tails.empty());
        // The carbon of an isocyanide is not told from others until its bonds are known.
        const Variant own{bit(i), is_carbon(state.unit) ? carbon : state.unit,
                          class_of_unit(state.unit, state.degree, raises(state))};
        const auto same = std::ranges::find_if(variants, [&](const Variant& v) {
            return v.unit == own.unit && v.neighbour_class == own.neighbour_class;
        });
        if (same == variants.end()) {
            variants.push_back(own);
        } else {
            same->states |= own.states;
        }
    }
}

// Number 1 stands for all with more than four neighbours.
void Tables::list_neighbourhoods() {
    int classes = 0;
    for (const auto& three : formula.classes)
        classes = std::max(classes, std::ranges::max(three) + 1);
    std::vector<std::vector<int>> listed{{}, {0, 0, 0, 0, 0}};
    std::map<std::vector<int>, int> numbers;
    for (std::size_t i = 0; i < listed.size(); ++i) {
        grown_.emplace_back().fill(1);
        for (int c = 0; c < classes && listed[i].size() < 4; ++c) {
            std::vector<int> larger = listed[i];
            larger.insert(std::ranges::upper_bound(larger, c), c);
            const auto [entry, is_new] = numbers.emplace(larger, listed.size());
            if (is_new) listed.push_back(larger);
            grown_[i][c] = entry->second;
        }
    }
    range_at_.assign(listed.size(), {-1, -1, -1, -1, -1});
    for (int i = 0; i < std::ssize(ranges); ++i) {
        Neighbourhood whole = 0;
        for (int c : ranges[i].neighbours) whole = with(whole, c);
        range_at_[whole][formula.states[ranges[i].state].hydrogens] = i;
    }
}

float Tables::excess(int signal, const ShiftRange& range) const {
    if (!obeys_ranges || signal == kNoSignal || std::isnan(signals[signal].shift)) return 0;
    return std::max(0.f, range.excess(signals[signal].shift));
}

std::vector<Prospects> Tables::prospects_of(int signal) const {
    std::vector<Prospects> table(grown_.size());
    for (const ShiftRange& range : ranges) {
        if (!has(states_of(signal), range.state) || excess(signal, range) > 0) continue;
        const int degree = range.neighbours.size();
        for (Mask present = 0; present < bit(degree); ++present) {
            Neighbourhood so_far = 0;
            Classes to_come = 0;
            for (int i = 0; i < degree; ++i) {
                if (has(present, i)) {
                    so_far = with(so_far, range.neighbours[i]);
                } else {
                    to_come |= bit(range.neighbours[i]);
                }
            }
            Prospects& entry = table[so_far];
            entry.states |= bit(range.state), entry.allowed |= to_come, entry.required &= to_come;
            include_if(entry.finished, range.state, !to_come);
        }
    }
    return table;
}

}  // namespace molgen::spectra
