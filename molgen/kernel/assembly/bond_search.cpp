#include "bond_search.hpp"

#include <algorithm>
#include <utility>

#include "matches.hpp"

namespace molgen::assembly {
namespace {

constexpr int kUntestedBonds = 3;
constexpr int kBondWork = 5, kLimitWork = 10, kStockWork = 100;

// By the number of bonds still to be made.
constexpr auto kEffort = [] {
    std::array<double, kMaxEdges + 1> effort{300};
    for (int bonds = 1; bonds <= kMaxEdges; ++bonds)
        effort[bonds] = effort[bonds - 1] * std::min(1 + bonds / 8.0, 3.0);
    return effort;
}();

}  // namespace

BondSearch::BondSearch(const Problem& problem, WorkSharing& sharing, Host& host,
                       std::function<void()> visit)
    : problem_(problem),
      sharing_(sharing),
      host_(host),
      visit_(std::move(visit)),
      systems_(problem, graph_, host) {
    latest_choice_.fill(-1);
}

double BondSearch::effort() const {
    return 4 * kEffort[problem_.recipe.vertices + problem_.recipe.ligands + 4];
}

void BondSearch::run(const Inventory& inventory, std::uint32_t seed) {
    seed_ = seed;
    fewest_missing_ = kMaxEdges;
    choose_orbit_sizes(inventory, 0, inventory[0], 1, 0);
}

// Divides each bonding's atoms into items by the sizes of their orbits, and then searches. `left`
// of this bonding's atoms remain, and `orbits` of the counted kinds have been made.
void BondSearch::choose_orbit_sizes(const Inventory& inventory, int bonding, int left, int smallest,
                                    int orbits) {
    while (left == 0 && ++bonding < std::ssize(inventory)) left = inventory[bonding], smallest = 1;
    if (left == 0) {
        const auto permit = sharing_.request([&] { return effort() / 2; });
        host_.work += permit ? kStockWork : 0;
        if (!permit || orbits < problem_.orbits.low || !stock_.assign(problem_, items_)) return;
        graph_.prepare();
        path_.choices.resize(stock_.placed.size() + stock_.atoms + stock_.bonds);
        return place(0, 0);
    }
    const auto with_item = [&](int count, int size, int orbits_then) {
        items_.push_back({bonding, count, size});
        choose_orbit_sizes(inventory, bonding, left - count, size + 1, orbits_then);
        items_.pop_back();
    };
    if (!problem_.needs_symmetry()) return with_item(left, 1, 0);

    // Each later bonding of a counted kind makes one orbit at least, and at most one for each atom.
    const auto is_counted = [&](int b) { return problem_.is_counted[problem_.bondings[b].kind]; };
    Range later{0, is_counted(bonding) * left / smallest};
    for (int b = bonding + 1; b < std::ssize(inventory); ++b) {
        if (is_counted(b)) later.low += inventory[b] > 0, later.high += inventory[b];
    }
    if (orbits + later.high < problem_.orbits.low) return;
    const auto permit = sharing_.request([&] { return effort(); });
    for (int size = smallest; permit && size <= left; ++size) {
        for (int count = left / size * size; count > 0; count -= size) {
            const int orbits_then = orbits + is_counted(bonding) * count / size;
            const bool can_follow = count == left || left - count > size;
            if (can_follow && orbits_then + later.low <= problem_.orbits.high)
                with_item(count, size, orbits_then);
        }
    }
}

BondSearch::Partners BondSearch::partners_of(int from, int bond_class) const {
    const PartialGraph& g = graph_;
    Partners partners{g.lacking[bond_class] & ~g.neighbours[from] & ~bit(from), 0, 0};
    for (int v : members(partners.all)) {
        if (!has(stock_.partners[bond_class][g.item[from]], g.item[v])) flip(partners.all, v);
    }
    if (!partners.all) return partners;
    Mask sphere = bit(from);
    for (int distance = 0; sphere; ++distance) {
        partners.piece |= sphere;
        if (distance == 4 || distance == 5) partners.favoured |= sphere;
        sphere = neighbours_of(sphere, g.neighbours) & ~partners.piece;
    }
    if (g.rings == stock_.rings) partners.all &= ~partners.piece;
    // A cycle of able atoms must have conjugated bonds only.
    if (has(g.able, from) && (partners.all & partners.piece & g.able)) {
        Mask barred = reached_from(bit(from), g.neighbours, g.able);
        if (is_conjugated(bond_class))
            barred &= ~reached_from(bit(from), g.conjugated_neighbours, g.able);
        partners.all &= ~barred;
    }
    return partners;
}

// Makes the choice in each way, and calls next(atom). Rings of five and six come first, then new
// atoms, then the other partners. An atom that is bonded already, or needs no bond, gets none.
template <class Next>
void BondSearch::choose_atom(Choice choice, const Partners& partners, Mask items, Next next) {
    const int k = path_.length;
    choice.atoms_before = graph_.atoms;
    const auto take = [&](int v, bool is_new) {
        choice.atom = v, choice.is_new = is_new;
        path_.choices[path_.length++] = choice;
        if (choice.from < 0 || has(graph_.neighbours[choice.from], v)) {
            next(v);
        } else {
            with_bond(choice.from, v, choice.bond_class, has(partners.piece, v), [&] { next(v); });
        }
        path_.cut_back(k);
    };
    const auto take_each = [&](Mask atoms) {
        for (int v : members(atoms)) take(v, false), choice.earlier_atoms |= bit(v);
    };
    take_each(partners.all & partners.favoured);
    const Mask later = first_bits(scramble(seed_ + k) % stock_.items.size());
    for (Mask some : {items & ~later, items & later}) {
        for (int item : members(some)) {
            const int v = graph_.add_atom(item);
            if (problem_.needs_symmetry()) {
                orbits_.assign_newest([&] { take(v, true); });
            } else {
                take(v, true);
            }
            graph_.undo_atom();
            choice.earlier_items |= bit(item);
        }
    }
    take_each(partners.all & ~partners.favoured);
}

template <class Next>
void BondSearch::with_bond(int a, int b, int bond_class, bool closes_ring, Next next) {
    host_.work += kBondWork;
    graph_.add_bond(a, b, bond_class, closes_ring);
    const auto go_on = [&] {
        if (!is_dead_end()) next();
    };
    if (problem_.needs_symmetry()) {
        orbits_.follow_newest_bond(go_on);
    } else {
        go_on();
    }
    graph_.undo_bond();
}

// After the newest bond.
bool BondSearch::is_dead_end() {
    const PartialGraph& g = graph_;
    const auto [a, b, bond_class, closes_ring] = g.bond[g.bonds - 1];
    // A piece that has no open bond can join no other.
    const Mask unsaturated = g.unsaturated();
    if (!((g.neighbours[a] | g.neighbours[b]) & unsaturated) && g.bonds < stock_.bonds &&
        !(reached_from(bit(a), g.neighbours, g.all()) & unsaturated))
        return true;
    // Each conjugated bond must come to lie on a conjugated cycle.
    if (closes_ring && is_conjugated(bond_class)) {
        const Mask system = reached_from(bit(a), g.conjugated_neighbours, g.conjugated);
        const Mask open =
            system & (g.lacking[kRingSingle] | g.lacking[kRingDouble] | g.lacking[kRingTriple]);
        int ends = 0;
        for (int v : members(open))
            ends += g.open[v][kRingSingle] + g.open[v][kRingDouble] + g.open[v][kRingTriple];
        if (ends == 1 || has_bridge(g.conjugated_neighbours, system, open)) return true;
    }
    if (closes_ring && problem_.longest_ring < g.atoms && has_closed_long_ring()) return true;
    for (const Stock::Limit& limit : stock_.limits) {
        if (!has(limit.items, g.item[a]) || !has(limit.items, g.item[b])) continue;
        if (limit.shape().is_cyclic && !closes_ring) continue;
        host_.work += kLimitWork;
        if (exceeds(g, limit, scratch_)) return true;
    }
    return false;
}

// Whether a shortest cycle through the newest bond is too long, and can no longer get a chord.
bool BondSearch::has_closed_long_ring() const {
    const PartialGraph& g = graph_;
    const auto [a, b, bond_class, closes_ring] = g.bond[g.bonds - 1];
    std::array<Mask, kMaxVertices> spheres{bit(a), g.neighbours[a] & ~bit(b)};
    int distance = 1;
    for (Mask seen = bit(a); !has(spheres[distance], b); ++distance) {
        seen |= spheres[distance];
        spheres[distance + 1] = neighbours_of(spheres[distance], g.neighbours) & ~seen;
    }
    if (distance < problem_.longest_ring) return false;
    Mask cycle = bit(b);
    for (int v = b; distance-- > 0; cycle |= bit(v))
        v = lowest(g.neighbours[v] & spheres[distance]);
    const Mask open = g.rings < stock_.rings ? cycle & g.unsaturated() : 0;
    for (int v : members(open)) {
        if (open & ~g.neighbours[v] & ~bit(v)) return false;
    }
    return true;
}

// Chooses the image of target k. `used` has the images of its shape so far.
void BondSearch::place(int k, Mask used) {
    if (k == std::ssize(stock_.placed)) return grow(true);
    PartialGraph& g = graph_;
    const Target& target = stock_.placed[k];
    const auto permit = sharing_.request([&] { return kEffort[stock_.bonds - g.bonds] * 2; });
    host_.work += permit ? kBondWork : 0;
    if (!permit || !has_atoms_for_targets(k, used)) return;
    Mask passing = 0;
    for (int v : members(g.atoms_of(target.test.any()) & ~used))
        include_if(passing, v, g.may_pass(v, target.test));
    // A new bond in a cyclic shape makes a new ring.
    const bool may_add = !target.shape->is_cyclic || g.rings < stock_.rings;
    const Mask items = may_add ? g.available & target.test.any() : 0;
    const auto claim = [&](int v) {
        const Knowledge before = g.known;
        include_if(g.known.aromatic, v, !has(target.test.aliphatic, g.item[v]));
        include_if(g.known.aliphatic, v, !has(target.test.aromatic, g.item[v]));
        close_rings(k, 1, used | bit(v));
        g.known = before;
    };
    if (target.bonds.empty()) return choose_atom({}, {passing, 0, 0}, items, claim);

    const int from = path_.choices[target.first + target.bonds[0].earlier].atom;
    for (int c : members(Mask{target.bonds[0].classes})) {
        Partners partners = may_add && g.open[from][c] ? partners_of(from, c) : Partners{};
        partners.all = (partners.all | g.bonded[from][c]) & passing;
        partners.favoured = g.bonded[from][c];
        const Mask fitting = g.open[from][c] ? items & stock_.partners[c][g.item[from]] : 0;
        if (partners.all || fitting) choose_atom({from, c}, partners, fitting, claim);
    }
}

// Makes the further bonds of target k, from this one on.
void BondSearch::close_rings(int k, std::size_t bond, Mask used) {
    const Target& target = stock_.placed[k];
    if (bond >= target.bonds.size()) return finish_target(k, used);
    const auto [earlier, classes] = target.bonds[bond];
    const int a = path_.choices[k].atom, b = path_.choices[target.first + earlier].atom;
    const auto next = [&] { close_rings(k, bond + 1, used); };
    for (int c : members(Mask{classes})) {
        if (has(graph_.bonded[a][c], b)) {
            next();
        } else if (graph_.open[a][c] && has(partners_of(a, c).all, b)) {
            with_bond(a, b, c, true, next);
        }
    }
}

void BondSearch::finish_target(int k, Mask used) {
    const Target& target = stock_.placed[k];
    if (path_.has_earlier_rival()) return;
    if (target.ends_shape) {
        // Copies of a shape must differ in their atoms.
        const int size = target.shape->atoms.size();
        for (int copy = target.first - size; copy >= 0 && stock_.placed[copy].shape == target.shape;
             copy -= size) {
            Mask atoms = 0;
            for (int i = 0; i < size; ++i) atoms |= bit(path_.choices[copy + i].atom);
            if (atoms == used) return;
        }
    }
    if (target.ends_piece && !path_.is_first()) return;
    // Until the shapes are placed, the targets that are left say more than the bonds.
    fewest_missing_ = std::min<int>(fewest_missing_, kMaxEdges / 2 + stock_.placed.size() - k);
    place(k + 1, target.ends_shape ? 0 : used);
    path_.forget_placements();
}

// Hall's condition, for the sets of items that the rest of the shape asks for.
bool BondSearch::has_atoms_for_targets(int k, Mask used) const {
    const std::vector<Target>& targets = stock_.placed;
    const int end = targets[k].first + targets[k].shape->atoms.size();
    for (int i = k; i < end; ++i) {
        const Mask items = targets[i].test.any();
        if (i > k && items == targets[i - 1].test.any()) continue;
        int spare = stock_.atoms_of(items) - size_of(used & graph_.atoms_of(items));
        for (int j = k; j < end; ++j) spare -= !(targets[j].test.any() & ~items);
        if (spare < 0) return false;
    }
    return true;
}

// Makes the next open bond. `is_tested` says that the path is known to be the first.
void BondSearch::grow(bool is_tested) {
    PartialGraph& g = graph_;
    const int bonds_left = stock_.bonds - g.bonds;
    const auto permit = sharing_.request([&] { return kEffort[bonds_left]; }, bonds_left > 0);
    if (!permit) return;
    // So near the end, the test would cost more than the few structures that it could spare.
    if (!is_tested && (bonds_left == 0 || bonds_left > kUntestedBonds) && !path_.is_first()) return;
    for (int c : {kTriple, kDouble, kRingTriple, kRingDouble}) {
        if (g.lacking[c]) return extend(lowest(g.lacking[c]), c);
    }
    const Knowledge before = g.known;
    if (g.conjugated == g.known.examined || systems_.examine()) {
        fewest_missing_ = std::min(fewest_missing_, bonds_left);
        if (g.lacking[kRingSingle]) {
            extend(lowest(g.lacking[kRingSingle]), kRingSingle);
        } else if (g.available & stock_.conjugated) {
            start_piece(g.available & stock_.conjugated);
        } else if (g.lacking[kSingle]) {
            extend(lowest(g.lacking[kSingle]), kSingle);
        } else if (g.atoms == 0) {
            start_piece(g.available);
        } else if (!g.available) {
            // What the last systems have shown may open an earlier path.
            if (g.known.examined == before.examined || path_.is_first()) visit_();
        }
    }
    g.known = before;
}

// From the item with the fewest atoms left, since a replay must start from each of those.
void BondSearch::start_piece(Mask items) {
    int rarest = lowest(items);
    const auto key = [&](int i) { return std::pair(graph_.left[i], -stock_.bondings[i].degree); };
    for (int i : members(items)) rarest = key(i) < key(rarest) ? i : rarest;
    choose_atom({}, {}, bit(rarest), [&](int) { grow(true); });
}

void BondSearch::extend(int from, int bond_class) {
    const PartialGraph& g = graph_;
    Partners partners = partners_of(from, bond_class);
    Mask items = g.available & stock_.partners[bond_class][g.item[from]];
    Choice choice{from, bond_class};
    // What was tried before this atom's last partner would only give the same bonds in another
    // order. Path would tell, but this is quicker.
    const int latest = std::exchange(latest_choice_[from], path_.length);
    if (latest >= 0 && path_.choices[latest].bond_class == bond_class) {
        partners.all &= ~path_.choices[latest].earlier_atoms;
        items &= ~path_.choices[latest].earlier_items;
    }
    choose_atom(choice, partners, items, [&](int) { grow(false); });
    latest_choice_[from] = latest;
}

bool BondSearch::needs_confirming() const {
    if (!graph_.conjugated) return problem_.needs_symmetry();
    return problem_.needs_symmetry() ||
           (problem_.asks_aromaticity && (graph_.conjugated & ~graph_.known.settled));
}

bool BondSearch::confirm(const Adjacency& aromatic_bonds) {
    const Mask aromatic_atoms = neighbours_of(graph_.conjugated, aromatic_bonds);
    Knowledge& known = graph_.known;
    if ((known.aromatic & ~aromatic_atoms) || (known.aliphatic & aromatic_atoms)) return false;
    if (problem_.needs_symmetry() && !orbits_.are_true(aromatic_bonds)) return false;
    if (stock_.placed.empty() || !(graph_.conjugated & ~known.aromatic & ~known.aliphatic))
        return true;
    known.aromatic = aromatic_atoms;
    known.aliphatic = graph_.all() & ~aromatic_atoms;
    return path_.is_first();
}

}  // namespace molgen::assembly
