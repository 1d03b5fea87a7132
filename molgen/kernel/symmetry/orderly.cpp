// The complete tests, for when the differences do not decide.
#include "orderly.hpp"

namespace molgen {

void Orderly::drop_improved(int depth, RaiseSets& sets) const {
    static_assert(kMostRaised == kMostPlaced);
    with_constant(sets.raises, [&](auto raises) {
        for (int i = 0; i < size_; ++i) {
            std::array<Difference, kMostRaisable> increment;
            for (int k = 0; int e : sets.edges) increment[k++] = comparisons_[i].increment[e];
            const Difference before = differences_[depth * size_ + i];
            std::size_t kept = 0;
            for (const RaiseSet& row : sets.rows) {
                Difference difference = before;
                for (int k = 0; k < raises; ++k) difference += increment[row[k]];
                sets.rows[kept] = row;
                kept += difference >= 0;
            }
            sets.rows = sets.rows.first(kept);
        }
    });
}

const Group* Orderly::finish_slowly(int depth) {
    Chain::Row counts{};
    for (int i = 0; i < depth; ++i) counts[path_[i].point] += path_[i].count;
    return finish(counts);
}

const Group* Orderly::finish(const Chain::Row& colours) {
    if (size_ == 0) return group_;
    stabiliser_.reset(group_->vertices, group_->most_listed);
    if (!group_->sufficient) return finish_by_chain(colours);
    for (int i = 0; i < size_; ++i) {
        int difference = 0;
        for (int point : members(points_)) {
            difference = colours[point] - colours[comparisons_[i].image[point]];
            if (difference != 0) break;
        }
        if (difference < 0) return nullptr;
        if (difference == 0) stabiliser_.perms.push_back(group_->perms[i]);
    }
    return &stabiliser_;
}

// The chain acts on the points and then on the vertices, uncoloured. The vertices come along so
// that the stabiliser can be read off them.
const Group* Orderly::finish_by_chain(const Chain::Row& colours) {
    const int vertices = group_->vertices;
    Chain::Row position{}, packed{};
    int points = 0;
    for (int point : members(points_)) {
        packed[points] = colours[point];
        position[point] = points++;
    }
    std::vector<Chain::Row> rows;
    if (!chain_) {
        rows.resize(size_);
        for (int i = 0; i < size_; ++i) {
            for (int p : members(points_))
                rows[i][position[p]] = position[comparisons_[i].image[p]];
            for (int v = 0; v < vertices; ++v) rows[i][points + v] = points + group_->perms[i][v];
        }
        chain_.emplace(points + vertices, rows);
    }
    if (!chain_->is_greatest(packed, rows)) return nullptr;
    for (const Chain::Row& row : rows) {
        Perm& perm = stabiliser_.add();
        for (int v = 0; v < vertices; ++v) perm[v] = row[points + v] - points;
    }
    stabiliser_.close();
    return &stabiliser_;
}

}  // namespace molgen
