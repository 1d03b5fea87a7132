#include "query.hpp"

#include <algorithm>
#include <stdexcept>

namespace molgen {
namespace {

using Is = Query::Test::Is;

Mask passing_ring_test(Draft& draft, const Query::Test& test, Mask nodes) {
    const Rings::Relevant& rings = draft.rings().relevant();
    const auto holds = [&](int number) { return test.low <= number && number <= test.high; };
    Mask passing = holds(0) && test.is != Is::kRingOfSize ? nodes & ~draft.rings().core() : 0;
    for (int v : members(draft.rings().core())) {
        int count = 0, smallest = 0;
        bool sized = false;
        for (const Cycle& ring : rings.cycles) {
            if (!has(ring.vertices, v)) continue;
            if (count++ == 0) smallest = ring.length;
            sized |= holds(ring.length);
        }
        include_if(passing, v,
                   test.is == Is::kRingCount      ? holds(count)
                   : test.is == Is::kSmallestRing ? holds(smallest)
                   : test.is == Is::kRingOfSize
                       ? sized
                       : holds(size_of(draft.s.incident[v] & rings.edges)));
    }
    return passing;
}

}  // namespace

void Query::check() const {
    const auto below = [](int index, auto end) {
        return index >= 0 && index < static_cast<int>(end);
    };
    bool sound = !shapes.empty();
    for (const QueryGraph& shape : shapes) {
        sound &= !shape.empty() && shape.size() <= kMaxVertices;
        for (int i = 0; i < std::ssize(shape); ++i) {
            sound &= below(shape[i].test, tests.size()) && below(shape[i].after + 1, i + 1);
            for (const auto& bond : shape[i].bonds) sound &= below(bond.first, i);
        }
    }
    for (int i = 0; sound && i < std::ssize(tests); ++i) {
        for (int operand : tests[i].operands) sound &= below(operand, i);
        sound &= tests[i].is != Is::kNot || tests[i].operands.size() == 1;
        if (tests[i].is != Is::kEnvironment) continue;
        sound =
            sound && below(tests[i].low, shapes.size()) &&
            std::ranges::all_of(shapes[tests[i].low], [i](auto& atom) { return atom.test < i; });
    }
    if (!sound) throw std::invalid_argument("the query is malformed");
}

// Backtracking over the atoms of one shape, each drawn from the nodes that pass its test.
class Matcher::Search {
  public:
    // A `rooted` search is about the first atom, so that one is never passed over.
    Search(Matcher& matcher, Draft& draft, const Query::QueryGraph& shape, bool sure, bool rooted)
        : draft_(draft), graph_(draft.graph()), shape_(shape), sure_(sure), size_(shape.size()) {
        if (!sure && draft.ligands_pending()) {
            while (size_ > rooted && shape[size_ - 1].may_be_ligand) --size_;
        }
        for (int i = 0; i < size_ && possible_; ++i) {
            const Truth truth = matcher.evaluate(draft, shape[i].test);
            possible_ = (domain_[i] = sure ? truth.must : truth.may) != 0;
        }
        budgeted_ = !sure && draft.stage <= Stage::kRaising;
    }

    Mask roots() const { return possible_ ? domain_[0] : 0; }

    // Calls visit(nodes) for each match that starts in `roots`, until that returns true.
    template <class Visit>
    bool run(Mask roots, Visit visit) {
        return possible_ && extend(0, roots, 0, 2 * draft_.spare_raises(), visit);
    }

    // Of the match that is being visited.
    Footprint footprint() const {
        constexpr BondTypes kMayBeSingle = 0b1001001, kMayBeMultiple = 0b1110110;
        Footprint print;
        for (int i = 0; i < size_; ++i) {
            const Query::Atom& atom = shape_[i];
            const int v = image_[i];
            include_if(print.raised, v, atom.least_raises >= 1);
            include_if(print.twice, v, atom.least_raises >= 2);
            include_if(print.once, v, atom.most_raises == 1);
            if (atom.most_raises == 0) print.single = print.single | draft_.s.incident[v];
            for (const auto& [earlier, allowed] : atom.bonds) {
                const BondTypes types = allowed & graph_.bond(image_[earlier], v);
                include_if(print.single, graph_.edge[image_[earlier]][v],
                           !(types & kMayBeMultiple));
                include_if(print.multiple, graph_.edge[image_[earlier]][v],
                           !(types & kMayBeSingle));
            }
        }
        return print;
    }

    Embedding embedding(Mask nodes) const {
        Embedding found{nodes, {}, 0, {}};
        for (int i = 0; i < size_; ++i) {
            const int v = found.vertex[i] = image_[i];
            for (const auto& [earlier, allowed] : shape_[i].bonds) {
                const int types = allowed & graph_.bond(image_[earlier], v) & ~kAromaticBond;
                found.bond[found.bonds++] = {graph_.edge[image_[earlier]][v],
                                             std::uint8_t((types | types >> 3) & 7)};
            }
        }
        return found;
    }

  private:
    // Each raise to come serves two atoms. `budget` is what is left of that.
    template <class Visit>
    bool extend(int i, Mask candidates, Mask used, int budget, Visit& visit) {
        if (i == size_) return visit(used);
        const Query::Atom& atom = shape_[i];
        candidates &= domain_[i];
        for (const auto& bond : atom.bonds) candidates &= graph_.neighbours[image_[bond.first]];
        if (atom.after >= 0) candidates &= -bit(image_[atom.after]);
        for (int v : members(candidates)) {
            const bool bonded = std::ranges::all_of(atom.bonds, [&](const auto& bond) {
                const BondTypes types = graph_.bond(image_[bond.first], v);
                return sure_ ? !(types & ~bond.second) : (types & bond.second) != 0;
            });
            const int lack =
                budgeted_ ? atom.least_raises - (draft_.s.load[v] - draft_.degree(v)) : 0;
            if (!bonded || lack > budget) continue;
            image_[i] = v;
            const Mask taken = used | bit(v);
            if (extend(i + 1, ~taken, taken, budget - std::max(lack, 0), visit)) return true;
        }
        return false;
    }

    Draft& draft_;
    const Draft::Graph& graph_;
    const Query::QueryGraph& shape_;
    const bool sure_;
    int size_;
    bool possible_ = true, budgeted_;
    std::array<Mask, kMaxVertices> domain_;
    std::array<std::uint8_t, kMaxVertices> image_;
};

Matcher::Matcher(Query query) : query_(std::move(query)), memos_(query_.tests.size()) {}

int Matcher::count(Draft& draft, bool sure, int enough) {
    if (enough == 0) return 0;
    const Query::QueryGraph& shape = query_.shapes.back();
    Search search(*this, draft, shape, sure, false);
    if (shape.size() == 1 && (sure || !is_partial(draft))) return size_of(search.roots());
    if (enough == 1) return search.run(~Mask{0}, [](Mask) { return true; });
    found_.clear();
    search.run(~Mask{0}, [&](Mask nodes) {
        if (std::ranges::find(found_, nodes) == found_.end()) found_.push_back(nodes);
        return std::ssize(found_) == enough;
    });
    return found_.size();
}

bool Matcher::find_footprints(Draft& draft, std::vector<Footprint>& footprints) {
    constexpr int kMostFootprints = 48, kMostMatches = 1000;
    footprints.clear();
    Search search(*this, draft, query_.shapes.back(), false, false);
    int matches = 0;
    return !search.run(~Mask{0}, [&](Mask) {
        const Footprint print = search.footprint();
        if (std::ranges::find(footprints, print) == footprints.end()) footprints.push_back(print);
        return ++matches > kMostMatches || std::ssize(footprints) > kMostFootprints;
    });
}

bool Matcher::find_embeddings(Draft& draft, std::vector<Embedding>& embeddings) {
    constexpr std::size_t kMostEmbeddings = 96;
    embeddings.clear();
    Search search(*this, draft, query_.shapes.back(), false, false);
    return !search.run(~Mask{0}, [&](Mask nodes) {
        embeddings.push_back(search.embedding(nodes));
        return embeddings.size() > kMostEmbeddings;
    });
}

// The atoms that may pass a test in some completion of the draft, and those that must in all.
Matcher::Truth Matcher::evaluate(Draft& draft, int index) {
    Memo& memo = memos_[index];
    if (memo.version == draft.version) return memo.truth;
    const Query::Test& test = query_.tests[index];
    const Mask nodes = draft.graph().nodes;
    Truth truth{};
    switch (test.is) {
        case Is::kLocal: truth = evaluate_local(draft, test, memo); break;
        case Is::kNot: {
            // What must pass the operand cannot pass its negation, so the two sets change places.
            const Truth operand = evaluate(draft, test.operands[0]);
            truth = {nodes & ~operand.must, nodes & ~operand.may};
            break;
        }
        case Is::kAll:
            truth = {nodes, nodes};
            for (auto i = test.operands.begin(); i != test.operands.end() && truth.may; ++i) {
                const Truth operand = evaluate(draft, *i);
                truth = {truth.may & operand.may, truth.must & operand.must};
            }
            break;
        case Is::kAny:
            for (int i : test.operands) {
                const Truth operand = evaluate(draft, i);
                truth = {truth.may | operand.may, truth.must | operand.must};
            }
            break;
        case Is::kEnvironment: {
            // A recursive SMARTS: the atoms at which its pattern can be rooted.
            const auto roots = [&](bool sure, Mask among) {
                Search search(*this, draft, query_.shapes[test.low], sure, true);
                Mask found = 0;
                for (int v : members(search.roots() & among))
                    include_if(found, v, search.run(bit(v), [](Mask) { return true; }));
                return found;
            };
            truth.may = roots(false, nodes);
            const bool exact = draft.stage == Stage::kComplete || !truth.may;
            truth.must = exact ? truth.may : roots(true, truth.may);
            break;
        }
        default:
            // A test on rings, which changes only when the graph does.
            if (memo.cells_version == draft.cells_version) return memo.truth;
            memo.cells_version = draft.cells_version;
            truth.may = truth.must = passing_ring_test(draft, test, nodes);
    }
    memo.version = draft.version;
    return memo.truth = truth;
}

// The cells change seldom and the kinds often. So the outcome for each kind is kept.
Matcher::Truth Matcher::evaluate_local(Draft& draft, const Query::Test& test, Memo& memo) {
    const Draft::Graph& graph = draft.graph();
    const int kinds = graph.may_be.size();
    if (memo.cells_version != draft.cells_version) {
        memo.cells_version = draft.cells_version;
        memo.outcomes.resize(kinds);
        for (int i = 0; i < kinds; ++i) {
            const int kind = graph.may_be[i].first;
            std::array<Mask, 4> outcome{};
            for (int aromatic = 0; aromatic <= draft.may_be_aromatic(); ++aromatic) {
                const Cells feasible = draft.feasible(kind, aromatic);
                const Cells passing = feasible & test.cells.at(2 * kind + aromatic);
                for (const auto [cells, nodes] : graph.classes) {
                    outcome[aromatic] |= nodes & all_if<Mask>(cells & passing);
                    outcome[2 + aromatic] |= nodes & all_if<Mask>(cells & feasible & ~passing);
                }
            }
            memo.outcomes[i] = outcome;
        }
    }
    Mask passing = 0, failing = 0;
    for (int i = 0; i < kinds; ++i) {
        const auto& outcome = memo.outcomes[i];
        const Mask aliphatic = graph.may_be[i].second & ~graph.is_aromatic;
        const Mask aromatic = graph.may_be[i].second & graph.may_be_aromatic;
        passing |= (aliphatic & outcome[0]) | (aromatic & outcome[1]);
        failing |= (aliphatic & outcome[2]) | (aromatic & outcome[3]);
    }
    return {passing, passing & ~failing};
}

}  // namespace molgen
