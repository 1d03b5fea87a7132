#include "spectrum_scorer.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "../base/require.hpp"

namespace molgen::spectra {
namespace {

// No prediction is better than this, so a cosine nearer to 1 counts for no more.
constexpr double kLeastMisfit = 0.02;
constexpr float kLeastAbundance = 0.005f;

}  // namespace

SpectrumScorer::SpectrumScorer(const MassSpectrum& spectrum) : heights(spectrum.masses.size()), spectrum_(spectrum) {
    require(!heights.empty() && heights.size() == spectrum.heights.size());
    require(std::ranges::is_sorted(spectrum.masses) && spectrum.masses[0] > 0);
    require(!spectrum.library || (spectrum.library->rows && spectrum.library->heights.size() >= heights.size()));
    intensities_.resize(spectrum.masses.back() + 1);
}

// If the misfit is normal noise of unknown size, the odds go as a power of its square.
double SpectrumScorer::score(const Graph& graph, const Environments& environments) {
    spectrum_.library ? predict_by_library(environments) : predict_by_rules(graph, environments);
    double product = 0, square = 0;
    for (std::size_t i = 0; i < heights.size(); ++i)
        product += heights[i] * spectrum_.heights[i], square += heights[i] * heights[i];
    cosine = square > 0 ? product / std::sqrt(square) : 0;
    return -spectrum_.weight * std::log((1 - cosine * cosine + kLeastMisfit) / (1 + kLeastMisfit));
}

void SpectrumScorer::predict_by_library(const Environments& environments) {
    const LibraryModel& model = *spectrum_.library;
    const std::size_t width = heights.size();
    std::copy_n(model.heights.begin(), width, heights.begin());
    each_spectrum_feature(environments, scratch_, [&](Feature feature) {
        const std::size_t start = (*model.rows)[feature] * width;
        if (!start || start > model.heights.size() - width) return;
        const float* __restrict row = model.heights.data() + start;
        float* __restrict sum = heights.data();
        for (std::size_t i = 0; i < width; ++i) sum[i] += row[i];
    });
    for (float& height : heights) height = std::max(height, 0.f);
}

int SpectrumScorer::mass_of(const Graph& graph, const Fragment& fragment) const {
    int mass = 0, hydrogens = fragment.hydrogen_shift;
    for (int a : members(fragment.atoms))
        mass += spectrum_.kind_masses[graph.atoms[a].kind], hydrogens += graph.atoms[a].hydrogens;
    return hydrogens < 0 ? 0 : mass + hydrogens;
}

const SpectrumScorer::Pattern& SpectrumScorer::pattern_of(const Graph& graph, AtomSet atoms) {
    Hash formula = 0;
    for (int a : members(atoms)) formula += hash_of(graph.atoms[a].kind + 1, 1);
    Pattern& pattern = patterns_[formula];
    if (!pattern.empty()) return pattern;
    std::vector<int> kinds;
    for (int a : members(atoms)) kinds.push_back(graph.atoms[a].kind);
    std::ranges::sort(kinds);
    std::map<int, float> whole{{0, 1}};
    for (int kind : kinds) {
        std::map<int, float> next;
        for (const auto& [offset, abundance] : whole) {
            for (const auto& [more, share] : spectrum_.isotopes[kind]) next[offset + more] += abundance * share;
        }
        whole.swap(next);
    }
    std::ranges::copy_if(whole, std::back_inserter(pattern), [](auto peak) { return peak.second > kLeastAbundance; });
    return pattern;
}

void SpectrumScorer::predict_by_rules(const Graph& graph, const Environments& environments) {
    std::ranges::fill(intensities_, 0);
    AtomSet last;
    const Pattern* pattern = nullptr;
    for (const Fragment& fragment : fragments_of(graph, environments)) {
        const int mass = mass_of(graph, fragment);
        if (!mass) continue;
        if (std::exchange(last, fragment.atoms) != fragment.atoms) pattern = &pattern_of(graph, last);
        for (const auto& [offset, abundance] : *pattern) {
            if (std::size_t(mass + offset) < intensities_.size()) intensities_[mass + offset] += abundance * fragment.weight;
        }
    }
    for (std::size_t i = 0; i < heights.size(); ++i)
        heights[i] = std::sqrt(intensities_[spectrum_.masses[i]] * spectrum_.masses[i]);
}

}  // namespace molgen::spectra
