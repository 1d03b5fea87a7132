#include "path.hpp"

#include <utility>

#include "matches.hpp"

namespace molgen::assembly {

bool Path::has_earlier_rival() const {
    const std::vector<Target>& targets = stock_.placed;
    const Target& target = targets[length - 1];
    const int v = choices[length - 1].atom;
    const auto was_tried_before = [&](const Choice& choice) {
        const int bond_class = choice.from < 0 ? 0 : graph_.class_between(choice.from, v);
        if (bond_class != choice.bond_class) return bond_class < choice.bond_class;
        return v < choice.atoms_before ? has(choice.earlier_atoms, v)
                                       : has(choice.earlier_items, graph_.item[v]);
    };
    for (int rival : members(target.rivals)) {
        if (was_tried_before(choices[target.first + rival])) return true;
    }
    if (length - 1 != target.first && !has(target.rivals, 0)) return false;
    const int previous_copy = target.first - target.shape->atoms.size();
    return previous_copy >= 0 && targets[previous_copy].shape == target.shape &&
           was_tried_before(choices[previous_copy]);
}

bool Path::is_first() {
    const std::vector<Target>& targets = stock_.placed;
    targets_ = unfinished_ = std::min<int>(length, targets.size());
    if (targets.empty()) return replay_bonds(0, 0, true) != kEarlier;
    if (!placements_.empty() && still_hold(placements_.back()))
        return replay_from(placements_.back()) != kEarlier;
    images_.resize(targets.size());
    // Another place for the first pieces of a shape counts only if the rest can follow. That is
    // certain if it takes the same atoms.
    if (targets_ > 0 && !targets[targets_ - 1].ends_shape) {
        unfinished_ = targets[targets_ - 1].first;
        off_limits_ = ~Mask{0};
        for (int k = unfinished_; k < targets_; ++k) off_limits_ &= ~bit(choices[k].atom);
    }
    found_.count = 0;
    if (replay_target(0, 0, 0, true) == kEarlier) return false;
    if (targets_ == std::ssize(targets) && found_.count <= Placements::kMost) {
        found_.length = length, found_.bonds = graph_.bonds;
        found_.known = graph_.known.aromatic | graph_.known.aliphatic;
        placements_.push_back(found_);
    }
    return true;
}

bool Path::still_hold(const Placements& placements) const {
    if (placements.known != (graph_.known.aromatic | graph_.known.aliphatic)) return false;
    for (int i = placements.bonds; i < graph_.bonds; ++i) {
        const auto [a, b, bond_class, closes_ring] = graph_.bond[i];
        if (has(stock_.new_matches[closes_ring][bond_class][graph_.item[a]], graph_.item[b]))
            return false;
    }
    return true;
}

Path::Outcome Path::replay_from(const Placements& placements) {
    for (int i = 0; i < placements.count; ++i) {
        image_ = placements.images[i];
        Mask mapped = 0;
        for (int v = 0; v < placements.atoms; ++v)
            preimage_[image_[v]] = v, mapped |= bit(image_[v]);
        if (replay_bonds(targets_, mapped, i == 0) == kEarlier) return kEarlier;
    }
    return kNothing;
}

// While the placements are few, an automorphism must not cut their list short.
Path::Outcome Path::after_targets(Mask mapped, bool straight) {
    const bool is_listed = found_.count++ < Placements::kMost;
    if (is_listed) found_.images[found_.count - 1] = image_, found_.atoms = size_of(mapped);
    const Outcome outcome = replay_bonds(targets_, mapped, straight);
    return outcome == kAutomorphism && is_listed ? kNothing : outcome;
}

// Lets each of `images` stand for a new atom in turn, and the atom itself first. A replay that
// reaches the end is an automorphism. All that remains of it, back to where it left the straight
// way, would only repeat what the straight way has shown.
template <class Replay>
Path::Outcome Path::try_each(Mask images, const Choice& choice, bool straight, Replay replay) {
    const int atom = choice.atom;
    bool has_leaf = false;
    while (images) {
        const int v = straight && has(images, atom) ? atom : lowest(images);
        flip(images, v);
        // Twin leaves, such as the fluorines of CF3, are alike in every way.
        const bool is_leaf = graph_.bonding(v).degree == 1 && choice.from >= 0;
        if (is_leaf && std::exchange(has_leaf, true)) continue;
        image_[atom] = v;
        preimage_[v] = atom;
        const Outcome outcome = replay(v, straight && v == atom);
        if (outcome == kEarlier || (outcome == kAutomorphism && !straight)) return outcome;
    }
    return kNothing;
}

// Negative if the search tried this image for target k earlier, and zero if it is the one it took.
int Path::compare(int k, int v, Mask mapped) const {
    const Choice& choice = choices[k];
    const Target& target = stock_.placed[k];
    if (choice.from >= 0) {
        const int difference = graph_.class_between(image_[choice.from], v) - choice.bond_class;
        if (difference != 0) return difference;
    }
    if (has(mapped, v)) {
        if (has(choice.earlier_atoms, preimage_[v])) return -1;
        if (preimage_[v] != choice.atom) return 1;
    } else {
        if (has(choice.earlier_items, graph_.item[v])) return -1;
        if (!choice.is_new || graph_.item[v] != graph_.item[choice.atom]) return 1;
    }
    // Further bonds close rings, and their classes were tried in rising order.
    for (std::size_t i = 1; i < target.bonds.size(); ++i) {
        const int other = choices[target.first + target.bonds[i].earlier].atom;
        const int difference =
            graph_.class_between(image_[other], v) - graph_.class_between(other, choice.atom);
        if (difference != 0) return difference;
    }
    return 0;
}

// Whether the targets after k complete a match that differs from the earlier copies of the shape.
bool Path::completes_shape(int k, Mask used) {
    const std::vector<Target>& targets = stock_.placed;
    const int first = targets[k].first, size = targets[k].shape->atoms.size();
    host_.work += 2;
    const int last = std::min(first + size, targets_) - 1;
    return match(graph_, targets.data(), k + 1, last, used, images_.data(), [&](Mask taken) {
        for (int copy = first - size; copy >= 0 && targets[copy].shape == targets[k].shape;
             copy -= size) {
            Mask atoms = 0;
            for (int i = 0; i < size; ++i) atoms |= bit(images_[copy + i]);
            if (atoms == taken) return false;
        }
        return true;
    });
}

Path::Outcome Path::replay_target(int k, Mask used, Mask mapped, bool straight) {
    if (k == targets_) return after_targets(mapped, straight);
    ++host_.work;
    const Target& target = stock_.placed[k];
    const Choice& choice = choices[k];
    if (k == target.first) used = k == unfinished_ ? off_limits_ : 0;
    Mask same = 0;
    for (int v : members(candidates_for(graph_, target, images_.data()) & ~used)) {
        if (!graph_.must_pass(v, target.test)) continue;
        const int order = compare(k, v, mapped);
        include_if(same, v, order == 0);
        images_[k] = v;
        if (order < 0 && completes_shape(k, used | bit(v))) return kEarlier;
    }
    return try_each(same, choice, straight, [&](int v, bool still_straight) {
        images_[k] = v;
        return replay_target(k + 1, used | bit(v), mapped | bit(v), still_straight);
    });
}

Path::Outcome Path::replay_bonds(int k, Mask mapped, bool straight) {
    ++host_.work;
    for (; k < length; ++k) {
        const Choice& choice = choices[k];
        Mask same = choice.is_new ? graph_.of_item[graph_.item[choice.atom]] & ~mapped
                                  : bit(image_[choice.atom]);
        if (choice.from >= 0) {
            const Mask partners = graph_.bonded[image_[choice.from]][choice.bond_class];
            for (int v : members(partners)) {
                if (has(mapped, v) ? has(choice.earlier_atoms, preimage_[v])
                                   : has(choice.earlier_items, graph_.item[v]))
                    return kEarlier;
            }
            same &= partners;
        }
        if (!same) return kNothing;
        const int v = lowest(same);
        if (same != bit(v)) {
            return try_each(same, choice, straight, [&](int image, bool still_straight) {
                return replay_bonds(k + 1, mapped | bit(image), still_straight);
            });
        }
        image_[choice.atom] = v;
        preimage_[v] = choice.atom;
        mapped |= same;
    }
    return kAutomorphism;
}

}  // namespace molgen::assembly
