// What is known of an unknown compound: its atoms, any NMR signals with their correlations, and
// any mass spectrum.
//
// Both searches build the *skeleton*: which atoms are bound, and how many hydrogens each has. The
// valence that an atom has left is its *raises*, and multiple bonds are placed last. So Kekulé
// forms cost nothing, and hybridization is settled along the way.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "../base/atom_set.hpp"
#include "../mass_spectra/spectrum_scorer.hpp"
#include "../shifts/predictor.hpp"

namespace molgen::spectra {

using States = Mask;
using Classes = std::uint16_t;

inline constexpr int kMaxClasses = 16, kMaxSignals = 200, kMaxCorrelations = 2048;
inline constexpr int kNoSignal = -1, kUnlimited = 1000;

// What an atom of the formula may become: itself, or the root of a group of higher valence.
struct Unit {
    // A further atom of the group, which is bound to the root alone.
    struct Tail {
        int plain, kind, order;
    };

    int plain;  // the unit that the atom is by itself
    int kind;
    int valence;  // without the bonds to its tails
    std::vector<Tail> tails;
    Mask partners;  // the units that it may be bound to
};

struct State {
    int unit, hydrogens, degree;
};

// A carbon with its neighbours, and the shifts that it can then have.
struct ShiftRange {
    int state;
    std::vector<int> neighbours;  // their classes
    float low, high;
    std::pair<float, float> gap;  // within those, as between alkynes and allenes; may be empty

    // How many ppm a shift lies outside, or 0 or less if it lies within.
    float excess(float shift) const {
        return std::max(
            {low - shift, shift - high, std::min(shift - gap.first, gap.second - shift)});
    }
};

// The signal of one or more carbons, or of protons on heteroatoms. In LSD's language, any atom.
struct Signal {
    float shift;  // NaN unless it is a carbon's, and known
    int plain;    // the unit of its atoms, or -1 for protons on heteroatoms
    States states;
    int count;           // of its atoms at least, or of its protons
    bool may_have_more;  // atoms
    int twin;            // signals with the same number can be swapped without any effect
    // What it costs if a peak that a structure leads one to expect is not among those seen.
    float absent_hmbc, absent_cosy;
    std::vector<int> hmbc, cosy;
};

// Some atom of `from` is so many bonds away from another atom of `to`.
struct Correlation {
    std::vector<int> from, to;    // signals
    int shortest, longest;        // the second is 1 or 2
    int longest_stretched;        // equal to `longest` if it may not be stretched
    std::array<float, 3> prices;  // for one bond too many, for two, and for more
};

// LSD's PROP: how many of an atom's neighbours are among these.
struct NeighbourLimit {
    int atom;
    std::vector<int> among;
    int least, most;
};

// LSD's SSTR, LINK and ASGN.
struct Substructure {
    struct Atom {
        States states;
        int assigned;              // an atom, or -1
        std::vector<int> earlier;  // the atoms of the substructure that it is bound to
    };
    std::vector<Atom> atoms;
};

// What only LSD's language can say. Atom i is then signal i.
struct Statements {
    enum Operator { kNot = -1, kAnd = -2, kOr = -3 };

    std::vector<std::pair<int, int>> bonds;
    std::vector<NeighbourLimit> limits;
    std::vector<Substructure> substructures;
    std::vector<int> expression;  // postfix, of substructures and operators; empty for true
};

struct Formula {
    std::vector<Kind> kinds;
    std::vector<Unit> units;
    std::vector<State> states;
    std::vector<int> counts;  // by unit
    int hydrogens, charge;
    // By kind: its class as a carbon's neighbour in general, if it ends in a multiple bond, and if
    // it lies between two double bonds or in a triple one.
    std::vector<std::array<int, 3>> classes;
};

struct Problem {
    Formula formula;
    std::vector<ShiftRange> ranges;
    bool obeys_ranges;
    bool is_strict;  // whether a shift outside its range is ruled out, and not just dear
    std::vector<Signal> signals;
    std::vector<Correlation> correlations;
    int exchangeable;  // the least number of hydrogens on heteroatoms
    std::optional<Statements> statements;
    std::shared_ptr<const ShiftModel> shift_model;
    std::shared_ptr<const FeatureWeights> likelihood;
    float likelihood_weight;
    std::shared_ptr<const MassSpectrum> mass_spectrum;  // may be null
};

// Which atoms give which signals.
struct Assignment {
    std::vector<std::int16_t> signal;  // by atom
    std::vector<std::int16_t> bearer;  // by proton; see Tables::protons
};

}  // namespace molgen::spectra
