// Writes V2000 records of an SD file, with hydrogens implicit and all coordinates zero.
#pragma once

#include "sink.hpp"

namespace molgen {

class SdfWriter : public SinkBase {
  public:
    using SinkBase::SinkBase;

    void emit(Text);
};

}  // namespace molgen
