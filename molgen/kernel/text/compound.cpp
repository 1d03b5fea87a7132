#include "compound.hpp"

#include <algorithm>

#include "../base/require.hpp"
#include "respelling.hpp"

namespace molgen::text {
namespace {

// The inverse of a permutation of `size` points.
std::vector<int> places_in(const std::vector<int>& order, int size) {
    std::vector<int> places(size, -1);
    for (int i = 0; i < size; ++i) places.at(order.at(i)) = i;
    require(!std::ranges::count(places, -1), "an order must have every atom");
    return places;
}

}  // namespace

bool Compound::adopt_marks(const std::string& original, const std::vector<int>& order) {
    const Line written(original);
    const auto marks = written.size() == line_.size() ? written.read_marks() : std::nullopt;
    if (!marks) return false;
    marks_ = renumbered(*marks, places_in(order, line_.size()));
    return std::ranges::all_of(marks_.planes, [&](const UnitPorts& plane) {
        return line_.symbol(plane[0].first, plane[2].first) == "=";
    });
}

bool Compound::is_moved(const std::vector<std::vector<int>>& generators) const {
    for (const std::vector<int>& image : generators) {
        const Marks moved = renumbered(marks_, image);
        if (moved.centres != marks_.centres || moved.planes != marks_.planes) return true;
    }
    return false;
}

bool Compound::has_idle_mark(const std::vector<int>& image) const {
    const Marks moved = renumbered(marks_, image);
    int flipped = 0;
    for (auto kind : {&Marks::centres, &Marks::planes}) {
        for (const UnitPorts& unit : moved.*kind) {
            const auto same = std::ranges::find_if(marks_.*kind, [&](const UnitPorts& other) {
                return std::ranges::is_permutation(unit, other);
            });
            if (same == (marks_.*kind).end()) return false;
            flipped += is_odd(unit) != is_odd(*same);
        }
    }
    return flipped == 1;
}

std::string Compound::write(const std::vector<int>& order) const {
    const std::vector<int> numbers = places_in(order, line_.size());
    std::string smiles = spell(renumbered(line_, numbers), renumbered(marks_, numbers)).text;
    if (marks_.planes.empty()) return smiles;
    const auto read = Line(smiles).read_marks();
    return read && read->planes.size() == marks_.planes.size() ? smiles : "";
}

}  // namespace molgen::text
