// Writes V2000 records of an SD file, with hydrogens implicit and the atoms on a circle.
//
// It keeps the SMILES as a SmilesWriter does, for the title and a data field.
#pragma once

#include "smiles_writer.hpp"

namespace molgen {

class SdfWriter : public SmilesWriter {
  public:
    using SmilesWriter::SmilesWriter;

    void prepare(const Recipe& recipe);

    bool takes_batches() const { return false; }
    void emit(Text line);

  private:
    const Kind& kind_of(int atom) const;
    void place();
    void place_from(int v);
    void place_one(int atom);

    std::vector<std::array<char, 20>> circle_;  // the coordinates of each point
    std::vector<int> point_;                    // of each atom, or -1
    // For each vertex and ligand, and one past the last: where the further atoms of macroatoms
    // start.
    std::vector<int> first_further_;
    int further_bonds_ = 0;
    bool has_macroatom_vertices_ = false;
    std::array<int, kMaxVertices> degree_;
    int placed_ = 0;
    Structure placed_for_;
};

}  // namespace molgen
