// Where an atoms-first search is to begin. See find_openings() in surveys.hpp.
#include <algorithm>
#include <tuple>

#include "../base/require.hpp"
#include "../output/sink.hpp"
#include "surveyor.hpp"

namespace molgen {
namespace {

// Draws inventories at random, or near the one that has so far come nearest to an ordinary
// structure.
class OpeningFinder {
    using Opening = assembly::Opening;

  public:
    OpeningFinder(const Task& task, const Poll& poll)
        : host_(poll),
          engine_(host_, task.assignment, task.guidance),
          assembler_(engine_.assembler_for(task.recipes[0])) {}

    std::vector<Opening> run(double most_work) {
        Random random(1);
        Opening opening;
        for (int trial = 1; !has_enough(most_work); ++trial) {
            // A near miss may lead nowhere, so it is given up after a while.
            if (trial % kPatience == 0) nearest_.clear(), least_distance_ = kFar;
            const assembly::Inventory model = random.below(3) ? nearest_ : assembly::Inventory{};
            if (!assembler_->draw(random, model, opening)) break;
            host_.work += kDrawWork;
            if (!is_finished(opening)) consider(opening);
        }
        // One that was cut short may go on for ever, so it comes last.
        if (best_.yield > 0 && !is_finished(best_.opening)) finished_.push_back(best_.opening);
        return finished_;
    }

  private:
    static constexpr int kTrialWork = 15'000, kDrawWork = 200, kPatience = 150, kFar = 1 << 20;
    static constexpr double kChoosyWork = 1e6;  // for a better opening, once there is one
    // So many structures make a first screen, and so many show that an opening goes on well.
    static constexpr int kSome = 12, kEnough = 100;

    struct Candidate {
        Opening opening;
        int yield = 0, unusual_rings = kFar;

        auto merit() const { return std::tuple(std::min(yield, kSome), -unusual_rings, yield); }
    };

    bool has_enough(double most_work) const {
        const int found = finished_yield_ + best_.yield;
        if (finished_yield_ >= kEnough || (found >= kEnough && best_.unusual_rings == 0))
            return true;
        return host_.work >= (found >= kSome ? std::min(kChoosyWork, most_work) : most_work);
    }

    bool is_finished(const Opening& opening) const {
        return std::ranges::count(finished_, opening.inventory, &Opening::inventory) > 0;
    }

    int try_out(const Opening& opening, int work, int structures) {
        host_.records = 0, host_.is_cut = false;
        host_.most_work = host_.work + work, host_.most_structures = structures;
        return assembler_->search(opening);
    }

    void consider(const Opening& opening) {
        const int missing_bonds = try_out(opening, kTrialWork, 1);
        const int unusual = host_.records ? assembler_->unusual_rings() : 0;
        const int distance = host_.records ? unusual : kMaxEdges + missing_bonds;
        if (distance <= least_distance_) least_distance_ = distance, nearest_ = opening.inventory;
        if (!host_.records || (best_.yield >= kSome && unusual >= best_.unusual_rings)) return;

        try_out(opening, 8 * kTrialWork, kEnough);
        const Candidate candidate{opening, int(host_.records), unusual};
        if (!host_.is_cut) {
            finished_.push_back(opening);
            finished_yield_ += candidate.yield;
        } else if (candidate.merit() > best_.merit()) {
            best_ = candidate;
        }
    }

    StartSurveyor host_;
    assembly::AtomsFirst<Counter> engine_;
    const std::unique_ptr<assembly::Assembler> assembler_;
    std::vector<Opening> finished_;  // those that were searched to their end
    int finished_yield_ = 0;
    Candidate best_;  // of the others
    assembly::Inventory nearest_;
    int least_distance_ = kFar;
};

}  // namespace

std::vector<assembly::Opening> find_openings(const Task& task, double most_work, const Poll& poll) {
    require(task.recipes.size() == 1, "openings belong to one recipe");
    return OpeningFinder(task, poll).run(most_work);
}

}  // namespace molgen
