#include "recipe.hpp"

#include <algorithm>
#include <tuple>

#include "require.hpp"

namespace molgen {
namespace {

// Gives one leaf after another the highest bond order that some parent could still offer, until
// the leaves alone need more univalent atoms than there are.
int most_leaves_of(const Recipe& recipe, const std::vector<Kind>& kinds,
                   const std::vector<Amount>& atoms) {
    // A parent keeps one bond for the rest of the skeleton, unless it is the centre of a star.
    if (recipe.vertices <= 1 + kMaxValence) return recipe.vertices;
    int triples = 0, multiples = 0;
    for (const auto& [kind, count] : atoms) {
        triples += kinds[kind].valence >= 4 ? count : 0;
        multiples += (kinds[kind].valence - 1) / 2 * count;
    }
    HydrogenDemand demand = recipe.demand;
    for (int leaves = 0; leaves < recipe.vertices; ++leaves) {
        demand.finish(1 + (leaves < multiples) + (leaves < triples));
        if (demand.hydrogens() > recipe.univalents) return leaves;
    }
    return recipe.vertices;
}

// The most numerous kind becomes the background, which leaves the fewest atoms to place. Higher
// valences come first, since some vertices can take nothing else, and so do kinds of more than one
// letter, to keep them out of the hottest loop; these go by falling valence. The rest follow by
// rising valence, which never leads to a dead end.
void plan_atom_steps(Recipe& recipe, const std::vector<Kind>& kinds, std::vector<Amount> atoms) {
    const auto background = std::ranges::max_element(atoms, {}, [&](const Amount& atom) {
        const Kind& kind = kinds[atom.kind];
        return std::tuple(!kind.is_macroatom(), atom.count, kind.narrow(), kind.valence);
    });
    require(!kinds[background->kind].is_macroatom(), "all vertices are macroatoms");
    recipe.background = background->kind;
    const int background_count = background->count;
    atoms.erase(background);
    const int middle = kinds[recipe.background].valence;
    std::ranges::sort(atoms, {}, [&](const Amount& atom) {
        const Kind& kind = kinds[atom.kind];
        const bool early = kind.valence > middle || !kind.narrow();
        return std::tuple(early ? -kind.valence : kind.valence, kind.narrow(), atom.count,
                          atom.kind);
    });
    // Backwards, since each step must know the valences of the atoms that come after it.
    recipe.atom_steps.resize(atoms.size());
    int highest = middle, least = middle, later_atoms = 0, above_least = 0;
    bool tabular = kinds[recipe.background].narrow();
    for (auto i = atoms.size(); i-- > 0;) {
        const int valence = kinds[atoms[i].kind].valence;
        const bool may_crowd = least < std::min(valence, highest);
        tabular = tabular && !may_crowd && kinds[atoms[i].kind].narrow();
        recipe.atom_steps[i] = {
            atoms[i].kind, atoms[i].count, valence, highest,
            may_crowd,     later_atoms,    tabular, kinds[atoms[i].kind].has_single_bonds,
            least,         above_least};
        if (valence < least) above_least = background_count + later_atoms;
        if (valence > least) above_least += atoms[i].count;
        later_atoms += atoms[i].count;
        highest = std::max(highest, valence);
        least = std::min(least, valence);
    }
}

// The most numerous ligand comes last, where the valences left for it are most nearly forced.
void plan_ligand_steps(Recipe& recipe, std::vector<Amount> ligands) {
    std::ranges::stable_sort(ligands, {}, &Amount::count);
    int offset = 0;
    for (const auto& [kind, count] : ligands) {
        recipe.ligand_steps.push_back({kind, count, offset, recipe.univalents - offset - count});
        offset += count;
    }
}

void check_seed(const std::vector<SeedVertex>& seed) {
    require(seed.size() <= kMaxVertices, "the seed is too large");
    std::size_t edges = 0;
    for (int v = 0; v < std::ssize(seed); ++v) {
        const auto& [earlier, most_degree, after] = seed[v];
        const auto precedes = [v](int u) { return 0 <= u && u < v; };
        require(std::ranges::all_of(earlier, precedes) && (after == -1 || precedes(after)) &&
                    1 <= most_degree && most_degree <= kMaxValence &&
                    (edges += earlier.size()) <= kMaxEdges,
                "the seed is malformed");
    }
}

}  // namespace

bool Kind::narrow() const {
    return !is_macroatom() &&
           std::ranges::all_of(smiles, [](const std::string& text) { return text.size() == 1; });
}

Recipe::Recipe(const std::vector<Kind>& kinds, const Composition& composition) {
    const auto valence_of = [&](const Amount& amount) {
        require(amount.count > 0 && amount.count <= kMaxLigands, "a count is out of range");
        require(amount.kind >= 0 && amount.kind < std::ssize(kinds), "a kind is unknown");
        const Kind& kind = kinds[amount.kind];
        require(kind.valence >= 0 && kind.valence <= kMaxValence, "a valence is out of range");
        require(std::ssize(kind.smiles) == kind.valence + 1, "a kind lacks a spelling");
        return kind.valence;
    };
    require(kinds.size() <= 256, "there are more than 256 kinds");

    // Add up the atoms, and check them against the limits of the kernel.
    int valences = 0, least_valence = kMaxValence;
    for (const Amount& atom : composition.atoms) {
        const int valence = valence_of(atom);
        vertices += atom.count;
        valences += valence * atom.count;
        top_valence = std::max(top_valence, valence);
        least_valence = std::min(least_valence, valence);
        capacity.add_atoms(valence, atom.count);
        demand.add_atoms(valence, atom.count);
    }
    require(vertices >= 1 && vertices <= kMaxVertices, "there must be 1 to 64 vertices");
    require(vertices == 1 || least_valence >= 2, "a vertex has a valence below 2");
    for (const Amount& ligand : composition.ligands) {
        require(valence_of(ligand) == 1, "a ligand is not univalent");
        ligands += ligand.count;
    }
    require(composition.hydrogens >= 0 && composition.hydrogens <= kMaxLigands,
            "a count is out of range");
    univalents = ligands + composition.hydrogens;

    // A tree uses two valences for each of its edges. Each further pair is a ring or a raise.
    const int unused = valences - univalents - 2 * (vertices - 1);
    require(unused >= 0 && unused % 2 == 0, "the valences admit no connected structure");
    unsaturation = unused / 2;
    most_leaves = most_leaves_of(*this, kinds, composition.atoms);
    plan_atom_steps(*this, kinds, composition.atoms);
    plan_ligand_steps(*this, composition.ligands);
    for (const AtomStep& step : atom_steps) amounts.push_back({step.kind, step.count});
    amounts.push_back(*std::ranges::find(composition.atoms, background, &Amount::kind));
    for (const LigandStep& step : ligand_steps) amounts.push_back({step.kind, step.count});

    // What the constraints already know of the skeleton narrows the bounds.
    const Outline& outline = composition.outline;
    least_rings = outline.least_rings;
    most_rings = std::min(outline.most_rings, unsaturation);
    require(0 <= least_rings && least_rings <= most_rings, "no number of rings is allowed");
    most_leaves = std::clamp(outline.most_leaves, 0, most_leaves);
    for (int degree = 3; degree <= kMaxValence; ++degree) {
        reserve +=
            ValenceCapacity::claim_at(degree, std::clamp(outline.reserved[degree], 0, vertices));
    }
    capacity = capacity.minus(reserve);
    require(capacity.fits(), "more atoms are reserved than there are");
    seed = outline.seed;
    check_seed(seed);
}

}  // namespace molgen
