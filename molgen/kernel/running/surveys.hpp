// Short looks at a task, from which the plan chooses an engine.
//
// They count work and never read a clock, so they give the same figures on every machine. They run
// the whole task on the calling thread, whatever its part and jobs.
#pragma once

#include <functional>

#include "engines.hpp"

namespace molgen {

// Called now and then. It may throw, to end the survey.
using Poll = std::function<void()>;

// By depth and size: how much of a search each stratum of its nodes holds.
using Strata = std::vector<std::array<double, 128>>;

struct Survey {
    double work = 0, structures = 0;
    double cost = 0;        // the work that the survey itself took
    bool is_whole = false;  // whether it came to its end within the work that it was given
    // A sample of the lines, each with the number of structures that it stands for.
    std::vector<std::pair<std::string, double>> lines{};
    Strata strata{};
};

// The start of the search, until it has done so much work or found so many structures.
Survey survey_start(const Task& task, double most_work, double most_structures, const Poll& poll);

// An unbiased estimate for the whole search. It enters a random sample of the nodes, whose size
// grows with `breadth`.
Survey survey_sample(const Task& task, double most_work, double breadth, std::uint64_t seed,
                     const Poll& poll);

// The same with any stereoisomers. A task that writes SMILES also gives up to so many lines. The
// strata of an `earlier` one let it spread its nodes evenly, which makes it far more precise.
Survey survey_output(const Task& task, double most_work, double breadth, std::uint64_t seed,
                     std::size_t lines, const Survey* earlier, const Poll& poll);

// For an atoms-first task of one recipe. Tries random openings, each for a moment, so that no
// barren subtree can hold up the first structures.
std::vector<assembly::Opening> find_openings(const Task& task, double most_work, const Poll& poll);

}  // namespace molgen
