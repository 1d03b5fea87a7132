#include "twigs.hpp"

namespace molgen {
namespace {

// The sizes of the subtrees, in preorder.
using Code = std::vector<std::uint8_t>;

// The sets of at most `places` branches, none with a higher code than `elder`. The highest is
// first.
std::vector<Code> branch_sets(int vertices, int places, int valence, const Code& elder = {255}) {
    if (vertices == 0) return {Code{}};
    std::vector<Code> found;
    for (int size = places > 0 ? vertices : 0; size > 0; --size) {
        for (Code branch : branch_sets(size - 1, valence - 1, valence)) {
            branch.insert(branch.begin(), size);
            if (branch > elder) continue;
            for (const Code& younger : branch_sets(vertices - size, places - 1, valence, branch)) {
                Code& whole = found.emplace_back(branch);
                whole.insert(whole.end(), younger.begin(), younger.end());
            }
        }
    }
    return found;
}

// Fills in the children of `parent`, which has this load without them.
void describe_children(Twig& twig, int parent, int load) {
    const int end = parent < 0 ? twig.vertices : parent + twig.size[parent];
    for (int v = parent + 1, elder = -1; v < end; elder = v, v += twig.size[v]) {
        twig.parent[v] = parent;
        ++load;
        if (elder >= 0) {
            include_if(twig.like_elder, v, twig.size[v] == twig.size[elder]);
            ++twig.forks;
            twig.claim += ValenceCapacity::claim_at(load, 1);
        }
        describe_children(twig, v, 1);
    }
}

}  // namespace

Twigs::Twigs(int valence) {
    for (int vertices = 1; vertices <= Twig::kMostVertices; ++vertices) {
        for (int load = 0; load < valence; ++load) {
            const auto codes = branch_sets(vertices, valence - load, valence);
            ranges_[vertices][load] = {all_.size(), codes.size()};
            for (const Code& code : codes) {
                Twig twig{};
                twig.number = all_.size(), twig.vertices = vertices;
                for (int v = 0; v < vertices; ++v) twig.size[v] = code[v];
                describe_children(twig, -1, load);
                all_.push_back(twig);
            }
        }
    }
}

const Twigs& Twigs::up_to(int valence) {
    static const auto by_valence = [] {
        std::vector<Twigs> tables;
        for (int most = 0; most <= kMaxValence; ++most) tables.push_back(Twigs(most));
        return tables;
    }();
    return by_valence[valence];
}

}  // namespace molgen
