// Hands out units of work, and puts their output back in order within a fixed amount of memory.
//
// Units are numbered by ticket. Whoever claims a ticket also fixes that unit's budget, from how
// large recent units turned out. The other threads learn the budget, so that all skip alike.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace molgen {

// Whole records, in order. When structures are only counted, there is no text.
struct Chunk {
    // Large enough that handing it over costs little, and small enough to stay in cache.
    static constexpr std::size_t kFull = 256 << 10;

    std::unique_ptr<char[]> text;
    std::size_t size = 0;
    std::uint64_t records = 0;

    // A waiting chunk with little text has a buffer of just that size, and any other a full one.
    bool compact() const { return size < kFull / 8; }
    std::size_t footprint() const { return compact() ? size + 256 : std::max(size, kFull); }
};

// The longest that any wait goes without a look at Ctrl-C, or that output is held back.
inline constexpr std::chrono::milliseconds kPatience{20};

class Sequencer {
  public:
    // About `backlog` bytes may wait for the reader.
    Sequencer(int workers, std::size_t backlog);

    // Gives a worker the next ticket. `budgets` receives those of all units after its last one,
    // the new one's last.
    std::uint64_t claim(int worker, std::deque<double>& budgets);
    // Adds to a unit's output. The chunk is left empty, with or without its buffer.
    void submit(std::uint64_t ticket, Chunk& chunk);
    // Ends a unit. `fullness` is 1 for a unit of just the right size.
    void finish(std::uint64_t ticket, double budget, double fullness);
    void retire(int worker);
    // Whether the unit's owner may go on writing. If not, first waits a little for that; an owner
    // who is also the reader waits for output too.
    bool await_room(std::uint64_t ticket, bool or_output);

    // The next chunk, if there is one. Rethrows a worker's failure.
    std::optional<Chunk> take(bool wait);
    // Whether all output has been taken.
    bool exhausted();

    std::unique_ptr<char[]> new_buffer();
    void recycle(Chunk chunk);

    void stop(std::exception_ptr failure = nullptr);
    bool stopped() const { return stopped_.load(std::memory_order_relaxed); }

  private:
    struct UnitOutput {
        std::list<Chunk> chunks;
        bool finished = false;
    };

    bool has_room(std::uint64_t ticket) const;
    bool has_output() const;
    void drop_finished_units();

    const std::size_t backlog_limit_;
    std::atomic<bool> stopped_ = false;

    std::mutex mutex_;  // guards all below
    std::condition_variable changed_;
    std::exception_ptr failure_;
    int working_;
    std::deque<UnitOutput> units_;  // those not yet taken whole
    std::uint64_t first_unit_ = 0;
    std::size_t backlog_ = 0;
    std::uint64_t bare_records_ = 0;  // counted without text, and so in no order
    double budget_;
    std::deque<double> budgets_;  // of the units that some worker has yet to hear of
    std::uint64_t first_budget_ = 0;
    std::vector<std::uint64_t> heard_;  // by worker, the number of budgets it knows
    std::vector<std::unique_ptr<char[]>> spare_buffers_;
};

}  // namespace molgen
