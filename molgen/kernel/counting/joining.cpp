#include "joining.hpp"

#include <map>
#include <optional>

#include "layer.hpp"

namespace molgen {
namespace {

// For each length, the number of cycles of stubs.
using Stubs = std::array<std::uint8_t, Scope::kMostCounted + 1>;
// Some layers, by the stubs that they leave for the others.
using Joined = std::map<Stubs, Series>;

int size_of(const Stubs& stubs) {
    int size = 0;
    for (int length = 1; length < std::ssize(stubs); ++length) size += length * stubs[length];
    return size;
}

// Whether a layer other than `own`, of cycles shorter than `below`, has stub cycles of a length.
bool is_answered(const Scope& scope, int stub_length, int own, int below) {
    for (int multiple = 1; multiple <= kMaxValence; ++multiple) {
        const int length = stub_length / multiple;
        if (stub_length % multiple || length == own || length >= below) continue;
        if (multiple <= scope.top_valence(length)) return true;
    }
    return false;
}

// Adds one layer to the longer ones.
class Join {
  public:
    Join(const Scope& scope, const PrimeField& field, const Joined& longer, int length)
        : scope_(scope), field_(field), length_(length) {
        for (int j = 1; j <= scope.most_bonds; ++j) may_wait_[j] = is_answered(scope, j, 0, length);
        for (const auto& entry : longer) {
            by_urgent_[urgent(entry.first)].emplace_back(&entry, size_of(entry.first));
        }
    }

    void add(int monomial, Tally stubs, const std::function<Poly()>& coefficient) {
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
            const int outgoing = size_of(entry.key());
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

    const std::vector<Link>& links_for(Tally tally) {
        const auto [entry, fresh] = links_.try_emplace(tally);
        if (!fresh) return entry->second;
        const int size = length_ * sum_of(tally);
        Stubs own{};
        for (int multiple = 1; multiple <= kMaxValence; ++multiple) {
            if (const int count = occurrences(tally, multiple)) own[multiple * length_] = count;
        }
        for (const auto& [other, other_size] : by_urgent_[urgent(own)]) {
            Stubs left = other->first;
            const Link start{&other->second, field_.of(1), 0, size + other_size};
            pair_up(own, left, 1, start, entry->second);
        }
        return entry->second;
    }

    // Chooses how many stub cycles of one length are joined, and goes on to the next length.
    void pair_up(const Stubs& own, Stubs& left, int multiple, Link link, std::vector<Link>& links) {
        const int j = multiple * length_;
        if (multiple > kMaxValence || j > scope_.most_bonds) {
            if (link.outgoing + link.bonds > scope_.most_bonds) return;
            link.sums = &sums_.try_emplace(left, scope_.monomials()).first->second;
            return links.push_back(link);
        }
        const int ours = own[j], theirs = left[j];
        for (int pairs = 0; pairs <= std::min(ours, theirs); ++pairs) {
            const int rest = ours + theirs - 2 * pairs;
            if (rest == 0 || (may_wait_[j] && rest * j <= scope_.most_bonds)) {
                left[j] = rest;
                pair_up(own, left, multiple + 1, link, links);
            }
            const Residue choices = field_.of((ours - pairs) * (theirs - pairs) * j);
            link.ways = field_.divide(field_.multiply(link.ways, choices), pairs + 1);
            link.bonds += j;
            link.outgoing -= 2 * j;
        }
        left[j] = theirs;
    }

    const Scope& scope_;
    const PrimeField& field_;
    const int length_;
    std::array<bool, Scope::kMostCounted + 1> may_wait_{};
    std::map<Stubs, std::vector<std::pair<const Joined::value_type*, int>>> by_urgent_;
    std::unordered_map<Tally, std::vector<Link>> links_;
    std::map<Stubs, Sums> sums_;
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
    Joined joined{{Stubs{}, {{0, {0, {field.of(1)}}}}}};
    for (int length = Scope::kMostCounted; length >= 1; --length) {
        if (scope.top_valence(length) == 0) continue;
        Mask multiples = 0;
        for (int m = 1; m <= kMaxValence; ++m) {
            include_if(multiples, m, is_answered(scope, m * length, length, m * length + 1));
        }
        Join join(scope, field, joined, length);
        Layer(scope, field, length, multiples, poll)
            .for_each_term([&](int monomial, Tally stubs, const auto& coefficient) {
                join.add(monomial, stubs, coefficient);
            });
        joined = join.finish();
    }
    return std::move(joined[Stubs{}]);
}

}  // namespace molgen
