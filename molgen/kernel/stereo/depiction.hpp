// A flat drawing that shows a stereoisomer: cis and trans by its coordinates, the rest by wedges.
//
// A layout is taken only if no angle in it leaves room for doubt. It serves all the stereoisomers
// that have the same planes.
#pragma once

#include <map>

#include "flat_layout.hpp"
#include "units.hpp"

namespace molgen::stereo {

class Depiction {
  public:
    struct Wedge {
        int from, to;
        bool is_hashed;
    };

    // The structure must be in Kekulé form. Hydrogens that a unit needs become further atoms.
    void begin(const Graph& structure, const Units& units);
    // False if it finds no such drawing.
    bool draw(Mask configuration, Mask marked);

    static constexpr int kHydrogenKind = -1;
    Graph graph;
    const std::vector<Point>& points() const { return *points_; }
    const std::vector<Wedge>& wedges() const { return wedges_; }
    int ring_size(int a, int b) const { return graph.order(a, b) ? layout_.ring_size(a, b) : 0; }
    // The double bonds of a plane or an axis, by the atoms along them.
    const std::vector<int>& chain_of(int unit) const { return chains_[unit]; }

  private:
    Point direction(int from, int to) const;
    bool shows(Mask configuration, Mask marked);
    int side_of(int unit, int end) const;
    bool is_free(int from, int to) const;
    bool can_wedge(const Unit& centre, int port) const;
    bool wedge_centre(const Unit& unit, bool bit);
    void wedge_axis(int index, bool bit);

    std::vector<Unit> units_;  // with the hydrogens that are drawn as their ports
    std::vector<std::vector<int>> chains_;
    std::vector<char> is_centre_;
    Mask planes_ = 0;
    FlatLayout layout_;
    std::map<std::pair<Mask, Mask>, std::vector<Point>> known_;  // empty where none was found
    const std::vector<Point>* points_ = nullptr;
    std::vector<Wedge> wedges_;
};

}  // namespace molgen::stereo
