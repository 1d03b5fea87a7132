// Isomeric SMILES. A structure is spelled once, as a form with slots, and each configuration then
// costs a few copies.
#pragma once

#include <optional>
#include <string>

#include "slashes.hpp"

namespace molgen::stereo {

class IsomericSmilesWriter {
  public:
    explicit IsomericSmilesWriter(const std::vector<Kind>& kinds) : kinds_(kinds) {}

    static constexpr int kBlank = 128;

    // Each atom v of the `blanks` is written as the one byte kBlank + v.
    void begin(const Graph& graph, const Units& units, Mask blanks);
    // Writes one line with marks on some units, and returns its end.
    char* write(char* out, Mask configuration, Mask marked);

  private:
    // After text up to `end`: a second @, or a slash.
    struct Slot {
        int end;
        Parity set;
        std::array<char, 2> choice;  // 0 is nothing
    };

    void make_form(Mask marked, bool with_slashes);
    void add_bond(const Layout::Item& item);
    void add_atom(int v, int hydrogens, Mask marked);
    void add_slash(Parity up);
    char* write_extension(char* out, Mask configuration, Mask planes) const;

    const std::vector<Kind>& kinds_;
    const Graph* graph_ = nullptr;
    const Units* units_ = nullptr;
    Layout layout_;
    Slashes slashes_;
    bool has_form_ = false;
    Mask form_marks_ = 0, blanks_ = 0;
    std::optional<Parity> first_up_;
    std::string text_;
    std::vector<Slot> slots_;
};

}  // namespace molgen::stereo
