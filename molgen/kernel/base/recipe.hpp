// What a walk is asked to build, and the numbers that follow from it.
#pragma once

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "valences.hpp"

namespace molgen {

// An atom's *cell* is its number of neighbours, implicit hydrogens aside, and the raises at it: the
// bond orders beyond the first. With its kind, that fixes its hydrogens.
constexpr int cell_of(int degree, int raises) { return 8 * degree + raises; }
using Cells = std::uint64_t;

// What an atom gives to an aromatic ring, or -1 if it rules that out: with no multiple bond outside
// the rings; with one; and with one to a more electronegative atom.
using PiElectrons = std::array<int, 3>;

// What constraints, aromatic SMILES and stereo need to know of an atom type.
struct Traits {
    int element = 0;                           // its atomic number
    int electronegativity = 0;                 // only its order matters
    bool ether = false;                        // whether it gives nothing to a large ring
    std::vector<PiElectrons> electrons;        // by cell
    std::vector<std::string> aromatic_smiles;  // by number of hydrogens; empty if there is none
    int geometry = 0;                          // see stereo/geometry.hpp
    std::string bracket_head, bracket_tail;    // what stands before a stereo mark, and after its H
    int isotope = 0, charge = 0;
    int mobility = 0;  // see stereo/delocalisation.hpp

    bool heavy() const { return element != 1; }
    PiElectrons electrons_in(int cell) const {
        return cell < std::ssize(electrons) ? electrons[cell] : PiElectrons{-1, -1, -1};
    }
};

using SdfProperties = std::vector<std::pair<std::string, int>>;  // such as ("CHG", -1)

// What a macroatom has beyond its root. The stages take it for one atom, and only sinks see this.
struct Substituent {
    static constexpr int kMaxAtoms = 16;

    struct Bond {
        int a, b, order;  // the root is atom 0
        bool is_either;   // a double bond that may be cis or trans
    };

    std::string smiles_before;  // of a ligand: all of it, to stand before the atom that bears it
    std::string smiles_branch;  // of a vertex: the further atoms, to follow its ring labels
    std::vector<std::pair<std::string, SdfProperties>> sdf_atoms;
    std::vector<Bond> bonds;
    std::vector<int> kinds;  // of the root and the further atoms, if goals are to see them
};

// An atom type. The search knows no chemistry: it is told how each type is spelled.
struct Kind {
    int valence = 0;
    std::vector<std::string> smiles;  // by number of hydrogens, from 0 to the valence
    std::string sdf_atom;             // its line in an atom block, from z on
    SdfProperties sdf_properties;
    Traits traits;
    Substituent substituent;        // empty unless this is a macroatom
    bool has_single_bonds = false;  // and no others; only for a macroatom

    bool is_macroatom() const { return !substituent.sdf_atoms.empty(); }
    // Whether it is one letter in SMILES, whatever its hydrogens.
    bool narrow() const;
};

struct Amount {
    int kind = 0;  // an index into the run's kinds
    int count = 0;
};

// A vertex of a graph that every skeleton must contain.
struct SeedVertex {
    std::vector<int> earlier;  // its neighbours
    int most_degree;           // in the skeleton
    int after;                 // an earlier vertex with which it is interchangeable, or -1
};

// What constraints have told of all skeletons beforehand.
struct Outline {
    int least_rings = 0, most_rings = kMaxEdges;
    int most_leaves = kMaxVertices;
    // For each degree: the atoms whose valence would allow it, but which must have less.
    std::array<int, kMaxValence + 1> reserved{};
    std::vector<SeedVertex> seed;  // may be empty; has no isolated vertex
};

// One exact formula.
struct Composition {
    std::vector<Amount> atoms;    // the vertices: of valence 2 or more, unless there is only one
    std::vector<Amount> ligands;  // univalent atoms that are written out
    int hydrogens = 0;
    Outline outline;
};

struct Recipe {
    // Every vertex starts as the background kind. One step puts all atoms of one other kind.
    struct AtomStep {
        int kind, count, valence;
        int later_valence;  // the highest among the kinds still to come, background included
        bool may_crowd;     // whether it can take a vertex that a later, lower valence needs
        int later_atoms;
        bool tabular;  // whether it and all later kinds are free of crowding, and one letter each
        bool has_single_bonds;
        int least_later_valence, later_above_least;  // and the number of later atoms with more
    };
    struct LigandStep {
        int kind, count;
        int offset;  // of its first ligand in Structure::ligand
        int spare;   // univalent atoms left after it
    };

    Recipe() = default;
    // Throws std::invalid_argument if the composition is past a limit or cannot be connected.
    Recipe(const std::vector<Kind>& kinds, const Composition& composition);

    int edges(int rings) const { return vertices - 1 + rings; }

    int vertices = 0;
    int ligands = 0;
    int univalents = 0;    // ligands and hydrogens
    int unsaturation = 0;  // rings, plus bond orders beyond the first
    int least_rings = 0, most_rings = 0;
    int top_valence = 0;
    int most_leaves = 0;  // no skeleton with more leaves can be saturated
    int background = 0;
    ValenceCapacity capacity;  // with nothing claimed but `reserve`
    ValenceCapacity::Claim reserve =
        0;                  // withheld from the skeleton, and given back for bond orders
    HydrogenDemand demand;  // with nothing finished
    std::vector<AtomStep> atom_steps;
    std::vector<LigandStep> ligand_steps;
    std::vector<Amount> amounts;  // by atom step, then the background, then by ligand step
    std::vector<SeedVertex> seed;
};

}  // namespace molgen
