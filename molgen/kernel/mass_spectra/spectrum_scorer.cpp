#include "spectrum_scorer.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include "../base/require.hpp"

namespace molgen::spectra {
namespace {

// No prediction is better than this, so a cosine nearer to 1 counts for no more.
constexpr double kLeastMisfit = 0.02;
constexpr float kLeastAbundance = 0.005f;

// Compilers do not keep plain arrays in vector registers.
using Four = float __attribute__((vector_size(16)));

template <class Number>
Number load(const float* from) {
    Number number;
    std::memcpy(&number, from, sizeof number);
    return number;
}

float dot(std::span<const float> one, std::span<const float> other) {
    Four sums{};
    std::size_t i = 0;
    for (; i + 4 <= one.size(); i += 4) sums += load<Four>(&one[i]) * load<Four>(&other[i]);
    for (; i < one.size(); ++i) sums[0] += one[i] * other[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

// Sums the columns from `start` on, in blocks of so many numbers. Returns where the blocks end.
template <class Number, std::size_t kCount>
std::size_t sum_rows(std::span<const float* const> rows, std::span<float> sums, std::size_t start) {
    constexpr std::size_t kStep = sizeof(Number) / sizeof(float);
    for (; start + kCount * kStep <= sums.size(); start += kCount * kStep) {
        Number block[kCount]{};
        for (const float* row : rows) {
            for (std::size_t i = 0; i < kCount; ++i)
                block[i] += load<Number>(row + start + i * kStep);
        }
        std::memcpy(&sums[start], block, sizeof block);
    }
    return start;
}

}  // namespace

SpectrumScorer::SpectrumScorer(const MassSpectrum& spectrum)
    : heights(spectrum.masses.size()), spectrum_(spectrum), fragmenter_(spectrum.kind_masses) {
    require(!heights.empty() && heights.size() == spectrum.heights.size());
    require(std::ranges::is_sorted(spectrum.masses) && spectrum.masses[0] > 0);
    require(!spectrum.library ||
            (spectrum.library->rows && spectrum.library->heights.size() >= heights.size()));
    intensities_.resize(spectrum.masses.back() + 1);
}

// If the misfit is normal noise of unknown size, the odds go as a power of its square.
double SpectrumScorer::score_of(double of_cosine) const {
    return -spectrum_.weight *
           std::log((1 - of_cosine * of_cosine + kLeastMisfit) / (1 + kLeastMisfit));
}

double SpectrumScorer::normalise() {
    const float product = dot(heights, spectrum_.heights), square = dot(heights, heights);
    const float scale = square > 0 ? 1 / std::sqrt(square) : 0;
    for (float& height : heights) height *= scale;
    return product * scale;
}

double SpectrumScorer::upper_bound(const Environments& environments) {
    if (!spectrum_.library) return bound_ = score_of(1);
    predict_by_library(environments);
    // The rules take the most time. They are allowed to close the angle to the measured spectrum
    // only by so many radians, so that most structures need not be put through them.
    const float share = spectrum_.library->share, gain = (1 - share) * (1 - share);
    return bound_ = score_of(std::cos(std::max(std::acos(std::min(normalise(), 1.0)) - gain, 0.0)));
}

double SpectrumScorer::score(const Graph& graph, const Environments& environments) {
    by_library_ = heights;
    predict_by_rules(graph, environments);
    cosine = normalise();
    if (spectrum_.library) {
        for (std::size_t i = 0; i < heights.size(); ++i)
            heights[i] += spectrum_.library->share * (by_library_[i] - heights[i]);
        cosine = normalise();
    }
    return std::min(score_of(cosine), bound_);
}

void SpectrumScorer::predict_by_library(const Environments& environments) {
    const LibraryModel& model = *spectrum_.library;
    const std::size_t width = heights.size();
    rows_.assign(1, model.heights.data());
    each_spectrum_feature(environments, scratch_, [&](Feature feature) {
        const std::size_t start = (*model.rows)[feature] * width;
        if (start && start <= model.heights.size() - width)
            rows_.push_back(model.heights.data() + start);
    });
    std::size_t done = sum_rows<Four, 8>(rows_, heights, 0);
    done = sum_rows<Four, 2>(rows_, heights, done);
    if (width < 8) {
        sum_rows<float, 1>(rows_, heights, 0);
    } else if (done < width) {
        sum_rows<Four, 2>(rows_, heights, width - 8);
    }
    for (float& height : heights) height = std::max(height, 0.f);
}

const SpectrumScorer::Pattern& SpectrumScorer::pattern_of(const Graph& graph, const Piece& piece) {
    const Hash formula = piece.heavy_formula();
    auto& [recent, pattern] = recent_patterns_[(formula >> 23) % recent_patterns_.size()];
    if (recent != formula) {
        Pattern& known = patterns_[formula];
        if (known.empty()) known = compute_pattern(graph, piece.atoms);
        recent = formula, pattern = &known;
    }
    return *pattern;
}

SpectrumScorer::Pattern SpectrumScorer::compute_pattern(const Graph& graph, AtomSet atoms) const {
    Pattern pattern;
    std::vector<int> kinds;
    for (int a : members(atoms)) kinds.push_back(graph.atoms[a].kind);
    std::ranges::sort(kinds);
    std::map<int, float> whole{{0, 1}};
    for (int kind : kinds) {
        std::map<int, float> next;
        for (const auto& [offset, abundance] : whole) {
            for (const auto& [more, share] : spectrum_.isotopes[kind])
                next[offset + more] += abundance * share;
        }
        whole.swap(next);
    }
    std::ranges::copy_if(whole, std::back_inserter(pattern),
                         [](auto peak) { return peak.second > kLeastAbundance; });
    return pattern;
}

void SpectrumScorer::predict_by_rules(const Graph& graph, const Environments& environments) {
    std::ranges::fill(intensities_, 0);
    for (const Fragment& fragment : fragments_of(graph, environments)) {
        const int mass = fragment.mass();
        if (!mass) continue;
        for (const auto& [offset, abundance] : pattern_of(graph, fragment.piece)) {
            const std::size_t own = mass + offset;
            if (own < intensities_.size()) intensities_[own] += abundance * fragment.weight;
        }
    }
    for (std::size_t i = 0; i < heights.size(); ++i)
        heights[i] = intensities_[spectrum_.masses[i]] * spectrum_.masses[i];
    for (float& height : heights) height = std::sqrt(height);
}

}  // namespace molgen::spectra
