#include "surveys.hpp"

#include <cmath>

#include "../base/random.hpp"
#include "surveyor.hpp"

namespace molgen {
namespace {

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

}  // namespace molgen
