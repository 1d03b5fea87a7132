// Vectors of signs under "not all equal" relations, one from each orbit of a group. With the
// three-term Grassmann-Plücker relations, these are the uniform chirotopes.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace molgen::geometry {

// A sign times one variable, or times two.
struct Term {
    int sign, first, second;  // `second` may be -1
};

struct SignProblem {
    int variables;
    int chosen;  // only the first so many are given back. The rest need only have some solution
    std::vector<std::vector<Term>> relations;
    // For each element of the group and each chosen variable, the term that it becomes.
    std::vector<std::vector<Term>> symmetries;
};

// Calls `found` with the least vector of each orbit, in rising order. Plus comes before minus, and
// bit i is set if variable i is minus.
void each_sign_vector(const SignProblem& problem, const std::function<void(std::uint64_t)>& found,
                      const std::function<void()>& poll);

}  // namespace molgen::geometry
