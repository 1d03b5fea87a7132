// The 13C shift of a carbon by additivity rules: a base value, and an increment for each
// substituent.
#pragma once

#include "functional_groups.hpp"

namespace molgen::spectra {

// All in ppm. shifts/increments.toml explains each.
struct Increments {
    struct Row {
        float base, spread;  // of a carbon that is itself of this group
        std::array<float, 3> alkane;
        std::array<float, 2> alkene, alkyne;
        std::array<float, 4> arene, in_arene;
        float carbonyl, derivative;
    };

    std::array<Row, kGroups> of;
    std::array<std::array<float, 4>, 4> steric;
    std::array<float, RingFacts::kLarge + 1> ring;
    std::array<float, 4> geminal;
    std::array<float, 4> fused_arene;
    std::array<float, 3> azole_nitrogen;
    float carbonic_acid_derivative;
};

struct Prediction {
    float shift = 0, spread = 0;  // the second is the scale of its error
};

class Additivity {
  public:
    explicit Additivity(const Increments& table) : table_(table) {}

    // The references must last while predictions are asked for.
    void look_at(const Graph& graph, const Environments& environments);
    Prediction predict(int carbon);

    FunctionalGroups groups;

  private:
    const Increments::Row& row(int a) const { return table_.of[groups.of[a]]; }
    auto links(int a) const { return graph_->atoms[a].links(); }
    const Environments::Atom& atom(int a) const { return environments_->atoms[a]; }

    bool is_within_group(int a, const Graph::Link& link) const;
    float of_alkane(int carbon);
    float of_multiple_bond(int carbon) const;
    float of_carbonyl(int carbon) const;
    Prediction of_arene(int carbon) const;
    Prediction in_ring(int carbon, const RingFacts::Ring& ring) const;

    const Increments& table_;
    const Graph* graph_ = nullptr;
    const Environments* environments_ = nullptr;
    std::vector<int> reached_, seen_by_;
};

}  // namespace molgen::spectra
