// A task, walked by one or more threads, with its output in order.
#pragma once

#include <functional>
#include <string_view>
#include <thread>
#include <vector>

#include "../stages/context.hpp"
#include "../stereo/isomers.hpp"
#include "sequencer.hpp"

namespace molgen {

enum class Format { kCount, kSmiles, kSdf };

struct Task {
    Assignment assignment;
    std::vector<Recipe> recipes;
    Format format;
    int jobs;
    std::optional<stereo::Options> stereo;
};

// Gets text and the number of structures in it; now and then, while there is none, it gets
// nothing. It may throw, to end the run.
using Reader = std::function<void(std::string_view, std::uint64_t)>;

// Walks the whole task. The calling thread is one of the workers, and the only one to call
// `reader`. So one job means one thread, and no core is spent on passing chunks along.
void run(const Task& task, const Reader& reader);

// The threads of a task, which end when it is destroyed.
class Crew {
  public:
    Crew(const Task& task, std::size_t backlog, int first_worker);
    ~Crew();

    // Waits a little for the next chunk and calls `reader` once. False at the end of the output.
    bool read(const Reader& reader);

    Sequencer sequencer;

  private:
    void dismiss();

    std::vector<std::thread> threads_;
};

// A task that runs a little ahead of its reader, in the background.
struct Stream {
    explicit Stream(Task task) : task(std::move(task)), crew(this->task, 2 << 20, 0) {}

    const Task task;
    Crew crew;
};

}  // namespace molgen
