// Finds every skeleton that obeys the shift ranges, and stretches at most so many correlations.
//
// Each atom keeps the states that it may still have, and the atoms that it may still be bound to.
// The search takes the correlation or the atom that has the fewest ways left, and tries one bond:
// first with it, and then without it and without all that symmetry makes alike. After each choice
// the consequences are drawn. A correlation that needs two more bonds tries each atom between its
// ends instead. It counts as stretched when it has no way left.
//
// A skeleton may be reached more than once. The findings keep it once.
#pragma once

#include "skeleton.hpp"
#include "substructures.hpp"
#include "workbench.hpp"

namespace molgen::spectra {

class ExhaustiveSearch {
  public:
    struct Scope {
        int least_stretched, most_stretched;
        int part, parts;  // disjoint shares of the search, from 0
    };

    ExhaustiveSearch(Workbench& bench, Scope scope);

    // It is complete unless the budget is then over.
    void run();

  private:
    using Atom = PartialAtom;

    // Subtrees at this depth are dealt out among the parts, which must agree on all above it.
    static constexpr int kChoicesInCommon = 12;

    // All that a choice can change. Only the atoms in use are copied.
    struct Node {
        AtomSet active;     // all but the tails of groups
        AtomSet undecided;  // which variant they are
        AtomSet spare;      // without a bond so far, and perhaps to become tails
        AtomSet may_raise, has_room_for_two, changed;
        std::array<AtomSet, kMaxClasses> of_class;                  // or undecided and possibly so
        std::array<Mask, kMaxCorrelations / 64> pending, given_up;  // of the correlations
        int stretched, choices;
        std::array<Atom, kMaxAtoms> atom;
    };
    struct Choice {
        int ways = kUnlimited * kUnlimited, a = -1, b = -1;
        int correlation = -1;  // in place of a bond, if that needs two more between its two atoms
    };
    struct Ends {
        AtomSet from, to;
    };
    struct Limit {
        AtomSet among;
        int least, most;
    };

    // exhaustive_cases.cpp: what must be settled before the atoms are individuals.
    void give_extra_carbons(int left, int first_signal);
    void place_protons(std::size_t proton);
    void start();

    // exhaustive_search.cpp
    void search();
    bool is_in_part();
    void try_variants(int a);
    bool try_common_neighbours(int correlation);
    bool may_pass_filter(bool is_finished);
    void choose_for_atom(Choice& choice) const;
    AtomSet twins(int a, AtomSet among) const;
    void push();
    void choose_states(AtomSet left, int hydrogens);
    void finish();

    // exhaustive_propagation.cpp. Those that return a bool give false for a dead end.
    void bind(int a, int b);
    void forbid(int a, AtomSet others);
    bool decide(int a, const Tables::Variant& variant);
    bool propagate(Choice& choice);
    bool revise(int a);
    bool revise_limits(int a);
    bool revise_hydrogens();
    bool revise_correlation(int index, Choice& choice);
    bool give_up(int index);
    bool keep_apart(int index);
    bool can_be_connected() const;

    Workbench& bench_;
    const Tables& tables_;
    const Scope scope_;
    std::vector<Node> stack_;
    Node* node_;
    long tickets_ = 0;

    Assignment assignment_;
    std::vector<int> plain_, twin_;  // by atom
    SignalAtoms signal_atoms_;
    std::vector<Ends> ends_;                         // by correlation
    std::vector<std::vector<Prospects>> prospects_;  // by signal, from kNoSignal
    std::vector<const Prospects*> prospects_of_;     // by atom; null but for carbons
    std::vector<std::vector<Limit>> limits_;         // by atom
    AtomSet has_open_hydrogens_;
    std::optional<SubstructureFilter> filter_;

    Skeleton skeleton_;
    RaisedBonds raised_;
};

}  // namespace molgen::spectra
