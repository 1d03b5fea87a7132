// The stereoisomers of one structure, by Nourse's method.
#pragma once

#include "isomeric_smiles_writer.hpp"
#include "orbits.hpp"

namespace molgen::stereo {

struct Options {
    bool formal = false;  // whether inside-out bridgeheads are kept
    bool merge_enantiomers = false;
};

class Isomers {
  public:
    Isomers(const std::vector<Kind>& kinds, Options options) : options_(options), writer_(kinds) {}

    // To be called first, once `graph` is filled in.
    const Units& find_units() {
        units_.find(graph);
        generators_.clear();
        return units_;
    }
    // The automorphisms must generate the group, at least on the atoms that the units keep.
    void add_automorphism(std::span<const int> image) {
        generators_.push_back(units_.action_of(image));
    }

    void start(const Orbits::Given& given = {}) {
        const int units = units_.all().size();
        space_.assign_all(units);
        if (!options_.formal && units > 1) tie_bridgeheads(graph, units_, space_);
        orbits_.prepare(units, space_, generators_, given,
                        options_.merge_enantiomers ? units_.mirror() : 0);
        if (std::ssize(space_.blocks) < units)
            orbits_.spare_marks(space_, units_.held_by_bridges(), given.units);
        is_laid_out_ = false;
    }

    // After start(), either this, or next() until it is false.
    Count count(const std::function<void()>& poll) { return orbits_.count(poll); }
    bool next(const std::function<void()>& poll) { return orbits_.next(poll); }

    // Of the current isomer: a bit for each unit, and the units that need a mark.
    std::pair<Mask, Mask> current() { return {orbits_.configuration(), orbits_.stereogenic()}; }
    // Writes the current isomer's line, and returns its end.
    char* write(char* out) {
        if (!std::exchange(is_laid_out_, true)) writer_.begin(graph, units_);
        return writer_.write(out, orbits_.configuration(), orbits_.stereogenic());
    }
    // The room that this needs.
    std::size_t most_characters() const { return 64 + 48 * (graph.size() + graph.bonds); }

    Graph graph;

  private:
    const Options options_;
    Units units_;
    std::vector<SignedPerm> generators_;
    Space space_;
    Orbits orbits_;
    IsomericSmilesWriter writer_;
    bool is_laid_out_ = false;
};

}  // namespace molgen::stereo
