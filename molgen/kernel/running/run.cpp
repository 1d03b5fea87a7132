#include "run.hpp"

#include <algorithm>

namespace molgen {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kBacklog = 32 << 20;
// A unit is of the right size at so many steps or bytes, whichever comes first.
constexpr double kUnitSteps = 1 << 15;
constexpr double kUnitBytes = 4 * Chunk::kFull;

struct Stopped {};

void hand_over(Sequencer& sequencer, Chunk chunk, const Reader& reader) {
    reader({chunk.text.get(), chunk.size}, chunk.records);
    sequencer.recycle(std::move(chunk));
}

class Worker final : public Host {
  public:
    // With a reader, the worker also delivers everybody's output.
    Worker(const Task& task, Sequencer& sequencer, int index, const Reader* reader)
        : task_(task), sequencer_(sequencer), index_(index), reader_(reader) {}

    void walk() {
        ticket_ = sequencer_.claim(index_, budgets_);
        budget_ = budgets_.back();
        take_buffer();
        const auto generator = make_generator(task_, *this);
        for (const Recipe& recipe : task_.recipes) generator->run(recipe);
        submit();
        sequencer_.finish(ticket_, budget_, 1);
        sequencer_.retire(index_);
    }

    void poll() override {
        if (sequencer_.stopped()) throw Stopped{};
        const auto now = Clock::now();
        if (now < next_flush_) return;
        next_flush_ = now + kPatience;
        task_.headway->work += std::exchange(work, 0);
        flush();
        if (reader_) (*reader_)({}, 0);
    }

    WorkUnit next_unit(std::uint64_t steps) override {
        if (budgets_.empty()) {
            submit();
            sequencer_.finish(ticket_, budget_, std::max(steps / kUnitSteps, bytes_ / kUnitBytes));
            ticket_ = sequencer_.claim(index_, budgets_);
            budget_ = budgets_.back();
            bytes_ = 0;
            resume();
        }
        const double budget = budgets_.front();
        budgets_.pop_front();
        return {budget, budgets_.empty()};
    }

  private:
    void flush() override {
        submit();
        resume();
    }

    void submit() {
        chunk_.size = cursor - chunk_.text.get();
        chunk_.records = std::exchange(records, 0);
        bytes_ += chunk_.size;
        task_.headway->structures += chunk_.records;
        if (chunk_.records > 0) sequencer_.submit(ticket_, chunk_);
    }

    // Delivers what is ready, waits until the backlog allows more, and gets a place to write.
    void resume() {
        for (;;) {
            while (reader_) {
                auto chunk = sequencer_.take(false);
                if (!chunk) break;
                hand_over(sequencer_, std::move(*chunk), *reader_);
            }
            if (sequencer_.stopped()) throw Stopped{};
            if (sequencer_.await_room(ticket_, reader_)) return take_buffer();
            if (reader_) (*reader_)({}, 0);
        }
    }

    void take_buffer() {
        if (task_.format == Format::kCount) return;
        if (!chunk_.text) chunk_.text = sequencer_.new_buffer();
        cursor = chunk_.text.get();
        limit = cursor + Chunk::kFull;
    }

    const Task& task_;
    Sequencer& sequencer_;
    const int index_;
    const Reader* const reader_;
    std::uint64_t ticket_ = 0;    // of the unit that this worker is in, or is skipping towards
    double budget_ = 0;           // of that unit
    std::size_t bytes_ = 0;       // written for it
    std::deque<double> budgets_;  // of the units not yet begun, up to that one
    Chunk chunk_;
    Clock::time_point next_flush_ = Clock::now() + kPatience;
};

}  // namespace

WorkerPool::WorkerPool(const Task& task, std::size_t backlog, int first_worker)
    : sequencer(task.jobs, backlog) {
    try {
        for (int index = first_worker; index < task.jobs; ++index) {
            threads_.emplace_back([this, &task, index] {
                try {
                    Worker(task, sequencer, index, nullptr).walk();
                } catch (const Stopped&) {
                } catch (...) {
                    sequencer.stop(std::current_exception());
                }
            });
        }
    } catch (...) {
        stop_and_join();
        throw;
    }
}

WorkerPool::~WorkerPool() { stop_and_join(); }

void WorkerPool::stop_and_join() {
    sequencer.stop();
    for (std::thread& thread : threads_) thread.join();
}

bool WorkerPool::read(const Reader& reader) {
    auto chunk = sequencer.take(true);
    if (!chunk && sequencer.exhausted()) return false;
    hand_over(sequencer, chunk ? std::move(*chunk) : Chunk{}, reader);
    return true;
}

void run(const Task& task, const Reader& reader) {
    WorkerPool pool(task, kBacklog, 1);
    try {
        Worker(task, pool.sequencer, 0, &reader).walk();
    } catch (const Stopped&) {
        // Another worker has failed, and read() will rethrow its exception.
    }
    while (pool.read(reader)) {
    }
}

}  // namespace molgen
