// Stage 2: the core, a skeleton without its trees.
//
// With two rings or more it is a frame with chains of new vertices on its edges. With one ring it
// is a cycle. With none it is the tree's centroid: one vertex, or the two ends of an edge.
#pragma once

#include <array>

#include "../base/frame.hpp"
#include "tree_stage.hpp"

namespace molgen {

template <class Sink>
class CoreStage {
  public:
    using Text = typename Sink::Text;

    explicit CoreStage(Context<Sink>& context) : c_(context), next_(context) {}

    void prepare() { next_.prepare(); }

    void run_centroids() {
        Structure& s = c_.structure;
        const int n = c_.recipe.vertices;
        // A centroid edge has equal halves. A centroid vertex has no branch of half the tree.
        if (n % 2 == 0) {
            s.clear(c_.recipe.edges(0));
            s.add_leaf(s.add_vertex());
            group_.reset(2, c_.most_listed);
            Perm& swap = group_.add();
            std::swap(swap[0], swap[1]);
            next_.run(c_.sink.begin(), group_, c_.recipe.capacity, {.site = n / 2 - 1});
        }
        s.clear(c_.recipe.edges(0));
        s.add_vertex();
        group_.reset(1, c_.most_listed);
        next_.run(c_.sink.begin(), group_, c_.recipe.capacity, {.branch = (n - 1) / 2});
    }

    void run_cycles() {
        Structure& s = c_.structure;
        for (int size = c_.recipe.vertices; size >= 3; --size) {
            s.clear(c_.recipe.edges(1));
            s.add_vertex();
            for (int v = 1; v < size; ++v) s.add_leaf(v - 1);
            s.add_edge(size - 1, 0);
            group_.reset(size, c_.most_listed);
            Perm rotation = kIdentity, reflection = kIdentity;
            for (int v = 0; v < size; ++v)
                rotation[v] = (v + 1) % size, reflection[v] = size - 1 - v;
            group_.perms = {rotation, reflection};
            group_.close();
            next_.run(c_.sink.begin(), group_, c_.recipe.capacity);
        }
    }

    // Takes a skeleton that was found some other way. Its first edges get the lowest numbers.
    void run_skeleton(const Frame& graph, const Group& group, ValenceCapacity capacity) {
        Structure& s = c_.structure;
        s.clear(graph.edges);
        for (int v = 0; v < graph.vertices; ++v) s.add_vertex();
        for (int i = graph.bundles; i-- > 0;) s.add_edge(graph.bundle[i].a, graph.bundle[i].b);
        next_.run(c_.sink.begin(), group, capacity);
    }

    // False if the constraints rule out the frame, and so all its descendants.
    bool run(const Frame& frame, const Group& group, ValenceCapacity capacity) {
        frame_ = &frame;
        capacity_ = capacity;
        build_least_core();
        const Framed framed(c_.constraints.draft);
        const auto gate = c_.constraints.pass(Stage::kFrame);
        if (!gate || frame.rings() < c_.recipe.least_rings) return static_cast<bool>(gate);
        const int spare = c_.recipe.vertices - c_.structure.vertices;
        assert(spare >= 0);
        const Text text = c_.sink.begin();
        if (!group.trivial()) index_bundles();
        orderly_.start(group, first<WideMask>(frame.edges), spare,
                       [&](const Perm& perm, int e) { return image_of(perm, e); });
        lengthen(text, 0, 0, spare);
        return true;
    }

  private:
    struct Framed {
        explicit Framed(Draft& draft) : draft(draft) { draft.framed = true; }
        ~Framed() { draft.framed = false; }
        Draft& draft;
    };

    // An edge of the frame, as a path in the core.
    struct Path {
        std::uint8_t a, b;
        std::uint8_t rank;       // among the parallel paths, which never get longer with rank
        std::uint8_t last_edge;  // the one at b
        std::uint8_t length;
        std::array<std::uint8_t, kMaxVertices> inner;  // from a to b
    };

    int extend(Path& path) {
        return path.inner[path.length++] = c_.structure.subdivide(path.last_edge);
    }

    // The smallest simple graph with the frame: a loop gets two vertices, and all but one of some
    // parallel edges get one.
    void build_least_core() {
        Structure& s = c_.structure;
        s.clear(c_.recipe.edges(frame_->rings()));
        for (int v = 0; v < frame_->vertices; ++v) s.add_vertex();
        movable_ = {};
        for (int i = 0, e = 0; i < frame_->bundles; ++i) {
            const auto [a, b, count] = frame_->bundle[i];
            for (int rank = 0; rank < count; ++rank, ++e) {
                Path& path = paths_[e];
                path.a = a, path.b = b, path.rank = rank;
                path.length = a == b ? 2 : rank + 1 < count;
                int end = a;
                for (int k = 0; k < path.length; ++k) path.inner[k] = end = s.add_leaf(end);
                path.last_edge = s.add_edge(end, b);
                include_if(movable_, e, a == b || rank > 0);
            }
        }
    }

    void index_bundles() {
        for (int e = frame_->edges - 1; e >= 0; --e) {
            first_path_[paths_[e].a][paths_[e].b] = first_path_[paths_[e].b][paths_[e].a] = e;
        }
    }

    // Parallel paths keep their ranks, so sorted bundles go to sorted bundles.
    int image_of(const Perm& perm, int e) const {
        return first_path_[perm[paths_[e].a]][perm[paths_[e].b]] + paths_[e].rank;
    }

    // Every node of this search is a core. Its children have one more vertex, on path `from` or
    // later.
    void lengthen(Text text, int depth, int from, int spare) {
        const Structure& s = c_.structure;
        auto permit = c_.sharing.request([&] {
            return c_.effort.forests(c_.rings(), frame_->edges - from + s.vertices / 2, spare);
        });
        if (!permit) return;
        for (int e = spare > 0 ? from : frame_->edges; e < frame_->edges; ++e) {
            Path& path = paths_[e];
            // Parallel paths are kept in falling order of length, which removes their swaps.
            if (path.rank > 0 && path.length == paths_[e - 1].length) continue;
            if (!orderly_.put(depth, e)) continue;
            extend(path);
            if (c_.constraints.busy()) [[unlikely]] {
                lengthen_if_wanted(text, depth, e, spare);
            } else {
                lengthen(c_.sink.subdivide(text, path.last_edge), depth + 1, e, spare - 1);
            }
            --path.length;
            c_.structure.undo_subdivide(path.last_edge);
        }
        // This core itself goes on to get trees, from the vertices that are to spare.
        if (spare > 0 && c_.recipe.most_leaves == 0) return;
        if (const Group* stabiliser = orderly_.finish(depth)) {
            group_.reset(s.vertices, c_.most_listed);
            if (spare > 0 || c_.has_choices()) find_group(*stabiliser);
            next_.run(text, group_, capacity_);
        }
    }

    // Path `e` has just been extended. While no constraint is undecided, none needs the tally.
    void lengthen_if_wanted(Text text, int depth, int e, int spare) {
        Draft& draft = c_.constraints.draft;
        const int edge = paths_[e].last_edge;
        if (draft.added[edge]++ == 0) flip(draft.subdivided, edge);
        // Later paths have lower numbers, and each is subdivided at its lowest edge.
        draft.open = first<WideMask>(edge + 1);
        if (const auto gate = c_.constraints.pass(Stage::kLengthening))
            lengthen(c_.sink.subdivide(text, edge), depth + 1, e, spare - 1);
        if (--draft.added[edge] == 0) flip(draft.subdivided, edge);
    }

    static void map_path(Perm& perm, const Path& from, const Path& to, bool reversed) {
        for (int k = 0; k < from.length; ++k) {
            perm[from.inner[k]] = to.inner[reversed ? from.length - 1 - k : k];
        }
    }

    // The core's group comes from the frame's, from turning loops over, and from swapping parallel
    // paths of equal length.
    void find_group(const Group& frame_group) {
        for (const Perm& perm : frame_group.perms) {
            Perm& whole = group_.perms.emplace_back(perm);
            for (int e = 0; e < frame_->edges; ++e) {
                const Path& path = paths_[e];
                if (path.length == 0) continue;
                map_path(whole, path, paths_[image_of(perm, e)], perm[path.a] > perm[path.b]);
            }
        }
        for (int e : members(movable_)) {
            const Path& path = paths_[e];
            if (path.a == path.b) map_path(group_.add(), path, path, true);
            if (path.rank > 0 && path.length == paths_[e - 1].length) {
                Perm& swap = group_.add();
                map_path(swap, path, paths_[e - 1], false);
                map_path(swap, paths_[e - 1], path, false);
            }
        }
        if (!group_.trivial()) group_.close();
    }

    Context<Sink>& c_;
    const Frame* frame_ = nullptr;
    ValenceCapacity capacity_;
    std::array<Path, kMaxEdges> paths_{};
    WideMask movable_{};  // the loops, and the paths with a parallel one before them
    std::array<std::array<std::uint8_t, kMaxVertices>, kMaxVertices> first_path_{};
    Orderly orderly_;
    Group group_;
    TreeStage<Sink> next_;
};

}  // namespace molgen
