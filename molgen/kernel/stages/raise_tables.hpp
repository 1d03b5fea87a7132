// Finishes the bond stage without a search, where all atoms have one valence.
//
// The ways to make so many raises on so many edges are tabulated once, in the order of the search.
// For a skeleton, the rows that overload an atom are then struck out, 256 at a time.
#pragma once

#include <vector>

#include "../base/batch.hpp"
#include "../base/structure.hpp"

namespace molgen {

class RaiseTables {
  public:
    static constexpr int kMostValence = 4;

    static bool has_table(int edges, int raises) {
        return raises <= kMostRaised && edges <= kMostEdges[raises];
    }

    // The edges must be single bonds, and have a table. The rows last until the next call.
    RaiseSets fitting(const Structure& structure, int valence, Mask edges, int raises);

  private:
    // By number of raises: the most edges that give at most kMostRaiseSets rows.
    static constexpr std::array<int, kMostRaised + 1> kMostEdges{0, 0, 24, 24, 16, 12, 10, 9, 9};

    // A bit for each of 256 rows.
    struct alignas(32) Block {
        Mask word[4];
    };
    // A number from 0 to 3 for each of 256 rows.
    struct Counts {
        Block ones, twos;
    };
    struct Table {
        std::vector<RaiseSet> rows;  // filled up to whole blocks
        std::vector<Block> every_row;
        std::vector<Counts> raised;  // by block and edge
    };

    static void tabulate(Table& table, int edges, int raises);
    int sift(const Table& table, const Structure& structure, int valence, int edges);
    int sift_with_avx2(const Table& table, const Structure& structure, int valence, int edges);

    std::array<std::array<Table, kMostRaisable + 1>, kMostRaised + 1> tables_;
    std::array<std::uint8_t, kMostRaisable> edges_;
    std::array<RaiseSet, kMostRaiseSets + 4> rows_;
};

}  // namespace molgen
