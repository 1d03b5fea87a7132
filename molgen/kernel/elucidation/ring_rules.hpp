// Rules of thumb for the rings of a skeleton, which stand in for the likelihood at a hundredth of
// its cost: rings of five and six are usual, aromatic ones most of all, and bridges are not.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "../base/atom_set.hpp"

namespace molgen::spectra {

class RingRules {
  public:
    struct Atoms {
        AtomSet all, carbons, unsaturated, linear;
    };

    // `cycles` is the cyclomatic number.
    float cost(const Neighbours& near, const Atoms& atoms, int cycles) {
        if (cycles == 0) return 0;
        list_rings(near, atoms.all);
        float cost =
            kPerCycle * cycles + kPerSurplusRing * std::max<int>(0, std::ssize(rings_) - cycles);
        for (std::size_t i = 0; i < rings_.size(); ++i) {
            const AtomSet ring = rings_[i];
            const int size = size_of(ring), unsaturated = size_of(ring & atoms.unsaturated);
            const bool is_aromatic = size == 6
                                         ? unsaturated == 6
                                         : size == 5 && unsaturated >= 4 &&
                                               !((ring & atoms.carbons) - atoms.unsaturated) &&
                                               ring - atoms.carbons;
            cost += size < 5 ? kStrain * unsaturated : is_aromatic ? kAromatic[size - 5] : kUsual;
            if (ring & atoms.linear) cost += kLinearAtom;
            for (const AtomSet other : std::span(rings_).first(i)) {
                const AtomSet common = ring & other;
                if (size_of(common) > 2)
                    cost += common & atoms.unsaturated ? kUnsaturatedBridge : kBridge;
            }
        }
        return cost;
    }

  private:
    static constexpr float kPerCycle = 2.5f, kPerSurplusRing = 3, kUsual = -3,
                           kAromatic[] = {-5.5f, -7.5f};
    static constexpr float kStrain = 1.2f, kLinearAtom = 8, kBridge = 1, kUnsaturatedBridge = 7;

    // The chordless ones of up to six atoms, each from its lowest atom.
    void list_rings(const Neighbours& near, AtomSet higher) {
        rings_.clear();
        for (int a : members(higher)) {
            AtomSet ends = near[a] & (higher -= a, higher);
            const AtomSet far = higher - near[a];
            for (int b : members(has_several(ends) ? ends : AtomSet{})) {
                for (int c : members((ends -= b, ends)))
                    list_through(near, AtomSet::of(a) | b | c, b, c, far);
            }
        }
    }

    // Those that close a path, whose ends are b and c, by atoms of `far`.
    void list_through(const Neighbours& near, AtomSet path, int b, int c, AtomSet far) {
        if (has(near[b], c)) return rings_.push_back(path);
        for (int x : members(near[b] & near[c] & far)) rings_.push_back(path | x);
        for (int x : members((near[b] & far) - near[c])) {
            for (int y : members((near[c] & far) - near[b])) {
                if (has(near[x], y)) {
                    rings_.push_back(path | x | y);
                    continue;
                }
                for (int z : members((near[x] & near[y] & far) - near[b] - near[c]))
                    rings_.push_back(path | x | y | z);
            }
        }
    }

    std::vector<AtomSet> rings_;
};

}  // namespace molgen::spectra
