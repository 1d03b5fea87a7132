#include "layer.hpp"

#include <utility>

namespace molgen {

Layer::Layer(const Scope& scope, const PrimeField& field, int length, Mask stub_kinds,
             const Poll& poll)
    : scope_(scope),
      field_(field),
      length_(length),
      stub_kinds_(stub_kinds),
      poll_(poll),
      inner_(scope, field, length, poll) {
    for (int type = 0; type < std::ssize(scope.types); ++type) {
        const auto [valence, most] = scope.types[type];
        if (valence == 1 || most < length) continue;
        Terms all;
        add_ligands(all, type, 0, length * scope.unit(type), valence);
        std::ranges::sort(all, {}, &Term::key);
        Terms& cycles = cycles_.emplace_back();
        for (const Term& term : all) {
            const bool is_known = !cycles.empty() && cycles.back().key() == term.key();
            is_known ? void(cycles.back().weight = field.add(cycles.back().weight, term.weight))
                     : cycles.push_back(term);
        }
    }
    // The innermost type is multiplied in most often, so it should have the fewest forms.
    std::ranges::stable_sort(cycles_, std::greater{}, &Terms::size);
}

// Every multiset of ligands, of type `from` and later, that each atom of the cycle can carry.
void Layer::add_ligands(Terms& cycles, int vertex_type, int from, int monomial, int valence) const {
    // Valences may stay unused, so each of these stands for that many hydrogens or more.
    Residue before = 0;
    for (int hydrogens = 0; hydrogens <= valence; ++hydrogens) {
        const Residue own = scope_.weights.of_atoms(field_, vertex_type, hydrogens, length_);
        if (const Residue more = field_.subtract(own, std::exchange(before, own)))
            add_stubs(cycles, 0,
                      {Wide(monomial) << Term::kMonomialShift, 0, field_.divide(more, length_), 0},
                      valence - hydrogens);
    }
    for (int type = from; valence > 0 && type < std::ssize(scope_.types); ++type) {
        const auto [ligand_valence, most] = scope_.types[type];
        if (ligand_valence > 1 || scope_.exponent(monomial, type) + length_ > most) continue;
        add_ligands(cycles, vertex_type, type, monomial + length_ * scope_.unit(type), valence - 1);
    }
}

// Every way to give some of the valences to stubs of kind `from` and later.
void Layer::add_stubs(Terms& cycles, int from, Term cycle, int valence) const {
    cycles.push_back({cycle.outer, tally_of(valence), cycle.weight, cycle.outgoing});
    for (int kind : members(stub_kinds_ & -bit(from))) {
        const auto [order, multiple] = kStubKinds[kind];
        if (order * multiple > valence) continue;
        const int symmetry = multiple * (stubs_of_kind(cycle.stubs(), kind) + 1);
        add_stubs(cycles, kind,
                  {cycle.outer + (Wide{1} << 8 * kind), 0, field_.divide(cycle.weight, symmetry),
                   cycle.outgoing + order * multiple * length_},
                  valence - order * multiple);
    }
}

// The terms with a `count`th cycle of one type. Its place among the others does not matter.
Layer::Terms Layer::with_one_more(const Terms& terms, const Terms& cycles, int count) const {
    Terms sum, earlier;
    for (const Term& cycle : cycles) {
        const Residue weight = field_.divide(cycle.weight, count);
        earlier.swap(sum);
        sum.clear();
        auto next = earlier.begin();
        for (const Term& term : terms) {
            if (!scope_.fit(term.monomial(), cycle.monomial())) continue;
            const int outgoing = term.outgoing + cycle.outgoing;
            if (outgoing > scope_.most_outgoing(term.monomial() + cycle.monomial())) continue;
            Term product{term.outer + cycle.outer, term.valences + cycle.valences,
                         field_.multiply(term.weight, weight), outgoing};
            while (next != earlier.end() && next->key() < product.key()) sum.push_back(*next++);
            if (next != earlier.end() && next->key() == product.key()) {
                product.weight = field_.add(product.weight, next++->weight);
            }
            sum.push_back(product);
        }
        sum.insert(sum.end(), next, earlier.end());
    }
    return sum;
}

void Layer::for_each_term(const Visit& visit) { expand(0, {{0, 0, field_.of(1), 0}}, visit); }

// Goes through every number of cycles of the vertex type at `depth`, and of all later ones.
void Layer::expand(std::size_t depth, const Terms& terms, const Visit& visit) {
    if (depth < cycles_.size()) {
        Terms more;
        const Terms* current = &terms;
        for (int count = 1; !current->empty(); ++count, current = &more) {
            expand(depth + 1, *current, visit);
            more = with_one_more(*current, cycles_[depth], count);
        }
        return;
    }
    for (auto first = terms.begin(); first != terms.end();) {
        const auto end = std::find_if(first, terms.end(),
                                      [&](const Term& term) { return term.outer != first->outer; });
        const std::span alike(first, end);
        poll_();
        visit(first->monomial(), first->stubs(), [&] { return coefficient(alike); });
        first = end;
    }
}

// The terms differ only in the valences that they leave for inner bonds.
Poly Layer::coefficient(std::span<const Term> terms) {
    const Band band = scope_.band(terms[0].monomial(), terms[0].outgoing);
    if (band.size() == 0) return {};
    std::vector<Wide> cells(band.size());
    for (const Term& term : terms) {
        add_multiple(field_, cells.data(), band, inner_.count(term.valences), term.weight);
    }
    return reduced(field_, cells.data(), band);
}

}  // namespace molgen
