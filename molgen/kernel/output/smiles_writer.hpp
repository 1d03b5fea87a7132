// Writes SMILES by editing, not by traversing.
//
// Only the start of a search, such as a frame's least core, is spelled out from its graph. Every
// later choice is one splice into a copy of the line before it, and the copies form a stack that
// mirrors the search. Until the last stage, each atom is a single letter. An isomer then costs a
// copy and a changed byte.
#pragma once

#include <array>
#include <memory>
#include <type_traits>

#include "shuffle.hpp"
#include "sink.hpp"
#include "smiles_line.hpp"

namespace molgen {

class SmilesWriter : public SinkBase {
  public:
    using Text = SmilesLine*;

    SmilesWriter(Host& host, const std::vector<Kind>& kinds, const Structure& structure);

    void prepare(const Recipe& recipe);
    Text begin();

    Text subdivide(Text old, int e) {
        const auto [x, b] = structure_.ends[e];
        const int at = old->marks[bond(e)];
        if (old->text[at] <= '9') return subdivide_closure(old, e);
        SmilesLine* line = edit(old, at, 0, lone_.bare);
        const bool b_follows = old->marks[atom(b)] == at;
        line->marks[atom(x)] = line->marks[tail(x)] = at;
        line->marks[bond(e)] = at + b_follows;
        line->marks[bond(structure_.newest_edge)] = at + !b_follows;
        return line;
    }

    Text sprout(Text old, int parent) {
        const int leaf = structure_.vertices - 1;
        const Spot spot = spot_beside(*old, parent);
        SmilesLine* line = write_beside(old, parent, spot, lone_);
        line->head |= Mask{spot.before} << leaf;
        line->bare |= Mask{!spot.before} << leaf;
        line->marks[atom(leaf)] = line->marks[tail(leaf)] = spot.at + spot.enclosed;
        line->marks[bond(structure_.newest_edge)] = spot.at + spot.enclosed + spot.before;
        return line;
    }

    bool takes_twig(Text line, int stem) const { return !has(line->head & ~line->bare, stem); }

    Text graft(Text old, int stem, const Twig& twig) {
        const Spot spot = spot_beside(*old, stem);
        const TwigText& text = twig_texts_[twig.number][spot.enclosed];
        SmilesLine* line = edit(old, spot.at, 0, text.token);
        const int count = twig.vertices, first = structure_.vertices - count;
        line->bare = (old->bare & ~bit(stem)) | text.leaves << first;
        std::int16_t *atoms = line->marks + atom(first), *tails = line->marks + tail(first);
        std::int16_t* bonds = line->marks + bond(structure_.newest_edge + count - 1);
        for (int i = 0; i < count; ++i) atoms[i] = tails[i] = bonds[-i] = spot.at + text.place[i];
        return line;
    }

    Text raise(Text old, int e) {
        const int replaces = structure_.order[e] == 3;
        return edit(old, old->marks[bond(e)] - replaces, replaces, kBondSymbol[replaces]);
    }

    Text attach(Text old, int v, int kind) {
        return write_beside(old, v, spot_beside(*old, v), spellings_[kind].branch);
    }

    Text spell_background(Text line) { return plain_ ? line : spell_wide_background(line); }

    Text assign(Text line, int v, int kind) {
        if (const char letter = spellings_[kind].letter) [[likely]] {
            line->text[line->marks[atom(v)]] = letter;
            return line;
        }
        return assign_wide(line, v, kind);
    }

    void unassign(Text line, int v) {
        if (plain_) line->text[line->marks[atom(v)]] = lone_.bare.text[0];
    }

    static constexpr bool kWritesAromatic = true;
    Text aromatise(Text line, Mask vertices, const WideMask& edges);

    bool takes_batches() const { return plain_; }

    void emit(Text line) {
        copy_text(host_.cursor, line->text, line->length);
        host_.wrote(host_.cursor + line->length, 1);
    }

    template <class Set>
    void emit_each_bond(Text line, Set edges) {
        const std::int16_t* marks = line->marks + bond(0);
        const std::uint8_t* order = structure_.order.data();
        emit_each(*line, edges, [=](char* out, const char* text, int length, int e, auto is_short) {
            copy_text<is_short>(out, text, length);
            return length + write_raise<is_short>(out, text, length, marks[e], order[e] - 1);
        });
    }

    bool emit_each_pair(Text line, std::span<const RaisePairs> pairs);

    bool takes_raise_sets(Text line) const { return plain_ && line->length <= kTextBlock; }
    void emit_each_raise_set(Text line, const RaiseSets& sets);

    void emit_each_ligand(Text line, Mask vertices, int kind) {
        const LigandBranch& branch = spellings_[kind].branch;
        emit_each(*line, vertices,
                  [&](char* out, const char* text, int length, int v, auto is_short) {
                      const Spot spot = spot_beside(*line, v);
                      return splice_text<is_short>(out, text, length, spot.at, 0, branch.at(spot));
                  });
    }

    void emit_each_atom(Text line, Mask vertices, int kind) {
        const std::int16_t* marks = line->marks + atom(0);
        const char letter = spellings_[kind].letter;
        if (!letter) [[unlikely]]
            return emit_each_wide_atom(line, vertices, kind);
        emit_each(*line, vertices,
                  [=](char* out, const char* text, int length, int v, auto is_short) {
                      copy_text<is_short>(out, text, length);
                      out[marks[v]] = letter;
                      return length;
                  });
    }

    void emit_each_placement(Text line, const Sites& sites, const Placements& placements);

  private:
    // Where a new neighbour of a vertex is written.
    struct Spot {
        int at;
        bool before, enclosed;
    };
    struct Branch {
        Token bare, enclosed;
        const Token& at(Spot spot) const { return spot.enclosed ? enclosed : bare; }
    };
    struct TwigText {
        Token token;
        std::array<std::uint8_t, Twig::kMostVertices> place;  // of each vertex in the token
        Mask leaves;
    };
    // A macroatom is spelled otherwise if it comes before the atom that bears it.
    struct LigandBranch {
        std::array<Token, 3> tokens;  // bare, enclosed and before
        const Token& at(Spot spot) const { return tokens[spot.enclosed + 2 * spot.before]; }
    };
    struct Spelling {
        std::array<Token, kMaxValence + 1> by_load, aromatic_by_load;
        LigandBranch branch;
        Token further_atoms;  // of a vertex that is a macroatom
        char letter;          // if it can overwrite the background's single letter, else 0
    };

    static constexpr std::array<Token, 2> kBondSymbol{Token("="), Token("#")};

    // The marks: an atom's first character; its last, ring labels included; and the character
    // before which a bond's symbol belongs.
    int atom(int v) const { return v; }
    int tail(int v) const { return vertices_ + v; }
    int bond(int e) const { return 2 * vertices_ + e; }

    const Token& token(int kind, int v) const {
        return spellings_[kind].by_load[structure_.load[v]];
    }

    SmilesLine* edit(SmilesLine* old, int at, int removed, const Token& token, int moving) {
        old[1].edit(*old, bond(structure_.edges), at, removed, token, moving);
        return old + 1;
    }
    SmilesLine* edit(SmilesLine* old, int at, int removed, const Token& token) {
        return edit(old, at, removed, token, at);
    }

    Spot spot_beside(const SmilesLine& line, int v) const {
        const bool before = has(line.head & ~line.bare, v);
        const bool enclosed = !has(line.head | line.bare, v);
        return {(line.marks[tail(v)] + 1) & -int{!before}, before, enclosed};
    }

    SmilesLine* write_beside(SmilesLine* old, int v, Spot spot, const auto& branch) {
        SmilesLine* line = edit(old, spot.at, 0, branch.at(spot));
        line->head &= ~(Mask{spot.before} << v);
        line->bare &= ~bit(v);
        return line;
    }

    // In a copy of `text`, raises the bond marked `at` and copies the rest again. Returns the
    // growth.
    template <bool kShort>
    static int write_raise(char* copy, const char* text, int length, int at, int is_double) {
        char* symbol = copy + at - is_double;
        *symbol = '=' + is_double * ('#' - '=');
        copy_text<kShort>(symbol + 1, text + at, length - at);
        return 1 - is_double;
    }

    // write(out, text, length, member, is_short) writes one line and returns its length.
    template <class Set, class Write>
    [[gnu::always_inline]] void emit_each(const SmilesLine& line, Set set, Write write) {
        const int length = line.length;
        char* out = host_.cursor;
        int count = 0;
        if (length <= kTextBlock) [[likely]] {
            for (int i : members(set))
                out += write(out, line.text, length, i, std::true_type{}), ++count;
        } else {
            for (int i : members(set))
                out += write(out, line.text, length, i, std::false_type{}), ++count;
        }
        host_.wrote(out, count);
    }

    void spell_twig(const Twig& twig, int parent, bool all_enclosed, TwigText& text) const;
    Text subdivide_closure(Text old, int e);
    Text spell_wide_background(Text line);
    Text assign_wide(Text line, int v, int kind);
    void emit_each_wide_atom(Text line, Mask vertices, int kind);

    int vertices_ = 0;
    bool plain_ = true;  // whether the background is one letter, and needs no further spelling
    Branch lone_;        // the letter that stands for every atom at first
    std::vector<Spelling> spellings_;
    std::vector<std::array<TwigText, 2>> twig_texts_;  // by number: for a bare stem, and for others
    std::pair<int, char> twigs_spelled_for_{};         // the valence and the letter
    std::unique_ptr<SmilesLine[], void (*)(void*)> stack_;
};

}  // namespace molgen
