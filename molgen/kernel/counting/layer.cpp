#include "layer.hpp"

namespace molgen {

Layer::Layer(const Scope& scope, const PrimeField& field, int length, Mask multiples,
             const Poll& poll)
    : scope_(scope),
      field_(field),
      length_(length),
      multiples_(multiples),
      poll_(poll),
      inner_(scope, field, length, poll) {
    for (int type = 0; type < std::ssize(scope.types); ++type) {
        const auto [valence, most] = scope.types[type];
        if (valence == 1 || most < length) continue;
        add_ligands(cycles_.emplace_back(), 0, length * scope.unit(type), valence);
    }
    // The innermost type is multiplied in most often, so it should have the fewest forms.
    std::ranges::stable_sort(cycles_, std::greater{}, &Terms::size);
}

// Every multiset of ligands, of type `from` and later, that each atom of the cycle can carry.
void Layer::add_ligands(Terms& cycles, int from, int monomial, int valence) const {
    const Residue weight = field_.divide(field_.of(1), length_);
    add_stubs(cycles, 1, {Term::key_for(monomial, 0), weight, 0}, valence);
    for (int type = from; valence > 0 && type < std::ssize(scope_.types); ++type) {
        const auto [ligand_valence, most] = scope_.types[type];
        if (ligand_valence > 1 || scope_.exponent(monomial, type) + length_ > most) continue;
        add_ligands(cycles, type, monomial + length_ * scope_.unit(type), valence - 1);
    }
}

// Every partition, into parts of `from` and more, of some of the valences.
void Layer::add_stubs(Terms& cycles, int from, Term cycle, int valence) const {
    cycles.push_back({cycle.key + tally_of(valence), cycle.weight, cycle.outgoing});
    for (int part = from; part <= valence; ++part) {
        if (!has(multiples_, part)) continue;
        const int symmetry = part * (occurrences(cycle.stubs(), part) + 1);
        add_stubs(cycles, part,
                  {cycle.key + Term::key_for(0, tally_of(part)),
                   field_.divide(cycle.weight, symmetry), cycle.outgoing + part * length_},
                  valence - part);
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
            Term product{term.key + cycle.key, field_.multiply(term.weight, weight), outgoing};
            while (next != earlier.end() && next->key < product.key) sum.push_back(*next++);
            if (next != earlier.end() && next->key == product.key) {
                product.weight = field_.add(product.weight, next++->weight);
            }
            sum.push_back(product);
        }
        sum.insert(sum.end(), next, earlier.end());
    }
    return sum;
}

void Layer::for_each_term(const Visit& visit) { expand(0, {{0, field_.of(1), 0}}, visit); }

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
        const auto end = std::find_if(
            first, terms.end(), [&](const Term& term) { return (term.key ^ first->key) >> 48; });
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
        add_multiple(field_, cells.data(), band, inner_.count(term.valences()), term.weight);
    }
    return reduced(field_, cells.data(), band);
}

}  // namespace molgen
