#include "multiple_bonds.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>

namespace molgen::spectra {
namespace {

constexpr std::size_t kMostForms = 4096;

// A matching under way. It is copied at each choice, so there is nothing to undo.
struct Matching {
    Raises left;
    AtomSet wanting;

    void raise(int a, int b, RaisedBonds& placed) {
        placed.emplace_back(std::min(a, b), std::max(a, b));
        if (!--left[a]) wanting -= a;
        if (!--left[b]) wanting -= b;
    }

    // The atoms that can share one more raise with a.
    AtomSet partners(const Neighbours& near, int a, const RaisedBonds& placed) const {
        AtomSet found = near[a] & wanting;
        // Only a valence above 4 could otherwise make a quadruple bond.
        for (std::size_t i = 1; i < placed.size(); ++i) {
            const auto [x, y] = placed[i];
            if ((x == a || y == a) && std::count(placed.begin(), placed.begin() + i, placed[i]))
                found -= x + y - a;
        }
        return found;
    }

    int most_constrained(const Neighbours& near) const {
        for (int a : members(wanting)) {
            if (!has_several(near[a] & wanting)) return a;
        }
        return lowest(wanting);
    }
};

// Calls found() for each way, perhaps more than once, until it returns true.
bool each_matching(const Neighbours& near, Matching m, RaisedBonds& placed, auto&& found) {
    if (!m.wanting) return found();
    const int a = m.most_constrained(near);
    for (int b : members(m.partners(near, a, placed))) {
        Matching next = m;
        next.raise(a, b, placed);
        if (each_matching(near, next, placed, found)) return true;
        placed.pop_back();
    }
    return false;
}

// Whether two forms, each sorted, differ by single and double bonds round one cycle of 4n + 2.
bool differ_by_one_swap(const RaisedBonds& one, const RaisedBonds& other, Neighbours& scratch) {
    RaisedBonds changed;
    std::ranges::set_symmetric_difference(one, other, std::back_inserter(changed));
    if (changed.size() % 4 != 2) return false;
    AtomSet atoms;
    for (const auto& bond : changed) {
        if (std::ranges::count(one, bond) + std::ranges::count(other, bond) > 1) return false;
        atoms |= bond.first, atoms |= bond.second;
    }
    for (int a : members(atoms)) scratch[a] = {};
    for (const auto& [a, b] : changed) scratch[a] |= b, scratch[b] |= a;
    return size_of(atoms) == std::ssize(changed) && piece_of(scratch, lowest(atoms)) == atoms;
}

Graph with_raises(Graph graph, const RaisedBonds& raised) {
    for (int a = 0; a < graph.size(); ++a) {
        for (int i = 0; i < graph.atoms[a].degree; ++i) {
            Graph::Link& link = graph.atoms[a].link[i];
            const RaisedBonds::value_type bond(std::min(a, link.atom), std::max(a, link.atom));
            link.order = 1 + std::ranges::count(raised, bond);
        }
    }
    return graph;
}

}  // namespace

int place_multiple_bonds(const Neighbours& near, const Raises& raises, AtomSet unsaturated,
                         RaisedBonds& placed) {
    placed.clear();
    Matching m{raises, unsaturated};
    int unmatched = 0;
    bool has_guessed = false, may_be_mended = false;
    while (m.wanting) {
        const int a = m.most_constrained(near);
        if (const AtomSet partners = m.partners(near, a, placed)) {
            has_guessed |= has_several(partners);
            m.raise(a, lowest(partners), placed);
        } else {
            may_be_mended |= !unmatched && has_guessed;
            unmatched += m.left[a], m.wanting -= a;
        }
    }
    if (!may_be_mended || unmatched % 2) return unmatched;
    RaisedBonds exact;
    if (!each_matching(near, {raises, unsaturated}, exact, [] { return true; })) return unmatched;
    placed = exact;
    return 0;
}

std::vector<std::vector<Graph>> kekule_sets(const Graph& graph) {
    Neighbours near{};
    Matching start{};
    for (int a = 0; a < graph.size(); ++a) {
        for (const auto [b, order] : graph.atoms[a].links())
            near[a] |= b, start.left[a] += order - 1;
        if (start.left[a]) start.wanting |= a;
    }
    std::vector<RaisedBonds> forms;
    RaisedBonds placed;
    each_matching(near, start, placed, [&] {
        std::ranges::sort(forms.emplace_back(placed));
        if (forms.size() > kMostForms)
            throw std::length_error("a structure has more than 4,096 Kekulé forms");
        return false;
    });
    std::ranges::sort(forms);
    forms.erase(std::ranges::unique(forms).begin(), forms.end());

    std::vector<std::vector<Graph>> sets;
    for (std::size_t begin = 0, end = 1; begin < forms.size(); begin = end++) {
        sets.emplace_back();
        // The forms from begin to end are in the set, and those after it are not yet in any.
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t j = end; j < forms.size(); ++j) {
                if (differ_by_one_swap(forms[i], forms[j], near)) forms[end++].swap(forms[j]);
            }
            sets.back().push_back(with_raises(graph, forms[i]));
        }
    }
    return sets;
}

}  // namespace molgen::spectra
