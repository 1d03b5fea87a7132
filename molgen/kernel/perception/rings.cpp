#include "rings.hpp"

#include <algorithm>

namespace molgen {

void Rings::update() {
    std::fill_n(neighbours_.begin(), s_.vertices, 0);
    for (int e = s_.newest_edge; e < s_.edges; ++e) {
        neighbours_[s_.ends[e].a] |= bit(s_.ends[e].b);
        neighbours_[s_.ends[e].b] |= bit(s_.ends[e].a);
    }
    core_ = without_trees(neighbours_, first_bits(s_.vertices));
    for (int v : members(core_)) neighbours_[v] &= core_;
    count_ = s_.edges - s_.newest_edge - s_.vertices + 1;
    listed_up_to_ = 0;
    has_relevant_ = false;
}

// Calls visit(vertices, length) until it returns true. Each cycle is walked from its lowest vertex,
// which then leaves the graph, towards the lower of that one's neighbours.
template <class Visit>
bool Rings::walk_chordless(int longest, Visit visit) const {
    // `open` has the vertices that are no neighbour of any inner vertex of the path.
    const auto extend = [&](auto& self, int last, Mask path, int length, Mask open,
                            Mask ends) -> bool {
        for (int end : members(neighbours_[last] & ends)) {
            if (visit(path | bit(end), length + 1)) return true;
        }
        ends &= ~neighbours_[last];
        if (!ends || length + 2 > longest) return false;
        for (int next : members(neighbours_[last] & open)) {
            if (self(self, next, path | bit(next), length + 1, open & ~neighbours_[last], ends))
                return true;
        }
        return false;
    };
    for (Mask rest = core_; rest;) {
        const int start = lowest(rest);
        drop_lowest(rest);
        const Mask open = rest & ~neighbours_[start];
        for (Mask ends = neighbours_[start] & rest; ends & (ends - 1);) {
            const int second = lowest(ends);
            drop_lowest(ends);
            if (extend(extend, second, bit(start) | bit(second), 2, open, ends)) return true;
        }
    }
    return false;
}

std::span<const Cycle> Rings::chordless(int longest) {
    if (longest > listed_up_to_) {
        listed_up_to_ = longest;
        chordless_.clear();
        walk_chordless(longest, [&](Mask vertices, int length) {
            WideMask once{}, twice{};
            for (int v : members(vertices)) {
                twice = twice | (once & s_.incident[v]);
                once = once | s_.incident[v];
            }
            chordless_.push_back({vertices, twice, length});
            return false;
        });
        std::ranges::sort(chordless_, {}, &Cycle::length);
    }
    return {chordless_.begin(), std::ranges::upper_bound(chordless_, longest, {}, &Cycle::length)};
}

bool Rings::has_chordless_longer_than(int length) const {
    return size_of(core_) > length &&
           walk_chordless(kMaxVertices, [=](Mask, int found) { return found > length; });
}

// Calls visit(path, length) until it returns true, for each cycle with a length within bounds.
template <class Visit>
bool Rings::walk_cycles(int shortest, int longest, Visit visit) const {
    std::array<std::uint8_t, kMaxVertices> path;
    const auto extend = [&](auto& self, int length, Mask open, Mask ends) -> bool {
        const Mask onward = neighbours_[path[length - 1]] & open;
        for (int next : members(length + 1 < longest ? onward : onward & ends)) {
            path[length] = next;
            if (has(ends, next) && length + 1 >= shortest && visit(path, length + 1)) return true;
            const Mask rest = open ^ bit(next);
            if (length + 1 < longest && (ends & rest) && self(self, length + 1, rest, ends))
                return true;
        }
        return false;
    };
    for (Mask rest = core_; size_of(rest) >= shortest && longest >= 3;) {
        path[0] = lowest(rest);
        drop_lowest(rest);
        for (Mask ends = neighbours_[path[0]] & rest; ends & (ends - 1);) {
            path[1] = lowest(ends);
            drop_lowest(ends);
            if (extend(extend, 2, rest ^ bit(path[1]), ends)) return true;
        }
    }
    return false;
}

bool Rings::list(int longest, std::vector<Cycle>& cycles, std::size_t most) const {
    cycles.clear();
    return !walk_cycles(3, longest, [&](const auto& path, int length) {
        Cycle cycle{0, {}, length};
        for (int i = 0, before = path[length - 1]; i < length; before = path[i++]) {
            const int e = s_.edge_between(before, path[i]);
            cycle.vertices |= bit(path[i]);
            flip(cycle.edges, e);
            include_if(cycle.alternate, e, i % 2);
        }
        cycles.push_back(cycle);
        return cycles.size() > most;
    });
}

int Rings::count_cycles(int length, int enough) const {
    int found = 0;
    walk_cycles(length, length, [&](const auto&, int) { return ++found >= enough; });
    return found;
}

// Gaussian elimination on the chordless cycles. Long ones are only listed if the short ones do not
// span the cycle space, since a cage has very many.
const Rings::Relevant& Rings::relevant() {
    if (has_relevant_) return relevant_;
    has_relevant_ = true;
    relevant_.cycles.clear();
    relevant_.edges = {};
    basis_.clear();
    std::size_t seen = 0;
    for (int longest = 8; std::ssize(basis_) < count_; longest *= 2) {
        const auto cycles = chordless(longest);
        for (int length = 0, shorter = 0; seen < cycles.size(); ++seen) {
            const Cycle& cycle = cycles[seen];
            if (cycle.length > length) length = cycle.length, shorter = basis_.size();
            if (shorter == count_) break;
            WideMask rest = cycle.edges;
            const auto eliminate = [&](int from, int to) {
                for (int i = from; i < to; ++i) {
                    if (has(rest, lowest(basis_[i]))) rest = rest ^ basis_[i];
                }
                return static_cast<bool>(rest);
            };
            if (!eliminate(0, shorter)) continue;
            relevant_.cycles.push_back(cycle);
            relevant_.edges = relevant_.edges | cycle.edges;
            if (eliminate(shorter, basis_.size())) basis_.push_back(rest);
        }
    }
    return relevant_;
}

}  // namespace molgen
