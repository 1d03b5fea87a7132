// The chain is built by the Schreier-Sims method, as two mutually recursive steps.
#include "chain.hpp"

#include <numeric>

namespace molgen {

Chain::Chain(int points, const std::vector<Row>& generators) : points_(points), levels_(points) {
    Row identity{};
    std::iota(identity.begin(), identity.begin() + points, 0);
    for (Level& level : levels_) level.transversal.push_back(identity);
    for (const Row& generator : generators) add_generator(0, generator);
}

Chain::Row Chain::product(const Row& p, const Row& q) const {
    Row result{};
    for (int i = 0; i < points_; ++i) result[i] = p[q[i]];
    return result;
}

// The permutation q with divisor * q = p.
Chain::Row Chain::quotient(const Row& divisor, const Row& p) const {
    Row inverse{};
    for (int i = 0; i < points_; ++i) inverse[divisor[i]] = i;
    return product(inverse, p);
}

const Chain::Row* Chain::reaching(int level, int image) const {
    for (const Row& element : levels_[level].transversal) {
        if (element[level] == image) return &element;
    }
    return nullptr;
}

bool Chain::contains(int level, Row p) const {
    for (; level < points_; ++level) {
        if (p[level] == level) continue;
        const Row* element = reaching(level, p[level]);
        if (!element) return false;
        p = quotient(*element, p);
    }
    return true;
}

void Chain::add_generator(int level, const Row& p) {
    if (contains(level, p)) return;
    Level& here = levels_[level];
    here.generators.push_back(p);
    for (auto i = here.transversal.size(); i-- > 0;) {
        add_image(level, product(p, here.transversal[i]));
    }
}

// Either p extends the orbit of the level's point, or it yields a generator for the next level.
void Chain::add_image(int level, const Row& p) {
    if (const Row* element = reaching(level, p[level])) {
        return add_generator(level + 1, quotient(*element, p));
    }
    levels_[level].transversal.push_back(p);
    for (const Row& generator : levels_[level].generators) add_image(level, product(generator, p));
}

// Looks through the coset `prefix` * (the level's subgroup), which ties on all earlier points.
Chain::Found Chain::search(int level, const Row& colours, const Row& prefix, Row& equal) const {
    if (level == points_) {
        equal = prefix;
        return Found::kEqual;
    }
    const std::vector<Row>& transversal = levels_[level].transversal;
    for (const Row& element : transversal) {
        const int colour = colours[prefix[element[level]]];
        if (colour > colours[level]) return Found::kGreater;
        if (colour < colours[level]) continue;
        Found found;
        if (&element == &transversal.front()) {
            found = search(level + 1, colours, prefix, equal);
        } else {
            const Row longer = product(prefix, element);
            // The same colours as under the identity would repeat that search.
            if (product(colours, longer) == product(colours, prefix)) continue;
            found = search(level + 1, colours, longer, equal);
        }
        if (found != Found::kNothing) return found;
    }
    return Found::kNothing;
}

// Works from the smallest subgroup up. Once that is known to hold nothing greater, neither does a
// coset of it in which one element gives equal colours, so the search can stop at that element.
bool Chain::is_greatest(const Row& colours, std::vector<Row>& stabiliser) const {
    stabiliser.clear();
    for (int level = points_ - 1; level >= 0; --level) {
        const std::vector<Row>& transversal = levels_[level].transversal;
        for (std::size_t i = 1; i < transversal.size(); ++i) {
            const int colour = colours[transversal[i][level]];
            if (colour > colours[level]) return false;
            if (colour < colours[level]) continue;
            Row equal;
            const Found found = search(level + 1, colours, transversal[i], equal);
            if (found == Found::kGreater) return false;
            if (found == Found::kEqual) stabiliser.push_back(equal);
        }
    }
    return true;
}

}  // namespace molgen
