// Finishes the atom stage in one flat loop, where few enough choices are left.
//
// Kinds in rising order of valence may go on nested sets of vertices. With the vertices listed
// from the innermost set outwards, the ways to place the atoms depend only on the sizes of the
// sets. So they are tabulated once for each combination of sizes, and reused for every multigraph.
// Symmetry is then tested on 64 rows of the table at a time.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "../base/batch.hpp"
#include "../symmetry/group.hpp"

namespace molgen {

class Placer {
  public:
    // So many atoms of one kind, on these vertices.
    struct KindToPlace {
        int kind, count;
        Mask vertices;
    };

    // Takes 2 to kMostPlaced atoms in all. Returns the number of ways to place them, symmetry
    // aside, or 0 if that is more than kMostPlacements.
    int look_up(std::span<const KindToPlace> layers);

    // Of the ways just looked up, those that Orderly would keep, layer after layer. The group must
    // be sufficient. The vertices in `placed` already have the first layer's kind.
    Placements representatives(const Group& group, Mask placed) {
        if (!group.trivial()) keep_greatest_in_orbits(group, placed);
        const Mask* kept = group.trivial() ? table_->every_row.data() : kept_rows_.data();
        return {table_->rows.data(), table_->pictures.data(), {kept, table_->every_row.size()}};
    }

    const Sites& sites() const { return sites_; }
    Typings typings() const {
        return {layers_,         int(table_->every_row.size()), sites_.size, listed_, kinds_,
                site_of_.data(), table_->columns.data()};
    }
    // Those of one atom, which has a row for each vertex.
    static Typings typings_of_one(int kind, Mask vertices);

  private:
    // A byte for each layer: its count, and its number of vertices.
    struct TableKey {
        std::uint64_t counts = 0, sizes = 0;
        auto operator<=>(const TableKey&) const = default;
    };
    struct Table {
        TableKey key;
        std::vector<Placement> rows;  // none if there would be too many
        std::vector<Picture> pictures;
        std::vector<Mask> every_row;
        std::vector<Mask> columns;  // by layer and site: the rows that put that kind there
    };
    static constexpr std::size_t kMostKept = 1 << 19;  // words in all tables: 4 MiB

    const Table& tabulate(TableKey key);
    void keep_greatest_in_orbits(const Group& group, Mask placed);

    Sites sites_;
    int layers_ = 0;
    std::array<std::uint8_t, kMostPlaced> kinds_{};  // by layer
    Mask listed_ = 0;
    std::array<std::uint8_t, kMaxVertices> site_of_{};
    const Table* table_ = nullptr;
    std::array<const Table*, 256> recent_{};  // by hash of the shape
    std::map<TableKey, Table> tables_;
    std::size_t kept_ = 0;
    std::array<Mask, kMostPlacements / 64> kept_rows_;
};

}  // namespace molgen
