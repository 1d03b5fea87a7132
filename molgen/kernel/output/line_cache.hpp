// The lines of a structure's stereoisomers, kept for the structures that differ from it only in the
// letters of atoms outside the units.
#pragma once

#include <cstring>
#include <vector>

#include "../stereo/isomers.hpp"

namespace molgen {

class LineCache {
  public:
    // For each vertex its kind, or kAnyLetter; and the atoms of the units.
    struct Key {
        static constexpr std::uint8_t kAnyLetter = 255;

        Mask units;
        std::array<std::uint8_t, kMaxVertices> kinds;

        bool operator==(const Key&) const = default;
    };

    class Lines {
      public:
        // Takes lines with blanks, and fills those with this letter.
        void assign(std::string_view text, int lines, int vertices, char letter) {
            text_.assign(text), count = lines;
            places_.resize(lines * (vertices + 1));
            // A further row takes the places of all other characters, which spares a branch.
            char* own = text_.data();
            int* places = places_.data();
            for (int at = 0, line = 0, end = text_.size(); at < end; ++at) {
                const char c = own[at];
                const unsigned v = std::uint8_t(c) - stereo::IsomericSmilesWriter::kBlank;
                places[std::min<unsigned>(v, vertices) * lines + line] = at;
                own[at] = v < unsigned(vertices) ? letter : c;
                line += c == '\n';
            }
        }

        char* copy_to(char* out) const { return out + text_.copy(out, text_.size()); }
        void set_letter(char* copy, int vertex, char letter) const {
            for (int at : std::span(places_).subspan(vertex * count, count)) copy[at] = letter;
        }

        int count = 0;

      private:
        std::string text_;
        std::vector<int> places_;  // by vertex and line
    };

    void clear() { keys_.clear(); }

    const Lines* find(const Key& key) const {
        const auto known = std::ranges::find(keys_, key);
        return known == keys_.end() ? nullptr : &lines_[known - keys_.begin()];
    }

    Lines& add(const Key& key) {
        if (keys_.size() == lines_.size()) clear();
        keys_.push_back(key);
        return lines_[keys_.size() - 1];
    }

  private:
    std::vector<Key> keys_;
    std::array<Lines, 128> lines_;
};

}  // namespace molgen
