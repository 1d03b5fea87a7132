// What a walk is asked to build, and the numbers that follow from it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "valences.hpp"

namespace molgen {

// An atom type. The kernel knows no chemistry: it is told how each type is spelled.
struct Kind {
    int valence = 0;
    std::vector<std::string> smiles;  // by number of hydrogens, from 0 to the valence
    std::string sdf_atom;             // its line in an atom block
    std::vector<std::pair<std::string, int>> sdf_properties;  // such as ("CHG", -1)

    // Whether it is one letter in SMILES, whatever its hydrogens.
    bool narrow() const;
};

struct Amount {
    int kind = 0;  // an index into the run's kinds
    int count = 0;
};

// One exact formula.
struct Composition {
    std::vector<Amount> atoms;    // the vertices: of valence 2 or more, unless there is only one
    std::vector<Amount> ligands;  // univalent atoms that are written out
    int hydrogens = 0;
};

struct Recipe {
    // Every vertex starts as the background kind. One step puts all atoms of one other kind.
    struct AtomStep {
        int kind, count, valence;
        int later_valence;  // the highest among the kinds still to come, background included
        bool may_crowd;     // whether it can take a vertex that a later, lower valence needs
        int later_atoms;
        bool tabular;  // whether it and all later kinds are free of crowding, and one letter each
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
    int top_valence = 0;
    int most_leaves = 0;  // no skeleton with more leaves can be saturated
    int background = 0;
    Room room;    // with nothing claimed
    Waste waste;  // with nothing finished
    std::vector<AtomStep> atom_steps;
    std::vector<LigandStep> ligand_steps;
};

}  // namespace molgen
