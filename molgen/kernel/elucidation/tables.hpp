// A problem, checked, and with the tables that the searches look things up in.
#pragma once

#include "problem.hpp"

namespace molgen::spectra {

// The classes of the neighbours that a carbon has so far, as a number. With none it is 0.
using Neighbourhood = std::uint16_t;

// What a carbon with some signal can become, given its neighbourhood.
struct Prospects {
    States states = 0;
    States finished = 0;              // if it gets no further neighbour
    Classes allowed = 0;              // of further neighbours
    Classes required = Classes(~0u);  // among them
};

class Tables : public Problem {
  public:
    // The states of one unit that have one class. A heteroatom gets one with its first bond.
    struct Variant {
        States states;
        int unit, neighbour_class;
    };

    explicit Tables(Problem problem);

    int raises(const State& state) const {
        return formula.units[state.unit].valence - state.hydrogens - state.degree;
    }
    // -1 if there is no such.
    int state_of(int unit, int hydrogens, int degree) const {
        return state_at_[(unit * 8 + hydrogens) * 8 + degree];
    }
    int class_of(int kind, int degree, int raises) const {
        return formula.classes[kind][degree == 1 && raises        ? 1
                                     : degree == 2 && raises == 2 ? 2
                                                                  : 0];
    }
    // With the bonds to its tails.
    int class_of_unit(int unit, int degree, int raises) const;
    bool is_carbon(int unit) const { return formula.units[unit].plain == carbon; }

    Neighbourhood with(Neighbourhood before, int neighbour_class) const {
        return grown_[before][neighbour_class];
    }
    // Null if no carbon is like that.
    const ShiftRange* range_of(Neighbourhood neighbourhood, int hydrogens) const {
        const int index = hydrogens > 4 ? -1 : range_at_[neighbourhood][hydrogens];
        return index < 0 ? nullptr : &ranges[index];
    }
    // How many ppm the signal lies outside the range. 0 if ranges are not obeyed.
    float excess(int signal, const ShiftRange& range) const;
    States states_of(int signal) const {
        return signal == kNoSignal ? states_of_plain[carbon] : signals[signal].states;
    }
    bool may_have(int signal, int hydrogens) const {
        return hydrogens < 8 && states_of(signal) & with_hydrogens[hydrogens];
    }
    // By neighbourhood.
    std::vector<Prospects> prospects_of(int signal) const;
    bool is_seen(bool is_cosy, int from, int to) const {
        return seen_[from * signals.size() + to] & (1 + is_cosy);
    }

    int size = 0;              // the number of atoms
    int carbon = -1;           // its unit; -1 in LSD's language, where carbons are like any atoms
    int extra_carbons = 0;     // beyond those that the signals' counts ask for
    std::vector<int> protons;  // the signal of each proton on a heteroatom that has a correlation
    std::vector<std::vector<int>> correlations_of;  // by signal
    std::vector<Variant> variants;
    std::vector<States> states_of_plain;  // by unit
    std::array<States, 8> with_hydrogens{}, with_degree{};
    States with_raises = 0, with_tails = 0;

  private:
    void check() const;
    void list_states();
    void list_neighbourhoods();

    std::vector<std::int8_t> state_at_;
    std::vector<std::array<Neighbourhood, kMaxClasses>> grown_;
    std::vector<std::array<int, 5>> range_at_;
    std::vector<std::uint8_t> seen_;
};

}  // namespace molgen::spectra
