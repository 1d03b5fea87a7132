// The hosts of surveys, which pick the nodes that a search enters.
#pragma once

#include "surveys.hpp"

namespace molgen {

// Once it has had enough, it enters no more nodes, and is cut short.
class Surveyor : public Host {
  public:
    explicit Surveyor(const Poll& poll) : poll_(poll) { surveys = true; }

    void poll() override { poll_(); }
    WorkUnit next_unit(std::uint64_t) override { return {}; }

    void run(Task task) {
        task.format = Format::kCount;
        task.stereo.reset();
        run_as_it_is(task);
    }
    void run_as_it_is(const Task& task) {
        const auto generator = make_generator(task, *this);
        for (const Recipe& recipe : task.recipes) generator->run(recipe);
    }

    bool is_cut = false;

  protected:
    ~Surveyor() = default;

  private:
    void flush() override {}

    const Poll& poll_;
};

class StartSurveyor final : public Surveyor {
  public:
    using Surveyor::Surveyor;

    bool enters(double) override {
        return !(is_cut |= work > most_work || records >= most_structures);
    }

    double most_work = 0, most_structures = 0;
};

}  // namespace molgen
