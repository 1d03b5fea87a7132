#include "frame_search.hpp"

#include <algorithm>
#include <cassert>

#include "../symmetry/edge_orbits.hpp"

namespace molgen {
namespace {

constexpr int kEarWork = 3, kLabellingWork = 20;

constexpr int kNoEar = -1;

// The canonical rule takes away an edge on a cycle with the highest score: loops first, then
// multiple edges, then edges between high degrees. Most ears can be ruled out by that alone,
// before the child is built.
constexpr int score(bool loop, int count, int degrees) { return loop << 8 | count << 5 | degrees; }

int score(const Frame& frame, int i) {
    const auto [a, b, count] = frame.bundle[i];
    return score(a == b, count, frame.degree[a] + frame.degree[b]);
}

// The three best edges on cycles. An ear splits at most two, and the others' scores cannot fall.
class BestRemovableEdges {
  public:
    explicit BestRemovableEdges(const Frame& frame) {
        for (int i = 0; i < frame.bundles; ++i) {
            const Entry entry{score(frame, i), frame.vertices + i};
            if (entry.score <= best_[2].score || !frame.on_cycle(i)) continue;
            best_[2] = entry;
            if (best_[2].score > best_[1].score) std::swap(best_[2], best_[1]);
            if (best_[1].score > best_[0].score) std::swap(best_[1], best_[0]);
        }
    }

    // The score that an ear between these sites must reach.
    int score_to_reach(int s, int t) const {
        for (const Entry& entry : best_) {
            if (entry.site != s && entry.site != t) return entry.score;
        }
        return 0;
    }

  private:
    struct Entry {
        int score = 0, site = -1;
    };
    std::array<Entry, 3> best_;
};

// What a vertex's own edges say about it: their scores and the triangles they lie in.
void describe_vertices(const Frame& frame, Labeller::Invariant& invariant) {
    std::fill_n(invariant.begin(), frame.vertices, 0);
    for (int i = 0; i < frame.bundles; ++i) {
        const auto [a, b, count] = frame.bundle[i];
        Mask shared = frame.neighbours[a] & frame.neighbours[b];
        int triangles = shared != 0;
        drop_lowest(shared);
        triangles += shared != 0;
        const std::uint32_t hash = scramble(score(frame, i) * 4 + triangles);
        invariant[a] += hash;
        invariant[b] += hash;
    }
}

// Keeps the rivals that tie with the ear on the vertices' numbers; false if one beats it.
template <class Numbers>
bool stays_first(const Frame& frame, int ear, const Numbers& numbers, std::vector<int>& rivals) {
    const auto own = pair_key(frame, ear, numbers);
    std::size_t kept = 0;
    for (int rival : rivals) {
        const auto key = pair_key(frame, rival, numbers);
        if (key > own && frame.on_cycle(rival)) return false;
        rivals[kept] = rival;
        kept += key == own;
    }
    rivals.resize(kept);
    return true;
}

}  // namespace

FrameSearch::Node& FrameSearch::node_with(int rings) {
    while (std::ssize(nodes_) <= rings) nodes_.push_back(std::make_unique<Node>());
    return *nodes_[rings];
}

// The frames with two rings are the theta, the dumbbell and the figure of eight.
void FrameSearch::run() {
    using Edges = std::vector<std::pair<int, int>>;
    for (const Edges& edges :
         {Edges{{0, 1}, {0, 1}, {0, 1}}, Edges{{0, 0}, {0, 1}, {1, 1}}, Edges{{0, 0}, {0, 0}}}) {
        Node& root = node_with(2);
        root.frame = {};
        while (root.frame.vertices < std::ssize(edges) - 1) root.frame.add_vertex();
        for (const auto& [a, b] : edges) root.frame.add_edge(a, b);
        consider(root, kNoEar);
    }
}

void FrameSearch::consider(Node& child, int ear) {
    const Frame& frame = child.frame;
    sharing_.count_work(kEarWork);
    child.spare = recipe_.vertices - frame.least_vertices();
    if (child.spare < 0) return;
    ValenceCapacity capacity = recipe_.capacity;
    for (int v = 0; v < frame.vertices; ++v) capacity = capacity.raised(2, frame.degree[v]);
    if (!capacity.fits()) return;

    auto permit = sharing_.request([&] {
        const int sites = std::min(2 * recipe_.most_leaves,
                                   (recipe_.vertices - child.spare) / 2 + child.spare / 3);
        const double skeletons = multisets(frame.edges + sites, child.spare);
        return effort_.frames[frame.rings()] + skeletons * effort_.lineage[frame.rings()];
    });
    assert(frame.rings() >= 2 && frame.rings() <= recipe_.most_rings);
    if (!permit || !is_canonical(child, ear)) return;
    child.group.close();
    if (visit_(frame, child.group, capacity) && frame.rings() < recipe_.most_rings)
        expand(child, capacity);
}

// Applies the canonical rule, by ever dearer tests, and finds generators of the child's group.
bool FrameSearch::is_canonical(Node& child, int ear) {
    const Frame& frame = child.frame;
    // First by score. The rivals are the edges that tie with the ear.
    rivals_.clear();
    if (ear != kNoEar) {
        const int own = score(frame, ear);
        for (int i = 0; i < frame.bundles; ++i) {
            const int other = score(frame, i);
            if (other > own && frame.on_cycle(i)) return false;
            if (other == own && i != ear) rivals_.push_back(i);
        }
    }
    const auto is_first_by = [&](const auto& numbers) {
        return rivals_.empty() || stays_first(frame, ear, numbers, rivals_);
    };
    // Then by the surroundings of their ends, and by the refined partition.
    Labeller::Invariant invariant;
    sharing_.count_work(kLabellingWork);
    describe_vertices(frame, invariant);
    if (!is_first_by(invariant) || !is_first_by(labeller_.refine(frame, invariant))) return false;

    // Last by canonical labels, which also give the group.
    child.group.reset(frame.vertices, most_listed_);
    const Perm& label = labeller_.label(child.group);
    int chosen = ear;
    for (int rival : rivals_) {
        if (pair_key(frame, rival, label) > pair_key(frame, chosen, label) &&
            frame.on_cycle(rival)) {
            chosen = rival;
        }
    }
    return chosen == ear || in_one_orbit(frame, child.group, ear, chosen);
}

// Offers every ear whose score could win and whose new vertices could fit.
void FrameSearch::expand(Node& parent, ValenceCapacity capacity) {
    const Frame& frame = parent.frame;
    const int n = frame.vertices;
    const BestRemovableEdges best_edges(frame);
    parent.sites.clear();
    for (int v = 0; v < n; ++v) {
        if (capacity.raised(frame.degree[v]).fits()) parent.sites.push_back(v);
    }
    // Splitting an edge takes a spare vertex, unless the edge had to be split anyway.
    const auto cost = [&](int site) {
        return site >= n && frame.bundle[site - n].chain_vertices() == 0;
    };
    for (int site = n; site < n + frame.bundles && capacity.raised(2).fits(); ++site) {
        if (cost(site) <= parent.spare) parent.sites.push_back(site);
    }
    const auto degree_after = [&](int site) { return site < n ? frame.degree[site] + 1 : 3; };
    if (!parent.group.trivial())
        parent.tried.assign((n + frame.bundles) * (n + frame.bundles), false);

    for (auto i = parent.sites.begin(); i != parent.sites.end(); ++i) {
        const int s = *i;
        const int spare = parent.spare - cost(s);
        // Ears with both ends at this site.
        if (first_in_orbit(parent, s, s)) {
            if (spare >= 2 && degree_after(s) < recipe_.top_valence)
                try_ear(parent, Ear::kLoop, s, s);
            if (spare >= 3) try_ear(parent, Ear::kLollipop, s, s);
            const int score_to_reach = best_edges.score_to_reach(s, s);
            if (s >= n && spare >= 1 && score_to_reach <= score(false, 2, 6))
                try_ear(parent, Ear::kChord, s, s);
            if (s >= n && frame.bundle[s - n].count > 1 && score_to_reach <= score(false, 1, 6)) {
                try_ear(parent, Ear::kLink, s, s);
            }
        }
        // Ears to each later site. An edge parallel to another needs a vertex to spare.
        for (auto j = i + 1; j != parent.sites.end(); ++j) {
            const int t = *j;
            int parallel = 0;
            if (t < n) {
                if (has(frame.neighbours[s], t))
                    parallel = frame.bundle[frame.bundle_between(s, t)].count;
            } else {
                parallel = (frame.bundle[t - n].a == s) + (frame.bundle[t - n].b == s);
            }
            const int own = score(false, parallel + 1, degree_after(s) + degree_after(t));
            if (cost(t) + (parallel > 0) > spare || own < best_edges.score_to_reach(s, t)) continue;
            if (first_in_orbit(parent, s, t)) try_ear(parent, Ear::kLink, s, t);
        }
    }
}

// Whether no image of this pair of sites has been asked about before.
bool FrameSearch::first_in_orbit(Node& parent, int s, int t) {
    if (parent.group.trivial()) return true;
    const Frame& frame = parent.frame;
    const int n = frame.vertices;
    const auto image = [&](const Perm& perm, int site) {
        if (site < n) return int{perm[site]};
        return n +
               frame.bundle_between(perm[frame.bundle[site - n].a], perm[frame.bundle[site - n].b]);
    };
    const auto reach = [&](int p, int q) {
        auto tried = parent.tried[std::min(p, q) * (n + frame.bundles) + std::max(p, q)];
        if (!tried) orbit_.emplace_back(p, q);
        tried = true;
    };
    orbit_.clear();
    reach(s, t);
    for (std::size_t i = 0; i < orbit_.size(); ++i) {
        const auto [p, q] = orbit_[i];
        for (const Perm& perm : parent.group.perms) reach(image(perm, p), image(perm, q));
        if (parent.group.sufficient) break;
    }
    return !orbit_.empty();
}

void FrameSearch::try_ear(const Node& parent, Ear ear, int s, int t) {
    const int n = parent.frame.vertices;
    const int added = (s >= n) + (ear == Ear::kLink ? t >= n : ear != Ear::kLoop);
    if (n + added > recipe_.vertices) return;
    Node& child = node_with(parent.frame.rings() + 1);
    Frame& frame = child.frame;
    frame.assign(parent.frame);
    const auto vertex_at = [&](int site) { return site < n ? site : frame.split(site - n); };
    int a = vertex_at(s), b = a;
    if (ear == Ear::kLink) {
        b = vertex_at(t);
    } else if (ear == Ear::kChord) {
        b = frame.split(frame.bundle_between(a, parent.frame.bundle[s - n].b));
    } else if (ear == Ear::kLollipop) {
        b = frame.add_vertex();
        frame.add_edge(a, b);
        a = b;
    }
    consider(child, frame.add_edge(a, b));
}

}  // namespace molgen
