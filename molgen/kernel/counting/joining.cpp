#include "joining.hpp"

#include <cstring>
#include <map>
#include <optional>

#include "layer.hpp"

namespace molgen {
namespace {

// For each order and length, the number of cycles of stubs.
using Stubs = std::vector<std::uint8_t>;
struct ByBytes {
    bool operator()(const Stubs& a, const Stubs& b) const {
        return std::memcmp(a.data(), b.data(), a.size()) < 0;
    }
};
// Some layers, by the stubs that they leave for the others.
using Joined = std::map<Stubs, Series, ByBytes>;

int orders_in(const Scope& scope) { return scope.weights.are_on_bonds() ? 3 : 1; }
int place_of(const Scope& scope, int order, int length) {
    return (order - 1) * (scope.most_bonds + 1) + length;
}
Stubs no_stubs(const Scope& scope) { return Stubs(orders_in(scope) * (scope.most_bonds + 1)); }

int size_of(const Scope& scope, const Stubs& stubs) {
    int size = 0;
    for (int order = 1; order <= orders_in(scope); ++order) {
        for (int length = 1; length <= scope.most_bonds; ++length)
            size += order * length * stubs[place_of(scope, order, length)];
    }
    return size;
}

// Whether a layer other than `own`, of cycles shorter than `below`, has such stub cycles.
bool is_answered(const Scope& scope, int order, int stub_length, int own, int below) {
    if (order > orders_in(scope) || order * stub_length > scope.most_bonds) return false;
    for (int multiple = 1; multiple <= kMaxValence; ++multiple) {
        const int length = stub_length / multiple;
        if (stub_length % multiple || length == own || length >= below) continue;
        if (order * multiple <= scope.top_valence(length)) return true;
    }
    return false;
}

// Adds one layer to the longer ones.
class Join {
  public:
    Join(const Scope& scope, const PrimeField& field, const Joined& longer, int length)
        : scope_(scope), field_(field), length_(length), may_wait_(no_stubs(scope)) {
        for (int order = 1; order <= orders_in(scope); ++order) {
            for (int j = 1; j <= scope.most_bonds; ++j)
                may_wait_[place_of(scope, order, j)] = is_answered(scope, order, j, 0, length);
        }
        for (const auto& entry : longer) {
            by_urgent_[urgent(entry.first)].emplace_back(&entry, size_of(scope, entry.first));
        }
    }

    void add(int monomial, StubTally stubs, const std::function<Poly()>& coefficient) {
        std::optional<Poly> poly;
        for (const Link& link : links_for(stubs)) {
            const auto fits = [&](const Row& row) { return scope_.fit(monomial, row.monomial); };
            const auto first = std::ranges::find_if(*link.series, fits);
            if (first == link.series->end()) continue;
            if (!poly) poly = coefficient();
            if (poly->terms.empty()) return;
            scaled_.monomial = monomial;
            scaled_.poly = *poly;
            for (Residue& term : scaled_.poly.terms) term = field_.multiply(term, link.ways);
            add_products(scope_, field_, *link.sums, link.outgoing, scaled_,
                         {first, link.series->end()}, link.bonds);
        }
    }

    Joined finish() {
        Joined joined;
        while (!sums_.empty()) {
            auto entry = sums_.extract(sums_.begin());
            const int outgoing = size_of(scope_, entry.key());
            for (int monomial = 0; monomial < scope_.monomials(); ++monomial) {
                if (!entry.mapped().has(monomial)) continue;
                const Band band = scope_.band(monomial, outgoing);
                Poly poly = reduced(field_, entry.mapped().cells(monomial, band), band);
                if (!poly.terms.empty()) joined[entry.key()].push_back({monomial, std::move(poly)});
            }
        }
        return joined;
    }

  private:
    // One way to meet the longer layers: so many new bonds, and stubs left that lead to `sums`.
    struct Link {
        const Series* series;
        Residue ways;
        int bonds = 0, outgoing = 0;
        Sums* sums = nullptr;
    };

    // The stubs that no shorter layer can answer, and that must be joined now.
    Stubs urgent(Stubs stubs) const {
        for (std::size_t j = 0; j < stubs.size(); ++j) stubs[j] *= !may_wait_[j];
        return stubs;
    }

    const std::vector<Link>& links_for(StubTally tally) {
        const auto [entry, fresh] = links_.try_emplace(tally);
        if (!fresh) return entry->second;
        Stubs own = no_stubs(scope_);
        for (int kind = 0; const auto [order, multiple] : kStubKinds) {
            if (const int count = stubs_of_kind(tally, kind++))
                own[place_of(scope_, order, multiple * length_)] = count;
        }
        const int size = size_of(scope_, own);
        for (const auto& [other, other_size] : by_urgent_[urgent(own)]) {
            Stubs left = other->first;
            const Link start{&other->second, field_.of(1), 0, size + other_size};
            pair_up(own, left, 0, start, entry->second);
        }
        return entry->second;
    }

    // What a cycle of joined stubs adds to the weight that stubs of lower orders give the bond.
    Residue weight_of(int order, int length) const {
        const Residue own = scope_.weights.of_bonds(field_, order, length);
        return order == 1
                   ? own
                   : field_.subtract(own, scope_.weights.of_bonds(field_, order - 1, length));
    }

    // Chooses how many stub cycles of one kind are joined, and goes on to the next kind.
    void pair_up(const Stubs& own, Stubs& left, std::size_t kind, Link link,
                 std::vector<Link>& links) {
        if (kind == kStubKinds.size() || kStubKinds[kind].order > orders_in(scope_)) {
            if (link.outgoing + link.bonds > scope_.most_bonds) return;
            link.sums = &sums_.try_emplace(left, scope_.monomials()).first->second;
            return links.push_back(link);
        }
        const int order = kStubKinds[kind].order, j = kStubKinds[kind].multiple * length_;
        if (j > scope_.most_bonds) return pair_up(own, left, kind + 1, link, links);
        const int place = place_of(scope_, order, j), ours = own[place], theirs = left[place];
        for (int pairs = 0;; ++pairs) {
            const int rest = ours + theirs - 2 * pairs;
            if (rest == 0 || (may_wait_[place] && rest * order * j <= scope_.most_bonds)) {
                left[place] = rest;
                pair_up(own, left, kind + 1, link, links);
            }
            if (pairs == std::min(ours, theirs)) break;
            const Residue choices = field_.multiply(
                field_.of((ours - pairs) * (theirs - pairs) * j), weight_of(order, j));
            link.ways = field_.divide(field_.multiply(link.ways, choices), pairs + 1);
            link.bonds += order * j;
            link.outgoing -= 2 * order * j;
        }
        left[place] = theirs;
    }

    const Scope& scope_;
    const PrimeField& field_;
    const int length_;
    Stubs may_wait_;  // as flags
    std::map<Stubs, std::vector<std::pair<const Joined::value_type*, int>>, ByBytes> by_urgent_;
    std::map<StubTally, std::vector<Link>> links_;
    std::map<Stubs, Sums, ByBytes> sums_;
    Row scaled_;
};

}  // namespace

void add_products(const Scope& scope, const PrimeField& field, Sums& sums, int outgoing,
                  const Row& row, std::span<const Row> series, int shift) {
    for (const auto& [monomial, poly] : series) {
        const int product = row.monomial + monomial;
        if (product >= scope.monomials()) break;
        if (!scope.fit(row.monomial, monomial)) continue;
        const Band band = scope.band(product, outgoing);
        if (row.poly.low + poly.low + shift >= band.end || band.size() == 0) continue;
        if (outgoing > scope.most_outgoing(product)) continue;
        add_product(field, sums.cells(product, band), band, row.poly, poly, shift);
    }
}

Series all_multigraphs(const Scope& scope, const PrimeField& field, const Poll& poll) {
    Joined joined{{no_stubs(scope), {{0, {0, {field.of(1)}}}}}};
    for (int length = Scope::kMostCounted; length >= 1; --length) {
        if (scope.top_valence(length) == 0) continue;
        Mask kinds = 0;
        for (int kind = 0; const auto [order, m] : kStubKinds)
            include_if(kinds, kind++,
                       is_answered(scope, order, m * length, length, m * length + 1));
        Join join(scope, field, joined, length);
        Layer(scope, field, length, kinds, poll)
            .for_each_term([&](int monomial, StubTally stubs, const auto& coefficient) {
                join.add(monomial, stubs, coefficient);
            });
        joined = join.finish();
    }
    return std::move(joined[no_stubs(scope)]);
}

}  // namespace molgen
