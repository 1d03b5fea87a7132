// Writes a Line again. The text depends only on how its atoms are numbered.
#pragma once

#include "line.hpp"

namespace molgen::text {

struct Spelling {
    std::string text;
    std::vector<int> order;  // the atoms, as the text has them
};

// Atom v becomes numbers[v].
Marks renumbered(Marks marks, const std::vector<int>& numbers);
Line renumbered(const Line& line, const std::vector<int>& numbers);

// The atoms whose marks toolkits read in different ways, in some places of a line.
struct Disputable {
    std::vector<int> not_first;  // centres with a lone pair, and the atoms of allenes
    std::vector<int> no_label;   // the ends of allenes
    std::vector<int> saturated;  // see base/spanning_tree.hpp
};

// Depth first, and lower numbers first. The line has no marks of its own. The text is empty if the
// planes of a conjugated ring ask for slashes that contradict each other.
Spelling spell(Line line, Marks marks, const Disputable& disputable = {});

}  // namespace molgen::text
