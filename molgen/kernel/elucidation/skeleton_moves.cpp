#include "skeleton_moves.hpp"

#include <algorithm>

namespace molgen::spectra {
namespace {

// In place of the atom at the loose end of a bond that was cut.
constexpr int kNoEnd = -1, kHydrogenEnd = -2, kNoRoom = -3;

}  // namespace

SkeletonMoves::SkeletonMoves(const Tables& tables, std::uint64_t seed)
    : random(seed), tables_(tables) {
    for (int s = 0; s < std::ssize(tables.signals) && tables.extra_carbons; ++s) {
        if (tables.signals[s].plain >= 0 && tables.signals[s].may_have_more)
            open_signals_.push_back(s);
    }
    if (tables.extra_carbons) open_signals_.push_back(kNoSignal);
    for (int u = 0; u < std::ssize(tables.formula.units); ++u) {
        if (tables.formula.units[u].plain != u && !tables.is_carbon(u)) group_units_.push_back(u);
    }
}

bool SkeletonMoves::start() {
    auto& [signal, bearer] = trial.assignment;
    for (int s = 0; s < std::ssize(tables_.signals); ++s) {
        if (tables_.signals[s].plain >= 0) signal.insert(signal.end(), tables_.signals[s].count, s);
    }
    signal.insert(signal.end(), tables_.extra_carbons, kNoSignal);
    trial.unit.fill(tables_.carbon);
    carbons_ = AtomSet::first(signal.size());
    for (int u = 0; u < std::ssize(tables_.formula.units); ++u) {
        for (int i = 0; u != tables_.carbon && i < tables_.formula.counts[u]; ++i)
            trial.unit[signal.size()] = u, signal.push_back(kNoSignal);
    }
    trial.active = touched = AtomSet::first(tables_.size);
    heteroatoms_ = trial.active - carbons_;

    int left = tables_.formula.hydrogens;
    for (int a : members(carbons_)) {
        while (trial.hydrogens[a] < 4 && !tables_.may_have(signal[a], trial.hydrogens[a]))
            ++trial.hydrogens[a], --left;
    }
    for (int tries = 0; left > 0 && tries < 10'000; ++tries) {
        const int a = any_atom();
        if (free_valence(a) > 1) left -= give_hydrogen(a);
    }
    if (left || (!heteroatoms_ && !tables_.protons.empty())) return false;
    for (std::size_t p = 0; p < tables_.protons.size(); ++p) bearer.push_back(any_of(heteroatoms_));
    signal_atoms.gather(tables_, trial.assignment);
    now_ = trial;
    return true;
}

void SkeletonMoves::copy_changes(const AssignedSkeleton& from, AssignedSkeleton& to) {
    for (int a : members(std::exchange(touched, {}))) {
        to.near[a] = from.near[a], to.degree[a] = from.degree[a];
        to.unit[a] = from.unit[a], to.hydrogens[a] = from.hydrogens[a];
    }
    to.active = from.active;
    if (std::exchange(is_reassigned, false)) to.assignment = from.assignment;
}

void SkeletonMoves::undo() {
    if (is_reassigned) signal_atoms.gather(tables_, now_.assignment);
    copy_changes(now_, trial);
}

void SkeletonMoves::reassign(const Assignment& assignment) {
    for (int a : members(carbons_)) {
        if (assignment.signal[a] != trial.assignment.signal[a]) touched |= a;
    }
    signal_atoms.gather(tables_, trial.assignment = assignment);
    is_reassigned = true;
}

void SkeletonMoves::go_back_to(const AssignedSkeleton& skeleton) {
    trial = skeleton, touched = AtomSet::first(tables_.size), is_reassigned = true;
    signal_atoms.gather(tables_, trial.assignment);
}

int SkeletonMoves::any_of(AtomSet atoms) {
    const int size = size_of(atoms);
    while (3 * size > tables_.size) {
        if (const int a = random.below(tables_.size); has(atoms, a)) return a;
    }
    for (int skipped = size > 1 ? random.below(size) : 0; skipped > 0; --skipped)
        drop_lowest(atoms);
    return lowest(atoms);
}

bool SkeletonMoves::join(int a, int b) {
    if (a == b || has(trial.near[a], b) || free_valence(a) < 1 || free_valence(b) < 1) return false;
    trial.near[a] |= b, trial.near[b] |= a, ++trial.degree[a], ++trial.degree[b];
    touched |= a, touched |= b;
    return true;
}

void SkeletonMoves::cut(int a, int b) {
    trial.near[a] -= b, trial.near[b] -= a, --trial.degree[a], --trial.degree[b];
    touched |= a, touched |= b;
}

bool SkeletonMoves::has_mobile_hydrogens(int a) const {
    if (!trial.hydrogens[a]) return false;
    const int signal = trial.assignment.signal[a];
    return !has(carbons_, a) || tables_.may_have(signal, trial.hydrogens[a] - 1) ||
           !tables_.may_have(signal, trial.hydrogens[a]);
}

bool SkeletonMoves::give_hydrogen(int a) {
    const int signal = trial.assignment.signal[a], hydrogens = trial.hydrogens[a];
    if (free_valence(a) < 1 || hydrogens + 1 >= tables_.formula.units[trial.unit[a]].valence)
        return false;
    if (has(carbons_, a) && !tables_.may_have(signal, hydrogens + 1) &&
        tables_.may_have(signal, hydrogens))
        return false;
    ++trial.hydrogens[a], touched |= a;
    return true;
}

bool SkeletonMoves::give_hydrogen_to_any(int but) {
    for (int tries = 0; tries < 8; ++tries) {
        const int a = any_atom();
        if (a != but && give_hydrogen(a)) return true;
    }
    return false;
}

bool SkeletonMoves::take_hydrogen_from_any(int but) {
    AtomSet donors;
    for (int a : members(trial.active - but)) {
        if (has_mobile_hydrogens(a)) donors |= a;
    }
    if (!donors) return false;
    const int a = any_of(donors);
    --trial.hydrogens[a], touched |= a;
    return true;
}

// Frees a valence: a raise, a hydrogen or a bond. Returns what is then loose.
int SkeletonMoves::make_room(int a, int partner) {
    if (free_valence(a) > 0 && (!trial.degree[a] || !random.below(4))) {
        // The other end of a double bond is then loose, unless the bonds are left to shift.
        const int other = trial.degree[a] ? any_of(trial.near[a]) : a;
        return other != a && free_valence(other) > 0 && random.below(2) ? other : kNoEnd;
    }
    if (has_mobile_hydrogens(a) && !random.below(3)) {
        --trial.hydrogens[a], touched |= a;
        return kHydrogenEnd;
    }
    if (!(trial.near[a] - partner)) return kNoRoom;
    const int other = any_of(trial.near[a] - partner);
    cut(a, other);
    return other;
}

// Mostly by joining the two loose ends. If they are neighbours, their bond becomes a double one.
bool SkeletonMoves::mend(int one, int other) {
    if (one < other) std::swap(one, other);
    if (other == kNoRoom) return false;
    if (other >= 0) return has(trial.near[one], other) || !random.below(12) || join(one, other);
    if (one >= 0 && other == kNoEnd) return true;
    if (one >= 0 && give_hydrogen(one)) return true;
    for (int end : {one, other}) {
        if (end == kHydrogenEnd && !give_hydrogen_to_any(-1)) return false;
    }
    return true;
}

bool SkeletonMoves::connect(int a, int b) {
    if (a == b || has(trial.near[a], b)) return false;
    const int one = make_room(a, b), other = make_room(b, a);
    return join(a, b) && mend(one, other);
}

// Makes a bond that would shorten the correlation.
bool SkeletonMoves::serve(const Correlation& correlation) {
    const AtomSet from = signal_atoms.of(correlation.from) & trial.active,
                  to = signal_atoms.of(correlation.to) & trial.active;
    if (!from || !to || (focus && !((from | to) & focus))) return false;
    int a = any_of(from), b = any_of(to);
    if (random.below(2)) std::swap(a, b);
    return connect(a, correlation.longest > 1 ? any_of(trial.near[b] | b) : b);
}

bool SkeletonMoves::disconnect() {
    const int a = any_atom();
    if (!trial.degree[a]) return false;
    cut(a, any_of(trial.near[a]));
    return true;
}

bool SkeletonMoves::move_hydrogen() {
    const int a = any_atom();
    return give_hydrogen(a) && take_hydrogen_from_any(a);
}

// Two atoms take each other's neighbours.
bool SkeletonMoves::swap_places() {
    const int a = any_atom(),
              b = trial.degree[a] && !random.below(3) ? any_of(trial.near[a]) : any_atom();
    const AtomSet of_a = trial.near[a] - b - trial.near[b],
                  of_b = trial.near[b] - a - trial.near[a];
    if (a == b || !(of_a | of_b) || std::abs(trial.degree[a] - trial.degree[b]) > 1) return false;
    for (int x : members(of_a)) cut(a, x);
    for (int x : members(of_b)) cut(b, x);
    // The one that gains a neighbour may hand over a hydrogen.
    if (trial.degree[a] + size_of(of_b) != now_.degree[a]) {
        const auto [gains, loses] =
            size_of(of_b) > size_of(of_a) ? std::pair(a, b) : std::pair(b, a);
        if (has_mobile_hydrogens(gains) && give_hydrogen(loses))
            --trial.hydrogens[gains], touched |= gains;
    }
    bool is_done = true;
    for (int x : members(of_a)) is_done = is_done && join(b, x);
    for (int x : members(of_b)) is_done = is_done && join(a, x);
    return is_done;
}

// Takes an atom, or two that are bound, out of a chain, and puts them into another bond.
bool SkeletonMoves::relocate() {
    const int first = any_atom();
    if (trial.degree[first] < 2) return false;
    const int before = any_of(trial.near[first]);
    const int last = random.below(3) ? first : any_of(trial.near[first] - before);
    if (!(trial.near[last] - before - first)) return false;
    const int after = any_of(trial.near[last] - before - first);
    cut(first, before), cut(last, after);
    const int a = any_atom();
    if (!join(before, after) || !trial.degree[a]) return false;
    const int b = any_of(trial.near[a]);
    cut(a, b);
    return join(a, first) && join(last, b);
}

bool SkeletonMoves::reassign_at_random() {
    auto& [signal, bearer] = trial.assignment;
    if (bearer.empty() && open_signals_.empty()) return false;
    if (!bearer.empty() && (open_signals_.empty() || random.below(2))) {
        const int p = random.below(bearer.size()), a = any_of(heteroatoms_ & trial.active),
                  old = bearer[p];
        if (a == old) return false;
        is_reassigned = true, touched |= a, touched |= old;
        if (const auto holder = std::ranges::find(bearer, a);
            holder != bearer.end() && random.below(4))
            *holder = old;
        bearer[p] = a;
        if (!trial.hydrogens[a] && trial.hydrogens[old] && give_hydrogen(a)) --trial.hydrogens[old];
    } else {
        const int a = any_of(carbons_), old = signal[a],
                  next = open_signals_[random.below(open_signals_.size())];
        if (next == old ||
            (old != kNoSignal && size_of(signal_atoms[old]) <= tables_.signals[old].count))
            return false;
        is_reassigned = true, touched |= a, signal[a] = next;
        if (!tables_.may_have(next, trial.hydrogens[a])) {
            if (trial.hydrogens[a] && tables_.may_have(next, trial.hydrogens[a] - 1)) {
                --trial.hydrogens[a];
                if (!give_hydrogen_to_any(a)) return false;
            } else if (!give_hydrogen(a) || !take_hydrogen_from_any(a)) {
                return false;
            }
        }
    }
    signal_atoms.gather(tables_, trial.assignment);
    return true;
}

bool SkeletonMoves::form_group(int root, int unit) {
    for (const Unit::Tail& tail : tables_.formula.units[unit].tails) {
        AtomSet choices;
        for (int a : members((heteroatoms_ & trial.active) - root)) {
            if (trial.unit[a] == tail.plain && !std::ranges::count(trial.assignment.bearer, a))
                choices |= a;
        }
        if (!choices) return false;
        const int a = any_of(
            choices & trial.near[root] && random.below(4) ? choices & trial.near[root] : choices);
        AtomSet ends = trial.near[a];
        for (int b : members(ends)) cut(a, b);
        trial.active -= a, touched |= a;
        if (has_several(ends)) {
            const int one = any_of(ends);
            join(one, any_of(ends - one));
        }
        for (; trial.hydrogens[a]; --trial.hydrogens[a]) {
            if (!(ends && give_hydrogen(lowest(ends))) && !give_hydrogen_to_any(a)) return false;
        }
    }
    trial.unit[root] = unit, touched |= root;
    while (free_valence(root) < 0 && trial.degree[root]) cut(root, any_of(trial.near[root]));
    return free_valence(root) >= 0;
}

// Each tail goes into some bond, most often one of its root.
bool SkeletonMoves::dissolve_group(int root) {
    const Unit& group = tables_.formula.units[trial.unit[root]];
    trial.unit[root] = group.plain, touched |= root;
    for (const Unit::Tail& tail : group.tails) {
        AtomSet tails = heteroatoms_ - trial.active;
        while (trial.unit[lowest(tails)] != tail.plain) drop_lowest(tails);
        const int a = lowest(tails), one = random.below(2) ? root : any_atom();
        trial.active |= a, touched |= a;
        if (trial.degree[one] && (free_valence(one) < 1 || random.below(2))) {
            const int other = any_of(trial.near[one]);
            cut(one, other), join(a, other);
        }
        join(a, one);
    }
    return true;
}

// R-C≡N and R-N⁺≡C⁻ turn into each other.
bool SkeletonMoves::turn_nitrile(int nitrogen, int unit) {
    const auto& units = tables_.formula.units;
    const bool is_forming = trial.unit[nitrogen] != unit;
    const auto is_anion = [&](const Unit& u) {
        return u.plain == tables_.carbon && &u != &units[u.plain];
    };
    const int anion = std::ranges::find_if(units, is_anion) - units.begin();
    for (int carbon : members(trial.near[nitrogen] & carbons_)) {
        const auto [inner, outer] =
            is_forming ? std::pair(carbon, nitrogen) : std::pair(nitrogen, carbon);
        if (trial.unit[carbon] != (is_forming ? tables_.carbon : anion) ||
            anion == std::ssize(units))
            continue;
        if (trial.degree[inner] != 2 || trial.degree[outer] != 1 ||
            trial.hydrogens[inner] + trial.hydrogens[outer])
            continue;
        const int rest = lowest(trial.near[inner] - outer);
        cut(inner, rest);
        trial.unit[nitrogen] = is_forming ? unit : units[unit].plain;
        trial.unit[carbon] = is_forming ? anion : tables_.carbon;
        return join(outer, rest);
    }
    return false;
}

bool SkeletonMoves::regroup() {
    if (group_units_.empty()) return false;
    const auto& units = tables_.formula.units;
    const int unit = group_units_[random.below(group_units_.size())];
    AtomSet roots;
    for (int a : members(heteroatoms_ & trial.active)) {
        if (units[trial.unit[a]].plain == units[unit].plain) roots |= a;
    }
    if (!roots) return false;
    const int root = any_of(roots), own = trial.unit[root];
    const bool is_plain = own == units[unit].plain;
    if (units[unit].tails.empty()) return (is_plain || own == unit) && turn_nitrile(root, unit);
    if (is_plain) return form_group(root, unit);
    return !units[own].tails.empty() && dissolve_group(root) &&
           (own == unit || form_group(root, unit));
}

bool SkeletonMoves::propose(const std::vector<int>& stretched) {
    const int dice = random.below(100);
    if (dice < 15 && !stretched.empty())
        return serve(tables_.correlations[stretched[random.below(stretched.size())]]);
    if (dice < 58) {
        const int a = any_atom();
        return connect(a, any_atom());
    }
    if (dice < 78) return swap_places();
    if (dice < 87) return relocate();
    if (dice < 89) return disconnect();
    if (dice < 93) return move_hydrogen();
    return dice < 97 ? reassign_at_random() : regroup();
}

}  // namespace molgen::spectra
