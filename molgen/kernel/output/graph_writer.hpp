// Writes each structure as a packed graph, from which Python gets arrays.
//
// A record is bytes: the numbers of atoms and of bonds; each atom's kind; each atom's hydrogens;
// the two atoms of each bond; and each bond's order.
#pragma once

#include <string>

#include "../base/graph.hpp"
#include "whole_sink.hpp"

namespace molgen {

class GraphWriter final : public StructureWriter {
  public:
    GraphWriter(Host& host, const std::vector<Kind>& kinds, const Structure& structure);

    void write() override;

  private:
    void write_expanded();

    const bool has_macroatoms_;
    std::vector<std::uint8_t> valences_;  // by kind
    Graph graph_;
};

// Some records, with like things put together: the numbers of atoms, those of bonds, the kinds, the
// hydrogens, the ends of the bonds, and the orders. Each is valid until the next call.
class GraphColumns {
  public:
    std::array<std::string_view, 6> of(std::string_view records);

  private:
    std::array<std::vector<char>, 6> columns_;
};

}  // namespace molgen
