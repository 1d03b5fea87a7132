// How much a structure looks like the compounds that exist: a sum of weights, one for each feature.
//
// A feature is a hashed piece of the structure, such as an atom with its neighbours or a ring with
// its atoms. The weights are whole numbers, so their order cannot show in the sum.
//
// The *local* part comes from the first spheres and the ring systems. The rest may add no more than
// a cap, so that a search can tell from the local part alone that a structure is out of the
// running.
#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "../environments/environments.hpp"

namespace molgen {

// Its highest bits tell its family.
using Feature = std::uint32_t;
inline constexpr int kFamilyShift = 27, kFamilies = 32;
inline constexpr int kLocalFamilies = 14;  // the first so many

class FeatureWeights {
  public:
    static constexpr double kUnit = 0.001;

    // A feature that is not listed has the weight of its family in `unknown`.
    FeatureWeights(std::span<const Feature> features, std::span<const std::int16_t> weights,
                   const std::array<std::int16_t, kFamilies>& unknown, int cap, int cap_per_atom);

    int cap_for(int atoms) const { return cap_ + atoms * cap_per_atom_; }

    int operator[](Feature feature) const {
        const Entry one = table_[first_place(feature)], other = table_[second_place(feature)];
        int weight = unknown_[feature >> kFamilyShift];
        weight = one.feature == feature ? one.weight : weight;
        return other.feature == feature ? other.weight : weight;
    }

  private:
    struct Entry {
        Feature feature;  // 0 if there is none
        int weight;
    };

    // Cuckoo hashing: a feature is in one of two places.
    std::size_t first_place(Feature feature) const { return feature & mask_; }
    std::size_t second_place(Feature feature) const {
        return feature * 0x9e3779b97f4a7c15 >> 36 & mask_;
    }

    std::array<std::int16_t, kFamilies> unknown_;
    int cap_, cap_per_atom_;
    std::size_t mask_;
    std::vector<Entry> table_;
};

class Likelihood {
  public:
    explicit Likelihood(const std::vector<Kind>& kinds) : environments_(kinds) {}

    // Always with the same weights. A score below the floor may be given as the floor.
    double score(const Graph& graph, const FeatureWeights& weights, double floor = -INFINITY) {
        describe(graph);
        return score_described(graph, weights, floor);
    }
    // The same in two steps, between which environments() may be used.
    void describe(const Graph& graph);
    double score_described(const Graph& graph, const FeatureWeights& weights, double floor);

    // Of the graph that was scored last, in the units of the weights.
    int first_sphere_score(int a) const {
        return environments_.atoms[a].is_heavy ? spheres_[a].score : 0;
    }
    int ring_systems_and_cap() const { return ring_systems_score_ + cap_; }
    const Environments& environments() const { return environments_; }

    // For training: all that score() adds up, with repetitions.
    std::vector<Feature> features(const Graph& graph);

  private:
    // An atom with its neighbours: hashes that leave out its rings, and also its neighbours'
    // states.
    struct Sphere {
        Hash full = 0, by_states, by_elements;
        int score;
    };

    // Each calls add(feature).
    template <class Add>
    Sphere describe_sphere(int a, Add add) const;
    template <class Add>
    void describe_ring_systems(Add add) const;
    template <class Add>
    void describe_rings(Add add) const;
    template <class Add>
    void describe_the_rest(const Graph& graph, Add add);
    template <class Add>
    void describe_pairs(const Graph& graph, Add add);

    Environments environments_;
    std::vector<Sphere> spheres_;  // by atom
    // Successive structures have most spheres in common, and often all their rings.
    std::vector<Sphere> recent_spheres_;
    std::vector<std::pair<Feature, int>> recent_weights_;
    int ring_systems_score_ = 0, cap_ = 0;
    std::vector<int> functional_;              // the atoms whose distances are features
    std::vector<std::vector<int>> distances_;  // by atom; empty until it is needed
    bool has_new_distances_ = true;
    Graph::Sweep sweep_;
};

}  // namespace molgen
