// The Sink for writers that follow no step of the search, and look at each finished structure.
// They are called through a pointer, so that the engines are compiled once for all of them.
#pragma once

#include <memory>

#include "sink.hpp"

namespace molgen {

class StructureWriter : public SinkBase {
  public:
    using SinkBase::SinkBase;
    virtual ~StructureWriter() = default;

    virtual void note_skeleton(const Group*) {}
    virtual void note_loads() {}
    // For the next structure.
    virtual void note_aromatic(Mask /*vertices*/, const WideMask& /*edges*/) {}
    virtual void write() = 0;
};

class WholeSink : public SinkBase {
  public:
    using SinkBase::SinkBase;

    template <class Writer>
    void use(const auto&... settings) {
        writer_ = std::make_unique<Writer>(host_, kinds_, structure_, settings...);
    }

    void prepare(const Recipe& recipe) { writer_->prepare(recipe); }
    void note_skeleton(const Group* group) { writer_->note_skeleton(group); }
    Text spell_background(Text) { return writer_->note_loads(), Text{}; }
    static constexpr bool kWritesAromatic = true;
    Text aromatise(Text, Mask vertices, const WideMask& edges) {
        return writer_->note_aromatic(vertices, edges), Text{};
    }
    void emit(Text) { writer_->write(); }

  private:
    std::unique_ptr<StructureWriter> writer_;
};

}  // namespace molgen
