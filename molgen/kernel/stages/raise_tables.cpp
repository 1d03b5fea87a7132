#include "raise_tables.hpp"

#include "../base/processor.hpp"

namespace molgen {
namespace {

void list_raise_sets(RaiseSet start, int made, int raises, int from, int edges,
                     std::vector<RaiseSet>& rows) {
    if (made == raises) return rows.push_back(start);
    for (int e = from; e < edges; ++e) {
        start[made] = e;
        const bool is_triple = made > 0 && start[made - 1] == e;
        list_raise_sets(start, made + 1, raises, e + is_triple, edges, rows);
    }
}

}  // namespace

void RaiseTables::tabulate(Table& table, int edges, int raises) {
    list_raise_sets({}, 0, raises, 0, edges, table.rows);
    assert(table.rows.size() <= kMostRaiseSets);
    table.every_row.resize((table.rows.size() + 255) / 256);
    table.raised.resize(table.every_row.size() * edges);
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        const int block = row / 256, word = row / 64 % 4;
        const Mask own = bit(row % 64);
        table.every_row[block].word[word] |= own;
        for (int i = 0; i < raises; ++i) {
            auto& [ones, twos] = table.raised[block * edges + table.rows[row][i]];
            twos.word[word] |= ones.word[word] & own;
            ones.word[word] ^= own;
        }
    }
    table.rows.resize(256 * table.every_row.size());
}

// Each atom has a counter of two bits for each row, which overflows if the atom is overloaded.
[[gnu::always_inline]] inline int RaiseTables::sift(const Table& table, const Structure& s,
                                                    int valence, int edges) {
    using Rows = Mask __attribute__((vector_size(32), may_alias));
    struct [[gnu::may_alias]] Counter {
        Rows ones, twos;
    };
    static constexpr Rows kNone{}, kAll = ~kNone;
    static constexpr Counter kWithRoomFor[]{
        {kAll, kAll}, {kNone, kAll}, {kAll, kNone}, {kNone, kNone}};
    // The words that keep some row, each with its first row.
    std::array<Mask, kMostRaiseSets / 64 + 1> words;
    std::array<const RaiseSet*, kMostRaiseSets / 64 + 1> starts;
    int word_count = 0, row_count = 0;
    const RaiseSet* start = table.rows.data();
    const auto* raised = reinterpret_cast<const Counter*>(table.raised.data());
    for (const Block& every_row : table.every_row) {
        Counter counters[kMaxVertices];
        for (int v = 0; v < s.vertices; ++v) {
            counters[v].ones = kWithRoomFor[valence - s.load[v]].ones;
            counters[v].twos = kWithRoomFor[valence - s.load[v]].twos;
        }
        Rows overloaded{};
        for (int i = 0; i < edges; ++i, ++raised) {
            const auto [a, b] = s.ends[edges_[i]];
            const Rows ones = raised->ones, twos = raised->twos;
            for (Counter* counter : {counters + a, counters + b}) {
                const Rows carry = (counter->ones & ones) | twos;
                overloaded |= counter->twos & carry;
                counter->ones ^= ones;
                counter->twos ^= carry;
            }
        }
        for (int w = 0; w < 4; ++w, start += 64) {
            const Mask kept = every_row.word[w] & ~overloaded[w];
            words[word_count] = kept, starts[word_count] = start;
            word_count += kept != 0, row_count += size_of(kept);
        }
    }
    // Four rows are copied whether they are there or not, since few words have more.
    RaiseSet* out = rows_.data();
    for (int w = 0; w < word_count; ++w) {
        Mask rest = words[w];
        RaiseSet* next = out;
        out += size_of(rest);
        do {
            for (int i = 0; i < 4; ++i, drop_lowest(rest))
                *next++ = starts[w][lowest(rest | bit(63))];
        } while (rest);
    }
    return row_count;
}

MOLGEN_AVX2 int RaiseTables::sift_with_avx2(const Table& table, const Structure& structure,
                                            int valence, int edges) {
    return sift(table, structure, valence, edges);
}

RaiseSets RaiseTables::fitting(const Structure& structure, int valence, Mask open, int raises) {
    int edges = 0;
    for (int e : members(open)) edges_[edges++] = e;
    assert(valence <= kMostValence && has_table(edges, raises));
    if (2 * edges < raises) return {raises, {}, {}};
    Table& table = tables_[raises][edges];
    if (table.rows.empty()) tabulate(table, edges, raises);
    const int rows = kHasAvx2 ? sift_with_avx2(table, structure, valence, edges)
                              : sift(table, structure, valence, edges);
    return {raises, std::span(edges_).first(edges), std::span(rows_).first(rows)};
}

}  // namespace molgen
