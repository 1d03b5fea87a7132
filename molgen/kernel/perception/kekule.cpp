#include "kekule.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace molgen {
namespace {

constexpr int kMostSteps = 50'000'000;
constexpr std::size_t kMostForms = 5000;

bool is_hueckel(const WideMask& cycle) { return size_of(cycle) % 4 == 2; }

// The edges of the core that can take part in a swap.
struct Orders {
    Orders(const Structure& s, Mask core) {
        for (int e = 0; e < s.edges; ++e) {
            const bool inside = has(core, s.ends[e].a) & has(core, s.ends[e].b);
            include_if(doubles, e, inside & (s.order[e] == 2));
            include_if(usable, e, inside & (s.order[e] < 3));
        }
    }

    WideMask doubles{}, usable{};
};

}  // namespace

// Each cycle is walked from its lowest vertex, and starts with its double bond there.
void KekuleForms::find_cycles(const Structure& s, const WideMask& doubles, const WideMask& usable) {
    cycles_.clear();
    Mask open = 0;
    for (int e : members(doubles & usable)) open |= bit(s.ends[e].a) | bit(s.ends[e].b);
    const std::array<WideMask, 2> by_turn{doubles & usable, usable & ~doubles};
    int start;
    const auto extend = [&](auto& self, int v, int turn, Mask open, WideMask path) -> void {
        if (++steps_ > kMostSteps || forms_.size() > kMostForms)
            throw std::length_error("a structure has too many Kekulé forms to go through");
        for (int e : members(s.incident[v] & by_turn[turn])) {
            const int next = s.ends[e].a ^ s.ends[e].b ^ v;
            WideMask longer = path;
            flip(longer, e);
            if (next == start && turn == 1) cycles_.push_back(longer);
            if (has(open, next)) self(self, next, 1 - turn, open ^ bit(next), longer);
        }
    };
    while (size_of(open) >= 4) {
        start = lowest(open);
        drop_lowest(open);
        extend(extend, start, 0, open, {});
    }
}

const std::vector<WideMask>& KekuleForms::of(const Structure& s, Mask core) {
    const Orders orders(s, core);
    steps_ = 0;
    forms_.assign(1, orders.doubles);
    if (size_of(orders.doubles) < 3) return forms_;
    std::set<std::array<Mask, 3>> seen;  // all but the first
    for (std::size_t i = 0; i < forms_.size(); ++i) {
        find_cycles(s, forms_[i], orders.usable);
        for (const WideMask& cycle : cycles_) {
            const WideMask form = forms_[i] ^ cycle;
            if (is_hueckel(cycle) && form.word != forms_[0].word && seen.insert(form.word).second)
                forms_.push_back(form);
        }
    }
    return forms_;
}

// A reader picks any perfect matching of the aromatic bonds. That differs from the structure's own
// by disjoint alternating cycles, so only one of 4n atoms can lead astray.
bool KekuleForms::is_ambiguous(const Structure& s, const Recipe& recipe, Mask core,
                               const Aromatic& aromatic) {
    std::vector<WideMask> readings{Orders(s, core).doubles};
    steps_ = 0;
    forms_.clear();
    find_cycles(s, readings[0], aromatic.bonds);
    if (std::ranges::all_of(cycles_, is_hueckel)) return false;
    labeller_.colour(s, recipe);
    const auto form_of = [&](const WideMask& doubles) {
        StructureLabeller::Form form;
        labeller_.find_form(s, doubles ^ readings[0], form);
        return form;
    };
    std::set<StructureLabeller::Form> reached;
    for (const WideMask& doubles : of(s, core)) reached.insert(form_of(doubles));
    std::set<std::array<Mask, 3>> read{readings[0].word};
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (!reached.contains(form_of(readings[i]))) return true;
        find_cycles(s, readings[i], aromatic.bonds);
        for (const WideMask& cycle : cycles_) {
            if (read.insert((readings[i] ^ cycle).word).second)
                readings.push_back(readings[i] ^ cycle);
        }
    }
    return false;
}

}  // namespace molgen
