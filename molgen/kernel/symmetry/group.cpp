#include "group.hpp"

#include <algorithm>

namespace molgen {
namespace {

bool same(const Perm& p, const Perm& q) { return std::memcmp(&p, &q, sizeof(Perm)) == 0; }

Perm product(const Perm& p, const Perm& q, int vertices) {
    Perm result = kIdentity;
    for (int v = 0; v < vertices; ++v) result[v] = p[q[v]];
    return result;
}

bool is_involution(const Perm& p, int vertices) {
    int moved = 0;
    for (int v = 0; v < vertices; ++v) moved |= p[p[v]] ^ v;
    return moved == 0;
}

}  // namespace

// Dimino's algorithm: each new generator extends the subgroup so far by whole cosets.
void Group::close() {
    sufficient = true;
    if (perms.empty()) return;
    if (perms.size() == 1 && most_listed >= 2 && is_involution(perms[0], vertices)) return;
    elements_.assign(1, kIdentity);
    const auto known = [&](const Perm& p) {
        return std::ranges::any_of(elements_, [&](const Perm& q) { return same(p, q); });
    };
    std::array<const Perm*, 32> needed;  // each at least doubles the order
    int needed_count = 0;
    for (const Perm& generator : perms) {
        if (known(generator)) continue;
        needed[needed_count++] = &generator;
        const int subgroup = elements_.size();
        for (int coset = 0; coset < std::ssize(elements_); coset += subgroup) {
            for (int i = coset ? 0 : needed_count - 1; i < needed_count; ++i) {
                const Perm leader = product(elements_[coset], *needed[i], vertices);
                if (known(leader)) continue;
                if (std::ssize(elements_) + subgroup > most_listed) {
                    sufficient = false;
                    return;
                }
                elements_.push_back(leader);
                for (int h = 1; h < subgroup; ++h) {
                    elements_.push_back(product(elements_[h], leader, vertices));
                }
            }
        }
    }
    perms.assign(elements_.begin() + 1, elements_.end());
}

}  // namespace molgen
