#include "orbits.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <stdexcept>

namespace molgen::stereo {
namespace {

constexpr std::size_t kMostElements = 100'000;
constexpr int kMostForSieving = 12;  // elements, for inclusion and exclusion
constexpr int kMostForListing = 28;  // coordinates

Mask apply(std::span<const Mask> map, Mask x) {
    Mask y = map.back();
    for (int i : members(x)) y ^= map[i];
    return y;
}

}  // namespace

Orbits::Pivot Orbits::reduce(Mask vector) const {
    Pivot rest{vector, 0};
    for (const Pivot& pivot : pivots_) {
        if (!has(rest.vector, lowest(pivot.vector))) continue;
        rest = {rest.vector ^ pivot.vector, rest.coordinates ^ pivot.coordinates};
    }
    return rest;
}

// Lists one element for each permutation of the units. Two with the same one differ by flips alone.
void Orbits::close(const std::vector<SignedPerm>& generators) {
    group_.assign(1, {});
    if (generators.empty()) return;
    std::iota(group_[0].image.begin(), group_[0].image.begin() + units_, 0);
    std::map<decltype(SignedPerm::image), Mask> flips_of{{group_[0].image, 0}};
    for (std::size_t i = 0; i < group_.size(); ++i) {
        for (const SignedPerm& generator : generators) {
            SignedPerm product{{}, generator(group_[i].flips)};
            for (int u = 0; u < units_; ++u) product.image[u] = generator.image[group_[i].image[u]];
            const auto [known, fresh] = flips_of.try_emplace(product.image, product.flips);
            if (fresh) {
                group_.push_back(product);
            } else if (const Mask flips = reduce(known->second ^ product.flips).vector) {
                pivots_.push_back({flips, 0});
            }
        }
        if (group_.size() > kMostElements) {
            throw std::length_error(
                "the stereo units have more symmetries than the limit of 100,000");
        }
    }
    // Flips that are a symmetry stay one when a symmetry carries them to other units.
    for (std::size_t i = 0; i < pivots_.size(); ++i) {
        for (const SignedPerm& generator : generators) {
            if (const Mask flips = reduce(generator.moved(pivots_[i].vector)).vector)
                pivots_.push_back({flips, 0});
        }
    }
}

// Sets the origin and the axes. The first `free_` axes span the configurations that are asked for.
void Orbits::choose_coordinates(const Space& space, const Given& given) {
    // The units of a stereo group are not fixed, but tied so that they flip together.
    Space grouped;
    if (!given.groups.empty()) grouped = space;
    Mask fixed = given.units;
    empty_ = false;
    for (Mask group : given.groups) {
        fixed &= ~group;
        const int first = lowest(group);
        for (int i : members(group))
            empty_ |= !grouped.tie(first, i, has(given.bits, first) != has(given.bits, i));
    }
    const Space& asked = given.groups.empty() ? space : grouped;

    // The origin is a configuration with the given marks. There is none if they break a tie.
    origin_ = asked.base;
    for (Mask block : asked.blocks) origin_ ^= (origin_ ^ given.bits) & fixed & block ? block : 0;
    empty_ |= ((origin_ ^ given.bits) & fixed) != 0;

    // Each block of tied units is an axis, unless it is a sum of earlier ones.
    axes_.clear();
    const auto add_axis = [&](Mask block) {
        if (const Pivot rest = reduce(block); rest.vector) {
            pivots_.push_back({rest.vector, rest.coordinates ^ bit(axes_.size())});
            axes_.push_back(block);
        }
    };
    for (Mask block : asked.blocks) {
        if (!(block & fixed)) add_axis(block);
    }
    free_ = axes_.size();
    // Further axes reach the configurations to which a symmetry may move the given marks.
    for (Mask block : space.blocks) {
        if (block & given.units) add_axis(block);
    }
    size_ = axes_.size();
    assert(size_ <= units_ && std::ssize(pivots_) <= units_);
}

// Lets the mark of the block's lowest unit depend on whether flipping the block changes the isomer.
void Orbits::note_step(Mask block) {
    const int unit = lowest(block);
    step_[unit] = reduce(block).coordinates;
    (step_[unit] ? loose_ : always_marked_) ^= bit(unit);
}

void Orbits::spare_marks(const Space& space, Mask held_by_bridges, Mask given) {
    for (Mask block : space.blocks) {
        if (!(block & held_by_bridges) || size_of(block) == 1) continue;
        if (block & ~held_by_bridges) implied_ |= block & held_by_bridges & ~given;
        if (block & given) continue;
        cages_.push_back(block);
        note_step(block);
    }
}

void Orbits::prepare(int units, const Space& space, const std::vector<SignedPerm>& generators,
                     const Given& given, Mask mirror) {
    units_ = units;
    started_ = false;
    pivots_.clear();
    close(generators);
    choose_coordinates(space, given);

    // Flipping one unit of a larger block always gives another isomer, if one that is not allowed.
    loose_ = implied_ = 0;
    always_marked_ = first_bits(units);
    cages_.clear();
    for (Mask block : space.blocks) {
        if (!(block & (block - 1))) note_step(block);
    }

    maps_.clear();
    elements_ = group_.size() - 1;
    for (const SignedPerm& element : std::span(group_).subspan(1)) add_map(element, 0);
    if (!mirror) return;
    if (elements_ == 0) std::iota(group_[0].image.begin(), group_[0].image.begin() + units_, 0);
    for (const SignedPerm& element : group_) add_map(element, mirror);
}

void Orbits::add_map(const SignedPerm& element, Mask then_flip) {
    for (Mask axis : axes_) maps_.push_back(reduce(element.moved(axis)).coordinates);
    maps_.push_back(reduce(element(origin_) ^ then_flip ^ origin_).coordinates);
}

// If some element makes x less: the lowest bit that this depends on. Otherwise -1.
int Orbits::losing_bit(Mask x) const {
    for (int i = 0, end = maps(); i < end; ++i) {
        const Mask y = apply(map(i), x);
        if (y >= x) continue;
        const int top = std::bit_width(x ^ y) - 1;
        int low = 0;
        while (low < top && !(map(i)[low] >> top)) ++low;
        return low;
    }
    return -1;
}

bool Orbits::next(const std::function<void()>& poll) {
    if (!std::exchange(started_, true)) {
        x_ = 0;
        configuration_ = origin_;
        return !empty_;
    }
    Mask x = x_;
    unsigned tries = 0;
    for (int skipped = 0; skipped >= 0; skipped = losing_bit(++x)) {
        x |= first_bits(skipped);
        if (empty_ || x >= first_bits(free_)) return empty_ = true, false;
        if (++tries % 1024 == 0) poll();
    }
    for (int i : members(x ^ x_)) configuration_ ^= axes_[i];
    x_ = x;
    return true;
}

// The configurations that an element fixes, and that each element in `landing` takes to one with
// the given marks. Element 0 is the identity.
Count Orbits::count_fixed(int element, Mask landing) const {
    // Both are linear conditions on the coordinates, which are solved by Gaussian elimination.
    std::vector<std::pair<Mask, bool>> equations;
    bool solvable = true;
    const auto demand_zero = [&](int of, int coordinate, Mask plus) {
        Mask row = plus ^ (of == 0 ? bit(coordinate) : 0);
        for (int i = 0; of > 0 && i < size_; ++i) row ^= Mask{has(map(of - 1)[i], coordinate)} << i;
        bool constant = of > 0 && has(map(of - 1).back(), coordinate);
        for (const auto& [known, value] : equations) {
            if (has(row, lowest(known))) row ^= known, constant ^= value;
        }
        if (row) equations.emplace_back(row, constant);
        solvable &= row || !constant;
    };
    for (int i = 0; i < size_; ++i) demand_zero(element, i, bit(i));
    for (int other : members(landing)) {
        for (int i = free_; i < size_; ++i) demand_zero(other, i, 0);
    }
    return solvable ? Count{1} << (size_ - equations.size()) : 0;
}

Count Orbits::count(const std::function<void()>& poll) {
    const int order = maps() + 1;
    if (empty_ || order == 1) return empty_ ? 0 : Count{1} << free_;
    Count sum = 0;
    // With no marks given, the count is the mean number of fixed configurations.
    if (free_ == size_ && size_ > 4) {
        for (int element = 0; element < order; ++element) sum += count_fixed(element, 0);
        return sum / order;
    }
    // With marks, by inclusion and exclusion over the elements that lead to a marked one.
    if (free_ > 16 && order <= kMostForSieving) {
        for (int element = 0; element < order; ++element) {
            for (Mask landing = 1; landing < bit(order); ++landing) {
                const Count fixed = count_fixed(element, landing);
                sum += size_of(landing) % 2 ? fixed : -fixed;
            }
        }
        return sum / order;
    }
    if (free_ > kMostForListing) {
        throw std::length_error(
            "with marks on so symmetric a molecule, the limit is 28 open units");
    }
    for (; next(poll); ++sum) {
        if (sum % 1024 == 1023) poll();
    }
    return sum;
}

bool Orbits::is_same_with(Mask flips) const {
    const Mask other = x_ ^ reduce(flips).coordinates;
    bool is_same = other == x_;
    for (int i = 0; i < elements_; ++i) is_same |= apply(map(i), x_) == other;
    return is_same;
}

Mask Orbits::flipped() const {
    Mask found = 0;
    for (const Pivot& pivot : pivots_) found |= pivot.coordinates ? 0 : pivot.vector;
    for (const SignedPerm& element : std::span(group_).subspan(1)) {
        for (int i : members(element.flips)) include_if(found, i, element.image[i] == i);
    }
    return found;
}

// In cis,trans-1,3,5-trimethylcyclohexane, either of two marks could go, but not both. Such marks
// stay, as they do in InChI.
Mask Orbits::find_stereogenic() {
    images_.assign(1, x_);
    for (int i = 0; i < elements_; ++i) images_.push_back(apply(map(i), x_));
    const auto is_same = [&](Mask x) { return std::ranges::find(images_, x) != images_.end(); };
    Mask idle = 0, dropped = 0;
    for (int i : members(loose_)) include_if(idle, i, is_same(x_ ^ step_[i]));
    if (!idle) return always_marked_;
    std::vector<Mask> readings{x_};
    for (int i : members(idle)) {
        bool harmless =
            std::ranges::all_of(readings, [&](Mask x) { return is_same(x ^ step_[i]); });
        for (int j : members(idle)) harmless = harmless && is_same(x_ ^ step_[i] ^ step_[j]);
        if (!harmless) continue;
        dropped |= bit(i);
        if (std::ranges::count(readings, x_ ^ step_[i])) continue;
        for (auto k = readings.size(); k-- > 0;) readings.push_back(readings[k] ^ step_[i]);
    }
    return always_marked_ & ~dropped;
}

}  // namespace molgen::stereo
