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

// Chen's heuristic sampling (SIAM J. Comput. 21, 1992), depth first. Nodes of one depth and like
// effort make a stratum. A node's weight is the number of nodes that it stands for. It is entered
// with a chance in proportion to its share of its stratum's weight so far, and then stands for
// those that were not.
class SampleSurveyor final : public Surveyor {
  public:
    SampleSurveyor(const Poll& poll, double most_work, double breadth, std::uint64_t seed)
        : Surveyor(poll), most_work_(most_work), breadth_(breadth), random_(seed) {}

    bool enters(double effort) override {
        if ((is_cut |= work > most_work_)) return false;
        const double weight = weights_.back();
        const int size = std::min(std::ilogb(effort + 1) / 3, kSizes - 1);
        if (strata_.size() < weights_.size()) strata_.emplace_back();
        double& stratum = strata_[weights_.size() - 1][size];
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
    static constexpr int kSizes = 128;

    const double most_work_, breadth_;
    Random random_;
    std::vector<double> weights_{1};  // of the nodes that have been entered and not left
    std::vector<std::array<double, kSizes>> strata_;  // by depth and size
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

// The inventories are drawn at random, or near the one that has so far come nearest to a structure.
std::vector<assembly::Opening> find_openings(const Task& task, double most_work, const Poll& poll) {
    constexpr int kTrialWork = 15'000, kDrawWork = 200, kPatience = 150;
    // With so many structures in its trial, an opening gets a longer one. So many in all will do.
    constexpr int kPromising = 3, kSome = 12, kEnough = 200;
    require(task.recipes.size() == 1, "openings belong to one recipe");
    StartSurveyor host(poll);
    assembly::AtomsFirst<Counter> engine(host, task.assignment, task.guidance);
    const auto assembler = engine.assembler_for(task.recipes[0]);
    const auto try_out = [&](const assembly::Opening& opening, int work, int structures) {
        host.records = 0, host.is_cut = false;
        host.most_work = host.work + work, host.most_structures = structures;
        return assembler->search(opening);
    };

    Random random(1);
    // Those that were searched to their end, and the best of the others.
    std::vector<assembly::Opening> openings;
    const auto is_taken = [&](const assembly::Opening& opening) {
        return std::ranges::count(openings, opening.inventory, &assembly::Opening::inventory) > 0;
    };
    assembly::Opening opening, best;
    std::uint64_t total = 0, best_yield = 0;
    assembly::Inventory nearest;
    int trials = 0, least_missing = kMaxEdges;
    const auto has_enough = [&] {
        const std::uint64_t found = total + best_yield;
        return found >= kEnough || host.work >= most_work / (found >= kSome ? 8 : 1);
    };
    while (!has_enough() &&
           assembler->draw(random, random.below(3) ? nearest : assembly::Inventory{}, opening)) {
        host.work += kDrawWork;
        if (is_taken(opening)) continue;
        const int missing = try_out(opening, kTrialWork, kPromising);
        // A near miss may lead nowhere, so it is given up after a while.
        if (++trials % kPatience == 0) least_missing = kMaxEdges, nearest.clear();
        if (missing <= least_missing) least_missing = missing, nearest = opening.inventory;
        if (host.records >= kPromising) try_out(opening, 20 * kTrialWork, kEnough);
        if (!host.is_cut && host.records > 0) {
            openings.push_back(opening);
            total += host.records;
        } else if (host.records > best_yield) {
            best = opening, best_yield = host.records;
        }
    }
    // One that was cut short may go on for ever, so it comes last.
    if (best_yield > 0 && !is_taken(best)) openings.push_back(best);
    return openings;
}

}  // namespace molgen
