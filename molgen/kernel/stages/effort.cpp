#include "effort.hpp"

#include <algorithm>

namespace molgen {

// What one of each costs, apart from all that follows it.
constexpr double kSkeleton = 20, kRaising = 2, kDecorating = 15;

double subsets(int points, int count) {
    double ways = 1;
    for (int i = 0; i < std::min(count, points - count); ++i) ways = ways * (points - i) / (i + 1);
    return ways;
}

Effort::Effort(const Recipe& recipe) {
    atom_step.assign(recipe.atom_steps.size() + 1, 1);
    int later_atoms = recipe.vertices;
    for (const auto& step : recipe.atom_steps) later_atoms -= step.count;
    for (auto i = recipe.atom_steps.size(); i-- > 0;) {
        const auto& step = recipe.atom_steps[i];
        // Fewer vertices suit a lower valence.
        const int sites = step.count + later_atoms * step.valence / recipe.top_valence;
        atom_step[i] = 1 + subsets(sites, step.count) * atom_step[i + 1];
        later_atoms += step.count;
    }

    ligand_step.assign(recipe.ligand_steps.size() + 1, atom_step[0]);
    for (auto i = recipe.ligand_steps.size(); i-- > 0;) {
        const auto& step = recipe.ligand_steps[i];
        const int sites = std::min(recipe.vertices, (step.count + step.spare + 1) / 2 + 1);
        const double ways = multisets(sites, std::min(step.count, step.spare));
        ligand_step[i] = step.count + ways * ligand_step[i + 1];
    }

    skeleton.resize(recipe.unsaturation + 1);
    lineage.assign(recipe.unsaturation + 2, 0);
    frames = lineage;
    const double multigraph = ligand_step[0] + (ligand_step[0] > 1 ? kDecorating : kRaising);
    for (int rings = recipe.most_rings; rings >= 0; --rings) {
        const int raises = recipe.unsaturation - rings;
        const int edges = recipe.edges(rings);
        const int free_valences = recipe.univalents + 2 * raises;
        const int open_edges = std::max(raises + 2, std::min(edges, free_valences / 2));
        skeleton[rings] = kSkeleton + subsets(open_edges, raises) * multigraph;
        // A further ring joins two free valences, and each edge of the result could be the new one.
        const double growth = free_valences * free_valences / (9.0 * (edges + 1));
        lineage[rings] = skeleton[rings] + growth * lineage[rings + 1];
        frames[rings] = kFrameEffort + growth * frames[rings + 1];
    }
}

}  // namespace molgen
