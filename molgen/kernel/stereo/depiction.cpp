#include "depiction.hpp"

namespace molgen::stereo {
namespace {

constexpr int kAttempts = 60;
constexpr std::size_t kMostKnown = 256;
constexpr double kLeastSine = 0.26, kLeastDistance = 0.3;

struct Raised {
    Point point;
    double height;
};

// Whether the last three run clockwise, as seen from the first.
bool is_clockwise(const std::array<Raised, 4>& ports) {
    double volume = 0;
    for (int i = 0; i < 3; ++i) {
        const auto from_first = [&](int k) { return ports[1 + k % 3].point - ports[0].point; };
        volume +=
            (ports[1 + i].height - ports[0].height) * cross(from_first(i + 1), from_first(i + 2));
    }
    return volume > 0;
}

}  // namespace

void Depiction::begin(const Graph& structure, const Units& units) {
    graph = structure, units_ = units.all(), planes_ = first_bits(units_.size()) & ~units.mirror();
    chains_.resize(units_.size()), known_.clear();
    for (int i = 0; Unit& unit : units_) {
        const bool is_centre = unit.shape == Unit::Shape::kCentre;
        for (int p = 0; p < 4; ++p) {
            const int atom = unit.ends[p / 2];
            if (unit.ports[p] != kHydrogen || graph.atoms[atom].degree > 1 + is_centre) continue;
            graph.atoms.push_back({kHydrogenKind, 0});
            graph.join(atom, unit.ports[p] = graph.size() - 1, 1);
        }
        std::vector<int>& chain = chains_[i++] = {unit.ends[0]};
        for (int before = -1; chain.back() != unit.ends[1];) {
            const auto is_next = [&](const Graph::Link& link) {
                return link.order == 2 && link.atom != before;
            };
            const int next = std::ranges::find_if(graph.atoms[chain.back()].links(), is_next)->atom;
            before = chain.back(), chain.push_back(next);
        }
    }
    is_centre_.assign(graph.size(), false);
    for (const Unit& unit : units_) is_centre_[unit.middle] |= unit.shape == Unit::Shape::kCentre;
    layout_.prepare(graph);
}

bool Depiction::draw(Mask configuration, Mask marked) {
    if (known_.size() > kMostKnown) known_.clear();
    const auto [entry, is_new] = known_.try_emplace({marked, configuration & marked & planes_});
    points_ = &entry->second;
    if (!is_new) return !points_->empty() && shows(configuration, marked);
    std::vector<FlatLayout::Across> across;
    for (int i : members(marked & planes_)) {
        for (int p : {0, 1}) {
            for (int q : {2, 3}) {
                const int a = units_[i].ports[p], b = units_[i].ports[q];
                if (a >= 0 && b >= 0)
                    across.push_back(
                        {a, b, int(chains_[i].size()) - 1, has(configuration, i) != (p + q) % 2});
            }
        }
    }
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
        layout_.arrange(across, attempt, entry->second);
        bool is_clear = true;
        for (int a = 0; a < graph.size(); ++a) {
            for (int b = 0; b < a; ++b)
                is_clear &= length_of(points()[a] - points()[b]) > kLeastDistance;
        }
        if (is_clear && shows(configuration, marked)) return true;
    }
    entry->second.clear();
    return false;
}

Point Depiction::direction(int from, int to) const {
    const Point gap = points()[to] - points()[from];
    return gap / length_of(gap);
}

bool Depiction::shows(Mask configuration, Mask marked) {
    wedges_.clear();
    for (int i : members(marked & planes_)) {
        if (side_of(i, 0) * side_of(i, 1) != (has(configuration, i) ? -1 : 1)) return false;
    }
    // An axis has the fewest bonds to choose from.
    for (int i : members(marked)) {
        if (units_[i].shape == Unit::Shape::kAxis) wedge_axis(i, has(configuration, i));
    }
    for (int i : members(marked)) {
        if (units_[i].shape == Unit::Shape::kCentre &&
            !wedge_centre(units_[i], has(configuration, i)))
            return false;
    }
    return true;
}

// 1 if the first port at this end lies to the left of the unit, -1 if to the right, 0 if in doubt.
int Depiction::side_of(int index, int end) const {
    const Unit& unit = units_[index];
    const std::vector<int>& chain = chains_[index];
    // In a ring a cumulene is bent, and a reader may go by all of it or by its last bond.
    const Point axis = direction(chain.front(), chain.back());
    const Point last =
        end ? direction(chain.end()[-2], chain.back()) : direction(chain[0], chain[1]);
    int found = 0;
    for (int k : {0, 1}) {
        const int port = unit.ports[2 * end + k];
        if (port < 0) continue;
        const double sine = cross(axis, direction(unit.ends[end], port));
        if (sine * cross(last, direction(unit.ends[end], port)) < kLeastSine * kLeastSine / 2)
            return 0;
        const int side = (sine > 0) == (k == 0) ? 1 : -1;
        if (std::abs(sine) < kLeastSine || side == -std::exchange(found, side)) return 0;
    }
    return found;
}

bool Depiction::is_free(int from, int to) const {
    return graph.order(from, to) == 1 && std::ranges::none_of(wedges_, [&](const Wedge& own) {
               return own.from == to && own.to == from;
           });
}

bool Depiction::can_wedge(const Unit& centre, int port) const {
    const Point own = direction(centre.middle, port);
    std::array<Point, 3> others;
    int count = 0;
    for (int other : centre.ports) {
        if (other >= 0 && other != port) others[count++] = direction(centre.middle, other);
    }
    for (int i = 0; i < count; ++i) {
        if (length_of(others[i] - own) < kLeastSine ||
            length_of(others[i] - others[(i + 1) % count]) < kLeastSine)
            return false;
    }
    const auto lies_between = [](Point x, Point a, Point b) {
        return cross(a, x) * cross(a, b) > 0 && cross(x, b) * cross(a, b) > 0;
    };
    // Programs disagree on a wedge within the angle of two plain bonds.
    if (count == 2)
        return std::abs(cross(others[0], others[1])) > kLeastSine &&
               !lies_between(own, others[0], others[1]);
    // They also do if the wedge is the outermost of four bonds that all point to one side.
    int left = 0, right = 0;
    for (Point other : others)
        left += cross(own, other) > kLeastSine / 2, right += cross(own, other) < -kLeastSine / 2;
    if (!left || !right) return false;
    // The bonds' lengths must not change the sense of the other three.
    std::array<Point, 3> tips;
    for (int i = 0; int other : centre.ports) {
        if (other != port) tips[i++] = points()[other];
    }
    return cross(tips[1] - tips[0], tips[2] - tips[0]) *
               cross(others[1] - others[0], others[2] - others[0]) >
           0.02;
}

bool Depiction::wedge_centre(const Unit& unit, bool bit) {
    const int centre = unit.middle;
    int best = -1, least = 99;
    for (int port : unit.ports) {
        if (port < 0) continue;
        const int cost = 4 * is_centre_[port] + 2 * (ring_size(centre, port) > 0) +
                         (graph.atoms[port].degree > 1);
        if (cost < least && is_free(centre, port) && can_wedge(unit, port))
            best = port, least = cost;
    }
    if (best < 0) return false;
    std::array<Raised, 4> ports{};
    for (int i = 0; i < 4; ++i) {
        if (unit.ports[i] >= 0)
            ports[i] = {direction(centre, unit.ports[i]), double(unit.ports[i] == best)};
    }
    wedges_.push_back({centre, best, is_clockwise(ports) != bit});
    return true;
}

// The ports of one end leave the page, and those of the other stay in it. An axis that is too
// bent for that gets no wedge.
void Depiction::wedge_axis(int index, bool bit) {
    const Unit& unit = units_[index];
    const auto is_in_ring = [&](int end) {
        return std::ranges::any_of(std::span(unit.ports).subspan(2 * end, 2), [&](int port) {
            return port >= 0 && ring_size(unit.ends[end], port);
        });
    };
    const int near = is_in_ring(0), far = 1 - near, side = side_of(index, far);
    if (!side || !side_of(index, near)) return;
    // Along the x axis, with the near end's first port above the page.
    std::array<Raised, 4> ports;
    for (int k : {0, 1})
        ports[2 * near + k] = {{double(near), 0}, 1.0 - 2 * k},
                         ports[2 * far + k] = {{double(far), side * (1.0 - 2 * k)}, 0};
    for (int k : {0, 1}) {
        const int port = unit.ports[2 * near + k];
        if (port < 0 || !is_free(unit.ends[near], port)) continue;
        wedges_.push_back({unit.ends[near], port, (is_clockwise(ports) != bit) != k});
    }
}

}  // namespace molgen::stereo
