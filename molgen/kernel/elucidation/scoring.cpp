#include "scoring.hpp"

#include <algorithm>

namespace molgen::spectra {
namespace {

// A shift that is met exactly by a prediction of this spread costs nothing.
constexpr float kUsualSpread = 2;
// For a carbon that gives no signal: without hydrogens, and with.
constexpr float kPriceUnseen[] = {5, 9};
// For two carbons in one signal, by the first round in which their colours differ.
constexpr float kPriceOfCoincidence[Scorer::kRounds] = {4, 3, 2, 1};
// For two equivalent carbons in two signals. Those on one atom may well be diastereotopic.
constexpr float kPriceOfSplit = 3, kPriceOfGeminalSplit = 0.7f;

}  // namespace

Scorer::Scorer(const Tables& problem)
    : tables(problem), likelihood_(problem.formula.kinds), predictor_(*problem.shift_model) {
    if (problem.mass_spectrum) spectrum_scorer_.emplace(*problem.mass_spectrum);
}

void Scorer::look_at(const Graph& graph) {
    graph_ = &graph;
    carbons = bearers = protonated_ = unsaturated_ = {};
    std::array<std::uint8_t, kMaxAtoms> classes;
    for (int a = 0; a < graph.size(); ++a) {
        const Graph::Atom& atom = graph.atoms[a];
        int raises = 0;
        near_[a] = {};
        for (const auto [b, order] : atom.links()) near_[a] |= b, raises += order - 1;
        classes[a] = tables.class_of(atom.kind, atom.degree, raises);
        if (raises) unsaturated_ |= a;
        if (atom.hydrogens) protonated_ |= a;
        if (tables.formula.kinds[atom.kind].traits.element == 6) {
            carbons |= a;
        } else if (atom.hydrogens) {
            bearers |= a;
        }
    }
    if (tables.signals.empty()) return;
    for (int a : members(carbons)) {
        Neighbourhood neighbourhood = 0;
        for (const Graph::Link& link : graph.atoms[a].links())
            neighbourhood = tables.with(neighbourhood, classes[link.atom]);
        range_[a] = tables.range_of(neighbourhood, graph.atoms[a].hydrogens);
    }
}

void Scorer::predict() { predict_spectra(), colour_atoms(); }

void Scorer::predict_spectra(double ceiling) {
    likelihood_.describe(*graph_);
    const Environments& environments = likelihood_.environments();
    // Each part is given up once the other cannot bring the cost below the ceiling.
    const double most = spectrum_scorer_ ? spectrum_scorer_->upper_bound(environments) : 0;
    const double weight = tables.likelihood_weight;
    const double floor = weight ? (-ceiling - most) / weight - 1 : -INFINITY;
    of_structure_.likelihood =
        weight * likelihood_.score_described(*graph_, *tables.likelihood, floor);
    if (spectrum_scorer_)
        of_structure_.mass_spectrum = most < -ceiling - of_structure_.likelihood
                                          ? most
                                          : spectrum_scorer_->score(*graph_, environments);
    if (tables.signals.empty()) return;
    predictor_.look_at(*graph_, environments);
    for (int a : members(carbons)) predictions_[a] = predictor_.predict(a);
}

void Scorer::adopt(const std::vector<Prediction>& predictions) {
    for (int a : members(carbons)) predictions_[a] = predictions.at(a);
}

void Scorer::colour_atoms() {
    std::array<std::array<Hash, kMaxAtoms>, 2> colours;
    const int size = graph_->size();
    for (int a = 0; a < size; ++a) {
        const int rings = likelihood_.environments().rings.atoms[a].code();
        colours[0][a] = hash_of(graph_->atoms[a].kind, graph_->atoms[a].hydrogens, rings);
    }
    for (int bonds = 1; bonds <= 8; ++bonds) {
        const auto& before = colours[(bonds - 1) % 2];
        for (int a = 0; a < size; ++a) {
            Hash sum = 0;
            for (const Graph::Link& link : graph_->atoms[a].links()) sum += before[link.atom];
            colours_[a][std::min(bonds, kRounds) - 1] =
                (colours[bonds % 2][a] = hash_of(before[a], sum)) >> 32;
        }
    }
}

bool Scorer::may_give(int carbon, int signal) const {
    return tables.may_have(signal, graph_->atoms[carbon].hydrogens);
}

// Student's t with four degrees of freedom, since a prediction is now and then far off.
float Scorer::deviation_cost(int carbon, int signal) const {
    if (tables.signals.empty()) return 0;
    if (signal == kNoSignal) return kPriceUnseen[graph_->atoms[carbon].hydrogens > 0];
    const auto [shift, spread] = predictions_[carbon];
    const float z = (tables.signals[signal].shift - shift) / spread, tail = 1 + z * z / 4;
    return std::isnan(z) ? 0 : std::log(spread / kUsualSpread * tail * tail * std::sqrt(tail));
}

Fit Scorer::fit(const Assignment& assignment) {
    Fit fit = of_structure_;
    if (tables.signals.empty()) return fit;
    atoms_.gather(tables, assignment);
    fit_shifts(assignment, fit);
    fit.equivalence += equivalence_cost(assignment);
    for (const Correlation& c : tables.correlations) {
        const auto [price, is_stretched] = fit_of(c, near_, atoms_);
        fit.correlations += price, fit.stretched += is_stretched;
    }
    fit.correlations +=
        absent_peaks_cost(tables, near_, {carbons, protonated_, unsaturated_}, assignment, atoms_);
    for (int bearer : assignment.bearer)
        fit.misfits +=
            std::ranges::count(assignment.bearer, bearer) > graph_->atoms[bearer].hydrogens;
    int exchangeable = 0;
    for (int a : members(bearers)) exchangeable += graph_->atoms[a].hydrogens;
    fit.misfits += std::max(0, tables.exchangeable - exchangeable);
    return fit;
}

void Scorer::fit_shifts(const Assignment& assignment, Fit& fit) const {
    for (int a : members(carbons)) {
        const int signal = assignment.signal[a];
        (signal == kNoSignal ? fit.equivalence : fit.shifts) += deviation_cost(a, signal);
        if (signal == kNoSignal) continue;
        fit.misfits += !may_give(a, signal);
        if (is_in_range(a, signal)) continue;
        ++(tables.is_strict ? fit.misfits : fit.outside_ranges);
        fit.shifts += kPriceOutsideRange + kPricePerPpmOutside * tables.excess(signal, *range_[a]);
    }
}

double Scorer::equivalence_cost(const Assignment& assignment) const {
    const auto shift_of = [&](int a) {
        return assignment.signal[a] == kNoSignal ? NAN : tables.signals[assignment.signal[a]].shift;
    };
    std::array<int, kMaxAtoms> earlier;
    double cost = 0;
    int seen = 0;
    for (int a : members(carbons)) {
        if (std::isnan(shift_of(a))) continue;
        // Each carbon is priced against the earlier one that suits it best.
        int most_rounds_alike = -1;
        bool is_split = false, is_geminal = false;
        for (int b : std::span(earlier).first(seen)) {
            if (assignment.signal[a] == assignment.signal[b]) {
                const int rounds =
                    std::ranges::mismatch(colours_[a], colours_[b]).in1 - colours_[a].begin();
                most_rounds_alike = std::max(most_rounds_alike, rounds);
            } else if (colour(a) == colour(b) && shift_of(a) != shift_of(b)) {
                is_split = true, is_geminal |= near_[a] & near_[b] && !has(unsaturated_, a);
            }
        }
        earlier[seen++] = a;
        if (most_rounds_alike == kRounds) continue;
        if (most_rounds_alike >= 0) cost += kPriceOfCoincidence[most_rounds_alike];
        if (is_split) cost += is_geminal ? kPriceOfGeminalSplit : kPriceOfSplit;
    }
    return cost;
}

}  // namespace molgen::spectra
