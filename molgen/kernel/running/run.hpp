// A task, walked by one or more threads, with its output in order.
#pragma once

#include <functional>
#include <string_view>
#include <thread>
#include <vector>

#include "engines.hpp"
#include "sequencer.hpp"

namespace molgen {

// Gets text and the number of structures in it; now and then, while there is none, it gets
// nothing. It may throw, to end the run.
using Reader = std::function<void(std::string_view, std::uint64_t)>;

// Walks the whole task. The calling thread is one of the workers, and the only one to call
// `reader`. So one job means one thread, and no core is spent on passing chunks along.
void run(const Task& task, const Reader& reader);

// The threads of a task, which end when it is destroyed.
class WorkerPool {
  public:
    WorkerPool(const Task& task, std::size_t backlog, int first_worker);
    ~WorkerPool();

    // Waits a little for the next chunk and calls `reader` once. False at the end of the output.
    bool read(const Reader& reader);

    Sequencer sequencer;

  private:
    void stop_and_join();

    std::vector<std::thread> threads_;
};

// A task that runs a little ahead of its reader, in the background.
struct Stream {
    explicit Stream(Task task) : task(std::move(task)), pool(this->task, 2 << 20, 0) {}

    const Task task;
    WorkerPool pool;
};

}  // namespace molgen
