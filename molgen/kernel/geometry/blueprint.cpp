#include "blueprint.hpp"

#include <numbers>

namespace molgen::geometry {

std::array<double, 2> Torsion::energy(double c) const {
    constexpr double kRestraint = 30, kLeastCosine = 0.5;
    const double wrong = side ? std::max(0.0, kLeastCosine - side * c) : 0;
    return {std::max(twofold, 0.0) - twofold * c * c + threefold * (1 + (4 * c * c - 3) * c) / 2 +
                kRestraint * wrong * wrong,
            -2 * twofold * c + threefold * (6 * c * c - 1.5) - 2 * kRestraint * wrong * side};
}

double Torsion::twist(const Points& x) const {
    using std::numbers::pi;
    return std::remainder(torsion_angle(x, at) + (twofold < 0 ? pi / 2 : 0), pi);
}

Separations::Separations(const Blueprint& plan)
    : around(plan.size()), bonds_(plan.size() * plan.size(), 4) {
    for (const Bond& bond : plan.bonds) {
        around[bond.a].push_back(bond.b);
        around[bond.b].push_back(bond.a);
    }
    for (int start = 0; start < plan.size(); ++start) {
        char* row = &bonds_[start * plan.size()];
        std::vector<int> reached{start};
        row[start] = 0;
        for (std::size_t i = 0; i < reached.size() && row[reached[i]] < 3; ++i) {
            for (int v : around[reached[i]]) {
                if (row[v] < 4) continue;
                row[v] = row[reached[i]] + 1;
                reached.push_back(v);
            }
        }
    }
}

Faults faults_of(const Blueprint& plan, const Separations& apart, const Points& x) {
    Faults worst;
    // Written so that a coordinate that is not a number counts as a fault.
    const auto note = [](double& most, double fault) {
        if (!(std::abs(fault) <= most)) most = std::isnan(fault) ? 1e9 : std::abs(fault);
    };
    for (const auto& [a, b, standard] : plan.bonds)
        note(worst.length, length(x[a] - x[b]) - standard);
    for (const auto& [a, apex, b, size] : plan.angles)
        note(size > kStraight ? worst.bend : worst.angle,
             std::acos(Cosine(x[a] - x[apex], x[b] - x[apex]).value) - size);

    // In the mean about one axis, the folds of its two ends cancel.
    for (auto next = plan.torsions.begin(); next != plan.torsions.end();) {
        const Four axis = next->at;
        double sum = 0, count = 0;
        for (; next != plan.torsions.end() && next->at[1] == axis[1] && next->at[2] == axis[2];
             ++next) {
            const double twist = next->rigid ? next->twist(x) : 0;
            note(worst.twist, twist / 2);
            sum += twist, ++count;
            if (next->side * torsion_cosine(x, next->at).value < 0) worst.keeps_stereo = false;
        }
        note(worst.twist, sum / count);
    }
    for (const auto& [at, least] : plan.hands)
        if (volume(x, at).value < least / 2 && least > 0) worst.keeps_stereo = false;
    for (int a = 0; a < plan.size(); ++a)
        for (int b = 0; b < a; ++b)
            if (apart(a, b) > 2)
                worst.contact =
                    std::min(worst.contact, length(x[a] - x[b]) / (plan.radii[a] + plan.radii[b]));
    return worst;
}

}  // namespace molgen::geometry
