// The likelihood of the structures of a walk, where only those above a floor matter.
//
// Most are told to be below it by the local part of their score, with the cap on the rest. That
// part is a sum over the vertices, each with its first sphere, and the same spheres come again and
// again. Looking them up is ten times as quick as the whole score.
#pragma once

#include "likelihood.hpp"

namespace molgen {

class BoundedLikelihood {
  public:
    BoundedLikelihood(const std::vector<Kind>& kinds, const FeatureWeights& weights)
        : kinds_(kinds), weights_(weights), likelihood_(kinds) {}

    // To be told of each new core, and of each change to the edges, bond orders or ligands.
    void forget_core() { knows_core_ = knows_bonds_ = false; }
    void forget_bonds() { knows_bonds_ = false; }

    // For a complete structure. A score below the floor may be given as the floor.
    double score(const Structure& s, const Recipe& recipe, double floor);

  private:
    static constexpr int kEntries = 1 << 15;

    struct Entry {
        Hash sphere = 0;
        int score = 0;  // with that of its ligands, and of its further atoms if it is a macroatom
    };

    Entry& entry_of(int v) { return entries_[(spheres_[v] >> 40) % kEntries]; }
    void learn_core(const Structure& s);
    void learn_bonds(const Structure& s, const Recipe& recipe);
    void find_spheres(const Structure& s);
    void learn_spheres(const Structure& s);

    const std::vector<Kind>& kinds_;
    const FeatureWeights& weights_;
    Likelihood likelihood_;
    Graph graph_;

    bool knows_core_ = false, knows_bonds_ = false;
    int core_score_ = 0;                                  // with the cap
    std::array<std::uint8_t, kMaxEdges> ring_of_edge_{};  // 0 in a chain
    std::array<Hash, kMaxEdges> bond_{};
    // By vertex: hashes of its rings, of its state but for its kind, and of its first sphere.
    std::array<Hash, kMaxVertices> rings_{}, state_{}, spheres_{};
    std::vector<Entry> entries_ = std::vector<Entry>(kEntries);
};

}  // namespace molgen
