#include "inventories.hpp"

#include <algorithm>

namespace molgen::assembly {
namespace {

constexpr std::size_t kMostKnown = 1 << 16;
constexpr int kBoundWork = 2, kLookupWork = 8;

}  // namespace

Inventories::Inventories(const Problem& problem, WorkSharing& sharing, Host& host, double effort)
    : problem_(problem),
      sharing_(sharing),
      host_(host),
      effort_(effort),
      atoms_(problem.kinds.size()),
      inventory_(problem.bondings.size()) {
    for (const auto [kind, count] : problem.recipe.amounts) atoms_[kind] += count;
    const auto& bondings = problem.bondings;
    const int size = bondings.size();
    const std::vector<Range> zeros(problem.tallies.size(), {0, 0});
    positions_.assign(size + 1, {0, true, 0, zeros, zeros});
    for (int b = size; b-- > 0;) {
        const Position& next = positions_[b + 1];
        Position& here = positions_[b];
        here.is_last_of_kind = b + 1 == size || bondings[b + 1].kind != bondings[b].kind;
        if (here.is_last_of_kind && b + 1 < size)
            here.atoms_of_next_kind = atoms_[bondings[b + 1].kind];
        here.later_classes = next.later_classes;
        for (int c = 0; c < kBondClasses; ++c)
            here.later_classes |= (bondings[b].bonds[c] > 0) << c;
        for (std::size_t t = 0; t < zeros.size(); ++t) {
            const int own = problem.tallies[t].weights[b];
            const auto [least, most] = next.weights[t];
            here.weights[t] = here.is_last_of_kind
                                  ? Range{own, own}
                                  : Range{std::min(own, least), std::max(own, most)};
            const Range sum = here.atoms_of_next_kind
                                  ? sum_over_kind(bondings[b + 1].kind, problem.tallies[t])
                                  : Range{0, 0};
            here.later_kinds[t] = {next.later_kinds[t].low + sum.low,
                                   next.later_kinds[t].high + sum.high};
        }
    }
}

// Bounds on what the atoms of one kind add to a tally. Another tally may commit some of them.
Range Inventories::sum_over_kind(int kind, const Tally& tally) const {
    const auto& bondings = problem_.bondings;
    const auto weights_where = [&](auto is_taken) {
        Range found{Range::kUnbounded, 0};
        for (std::size_t b = 0; b < bondings.size(); ++b) {
            if (bondings[b].kind == kind && is_taken(b))
                found = {std::min(found.low, tally.weights[b]),
                         std::max(found.high, tally.weights[b])};
        }
        return found;
    };
    const int atoms = atoms_[kind];
    const Range any = weights_where([](int) { return true; });
    Range sum{atoms * any.low, atoms * any.high};
    for (const auto& [weights, range] : problem_.tallies) {
        bool counts_this_kind_only = true;
        for (std::size_t b = 0; b < bondings.size(); ++b)
            counts_this_kind_only &= weights[b] <= (bondings[b].kind == kind);
        const Range own = weights_where([&](int b) { return weights[b] > 0; });
        if (!counts_this_kind_only || own.low > own.high) continue;
        const int committed = std::min(range.low, atoms), free = atoms - committed;
        sum = {std::max(sum.low, committed * own.low + free * any.low),
               std::min(sum.high, committed * own.high + free * any.high)};
    }
    return sum;
}

Inventories::Progress Inventories::start() const {
    Progress progress(kSums + problem_.tallies.size(), 0);
    progress[kAtomsLeft] = atoms_[problem_.bondings.at(0).kind];
    return progress;
}

Inventories::Progress Inventories::after(const Progress& progress, int count) const {
    const int b = progress[kNext];
    Progress next = progress;
    ++next[kNext];
    next[kAtomsLeft] += positions_[b].atoms_of_next_kind - count;
    for (int c = 0; c < kBondClasses; ++c)
        next[kOddClasses] ^= (count * problem_.bondings[b].bonds[c] & 1) << c;
    for (std::size_t t = 0; t < problem_.tallies.size(); ++t) {
        const auto& [weights, range] = problem_.tallies[t];
        // Sums that are alike for all that follows become equal, so that more is known already.
        next[kSums + t] = std::min(next[kSums + t] + count * weights[b], range.enough());
    }
    return next;
}

Range Inventories::counts_at(const Progress& progress) const {
    const int left = progress[kAtomsLeft];
    return {positions_[progress[kNext]].is_last_of_kind ? left : 0, left};
}

bool Inventories::can_finish(const Progress& progress) {
    host_.work += kBoundWork;
    const Position& here = positions_[progress[kNext]];
    if (progress[kOddClasses] & ~here.later_classes) return false;
    for (std::size_t t = 0; t < problem_.tallies.size(); ++t) {
        const int sum = progress[kSums + t], left = progress[kAtomsLeft];
        const Range range = problem_.tallies[t].range;
        if (sum + left * here.weights[t].low + here.later_kinds[t].low > range.high) return false;
        if (sum + left * here.weights[t].high + here.later_kinds[t].high < range.low) return false;
    }
    if (progress[kNext] == problem_.bondings.size()) return true;
    host_.work += kLookupWork;
    if (const auto found = known_.find(progress); found != known_.end()) return found->second;
    bool possible = false;
    const Range counts = counts_at(progress);
    for (int count = counts.low; count <= counts.high && !possible; ++count)
        possible = can_finish(after(progress, count));
    if (known_.size() % 1024 == 1023) host_.poll();
    if (known_.size() == kMostKnown) known_.clear();
    return known_[progress] = possible;
}

void Inventories::each(const std::function<void(const Inventory&)>& visit) {
    if (can_finish(start())) descend(start(), visit);
}

void Inventories::descend(const Progress& progress,
                          const std::function<void(const Inventory&)>& visit) {
    const int b = progress[kNext];
    const int later = problem_.bondings.size() - b;
    if (later == 0) return visit(inventory_);
    const auto permit = sharing_.request([&] { return effort_ * bit(std::min(later, 60)); });
    if (!permit) return;
    const Range counts = counts_at(progress);
    for (int count = counts.low; count <= counts.high; ++count) {
        inventory_[b] = count;
        if (const Progress next = after(progress, count); can_finish(next)) descend(next, visit);
    }
}

// Shifts the abundances until the expected sum of each tally is within its range.
std::vector<double> Inventories::fit_abundances(bool to_likely_tallies) const {
    std::vector<Tally> tallies = to_likely_tallies ? problem_.likely_tallies : std::vector<Tally>{};
    tallies.insert(tallies.end(), problem_.tallies.begin(), problem_.tallies.end());
    std::vector<double> abundances;
    const auto& bondings = problem_.bondings;
    for (const Bonding& bonding : bondings)
        abundances.push_back(abundance_of(bonding, problem_.kinds[bonding.kind]));
    for (int round = 0; round < 100; ++round) {
        for (const auto& [weights, range] : tallies) {
            std::vector<double> total(atoms_.size());
            for (std::size_t b = 0; b < bondings.size(); ++b)
                total[bondings[b].kind] += abundances[b];
            double sum = 0;
            for (std::size_t b = 0; b < bondings.size(); ++b) {
                abundances[b] /= total[bondings[b].kind];
                sum += abundances[b] * atoms_[bondings[b].kind] * weights[b];
            }
            const double factor = sum < range.low ? 1.08 : sum > range.high ? 1 / 1.08 : 1;
            for (std::size_t b = 0; b < bondings.size(); ++b) {
                for (int i = 0; i < weights[b]; ++i) abundances[b] *= factor;
                abundances[b] = std::max(abundances[b], 1e-12);
            }
        }
    }
    return abundances;
}

// Each count is drawn from a binomial distribution, or is the model's with a few changes. Then it
// is moved to the nearest that is possible.
bool Inventories::draw(Random& random, const Inventory& model, Inventory& inventory) {
    Progress progress = start();
    if (!can_finish(progress)) return false;
    if (abundances_[0].empty()) abundances_ = {fit_abundances(false), fit_abundances(true)};
    const std::vector<double>& abundances = abundances_[random.below(3) > 0];
    inventory.resize(problem_.bondings.size());
    for (std::size_t b = 0; b < inventory.size(); ++b) {
        double rest = abundances[b];
        for (std::size_t later = b; !positions_[later].is_last_of_kind;)
            rest += abundances[++later];
        const Range counts = counts_at(progress);
        int& count = inventory[b] = 0;
        for (int atom = 0; atom < counts.high; ++atom)
            count += random.fraction() * rest < abundances[b];
        if (!model.empty()) {
            const int change = random.below(2 * inventory.size());
            count = model[b] + (change < 2 && (model[b] || count)) - (change >= 2 && change < 5);
        }
        int stride = random.below(2) ? 1 : -1;
        while (!counts.holds(count) || !can_finish(after(progress, count))) {
            count += stride;
            stride = stride > 0 ? -stride - 1 : -stride + 1;
        }
        progress = after(progress, count);
    }
    return true;
}

}  // namespace molgen::assembly
