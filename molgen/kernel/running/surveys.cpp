#include "surveys.hpp"

#include <cmath>
#include <queue>

#include "../base/random.hpp"
#include "../base/require.hpp"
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
        const double mass = is_by_effort ? weight * (effort + 1) : weight;
        const double expected =
            known && weights_.size() <= known->size() ? (*known)[weights_.size() - 1][size] : 0;
        stratum += mass;
        const double chance = std::min(breadth_ * mass / std::max(stratum, expected), 1.0);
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
        if (cursor) sample_lines();
    }

    void keep_lines(std::size_t most) {
        most_lines_ = most;
        buffer_.reset(new char[2 * kOverrun]);
        limit = cursor = buffer_.get();
    }

    Survey finish() {
        add_up();
        double threshold = 0;
        if (kept_.size() > most_lines_) threshold = kept_.top().priority, kept_.pop();
        for (; !kept_.empty(); kept_.pop())
            estimate.lines.emplace_back(kept_.top().text, std::max(kept_.top().weight, threshold));
        estimate.strata = strata_;
        estimate.cost = work;
        estimate.is_whole = !is_cut;
        return estimate;
    }

    Survey estimate;
    bool is_by_effort = false;  // whether a node's chance also grows with its effort
    const Strata* known = nullptr;

  private:
    static constexpr int kSizes = std::tuple_size_v<Strata::value_type>;

    struct Line {
        double priority, weight;
        std::string text;
        bool operator<(const Line& other) const { return priority > other.priority; }
    };

    void flush() override { add_up(); }

    // Priority sampling (Duffield, Lund and Thorup, J. ACM 54, 2007), which is unbiased.
    void sample_lines() {
        const double weight = weights_.back();
        for (char* start = buffer_.get(); start != cursor; ++work) {
            char* end = std::find(start, cursor, '\n');
            const double priority = weight / (1 - random_.fraction());
            if (kept_.size() <= most_lines_ || priority > kept_.top().priority)
                kept_.push({priority, weight, {start, end}});
            if (kept_.size() > most_lines_ + 1) kept_.pop();
            start = end + 1;
        }
        cursor = buffer_.get();
    }

    std::unique_ptr<char[]> buffer_;
    std::size_t most_lines_ = 0;
    std::priority_queue<Line> kept_;
    const double most_work_, breadth_;
    Random random_;
    std::vector<double> weights_{1};  // of the nodes that have been entered and not left
    Strata strata_;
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
    return host.finish();
}

Survey survey_output(const Task& task, double most_work, double breadth, std::uint64_t seed,
                     std::size_t lines, const Survey* earlier, const Poll& poll) {
    require(task.format <= Format::kSmiles);
    SampleSurveyor host(poll, most_work, breadth, seed);
    host.is_by_effort = true, host.known = earlier ? &earlier->strata : nullptr;
    if (task.format == Format::kSmiles) host.keep_lines(lines);
    host.run_as_it_is(task);
    return host.finish();
}

}  // namespace molgen
