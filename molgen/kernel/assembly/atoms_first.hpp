// One thread's atoms-first search, with the sink that writes its structures. See assembler.hpp.
#pragma once

#include <memory>

#include "../stages/context.hpp"
#include "assembler.hpp"

namespace molgen::assembly {

// What this engine needs beyond the Assignment. Openings belong to one recipe.
struct Guidance {
    Conditions conditions;
    std::vector<Opening> openings;
};

template <class Sink>
class AtomsFirst {
  public:
    AtomsFirst(Host& host, const Assignment& given, const Guidance& guidance)
        : host_(host), guidance_(guidance), c_(host, given) {}

    Sink& sink() { return c_.sink; }

    void run(const Recipe& recipe) { assembler_for(recipe)->run(guidance_.openings); }

    std::unique_ptr<Assembler> assembler_for(const Recipe& recipe) {
        c_.recipe = recipe;
        c_.sink.prepare(c_.recipe);
        return std::make_unique<Assembler>(guidance_.conditions, c_.constraints, c_.sharing, host_,
                                           [this] { keep(); });
    }

  private:
    void keep() {
        const auto gate = c_.constraints.pass(Stage::kComplete);
        if (gate) c_.write(spell());
    }

    // Tells the sink of the structure in the order of the stages.
    typename Sink::Text spell() {
        Structure& s = c_.structure;
        auto text = c_.sink.begin();
        for (int e = 0; e < s.edges; ++e) {
            const int order = std::exchange(s.order[e], 1);
            while (s.order[e] < order) ++s.order[e], text = c_.sink.raise(text, e);
        }
        for (int i = 0; i < c_.recipe.ligands; ++i)
            text = c_.sink.attach(text, s.ligand[i].vertex, s.ligand[i].kind);
        text = c_.sink.spell_background(text);
        for (int v = 0; v < s.vertices; ++v) {
            if (s.kind[v] != c_.recipe.background) text = c_.sink.assign(text, v, s.kind[v]);
        }
        return text;
    }

    Host& host_;
    const Guidance& guidance_;
    Context<Sink> c_;
};

}  // namespace molgen::assembly
