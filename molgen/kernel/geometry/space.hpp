// Points in space, and the measures of a few of them with their gradients.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace molgen::geometry {

struct Vec {
    double x = 0, y = 0, z = 0;

    Vec operator+(Vec o) const { return {x + o.x, y + o.y, z + o.z}; }
    Vec operator-(Vec o) const { return {x - o.x, y - o.y, z - o.z}; }
    Vec operator*(double k) const { return {x * k, y * k, z * k}; }
    void operator+=(Vec o) { *this = *this + o; }
    void operator-=(Vec o) { *this = *this - o; }
};

using Points = std::vector<Vec>;
using Four = std::array<int, 4>;

inline double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec cross(Vec a, Vec b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
// Never quite 0, so that it can divide.
inline double length(Vec a) { return std::sqrt(dot(a, a) + 1e-12); }
inline Vec unit(Vec a) { return a * (1 / length(a)); }
inline double square(double x) { return x * x; }

struct Cosine {
    Cosine(Vec u, Vec v) {
        const double per_u = 1 / length(u), per_v = 1 / length(v);
        value = dot(u, v) * per_u * per_v;
        by_u = (v * per_v - u * (per_u * value)) * per_u;
        by_v = (u * per_u - v * (per_v * value)) * per_v;
    }

    double value;
    Vec by_u, by_v;
};

// A function of four points, and its gradient by each.
struct Measure {
    double value;
    std::array<Vec, 4> by;
};

// Six times that of the tetrahedron: positive if, seen from the first, the rest run clockwise.
inline Measure volume(const Points& x, Four at) {
    const Vec u = x[at[1]] - x[at[0]], v = x[at[2]] - x[at[0]], w = x[at[3]] - x[at[0]];
    const Vec a = cross(v, w), b = cross(w, u), c = cross(u, v);
    return {dot(u, a), {(a + b + c) * -1, a, b, c}};
}

inline Measure torsion_cosine(const Points& x, Four at) {
    const Vec u = x[at[1]] - x[at[0]], v = x[at[2]] - x[at[1]], w = x[at[3]] - x[at[2]];
    const Cosine c(cross(u, v), cross(v, w));
    const Vec by_u = cross(v, c.by_u), by_w = cross(c.by_v, v);
    const Vec by_v = cross(c.by_u, u) + cross(w, c.by_v);
    return {c.value, {by_u * -1, by_u - by_v, by_v - by_w, by_w}};
}

inline double torsion_angle(const Points& x, Four at) {
    const Vec u = x[at[1]] - x[at[0]], v = x[at[2]] - x[at[1]], w = x[at[3]] - x[at[2]];
    return std::atan2(length(v) * dot(u, cross(v, w)), dot(cross(u, v), cross(v, w)));
}

}  // namespace molgen::geometry
