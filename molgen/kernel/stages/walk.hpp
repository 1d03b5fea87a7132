// One thread's walk through all isomers of a list of compositions.
//
// The homomorphism principle is applied as a chain: frame, core, trees, bond orders, ligands, atom
// types. Each stage picks one representative from each orbit of the previous stage's stabiliser,
// and hands its own stabiliser on. Nothing is remembered from one structure to the next.
#pragma once

#include <vector>

#include "core_stage.hpp"
#include "frame_search.hpp"
#include "seed_search.hpp"

namespace molgen {

template <class Sink>
class Walk {
  public:
    Walk(Host& host, const Assignment& given)
        : c_(host, given),
          cores_(c_),
          frames_(c_.recipe, c_.effort, c_.sharing, given.most_listed,
                  [this](const Frame& frame, const Group& group, ValenceCapacity capacity) {
                      return cores_.run(frame, group, capacity);
                  }),
          seeds_(c_.recipe, c_.effort, c_.sharing, given.most_listed,
                 [this](const Frame& graph, const Group& group, ValenceCapacity capacity) {
                     cores_.run_skeleton(graph, group, capacity);
                 }) {}

    Sink& sink() { return c_.sink; }

    void run(const Recipe& recipe) {
        c_.recipe = recipe;
        c_.decorated = recipe.ligands > 0 || !recipe.atom_steps.empty();
        c_.effort = Effort(recipe);
        c_.structure.kind.fill(recipe.background);
        c_.sink.prepare(c_.recipe);
        c_.constraints.prepare();
        cores_.prepare();
        if (!recipe.seed.empty()) return seeds_.run();

        // Without univalent atoms few trees can be saturated, and they would hold up the first
        // line.
        const bool trees_first = recipe.univalents > 0;
        if (recipe.least_rings == 0 && trees_first) cores_.run_centroids();
        if (recipe.least_rings <= 1 && recipe.most_rings >= 1) cores_.run_cycles();
        if (recipe.most_rings >= 2) frames_.run();
        if (recipe.least_rings == 0 && !trees_first) cores_.run_centroids();
    }

  private:
    Context<Sink> c_;
    CoreStage<Sink> cores_;
    FrameSearch frames_;
    SeedSearch seeds_;
};

}  // namespace molgen
