// The short cycles of a core, followed from its frame on.
//
// Subdividing an edge makes no new cycle, and only lengthens some. So the cycles are listed once
// for each frame, and their lengths follow from the vertices that each edge has received.
#pragma once

#include "draft.hpp"

namespace molgen {

class ShortCycles {
  public:
    struct Entry {
        Mask vertices;  // as in the least core
        WideMask open;  // its edges that may still be subdivided
        int length;
    };

    explicit ShortCycles(int longest) : longest_(longest) {}

    // At kFrame, kLengthening or kCore. It must have seen the draft at kFrame, if there was one.
    std::span<const Entry> of(Draft& draft) {
        if (draft.stage == Stage::kFrame || !draft.framed) draft.rings().list(longest_, listed_);
        const bool grown = draft.framed && draft.stage != Stage::kFrame;
        const WideMask open = draft.stage == Stage::kFrame         ? ~WideMask{}
                              : draft.stage == Stage::kLengthening ? draft.open
                                                                   : WideMask{};
        entries_.clear();
        for (const Cycle& cycle : listed_) {
            int length = cycle.length;
            for (int e : members(grown ? cycle.edges & draft.subdivided : WideMask{}))
                length += draft.added[e];
            if (length <= longest_)
                entries_.push_back({cycle.vertices, cycle.edges & open, length});
        }
        return entries_;
    }

    // The vertices that the core may still receive.
    static int spare(const Draft& draft) {
        return draft.stage == Stage::kCore ? 0 : draft.recipe.vertices - draft.s.vertices;
    }

  private:
    const int longest_;
    std::vector<Cycle> listed_;
    std::vector<Entry> entries_;
};

}  // namespace molgen
