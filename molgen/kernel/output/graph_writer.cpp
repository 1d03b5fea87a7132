#include "graph_writer.hpp"

#include <stdexcept>

#include "../base/require.hpp"

namespace molgen {
namespace {

char* write_counts(char* out, int atoms, int bonds) {
    if (atoms > 255 || bonds > 255)
        throw std::length_error("arrays take structures of at most 255 atoms and 255 bonds");
    out[0] = char(atoms), out[1] = char(bonds);
    return out + 2;
}

}  // namespace

GraphWriter::GraphWriter(Host& host, const std::vector<Kind>& kinds, const Structure& structure)
    : StructureWriter(host, kinds, structure),
      has_macroatoms_(std::ranges::any_of(kinds, &Kind::is_macroatom)) {
    for (const Kind& kind : kinds) valences_.push_back(kind.valence);
}

void GraphWriter::write() {
    const Structure& s = structure_;
    if (has_macroatoms_) return write_expanded();
    const int vertices = s.vertices, edges = s.edges;
    const int atoms = vertices + recipe_->ligands, bonds = edges + recipe_->ligands;
    char* kinds = write_counts(host_.cursor, atoms, bonds);
    char *hydrogens = kinds + atoms, *ends = hydrogens + atoms, *orders = ends + 2 * bonds;
    // Each copy runs over, into what is written next.
    std::memcpy(kinds, &s.kind, sizeof s.kind);
    const std::uint8_t* valences = valences_.data();
    for (int v = 0; v < vertices; ++v) hydrogens[v] = char(valences[s.kind[v]] - s.load[v]);
    if (edges <= 32) {
        std::memcpy(ends, &s.ends, 64), std::memcpy(orders, &s.order, 32);
    } else {
        std::memcpy(ends, &s.ends, 2 * edges), std::memcpy(orders, &s.order, edges);
    }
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

std::array<std::string_view, 6> GraphColumns::of(std::string_view records) {
    constexpr std::size_t kBlock = 32;
    std::array<char*, 6> out;
    for (int i = 0; std::vector<char>& column : columns_) {
        column.resize(std::max(column.size(), records.size() + kBlock));
        out[i++] = column.data();
    }
    const char *at = records.data(), *end = at + records.size();
    const auto move_to = [&](char*& to, std::size_t size) {
        const std::size_t left = end - at;
        require(size <= left);
        size <= kBlock&& kBlock <= left ? std::memcpy(to, at, kBlock) : std::memcpy(to, at, size);
        at += size, to += size;
    };
    while (end - at >= 2) {
        const std::uint8_t atoms = *out[0]++ = *at++, bonds = *out[1]++ = *at++;
        move_to(out[2], atoms), move_to(out[3], atoms), move_to(out[4], 2 * bonds),
            move_to(out[5], bonds);
    }
    std::array<std::string_view, 6> found;
    for (int i = 0; i < 6; ++i) found[i] = {columns_[i].data(), out[i]};
    return found;
}

}  // namespace molgen
