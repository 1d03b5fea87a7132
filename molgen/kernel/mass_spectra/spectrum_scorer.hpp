// How well a structure explains an EI mass spectrum, at unit resolution.
//
// The measured and the predicted spectrum are compared by the cosine of their *heights*: the square
// roots of intensity times m/z, which give the small peaks of high mass their due.
#pragma once

#include <memory>
#include <unordered_map>

#include "../indices/likelihood.hpp"
#include "fragmentation.hpp"

namespace molgen::spectra {

// A linear model from a structure's features to its heights, for one formula.
struct LibraryModel {
    std::shared_ptr<const FeatureWeights> rows;  // a feature's number from 1, or 0 if it has none
    std::vector<float> heights;  // a row for each, after one that all structures get
    float share;                 // of the prediction; the fragmentation rules have the rest
};

struct MassSpectrum {
    // The masses that the formula can give within the range that was scanned, and their heights.
    // Those of all measured peaks make a unit vector.
    std::vector<int> masses;
    std::vector<float> heights;
    // By kind: its nominal mass, and the abundance of each isotope with its offset from that.
    std::vector<int> kind_masses;
    std::vector<std::vector<std::pair<int, float>>> isotopes;
    std::shared_ptr<const LibraryModel> library;  // with none, the fragmentation rules predict
    float weight;
};

// Calls add(feature) for each that a library model may know, with repetitions.
void each_spectrum_feature(const Environments& environments, std::vector<Hash>& scratch, auto add) {
    const auto feature = [](int family, auto... parts) {
        return Feature(hash_of(family, parts...) >> 32) | 1;
    };
    const auto& atoms = environments.atoms;
    scratch.resize(atoms.size());
    for (int a = 0; a < std::ssize(atoms); ++a) {
        Hash around = 0;
        environments.each_neighbour(a, [&](int b, int bond) {
            const int plain = std::min(bond, Environments::kRingBond);
            around += hash_of(atoms[b].element, atoms[b].raises, plain);
            if (b < a) add(feature(1, mix(atoms[a].state) + mix(atoms[b].state), plain));
        });
        scratch[a] = hash_of(atoms[a].state, around);
        add(feature(2, atoms[a].label)), add(feature(3, scratch[a])),
            add(feature(4, atoms[a].sphere));
    }
    for (int a = 0; a < std::ssize(atoms); ++a) {
        Hash around = 0;
        environments.each_neighbour(a, [&](int b, int) { around += mix(scratch[b]); });
        add(feature(5, scratch[a], around));
    }
    for (const RingFacts::System& system : environments.rings.systems)
        add(feature(6, system.shape));
}

class SpectrumScorer {
  public:
    explicit SpectrumScorer(const MassSpectrum& spectrum);

    // A score is a logarithm of odds, from 0 up. The bound is quick, and must be asked for first.
    double upper_bound(const Environments& environments);
    double score(const Graph& graph, const Environments& environments);

    // Of the last structure.
    double cosine = 0;
    std::vector<float> heights;  // by the spectrum's masses

    const std::vector<Fragment>& fragments_of(const Graph& graph,
                                              const Environments& environments) {
        return fragmenter_.fragments_of(graph, environments);
    }

  private:
    using Pattern = std::vector<std::pair<int, float>>;  // isotopes: offsets and abundances

    double score_of(double of_cosine) const;
    // Scales the heights to a unit vector, and returns its cosine with the measured one.
    double normalise();
    void predict_by_library(const Environments& environments);
    void predict_by_rules(const Graph& graph, const Environments& environments);
    const Pattern& pattern_of(const Graph& graph, const Piece& piece);
    Pattern compute_pattern(const Graph& graph, AtomSet atoms) const;

    const MassSpectrum& spectrum_;
    double bound_ = 0;
    Fragmenter fragmenter_;
    std::vector<Hash> scratch_;
    std::vector<const float*> rows_;
    std::vector<float> by_library_;
    std::vector<float> intensities_;  // by mass
    std::unordered_map<Hash, Pattern> patterns_;
    std::array<std::pair<Hash, const Pattern*>, 1024> recent_patterns_{};  // quicker to look up
};

}  // namespace molgen::spectra
