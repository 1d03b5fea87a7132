#include "torsion_search.hpp"

#include <numbers>
#include <span>
#include <stdexcept>
#include <utility>

namespace molgen::geometry {
namespace {

constexpr int kTorsionSteps = 12;
constexpr int kUnplaced = 1 << 20;
constexpr double kNoTolerance = 1e9;
// In ångströms for distances, and in radians for the twist of a rigid bond.
constexpr std::array kTolerances = {0.3, 0.6, 1.1, kNoTolerance};
constexpr int kTriesPerAtom = 60;
// Shares of the sum of two radii below which atoms clash: three bonds apart, and further.
constexpr double kNearClash = 0.72, kFarClash = 0.9;
// Weights in the order of the places.
constexpr double kPerSquareMiss = 10, kWrongHand = 50, kForAnti = 0.3;

Vec across(Vec axis, Vec towards) { return towards - axis * dot(axis, towards); }

}  // namespace

TorsionSearch::TorsionSearch(const Blueprint& plan, const Separations& apart)
    : plan_(plan), apart_(apart), angles_at_(plan.size()), turn_(plan.size(), kUnplaced) {
    for (const Angle& angle : plan.angles) angles_at_[angle.apex].push_back(angle);
    set_bounds();
    order_atoms();
    const auto last = [&](Four at) -> Placing& {
        return order_[turn_[std::ranges::max(at, {}, [&](int v) { return turn_[v]; })]];
    };
    for (const Torsion& torsion : plan.torsions) last(torsion.at).torsions.push_back(&torsion);
    for (const Handedness& hand : plan.hands) last(hand.at).hands.push_back(hand.at);
}

void TorsionSearch::set_bounds() {
    const int size = plan_.size();
    least_.resize(size * size);
    most_.assign(size * size, 1e6);
    for (int a = 0; a < size; ++a)
        for (int b = 0; b < size; ++b)
            least(a, b) =
                (plan_.radii[a] + plan_.radii[b]) * (apart_(a, b) == 3 ? kNearClash : kFarClash);
    const auto fix = [&](int a, int b, double d) {
        least(a, b) = least(b, a) = most(a, b) = most(b, a) = d;
    };
    for (const Bond& bond : plan_.bonds) fix(bond.a, bond.b, bond.length);
    for (const auto& [a, apex, b, angle] : plan_.angles) {
        const double p = most(a, apex), q = most(b, apex);
        if (apart_(a, b) == 2) fix(a, b, std::sqrt(p * p + q * q - 2 * p * q * std::cos(angle)));
    }
    // These bounds turn a ring back in time to close.
    for (int via = 0; via < plan_.skeleton; ++via)
        for (int a = 0; a < plan_.skeleton; ++a)
            for (int b = 0; b < plan_.skeleton; ++b)
                if (apart_(a, b) > 2)
                    most(a, b) = std::min(most(a, b), most(a, via) + most(via, b));
}

// The shortest path of unplaced skeleton atoms from `first` back to a placed one. If there is none,
// all that hangs on `first`, followed by -1.
std::vector<int> TorsionSearch::ear_from(int parent, int first) const {
    std::vector<int> reached{first}, from(plan_.skeleton, -1);
    from[first] = parent;
    for (std::size_t i = 0; i < reached.size(); ++i) {
        const int v = reached[i];
        for (int w : apart_.around[v]) {
            if (w >= plan_.skeleton || w == from[v]) continue;
            if (turn_[w] != kUnplaced) {
                std::vector<int> path;
                for (int u = v; u != parent; u = from[u]) path.insert(path.begin(), u);
                return path;
            }
            if (from[w] < 0) from[w] = v, reached.push_back(w);
        }
    }
    reached.push_back(-1);
    return reached;
}

void TorsionSearch::order_atoms() {
    const auto append = [&](int atom, int parent) {
        turn_[atom] = order_.size();
        order_.push_back({atom, parent, {}, {}});
    };
    append(0, -1);
    while (std::ssize(order_) < plan_.skeleton) {
        // The shortest ear; or else the largest branch, since the first one is put anti.
        std::vector<int> best;
        int parent = -1;
        const auto rank = [&](const std::vector<int>& way) {
            return way.back() < 0 ? 3 * plan_.skeleton - std::ssize(way) : std::ssize(way);
        };
        for (const Placing& placed : order_) {
            for (int v : apart_.around[placed.atom]) {
                if (v >= plan_.skeleton || turn_[v] != kUnplaced) continue;
                std::vector<int> way = ear_from(placed.atom, v);
                if (best.empty() || rank(way) < rank(best))
                    best = std::move(way), parent = placed.atom;
            }
        }
        if (best.empty()) throw std::invalid_argument("the skeleton is not connected");
        if (best.back() < 0) best.resize(1);
        for (int v : best) append(v, std::exchange(parent, v));
    }
    for (int v = plan_.skeleton; v < plan_.size(); ++v) {
        if (turn_[apart_.around[v].at(0)] == kUnplaced)
            throw std::invalid_argument("an atom is adrift");
        append(v, apart_.around[v][0]);
    }
}

double TorsionSearch::angle(int a, int apex, int b) const {
    for (const Angle& found : angles_at_[apex])
        if (std::minmax(found.a, found.b) == std::minmax(a, b)) return found.size;
    throw std::invalid_argument("an angle is missing");
}

// On a circle about the parent's first bond. Another bond of the parent leaves only two points.
Points TorsionSearch::places(const Points& x, int depth) const {
    const int atom = order_[depth].atom, parent = order_[depth].parent;
    if (parent < 0) return {{}};
    const double bond = most_[atom * plan_.size() + parent];
    if (depth == 1) return {x[parent] + Vec{bond, 0, 0}};
    const int first = parent == order_[0].atom ? order_[1].atom : order_[turn_[parent]].parent;
    const Vec axis = unit(x[first] - x[parent]);
    const double opening = angle(first, parent, atom);
    const Vec centre = x[parent] + axis * (bond * std::cos(opening));
    const double radius = bond * std::sin(opening);
    if (radius < 0.05) return {centre};

    Points found;
    const auto add = [&](Vec zero, double turn) {
        found.push_back(centre +
                        (zero * std::cos(turn) + cross(axis, zero) * std::sin(turn)) * radius);
    };
    // If the parent has another placed neighbour off the axis, the angle to it fixes the turn.
    for (int other : apart_.around[parent]) {
        const Vec towards = unit(x[other] - x[parent]), aside = across(axis, towards);
        if (turn_[other] >= depth || length(aside) < 0.3) continue;
        const double wanted =
            std::cos(angle(other, parent, atom)) - dot(axis, towards) * std::cos(opening);
        const double turn =
            std::acos(std::clamp(wanted / length(aside) / std::sin(opening), -1.0, 1.0));
        add(unit(aside), turn);
        if (std::sin(turn) > 0.05) add(unit(aside), -turn);
        return found;
    }
    // The torsion is counted from the nearest earlier atom that is off the axis.
    Vec zero = across(axis, std::abs(axis.y) < 0.7 ? Vec{0, 1, 0} : Vec{0, 0, 1});
    for (int nearest = 5; const Placing& earlier : std::span(order_).first(depth)) {
        const Vec aside = across(axis, x[earlier.atom] - x[parent]);
        if (length(aside) > 0.3 && apart_(earlier.atom, parent) < nearest)
            zero = aside, nearest = apart_(earlier.atom, parent);
    }
    for (int step = 0; step < kTorsionSteps; ++step)
        add(unit(zero), std::numbers::pi * (1 + 2.0 * step / kTorsionSteps));
    return found;
}

// Of the atom where it now is. Nothing, if that is past the tolerance.
std::optional<double> TorsionSearch::strain(const Trial& trial, int depth) const {
    const Placing& placing = order_[depth];
    const Points& x = trial.x;
    const bool strict = trial.tolerance < kNoTolerance;
    double total = 0;
    for (Four at : placing.hands) {
        if (volume(x, at).value > -0.05) continue;
        if (strict) return {};
        total += kWrongHand;
    }
    for (const Torsion* torsion : placing.torsions) {
        const double cosine = torsion_cosine(x, torsion->at).value;
        if (strict && torsion->side * cosine < 0) return {};
        if (torsion->rigid && std::abs(torsion->twist(x)) > trial.tolerance) return {};
        total += torsion->energy(cosine)[0] + kForAnti * cosine;
    }
    for (const Placing& earlier : std::span(order_).first(depth)) {
        const int pair = placing.atom * plan_.size() + earlier.atom;
        const double distance = length(x[placing.atom] - x[earlier.atom]);
        const double miss = std::max({0.0, least_[pair] - distance, distance - most_[pair]});
        if (miss > trial.tolerance) return {};
        total += kPerSquareMiss * square(miss);
    }
    return total;
}

bool TorsionSearch::descend(Trial& trial, int depth, int end) const {
    if (depth == end) return true;
    Vec& here = trial.x[order_[depth].atom];
    std::vector<std::pair<double, Vec>> ranked;
    for (Vec place : places(trial.x, depth)) {
        here = place;
        if (const auto cost = strain(trial, depth))
            ranked.emplace_back(*cost + trial.noise * trial.random.fraction(), place);
    }
    std::ranges::stable_sort(ranked, {}, &std::pair<double, Vec>::first);
    for (const auto& [_, place] : ranked) {
        if (--trial.budget < 0) break;
        here = place;
        if (descend(trial, depth + 1, end)) return true;
    }
    return false;
}

void TorsionSearch::place_skeleton(Points& x, Random& random, double noise) {
    for (double tolerance : kTolerances) {
        Trial trial{x, random, noise, tolerance, kTriesPerAtom * plan_.skeleton};
        if (descend(trial, 0, plan_.skeleton)) return;
    }
}

void TorsionSearch::place_hydrogens(Points& x, Random& random, double noise) {
    Trial trial{x, random, noise, kNoTolerance, plan_.size()};
    descend(trial, plan_.skeleton, plan_.size());
}

}  // namespace molgen::geometry
