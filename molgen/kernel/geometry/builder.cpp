#include "builder.hpp"

#include "../base/require.hpp"

namespace molgen::geometry {
namespace {

constexpr int kMostAtoms = 3000;
constexpr double kRoughForce = 0.3, kShake = 0.06;

Blueprint checked(Blueprint plan) {
    const auto within = [&](Four at) {
        require(std::ranges::min(at) >= 0 && std::ranges::max(at) < plan.size());
    };
    require(plan.skeleton >= 1 && plan.skeleton <= plan.size() && plan.size() <= kMostAtoms);
    for (const Bond& bond : plan.bonds) within({bond.a, bond.b});
    for (const Angle& angle : plan.angles) within({angle.a, angle.apex, angle.b});
    for (const Torsion& torsion : plan.torsions) within(torsion.at);
    for (const Handedness& hand : plan.hands) within(hand.at);
    std::ranges::for_each(plan.flat, within);
    return plan;
}

}  // namespace

Builder::Builder(Blueprint plan)
    : plan_(checked(std::move(plan))),
      apart_(plan_),
      search_(plan_, apart_),
      of_skeleton_(plan_, apart_, plan_.skeleton),
      of_whole_(plan_, apart_, plan_.size()) {}

Points Builder::search(std::uint64_t seed, double noise) {
    Random random(seed);
    Points x(plan_.size());
    // A place on the grid may be a saddle, which no force would leave.
    const auto shake = [&] { return kShake * (random.fraction() - 0.5); };
    search_.place_skeleton(x, random, noise);
    for (Vec& point : x) point += {shake(), shake(), shake()};
    of_skeleton_.minimise(x, 0, kRoughForce);
    search_.place_hydrogens(x, random, noise);
    of_whole_.minimise(x, plan_.skeleton, 10 * kRoughForce);
    return x;
}

}  // namespace molgen::geometry
