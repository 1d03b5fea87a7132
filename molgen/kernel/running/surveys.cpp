#include "surveys.hpp"

#include <cmath>

#include "../base/random.hpp"
#include "../base/require.hpp"
#include "../output/sink.hpp"

namespace molgen {
namespace {

// A host that picks the nodes to enter. Once it has had enough, it enters no more.
class Surveyor : public Host {
  public:
    explicit Surveyor(const Poll& poll) : poll_(poll) { surveys = true; }

    void poll() override { poll_(); }
    WorkUnit next_unit(std::uint64_t) override { return {}; }

    void run(Task task) {
        task.format = Format::kCount;
        task.stereo.reset();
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

// Chen's heuristic sampling (SIAM J. Comput. 21, 1992), depth first. Nodes of like effort make a
// stratum. A node's weight is the number of nodes that it stands for. It is entered with a chance in
// proportion to its share of its stratum's weight so far, and then stands for those that were not.
class SampleSurveyor final : public Surveyor {
  public:
    SampleSurveyor(const Poll& poll, double most_work, double breadth, std::uint64_t seed)
        : Surveyor(poll), most_work_(most_work), breadth_(breadth), random_(seed) {}

    bool enters(double effort) override {
        if ((is_cut |= work > most_work_)) return false;
        const double weight = weights_.back();
        double& stratum = strata_[std::clamp(std::ilogb(effort + 1), 0, kStrata - 1)];
        stratum += weight;
        const double chance = std::min(breadth_ * weight / stratum, 1.0);
        if (chance < 1 && random_.fraction() >= chance) return false;
        add_up();
        weights_.push_back(weight / chance);
        return true;
    }

    void leaves() override {
        add_up();
        weights_.pop_back();
    }

    void add_up() {
        estimate.work += weights_.back() * (work - std::exchange(counted_work_, work));
        estimate.structures += weights_.back() * std::exchange(records, 0);
    }

    Survey estimate;

  private:
    static constexpr int kStrata = 512;

    const double most_work_, breadth_;
    Random random_;
    std::vector<double> weights_{1};  // of the nodes that have been entered and not left
    std::array<double, kStrata> strata_{};
    std::uint64_t counted_work_ = 0;
};

}  // namespace

Survey survey_start(const Task& task, double most_work, double most_structures, const Poll& poll) {
    StartSurveyor host(poll);
    host.most_work = most_work, host.most_structures = most_structures;
    host.run(task);
    return {double(host.work), double(host.records), double(host.work), !host.is_cut};
}

Survey survey_sample(const Task& task, double most_work, double breadth, std::uint64_t seed,
                     const Poll& poll) {
    SampleSurveyor host(poll, most_work, breadth, seed);
    host.run(task);
    host.add_up();
    host.estimate.cost = host.work;
    host.estimate.is_whole = !host.is_cut;
    return host.estimate;
}

std::vector<assembly::Opening> find_openings(const Task& task, double most_work, const Poll& poll) {
    // An opening must give so many structures within its work, unless it is over before that.
    constexpr int kFruitful = 12, kEnough = 200, kOpeningWork = 30'000, kDrawWork = 200;
    require(task.recipes.size() == 1, "openings belong to one recipe");
    StartSurveyor host(poll);
    assembly::AtomsFirst<Counter> engine(host, task.assignment, task.guidance);
    const auto assembler = engine.assembler_for(task.recipes[0]);
    Random random(1);
    std::vector<assembly::Opening> finished;
    assembly::Opening opening, best;
    std::uint64_t total = 0, best_yield = 0;
    while (host.work < most_work && total + best_yield < kEnough && assembler->draw(random, opening)) {
        host.work += kDrawWork;
        if (std::ranges::count(finished, opening.inventory, &assembly::Opening::inventory)) continue;
        host.records = 0, host.is_cut = false;
        host.most_work = host.work + kOpeningWork, host.most_structures = kFruitful;
        assembler->search(opening);
        if (host.records >= kFruitful) {
            host.records = 0, host.is_cut = false;
            host.most_work = host.work + 20 * kOpeningWork, host.most_structures = kEnough;
            assembler->search(opening);
        }
        if (!host.is_cut && host.records > 0) {
            finished.push_back(opening);
            total += host.records;
        } else if (host.records > best_yield) {
            best = opening, best_yield = host.records;
        }
    }
    // One that was cut short may go on for ever, so it comes last.
    if (best_yield > 0 && !std::ranges::count(finished, best.inventory, &assembly::Opening::inventory))
        finished.push_back(best);
    return finished;
}

}  // namespace molgen
