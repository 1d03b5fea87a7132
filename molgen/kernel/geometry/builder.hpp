// Models for one blueprint: the torsion search, and MOLGEO's three refinements.
#pragma once

#include "force_field.hpp"
#include "torsion_search.hpp"

namespace molgen::geometry {

class Builder {
  public:
    // Throws std::invalid_argument if the blueprint is malformed.
    explicit Builder(Blueprint plan);
    Builder(const Builder&) = delete;

    int size() const { return plan_.size(); }

    // Places and refines the skeleton, and then the hydrogens.
    Points search(std::uint64_t seed, double noise);
    const ForceField& whole() const { return of_whole_; }
    Faults faults(const Points& x) const { return faults_of(plan_, apart_, x); }

  private:
    const Blueprint plan_;
    const Separations apart_;
    TorsionSearch search_;
    const ForceField of_skeleton_, of_whole_;
};

}  // namespace molgen::geometry
