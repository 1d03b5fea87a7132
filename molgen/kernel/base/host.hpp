// What a walk needs from the thread that runs it: a place to write, and its share of the work.
#pragma once

#include <cstdint>

namespace molgen {

// Any of the calls may throw, to end the walk.
class Host {
  public:
    // A unit of work: consecutive subtrees whose estimated efforts add up to the budget.
    struct WorkUnit {
        double budget;
        bool mine;
    };

    // A writer may go this far past `limit`: enough for a batch of the longest lines.
    static constexpr int kOverrun = 1 << 20;

    char* cursor = nullptr;
    char* limit = nullptr;
    std::uint64_t records = 0;
    // In units of about 40 ns. Unlike a clock, it is the same on every machine.
    std::uint64_t work = 0;
    // Whether it picks the nodes of the search itself, by enters(), in place of parts and units.
    bool surveys = false;

    // Records that `count` more structures have been written, up to `end`.
    void wrote(char* end, int count) {
        cursor = end;
        records += count;
        if (end > limit) [[unlikely]]
            flush();
    }

    // Called every so many steps of the walk.
    virtual void poll() = 0;
    // Ends the current unit, which took so many steps if it was this thread's, and begins the next.
    virtual WorkUnit next_unit(std::uint64_t steps) = 0;
    // For a survey: whether to enter a node of this effort, and that such a node has been left.
    virtual bool enters(double /*effort*/) { return true; }
    virtual void leaves() {}

  protected:
    ~Host() = default;
    virtual void flush() = 0;
};

}  // namespace molgen
