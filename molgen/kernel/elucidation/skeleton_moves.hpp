// Random changes to an assigned skeleton, which keep its formula.
//
// They need not leave a molecule. A skeleton may fall into pieces, or have raises without a
// partner, and the annealer puts a price on that.
#pragma once

#include "../base/random.hpp"
#include "correlations.hpp"
#include "skeleton.hpp"

namespace molgen::spectra {

struct AssignedSkeleton : Skeleton {
    Assignment assignment;
    std::array<std::int8_t, kMaxAtoms> degree{};
};

class SkeletonMoves {
  public:
    SkeletonMoves(const Tables& tables, std::uint64_t seed);

    // Makes `trial` a skeleton without bonds. Returns false if the hydrogens find no room.
    bool start();
    // Changes `trial`. If it returns false, the change must be undone.
    bool propose(const std::vector<int>& stretched);
    // Puts a new assignment in place.
    void reassign(const Assignment& assignment);
    void accept() { copy_changes(trial, now_); }
    void undo();
    // Makes an earlier skeleton the trial.
    void go_back_to(const AssignedSkeleton& skeleton);
    // The set must not be empty.
    int any_of(AtomSet atoms);

    int free_valence(int a) const {
        return tables_.formula.units[trial.unit[a]].valence - trial.hydrogens[a] - trial.degree[a];
    }

    AssignedSkeleton trial;
    SignalAtoms signal_atoms;  // of the trial
    AtomSet touched;
    AtomSet focus;  // where changes start; anywhere if it is empty
    bool is_reassigned = false;
    Random random;

  private:
    int any_atom() { return any_of(trial.active & focus ? trial.active & focus : trial.active); }
    bool join(int a, int b);
    void cut(int a, int b);
    bool has_mobile_hydrogens(int a) const;
    bool give_hydrogen(int a);
    bool give_hydrogen_to_any(int but);
    bool take_hydrogen_from_any(int but);
    bool mend(int one, int other);
    int make_room(int a, int partner);
    void copy_changes(const AssignedSkeleton& from, AssignedSkeleton& to);

    bool connect(int a, int b);
    bool serve(const Correlation& correlation);
    bool disconnect();
    bool move_hydrogen();
    bool swap_places();
    bool relocate();
    bool reassign_at_random();
    bool form_group(int root, int unit);
    bool dissolve_group(int root);
    bool turn_nitrile(int nitrogen, int unit);
    bool regroup();

    const Tables& tables_;
    AssignedSkeleton now_;
    AtomSet carbons_, heteroatoms_;
    std::vector<int> open_signals_, group_units_;
};

}  // namespace molgen::spectra
