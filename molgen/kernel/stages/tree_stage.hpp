// Stage 3: the skeleton. Rooted trees are hung on the core's vertices, its *sites*.
//
// Tree vertices are added in preorder, and each states the size of its subtree as it arrives. That
// sequence of sizes is the tree's code. A tree is canonical if siblings come in falling order of
// code, so a branch as large as the one before it *mirrors* that one until it falls below it.
// Siblings with equal codes are twins, and swapping them is all the symmetry a rooted tree has.
//
// The core's group is used in two steps: first on the sizes of the trees, then on their shapes.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "../base/twigs.hpp"
#include "bond_stage.hpp"

namespace molgen {

template <class Sink>
class TreeStage {
  public:
    using Text = typename Sink::Text;

    // The most vertices that may hang from one site, and that may form one branch of it.
    struct Caps {
        int site = kMaxVertices, branch = kMaxVertices;
    };

    explicit TreeStage(Context<Sink>& context) : c_(context), next_(context) {}

    void prepare() {
        twigs_ = &Twigs::up_to(c_.recipe.top_valence);
        next_.prepare();
    }

    void run(Text text, const Group& group, ValenceCapacity capacity, Caps caps = {}) {
        TreeLimit& limit = c_.constraints.draft.tree_limit = {};
        const auto gate = c_.constraints.pass(Stage::kCore);
        if (!gate) return;
        const Structure& s = c_.structure;
        core_ = s.vertices;
        const int missing = c_.recipe.vertices - core_;
        if (missing == 0) return next_.run(text, group, capacity);
        const Mask sites = s.loaded_up_to(c_.recipe.top_valence - 1);
        caps_ = caps;
        std::fill_n(size_.begin(), kMaxVertices, 0);
        by_size_.start(group, sites, missing);
        sites_ = sites;
        choose_site(text, {0, limit.most > 0 ? sites : sites & ~limit.sites, missing, limit.most},
                    {capacity, c_.recipe.most_leaves});
    }

  private:
    // What the trees may still use. A branch is paid for as soon as it is certain to come.
    struct Allowance {
        ValenceCapacity capacity;
        int leaves;
    };
    struct Agenda {
        int depth;    // the sites used so far
        Mask sites;   // those that may follow
        int missing;  // the vertices that they must get
        int limited;  // how many more of the TreeLimit's sites may be used
    };
    // Vertices before `end` must not exceed the size of the vertex `shift` places earlier.
    struct Mirror {
        int shift = 0, end = 0;
    };

    double effort(int open_sites) const {
        return c_.effort.forests(c_.rings(), open_sites,
                                 c_.recipe.vertices - c_.structure.vertices);
    }

    [[gnu::always_inline]] void proceed(Text text, const Agenda& agenda, Allowance allowance) {
        agenda.missing == 0 ? finish(text, agenda.depth, allowance.capacity)
                            : choose_site(text, agenda, allowance);
    }

    // Picks the next site that gets a tree, and the size of that tree.
    void choose_site(Text text, Agenda agenda, Allowance allowance) {
        auto permit = c_.sharing.request([&] { return effort(size_of(agenda.sites)); });
        if (!permit || allowance.leaves == 0) return;
        const Structure& s = c_.structure;
        for (Mask later = agenda.sites; later;) {
            const int v = lowest(later);
            drop_lowest(later);
            const Allowance rest{allowance.capacity.raised(s.load[v]), allowance.leaves - 1};
            if (!rest.capacity.fits()) continue;
            const Mask scarce = c_.constraints.draft.tree_limit.sites;
            const int limited = agenda.limited - has(scarce, v);
            const Mask following = limited > 0 ? later : later & ~scarce;
            // The last site that can take a tree must take all that is missing.
            const int least = following && rest.leaves > 0 ? 1 : agenda.missing;
            first_[v] = s.vertices;
            youngest_[v] = 0;
            for (int size = std::min(agenda.missing, caps_.site); size >= least; --size) {
                if (!by_size_.put(agenda.depth, v, size)) continue;
                size_[v] = pending_[v] = size;
                after_[v] = {agenda.depth + 1, following, agenda.missing - size, limited};
                grow(text, v, v, {}, rest);
            }
            size_[v] = 0;
        }
    }

    // Goes on with the tree on `site`, in which `parent` lacks some vertices.
    [[gnu::always_inline]] void grow(Text text, int site, int parent, Mirror mirror,
                                     Allowance allowance) {
        auto permit =
            c_.sharing.request([&] { return effort(1 + size_of(after_[site].sites) / 2); });
        if (!permit) return;
        // Twigs request no Permits, so they are for use within a unit. They know of no elder
        // branch.
        const int elder = youngest_[parent];
        const int most = std::min(Twig::kMostVertices, elder ? size_[elder] - 1 : caps_.branch);
        if (pending_[parent] <= most && c_.structure.vertices >= mirror.end &&
            c_.sharing.in_unit() && c_.sink.takes_twig(text, parent)) {
            add_twigs(text, site, parent, allowance);
        } else {
            add_child(text, site, parent, mirror, allowance);
        }
    }

    // In preorder, the next vertex goes on the nearest ancestor that still lacks some.
    int nearest_unfinished(int site, int v) const {
        while (v != site && pending_[v] == 0) v = parent_[v];
        return v;
    }

    // Gives `stem` all that it lacks, in each way.
    void add_twigs(Text text, int site, int stem, Allowance allowance) {
        Structure& s = c_.structure;
        const int count = std::exchange(pending_[stem], 0), first = s.vertices;
        const int unfinished = nearest_unfinished(site, stem);
        const Structure::Stem before = s.stem(stem);
        std::fill_n(&site_[first], Twig::kMostVertices, site);
        for (const Twig& twig : twigs_->of(count, before.load)) {
            const Allowance rest{allowance.capacity.minus(twig.claim),
                                 allowance.leaves - twig.forks};
            if (!rest.capacity.fits() || rest.leaves < 0) continue;
            for (int i = 0; i < count; ++i)
                s.add_leaf(twig.parent[i] < 0 ? stem : first + twig.parent[i]);
            std::memcpy(&size_[first], &twig.size, sizeof twig.size);
            maybe_twins_ = (maybe_twins_ & (bit(first) - 1)) | twig.like_elder << first;
            const Text next = c_.sink.graft(text, stem, twig);
            if (pending_[unfinished] > 0) {
                grow(next, site, unfinished, {}, rest);
            } else {
                proceed(next, after_[site], rest);
            }
            s.undo_twig(before, count);
        }
        pending_[stem] = count;
    }

    // Gives `parent` its next child, with each size of subtree.
    void add_child(Text text, int site, int parent, Mirror mirror, Allowance allowance) {
        Structure& s = c_.structure;
        const int child = s.add_leaf(parent);
        const int pending = pending_[parent];
        assert(pending > 0);
        // The child's subtree may be no larger than its elder sibling's, nor than its mirror's.
        const int elder = youngest_[parent];
        const int model = child < mirror.end ? size_[child - mirror.shift] : 0;
        int size = std::min(pending, elder ? size_[elder] : caps_.branch);
        if (model) size = std::min(size, model);

        // It may be smaller than all that is pending only if the parent can take further branches.
        const Allowance forked{allowance.capacity.raised(s.load[parent]), allowance.leaves - 1};
        const int places = forked.capacity.fits() && forked.leaves >= 0
                               ? c_.recipe.top_valence - s.load[parent] + 1
                               : 1;
        const Text next = c_.sink.sprout(text, parent);
        parent_[child] = parent;
        site_[child] = site;
        youngest_[parent] = child;
        for (; size * places >= pending; --size) {
            size_[child] = size;
            pending_[child] = size - 1;
            pending_[parent] = pending - size;
            youngest_[child] = 0;
            const bool rivals_elder = elder && size == size_[elder];
            maybe_twins_ = (maybe_twins_ & (bit(child) - 1)) | Mask{rivals_elder} << child;
            // Mirroring goes on while the sizes tie, or starts anew against an equal sibling.
            const Mirror onward = size == model  ? mirror
                                  : rivals_elder ? Mirror{size, child + size}
                                                 : Mirror{};
            const Allowance rest = size < pending ? forked : allowance;
            const int unfinished = nearest_unfinished(site, child);
            if (pending_[unfinished] > 0) {
                grow(next, site, unfinished, onward, rest);
            } else {
                proceed(next, after_[site], rest);
            }
        }
        pending_[parent] = pending;
        youngest_[parent] = elder;
        s.undo_leaf();
    }

    void finish(Text text, int depth, ValenceCapacity capacity) {
        assert(c_.structure.vertices == c_.recipe.vertices);
        const Group* core_group = by_size_.finish(depth);
        if (core_group && !core_group->trivial()) core_group = compare_shapes(*core_group, depth);
        if (!core_group) return;
        if (c_.has_choices()) extend(*core_group);
        next_.run(text, group_, capacity);
    }

    // Colours each site by how many trees of the same size have a lower code than its own.
    const Group* compare_shapes(const Group& group, int sites_used) {
        // Two trees of one size can only differ if there are two vertices in each.
        if (sites_used < 2 || c_.recipe.vertices - core_ < sites_used + 2) return &group;
        Mask large = 0;
        for (int v : members(sites_)) include_if(large, v, size_[v] >= 2);
        for (int v : members(large)) {
            shape_[v] = 0;
            for (int u : members(large)) {
                shape_[v] += size_[u] == size_[v] && compare(first_[u], first_[v], size_[v]) < 0;
            }
        }
        by_shape_.start(group, large, 1);
        return by_shape_.finish(shape_);
    }

    int compare(int first, int second, int length) const {
        return std::memcmp(&size_[first], &size_[second], length);
    }

    // The skeleton's group: the core's automorphisms carry the trees along, and twins swap.
    void extend(const Group& core_group) {
        const int n = c_.recipe.vertices;
        group_.reset(n, c_.most_listed);
        group_.sufficient = core_group.sufficient;
        for (const Perm& perm : core_group.perms) {
            Perm& whole = group_.perms.emplace_back(perm);
            for (int v = core_; v < n; ++v)
                whole[v] = v - first_[site_[v]] + first_[perm[site_[v]]];
        }
        for (int v : members(maybe_twins_ & ~first_bits(core_))) {
            const int size = size_[v];
            if (size > 2 && compare(v - size, v, size) != 0) continue;
            Perm& swap = group_.add();
            for (int i = v; i < v + size; ++i) swap[i] = i - size, swap[i - size] = i;
        }
    }

    // A twig is copied whole, whatever its size.
    using Bytes = std::array<std::uint8_t, kMaxVertices + Twig::kMostVertices>;

    Context<Sink>& c_;
    const Twigs* twigs_ = nullptr;
    int core_ = 0;  // its number of vertices
    Mask sites_ = 0;
    Caps caps_;
    Bytes size_{};      // of a tree vertex's subtree, or of all that hangs from a site
    Bytes pending_{};   // the vertices still to come in new branches of this one
    Bytes youngest_{};  // the latest child, or 0
    Bytes parent_{}, site_{};
    Bytes first_{};  // of a site: the first vertex of its tree
    std::array<Agenda, kMaxVertices> after_{};
    Mask maybe_twins_ = 0;  // the vertices as large as their next elder sibling
    Chain::Row shape_{};
    Orderly by_size_, by_shape_;
    Group group_;
    BondStage<Sink> next_;
};

}  // namespace molgen
