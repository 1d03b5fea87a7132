// A stabiliser chain, for groups too large to list.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace molgen {

// A permutation group on at most 256 points, with all of them in order as its base.
class Chain {
  public:
    // A permutation of the points, or a colour for each.
    using Row = std::array<std::uint8_t, 256>;

    Chain(int points, const std::vector<Row>& generators);

    // Whether no element makes `colours` lexicographically greater. If so, `stabiliser` receives
    // generators of the subgroup that leaves it unchanged.
    bool is_greatest(const Row& colours, std::vector<Row>& stabiliser) const;

  private:
    // The subgroup that fixes all points before this level's own.
    struct Level {
        std::vector<Row> generators;
        std::vector<Row> transversal;  // one element for each image of the point; identity first
    };
    enum class Found { kNothing, kEqual, kGreater };

    Row product(const Row& p, const Row& q) const;
    Row quotient(const Row& divisor, const Row& p) const;
    const Row* reaching(int level, int image) const;
    bool contains(int level, Row p) const;
    void add_generator(int level, const Row& p);
    void add_image(int level, const Row& p);
    Found search(int level, const Row& colours, const Row& prefix, Row& equal) const;

    int points_;
    std::vector<Level> levels_;
};

}  // namespace molgen
