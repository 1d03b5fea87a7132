#include "bridges.hpp"

#include <algorithm>

namespace molgen::stereo {
namespace {

constexpr int kLongestPath = 6;

// By the bonds in the three paths, longest first. The first two make the largest ring. So
// bicyclo[3.3.1]nonane and [4.3.2]undecane are small, but [4.3.1]decane is not; and of the fused
// systems, bicyclo[3.1.0]hexane is, but [3.2.0]heptane is not.
constexpr bool is_small(int longest, int middle, int shortest) {
    return longest + middle <= (shortest == 1 ? 6 : shortest == 2 ? 8 : 9);
}

struct Path {
    int length;
    std::array<int, kLongestPath + 1> atoms;
    Mask inner;  // hashed

    int end() const { return atoms[length]; }
    bool meets(const Path& other) const {
        const auto mine = std::span(atoms).subspan(1, length - 1);
        return (inner & other.inner) &&
               std::ranges::find_first_of(
                   mine, std::span(other.atoms).subspan(1, other.length - 1)) != mine.end();
    }
};

// Whether the three atoms, after the fourth port, are an odd permutation of the unit's ports.
bool is_odd_at(const Unit& unit, int a, int b, int c) {
    const auto place = [&](int atom) {
        return int(std::ranges::find(unit.ports, atom) - unit.ports.begin());
    };
    const int p = place(a), q = place(b), r = place(c);
    return is_odd(std::array{6 - p - q - r, p, q, r});
}

class Ties {
  public:
    explicit Ties(Space& space) : space_(space) {}

    // Says that the bits of two units differ, or not.
    void add(int i, int j, bool differ) {
        const auto holding = [&](int unit) {
            return std::ranges::find_if(space_.blocks,
                                        [=](Mask block) { return has(block, unit); });
        };
        const auto one = holding(i), other = holding(j);
        const bool holds = (has(space_.base, i) != has(space_.base, j)) == differ;
        if (one == other) return include_if(contradicted_, i, !holds);
        if (!holds) space_.base ^= *other;
        *one |= *other;
        space_.blocks.erase(other);
    }

    void undo_contradictions() {
        Mask loose = 0;
        std::erase_if(space_.blocks, [&](Mask block) {
            if (block & contradicted_) loose |= block;
            return block & contradicted_;
        });
        for (int i : members(loose)) space_.blocks.push_back(bit(i));
    }

  private:
    Space& space_;
    Mask contradicted_ = 0;
};

}  // namespace

void tie_bridgeheads(const Graph& graph, const Units& units, Space& space) {
    if (graph.rings() < 2) return;
    const auto& all = units.all();
    const auto bridgehead_at = [&](int atom) {
        const int i = units.unit_at(atom);
        return i >= 0 && all[i].shape == Unit::Shape::kCentre && units.is_kept(all[i].ports[1])
                   ? i
                   : -1;
    };
    Ties ties(space);
    std::vector<Path> paths;
    for (int i = 0; i < std::ssize(all); ++i) {
        if (bridgehead_at(all[i].middle) != i) continue;
        paths.clear();
        const auto extend = [&](auto& self, Path path) -> void {
            if (path.length > 0) {
                if (bridgehead_at(path.end()) > i) paths.push_back(path);
                path.inner |= bit(path.end() % 64);
            }
            if (path.length == kLongestPath) return;
            const auto so_far = std::span(path.atoms).first(path.length + 1);
            for (const auto& link : graph.atoms[path.atoms[path.length++]].links()) {
                if (!units.is_kept(link.atom) || std::ranges::count(so_far, link.atom)) continue;
                path.atoms[path.length] = link.atom;
                self(self, path);
            }
        };
        extend(extend, {0, {all[i].middle}, 0});
        std::ranges::sort(paths, {}, [](const Path& path) { return path.end() * 8 + path.length; });
        const auto goes_on = [&](auto path, auto first) {
            return path != paths.end() && path->end() == first->end();
        };
        for (auto a = paths.begin(); a != paths.end(); ++a) {
            for (auto b = a + 1; goes_on(b, a) && is_small(b->length, b->length, a->length); ++b) {
                if (a->meets(*b)) continue;
                for (auto c = b + 1; goes_on(c, a) && is_small(c->length, b->length, a->length);
                     ++c) {
                    if (a->meets(*c) || b->meets(*c)) continue;
                    const int j = units.unit_at(a->end());
                    const auto last = [](auto path) { return path->atoms[path->length - 1]; };
                    ties.add(i, j,
                             is_odd_at(all[i], a->atoms[1], b->atoms[1], c->atoms[1]) ==
                                 is_odd_at(all[j], last(a), last(b), last(c)));
                }
            }
        }
    }
    ties.undo_contradictions();
}

}  // namespace molgen::stereo
