// A task, and the engines that can carry one out. The threads and the order of the output are the
// same for every engine: each gets a Host, which gives it work units and takes its text.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "../base/host.hpp"
#include "../stages/context.hpp"
#include "../stereo/isomers.hpp"

namespace molgen {

enum class Format { kCount, kSmiles, kSdf };

enum class Engine {
    kStages,  // see stages/walk.hpp
};

struct Task {
    Engine engine;
    Assignment assignment;
    std::vector<Recipe> recipes;
    Format format;
    int jobs;
    std::optional<stereo::Options> stereo;
};

// One thread's instance of an engine, with the sink for the task's format.
class Generator {
  public:
    virtual ~Generator() = default;
    virtual void run(const Recipe& recipe) = 0;
};

std::unique_ptr<Generator> make_generator(const Task& task, Host& host);

}  // namespace molgen
