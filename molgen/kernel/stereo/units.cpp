#include "units.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <utility>

namespace molgen::stereo {
namespace {

int double_bonds(const Graph::Atom& atom) {
    return std::ranges::count(atom.links(), 2, &Graph::Link::order);
}

// Fills `ports` with the neighbours but one, then the hydrogens, then a lone pair.
void list_ports(const Graph::Atom& atom, int except, std::span<int> ports) {
    auto port = ports.begin();
    for (const auto& link : atom.links()) {
        if (link.atom != except) *port++ = link.atom;
    }
    port = std::fill_n(port, atom.hydrogens, kHydrogen);
    std::fill(port, ports.end(), kLonePair);
}

}  // namespace

void Units::find(const Graph& graph, std::optional<Mask> known) {
    graph_ = &graph;
    units_.clear();
    unit_at_.assign(graph.size(), -1);
    for (int v = 0; v < graph.size(); ++v) {
        if (graph.atoms[v].hydrogens > 1 || (known && (v >= 64 || !has(*known, v)))) continue;
        add_centre(v);
        add_double_bonds(v);
    }
    kept_.clear();
    if (units_.empty()) return;
    known ? peeled_.assign(graph.size(), false) : peel();
    std::erase_if(units_, [](const Unit& unit) { return !unit.alive; });
    if (units_.size() > kMostUnits) {
        throw std::length_error("a structure has more stereo units than the limit of 64");
    }
    // Peeled ports go first, by their codes, so that an automorphism leaves them in their places.
    const auto rank = [&](int port) { return is_kept(port) ? int{1} << 30 : code(port); };
    for (int i = 0; i < std::ssize(units_); ++i) {
        auto& [shape, ends, middle, ports, alive] = units_[i];
        unit_at_[ends[0]] = unit_at_[ends[1]] = i;
        const int run = shape == Unit::Shape::kCentre ? 4 : 2;
        for (int j = 1; j < 4; ++j) {
            for (int k = j; k % run && rank(ports[k]) < rank(ports[k - 1]); --k)
                std::swap(ports[k], ports[k - 1]);
        }
    }
    for (int v = 0; v < graph.size() && !units_.empty() && !known; ++v) {
        if (!peeled_[v]) kept_.push_back(v), codes_[v] = encode(v);
    }
}

void Units::add_centre(int v) {
    const Graph::Atom& atom = graph_->atoms[v];
    const int neighbours = atom.degree + atom.hydrogens;
    const int needed = neighbours == 4 ? kTetrahedron : neighbours == 3 ? kPyramid : 0;
    const bool may_be_held =
        (atom.geometry & kInvertingPyramid) && atom.degree == 3 && graph_->rings() > 1;
    if (atom.aromatic || !((atom.geometry & needed) || (may_be_held && is_bridgehead(v)))) return;
    unit_at_[v] = units_.size();
    list_ports(atom, -1, units_.emplace_back(Unit{Unit::Shape::kCentre, {v, v}, v, {}}).ports);
}

// A fused bicycle, such as pyrrolizidine, lets its nitrogen invert.
bool Units::is_bridgehead(int v) {
    const auto for_neighbours = [&](int atom, auto visit) {
        for (const auto& link : graph_->atoms[atom].links()) {
            if (graph_->atoms[link.atom].degree > 1) visit(link.atom);
        }
    };
    int ways_out = 0;
    for_neighbours(v, [&](int) { ++ways_out; });
    if (ways_out < 3) return false;
    bool found = false;
    const auto is_branched = [&](int atom) { return graph_->atoms[atom].degree > 2; };
    bicycles_.find(v, for_neighbours, is_branched, [&](const Bicycle& b) { found |= b.bridged; });
    return found;
}

bool Units::is_end(int v, bool of_cumulene) const {
    const Graph::Atom& atom = graph_->atoms[v];
    const int neighbours = atom.degree + atom.hydrogens;
    const int bent = of_cumulene ? 0 : atom.hydrogens ? kBentToHydrogen : kBent;
    const int needed = neighbours == 3 ? kTrigonal : neighbours == 2 ? bent : 0;
    return (atom.geometry & needed) && atom.hydrogens < 2 && double_bonds(atom) == 1;
}

// Each chain of double bonds is taken from its lower end.
void Units::add_double_bonds(int v) {
    if (!is_end(v, false)) return;
    const auto onward = [&](int from, int at) {
        const auto is_next = [from](auto& link) { return link.order == 2 && link.atom != from; };
        return std::ranges::find_if(graph_->atoms[at].links(), is_next)->atom;
    };
    const auto is_linear = [&](int at) {
        const Graph::Atom& atom = graph_->atoms[at];
        return (atom.geometry & kLinear) && atom.degree + atom.hydrogens == 2 &&
               double_bonds(atom) == 2;
    };
    const int first = onward(-1, v);
    int before = v, end = first, length = 1;
    for (; is_linear(end); ++length) before = std::exchange(end, onward(before, end));
    if (end < v || !is_end(end, length > 1) || !is_end(v, length > 1)) return;

    Unit unit{length % 2 ? Unit::Shape::kPlane : Unit::Shape::kAxis, {v, end}, first, {}};
    for (int from = v, i = 1; i < length / 2; ++i)
        from = std::exchange(unit.middle, onward(from, unit.middle));
    list_ports(graph_->atoms[v], first, std::span(unit.ports).first(2));
    list_ports(graph_->atoms[end], before, std::span(unit.ports).last(2));
    // A ring of nothing but the chain, or with one atom more, leaves an axis no room to twist.
    const int least_ring = length % 2 ? kLeastRingForTrans : length + 3;
    if (is_in_small_ring(unit, first, least_ring - length - 1)) return;
    unit_at_[v] = unit_at_[end] = units_.size();
    units_.push_back(unit);
}

// Whether a path of at most `length` bonds joins the ends, other than the double bonds.
bool Units::is_in_small_ring(const Unit& unit, int first_step, int length) const {
    const auto reaches = [&](auto& self, int from, int at, int left) -> bool {
        if (at == unit.ends[1]) return true;
        return left > 0 && std::ranges::any_of(graph_->atoms[at].links(), [&](auto& link) {
                   return link.atom != from && link.atom != unit.ends[0] &&
                          self(self, at, link.atom, left - 1);
               });
    };
    return graph_->rings() > 0 && reaches(reaches, first_step, unit.ends[0], length);
}

// Leaves `unit_at_` with no unit.
void Units::peel() {
    const int n = graph_->size();
    peeled_.assign(n, false);
    codes_.resize(n);
    degrees_.resize(n);
    keys_.clear();
    leaves_.clear();
    const auto offer = [&](int v) {
        if (degrees_[v] == 1 && unit_at_[v] < 0) leaves_.push_back(v);
    };
    for (int v = 0; v < n; ++v) degrees_[v] = graph_->atoms[v].degree, offer(v);
    while (!leaves_.empty()) {
        const int leaf = leaves_.back();
        leaves_.pop_back();
        if (degrees_[leaf] != 1) continue;
        codes_[leaf] = encode(leaf);
        peeled_[leaf] = true;
        degrees_[leaf] = 0;
        const auto stays = [&](auto& link) { return !peeled_[link.atom]; };
        const int parent = std::ranges::find_if(graph_->atoms[leaf].links(), stays)->atom;
        --degrees_[parent];
        // A unit with two like branches is none, and its atoms may be peeled in their turn.
        if (const int i = unit_at_[parent]; i >= 0 && has_twin_ports(units_[i])) {
            const auto [a, b] = units_[i].ends;
            units_[i].alive = false;
            unit_at_[a] = unit_at_[b] = -1;
            offer(a ^ b ^ parent);
        }
        offer(parent);
    }
    unit_at_.assign(n, -1);
}

// Two branches with one code hang on bonds of one order, or are resonance forms of each other.
bool Units::has_twin_ports(const Unit& unit) const {
    const int run = unit.shape == Unit::Shape::kCentre ? 4 : 2;
    for (int i = 1; i < 4; ++i) {
        for (int j = i / run * run; j < i; ++j) {
            const int a = unit.ports[i], b = unit.ports[j];
            if (!is_kept(a) && !is_kept(b) && code(a) == code(b)) return true;
        }
    }
    return false;
}

// Equal for two atoms exactly if they are alike, with all that has been peeled off them.
int Units::encode(int v) {
    const Graph::Atom& atom = graph_->atoms[v];
    Key key{atom.colour};
    if (unit_at_[v] >= 0) key[1] = 1 + atom.hydrogens + 2 * int(units_[unit_at_[v]].shape);
    int size = 2;
    for (const auto& link : atom.links()) {
        if (!peeled_[link.atom]) continue;
        key[size] = 8 * codes_[link.atom] + graph_->delocalised_order(v, link);
        for (int i = size++; i > 2 && key[i] > key[i - 1]; --i) std::swap(key[i], key[i - 1]);
    }
    const int found = std::ranges::find(keys_, key) - keys_.begin();
    if (found == std::ssize(keys_)) keys_.push_back(key);
    return found;
}

Mask Units::mirror() const {
    Mask flipped = 0;
    for (int i = 0; i < std::ssize(units_); ++i)
        include_if(flipped, i, units_[i].shape != Unit::Shape::kPlane);
    return flipped;
}

Mask Units::held_by_bridges() const {
    Mask held = 0;
    for (int i = 0; i < std::ssize(units_); ++i) {
        const bool inverts = graph_->atoms[units_[i].middle].geometry & kInvertingPyramid;
        include_if(held, i, inverts && units_[i].shape == Unit::Shape::kCentre);
    }
    return held;
}

int Units::order_for_symmetry(int atom, const Graph::Link& link) const {
    const auto is_end = [&](int v) {
        return unit_at_[v] >= 0 && units_[unit_at_[v]].shape != Unit::Shape::kCentre;
    };
    const bool in_unit = link.order == 2 && (is_end(atom) || is_end(link.atom));
    return in_unit ? 2 : graph_->delocalised_order(atom, link);
}

SignedPerm Units::action_of(std::span<const int> image) const {
    SignedPerm action;
    for (int i = 0; i < std::ssize(units_); ++i) {
        const Unit& unit = units_[i];
        const int j = action.image[i] = unit_at_[image[unit.ends[0]]];
        assert(j >= 0 && units_[j].shape == unit.shape);
        const bool turned = image[unit.ends[0]] != units_[j].ends[0];
        std::array<int, 4> place;
        for (int p = 0; p < 4; ++p) {
            place[p] = p ^ 2 * turned;
            if (!is_kept(unit.ports[p])) continue;
            // The two ends of an axis in a ring may have a neighbour in common.
            const int from = unit.shape == Unit::Shape::kCentre ? 0 : place[p] & 2;
            const auto& ports = units_[j].ports;
            place[p] =
                std::find(ports.begin() + from, ports.end(), image[unit.ports[p]]) - ports.begin();
        }
        include_if(action.flips, j, is_odd(place));
    }
    return action;
}

}  // namespace molgen::stereo
