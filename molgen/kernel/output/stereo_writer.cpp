#include "stereo_writer.hpp"

#include <stdexcept>

namespace molgen {
namespace {

constexpr int kPlainWork = 2, kGeneralWork = 80;  // see Host::work
constexpr int kMostCachedBits = 7;

}  // namespace

StereoWriter::StereoWriter(Host& host, const std::vector<Kind>& kinds, const Structure& structure,
                           stereo::Options options, Output output)
    : StructureWriter(host, kinds, structure),
      options_(options),
      output_(output),
      isomers_(kinds, options),
      delocalisation_(kinds),
      plain_(structure, kinds),
      record_(kinds) {
    for (const Kind& kind : kinds) letters_.push_back(kind.narrow() ? kind.smiles[0][0] : 0);
}

void StereoWriter::note_aromatic(Mask vertices, const WideMask& edges) {
    for (int v : members(vertices)) {
        if (kinds_[structure_.kind[v]].traits.aromatic_smiles.empty()) return;
    }
    aromatic_vertices_ = vertices;
    aromatic_edges_ = edges;
}

void StereoWriter::write() {
    using Found = PlainStereo::Found;
    const Found found = aromatic_vertices_ ? Found::kNothing : plain_.find(*recipe_);
    if (found == Found::kUnits) return write_plain();
    host_.work += kGeneralWork;
    build_graph();
    aromatic_vertices_ = 0;
    aromatic_edges_ = {};
    const stereo::Units& units = isomers_.find_units();
    if (found == Found::kNothing) {
        find_automorphisms(units);
        isomers_.start();
    } else {
        for (const Perm* perm : plain_.automorphisms()) {
            std::array<int, kMaxVertices> image;
            for (int v : units.kept()) image[v] = (*perm)[v];
            if (std::ranges::any_of(units.kept(), [&](int v) { return image[v] != v; }))
                isomers_.add_automorphism(image);
        }
        isomers_.start({}, &plain_.rings.bicycles());
    }
    output_ != Output::kCount ? write_each() : add_count(isomers_.count(poll_));
}

void StereoWriter::write_plain() {
    host_.work += kPlainWork;
    const int bits =
        plain_.free_bits(options_.formal) - (options_.merge_enantiomers && plain_.is_chiral());
    if (output_ == Output::kCount) return add_count(stereo::Count{1} << bits);
    if (output_ == Output::kSdf || recipe_->atom_steps.empty() || bits > kMostCachedBits)
        return start_plain(), write_each();

    const Structure& s = structure_;
    LineCache::Key key{plain_.atoms(), {}};
    Mask blanks = 0, placed = 0;
    for (int v = 0; v < s.vertices; ++v) {
        const bool is_blank = letters_[s.kind[v]] && !has(key.units, v);
        key.kinds[v] = is_blank ? key.kAnyLetter : s.kind[v];
        include_if(blanks, v, is_blank), include_if(placed, v, s.kind[v] != recipe_->background);
    }
    const LineCache::Lines* lines = cache_.find(key);
    if (!lines) {
        start_plain();
        char* end = host_.cursor;
        int count = 0;
        // Polling would flush the buffer, and so few isomers never call for it.
        for (; isomers_.next(poll_); ++count) end = isomers_.write(end, blanks);
        assert(count == 1 << bits);
        LineCache::Lines& fresh = cache_.add(key);
        fresh.assign({host_.cursor, end}, count, s.vertices, letters_[recipe_->background]);
        lines = &fresh;
    }
    char* end = lines->copy_to(host_.cursor);
    for (int v : members(blanks & placed)) lines->set_letter(host_.cursor, v, letters_[s.kind[v]]);
    host_.wrote(end, lines->count);
}

void StereoWriter::start_plain() {
    build_graph();
    isomers_.take_units(plain_.atoms());
    isomers_.start({}, &plain_.rings.bicycles());
}

void StereoWriter::write_each() {
    if (output_ == Output::kSdf) {
        kekule_form_.assign(structure_, *recipe_, kinds_);
        record_.begin(kekule_form_, isomers_);
        while (isomers_.next(poll_))
            host_.wrote(record_.write(host_.cursor, isomers_), 1), host_.poll();
        return;
    }
    while (isomers_.next(poll_)) host_.wrote(isomers_.write(host_.cursor), 1);
}

void StereoWriter::add_count(stereo::Count count) {
    // Small enough that the counts between two polls cannot overflow a word.
    constexpr stereo::Count kMostCounted = Mask{1} << 44;
    if (count > kMostCounted) {
        throw std::length_error("a structure has more stereoisomers than the limit of 2^44");
    }
    host_.records += count;
}

void StereoWriter::build_graph() {
    Graph& graph = isomers_.graph;
    graph.assign(structure_, *recipe_, kinds_, aromatic_edges_);
    for (Graph::Atom& atom : graph.atoms) atom.geometry = kinds_[atom.kind].traits.geometry;
    for (int v : members(aromatic_vertices_)) graph.atoms[v].aromatic = true;
    delocalisation_.apply(graph);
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
        for (const auto& link : isomers_.graph.atoms[kept[i]].links()) {
            if (link.atom > kept[i] || !units.is_kept(link.atom)) continue;
            labeller_.add_edge(index[link.atom], i, units.order_for_symmetry(kept[i], link));
        }
    }
    labeller_.refine();
    for (const Perm& perm : labeller_.automorphisms().perms) {
        std::array<int, kMaxVertices> image;
        for (int i = 0; i < size; ++i) image[kept[i]] = kept[perm[i]];
        isomers_.add_automorphism(image);
    }
}

}  // namespace molgen
