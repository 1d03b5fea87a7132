#include "graph_writer.hpp"

#include <stdexcept>

#include "../base/require.hpp"

namespace molgen {
namespace {

char* write_counts(char* out, int atoms, int bonds) {
    if (atoms > 255 || bonds > 255) throw std::length_error("arrays take structures of at most 255 atoms and 255 bonds");
    out[0] = char(atoms), out[1] = char(bonds);
    return out + 2;
}

}  // namespace

void GraphWriter::write() {
    const Structure& s = structure_;
    if (std::ranges::any_of(recipe_->amounts, [&](Amount own) { return kinds_[own.kind].is_macroatom(); })) return write_expanded();
    const int vertices = s.vertices, edges = s.edges;
    const int atoms = vertices + recipe_->ligands, bonds = edges + recipe_->ligands;
    char* kinds = write_counts(host_.cursor, atoms, bonds);
    char *hydrogens = kinds + atoms, *ends = hydrogens + atoms, *orders = ends + 2 * bonds;
    // Each copy runs over, into what is written next.
    std::memcpy(kinds, &s.kind, sizeof s.kind);
    for (int v = 0; v < vertices; ++v) hydrogens[v] = char(kinds_[s.kind[v]].valence - s.load[v]);
    std::memcpy(ends, &s.ends, 2 * edges);
    std::memcpy(orders, &s.order, edges);
    for (int i = 0; i < recipe_->ligands; ++i) {
        kinds[vertices + i] = s.ligand[i].kind, hydrogens[vertices + i] = 0;
        ends[2 * (edges + i)] = s.ligand[i].vertex, ends[2 * (edges + i) + 1] = char(vertices + i);
        orders[edges + i] = 1;
    }
    host_.wrote(orders + bonds, 1);
}

void GraphWriter::write_expanded() {
    graph_.assign(structure_, *recipe_, kinds_);
    graph_.expand_macroatoms(kinds_);
    char* out = write_counts(host_.cursor, graph_.size(), graph_.bonds);
    for (const Graph::Atom& atom : graph_.atoms) *out++ = char(atom.kind);
    for (const Graph::Atom& atom : graph_.atoms) *out++ = char(atom.hydrogens);
    char* orders = out + 2 * graph_.bonds;
    for (int a = 0; a < graph_.size(); ++a) {
        for (const auto [b, order] : graph_.atoms[a].links()) {
            if (a < b) *out++ = char(a), *out++ = char(b), *orders++ = char(order);
        }
    }
    host_.wrote(orders, 1);
}

GraphColumns::GraphColumns(std::string_view records) {
    for (std::string* column : {&kinds, &hydrogens, &ends, &orders}) column->reserve(records.size() / 2);
    const auto move_to = [&](std::string& column, std::size_t size) {
        require(size <= records.size());
        column.append(records.data(), size), records.remove_prefix(size);
    };
    while (records.size() >= 2) {
        const std::uint8_t atoms = records[0], bonds = records[1];
        atom_counts += records[0], bond_counts += records[1];
        records.remove_prefix(2);
        move_to(kinds, atoms), move_to(hydrogens, atoms), move_to(ends, 2 * bonds), move_to(orders, bonds);
    }
}

}  // namespace molgen
