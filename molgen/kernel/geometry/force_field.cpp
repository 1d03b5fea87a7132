#include "force_field.hpp"

#include <deque>

namespace molgen::geometry {
namespace {

constexpr double kStretch = 350, kBend = 50, kStraighten = 40, kFlatten = 4, kRepel = 6;
constexpr double kRestrain = 50;
// Shares of the sum of two radii at which atoms begin to repel: three bonds apart, and further.
constexpr double kNearContact = 0.82, kFarContact = 0.98;
constexpr int kMostSteps = 2000;
constexpr std::size_t kRemembered = 6;
constexpr double kLongestStep = 0.4;

double inner(const Points& a, const Points& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += dot(a[i], b[i]);
    return sum;
}

void add_scaled(Points& to, const Points& from, double factor) {
    for (std::size_t i = 0; i < to.size(); ++i) to[i] += from[i] * factor;
}

double longest(const Points& vectors) {
    double most = 0;
    for (Vec v : vectors) most = std::max(most, dot(v, v));
    return std::sqrt(most);
}

struct Step {
    Points moved, turned;  // the changes of the points and of the gradient
    double curvature, share = 0;
};

// The gradient times the inverse of the Hessian, as far as these steps have shown it.
Points newton_step(Points direction, std::deque<Step>& steps) {
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        step->share = inner(step->moved, direction) / step->curvature;
        add_scaled(direction, step->turned, -step->share);
    }
    const double scale =
        steps.empty() ? 1 / (2 * kStretch)
                      : steps.back().curvature / inner(steps.back().turned, steps.back().turned);
    for (Vec& v : direction) v = v * scale;
    for (const Step& step : steps)
        add_scaled(direction, step.moved,
                   step.share - inner(step.turned, direction) / step.curvature);
    return direction;
}

}  // namespace

ForceField::ForceField(const Blueprint& plan, const Separations& apart, int atoms) {
    const auto within = [&](Four at) { return std::ranges::max(at) < atoms; };
    for (const Bond& bond : plan.bonds)
        if (std::max(bond.a, bond.b) < atoms) bonds_.push_back(bond);
    for (const auto& [a, apex, b, size] : plan.angles) {
        const double sine = std::sin(size);
        if (within({a, apex, b, 0}))
            bends_.push_back(
                {a, apex, b, std::cos(size), size > kStraight ? 0 : kBend / square(sine)});
    }
    for (const Torsion& torsion : plan.torsions)
        if (within(torsion.at)) torsions_.push_back(torsion);
    for (Four at : plan.flat)
        if (within(at)) flat_.push_back(at);
    for (const Handedness& hand : plan.hands)
        if (within(hand.at) && hand.least > 0) hands_.push_back(hand);
    for (int a = 0; a < atoms; ++a) {
        for (int b = 0; b < a; ++b) {
            const double share = apart(a, b) == 3 ? kNearContact : kFarContact;
            if (apart(a, b) > 2)
                contacts_.push_back({a, b, share * (plan.radii[a] + plan.radii[b])});
        }
    }
}

double ForceField::energy(const Points& x, Points& gradient) const {
    gradient.assign(x.size(), {});
    double total = 0;
    const auto spring = [&](const Bond& bond, Vec along, double stiffness) {
        const double distance = length(along), excess = distance - bond.length;
        total += stiffness * square(excess);
        const Vec pull = along * (2 * stiffness * excess / distance);
        gradient[bond.a] += pull, gradient[bond.b] -= pull;
    };
    const auto add = [&](Four at, const Measure& measure, double energy, double slope) {
        total += energy;
        for (int i = 0; i < 4; ++i) gradient[at[i]] += measure.by[i] * slope;
    };

    // Bonds, and the repulsion of atoms that come too close.
    for (const Bond& bond : bonds_) spring(bond, x[bond.a] - x[bond.b], kStretch);
    for (const Bond& contact : contacts_) {
        const Vec along = x[contact.a] - x[contact.b];
        if (dot(along, along) < square(contact.length)) spring(contact, along, kRepel);
    }
    // Angles, as springs on their cosines. One without a stiffness is meant to be straight.
    for (const auto& [a, apex, b, cosine, stiffness] : bends_) {
        const Cosine c(x[a] - x[apex], x[b] - x[apex]);
        const double excess = c.value - cosine;
        total += stiffness ? stiffness * square(excess) : kStraighten * (1 + c.value);
        const double slope = stiffness ? 2 * stiffness * excess : kStraighten;
        gradient[a] += c.by_u * slope, gradient[b] += c.by_v * slope;
        gradient[apex] -= (c.by_u + c.by_v) * slope;
    }
    for (const Torsion& torsion : torsions_) {
        const Measure cosine = torsion_cosine(x, torsion.at);
        const auto [energy, slope] = torsion.energy(cosine.value);
        add(torsion.at, cosine, energy, slope);
    }
    // A planar atom is held at zero volume, and a stereocentre above a least signed volume.
    for (Four at : flat_) {
        const Measure v = volume(x, at);
        add(at, v, kFlatten * square(v.value), 2 * kFlatten * v.value);
    }
    for (const auto& [at, least] : hands_) {
        const Measure v = volume(x, at);
        if (v.value < least)
            add(at, v, kRestrain * square(v.value - least), 2 * kRestrain * (v.value - least));
    }
    return total;
}

double ForceField::minimise(Points& x, int first, double force) const {
    const auto evaluate = [&](const Points& at, Points& gradient) {
        const double value = energy(at, gradient);
        std::fill_n(gradient.begin(), first, Vec{});
        return value;
    };
    Points gradient, next, next_gradient;
    std::deque<Step> steps;
    double value = evaluate(x, gradient);
    for (int count = 0; count < kMostSteps && longest(gradient) > force; ++count) {
        const Points direction = newton_step(gradient, steps);
        const double descent = inner(direction, gradient);
        double reach = std::min(1.0, kLongestStep / longest(direction)), next_value;
        for (int halvings = 0;; ++halvings, reach /= 2) {
            if (halvings == 20) return value;
            add_scaled(next = x, direction, -reach);
            next_value = evaluate(next, next_gradient);
            if (next_value <= value - 1e-4 * reach * descent) break;
        }
        Step step{next, next_gradient, 0};
        add_scaled(step.moved, x, -1);
        add_scaled(step.turned, gradient, -1);
        step.curvature = inner(step.moved, step.turned);
        if (step.curvature > 1e-14) steps.push_back(std::move(step));
        if (steps.size() > kRemembered) steps.pop_front();
        std::swap(x, next), std::swap(gradient, next_gradient), value = next_value;
    }
    return value;
}

}  // namespace molgen::geometry
