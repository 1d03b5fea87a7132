#include "draft.hpp"

#include <algorithm>

namespace molgen {
namespace {

constexpr Cells kUnraised = kEveryByte;  // the cells with no raise

}  // namespace

bool BondLimits::allow(const Structure& s) const {
    Mask touched = 0;
    for (int e = 0; e < s.edges; ++e) {
        if (s.order[e] == 1) continue;
        const Mask ends = bit(s.ends[e].a) | bit(s.ends[e].b);
        if (has(single, e) || (s.order[e] == 3 && has(no_triple, e))) return false;
        if (ends & touched & no_cumulene) return false;
        touched |= ends;
    }
    return true;
}

void Draft::prepare() {
    feasible_.assign(kinds.size(), {});
    graph_.may_be.clear();
    aromatic_cells_ = donors_ = has_vacancies_ = 0;
    const int hydrogens = recipe.univalents - recipe.ligands;
    for (const auto [kind, count] : recipe.amounts) {
        graph_.may_be.emplace_back(kind, 0);
        const Kind& type = kinds[kind];
        for (int load = std::max(0, type.valence - hydrogens); load <= type.valence; ++load) {
            for (int degree = 0; degree <= load; ++degree) {
                const int cell = cell_of(degree, load - degree);
                feasible_[kind][0] |= bit(cell);
                const PiElectrons pi = type.traits.electrons_in(cell);
                include_if(feasible_[kind][1], cell, std::ranges::max(pi) >= 0);
                has_vacancies_ |=
                    pi[0] == 0 || pi[1] == 0 || (pi[2] == 0 && !recipe.atom_steps.empty());
            }
        }
        aromatic_cells_ |= feasible_[kind][1];
        donors_ += feasible_[kind][1] & kUnraised ? count : 0;
    }
}

void Draft::enter(Stage now, Stage changed) {
    stage = now;
    ++version;
    if (changed > Stage::kLoaded) {
        known_ &= kRings | kEdges | kHopeful | kBonds | kCells;
        return;
    }
    ++cells_version;
    known_ &= changed > Stage::kSkeleton ? kRings | kEdges : changed > Stage::kCore ? kRings : 0;
    if (changed == Stage::kSkeleton) limits = {};
}

void Draft::find_edges() {
    std::fill_n(degree_.begin(), s.vertices, 0);
    std::fill_n(skeleton_.begin(), s.vertices, 0);
    for (int e = 0; e < s.edges; ++e) {
        const auto [a, b] = s.ends[e];
        ++degree_[a], ++degree_[b];
        skeleton_[a] |= bit(b), skeleton_[b] |= bit(a);
        graph_.edge[a][b] = graph_.edge[b][a] = e;
    }
}

void Draft::count_ligands() {
    if (refresh(kEdges)) find_edges();
    ligands_on_ = {};
    for (int i = 0; i < recipe.ligands && stage >= Stage::kLoaded; ++i)
        ++ligands_on_[s.ligand[i].vertex];
}

// After count_ligands().
inline Cells Draft::cells_of(int v) {
    const int degree = degree_[v] + ligands_on_[v];
    const int raised = s.load[v] - degree;
    if (stage >= Stage::kLoaded) return bit(cell_of(degree, raised));
    const bool is_open =
        stage == Stage::kSkeleton || (stage == Stage::kRaising && (s.incident[v] & open));
    const int most_raised = std::min(raised + (is_open ? spare_raises() : 0), kMaxValence);
    const int most_degree = std::min(degree + recipe.ligands, kMaxValence);
    const Cells rows = kEveryByte & first_bits(8 * most_degree + 8) & -bit(8 * degree);
    return rows * (first_bits(most_raised + 1) & -bit(raised));
}

void Draft::find_cells() {
    if (refresh(kEdges)) find_edges();
    for (int v = 0; v < s.vertices; ++v) cells_[v] = cell_of(degree_[v], s.load[v] - degree_[v]);
    for (int i = 0; i < recipe.ligands; ++i) cells_[s.ligand[i].vertex] += cell_of(1, -1);
}

const std::vector<Cycle>& Draft::hopeful_rings() {
    if (!refresh(kHopeful)) return hopeful_;
    hopeful_.clear();
    hoped_ = {};
    // Without an empty orbital it takes six electrons.
    if (!rings().core() || (!has_vacancies_ && raises() + donors_ < 3)) return hopeful_;
    count_ligands();
    Mask able = 0, unraised = 0;
    for (int v : members(rings_.core())) {
        const Cells cells = cells_of(v) & aromatic_cells_;
        include_if(able, v, cells);
        include_if(unraised, v, s.load[v] == degree_[v] + ligands_on_[v]);
    }
    const int most_unraised = donors_ + 2 * spare_raises();
    const int least_atoms = has_vacancies_ || donors_ ? 3 : 6;
    if (size_of(able & ~unraised) + most_unraised < least_atoms) return hopeful_;
    if (!without_trees(rings_.neighbours(), able)) return hopeful_;
    for (const Cycle& cycle : rings_.relevant().cycles) {
        if ((cycle.vertices & ~able) || size_of(cycle.vertices & unraised) > most_unraised)
            continue;
        hopeful_.push_back(cycle);
        hoped_.atoms |= cycle.vertices;
        hoped_.bonds = hoped_.bonds | cycle.edges;
    }
    if (size_of(hoped_.atoms) < least_atoms) hopeful_.clear(), hoped_ = {};
    return hopeful_;
}

const Aromatic& Draft::aromatic() {
    if (refresh(kAromatic)) {
        aromatic_ = {};
        if (may_be_aromatic()) {
            std::array<std::uint8_t, kMaxVertices> cell;
            for (int v : members(hoped_.atoms)) cell[v] = lowest(cells_of(v));
            aromatic_ = model_.perceive(s, kinds, rings_.relevant(), hopeful_, cell);
        }
    }
    return aromatic_;
}

const Draft::Graph& Draft::graph() {
    if (refresh(kBonds)) describe_bonds();
    if (refresh(kAtoms)) describe_atoms();
    return graph_;
}

void Draft::describe_bonds() {
    Graph& g = graph_;
    hopeful_rings();
    count_ligands();
    g.classes.clear();
    const auto classify = [&](int node, Cells cells) {
        const auto found = std::ranges::find(g.classes, cells, &Class::cells);
        (found == g.classes.end() ? g.classes.emplace_back(cells, 0) : *found).nodes |= bit(node);
    };
    int nodes = s.vertices;
    for (int v = 0; v < nodes; ++v) classify(v, cells_of(v));
    std::copy_n(skeleton_.begin(), nodes, g.neighbours.begin());
    for (int i = 0; i < recipe.ligands && stage >= Stage::kLoaded; ++i, ++nodes) {
        const int v = s.ligand[i].vertex;
        classify(nodes, bit(cell_of(1, 0)));
        g.neighbours[nodes] = bit(v);
        g.neighbours[v] |= bit(nodes);
        g.edge[v][nodes] = g.edge[nodes][v] = kMaxEdges;
    }
    g.nodes = first_bits(nodes);

    const WideMask in_ring = rings().relevant().edges;
    const int spare = spare_raises();
    for (int e = 0; e < s.edges; ++e) {
        const int most = s.order[e] + (stage == Stage::kSkeleton || has(open, e) ? spare : 0);
        const int orders = first_bits(std::min(most, 3)) & -bit(s.order[e] - 1);
        g.types[e] = kekule_types_[e] = orders << 3 * has(in_ring, e);
    }
    g.types[kMaxEdges] = 1;
}

void Draft::describe_atoms() {
    Graph& g = graph_;
    const Mask vertices = first_bits(s.vertices);
    const Mask free = stage < Stage::kTyping ? vertices : stage == Stage::kTyping ? untyped : 0;
    // The amounts go by atom step, then the background, then by ligand step.
    const int steps = recipe.atom_steps.size();
    Mask placed = 0;
    for (int i = 0; i < steps; ++i) {
        auto& [kind, nodes] = g.may_be[i];
        const Mask own = free == vertices ? 0 : s.of_kind(kind);
        placed |= own;
        nodes = own | (stage != Stage::kTyping || i > step ? free : i == step ? sites : 0);
    }
    g.may_be[steps].second = vertices & ~placed;
    for (int i = 0; i < std::ssize(recipe.ligand_steps); ++i) {
        const auto& ligands = recipe.ligand_steps[i];
        const int first = s.vertices + ligands.offset;
        g.may_be[steps + 1 + i].second = first_bits(first + ligands.count) & ~first_bits(first);
    }

    const bool exact = stage == Stage::kComplete;
    const Aromatic& found = exact ? aromatic() : hoped_;
    g.may_be_aromatic = found.atoms;
    g.is_aromatic = exact ? found.atoms : 0;
    for (int e : members(hoped_.bonds)) {
        const bool aromatic = has(found.bonds, e);
        g.types[e] = (exact && aromatic ? 0 : kekule_types_[e]) | (aromatic ? kAromaticBond : 0);
    }
}

}  // namespace molgen
