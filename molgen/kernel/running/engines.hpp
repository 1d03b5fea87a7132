// A task, and the engines that can carry one out. The threads and the order of the output are the
// same for every engine: each gets a Host, which gives it work units and takes its text.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "../assembly/atoms_first.hpp"
#include "../stereo/isomers.hpp"

namespace molgen {

enum class Format { kCount, kSmiles, kSdf, kGraphs };

enum class Engine {
    kStages,      // see stages/walk.hpp
    kAtomsFirst,  // see assembly/assembler.hpp
};

// What the threads of a task have done so far. It may be read while they run.
struct Headway {
    std::atomic<std::uint64_t> work = 0, structures = 0;
};

struct Task {
    Engine engine;
    Assignment assignment;
    std::vector<Recipe> recipes;
    Format format;
    int jobs;
    std::optional<stereo::Options> stereo;
    assembly::Guidance guidance{};                                   // for kAtomsFirst
    std::shared_ptr<Headway> headway = std::make_shared<Headway>();  // copies of the task share it
};

// One thread's instance of an engine, with the sink for the task's format.
class Generator {
  public:
    virtual ~Generator() = default;
    virtual void run(const Recipe& recipe) = 0;
};

std::unique_ptr<Generator> make_generator(const Task& task, Host& host);

}  // namespace molgen
