#include "embeddings.hpp"

#include <algorithm>

namespace molgen {

void Embeddings::study(const Query& query, const std::vector<Kind>& kinds) {
    constexpr BondTypes kInRing = 0b1111000;
    const Query::QueryGraph& shape = query.shapes.back();
    const auto is_local = [&](const Query::Atom& atom) {
        return query.tests[atom.test].is == Query::Test::Is::kLocal;
    };
    if (shape.size() > Embedding::kMostAtoms || kinds.size() > 64 ||
        !std::ranges::all_of(shape, is_local))
        return;
    for (int kind = 0; kind < std::ssize(kinds); ++kind) {
        for (int cell = 0; cell < 64; ++cell)
            include_if(able_[cell], kind,
                       std::ranges::max(kinds[kind].traits.electrons_in(cell)) >= 0);
    }
    int bonds = 0;
    for (const Query::Atom& atom : shape) {
        const std::vector<Cells>& cells = query.tests[atom.test].cells;
        KindsByCell& passing = passing_.emplace_back();
        for (int kind = 0; kind < std::ssize(kinds) && 2 * kind + 1 < std::ssize(cells); ++kind) {
            for (int cell : members(cells[2 * kind])) passing[cell] |= bit(kind);
            for (int cell : members(cells[2 * kind] ^ cells[2 * kind + 1]))
                sees_aromaticity_ |= has(able_[cell], kind);
        }
        for (const auto& [earlier, types] : atom.bonds)
            sees_aromaticity_ |= (types & kInRing) != 0 && (types & kInRing) != kInRing;
        bonds += atom.bonds.size(), may_have_ligands_ |= atom.may_be_ligand;
    }
    is_small_ = bonds <= Embedding::kMostBonds;
}

bool Embeddings::list(Matcher& matcher, Draft& draft, Range range) {
    if (!std::exchange(is_studied_, true)) study(matcher.query(), draft.kinds);
    if (!is_small_ || range.enough() > kMostCounted || range.low > range.high ||
        (may_have_ligands_ && draft.recipe.ligands > 0))
        return false;
    if (!matcher.find_embeddings(draft, embeddings_)) return false;
    if (range.enough() > 1 && passing_.size() > 1)
        std::ranges::sort(embeddings_, {}, &Embedding::vertices);
    hopeful_rings_.clear();
    if (!sees_aromaticity_) return true;
    Mask touched = 0;
    for (const Embedding& embedding : embeddings_) touched |= embedding.vertices;
    for (const Cycle& ring : draft.hopeful_rings()) {
        if (ring.vertices & touched) hopeful_rings_.push_back(ring.vertices);
    }
    return true;
}

Mask Embeddings::rows_maybe_aromatic(Draft& draft, auto rows_with) const {
    const auto& cells = draft.cells();
    Mask found = 0;
    for (Mask ring : hopeful_rings_) {
        Mask rows = ~Mask{0};
        for (; ring && rows; drop_lowest(ring))
            rows &= rows_with(lowest(ring), able_[cells[lowest(ring)]]);
        found |= rows;
    }
    return found;
}

std::pair<Mask, Mask> Embeddings::count(Draft& draft, Range range, auto rows_with) const {
    const auto& cells = draft.cells();
    const int enough = range.enough(), atoms = passing_.size();
    std::array<Mask, kMostCounted + 1> at_least;
    at_least[0] = ~Mask{0};
    for (int i = 1; i <= enough; ++i) at_least[i] = 0;
    Mask counted = 0, vertices = 0;
    for (const Embedding& embedding : embeddings_) {
        bool fits = true;
        for (int i = 0; i < atoms; ++i) fits &= passing_[i][cells[embedding.vertex[i]]] != 0;
        for (const auto [edge, orders] : std::span(embedding.bond).first(embedding.bonds))
            fits &= has(orders, draft.s.order[edge] - 1);
        if (!fits) continue;
        if (std::exchange(vertices, embedding.vertices) != embedding.vertices) counted = 0;
        Mask rows = ~counted;
        for (int i = 0; i < atoms; ++i)
            rows &= rows_with(embedding.vertex[i], passing_[i][cells[embedding.vertex[i]]]);
        counted |= rows;
        for (int i = enough; i > 0; --i) at_least[i] |= at_least[i - 1] & rows;
    }
    return {at_least[range.low], range.high == Range::kUnbounded ? 0 : at_least[enough]};
}

bool Embeddings::bar(Draft& draft) const {
    if (passing_.size() > 1 || sees_aromaticity_ || draft.barred.empty()) return false;
    const auto& cells = draft.cells();
    const auto& steps = draft.recipe.atom_steps;
    bool is_ruled_out = true;
    for (const Embedding& embedding : embeddings_) {
        const int v = embedding.vertex[0];
        const auto matches = [&](int kind) {
            return has(passing_[0][cells[v]], kind) && draft.s.load[v] <= draft.kinds[kind].valence;
        };
        is_ruled_out &= !matches(draft.recipe.background);
        for (std::size_t i = 0; i < steps.size(); ++i) {
            if (!matches(steps[i].kind)) continue;
            is_ruled_out &= !steps[i].tabular;
            include_if(draft.barred[i], v, !steps[i].tabular);
        }
    }
    return is_ruled_out;
}

// Two rows stand for all completions: one has each match that may be, and one each that must.
std::optional<Verdict> Embeddings::judge(Draft& draft, Range range) const {
    constexpr Mask kMay = 1, kMust = 2;
    const Structure& s = draft.s;
    const bool is_typing = draft.stage == Stage::kTyping;
    std::array<Mask, kMaxValence + 1> open_kinds{};  // by load
    for (const auto [kind, _] : std::span(draft.recipe.amounts)
                                    .first(draft.recipe.atom_steps.size() + 1)
                                    .subspan(is_typing ? draft.step : 0)) {
        for (int load = 0; load <= draft.kinds[kind].valence; ++load) open_kinds[load] |= bit(kind);
    }
    const Mask untyped = is_typing ? draft.untyped : ~Mask{0};
    const auto rows_with = [&](int v, Mask kinds) {
        const Mask possible = has(untyped, v) ? open_kinds[s.load[v]] : bit(s.kind[v]);
        return (possible & kinds ? kMay : 0) | (possible & ~kinds ? 0 : kMust);
    };
    if (rows_maybe_aromatic(draft, rows_with) & kMay) return {};
    const auto [enough, too_many] = count(draft, range, rows_with);
    if (!(enough & kMay) || (too_many & kMust)) return Verdict::kReject;
    return (enough & kMust) && !(too_many & kMay) ? Verdict::kAccept : Verdict::kUndecided;
}

Sifted Embeddings::sift(Draft& draft, const Typings& typings, int word, Range range) const {
    const auto rows_with = [&](int v, Mask kinds) {
        return typings.rows_with(v, draft.s.kind[v], kinds, word);
    };
    const auto [enough, too_many] = count(draft, range, rows_with);
    const Mask doubtful = rows_maybe_aromatic(draft, rows_with), accepted = enough & ~too_many;
    return {accepted & ~doubtful, accepted | doubtful};
}

}  // namespace molgen
