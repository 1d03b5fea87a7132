// Coordinates in the plane, by stochastic descent on the stress (Zheng, Pawar and Goodman, 2018).
//
// Each pair of atoms has an ideal distance: that along a zigzag chain, across a regular ring, or
// across a double bond that is cis or trans. A bond is 1 long.
#pragma once

#include <complex>

#include "../base/graph.hpp"

namespace molgen::stereo {

using Point = std::complex<double>;

inline double cross(Point a, Point b) { return a.real() * b.imag() - a.imag() * b.real(); }
// Unlike std::abs, it is the same on every machine.
inline double length_of(Point a) { return std::sqrt(a.real() * a.real() + a.imag() * a.imag()); }

class FlatLayout {
  public:
    // Two atoms beside the ends of so many double bonds.
    struct Across {
        int a, b, bonds;
        bool is_trans;
    };

    void prepare(const Graph& graph);
    // The atoms of the smallest ring with this bond, or 0.
    int ring_size(int a, int b) const { return ring_sizes_[a * size_ + b]; }

    // Later attempts start elsewhere, and give more weight to the double bonds.
    void arrange(std::span<const Across> planes, int attempt, std::vector<Point>& points);

  private:
    struct Spring {
        int a, b;
        double length, weight;
    };

    void add_ring_through(const Graph& graph, int a, int b);

    int size_ = 0;
    std::vector<double> distances_;
    std::vector<int> ring_sizes_, parents_, queue_;
    std::vector<Spring> springs_;
    Graph::Sweep sweep_;
};

}  // namespace molgen::stereo
