// A SMILES on its way to the canonical one: without stereo marks at first, and then with them.
#pragma once

#include "line.hpp"

namespace molgen::text {

class Compound {
  public:
    explicit Compound(const std::string& smiles) : line_(smiles) {}

    const Line& line() const { return line_; }

    // Atom i is atom order[i] of the original. False unless all marks are everyday ones.
    bool adopt_marks(const std::string& original, const std::vector<int>& order);
    // Whether these automorphisms move any mark's ports.
    bool is_moved(const std::vector<std::vector<int>>& generators) const;
    // Whether this one flips one mark and keeps the others.
    bool has_idle_mark(const std::vector<int>& image) const;
    // Empty if slashes cannot say just what is meant.
    std::string write(const std::vector<int>& order) const;

  private:
    Line line_;
    Marks marks_;
};

}  // namespace molgen::text
