#include "assembler.hpp"

#include <algorithm>

#include "../base/require.hpp"

namespace molgen::assembly {
namespace {

constexpr int kLoadWork = 30;

}  // namespace

Assembler::Assembler(const Conditions& conditions, ConstraintSet& constraints, WorkSharing& sharing,
                     Host& host, std::function<void()> keep)
    : constraints_(constraints),
      draft_(constraints.draft),
      host_(host),
      keep_(std::move(keep)),
      problem_(draft_.kinds, draft_.recipe, conditions),
      search_(problem_, sharing, host, [this] { finish(); }),
      inventories_(problem_, sharing, host, search_.effort()),
      loader_(constraints) {
    draft_.prepare();
}

void Assembler::run(const std::vector<Opening>& openings) {
    for (const Opening& opening : openings) search(opening);
    inventories_.each([&](const Inventory& inventory) {
        if (!std::ranges::count(openings, inventory, &Opening::inventory))
            search_.run(inventory, 0);
    });
}

bool Assembler::draw(Random& random, const Inventory& model, Opening& opening) {
    opening.seed = random.below(1 << 30);
    return inventories_.draw(random, model, opening.inventory);
}

int Assembler::search(const Opening& opening) {
    require(opening.inventory.size() == problem_.bondings.size(), "an opening is for another task");
    search_.run(opening.inventory, opening.seed);
    return search_.fewest_missing_bonds();
}

int Assembler::unusual_rings() const {
    Rings rings(draft_.s);
    rings.update();
    const std::vector<Cycle>& cycles = rings.relevant().cycles;
    int unusual = 0;
    for (std::size_t i = 0; i < cycles.size(); ++i) {
        unusual += cycles[i].length != 5 && cycles[i].length != 6;
        for (std::size_t j = 0; j < i; ++j)
            unusual += size_of(cycles[i].edges & cycles[j].edges) > 1;
    }
    return unusual;
}

void Assembler::finish() {
    const PartialGraph& built = search_.graph();
    host_.work += kLoadWork;
    graph_.clear();
    for (int v = 0; v < built.atoms; ++v)
        graph_.atoms.push_back({built.bonding(v).kind, built.bonding(v).hydrogens});
    for (const auto& bond : std::span(built.bond).first(built.bonds))
        graph_.join(bond.a, bond.b, order_of(bond.bond_class));
    loader_.pass(graph_, [&] {
        if (!search_.needs_confirming() || confirm()) keep_();
        return true;
    });
}

bool Assembler::confirm() {
    // The gates do not keep the draft up to date once all constraints have accepted.
    draft_.enter(Stage::kComplete, constraints_.watching() ? Stage::kComplete : Stage::kCore);
    Adjacency aromatic{};
    for (int e : members(draft_.aromatic().bonds)) {
        const int a = loader_.atom_of(draft_.s.ends[e].a), b = loader_.atom_of(draft_.s.ends[e].b);
        aromatic[a] |= bit(b), aromatic[b] |= bit(a);
    }
    return search_.confirm(aromatic);
}

}  // namespace molgen::assembly
