#include "slashes.hpp"

#include <algorithm>

namespace molgen::stereo {

int Slashes::plane_at(int atom) const {
    const int unit = atom < 0 ? -1 : units_->unit_at(atom);
    return unit >= 0 && has(planes_, unit) ? unit : -1;
}

void Slashes::assign(const Units& units, Mask planes) {
    units_ = &units;
    planes_ = planes;
    slashes_.clear();
    cycles_.clear();
    for (int unit : members(planes)) tied_[unit] = bit(unit);
    for (bool desperate : {true, false}) {
        for (int unit : members(planes)) choose(unit, 0, desperate), choose(unit, 1, desperate);
    }
    for (reached_ = 0; planes & ~reached_;) spread(lowest(planes & ~reached_), {});
    for (Slash& slash : slashes_) {
        slash.up = up_at(slash.end, slash.port);
        if (plane_at(slash.port) >= 0)
            cycles_.push_back(slash.up ^ up_at(slash.port, slash.end) ^ true);
    }
}

// An end is `desperate` if all its bonds lead to other ends.
void Slashes::choose(int unit, int side, bool desperate) {
    enum Cost { kOwn, kTie, kWrittenHydrogen, kMisleading, kCycle, kImpossible };
    const int end = units_->all()[unit].ends[side];
    const auto ports = std::span(units_->all()[unit].ports).subspan(2 * side, 2);
    const auto cost = [&](int port) {
        if (port < 0) return port == kHydrogen ? kWrittenHydrogen : kImpossible;
        // A slash beside a plane that needs none would seem to say something about it.
        const int other = units_->unit_at(port);
        const bool is_plane = other >= 0 && units_->all()[other].shape == Unit::Shape::kPlane;
        if (is_plane && plane_at(port) < 0) return kMisleading;
        return plane_at(port) < 0 ? kOwn : has(tied_[unit], plane_at(port)) ? kCycle : kTie;
    };
    const auto is_free = [&](int port) { return port != kLonePair && plane_at(port) < 0; };
    const auto serves = [end](const Slash& slash) { return slash.end == end || slash.port == end; };
    if (std::ranges::none_of(ports, is_free) != desperate || std::ranges::any_of(slashes_, serves))
        return;
    const int port = std::ranges::min(ports, {}, cost);
    slashes_.push_back({end, port, {}});
    if (plane_at(port) < 0) return;
    const Mask joined = tied_[unit] | tied_[plane_at(port)];
    for (int other : members(joined)) tied_[other] = joined;
}

Parity Slashes::up_at(int end, int port) const {
    const int unit = plane_at(end);
    const auto& [shape, ends, middle, ports, alive] = units_->all()[unit];
    const int side = end == ends[1];
    return first_up_[unit] ^ Parity { Mask(side) << unit, port != ports[2 * side] };
}

void Slashes::spread(int unit, Parity first_up) {
    reached_ |= bit(unit);
    first_up_[unit] = first_up;
    for (const Slash& slash : slashes_) {
        for (const auto& [near, far] :
             {std::pair(slash.end, slash.port), std::pair(slash.port, slash.end)}) {
            const int other = plane_at(far);
            if (plane_at(near) != unit || other < 0 || has(reached_, other)) continue;
            first_up_[other] = {};
            spread(other, up_at(near, far) ^ up_at(far, near) ^ true);
        }
    }
}

bool Slashes::find(int from, int to, Parity& up) const {
    for (const Slash& slash : slashes_) {
        const bool forward = slash.end == from && slash.port == to;
        if (!forward && !(slash.end == to && slash.port == from && from >= 0)) continue;
        up = slash.up ^ !forward;
        return true;
    }
    return false;
}

bool Slashes::fail_for(Mask configuration) const {
    return std::ranges::any_of(cycles_, [=](const Parity& cycle) { return cycle(configuration); });
}

}  // namespace molgen::stereo
