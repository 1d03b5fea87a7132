#include "assigner.hpp"

#include <algorithm>

#include "beam_assignment.hpp"

namespace molgen::spectra {

Assigner::Assigner(Scorer& scorer) : scorer_(scorer), tables_(scorer.tables) {
    if (tables_.statements) return;  // those name the atoms, so they must keep their signals
    const auto& signals = tables_.signals;
    for (int s = 0; s < std::ssize(signals); ++s) {
        if (signals[s].plain < 0) continue;
        if (signals[s].may_have_more && tables_.extra_carbons) open_.push_back(s);
        if (!tables_.correlations_of[s].empty() || std::isnan(signals[s].shift)) continue;
        auto group = std::ranges::find_if(
            groups_, [&](auto& g) { return signals[g[0]].states == signals[s].states; });
        (group == groups_.end() ? groups_.emplace_back() : *group).push_back(s);
    }
    for (auto& group : groups_)
        std::ranges::stable_sort(group, {}, [&](int s) { return signals[s].shift; });
    if (tables_.extra_carbons && !signals.empty()) open_.push_back(kNoSignal);
}

// A maximum matching of signals to carbons, by augmenting paths.
bool Assigner::find_any(Assignment& assignment, bool within_ranges) {
    const auto& signals = tables_.signals;
    const Graph& graph = scorer_.graph();
    assignment.signal.assign(graph.size(), kNoSignal);
    fitting_.assign(signals.size(), {});
    for (int s = 0; s < std::ssize(signals); ++s) {
        if (signals[s].plain < 0) continue;
        for (int a : members(scorer_.carbons)) {
            if (scorer_.may_give(a, s) && (!within_ranges || scorer_.is_in_range(a, s)))
                fitting_[s] |= a;
        }
        for (int i = 0; i < signals[s].count; ++i) {
            if (AtomSet tried; !augment(s, tried, assignment)) return false;
        }
    }
    for (int a : members(scorer_.carbons)) {
        for (int s : open_) {
            if (s != kNoSignal && assignment.signal[a] == kNoSignal && has(fitting_[s], a))
                assignment.signal[a] = s;
        }
    }
    assignment.bearer.clear();
    for (int a : members(scorer_.bearers))
        assignment.bearer.insert(assignment.bearer.end(), graph.atoms[a].hydrogens, a);
    if (std::ssize(assignment.bearer) < std::max<int>(tables_.exchangeable, tables_.protons.size()))
        return false;
    assignment.bearer.resize(tables_.protons.size());
    return true;
}

bool Assigner::augment(int signal, AtomSet& tried, Assignment& assignment) {
    for (const bool may_displace : {false, true}) {
        for (int a : members(fitting_[signal])) {
            const int holder = assignment.signal[a];
            if (has(tried, a) || (holder != kNoSignal && !may_displace)) continue;
            tried |= a;
            if (holder != kNoSignal && !augment(holder, tried, assignment)) continue;
            assignment.signal[a] = signal;
            return true;
        }
    }
    return false;
}

bool Assigner::keep_if_better(Assigned& now, int most) {
    const Fit fit = scorer_.fit(trial_);
    if (fit.misfits > now.fit.misfits || fit.concessions() > std::max(most, now.fit.concessions()))
        return false;
    if (fit.misfits == now.fit.misfits && fit.cost() > now.fit.cost() - 1e-6) return false;
    now.assignment = trial_, now.fit = fit;
    return true;
}

void Assigner::sort(Assigned& now, int most) {
    trial_ = now.assignment;
    for (const auto& group : groups_) sort_group(group, trial_);
    if (trial_.signal != now.assignment.signal) keep_if_better(now, most);
}

void Assigner::sort_group(const std::vector<int>& signals, Assignment& assignment) {
    const auto is_open = [&](int s) {
        return tables_.signals[s].may_have_more && tables_.signals[s].count == 1;
    };
    const bool may_align = tables_.extra_carbons && std::ranges::all_of(signals, is_open);
    atoms_.clear();
    for (int a : members(scorer_.carbons)) {
        const int own = assignment.signal[a];
        if (own == kNoSignal ? may_align && scorer_.may_give(a, signals[0])
                             : std::ranges::count(signals, own))
            atoms_.push_back(a);
    }
    std::ranges::sort(atoms_, {}, [&](int a) {
        return std::tuple(scorer_.prediction(a).shift, scorer_.colour(a), a);
    });
    if (may_align && atoms_.size() > signals.size()) return align(signals, assignment);
    labels_.clear();
    for (int s : signals)
        labels_.insert(labels_.end(), std::ranges::count(assignment.signal, s), s);
    for (std::size_t i = 0; i < labels_.size(); ++i) assignment.signal[atoms_[i]] = labels_[i];
}

// Each carbon takes the signal of the one before it, or the next signal. It is dynamic programming.
void Assigner::align(const std::vector<int>& signals, Assignment& assignment) {
    const int atoms = atoms_.size(), width = signals.size() + 1;
    costs_.assign((atoms + 1) * width, kImpossible);
    costs_[0] = 0;
    const auto by_staying = [&](int i, int j) {
        const bool are_alike =
            i > 1 && scorer_.colour(atoms_[i - 1]) == scorer_.colour(atoms_[i - 2]);
        return costs_[(i - 1) * width + j] + (are_alike ? -2 : 2);
    };
    for (int i = 1; i <= atoms; ++i) {
        for (int j = std::max(1, width - 1 - (atoms - i)); j < width && j <= i; ++j) {
            costs_[i * width + j] = std::min(by_staying(i, j), costs_[(i - 1) * width + j - 1]) +
                                    scorer_.deviation_cost(atoms_[i - 1], signals[j - 1]);
        }
    }
    for (int i = atoms, j = width - 1; i > 0; --i) {
        assignment.signal[atoms_[i - 1]] = signals[j - 1];
        j -= costs_[(i - 1) * width + j - 1] <= by_staying(i, j);
    }
}

bool Assigner::may_leave(const Assignment& assignment, int signal) const {
    return signal == kNoSignal ||
           std::ranges::count(assignment.signal, signal) > tables_.signals[signal].count;
}

void Assigner::descend(Assigned& now, int most) {
    if (tables_.statements) return;
    const auto tried = [&](auto change) {
        trial_ = now.assignment;
        change();
        return keep_if_better(now, most);
    };
    for (bool has_improved = true; std::exchange(has_improved, false);) {
        const auto& signal = now.assignment.signal;
        for (int a : members(scorer_.carbons)) {
            for (int b : members(scorer_.carbons & AtomSet::first(a))) {
                if (signal[a] != signal[b] && scorer_.may_give(a, signal[b]) &&
                    scorer_.may_give(b, signal[a]))
                    has_improved |= tried([&] { std::swap(trial_.signal[a], trial_.signal[b]); });
            }
            for (int s : open_) {
                if (s != signal[a] && scorer_.may_give(a, s) &&
                    may_leave(now.assignment, signal[a]))
                    has_improved |= tried([&] { trial_.signal[a] = s; });
            }
        }
        for (std::size_t p = 0; p < tables_.protons.size(); ++p) {
            for (int a : members(scorer_.bearers))
                has_improved |= tried([&] { trial_.bearer[p] = a; });
            for (std::size_t q = 0; q < p; ++q)
                has_improved |= tried([&] { std::swap(trial_.bearer[p], trial_.bearer[q]); });
        }
    }
}

void Assigner::start_afresh(Assigned& now, int most) {
    Assigned fresh;
    if (!assign_by_beam(scorer_, fresh.assignment)) return;
    fresh.fit = scorer_.fit(fresh.assignment);
    descend(fresh, most);
    const auto rank = [&](const Fit& fit) {
        return std::tuple(fit.misfits, std::max(most, fit.concessions()), fit.cost());
    };
    if (rank(fresh.fit) < rank(now.fit)) now = fresh;
}

}  // namespace molgen::spectra
