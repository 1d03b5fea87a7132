// Takes each finished structure on to its stereoisomers, and writes or counts those.
#pragma once

#include <optional>

#include "../stereo/delocalisation.hpp"
#include "../stereo/isomers.hpp"
#include "../symmetry/graph_labeller.hpp"
#include "sink.hpp"

namespace molgen {

class StereoWriter : public SinkBase {
  public:
    using SinkBase::SinkBase;

    void configure(stereo::Options options, bool writes) {
        isomers_.emplace(kinds_, options);
        delocalisation_.emplace(kinds_);
        writes_ = writes;
    }

    // Aromatic bonds are alike, and are no stereo units, so they matter for counting too.
    static constexpr bool kWritesAromatic = true;
    Text aromatise(Text, Mask vertices, const WideMask& edges);

    void emit(Text);

  private:
    void build_graph();
    void find_automorphisms(const stereo::Units& units);

    std::optional<stereo::Isomers> isomers_;
    std::optional<stereo::Delocalisation> delocalisation_;
    bool writes_ = false;
    Mask aromatic_vertices_ = 0;
    WideMask aromatic_edges_{};
    GraphLabeller labeller_;
    const std::function<void()> poll_ = [this] { host_.poll(); };
};

}  // namespace molgen
