#include "labeller.hpp"

#include <algorithm>
#include <cstring>

namespace molgen {
namespace {

constexpr auto kPlaceHash = [] {
    Labeller::Invariant table{};
    for (int i = 0; i < kMaxVertices; ++i) table[i] = scramble(i);
    return table;
}();

}  // namespace

// Orders each cell by the invariant.
void Labeller::split(Partition& partition, const Invariant& invariant) const {
    constexpr int kBlock = 16;  // a fixed width, so that the counting loop is vectorised
    const int n = frame_->vertices;
    std::array<std::int32_t, kMaxVertices> key;
    for (int v = 0; v < n; ++v) key[v] = partition.place[v] << 24 | (invariant[v] & 0xffffff);
    for (int v = n; v % kBlock; ++v) key[v] = 0;
    for (int block = 0; block < n; block += kBlock) {
        std::array<std::int32_t, kBlock> smaller{};
        for (int u = 0; u < n; ++u) {
#pragma GCC unroll 1
            for (int i = 0; i < kBlock; ++i) smaller[i] += key[u] < key[block + i];
        }
        for (int i = 0; i < kBlock; ++i) partition.place[block + i] = smaller[i];
    }
    Mask cells = 0;
    for (int v = 0; v < n; ++v) cells |= bit(partition.place[v]);
    partition.cells = cells;
}

// Splits cells by the places of their vertices' neighbours, until nothing changes.
void Labeller::stabilise(Partition& partition) const {
    const Mask discrete = first_bits(frame_->vertices);
    for (Mask before = 0; partition.cells != before && partition.cells != discrete;) {
        before = partition.cells;
        Invariant around{};
        for (int i = 0; i < frame_->bundles; ++i) {
            const auto [a, b, count] = frame_->bundle[i];
            around[a] += count * kPlaceHash[partition.place[b]];
            around[b] += count * kPlaceHash[partition.place[a]];
        }
        split(partition, around);
    }
}

const Perm& Labeller::refine(const Frame& frame, const Invariant& invariant) {
    frame_ = &frame;
    root_ = {};
    split(root_, invariant);
    stabilise(root_);
    return root_.place;
}

const Perm& Labeller::label(Group& group) {
    if (root_.cells == first_bits(frame_->vertices)) return root_.place;
    group_ = &group;
    have_leaf_ = false;
    search(root_, 0);
    return best_.place;
}

// The vertices and their images under the known automorphisms that fix the path so far.
Mask Labeller::orbits_of(Mask vertices, int depth) const {
    for (Mask before = 0; vertices != before;) {
        before = vertices;
        for (const Perm& perm : group_->perms) {
            const auto fixed = [&](int v) { return perm[v] == v; };
            if (!std::all_of(current_.path.begin(), current_.path.begin() + depth, fixed)) continue;
            for (int v : members(vertices)) vertices |= bit(perm[v]);
        }
    }
    return vertices;
}

// Singles out each vertex of the first tied cell in turn. Returns the depth at which to go on.
int Labeller::search(const Partition& partition, int depth) {
    const int n = frame_->vertices;
    if (partition.cells == first_bits(n)) return visit_leaf(partition, depth);
    const int place = lowest(~partition.cells) - 1;
    Mask cell = 0;
    for (int v = 0; v < n; ++v) include_if(cell, v, partition.place[v] == place);
    for (Mask tried = 0; cell & ~tried;) {
        const int v = lowest(cell & ~tried);
        Partition child = partition;
        for (int u : members(cell & ~bit(v))) ++child.place[u];
        child.cells |= bit(place + 1);
        stabilise(child);
        current_.path[depth] = v;
        const int resume = search(child, depth + 1);
        if (resume < depth) return resume;
        tried = orbits_of(tried | bit(v), depth);
    }
    return depth;
}

// A leaf that repeats an earlier one gives an automorphism. All that lies below the fork of their
// paths is then a repetition too.
int Labeller::visit_leaf(const Partition& partition, int depth) {
    // The adjacency matrix in the order of this leaf. The greatest one is the canonical form.
    const int n = frame_->vertices;
    std::fill_n(current_.matrix.begin(), n * n, 0);
    for (int i = 0; i < frame_->bundles; ++i) {
        const auto [a, b, count] = frame_->bundle[i];
        const int p = partition.place[a], q = partition.place[b];
        current_.matrix[std::min(p, q) * n + std::max(p, q)] = count;
    }
    const auto compare = [&](const Leaf& leaf) {
        return std::memcmp(current_.matrix.data(), leaf.matrix.data(), n * n);
    };
    const auto keep_as = [&](Leaf& leaf) {
        leaf.place = partition.place;
        leaf.path = current_.path;
        std::copy_n(current_.matrix.begin(), n * n, leaf.matrix.begin());
    };
    if (!have_leaf_) {
        have_leaf_ = true;
        keep_as(first_);
        keep_as(best_);
        return depth;
    }
    for (const Leaf* leaf : {&first_, &best_}) {
        if (compare(*leaf) != 0) continue;
        Perm vertex_at{};
        for (int v = 0; v < n; ++v) vertex_at[partition.place[v]] = v;
        Perm& perm = group_->add();
        for (int v = 0; v < n; ++v) perm[v] = vertex_at[leaf->place[v]];
        // The depth at which the two paths fork, where the search goes on.
        return std::ranges::mismatch(leaf->path, current_.path).in1 - leaf->path.begin();
    }
    if (compare(best_) > 0) keep_as(best_);
    return depth;
}

}  // namespace molgen
