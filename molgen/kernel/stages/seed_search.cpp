#include "seed_search.hpp"

#include <algorithm>

#include "../symmetry/edge_orbits.hpp"

namespace molgen {
namespace {

constexpr int kEdgeWork = 4, kCopiesWork = 12;  // the latter for each vertex
constexpr double kNodeEffort = 2000;

// Merges the pieces that hold the two vertices.
void join(std::vector<Mask>& pieces, int a, int b) {
    Mask joined = bit(a) | bit(b);
    std::erase_if(pieces, [&](Mask piece) {
        const bool touched = has(piece, a) || has(piece, b);
        if (touched) joined |= piece;
        return touched;
    });
    pieces.push_back(joined);
}

// Strikes out a pair of vertices and all its images.
void strike_orbit(std::array<Mask, kMaxVertices>& struck, const Group& group, int a, int b) {
    std::vector<std::pair<int, int>> fresh;
    const auto strike = [&](int p, int q) {
        if (!has(struck[p], q)) fresh.emplace_back(p, q);
        struck[p] |= bit(q), struck[q] |= bit(p);
    };
    for (strike(a, b); !fresh.empty();) {
        const auto [p, q] = fresh.back();
        fresh.pop_back();
        for (const Perm& perm : group.perms) strike(perm[p], perm[q]);
    }
}

}  // namespace

SeedSearch::Node& SeedSearch::node_at(int depth) {
    while (std::ssize(nodes_) <= depth) nodes_.push_back(std::make_unique<Node>());
    return *nodes_[depth];
}

void SeedSearch::run() {
    if (std::ssize(recipe_.seed) > recipe_.vertices) return;
    Node& root = node_at(0);
    root.graph = {};
    root.pieces.clear();
    for (const SeedVertex& vertex : recipe_.seed) {
        const int v = root.graph.add_vertex();
        root.pieces.push_back(bit(v));
        for (int u : vertex.earlier) root.graph.add_edge(u, v), join(root.pieces, u, v);
    }
    root.capacity = recipe_.capacity;
    for (int v = 0; v < root.graph.vertices; ++v) {
        if (root.graph.degree[v] > std::min(recipe_.top_valence, recipe_.seed[v].most_degree))
            return;
        root.capacity = root.capacity.raised(0, root.graph.degree[v]);
    }
    if (!root.capacity.fits() || root.rings() > recipe_.most_rings) return;
    label(root);
    explore(0);
}

// A node is a graph that holds the seed. Its children have one more edge. Until the graph is
// connected and has all its vertices, that edge brings a new vertex or joins two pieces; after that
// it closes a ring.
void SeedSearch::explore(int depth) {
    Node& node = node_at(depth);
    const Frame& graph = node.graph;
    const int n = graph.vertices;
    // The edges that are still needed to make a connected graph on all vertices.
    const int missing = recipe_.vertices - n + node.pieces.size() - 1;
    auto permit = sharing_.request([&] {
        const int rings = node.rings();
        const double each =
            kNodeEffort * (1 + effort_.frames[rings] / kFrameEffort) + effort_.lineage[rings];
        return multisets(n / 2 + missing / 3, missing) * each;
    });
    if (!permit) return;
    if (missing == 0) {
        node.group.close();
        if (node.rings() >= recipe_.least_rings) visit_(graph, node.group, node.capacity);
        if (node.rings() == recipe_.most_rings) return;
    }
    // The vertices that some atom could still fill with one more neighbour.
    Mask roomy = 0;
    for (int v = 0; v < n; ++v) include_if(roomy, v, node.capacity.raised(graph.degree[v]).fits());
    // A new vertex, on one vertex of each orbit.
    for (Mask rest = n < recipe_.vertices ? roomy : 0; rest;) {
        const int v = lowest(rest);
        rest &= ~node.group.orbit_of(v);
        try_edge(depth, v, n);
    }
    // An edge between two old vertices, one from each orbit of pairs.
    std::array<Mask, kMaxVertices> struck = graph.neighbours;
    for (Mask piece : node.pieces) {
        for (int a : members(piece & roomy)) {
            const Mask partners = roomy & (bit(a) - 1) & (missing == 0 ? piece : ~piece);
            for (int b : members(partners)) {
                if (has(struck[a], b)) continue;
                if (!node.group.trivial()) strike_orbit(struck, node.group, a, b);
                try_edge(depth, a, b);
            }
        }
    }
}

// The vertex `b` may be a new one.
void SeedSearch::try_edge(int depth, int a, int b) {
    sharing_.count_work(kEdgeWork);
    Node& child = node_at(depth + 1);
    const Node& parent = *nodes_[depth];
    child.graph.assign(parent.graph);
    if (b == parent.graph.vertices) child.graph.add_vertex();
    child.capacity = parent.capacity.raised(child.graph.degree[a]).raised(child.graph.degree[b]);
    if (!child.capacity.fits()) return;
    child.graph.add_edge(a, b);
    child.pieces = parent.pieces;
    join(child.pieces, a, b);
    if (is_canonical(child)) explore(depth + 1);
}

// Whether the newest edge is the one that the parent should lack. If so, finds the child's group.
bool SeedSearch::is_canonical(Node& child) {
    const Frame& graph = child.graph;
    const int newest = graph.bundles - 1;
    // While the seed as given is a copy, it shows that all later edges are removable.
    bool intact = true;
    for (int v = 0; v < std::ssize(recipe_.seed); ++v)
        intact &= graph.degree[v] <= recipe_.seed[v].most_degree;
    if (intact && !leads(child, first<WideMask>(nodes_[0]->graph.bundles))) return false;
    sharing_.count_work(kCopiesWork * graph.vertices);
    WideMask needed;
    if (!find_needed(child, needed) || has(needed, newest) || !leads(child, needed)) return false;

    const Perm& place = label(child);
    const int chosen =
        std::ranges::max(rivals_, {}, [&](int i) { return pair_key(graph, i, place); });
    return chosen == newest || in_one_orbit(graph, child.group, newest, chosen);
}

// Whether no removable edge beats the newest on its degrees. Those that tie become the rivals.
bool SeedSearch::leads(const Node& child, const WideMask& needed) {
    const Frame& graph = child.graph;
    const bool closing = child.rings() > nodes_[0]->rings();
    const auto score = [&](int i) {
        const auto [low, high] =
            std::minmax(graph.degree[graph.bundle[i].a], graph.degree[graph.bundle[i].b]);
        return (!closing && low == 1) << 8 | high << 4 | low;
    };
    const int own = score(graph.bundles - 1);
    rivals_.clear();
    for (int i : members(first<WideMask>(graph.bundles) & ~needed)) {
        if (score(i) < own || (closing && !graph.on_cycle(i))) continue;
        if (score(i) > own) return false;
        rivals_.push_back(i);
    }
    return true;
}

// The edges that all copies of the seed use; false if there is none. A copy must touch each piece.
bool SeedSearch::find_needed(const Node& child, WideMask& needed) const {
    const Frame& graph = child.graph;
    std::array<std::array<std::uint8_t, kMaxVertices>, kMaxVertices> edge;
    for (int i = 0; i < graph.bundles; ++i) {
        edge[graph.bundle[i].a][graph.bundle[i].b] = edge[graph.bundle[i].b][graph.bundle[i].a] = i;
    }
    std::array<Mask, kMaxValence + 2> below{};  // by degree, the vertices of a lower one
    for (int v = 0; v < graph.vertices; ++v) below[graph.degree[v] + 1] |= bit(v);
    for (int d = 1; d < std::ssize(below); ++d) below[d] |= below[d - 1];

    std::array<std::uint8_t, kMaxVertices> image{};
    bool found = false;
    needed = first<WideMask>(graph.bundles);
    // Maps seed vertex i into the graph in every way. A partial copy that already has all the
    // needed edges cannot lessen them.
    const auto extend = [&](auto& self, int i, Mask used, const WideMask& edges) -> void {
        if (found && !(needed & ~edges)) return;
        if (i == std::ssize(recipe_.seed)) {
            if (!std::ranges::all_of(child.pieces, [=](Mask piece) { return piece & used; }))
                return;
            found = true;
            needed &= edges;
            return;
        }
        const SeedVertex& vertex = recipe_.seed[i];
        Mask candidates =
            below[vertex.most_degree + 1] & ~below[nodes_[0]->graph.degree[i]] & ~used;
        for (int j : vertex.earlier) candidates &= graph.neighbours[image[j]];
        if (vertex.after >= 0) candidates &= -bit(image[vertex.after]);
        for (int v : members(candidates)) {
            WideMask more = edges;
            for (int j : vertex.earlier) flip(more, edge[image[j]][v]);
            image[i] = v;
            self(self, i + 1, used | bit(v), more);
        }
    };
    extend(extend, 0, 0, {});
    return found;
}

const Perm& SeedSearch::label(Node& node) {
    Labeller::Invariant degrees;
    std::ranges::copy(node.graph.degree, degrees.begin());
    labeller_.refine(node.graph, degrees);
    node.group.reset(node.graph.vertices, most_listed_);
    return labeller_.label(node.group);
}

}  // namespace molgen
