#include "stereo_writer.hpp"

#include <stdexcept>

namespace molgen {

SinkBase::Text StereoWriter::aromatise(Text, Mask vertices, const WideMask& edges) {
    for (int v : members(vertices)) {
        if (kinds_[structure_.kind[v]].traits.aromatic_smiles.empty()) return {};
    }
    aromatic_vertices_ = vertices;
    aromatic_edges_ = edges;
    return {};
}

void StereoWriter::emit(Text) {
    build_graph();
    aromatic_vertices_ = 0;
    aromatic_edges_ = {};
    const stereo::Units& units = isomers_->find_units();
    find_automorphisms(units);
    isomers_->start();
    if (writes_) {
        while (isomers_->next(poll_)) host_.wrote(isomers_->write(host_.cursor), 1);
        return;
    }
    // Small enough that the counts between two polls cannot overflow a word.
    constexpr stereo::Count kMostCounted = Mask{1} << 44;
    const stereo::Count count = isomers_->count(poll_);
    if (count > kMostCounted) {
        throw std::length_error("a structure has more stereoisomers than the limit of 2^44");
    }
    host_.records += count;
}

void StereoWriter::build_graph() {
    Graph& graph = isomers_->graph;
    graph.assign(structure_, *recipe_, kinds_, aromatic_edges_);
    for (Graph::Atom& atom : graph.atoms) atom.geometry = kinds_[atom.kind].traits.geometry;
    for (int v : members(aromatic_vertices_)) graph.atoms[v].aromatic = true;
    delocalisation_->apply(graph);
}

// Of what peeling has left, which has no ligands.
void StereoWriter::find_automorphisms(const stereo::Units& units) {
    const std::vector<int>& kept = units.kept();
    const int size = kept.size();
    if (size < 2) return;
    std::array<std::uint8_t, kMaxVertices> index;
    labeller_.start(size);
    for (int i = 0; i < size; ++i) {
        index[kept[i]] = i;
        labeller_.colours[i] = units.code(kept[i]);
        for (const auto& link : isomers_->graph.atoms[kept[i]].links()) {
            if (link.atom > kept[i] || !units.is_kept(link.atom)) continue;
            labeller_.add_edge(index[link.atom], i, units.order_for_symmetry(kept[i], link));
        }
    }
    labeller_.refine();
    for (const Perm& perm : labeller_.automorphisms().perms) {
        std::array<int, kMaxVertices> image;
        for (int i = 0; i < size; ++i) image[kept[i]] = kept[perm[i]];
        isomers_->add_automorphism(image);
    }
}

}  // namespace molgen
