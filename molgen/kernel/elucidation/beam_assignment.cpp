#include "beam_assignment.hpp"

#include <algorithm>

namespace molgen::spectra {
namespace {

constexpr std::size_t kBeamWidth = 400;

// First the signal that has the most correlations with those before it.
std::vector<int> order_of_signals(const Tables& tables) {
    std::vector<int> order, left, ties(tables.signals.size());
    for (int s = 0; s < std::ssize(tables.signals); ++s) {
        if (tables.signals[s].plain >= 0 || !tables.correlations_of[s].empty()) left.push_back(s);
    }
    while (!left.empty()) {
        const auto next = std::ranges::max_element(
            left, {}, [&](int s) { return std::pair(ties[s], tables.correlations_of[s].size()); });
        order.push_back(*next), left.erase(next);
        for (int i : tables.correlations_of[order.back()]) {
            for (int s : tables.correlations[i].from) ++ties[s];
            for (int s : tables.correlations[i].to) ++ties[s];
        }
    }
    return order;
}

class Beam {
  public:
    explicit Beam(const Scorer& scorer)
        : scorer_(scorer), tables_(scorer.tables), is_placed_(tables_.signals.size()) {
        partials_[0].atoms.resize(tables_.signals.size());
    }

    bool run(Assignment& assignment) {
        for (int signal : order_of_signals(tables_)) {
            for (int left = tables_.signals[signal].count; left-- > 0;) extend(signal, left == 0);
        }
        if (partials_.empty()) return false;
        assignment.signal.assign(tables_.size, kNoSignal),
            assignment.bearer.resize(tables_.protons.size());
        for (int s = 0; s < std::ssize(tables_.signals); ++s) {
            if (tables_.signals[s].plain < 0) continue;
            for (int a : members(partials_[0].atoms[s])) assignment.signal[a] = s;
        }
        auto bearers = partials_[0].protons;
        std::ranges::sort(bearers);
        for (std::size_t p = 0; p < bearers.size(); ++p) assignment.bearer[p] = bearers[p].second;
        return true;
    }

  private:
    struct Partial {
        float cost = 0;
        AtomSet taken;
        SignalAtoms atoms;
        std::vector<std::pair<int, int>> protons;  // each a signal and its bearer
    };
    struct Step {
        float cost;
        int parent, atom;

        auto operator<=>(const Step&) const = default;
    };

    // The atoms of one signal are taken in rising order.
    AtomSet choices(const Partial& partial, int signal) const {
        AtomSet found;
        if (tables_.signals[signal].plain < 0) {
            for (int a : members(scorer_.bearers)) {
                if (std::ranges::count(partial.protons, a, &std::pair<int, int>::second) <
                    scorer_.graph().atoms[a].hydrogens)
                    found |= a;
            }
            return found;
        }
        for (int a : members(scorer_.carbons - partial.taken)) {
            if (scorer_.may_give(a, signal) && !(partial.atoms[signal] - AtomSet::first(a)))
                found |= a;
        }
        return found;
    }

    void extend(int signal, bool is_last_atom) {
        std::vector<int> settled;  // the correlations whose signals are now all placed
        is_placed_[signal] = is_last_atom;
        const auto is_placed = [&](int s) { return is_placed_[s]; };
        for (int i : tables_.correlations_of[signal]) {
            const Correlation& c = tables_.correlations[i];
            if (std::ranges::all_of(c.from, is_placed) && std::ranges::all_of(c.to, is_placed))
                settled.push_back(i);
        }
        const bool is_carbon = tables_.signals[signal].plain >= 0;
        std::array<float, kMaxAtoms> own{};
        for (int a : members(is_carbon ? scorer_.carbons : AtomSet{}))
            own[a] = scorer_.deviation_cost(a, signal) +
                     (scorer_.is_in_range(a, signal) ? 0 : kPriceOutsideRange);

        std::vector<Step> steps;
        for (int i = 0; i < std::ssize(partials_); ++i) {
            Partial& partial = partials_[i];
            const AtomSet before = partial.atoms[signal];
            for (int a : members(choices(partial, signal))) {
                partial.atoms[signal] = before | a;
                float cost = partial.cost + own[a];
                for (int c : settled)
                    cost +=
                        fit_of(tables_.correlations[c], scorer_.neighbours(), partial.atoms).price;
                steps.push_back({cost, i, a});
            }
            partial.atoms[signal] = before;
        }
        const auto kept = steps.begin() + std::min(kBeamWidth, steps.size());
        std::partial_sort(steps.begin(), kept, steps.end());
        next_.resize(kept - steps.begin());
        for (std::size_t i = 0; i < next_.size(); ++i) {
            const auto [cost, parent, atom] = steps[i];
            Partial& partial = next_[i] = partials_[parent];
            partial.cost = cost, partial.taken |= atom, partial.atoms[signal] |= atom;
            if (!is_carbon) partial.protons.emplace_back(signal, atom);
        }
        partials_.swap(next_);
    }

    const Scorer& scorer_;
    const Tables& tables_;
    std::vector<char> is_placed_;
    std::vector<Partial> partials_{1}, next_;
};

}  // namespace

bool assign_by_beam(const Scorer& scorer, Assignment& assignment) {
    return Beam(scorer).run(assignment);
}

}  // namespace molgen::spectra
