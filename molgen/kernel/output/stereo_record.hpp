// The V2000 record of a stereoisomer.
#pragma once

#include "../stereo/depiction.hpp"
#include "../stereo/isomers.hpp"

namespace molgen {

class StereoRecord {
  public:
    // A record that could not be drawn has this, its SMILES and its last line. Python draws it.
    static constexpr char kNotDrawn = '\1';

    explicit StereoRecord(const std::vector<Kind>& kinds) : kinds_(kinds) {}

    // For the structure in Kekulé form, once the isomers have been started.
    void begin(const Graph& structure, const stereo::Isomers& isomers);
    // That of the current isomer. Returns its end.
    char* write(char* out, stereo::Isomers& isomers);

  private:
    bool is_either(int a, int b, Mask marked) const;

    const std::vector<Kind>& kinds_;
    stereo::Depiction depiction_;
    Mask easily_lost_ = 0;  // the units that RDKit may not read
};

}  // namespace molgen
