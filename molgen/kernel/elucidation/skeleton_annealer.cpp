#include "skeleton_annealer.hpp"

#include <algorithm>

namespace molgen::spectra {
namespace {

// Of each cooling, this share goes on the rough cost alone.
constexpr double kRoughShare = 0.2, kRoughHottest = 3, kRoughColdest = 1.2;
// Then the energy is a blend, since the whole score by itself is too rugged.
constexpr double kShareOfScore = 0.6, kHottest = 2.2, kColdest = 1;
// How much the rough cost may rise beyond what is allowed, for the score to be asked.
constexpr double kSlack = 4;
// A move is given up once it has lost more than the rest of its effects are likely to win back.
constexpr float kMostRegained = 12;
// Of a run's work, this share goes on the whole molecule, and the rest on regions.
constexpr double kShareOfWhole = 0.12;
constexpr double kWorkOfRegion = 1.3;  // for each pair of its atoms, and each atom of the molecule
constexpr int kSmallestRegion = 6, kRegionSizes = 10;
constexpr int kJump = 3;      // one in so many atoms of a region need not be next to the others
constexpr double kDrift = 4;  // the temperature at which a worse outcome is kept
constexpr double kWorthKeeping = 20;  // above the best of the run

constexpr float kPriceOfBadAtom = 9, kPriceOfLoneRaise = 3, kPriceOfPiece = 5;
constexpr float kLeastWeight = 0.6f, kMostWeight = 4, kWeightStep = 1.005f;
constexpr float kPriceOfViolation = 12;
// Rules of thumb, in place of the score.
constexpr float kPriceOfAsymmetry = 1.5f, kPriceOfNoSignal = 6;
constexpr float kPriceOfTwoRaises = 2, kPriceOfImine = 2, kPriceOfRareGroup = 7;
constexpr float kPriceOfHeteroatomBond = 2, kPriceOfReactiveBond = 6;

}  // namespace

SkeletonAnnealer::SkeletonAnnealer(Workbench& bench, std::uint64_t seed)
    : bench_(bench),
      tables_(bench.tables),
      moves_(tables_, seed),
      correlation_costs_(tables_.correlations.size()),
      last_updated_(tables_.correlations.size()),
      remembered_(1 << 15) {
    for (int s = kNoSignal; s < std::ssize(tables_.signals); ++s) {
        auto& costs = range_costs_.emplace_back();
        for (const ShiftRange& range : tables_.ranges) {
            const float shift = s == kNoSignal ? NAN : tables_.signals[s].shift;
            const float off = (2 * shift - range.low - range.high) / (range.high - range.low);
            const float excess = range.excess(shift);
            const float outside = 2 + kPriceOutsideRange * (tables_.obeys_ranges ? 1 : 0.3f) +
                                  kPricePerPpmOutside * excess;
            costs.push_back(std::isnan(shift) ? kPriceOfNoSignal
                            : excess > 0      ? outside
                                              : 2 * off * off * off * off);
        }
    }
}

void SkeletonAnnealer::run(double work) {
    if (!moves_.start()) return;
    anneal(kShareOfWhole * work);
    mend((1 - kShareOfWhole) * work);
}

void SkeletonAnnealer::anneal(double work) {
    is_accepted(kImpossible, false), settle(true);
    energy_ = best_.cost = kImpossible, defect_weight_ = 1;
    cool(kRoughShare * work, kRoughHottest, kRoughColdest, false);
    cool((1 - kRoughShare) * work, kHottest, kColdest, true);
}

void SkeletonAnnealer::mend(double work) {
    const double end = bench_.budget.spent + work;
    Milestone kept = best_;
    while (bench_.budget.spent < end && !bench_.budget.is_over) {
        if (kept.cost < kImpossible)
            moves_.go_back_to(kept.skeleton), moves_.focus = region_of(kept);
        const double size = moves_.focus ? size_of(moves_.focus) : tables_.size;
        anneal(std::min(work / 4, kWorkOfRegion * size * size * tables_.size));
        if (best_.cost < kept.cost - kDrift * std::log(1 - moves_.random.fraction())) kept = best_;
    }
}

// Some atoms, drawn by their blame, with those around them.
AtomSet SkeletonAnnealer::region_of(const Milestone& milestone) {
    const auto& near = milestone.skeleton.near;
    const int wanted = std::min(tables_.size, kSmallestRegion + moves_.random.below(kRegionSizes));
    AtomSet region;
    while (size_of(region) < wanted) {
        const AtomSet rim = around(near, region) - region;
        const AtomSet choices =
            rim && moves_.random.below(kJump) ? rim : AtomSet::first(tables_.size) - region;
        int drawn = -1;
        double total = 0;
        for (int a : members(choices)) {
            if (moves_.random.fraction() * (total += milestone.blame[a]) <= milestone.blame[a])
                drawn = a;
        }
        region |= drawn;
    }
    return region;
}

void SkeletonAnnealer::note_milestone(double cost) {
    best_.cost = cost, best_.skeleton = trial_;
    const Scorer& scorer = bench_.scorer;
    for (int a = 0; a < tables_.size; ++a) {
        const int signal = trial_.assignment.signal[a];
        const bool is_tied = signal != kNoSignal && !tables_.correlations_of[signal].empty();
        const float misfit =
            has(scorer.carbons, a) ? scorer.deviation_cost(a, signal) : atom_costs_[a] / 2;
        best_.blame[a] = (is_tied ? 0.2f : 1) + std::clamp(misfit, 0.f, 10.f);
    }
    for (int i = 0; i < std::ssize(correlation_costs_); ++i) {
        const Correlation& c = tables_.correlations[i];
        for (int a : members(moves_.signal_atoms.of(c.from) | moves_.signal_atoms.of(c.to)))
            best_.blame[a] += correlation_costs_[i] / 6;
    }
}

void SkeletonAnnealer::cool(double work, double hottest, double coldest, bool is_scored) {
    const double start = bench_.budget.spent;
    for (double done = 0; done < 1 && !bench_.budget.is_over;
         done = (bench_.budget.spent - start) / work) {
        const double temperature = hottest * std::pow(coldest / hottest, done);
        for (int i = 0; i < 64; ++i) {
            settle(moves_.propose(stretched_) &&
                   is_accepted(
                       -temperature * std::log(1 - float(moves_.random.fraction()) * 0.999999f),
                       is_scored));
        }
        bench_.budget.spend(64 * 0.45);
        defect_weight_ = std::max(defect_weight_ * (shape_.defects ? kWeightStep : 1 / kWeightStep),
                                  kLeastWeight);
        // So heavy a weight bars the way out as well.
        if (defect_weight_ > kMostWeight) defect_weight_ = kLeastWeight;
    }
}

bool SkeletonAnnealer::is_accepted(double allowed_rise, bool is_scored) {
    ++step_, resorted_ = 0;
    const float most = allowed_rise + (is_scored ? kSlack : 0);
    const float most_regained = kMostRegained + defect_weight_ * shape_.defects;
    float rise = update_atoms();
    if (rise > most + most_regained) return false;
    rise += update_correlations(moves_.touched, most + most_regained - rise);
    if (rise > most + most_regained) return false;
    // A path of up to four bonds can change only if one of its ends is within this.
    rise += update_correlations(around(trial_.near, moves_.touched) - moves_.touched, kImpossible);
    bench_.budget.spend(0.4);
    if (rise > most + most_regained) return false;
    const Shape next = shape(most + most_regained - rise);
    rise += next.cost - shape_.cost;
    const float for_defects = defect_weight_ * (next.defects - shape_.defects);
    if (rise + for_defects > most) return false;
    if (is_scored && !is_accepted_by_score(rise, allowed_rise - for_defects, !next.defects))
        return false;
    shape_ = next, rough_ += rise + resorted_;
    return true;
}

bool SkeletonAnnealer::is_accepted_by_score(double rise, double allowed_rise, bool is_molecule) {
    if (!is_molecule) {
        if (rise <= allowed_rise) energy_ += rise;
        return rise <= allowed_rise;
    }
    const Hash own = hash();
    Remembered& known = remembered_[own % remembered_.size()];
    // Scoring may improve the assignment. If it did, that must be done again.
    const bool is_known = known.skeleton == own;
    if (is_known && known.energy > energy_ + allowed_rise) return false;
    if (is_known && best_.cost == kImpossible) known.skeleton = 0;
    const double energy =
        known.skeleton == own && !moves_.is_reassigned && !tables_.correlations.empty()
            ? known.energy
            : score(rough_ + rise);
    known = {own, energy};
    if (energy > energy_ + allowed_rise) return false;
    energy_ = energy;
    return true;
}

double SkeletonAnnealer::score(double rough) {
    trial_.expand(tables_, raised_, bench_.graph);
    Assigned& assigned = bench_.assigned;
    assigned.assignment = trial_.assignment;
    bench_.scorer.look_at(bench_.graph);
    bench_.predict();
    bench_.assigner.sort(assigned, bench_.most_concessions);
    if (assigned.assignment.signal != trial_.assignment.signal) {
        moves_.reassign(assigned.assignment);
        const float rise = update_atoms();
        rough += rise, resorted_ = rise;
    }
    const double cost = assigned.fit.cost();
    int violations = bench_.judge.violations(bench_.graph);
    const int excess =
        std::max(0, assigned.fit.concessions() - bench_.most_concessions) + assigned.fit.misfits;
    if (!violations && !excess && cost < least_cost_ + kWorthKeeping) {
        if (bench_.offer()) {
            least_cost_ = std::min(least_cost_, cost);
        } else {
            ++violations;
        }
    }
    const double penalty = kPriceOfViolation * (violations + excess);
    if (cost + penalty < best_.cost) note_milestone(cost + penalty);
    return kShareOfScore * cost + (1 - kShareOfScore) * rough + penalty;
}

void SkeletonAnnealer::settle(bool is_accepted) {
    if (is_accepted) {
        moves_.accept();
        stretched_.clear(), correlations_total_ = 0;
        for (int i = 0; i < std::ssize(correlation_costs_); ++i) {
            if (correlation_costs_[i] > 0)
                stretched_.push_back(i), correlations_total_ += correlation_costs_[i];
        }
    } else {
        moves_.undo();
        for (; !log_.empty(); log_.pop_back()) *log_.back().first = log_.back().second;
    }
    log_.clear();
}

float SkeletonAnnealer::update_atoms() {
    AtomSet affected = moves_.touched;
    for (int a : members(moves_.touched)) {
        if (!tables_.is_carbon(trial_.unit[a])) affected |= trial_.near[a];
    }
    float rise = 0;
    for (int a : members(affected)) {
        const float cost = !has(trial_.active, a)              ? 0
                           : tables_.is_carbon(trial_.unit[a]) ? cost_of_carbon(a)
                                                               : cost_of_heteroatom(a);
        log_.emplace_back(&atom_costs_[a], atom_costs_[a]);
        rise += cost - std::exchange(atom_costs_[a], cost);
    }
    return rise;
}

float SkeletonAnnealer::cost_of_carbon(int a) const {
    Neighbourhood neighbourhood = 0;
    for (int b : members(trial_.near[a]))
        neighbourhood = tables_.with(
            neighbourhood,
            tables_.class_of_unit(trial_.unit[b], trial_.degree[b], moves_.free_valence(b)));
    const int signal = trial_.assignment.signal[a], raises = moves_.free_valence(a);
    const ShiftRange* range = tables_.range_of(neighbourhood, trial_.hydrogens[a]);
    if (!range || !has(tables_.states_of(signal), range->state))
        return 2 * kPriceOfBadAtom + raises;
    return range_costs_[signal + 1][range - tables_.ranges.data()] +
           (raises == 2) * kPriceOfTwoRaises;
}

float SkeletonAnnealer::cost_of_heteroatom(int a) const {
    const Formula& formula = tables_.formula;
    const auto unit = [&](int atom) -> const Unit& { return formula.units[trial_.unit[atom]]; };
    const auto element = [&](int atom) { return formula.kinds[unit(atom).kind].traits.element; };
    const auto is_group = [&](int atom) { return unit(atom).plain != trial_.unit[atom]; };
    const auto is_oxo = [&](int atom) {
        return element(atom) == 8 && trial_.degree[atom] == 1 && !trial_.hydrogens[atom];
    };
    if (tables_.state_of(trial_.unit[a], trial_.hydrogens[a], trial_.degree[a]) < 0)
        return kPriceOfBadAtom;
    float cost =
        element(a) == 7 && trial_.degree[a] == 1 && trial_.hydrogens[a] == 1 ? kPriceOfImine : 0;
    bool is_nitro = false;
    for (int b : members(trial_.near[a])) {
        if (element(b) == 6) continue;
        const bool has_halogen = unit(a).valence == 1 || unit(b).valence == 1;
        if (has_halogen || (element(a) == 8 && element(b) == 8)) {
            cost += kPriceOfReactiveBond / 2;
        } else if (is_group(a) == is_group(b)) {
            cost += kPriceOfHeteroatomBond * (is_group(a) ? 1 : 0.5f);
        }
        is_nitro |= is_oxo(b);
    }
    if (!is_group(a)) return cost;
    const bool is_sulfinyl = element(a) == 16 && unit(a).tails.size() == 1;
    return cost + (element(a) == 7 && !is_nitro ? kPriceOfRareGroup
                   : is_sulfinyl                ? kPriceOfRareGroup / 2
                                                : 0);
}

// Those of the atoms' signals. It stops early once the rise is too large.
float SkeletonAnnealer::update_correlations(AtomSet ends, float most_rise) {
    float rise = 0;
    int updated = 0;
    const auto update = [&](int signal) {
        for (int i : tables_.correlations_of[signal]) {
            if (std::exchange(last_updated_[i], step_) == step_) continue;
            const float cost =
                fit_of(tables_.correlations[i], trial_.near, moves_.signal_atoms).price;
            ++updated;
            if (cost == correlation_costs_[i]) continue;
            log_.emplace_back(&correlation_costs_[i], correlation_costs_[i]);
            if ((rise += cost - std::exchange(correlation_costs_[i], cost)) > most_rise) return;
        }
    };
    const auto& [signal, bearer] = trial_.assignment;
    for (int a : members(ends)) {
        if (signal[a] != kNoSignal && rise <= most_rise) update(signal[a]);
    }
    for (std::size_t p = 0; p < bearer.size() && rise <= most_rise; ++p) {
        if (has(ends, bearer[p])) update(tables_.protons[p]);
    }
    // An atom may have left its signal.
    for (int s = 0; moves_.is_reassigned && s < std::ssize(tables_.signals) && rise <= most_rise;
         ++s) {
        if (tables_.signals[s].may_have_more && tables_.extra_carbons) update(s);
    }
    bench_.budget.spend(0.03 * updated);
    return rise;
}

// It may stop early once the defects alone cost more than `most`.
SkeletonAnnealer::Shape SkeletonAnnealer::shape(float most) {
    bench_.budget.spend(0.04 * tables_.size);
    RingRules::Atoms atoms{trial_.active, {}, {}, {}};
    AtomSet protonated;
    Raises raises;
    int pieces = 0, ends = 0, bad_atoms = !trial_.has_whole_groups(tables_), exchangeable = 0;
    for (AtomSet rest = trial_.active; rest; ++pieces) rest -= piece_of(trial_.near, lowest(rest));
    for (int a : members(trial_.active)) {
        const bool is_carbon = tables_.is_carbon(trial_.unit[a]);
        if (is_carbon) atoms.carbons |= a;
        if (trial_.hydrogens[a]) protonated |= a;
        if ((raises[a] = moves_.free_valence(a)) > 0) atoms.unsaturated |= a;
        if (raises[a] > 1) atoms.linear |= a;
        bad_atoms += tables_.state_of(trial_.unit[a], trial_.hydrogens[a], trial_.degree[a]) < 0;
        exchangeable += is_carbon ? 0 : trial_.hydrogens[a], ends += trial_.degree[a];
    }
    for (int bearer : trial_.assignment.bearer)
        bad_atoms +=
            std::ranges::count(trial_.assignment.bearer, bearer) > trial_.hydrogens[bearer];
    bad_atoms += std::max(0, tables_.exchangeable - exchangeable);
    const int lone_raises = place_multiple_bonds(trial_.near, raises, atoms.unsaturated, raised_);
    const float defects = kPriceOfPiece * (pieces - 1) + kPriceOfLoneRaise * lone_raises +
                          kPriceOfBadAtom / 2 * bad_atoms;
    if (defect_weight_ * defects > most) return {kImpossible, defects};
    bench_.budget.spend(0.06 * tables_.size);
    const float rings =
        ring_rules_.cost(trial_.near, atoms, ends / 2 - size_of(trial_.active) + pieces);
    const float absent =
        absent_peaks_cost(tables_, trial_.near, {atoms.carbons, protonated, atoms.unsaturated},
                          trial_.assignment, moves_.signal_atoms);
    return {rings + absent + asymmetry(), defects};
}

// The atoms of one signal should have neighbours with the same signals.
float SkeletonAnnealer::asymmetry() const {
    const auto neighbours = [&](int a) {
        AtomSet signals;
        for (int b : members(trial_.near[a])) {
            const int signal = trial_.assignment.signal[b];
            signals |= signal == kNoSignal ? 127 - trial_.unit[b] : signal % 128;
        }
        return signals;
    };
    int differences = 0;
    for (std::size_t s = 0; s < tables_.signals.size(); ++s) {
        const AtomSet atoms = moves_.signal_atoms[s];
        if (!has_several(atoms) || tables_.signals[s].plain < 0) continue;
        AtomSet before = neighbours(lowest(atoms));
        for (int a : members(atoms - lowest(atoms))) {
            const AtomSet own = neighbours(a);
            differences += size_of((own - before) | (before - own)), before = own;
        }
    }
    return kPriceOfAsymmetry * differences;
}

Hash SkeletonAnnealer::hash() const {
    Hash sum = 0;
    for (int a : members(trial_.active)) {
        const Hash atom = a << 24 | trial_.unit[a] << 16 | trial_.hydrogens[a] << 12 |
                          (trial_.assignment.signal[a] + 1);
        sum += hash_of(mix(mix(atom) + trial_.near[a].low), trial_.near[a].high);
    }
    for (int bearer : trial_.assignment.bearer) sum = hash_of(sum, bearer);
    return sum;
}

}  // namespace molgen::spectra
