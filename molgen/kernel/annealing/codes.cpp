// Kvasnička and Pospíchal 1996: a structure is a code with one entry for each atom, and a
// perturbation keeps the entries before a random point.
//
// The paper has carbon and single bonds alone. Here each entry also has an atom type, and a matrix
// has bond orders up to 3, so that any formula can be searched.
#include <algorithm>

#include "moves.hpp"

namespace molgen {
namespace {

template <class Entry>
class Codes : public Moves {
  public:
    explicit Codes(const std::vector<Kind>& kinds) : kinds_(kinds) {}

    bool propose(Random& random, const Graph&, Graph& proposed) override {
        const int point = random.below(code_.size());
        types_proposed_ = types_;
        random.shuffle(std::span(types_proposed_).subspan(point));
        proposed_ = code_;
        proposed.clear();
        for (int kind : types_proposed_) proposed.atoms.push_back({kind, kinds_[kind].valence});
        return complete(random, point, proposed);
    }

    void accept() final { code_.swap(proposed_), types_.swap(types_proposed_); }

  protected:
    // Makes the entries of `proposed_` from `point` on, and all bonds of the graph. An atom's
    // hydrogens are its valences that are still free.
    virtual bool complete(Random& random, int point, Graph& graph) = 0;

    static void bond(Graph& graph, int a, int b, int order) {
        graph.join(a, b, order);
        graph.atoms[a].hydrogens -= order;
        graph.atoms[b].hydrogens -= order;
    }

    std::vector<Entry> code_, proposed_;
    std::vector<int> types_, types_proposed_;

  private:
    const std::vector<Kind>& kinds_;
};

// Read's code: each atom's number of children, in preorder. Branches may come in any order.
class TreeCodes final : public Codes<int> {
  public:
    using Codes::Codes;

    // Unlike the paper, each step codes the tree afresh from a random root. Under one fixed root,
    // a branch early in the code freezes, as it can change only if all that follows is redrawn.
    bool propose(Random& random, const Graph& tree, Graph& proposed) override {
        code_.clear(), types_.clear();
        for (stack_.emplace_back(random.below(tree.size()), -1); !stack_.empty();) {
            const auto [atom, parent] = stack_.back();
            stack_.pop_back();
            types_.push_back(tree.atoms[atom].kind);
            code_.push_back(tree.atoms[atom].degree - (parent >= 0));
            for (const auto& link : tree.atoms[atom].links()) {
                if (link.atom != parent) stack_.emplace_back(link.atom, atom);
            }
            random.shuffle(std::span(stack_).last(code_.back()));
        }
        return Codes::propose(random, tree, proposed);
    }

  private:
    // Equations 20 and 21: the code must neither end early nor promise more atoms than there are.
    bool complete(Random& random, int point, Graph& graph) override {
        open_.clear();
        for (int j = 0, unpromised = graph.size() - 1; j < graph.size(); ++j) {
            if (j > 0) bond(graph, open_.back(), j, 1), open_.pop_back();
            const int least = open_.empty() && unpromised > 0;
            const int most = std::min(unpromised, graph.atoms[j].hydrogens);
            if (most < least) return false;
            if (j >= point) proposed_[j] = least + random.below(most - least + 1);
            open_.insert(open_.end(), proposed_[j], j);
            unpromised -= proposed_[j];
        }
        return true;
    }

    std::vector<int> open_;  // a parent for each child still to come
    std::vector<std::pair<int, int>> stack_;
};

// Each atom's row of the lower triangle. No row is empty, and none exceeds the one before it on the
// columns that both have (equation 27).
class Matrices final : public Codes<std::vector<std::uint8_t>> {
    using Row = std::vector<std::uint8_t>;

  public:
    // Taking the atom with the greatest row each time gives such a matrix.
    Matrices(const std::vector<Kind>& kinds, const Graph& graph) : Codes(kinds) {
        std::vector<std::pair<Row, int>> left;
        for (int a = 0; a < graph.size(); ++a) left.emplace_back(Row{}, a);
        while (!left.empty()) {
            const auto next = std::ranges::max_element(left);
            const int atom = next->second;
            code_.push_back(next->first);
            types_.push_back(graph.atoms[atom].kind);
            left.erase(next);
            for (auto& [row, other] : left)
                row.push_back(graph.order(atom, other)), orders_ += row.back();
        }
    }

  private:
    bool complete(Random& random, int point, Graph& graph) override {
        // How strongly this perturbation favours early columns, which make compact structures.
        const double patience = random.fraction();
        for (int s = 1, spare = orders_ - graph.size() + 1; s < graph.size(); ++s) {
            Row& row = proposed_[s];
            for (int tries = 0; s >= point && !make_row(random, graph, s, spare, patience);
                 ++tries) {
                if (tries == kTriesForRow) return false;
            }
            ++spare;
            for (int column = 0; column < s; ++column) {
                if (row[column]) bond(graph, column, s, row[column]), spare -= row[column];
            }
        }
        return true;
    }

    // `spare` is the bond orders that are left, beyond one for each row to come.
    bool make_row(Random& random, const Graph& graph, int s, int spare, double patience) {
        Row& row = proposed_[s];
        const Row& before = proposed_[s - 1];
        std::ranges::fill(row, 0);
        int units = 1;
        for (int i = 0; i < spare; ++i) units += random.below(graph.size() - s) == 0;
        if (units > graph.atoms[s].hydrogens) return false;
        const int first = std::ranges::find_if(before, std::identity{}) - before.begin();
        for (int unit = 0; unit < units; ++unit) {
            columns_.clear();
            for (int c = first; c < s; ++c) {
                if (row[c] < std::min(3, graph.atoms[c].hydrogens)) columns_.push_back(c);
            }
            if (columns_.empty()) return false;
            const bool is_earliest = unit == 0 && random.fraction() > patience;
            ++row[columns_[is_earliest ? 0 : random.below(columns_.size())]];
        }
        return !std::ranges::lexicographical_compare(before, std::span(row).first(s - 1));
    }

    static constexpr int kTriesForRow = 8;

    int orders_ = 0;  // the sum of all
    std::vector<int> columns_;
};

}  // namespace

std::unique_ptr<Moves> tree_codes(const std::vector<Kind>& kinds) {
    return std::make_unique<TreeCodes>(kinds);
}

std::unique_ptr<Moves> semicanonical_matrices(const std::vector<Kind>& kinds, const Graph& start) {
    return std::make_unique<Matrices>(kinds, start);
}

}  // namespace molgen
