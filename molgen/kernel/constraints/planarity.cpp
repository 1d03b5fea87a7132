// Planarity, by the method of Demoucron, Malgrange and Pertuiset (1964).
//
// A cycle is drawn, and then one path after another, each across a face. What is not yet drawn
// falls into pieces, and a piece fits a face that has all the vertices it is attached to. A piece
// that fits only one face goes first. If one fits none, the graph is not planar.
#include <algorithm>

#include "rules.hpp"

namespace molgen {
namespace {

struct Path {
    std::array<std::uint8_t, kMaxVertices> vertex;
    int size = 0;
    Mask vertices = 0;

    void add(int v) { vertex[size++] = v, vertices |= bit(v); }
    int find(int v) const { return std::ranges::find(vertex, v) - vertex.begin(); }
};

class Drawing {
  public:
    explicit Drawing(const Adjacency& neighbours) : undrawn_(neighbours) {}

    bool is_planar(Mask vertices) {
        left_ = without_trees(undrawn_, vertices);
        if (size_of(left_) < 5) return true;
        draw_cycle();
        for (;;) {
            Piece best{};
            if (!find_best_piece(best)) return false;
            if (!best.attachments) return true;
            draw(path_through(best), best.face);
        }
    }

  private:
    struct Piece {
        Mask inner, attachments;
        int face, faces;
    };

    Mask around(Mask vertices) const {
        Mask found = 0;
        for (int v : members(vertices)) found |= undrawn_[v];
        return found;
    }

    void mark_drawn(const Path& path) {
        for (int i = 1; i < path.size; ++i) erase(path.vertex[i - 1], path.vertex[i]);
        drawn_ |= path.vertices;
        left_ &= ~path.vertices;
    }

    void erase(int a, int b) { undrawn_[a] &= ~bit(b), undrawn_[b] &= ~bit(a); }

    // With no leaves, a walk that never turns back must meet itself.
    void draw_cycle() {
        Path walk, cycle;
        int v = lowest(left_);
        for (Mask behind = 0; !has(walk.vertices, v); behind = bit(walk.vertex[walk.size - 1])) {
            walk.add(v);
            v = lowest(undrawn_[v] & left_ & ~behind);
        }
        for (int i = walk.find(v); i < walk.size; ++i) cycle.add(walk.vertex[i]);
        mark_drawn(cycle);
        erase(v, cycle.vertex[cycle.size - 1]);
        faces_.assign(2, cycle);
    }

    bool find_best_piece(Piece& best) {
        const auto consider = [&](Piece piece) {
            for (int i = 0; i < std::ssize(faces_); ++i) {
                if (!(piece.attachments & ~faces_[i].vertices)) piece.face = i, ++piece.faces;
            }
            if (!best.attachments || piece.faces < best.faces) best = piece;
        };
        for (int a : members(drawn_)) {
            for (int b : members(undrawn_[a] & drawn_ & (bit(a) - 1)))
                consider({0, bit(a) | bit(b), 0, 0});
        }
        for (Mask rest = left_; rest;) {
            Mask inner = bit(lowest(rest));
            for (Mask fresh = inner; fresh; inner |= fresh) fresh = around(fresh) & rest & ~inner;
            rest &= ~inner;
            const Mask attachments = around(inner) & drawn_;
            if (size_of(attachments) > 1) {
                consider({inner, attachments, 0, 0});
                continue;
            }
            // What hangs on one vertex fits anywhere, and is a problem of its own.
            left_ &= ~inner;
            if (!Drawing(undrawn_).is_planar(inner | attachments)) return false;
        }
        return !best.attachments || best.faces > 0;
    }

    // From one attachment to another, by a breadth-first search.
    Path path_through(const Piece& piece) const {
        const int start = lowest(piece.attachments);
        const Mask goals = piece.attachments ^ bit(start);
        std::array<Mask, kMaxVertices> layer{bit(start)};
        int depth = 0;
        for (Mask rest = piece.inner; rest && (depth == 0 || !(around(layer[depth]) & goals));) {
            layer[depth + 1] = around(layer[depth]) & rest;
            rest &= ~layer[++depth];
        }
        Path path;
        path.add(lowest(around(layer[depth]) & goals));
        for (; depth >= 0; --depth)
            path.add(lowest(undrawn_[path.vertex[path.size - 1]] & layer[depth]));
        return path;
    }

    void draw(const Path& path, int face) {
        mark_drawn(path);
        const Path old = faces_[face];
        const auto side = [&](int from, int to) {
            Path result;
            for (int i = old.find(from); old.vertex[i] != to; i = (i + 1) % old.size)
                result.add(old.vertex[i]);
            return result;
        };
        const int first = path.vertex[0], last = path.vertex[path.size - 1];
        Path one = side(last, first), other = side(first, last);
        for (int i = 0; i + 1 < path.size; ++i) {
            one.add(path.vertex[i]);
            other.add(path.vertex[path.size - 1 - i]);
        }
        faces_[face] = one;
        faces_.push_back(other);
    }

    Adjacency undrawn_;
    Mask drawn_ = 0, left_ = 0;
    std::vector<Path> faces_;
};

// Subdividing an edge changes nothing, so the frame decides.
struct Planar final : Constraint {
    Planar() : Constraint{Stage::kFrame, Stage::kCore} {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        constexpr int kRingsOfK33 = 4;
        const Rings& rings = draft.rings();
        return verdict_of(rings.count() < kRingsOfK33 ||
                          Drawing(rings.neighbours()).is_planar(rings.core()));
    }
};

}  // namespace

Rule planar() { return rule_for<Planar>(); }

}  // namespace molgen
