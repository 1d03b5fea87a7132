// Which bonds get a / or a \, and how each follows from the configuration.
//
// Every end of a marked plane needs a slash on one of its bonds. A bond between two such ends
// serves both, and so ties their planes together. Those ties are kept free of cycles where other
// bonds or a written hydrogen allow it. Where not, some configurations cannot be written with
// slashes at all.
#pragma once

#include "layout.hpp"

namespace molgen::stereo {

// A sum modulo 2 of some bits of a configuration, and of a constant.
struct Parity {
    Mask units = 0;
    bool constant = false;

    bool operator()(Mask configuration) const {
        return __builtin_parityll(units & configuration) ^ constant;
    }
    Parity operator^(const Parity& other) const {
        return {units ^ other.units, constant != other.constant};
    }
    Parity operator^(bool flip) const { return {units, constant != flip}; }
};

class Slashes {
  public:
    struct Slash {
        int end, port;  // the port may be kHydrogen
        Parity up;      // whether the port lies above the end
    };

    void assign(const Units& units, Mask planes);

    // With `up` as seen from `from`, if the bond has a slash.
    bool find(int from, int to, Parity& up) const;
    // Whether the slashes cannot show this configuration.
    bool fail_for(Mask configuration) const;

  private:
    void choose(int unit, int side, bool desperate);
    void spread(int unit, Parity first_up);
    Parity up_at(int end, int port) const;
    int plane_at(int atom) const;

    const Units* units_ = nullptr;
    Mask planes_ = 0, reached_ = 0;
    std::vector<Slash> slashes_;
    std::array<Mask, kMostUnits> tied_{};        // for each plane, all that it is tied to
    std::array<Parity, kMostUnits> first_up_{};  // whether its port 0 lies above
    std::vector<Parity> cycles_;                 // each must be zero
};

}  // namespace molgen::stereo
