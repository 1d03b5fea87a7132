// Writes each structure as a packed graph, from which Python gets arrays.
//
// A record is bytes: the numbers of atoms and of bonds; each atom's kind; each atom's hydrogens; the
// two atoms of each bond; and each bond's order.
#pragma once

#include <string>

#include "../base/graph.hpp"
#include "whole_sink.hpp"

namespace molgen {

class GraphWriter final : public StructureWriter {
  public:
    using StructureWriter::StructureWriter;

    void write() override;

  private:
    void write_expanded();

    Graph graph_;
};

// Some records, with like things put together.
struct GraphColumns {
    explicit GraphColumns(std::string_view records);

    std::string atom_counts, bond_counts, kinds, hydrogens, ends, orders;
};

}  // namespace molgen
