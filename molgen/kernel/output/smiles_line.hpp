// A line of SMILES that knows where its atoms and bonds stand, so that it can be edited.
//
// Edits copy whole blocks of a fixed size, which is quicker than copying the exact length. So both
// the source and the target of a copy need some bytes to spare at their ends.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "../base/bits.hpp"

namespace molgen {

// A few characters, padded so that they can be copied in one move.
struct Token {
    static constexpr int kMaxLength = 15;

    char text[kMaxLength] = {};
    std::uint8_t length = 0;

    constexpr Token() = default;
    constexpr Token(std::string_view characters) : length(characters.size()) {
        for (int i = 0; i < length; ++i) text[i] = characters[i];
    }
};

inline constexpr int kTextBlock = 48;

// kShort promises that `length` is at most one block.
template <bool kShort = false>
inline void copy_text(char* to, const char* from, int length) {
    std::memcpy(to, from, kTextBlock);
    if (kShort || length <= kTextBlock) return;
    for (int i = kTextBlock; i < length; i += kTextBlock) std::memcpy(to + i, from + i, kTextBlock);
}

// Writes the text with `token` in place of `removed` characters at `at`; returns the new length.
template <bool kShort = false>
inline int splice_text(char* to, const char* from, int length, int at, int removed,
                       const Token& token) {
    const int added = token.length;
    copy_text<kShort>(to, from, kShort ? length : at);
    std::memcpy(to + at, &token, sizeof token);
    copy_text<kShort>(to + at + added, from + at + removed, length - at);
    return length + added - removed;
}

struct SmilesLine {
    // Each vertex and each ligand takes one token at most, with a bond and two parentheses.
    // Each ring takes the place of two ligands, and fewer characters.
    static constexpr int kMaxLength = (kMaxVertices + kMaxLigands) * (Token::kMaxLength + 3);
    static constexpr int kMarkBlock = 48;
    static constexpr int kMaxMarks = 2 * kMaxVertices + kMaxEdges + kMarkBlock;

    int length;
    Mask head;  // the vertex that starts the line, before which another atom may be written
    Mask bare;  // the vertices that end a branch, after which one may follow without parentheses
    alignas(16) std::int16_t marks[kMaxMarks];  // positions in the text
    alignas(16) char text[kMaxLength + 2 * kTextBlock];

    // Becomes `old` with one splice. Of the first `used` marks, those from `moving` on keep to
    // their characters.
    void edit(const SmilesLine& old, int used, int at, int removed, const Token& token,
              int moving) {
        using Marks = std::int16_t __attribute__((vector_size(16), may_alias));
        constexpr int kLanes = sizeof(Marks) / sizeof marks[0];
        const Marks fixed = Marks{} + static_cast<std::int16_t>(moving - 1);
        const Marks shift = Marks{} + static_cast<std::int16_t>(token.length - removed);
        head = old.head;
        bare = old.bare;
        int block = 0;
        do {
            const auto* from = reinterpret_cast<const Marks*>(old.marks + block);
            auto* to = reinterpret_cast<Marks*>(marks + block);
            for (int i = 0; i < kMarkBlock / kLanes; ++i)
                to[i] = from[i] + ((from[i] > fixed) & shift);
        } while ((block += kMarkBlock) < used);
        length = old.length <= kTextBlock
                     ? splice_text<true>(text, old.text, old.length, at, removed, token)
                     : splice_text(text, old.text, old.length, at, removed, token);
    }
};

}  // namespace molgen
