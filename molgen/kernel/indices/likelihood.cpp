#include "likelihood.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "../base/require.hpp"

namespace molgen {
namespace {

// The stored weights go by these numbers, and by all hashes below.
enum Family {
    kState = 1,
    kStateAndRing,
    kLabel,
    kNeighbourElements,
    kNeighbourStates,
    kFirstSphere,
    kBond,
    kBondAndRings,
    kAngle,
    kStrain,
    kRingPair,
    kRingSystem,
    kRingSystemSize,
    kBondSphere = kLocalFamilies,
    kSecondSphere,
    kSecondSphereInFull,
    kRingMakeUp,
    kRingSequence,
    kRingSubstitution,
    kDistance,
    kVariety,
    kTally,
};

constexpr int kRecentSpheres = 1 << 12, kRecentWeights = 1 << 13, kFarthest = 9;

constexpr Feature feature(Family family, auto... parts) {
    return family << kFamilyShift | hash_of(family, parts...) >> (64 - kFamilyShift);
}

// Its order in a chain, or else just that it lies in a ring.
constexpr int plain(int bond) { return std::min(bond, Environments::kRingBond); }

constexpr Hash hybrid(const Environments::Atom& atom) { return atom.element << 4 | atom.raises; }

// Roughly how many distinct values there have been.
class Variety {
  public:
    void add(Hash value) { seen_[value >> 62] |= bit(value >> 56 & 63), ++values_; }
    int distinct() const {
        return size_of(seen_[0]) + size_of(seen_[1]) + size_of(seen_[2]) + size_of(seen_[3]);
    }
    // In eighths, the share that repeats an earlier one.
    int repetition() const { return values_ ? 8 * (values_ - distinct()) / values_ : 0; }

  private:
    std::array<Mask, 4> seen_{};
    int values_ = 0;
};

}  // namespace

FeatureWeights::FeatureWeights(std::span<const Feature> features,
                               std::span<const std::int16_t> weights,
                               const std::array<std::int16_t, kFamilies>& unknown, int cap,
                               int cap_per_atom)
    : unknown_(unknown),
      cap_(cap),
      cap_per_atom_(cap_per_atom),
      mask_(std::bit_ceil(9 * features.size() / 4 + 1024) - 1),
      table_(mask_ + 1) {
    require(features.size() == weights.size(), "each feature needs a weight");
    for (std::size_t i = 0; i < features.size(); ++i) {
        Entry entry{features[i], weights[i]};
        std::size_t place = first_place(entry.feature);
        for (int moves = 0; std::swap(entry, table_[place]), entry.feature; ++moves) {
            require(moves < 10'000, "the features do not fit their table");
            const bool was_first = place == first_place(entry.feature);
            place = was_first ? second_place(entry.feature) : first_place(entry.feature);
        }
    }
}

template <class Add>
Likelihood::Sphere Likelihood::describe_sphere(int a, Add add) const {
    const auto& atoms = environments_.atoms;
    const Environments::Atom& atom = atoms[a];
    const RingFacts::Atom& facts = environments_.rings.atoms[a];
    Hash elements = 0, states = 0, strain = 0;
    std::array<Hash, kMaxValence> arms;
    int degree = 0;
    environments_.each_neighbour(a, [&](int b, int bond) {
        const Environments::Atom& other = atoms[b];
        const Hash arm = hash_of(hybrid(other), plain(bond));
        elements += arm;
        states += hash_of(other.state, plain(bond));
        strain += hash_of(other.raises > other.chain_raises, bond);
        add(feature(kBond, mix(atom.state) + mix(other.state), plain(bond)));
        add(feature(kBondAndRings, mix(atom.state) + mix(other.state), bond));
        for (int i = 0; i < degree; ++i) add(feature(kAngle, atom.state, arm + arms[i]));
        arms[degree++] = arm;
    });
    const Sphere sphere{atom.sphere, hash_of(atom.state, states), hash_of(atom.state, elements), 0};
    add(feature(kState, atom.state));
    add(feature(kStateAndRing, atom.state, facts.smallest));
    add(feature(kLabel, atom.label));
    add(feature(kNeighbourElements, sphere.by_elements));
    add(feature(kNeighbourStates, sphere.by_states));
    add(feature(kFirstSphere, sphere.full));
    if (facts.ring_bonds) add(feature(kStrain, atom.raises, facts.next_smallest, strain));
    return sphere;
}

template <class Add>
void Likelihood::describe_ring_systems(Add add) const {
    const auto& rings = environments_.rings.rings;
    for (std::size_t i = 0; i < rings.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            int common = 0;
            for (int a : rings[i].atoms()) common += std::ranges::count(rings[j].atoms(), a);
            const auto [small, large] = std::minmax(rings[i].size, rings[j].size);
            if (common) add(feature(kRingPair, small, large, common));
        }
    }
    for (const auto& [atoms, cycles, shape] : environments_.rings.systems) {
        add(feature(kRingSystem, shape));
        add(feature(kRingSystemSize, std::min(atoms, 24), std::min(cycles, 8)));
    }
}

template <class Add>
void Likelihood::describe_rings(Add add) const {
    const auto& atoms = environments_.atoms;
    for (const RingFacts::Ring& ring : environments_.rings.rings) {
        const auto at = [&](int i) -> auto& {
            return atoms[ring.atom[i < ring.size ? i : i - ring.size]];
        };
        const auto kind = [&](int i) { return hybrid(at(i)) << 1 | (at(i).chain_raises > 0); };
        Hash make_up = 0, sequence = 0, substitution = 0;
        for (int i = 0; i < ring.size; ++i) {
            const Environments::Atom& atom = at(i + 1);
            make_up += (atom.raises > atom.chain_raises) + 16 * (atom.chain_raises > 0) +
                       256 * (atom.element != 6);
            // An atom with both its neighbours, in either direction.
            const auto [low, high] = std::minmax({kind(i), kind(i + 2)});
            sequence += mix(low << 32 | high << 16 | kind(i + 1));
            const auto [one, other] = std::minmax(at(i).state, at(i + 2).state);
            substitution += hash_of(one << 32 | other, atom.state);
        }
        add(feature(kRingMakeUp, ring.size, make_up));
        add(feature(kRingSequence, sequence));
        add(feature(kRingSubstitution, substitution));
    }
}

// Heteroatoms and the branch points of chains, by their distances.
template <class Add>
void Likelihood::describe_pairs(const Graph& graph, Add add) {
    const auto& atoms = environments_.atoms;
    // Univalent atoms may have moved though the rings are the same.
    const auto is_univalent = [&](int a) {
        return graph.atoms[a].degree + graph.atoms[a].hydrogens == 1;
    };
    if (std::exchange(has_new_distances_, false)) {
        distances_.resize(graph.size());
        for (auto& row : distances_) row.clear();
    }
    const auto bearer = [&](int a) {
        return is_univalent(a) && graph.atoms[a].degree ? graph.atoms[a].link[0].atom : a;
    };
    for (std::size_t i = 1; i < functional_.size(); ++i) {
        const int a = functional_[i], from = bearer(a);
        if (distances_[from].empty()) graph.sweep(from, sweep_), distances_[from] = sweep_.distance;
        for (std::size_t j = 0; j < i; ++j) {
            const int b = functional_[j], to = bearer(b);
            const int distance = distances_[from][to] + (from != a) + (to != b);
            const auto [one, other] = std::minmax(atoms[a].state, atoms[b].state);
            add(feature(kDistance, one << 32 | other, std::min(distance, kFarthest)));
        }
    }
}

template <class Add>
void Likelihood::describe_the_rest(const Graph& graph, Add add) {
    const auto& atoms = environments_.atoms;
    Variety first_spheres, second_spheres, groups;
    unsigned heavy = 0;
    int methyls = 0, donors = 0, branches = 0;
    functional_.clear();
    for (int a = 0; a < std::ssize(atoms); ++a) {
        const Environments::Atom& atom = atoms[a];
        if (!atom.is_heavy) continue;
        Hash coarse = 0, fine = 0;
        environments_.each_neighbour(a, [&](int b, int bond) {
            coarse += spheres_[b].by_elements;
            fine += spheres_[b].full;
            if (b < a)
                add(feature(kBondSphere, spheres_[a].by_elements + spheres_[b].by_elements,
                            plain(bond)));
        });
        add(feature(kSecondSphere, spheres_[a].by_elements, coarse));
        const Feature second = feature(kSecondSphereInFull, atom.sphere, fine);
        add(second);
        first_spheres.add(spheres_[a].by_elements);
        second_spheres.add(Hash{second} << (64 - kFamilyShift));
        const bool is_carbon = atom.element == 6,
                   in_chain = !environments_.rings.atoms[a].ring_bonds;
        if (!is_carbon) groups.add(spheres_[a].by_elements);
        if (!is_carbon || (in_chain && atom.degree > 2 && !atom.raises)) functional_.push_back(a);
        ++heavy;
        methyls += is_carbon && atom.hydrogens == 3;
        donors += is_carbon ? 0 : atom.hydrogens;
        branches += atom.degree > 2 && !atom.raises;
    }
    describe_pairs(graph, add);
    describe_rings(add);
    // Known compounds are more symmetric than their isomers, and have fewer kinds of group.
    const int size = std::min<int>(std::bit_width(heavy + 3), 6);
    add(feature(kVariety, 0, size, second_spheres.repetition()));
    add(feature(kVariety, 1, std::min(second_spheres.distinct(), 30)));
    add(feature(kVariety, 2, std::min(first_spheres.distinct(), 20)));
    add(feature(kVariety, 3, std::min(groups.distinct(), 10)));
    add(feature(kTally, 0, std::min(methyls, 10)));
    add(feature(kTally, 1, std::min(donors, 8)));
    add(feature(kTally, 2, std::min(branches, 10)));
    add(feature(kTally, 3, size, std::min(graph.rings(), 8)));
}

void Likelihood::describe(const Graph& graph) {
    environments_.describe(graph);
    has_new_distances_ |= environments_.has_new_rings;
    spheres_.resize(graph.size());
}

double Likelihood::score_described(const Graph& graph, const FeatureWeights& weights,
                                   double floor) {
    recent_spheres_.resize(kRecentSpheres);
    recent_weights_.resize(kRecentWeights);
    int total = 0, part = 0, heavy = 0;
    // The whole table is too large for the processor's cache.
    const auto add_to_part = [&](Feature feature) {
        auto& recent = recent_weights_[feature % kRecentWeights];
        if (recent.first != feature) recent = {feature, weights[feature]};
        part += recent.second;
    };
    if (environments_.has_new_rings) describe_ring_systems(add_to_part), ring_systems_score_ = part;
    for (int a = 0; a < graph.size(); ++a) {
        const Environments::Atom& atom = environments_.atoms[a];
        if (!atom.is_heavy) continue;
        Sphere& recent = recent_spheres_[atom.sphere % kRecentSpheres];
        if (recent.full != atom.sphere) {
            part = 0;
            recent = describe_sphere(a, add_to_part);
            recent.score = part;
        }
        spheres_[a] = recent;
        total += recent.score;
        ++heavy;
    }
    part = 0, cap_ = weights.cap_for(heavy);
    total += ring_systems_score_;
    if ((total + cap_) * FeatureWeights::kUnit <= floor) return floor;
    describe_the_rest(graph, add_to_part);
    return (total + std::min(part, cap_)) * FeatureWeights::kUnit;
}

std::vector<Feature> Likelihood::features(const Graph& graph) {
    std::vector<Feature> found;
    const auto add = [&](Feature feature) { found.push_back(feature); };
    describe(graph);
    describe_ring_systems(add);
    for (int a = 0; a < graph.size(); ++a) {
        if (environments_.atoms[a].is_heavy) spheres_[a] = describe_sphere(a, add);
    }
    describe_the_rest(graph, add);
    return found;
}

}  // namespace molgen
