#include "layout.hpp"

#include <algorithm>

namespace molgen::stereo {
namespace {

constexpr std::pair<int, int> kFree{-1, -1};

// Whether toolkits differ on the marks at the atom, in some places of a line.
bool is_disputable(const Units& units, int atom) {
    if (units.unit_at(atom) < 0) return false;
    const Unit& unit = units.all()[units.unit_at(atom)];
    return unit.shape == Unit::Shape::kAxis ||
           (unit.shape == Unit::Shape::kCentre && unit.ports[0] == kLonePair);
}

}  // namespace

void Layout::arrange(const Graph& graph, const Units& units) {
    graph_ = &graph;
    closures_.assign(graph.size(), 0);
    items_.clear();
    open_.assign(1, {0, 0});
    place_.assign(graph.size(), -1);
    has_disputable_ = std::ranges::any_of(
        units.all(), [&](const Unit& unit) { return is_disputable(units, unit.ends[0]); });
    if (graph.rings() > 0) choose_tree(units);
    if (graph.rings() > 0 && has_disputable_) {
        for (int root : choose_roots(units)) {
            if (place_[root] < 0) visit(-1, root, 1, false);
        }
    }
    // The first end of a chain, or else the first atom that is no part of a disputable unit.
    const auto awkwardness = [&](int v) {
        const auto is_double = [](auto& link) { return link.order == 2; };
        const Graph::Atom& atom = graph.atoms[v];
        return atom.degree == 1          ? 0
               : is_disputable(units, v) ? 3
                                         : 1 + std::ranges::all_of(atom.links(), is_double);
    };
    // There is one piece, unless lone pairs have called for dots.
    while (items_.empty() || (has_disputable_ && std::ranges::count(place_, -1))) {
        int start = 0;
        for (int v = 0, best = 4; v < graph.size() && best > 0; ++v) {
            if (place_[v] >= 0) continue;
            if (const int own = awkwardness(v); own < best) best = own, start = v;
        }
        visit(-1, start, 1, false);
    }
}

// None, unless the tree leaves a centre with a lone pair and one ring label.
std::vector<int> Layout::choose_roots(const Units& units) {
    std::vector<int> centres;
    for (const Unit& unit : units.all()) {
        if (unit.shape != Unit::Shape::kCentre || unit.ports[0] != kLonePair) continue;
        const auto links = graph_->atoms[unit.middle].links();
        if (std::ranges::count(links, 1, &Graph::Link::order) == 3) centres.push_back(unit.middle);
    }
    if (std::ranges::none_of(centres, [&](int v) { return size_of(Mask{closures_[v]}) == 1; }))
        return {};
    std::vector<std::vector<int>> tree(graph_->size());
    for (int v = 0; v < graph_->size(); ++v) {
        for (int i = 0; i < graph_->atoms[v].degree; ++i) {
            if (!has(closures_[v], i)) tree[v].push_back(graph_->atoms[v].link[i].atom);
        }
    }
    const std::vector<int> roots = root_lone_pairs(tree, centres);
    for (int v : centres) {
        for (int i = 0; i < 3; ++i) {
            if (!std::ranges::count(tree[v], graph_->atoms[v].link[i].atom)) close_ring_at(v, i);
        }
    }
    return roots;
}

// Takes a bond out of the tree.
void Layout::close_ring_at(int atom, int link) {
    const int other = graph_->atoms[atom].link[link].atom;
    const auto back = graph_->atoms[other].links();
    closures_[atom] |= bit(link);
    closures_[other] |= bit(std::ranges::find(back, atom, &Graph::Link::atom) - back.begin());
}

void Layout::choose_tree(const Units& units) {
    tree_.start(graph_->size());
    for (int rank = 0; rank < SpanningTree::kRanks; ++rank) {
        // Most structures have no such atom, and then no bond has this rank.
        if (rank == SpanningTree::rank(false, true) && !has_disputable_) continue;
        for (int a = 0; a < graph_->size(); ++a) {
            for (int i = 0; i < graph_->atoms[a].degree; ++i) {
                const auto [b, order] = graph_->atoms[a].link[i];
                if (b > a) continue;
                const bool disputable =
                    has_disputable_ && (is_disputable(units, a) || is_disputable(units, b));
                if (rank != SpanningTree::rank(order == 2, disputable)) continue;
                if (!tree_.offer(a, b)) close_ring_at(a, i);
            }
        }
    }
}

void Layout::visit(int from, int atom, int order, bool opens_branch) {
    place_[atom] = items_.size();
    items_.push_back({from, atom, order, 0, false, opens_branch, 0});
    const auto links = graph_->atoms[atom].links();
    // Labels are opened first, so that none is closed and opened again at one atom.
    for (bool closes : {false, true}) {
        for (int i : members(Mask{closures_[atom]})) {
            const auto [other, ring_order] = links[i];
            if ((place_[other] >= 0) != closes) continue;
            const int label =
                std::ranges::find(open_, closes ? std::pair(other, atom) : kFree) - open_.begin();
            open_.resize(std::max<int>(open_.size(), label + 1));
            open_[label] = closes ? kFree : std::pair(atom, other);
            items_.push_back({atom, other, ring_order, label, closes, false, 0});
        }
    }
    // The line goes on through a double bond to the rest of a chain, and ends go into branches.
    std::array<Graph::Link, kMaxValence> children;
    const auto weight = [&](const Graph::Link& link) {
        return graph_->atoms[link.atom].degree == 1 ? 0 : 1 + (link.order == 2);
    };
    int count = 0;
    for (int i = 0; i < std::ssize(links); ++i) {
        if (has(closures_[atom], i) || links[i].atom == from) continue;
        children[count] = links[i];
        for (int k = count++; k > 0 && weight(children[k]) < weight(children[k - 1]); --k)
            std::swap(children[k], children[k - 1]);
    }
    for (int i = 0; i < count; ++i) {
        visit(atom, children[i].atom, children[i].order, i + 1 < count);
        items_.back().ends_branches += i + 1 < count;
    }
}

// A lone pair stands where an implicit hydrogen would, or after it if there is one.
int Layout::rank(int atom, int port) const {
    if (port < 0) return 2 * place_[atom] + (port == kLonePair);
    for (int i = place_[atom] + 1; i < std::ssize(items_) && items_[i].label; ++i) {
        if (items_[i].to == port) return 2 * i;
    }
    return 2 * place_[port];
}

}  // namespace molgen::stereo
