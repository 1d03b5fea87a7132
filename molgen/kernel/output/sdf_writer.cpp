#include "sdf_writer.hpp"

#include <cmath>
#include <numbers>
#include <string_view>

#include "../base/require.hpp"
#include "molfile_pen.hpp"

namespace molgen {
namespace {

constexpr int kMaxAtoms = 999;  // and bonds, in the V2000 format

}  // namespace

void SdfWriter::prepare(const Recipe& recipe) {
    SmilesWriter::prepare(recipe);
    constexpr double kSide = 1.5;
    first_further_.resize(recipe.vertices + recipe.ligands + 1);
    int atoms = 0;
    further_bonds_ = 0, has_macroatom_vertices_ = false;
    for (const auto [kind, count] : recipe.amounts) {
        const Substituent& substituent = kinds_[kind].substituent;
        atoms += count * (1 + substituent.sdf_atoms.size());
        further_bonds_ += count * substituent.bonds.size();
        has_macroatom_vertices_ |= kinds_[kind].is_macroatom() && kinds_[kind].valence > 1;
    }
    require(atoms + kMaxEdges + further_bonds_ <= kMaxAtoms,
            "a record is too large for an SD file");
    const double half_step = std::numbers::pi / std::max(atoms, 2);
    const double radius = kSide / 2 / std::sin(half_step);
    circle_.clear();
    for (int i = 0; i < atoms; ++i) {
        const double angle = 2 * i * half_step;
        Pen{circle_.emplace_back().data()} << radius * std::cos(angle) << radius * std::sin(angle);
    }
    placed_ = 0;
}

const Kind& SdfWriter::kind_of(int atom) const {
    const Structure& s = structure_;
    return kinds_[atom < s.vertices ? s.kind[atom] : s.ligand[atom - s.vertices].kind];
}

// Most records differ from the one before only in bond orders and atom types.
void SdfWriter::place() {
    const Structure &s = structure_, &old = placed_for_;
    if (placed_ && !has_macroatom_vertices_ && s.edges == old.edges &&
        !std::memcmp(&s.ends, &old.ends, 2 * s.edges) &&
        !std::memcmp(&s.ligand, &old.ligand, 2 * recipe_->ligands)) {
        return;
    }
    placed_for_ = s;
    const int atoms = first_further_[0] = s.vertices + recipe_->ligands;
    for (int i = 0; i < atoms; ++i)
        first_further_[i + 1] = first_further_[i] + kind_of(i).substituent.sdf_atoms.size();
    point_.assign(circle_.size(), -1);
    placed_ = 0;
    place_from(0);
}

void SdfWriter::place_one(int atom) {
    point_[atom] = placed_++;
    for (int a = first_further_[atom]; a < first_further_[atom + 1]; ++a) point_[a] = placed_++;
}

// Depth first, so that no two bonds of a tree cross.
void SdfWriter::place_from(int v) {
    const Structure& s = structure_;
    place_one(v);
    degree_[v] = size_of(s.incident[v]) + kind_of(v).is_macroatom();
    for (int i = 0; i < recipe_->ligands; ++i) {
        if (s.ligand[i].vertex == v) place_one(s.vertices + i), ++degree_[v];
    }
    for (int e : members(s.incident[v])) {
        if (const int other = s.ends[e].a + s.ends[e].b - v; point_[other] < 0) place_from(other);
    }
}

void SdfWriter::emit(Text line) {
    const Structure& s = structure_;
    const int ligands = recipe_->ligands;
    const int atoms = s.vertices + ligands;
    const auto for_further_atoms = [&](auto visit) {
        for (int i = 0, number = atoms; number < first_further_.back(); ++i) {
            for (const auto& atom : kind_of(i).substituent.sdf_atoms) visit(number++, atom);
        }
    };

    place();

    const std::string_view smiles(line->text, line->length);
    // A V2000 record: header, counts, atoms, bonds of the skeleton and of ligands, properties.
    Pen pen{host_.cursor};
    pen << smiles << "  molgen            2D\n\n";
    pen << first_further_.back() << s.edges + ligands + further_bonds_
        << "  0  0  0  0  0  0  0  0999 V2000\n";
    for (int i = 0; i < atoms; ++i)
        pen << std::string_view(circle_[point_[i]].data(), 20) << kind_of(i).sdf_atom;
    for_further_atoms([&](int i, const auto& atom) {
        pen << std::string_view(circle_[point_[i]].data(), 20) << atom.first;
    });
    for (int e = s.edges - 1; e >= 0; --e) {
        const auto [a, b] = s.ends[e];
        // "Cis or trans", or else a reader would take one of them from the coordinates.
        const bool is_either = s.order[e] == 2 && degree_[a] > 1 && degree_[b] > 1;
        pen << a + 1 << b + 1 << s.order[e] << 3 * is_either << "\n";
    }
    for (int i = 0; i < ligands; ++i)
        pen << s.ligand[i].vertex + 1 << s.vertices + i + 1 << "  1  0\n";
    for (int i = 0; i < atoms && further_bonds_ > 0; ++i) {
        const auto number = [&](int a) { return a == 0 ? i + 1 : first_further_[i] + a; };
        for (const auto& [a, b, order, is_either] : kind_of(i).substituent.bonds)
            pen << number(a) << number(b) << order << 3 * is_either << "\n";
    }
    const auto write_properties = [&](int i, const SdfProperties& properties) {
        for (const auto& [name, value] : properties)
            pen << "M  " << name << "  1 " << i + 1 << " " << value << "\n";
    };
    for (int i = 0; i < atoms; ++i) write_properties(i, kind_of(i).sdf_properties);
    for_further_atoms([&](int i, const auto& atom) { write_properties(i, atom.second); });
    pen << "M  END\n>  <SMILES>\n" << smiles << "\n$$$$\n";
    host_.wrote(pen.at, 1);
}

}  // namespace molgen
