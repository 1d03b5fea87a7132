// What each atom of a graph counts as in a table of substituent increments.
#pragma once

#include <vector>

#include "../environments/environments.hpp"

namespace molgen::spectra {

// A group is named for the atom through which it is bound. shifts/increments.toml has a row for
// each, under its name in kGroupNames.
enum Group : std::uint8_t {
    kAlkyl,
    kAlkenyl,
    kAlkynyl,
    kAryl,
    kCumulated,
    kAldehyde,
    kKetone,
    kCarboxyl,
    kAmide,
    kImine,
    kThiocarbonyl,
    kNitrile,
    kHydroxy,
    kAlkoxy,
    kAcyloxy,
    kAmino,
    kAmido,
    kAza,
    kNitro,
    kAmmonium,
    kSulfanyl,
    kSulfinyl,
    kSulfonyl,
    kFluoro,
    kChloro,
    kBromo,
    kIodo,
    kSilyl,
    kPhosphorus,
    kOther,
    kTerminal,  // the end of another group, such as =O, ≡N or O⁻
    kGroups,
};

inline constexpr std::array<const char*, kGroups> kGroupNames{
    "alkyl",      "alkenyl",  "alkynyl", "aryl",         "cumulated", "aldehyde", "ketone",
    "carboxyl",   "amide",    "imine",   "thiocarbonyl", "nitrile",   "hydroxy",  "alkoxy",
    "acyloxy",    "amino",    "amido",   "aza",          "nitro",     "ammonium", "sulfanyl",
    "sulfinyl",   "sulfonyl", "fluoro",  "chloro",       "bromo",     "iodo",     "silyl",
    "phosphorus", "other",    "terminal"};

constexpr bool is_carbonyl(Group group) { return group >= kAldehyde && group <= kAmide; }

class FunctionalGroups {
  public:
    void find(const Graph& graph, const Environments& environments);

    std::vector<Group> of;                        // by atom
    std::vector<char> is_aromatic;                // by atom
    std::vector<RingFacts::Ring> aromatic_rings;  // of five and six atoms only

  private:
    Group of_carbon(int a) const;
    Group of_heteroatom(int a) const;

    const Graph* graph_ = nullptr;
    const Environments* environments_ = nullptr;
};

}  // namespace molgen::spectra
