#include "engines.hpp"

#include <stdexcept>

#include "../output/graph_writer.hpp"
#include "../output/sdf_writer.hpp"
#include "../output/smiles_writer.hpp"
#include "../output/stereo_writer.hpp"
#include "../stages/walk.hpp"

namespace molgen {
namespace {

// An engine is a class template over its Sink. It is made from a Host, an Assignment and any
// settings of its own, and has
// sink() and run(recipe).
template <template <class> class Search, class Sink>
class GeneratorWith final : public Generator {
  public:
    GeneratorWith(const Task& task, Host& host, const auto&... settings)
        : search_(host, task.assignment, settings...) {
        if constexpr (std::is_same_v<Sink, WholeSink>) {
            using enum StereoWriter::Output;
            const auto output = task.format == Format::kCount ? kCount
                                : task.format == Format::kSdf ? kSdf
                                                              : kSmiles;
            WholeSink& sink = search_.sink();
            task.stereo ? sink.use<StereoWriter>(*task.stereo, output) : sink.use<GraphWriter>();
        }
    }

    void run(const Recipe& recipe) override { search_.run(recipe); }

  private:
    Search<Sink> search_;
};

template <template <class> class Search>
std::unique_ptr<Generator> with_sink(const Task& task, Host& host, const auto&... settings) {
    switch (task.stereo ? Format::kGraphs : task.format) {
        case Format::kGraphs:
            return std::make_unique<GeneratorWith<Search, WholeSink>>(task, host, settings...);
        case Format::kCount:
            return std::make_unique<GeneratorWith<Search, Counter>>(task, host, settings...);
        case Format::kSmiles:
            return std::make_unique<GeneratorWith<Search, SmilesWriter>>(task, host, settings...);
        case Format::kSdf:
            return std::make_unique<GeneratorWith<Search, SdfWriter>>(task, host, settings...);
    }
    throw std::invalid_argument("the format has no sink");
}

}  // namespace

std::unique_ptr<Generator> make_generator(const Task& task, Host& host) {
    switch (task.engine) {
        case Engine::kStages: return with_sink<Walk>(task, host);
        case Engine::kAtomsFirst: return with_sink<assembly::AtomsFirst>(task, host, task.guidance);
    }
    throw std::invalid_argument("there is no such engine");
}

}  // namespace molgen
