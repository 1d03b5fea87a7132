#include "predictor.hpp"

namespace molgen::spectra {
namespace {

// A change to these or to any hash below must raise CACHE_VERSION in shifts/learning.py.
enum ShiftFamily {
    kCentre = kSpheres + 1,
    kNeighbour,
    kNeighbourPair,
    kSecond,
    kSecondByPath,
    kThird,
    kThirdByPath,
    kFourth,
    kNeighbourSphere,
};

constexpr Feature shift_feature(int family, auto... parts) {
    return family << kFamilyShift | hash_of(family, parts...) >> (64 - kFamilyShift);
}

}  // namespace

void ShiftPredictor::look_at(const Graph& graph, const Environments& environments,
                             bool for_training) {
    graph_ = &graph, environments_ = &environments;
    additivity_.look_at(graph, environments);
    if (!model_.corrections && !for_training) return;
    const FunctionalGroups& groups = additivity_.groups;
    atoms_.resize(graph.size());
    for (int a = 0; a < graph.size(); ++a) {
        const Environments::Atom& atom = environments.atoms[a];
        const Hash bare = atom.element << 8 | atom.raises << 1 | groups.is_aromatic[a];
        const Hash coarse = bare << 16 | groups.of[a] << 4 | atom.hydrogens;
        atoms_[a] = {hash_of(coarse, atom.label), coarse, bare, {}};
    }
    // Spheres of radius 1 and 2, each coarse and fine, and then fine ones of radius 3 and 4.
    const auto grow = [&](int sphere, auto of_centre, auto of_neighbour) {
        for (int a = 0; a < graph.size(); ++a) {
            Hash around = 0;
            environments.each_neighbour(
                a, [&](int b, int) { around += mix(of_neighbour(atoms_[b])); });
            atoms_[a].sphere[sphere] = hash_of(of_centre(atoms_[a]), around);
        }
    };
    const auto sphere = [](int i) { return [i](const Atom& atom) { return atom.sphere[i]; }; };
    const auto fine = [](const Atom& atom) { return atom.fine; };
    grow(
        0, [](const Atom& atom) { return atom.coarse; },
        [](const Atom& atom) { return atom.bare; });
    grow(1, fine, [](const Atom& atom) { return atom.coarse; });
    grow(2, fine, sphere(0));
    grow(3, fine, sphere(1));
    grow(4, fine, sphere(3));
    grow(5, fine, sphere(4));
}

template <class Add>
void ShiftPredictor::each_feature(int carbon, Add add) const {
    const Atom& centre = atoms_[carbon];
    for (int i = 0; i < kSpheres; ++i) add(shift_feature(1 + i, centre.sphere[i]));
    add(shift_feature(kCentre, centre.coarse)), add(shift_feature(kCentre, centre.fine));

    const auto beyond = [&](int a, auto visit) { environments_->each_neighbour(a, visit); };
    const auto is_unsaturated = [&](int a) { return environments_->atoms[a].raises > 0; };
    const auto plain = [](int bond) { return std::min(bond, Environments::kRingBond); };
    beyond(carbon, [&](int a, int first_bond) {
        const Atom& first = atoms_[a];
        add(shift_feature(kNeighbour, centre.bare, first.coarse, plain(first_bond)));
        add(shift_feature(kNeighbour, centre.fine, first.fine, first_bond));
        add(shift_feature(kNeighbourSphere, centre.coarse, first.sphere[0]));
        beyond(carbon, [&](int other, int) {
            if (other < a)
                add(shift_feature(kNeighbourPair, centre.bare,
                                  mix(first.coarse) + mix(atoms_[other].coarse)));
        });
        beyond(a, [&](int b, int second_bond) {
            if (b == carbon) return;
            const Atom& second = atoms_[b];
            const Hash path =
                hash_of(centre.bare, first.bare, plain(first_bond) << 4 | plain(second_bond));
            add(shift_feature(kSecond, centre.bare, is_unsaturated(a), second.coarse));
            add(shift_feature(kSecondByPath, path, centre.coarse, second.fine));
            beyond(b, [&](int c, int third_bond) {
                if (c == a || c == carbon) return;
                const int conjugation = is_unsaturated(a) << 1 | is_unsaturated(b);
                add(shift_feature(kThird, centre.bare, conjugation, atoms_[c].coarse));
                add(shift_feature(kThirdByPath, path, second.bare, plain(third_bond),
                                  atoms_[c].coarse));
                // Beyond that, an effect carries only through multiple bonds.
                if (conjugation != 3) return;
                beyond(c, [&](int d, int fourth_bond) {
                    if (d != b && d != a && d != carbon)
                        add(shift_feature(kFourth, centre.bare, atoms_[c].bare, plain(fourth_bond),
                                          atoms_[d].coarse));
                });
            });
        });
    });
}

Prediction ShiftPredictor::predict(int carbon) {
    const Prediction plain = additivity_.predict(carbon);
    if (!model_.corrections) return plain;
    int correction = 0, largest_known = 0;
    each_feature(carbon, [&](Feature feature) {
        const int weight = (*model_.corrections)[feature], family = feature >> kFamilyShift;
        correction += weight;
        if (weight && family <= kSpheres) largest_known = family;
    });
    return {plain.shift + correction * ShiftModel::kUnit,
            plain.spread * model_.spread_factors[largest_known]};
}

std::vector<Feature> ShiftPredictor::features(int carbon) {
    std::vector<Feature> found;
    each_feature(carbon, [&](Feature feature) { found.push_back(feature); });
    return found;
}

}  // namespace molgen::spectra
