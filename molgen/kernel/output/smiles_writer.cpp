#include "smiles_writer.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "../base/notation.hpp"
#include "../base/processor.hpp"
#include "raised_lines.hpp"

namespace molgen {
namespace {

// Two edits for a subdivision, one for a raise or a ligand, and three for an atom's spelling.
// Then one more for each aromatic atom or bond.
constexpr int kMaxEdits = 6 * kMaxVertices + 2 * kMaxEdges + kMaxLigands;

static_assert(kMaxVertices * SmilesLine::kMaxLength < Host::kOverrun / 2, "a batch must fit");

Token checked(const std::string& text) {
    if (text.empty() || text.size() > Token::kMaxLength) {
        throw std::invalid_argument("an atom's SMILES is empty or too long");
    }
    return Token(text);
}

char* write_label(char* out, int label) {
    if (label < 10) {
        *out = '0' + label;
        return out + 1;
    }
    const std::string text = label_text(label);
    return out + text.copy(out, text.size());
}

int label_length(const char* label) { return label[0] != '%' ? 1 : label[1] != '(' ? 3 : 6; }

// A depth-first spanning tree. The other edges become ring closures.
struct Traversal {
    explicit Traversal(const Structure& s) {
        std::fill_n(closures.begin(), s.vertices, 0);
        for (int e = s.newest_edge; e < s.edges; ++e) {
            closures[s.ends[e].a] |= bit(s.ends[e].b);
            closures[s.ends[e].b] |= bit(s.ends[e].a);
        }
        int v = order[0] = 0;
        Mask seen = bit(v);
        for (int i = 1; i < s.vertices; ++i) {
            while (!(closures[v] & ~seen)) v = parent[v];
            const int child = order[i] = lowest(closures[v] & ~seen);
            seen |= bit(child);
            closures[v] ^= bit(child);
            closures[child] ^= bit(v);
            parent[child] = v;
            last_child[v] = child;
            inner |= bit(v);
            v = child;
        }
    }

    std::array<Mask, kMaxVertices> closures;
    std::array<std::uint8_t, kMaxVertices> order, parent, last_child;
    Mask inner = 0;  // the vertices with children
};

}  // namespace

SmilesWriter::SmilesWriter(Host& host, const std::vector<Kind>& kinds, const Structure& structure)
    : SinkBase(host, kinds, structure),
      // Pages from calloc cost nothing until used, and most of this stack never is.
      stack_(static_cast<SmilesLine*>(std::calloc(kMaxEdits, sizeof(SmilesLine))), std::free) {
    if (!stack_) throw std::bad_alloc();
    for (const Kind& kind : kinds) {
        Spelling& spelling = spellings_.emplace_back();
        // A vertex too loaded for the background is spelled as it for a moment, then replaced.
        for (int load = 0; load <= kMaxValence; ++load) {
            spelling.by_load[load] = checked(kind.smiles.at(std::max(kind.valence - load, 0)));
        }
        const auto& aromatic = kind.traits.aromatic_smiles;
        for (int load = 0; load <= kind.valence && !aromatic.empty(); ++load) {
            spelling.aromatic_by_load[load] = checked(aromatic.at(kind.valence - load));
        }
        if (const std::string& branch = kind.substituent.smiles_branch; !branch.empty())
            spelling.further_atoms = checked(branch);
        if (kind.valence == 1) {
            const std::string &text = kind.smiles[0], &before = kind.substituent.smiles_before;
            spelling.branch = {{checked(text), checked("(" + text + ")"),
                                checked(before.empty() ? text : before)}};
        }
    }
}

void SmilesWriter::prepare(const Recipe& recipe) {
    SinkBase::prepare(recipe);
    vertices_ = recipe.vertices;
    plain_ = kinds_[recipe.background].narrow();
    const std::string letter = plain_ ? kinds_[recipe.background].smiles[0] : "X";
    lone_ = {Token(letter), Token("(" + letter + ")")};
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
        spellings_[i].letter = plain_ && kinds_[i].narrow() ? kinds_[i].smiles[0][0] : 0;
    }
    if (const std::pair wanted(recipe.top_valence, letter[0]); wanted != twigs_spelled_for_) {
        twigs_spelled_for_ = wanted;
        twig_texts_.clear();
        for (const Twig& twig : Twigs::up_to(recipe.top_valence).all()) {
            auto& texts = twig_texts_.emplace_back();
            for (bool enclosed : {false, true}) spell_twig(twig, -1, enclosed, texts[enclosed]);
        }
    }
}

// Each branch goes right after its parent, so the youngest comes first and the eldest may be bare.
void SmilesWriter::spell_twig(const Twig& twig, int parent, bool all_enclosed,
                              TwigText& text) const {
    static_assert(3 * Twig::kMostVertices <= Token::kMaxLength);
    Token& token = text.token;
    for (int v = twig.vertices - 1; v > parent; --v) {
        if (twig.parent[v] != parent) continue;
        const bool enclosed = all_enclosed || v != parent + 1;
        if (enclosed) token.text[token.length++] = '(';
        text.place[v] = token.length;
        token.text[token.length++] = lone_.bare.text[0];
        include_if(text.leaves, v, twig.size[v] == 1);
        spell_twig(twig, v, false, text);
        if (enclosed) token.text[token.length++] = ')';
    }
}

SmilesLine* SmilesWriter::begin() {
    const Structure& s = structure_;
    const Traversal tree(s);
    SmilesLine& line = stack_[0];
    std::array<std::uint8_t, kMaxEdges> label_of;
    WideMask labels{1};  // those in use; 0 never is
    Mask written = 0;
    char* out = line.text;
    for (int i = 0; i < s.vertices; ++i) {
        const int v = tree.order[i];
        if (i > 0) {
            *out = '(';
            out += tree.last_child[tree.parent[v]] != v;
            line.marks[bond(s.edge_between(v, tree.parent[v]))] = out - line.text;
        }
        line.marks[atom(v)] = out - line.text;
        *out++ = lone_.bare.text[0];
        // A label closed here is not opened again here, so that the closure can move to a branch.
        WideMask closed{};
        for (int u : members(tree.closures[v])) {
            const int e = s.edge_between(u, v);
            if (has(written, u)) {
                line.marks[bond(e)] = out - line.text;
                flip(closed, label_of[e]);
            } else {
                flip(labels, label_of[e] = lowest(~labels));
            }
            out = write_label(out, label_of[e]);
        }
        labels &= ~closed;
        written |= bit(v);
        line.marks[tail(v)] = out - line.text - 1;
        *out = ')';
        out += !has(tree.inner, v) && i + 1 < s.vertices;
    }
    *out++ = '\n';
    line.length = out - line.text;
    line.head = bit(tree.order[0]);
    line.bare = written & ~tree.inner;
    return &line;
}

// The ring label moves from the atom that closed the ring to a new branch of that atom.
SmilesLine* SmilesWriter::subdivide_closure(SmilesLine* old, int e) {
    const int other = structure_.newest_edge;
    const auto [x, b] = structure_.ends[e];
    const int a = structure_.ends[other].a;
    const int closer = old->marks[atom(a)] > old->marks[atom(b)] ? a : b;
    const int at = old->marks[bond(e)];
    const int length = label_length(old->text + at);

    SmilesLine* cut = edit(old, at, length, Token());
    const Spot spot = spot_beside(*cut, closer);
    Branch branch;
    Token& token = spot.enclosed ? branch.enclosed : branch.bare;
    token = lone_.at(spot);
    std::memcpy(token.text + spot.enclosed + 1, old->text + at, 6);
    token.text[spot.enclosed + 1 + length] = ')';
    token.length += length;

    SmilesLine* line = write_beside(cut, closer, spot, branch);
    const int start = spot.at + spot.enclosed;
    line->bare |= bit(x);
    line->marks[atom(x)] = start;
    line->marks[tail(x)] = start + length;
    line->marks[bond(e)] = start + (closer == a);
    line->marks[bond(other)] = start + (closer == b);
    return line;
}

SmilesLine* SmilesWriter::spell_wide_background(SmilesLine* line) {
    for (int v = 0; v < vertices_; ++v) {
        const int at = line->marks[atom(v)];
        line = edit(line, at, 1, token(recipe_->background, v), at + 1);
    }
    return line;
}

SmilesLine* SmilesWriter::assign_wide(SmilesLine* line, int v, int kind) {
    const int at = line->marks[atom(v)], removed = token(recipe_->background, v).length;
    if (const Token& branch = spellings_[kind].further_atoms; branch.length)
        line = edit(line, std::max(line->marks[tail(v)] + 1, at + removed), 0, branch);
    return edit(line, at, removed, token(kind, v), at + 1);
}

// If some atom has no aromatic spelling, the line stays in Kekulé form.
SmilesLine* SmilesWriter::aromatise(SmilesLine* kekule, Mask vertices, const WideMask& edges) {
    const Structure& s = structure_;
    SmilesLine* line = kekule;
    for (int v : members(vertices)) {
        const Token& lower = spellings_[s.kind[v]].aromatic_by_load[s.load[v]];
        if (lower.length == 0) return kekule;
        const int at = line->marks[atom(v)];
        line = edit(line, at, token(s.kind[v], v).length, lower, at + 1);
    }
    for (int e = 0; e < s.edges; ++e) {
        if (!has(vertices, s.ends[e].a) || !has(vertices, s.ends[e].b)) continue;
        const int at = line->marks[bond(e)];
        if (s.order[e] == 2 && has(edges, e)) line = edit(line, at - 1, 1, Token());
        if (s.order[e] == 1 && !has(edges, e)) line = edit(line, at, 0, Token("-"));
    }
    return line;
}

// One flat loop, which moves on to the next first edge without a branch.
bool SmilesWriter::emit_each_pair(SmilesLine* line, std::span<const RaisePairs> pairs) {
    const int length = line->length;
    if (!plain_ || length > kTextBlock) return false;
    const std::int16_t* marks = line->marks + bond(0);
    const std::uint8_t* order = structure_.order.data();
    char* out = host_.cursor;
    int count = 0;
    Mask done = 0;
    for (const auto *pair = pairs.data(), *end = pair + pairs.size(); pair != end; ++count) {
        const Mask rest = pair->seconds & ~done;
        const int e = pair->edge, f = lowest(rest);
        const bool last = (rest & (rest - 1)) == 0;
        done = (rest ^ (rest - 1)) & all_if<Mask>(!last);
        pair += last;
        // Twice the mark, plus one if the bond is double by then: sorted, they go left to right.
        const int one = 2 * marks[e] + order[e] - 1, other = 2 * marks[f] + (e == f);
        const int left = std::min(one, other), right = std::max(one, other);
        copy_text<true>(out, line->text, length);
        out += write_raise<true>(out, line->text, length, left >> 1, left & 1);
        out += write_raise<true>(out, line->text, length, right >> 1, right & 1) + length;
    }
    host_.wrote(out, count);
    return true;
}

void SmilesWriter::emit_each_raise_set(SmilesLine* line, const RaiseSets& sets) {
    host_.wrote(write_raised_lines(host_.cursor, *line, line->marks + bond(0), sets),
                sets.rows.size());
}

void SmilesWriter::emit_each_placement(SmilesLine* line, const Sites& sites,
                                       const Placements& placements) {
    const std::size_t length = line->length;
    if (kHasAvx2 && sites.size <= kMostPictured && length <= Stencil::kMaxLength) {
        Stencil stencil;
        for (int i = 0; i < sites.size; ++i)
            stencil.site_at[line->marks[atom(sites.vertex[i])]] = i;
        for (int i = 0; i < sites.atoms; ++i)
            stencil.change[i + 1] = lone_.bare.text[0] ^ spellings_[sites.kind[i]].letter;
        char* end = write_by_shuffles(host_.cursor, *line, stencil, placements);
        return host_.wrote(end, placements.size());
    }
    std::array<std::uint16_t, kMaxVertices> at;
    for (int i = 0; i < sites.size; ++i) at[i] = line->marks[atom(sites.vertex[i])];
    with_constant(sites.atoms, [&](auto atoms) {
        std::array<char, atoms> letter;
        for (int i = 0; i < atoms; ++i) letter[i] = spellings_[sites.kind[i]].letter;
        const auto write = [&](auto copy) {
            for (const Placement* rows = placements.rows; Mask kept : placements.kept) {
                char* out = host_.cursor;
                for (int row : members(kept)) {
                    const Placement placement = rows[row];
                    copy(out);
                    for (int i = 0; i < atoms; ++i) out[at[placement[i]]] = letter[i];
                    out += length;
                }
                host_.wrote(out, size_of(kept));
                rows += 64;
            }
        };
        if (length > kTextBlock)
            return write([line, length](char* out) { copy_text(out, line->text, length); });
        // A short line is copied from registers.
        std::array<char, kTextBlock> text;
        std::memcpy(text.data(), line->text, kTextBlock);
        write([text](char* out) { std::memcpy(out, &text, kTextBlock); });
    });
}

void SmilesWriter::emit_each_wide_atom(SmilesLine* line, Mask vertices, int kind) {
    if (spellings_[kind].further_atoms.length) {
        for (int v : members(vertices)) emit(assign_wide(line, v, kind));
        return;
    }
    emit_each(*line, vertices, [&](char* out, const char* text, int length, int v, auto is_short) {
        return splice_text<is_short>(out, text, length, line->marks[atom(v)], 1, token(kind, v));
    });
}

}  // namespace molgen
