// Takes each finished structure on to its stereoisomers, and writes or counts those.
#pragma once

#include "../stereo/delocalisation.hpp"
#include "../symmetry/graph_labeller.hpp"
#include "line_cache.hpp"
#include "plain_stereo.hpp"
#include "stereo_record.hpp"
#include "whole_sink.hpp"

namespace molgen {

class StereoWriter final : public StructureWriter {
  public:
    enum class Output { kCount, kSmiles, kSdf };

    StereoWriter(Host& host, const std::vector<Kind>& kinds, const Structure& structure,
                 stereo::Options options, Output output);

    void note_skeleton(const Group* group) override {
        plain_.note_skeleton(delocalisation_.can_apply() ? nullptr : group);
    }
    void note_loads() override { plain_.note_loads(), cache_.clear(); }
    // Aromatic bonds are alike, and are no stereo units, so they matter for counting too.
    void note_aromatic(Mask vertices, const WideMask& edges) override;
    void write() override;

  private:
    void write_plain();
    void start_plain();
    void write_each();
    void add_count(stereo::Count count);
    void build_graph();
    void find_automorphisms(const stereo::Units& units);

    const stereo::Options options_;
    const Output output_;
    stereo::Isomers isomers_;
    stereo::Delocalisation delocalisation_;
    PlainStereo plain_;
    LineCache cache_;
    StereoRecord record_;
    Graph kekule_form_;
    std::vector<char> letters_;  // by kind; 0 unless it is one letter
    Mask aromatic_vertices_ = 0;
    WideMask aromatic_edges_{};
    GraphLabeller labeller_;
    const std::function<void()> poll_ = [this] { host_.poll(); };
};

}  // namespace molgen
