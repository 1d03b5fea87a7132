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
    // In place of that, if the atoms of the units are known and no symmetry moves or flips them.
    void take_units(Mask atoms) {
        units_.find(graph, atoms);
        generators_.clear();
    }
    // The automorphisms must generate the group, at least on the atoms that the units keep.
    void add_automorphism(std::span<const int> image) {
        generators_.push_back(units_.action_of(image));
    }

    // `bicycles` has all of the graph's, if they are known.
    void start(const Orbits::Given& given = {}, const std::vector<Bicycle>* bicycles = nullptr) {
        const int units = units_.all().size();
        space_.assign_all(units);
        if (!options_.formal && units > 1) {
            if (!bicycles) find_bicycles(graph, units_, bicycles_), bicycles = &bicycles_;
            const auto centre_at = [&](int atom) {
                const int i = units_.unit_at(atom);
                return i >= 0 && units_.all()[i].shape == Unit::Shape::kCentre ? i : -1;
            };
            space_.tie_bridgeheads(*bicycles, centre_at,
                                   [&](int i) { return units_.all()[i].ports; });
        }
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
    bool is_chiral() const { return !orbits_.is_same_with(units_.mirror()); }
    const Units& units() const { return units_; }
    // The units that some symmetry turns over.
    Mask flipped_by_symmetry() const { return orbits_.flipped(); }
    // Writes the current isomer's line, and returns its end. See IsomericSmilesWriter::begin.
    char* write(char* out, Mask blanks = 0) {
        if (!std::exchange(is_laid_out_, true)) writer_.begin(graph, units_, blanks);
        return writer_.write(out, orbits_.configuration(), orbits_.stereogenic());
    }
    // The room that this needs.
    std::size_t most_characters() const { return 64 + 48 * (graph.size() + graph.bonds); }

    Graph graph;

  private:
    const Options options_;
    Units units_;
    std::vector<SignedPerm> generators_;
    std::vector<Bicycle> bicycles_;
    Space space_;
    Orbits orbits_;
    IsomericSmilesWriter writer_;
    bool is_laid_out_ = false;
};

}  // namespace molgen::stereo
