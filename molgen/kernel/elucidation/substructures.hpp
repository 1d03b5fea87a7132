// LSD's substructures, which ask for atoms by their states and for bonds of any order.
#pragma once

#include <span>

#include "problem.hpp"

namespace molgen::spectra {

// An atom of a skeleton that is being built.
struct PartialAtom {
    AtomSet near, open;  // its neighbours, and those that may become such
    States states;
    std::uint16_t neighbourhood;  // of the neighbours that have a variant; see Tables
    std::int8_t degree, least_more, most_more, neighbour_class;
};

class SubstructureFilter {
  public:
    explicit SubstructureFilter(const Statements& statements)
        : statements_(statements), images_(statements.substructures.size()) {}

    // Whether the expression can still become true. That is exact if the skeleton `is_finished`.
    bool may_hold(std::span<const PartialAtom> atoms, bool is_finished) {
        if (statements_.expression.empty()) return true;
        atoms_ = atoms, is_finished_ = is_finished;
        int end = statements_.expression.size();
        return may_be(true, end);
    }

    // Makes the next answer independent of the earlier ones.
    void forget() { images_.assign(images_.size(), {}); }

    long steps = 0;

  private:
    static constexpr int kMostSteps = 200;  // for a skeleton that is not finished

    // Of the subexpression that ends here. `end` moves to its start.
    bool may_be(bool wanted, int& end) {
        const int word = statements_.expression[--end];
        if (word == Statements::kNot) return may_be(!wanted, end);
        if (word < 0) {
            const bool right = may_be(wanted, end), left = may_be(wanted, end);
            return (word == Statements::kAnd) == wanted ? left && right : left || right;
        }
        wanted_ = &statements_.substructures[word].atoms, image_ = &images_[word];
        image_->resize(wanted_->size());
        is_hopeful_ = wanted, last_step_ = steps + kMostSteps;
        new_bonds_.fill(0);
        return matches(0, {}) == wanted;
    }

    // If hopeful, with the bonds and states that are still possible; or else with those that are
    // sure. The last match is tried first, since it mostly still holds.
    bool matches(std::size_t next, AtomSet taken) {
        if (next == wanted_->size()) return true;
        const auto& [states, assigned, earlier] = (*wanted_)[next];
        auto& image = *image_;
        AtomSet choices =
            (assigned < 0 ? AtomSet::first(atoms_.size()) : AtomSet::of(assigned)) - taken;
        for (int other : earlier) {
            const PartialAtom& atom = atoms_[image[other]];
            choices &= is_hopeful_ && new_bonds_[image[other]] < atom.most_more
                           ? atom.near | atom.open
                           : atom.near;
        }
        for (int a = image[next]; choices; choices -= a) {
            if (!has(choices, a)) a = lowest(choices);
            if (is_hopeful_ ? !(atoms_[a].states & states) : atoms_[a].states & ~states) continue;
            if (++steps > last_step_ && !is_finished_) return is_hopeful_;
            const auto count_new_bonds = [&](int sign) {
                for (int other : earlier) {
                    if (!has(atoms_[a].near, image[other]))
                        new_bonds_[a] += sign, new_bonds_[image[other]] += sign;
                }
            };
            image[next] = a, count_new_bonds(1);
            if (new_bonds_[a] <= atoms_[a].most_more && matches(next + 1, taken | a)) return true;
            count_new_bonds(-1);
        }
        return false;
    }

    const Statements& statements_;
    std::vector<std::vector<int>> images_;  // by substructure
    std::span<const PartialAtom> atoms_;
    bool is_finished_ = false, is_hopeful_ = false;
    const std::vector<Substructure::Atom>* wanted_ = nullptr;
    std::vector<int>* image_ = nullptr;
    std::array<std::int8_t, kMaxAtoms> new_bonds_{};
    long last_step_ = 0;
};

}  // namespace molgen::spectra
