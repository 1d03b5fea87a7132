#include "stereo_record.hpp"

#include "molfile_pen.hpp"

namespace molgen {

void StereoRecord::begin(const Graph& structure, const stereo::Isomers& isomers) {
    depiction_.begin(structure, isomers.units());
    // Cumulenes; most centres with a lone pair; and the units of symmetric rings that only depend
    // on each other, as in an alkylidene ring, a spirane or a cage.
    const Mask flipped = isomers.flipped_by_symmetry();
    easily_lost_ = 0;
    for (int i = 0; const stereo::Unit& unit : isomers.units().all()) {
        const std::size_t atoms = depiction_.chain_of(i).size();
        const auto ring_bonds = std::ranges::count_if(unit.ports, [&](int port) {
            return port >= 0 && depiction_.ring_size(unit.middle, port);
        });
        const bool is_pyramid = atoms == 1 && unit.ports[0] == kLonePair;
        const bool is_unusual =
            is_pyramid && (ring_bonds > 2 || structure.atoms[unit.middle].hydrogens);
        include_if(easily_lost_, i,
                   atoms > 2 || is_unusual || ((atoms == 2 || ring_bonds > 2) && has(flipped, i)));
        ++i;
    }
}

// "Cis or trans", or else a reader might take one of them from the coordinates.
bool StereoRecord::is_either(int a, int b, Mask marked) const {
    const Graph& graph = depiction_.graph;
    const auto has_sides = [&](int end) {
        const auto links = graph.atoms[end].links();
        const auto is_like = [&](const Graph::Link& one, const Graph::Link& other) {
            const Graph::Atom &x = graph.atoms[one.atom], &y = graph.atoms[other.atom];
            return x.degree == 1 && y.degree == 1 && x.kind == y.kind && one.order == other.order;
        };
        if (links.size() == 3)
            return !is_like(links[0], links[1]) && !is_like(links[1], links[2]) &&
                   !is_like(links[0], links[2]);
        return links.size() > 1 && links[0].order + links[1].order < 4;
    };
    for (int i : members(marked)) {
        const std::vector<int>& chain = depiction_.chain_of(i);
        if (std::ranges::count(chain, a) && std::ranges::count(chain, b)) return false;
    }
    const int ring = depiction_.ring_size(a, b);
    return (!ring || ring >= kLeastRingForTrans) && has_sides(a) && has_sides(b);
}

char* StereoRecord::write(char* out, stereo::Isomers& isomers) {
    constexpr double kBondLength = 1.5;
    const auto [configuration, marked] = isomers.current();
    if (!depiction_.draw(configuration, marked)) {
        *out = kNotDrawn;
        return (Pen{isomers.write(out + 1)} << "$$$$\n").at;
    }
    const Graph& graph = depiction_.graph;
    const std::string_view smiles(out, isomers.write(out));
    Pen pen{out + smiles.size()};
    pen << "  molgen            2D\n\n"
        << graph.size() << graph.bonds << "  0  0" << int(isomers.is_chiral())
        << "  0  0  0  0  0999 V2000\n";
    for (int a = 0; a < graph.size(); ++a) {
        const stereo::Point point = kBondLength * (depiction_.points()[a] - depiction_.points()[0]);
        const int kind = graph.atoms[a].kind;
        pen << point.real() << point.imag()
            << (kind < 0 ? std::string_view("    0.0000 H   0  0\n") : kinds_[kind].sdf_atom);
    }
    for (int a = 0; a < graph.size(); ++a) {
        for (const auto [b, order] : graph.atoms[a].links()) {
            if (b < a) continue;
            const auto wedge = std::ranges::find_if(depiction_.wedges(), [a, b](auto own) {
                return std::minmax(own.from, own.to) == std::minmax(a, b);
            });
            if (wedge != depiction_.wedges().end()) {
                pen << wedge->from + 1 << wedge->to + 1 << 1 << (wedge->is_hashed ? 6 : 1) << "\n";
            } else {
                pen << a + 1 << b + 1 << order << 3 * (order == 2 && is_either(a, b, marked))
                    << "\n";
            }
        }
    }
    for (int a = 0; a < graph.size() && graph.atoms[a].kind >= 0; ++a) {
        for (const auto& [name, value] : kinds_[graph.atoms[a].kind].sdf_properties)
            pen << "M  " << name << "  1 " << a + 1 << " " << value << "\n";
    }
    pen << "M  END\n>  <SMILES>\n" << smiles << "\n";
    if (marked & easily_lost_)
        pen << ">  <note>\nsome stereo marks cannot be drawn so that every program reads them; all "
               "are in the SMILES field\n\n";
    return (pen << "$$$$\n").at;
}

}  // namespace molgen
