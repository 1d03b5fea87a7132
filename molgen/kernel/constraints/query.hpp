// A compiled pattern, and its matches in a draft.
//
// A draft is only partly known, so every question has two answers: where the pattern may yet
// match, and where it is sure to. For a complete structure the two are the same.
#pragma once

#include "../perception/draft.hpp"

namespace molgen {

struct Query {
    // A test of one atom. Its operands come earlier in the list.
    struct Test {
        enum class Is {
            kLocal,  // `cells` has, for each kind, the aliphatic and then the aromatic ones that
                     // pass
            kNot,
            kAll,
            kAny,
            kRingCount,  // from `low` to `high`, as for the next three
            kSmallestRing,
            kRingOfSize,
            kRingBonds,
            kEnvironment,  // the first atom of shape number `low`
        };

        Is is;
        std::vector<int> operands;
        int low, high;
        std::vector<Cells> cells;
    };
    struct Atom {
        int test;
        std::vector<std::pair<int, BondTypes>> bonds;  // to earlier atoms
        int least_raises, most_raises;                 // at any atom that passes the test
        bool may_be_ligand;                            // all such atoms come last
        int after;  // an earlier, interchangeable atom that takes the lower node; or -1
    };
    using QueryGraph = std::vector<Atom>;

    // Throws std::invalid_argument unless all references point backwards and within bounds.
    void check() const;

    std::vector<Test> tests;
    std::vector<QueryGraph> shapes;  // the last is the pattern itself
};

// What one match in a skeleton asks of the bond orders.
struct Footprint {
    WideMask single{}, multiple{};  // edges
    Mask raised = 0, twice = 0;     // vertices with one raise at least, and with two
    Mask once = 0;                  // vertices with one at most

    bool operator==(const Footprint&) const = default;
};

// A possible match of a small pattern in a skeleton.
struct Embedding {
    static constexpr int kMostAtoms = 8, kMostBonds = 10;
    struct Bond {
        std::uint8_t edge, orders;  // a bit for each order that will do, unless it is aromatic
    };

    Mask vertices;
    std::array<std::uint8_t, kMostAtoms> vertex;
    int bonds;
    std::array<Bond, kMostBonds> bond;
};

class Matcher {
  public:
    explicit Matcher(Query query);

    // Whether atoms of the pattern are passed over, since the ligands are still to come. Possible
    // matches then only show that there may be some, and not how many.
    bool is_partial(const Draft& draft) const {
        return draft.ligands_pending() && query_.shapes.back().back().may_be_ligand;
    }

    // The matches by distinct sets of atoms. Stops counting at `enough`.
    int count(Draft& draft, bool sure, int enough);

    // At kSkeleton: those of all possible matches. False if there are too many to be of use.
    bool find_footprints(Draft& draft, std::vector<Footprint>& footprints);
    // The same for a pattern that fits an Embedding, and none of whose atoms can be a ligand.
    bool find_embeddings(Draft& draft, std::vector<Embedding>& embeddings);

    const Query& query() const { return query_; }

  private:
    struct Truth {
        Mask may, must;
    };
    struct Memo {
        std::uint64_t version = -1, cells_version = -1;
        Truth truth{};
        // For a local test, as kind by kind in the graph: the nodes that could pass and could fail.
        std::vector<std::array<Mask, 4>> outcomes;
    };
    class Search;

    Truth evaluate(Draft& draft, int test);
    Truth evaluate_local(Draft& draft, const Query::Test& test, Memo& memo);

    const Query query_;
    std::vector<Memo> memos_;
    std::vector<Mask> found_;
};

}  // namespace molgen
