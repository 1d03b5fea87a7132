// The possible matches of a small pattern, listed once for each skeleton.
//
// Once the loads are final, a match depends only on the kinds of its vertices. So it can be tried
// on 64 placements of the atoms at once, each a bit. Aromaticity is not worked out here: where it
// might matter, the answer is left to the Matcher.
#pragma once

#include <optional>

#include "constraint.hpp"
#include "query.hpp"

namespace molgen {

class Embeddings {
  public:
    // At kSkeleton. The rest may be asked if it returns true.
    bool list(Matcher& matcher, Draft& draft, Range range);
    bool empty() const { return embeddings_.empty(); }

    // At kLoaded, for a forbidden pattern. True if it is one atom, and Draft::barred now rules it
    // out.
    bool bar(Draft& draft) const;
    // At kLoaded and kTyping. Nothing if aromaticity might matter.
    std::optional<Verdict> judge(Draft& draft, Range range) const;
    Sifted sift(Draft& draft, const Typings& typings, int word, Range range) const;

  private:
    static constexpr int kMostCounted = 16;
    using KindsByCell = std::array<Mask, 64>;

    void study(const Query& query, const std::vector<Kind>& kinds);
    // rows_with(vertex, kinds) gives the rows in which the vertex has one of these kinds.
    Mask rows_maybe_aromatic(Draft& draft, auto rows_with) const;
    // The rows with at least the low end of the range, and those with more than the high end.
    std::pair<Mask, Mask> count(Draft& draft, Range range, auto rows_with) const;

    bool is_studied_ = false, is_small_ = false, may_have_ligands_ = false,
         sees_aromaticity_ = false;
    std::vector<KindsByCell> passing_;   // for each atom of the pattern, as an aliphatic one
    KindsByCell able_{};                 // to be aromatic
    std::vector<Embedding> embeddings_;  // those on the same vertices follow each other
    std::vector<Mask> hopeful_rings_;
};

}  // namespace molgen
