#include "placer.hpp"

#include <algorithm>

#include "effort.hpp"

namespace molgen {
namespace {

// Appends the placements that continue `start`, taking counts and sizes from the lowest byte on.
void list_placements(std::uint64_t counts, std::uint64_t sizes, Placement start, int atom, int from,
                     Mask taken, std::vector<Placement>& table) {
    if (counts == 0) return table.push_back(start);
    if (counts % 256 == 0)
        return list_placements(counts >> 8, sizes >> 8, start, atom, 0, taken, table);
    const Mask free = first_bits(sizes % 256) & ~first_bits(from) & ~taken;
    int tries = size_of(free) - counts % 256;
    for (int site : members(free)) {
        if (tries-- < 0) break;
        start[atom] = site;
        list_placements(counts - 1, sizes, start, atom + 1, site + 1, taken | bit(site), table);
    }
}

constexpr int kMostWords = kMostPlacements / 64;
constexpr std::array<Mask, kMostWords> kNoRows{};
constexpr auto kAllRows = [] {
    std::array<Mask, kMostWords> rows;
    rows.fill(~Mask{0});
    return rows;
}();

// The vertices that move, less the later of each swapped pair, which ties if the earlier does.
Mask compared_by(const Perm& perm, int vertices) {
    Mask compared = moved_by(perm, vertices);
    for (int v : members(compared)) compared ^= Mask{(perm[v] < v) && (perm[perm[v]] == v)} << v;
    return compared;
}

int words_for(std::size_t rows) { return (rows + 63) / 64; }

}  // namespace

int Placer::look_up(std::span<const KindToPlace> layers) {
    TableKey key;
    int atoms = 0, size = 0, shift = 0;
    Mask listed = 0;
    for (const auto [kind, count, vertices] : layers) {
        for (int v : members(vertices & ~listed)) site_of_[v] = size, sites_.vertex[size++] = v;
        listed = vertices, kinds_[shift / 8] = kind;
        for (int i = 0; i < count; ++i) sites_.kind[atoms++] = kind;
        key.counts |= static_cast<std::uint64_t>(count) << shift;
        key.sizes |= static_cast<std::uint64_t>(size) << shift;
        shift += 8;
    }
    sites_.atoms = atoms;
    sites_.size = size;
    layers_ = layers.size();
    listed_ = listed;
    const Table*& recent = recent_[(key.counts * 67 + key.sizes) * 0x9e3779b97f4a7c15 >> 56];
    if (!recent || recent->key != key) recent = &tabulate(key);
    table_ = recent;
    return table_->rows.size();
}

Typings Placer::typings_of_one(int kind, Mask vertices) {
    static constexpr auto kOwnRows = [] {
        std::array<Mask, kMaxVertices> rows;
        for (int v = 0; v < kMaxVertices; ++v) rows[v] = bit(v);
        return rows;
    }();
    return {1, 1, kMaxVertices, vertices, {std::uint8_t(kind)}, kIdentity.data(), kOwnRows.data()};
}

const Placer::Table& Placer::tabulate(TableKey key) {
    if (kept_ > kMostKept) {
        tables_.clear();
        recent_.fill(nullptr);
        kept_ = 0;
    }
    Table& table = tables_[key];
    if (table.key == key) return table;
    table.key = key;

    // The rows: every way to place the atoms, unless there are too many.
    double ways = 1;
    std::vector<int> layer_of;  // each atom
    for (int layer = 0; layer < layers_; ++layer) {
        const int count = key.counts >> 8 * layer & 255;
        ways *= subsets((key.sizes >> 8 * layer & 255) - layer_of.size(), count);
        layer_of.insert(layer_of.end(), count, layer);
    }
    if (ways <= kMostPlacements) {
        table.rows.reserve(ways);
        list_placements(key.counts, key.sizes, {}, 0, 0, 0, table.rows);
    }
    // The same by columns, with a bit for each row, for the test of symmetry.
    const int words = words_for(table.rows.size());
    table.columns.resize(layers_ * sites_.size * words);
    for (int w = 0; w < words; ++w)
        table.every_row.push_back(first_bits(table.rows.size() - 64 * w));
    if (sites_.size <= kMostPictured) table.pictures.resize(table.rows.size());
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        for (int atom = 0; atom < sites_.atoms; ++atom) {
            if (!table.pictures.empty()) table.pictures[row][table.rows[row][atom]] = atom + 1;
            const int column = layer_of[atom] * sites_.size + table.rows[row][atom];
            table.columns[column * words + row / 64] |= bit(row % 64);
        }
    }
    kept_ += 3 * table.rows.size() + table.columns.size() + sizeof table / sizeof(Mask);
    return table;
}

// A row is beaten by its image if the first vertex where they differ has the kind in the image.
void Placer::keep_greatest_in_orbits(const Group& group, Mask placed) {
    const int words = table_->every_row.size();
    const auto column = [&](int layer, int v) {
        if (has(listed_, v)) return &table_->columns[(layer * sites_.size + site_of_[v]) * words];
        return kNoRows.data();
    };
    std::array<Mask, kMostWords> tied, &kept = kept_rows_;
    std::ranges::copy(table_->every_row, kept.begin());
    for (const Perm& perm : group.perms) {
        const Mask compared = compared_by(perm, group.vertices);
        std::copy_n(kept.begin(), words, tied.begin());
        for (int layer = 0; layer < layers_; ++layer) {
            const Mask given = layer == 0 ? placed : 0;
            for (int v : members(compared)) {
                const Mask* own = has(given, v) ? kAllRows.data() : column(layer, v);
                const Mask* image = has(given, perm[v]) ? kAllRows.data() : column(layer, perm[v]);
                for (int w = 0; w < words; ++w) {
                    const Mask differing = tied[w] & (own[w] ^ image[w]);
                    kept[w] &= ~(differing & image[w]);
                    tied[w] ^= differing;
                }
            }
        }
    }
}

}  // namespace molgen
