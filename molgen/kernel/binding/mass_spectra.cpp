// The prediction of EI mass spectra, for Python.
#include <nanobind/stl/shared_ptr.h>

#include "../mass_spectra/spectrum_scorer.hpp"
#include "plain_graph.hpp"

namespace molgen::spectra {
namespace {

// Its atoms, its shift of hydrogens, its nominal mass and its weight.
using PlainFragment = std::tuple<std::vector<int>, int, int, float>;

auto explain(const MassSpectrum& spectrum, const std::vector<Kind>& kinds,
             const PlainGraph& plain) {
    const Graph graph = graph_of(kinds, plain);
    require(graph.size() <= kMaxAtoms && spectrum.kind_masses.size() == kinds.size() &&
            spectrum.isotopes.size() == kinds.size());
    Environments environments(kinds);
    environments.describe(graph);
    SpectrumScorer scorer(spectrum);
    scorer.upper_bound(environments);
    scorer.score(graph, environments);
    std::vector<PlainFragment> fragments;
    for (const Fragment& fragment : scorer.fragments_of(graph, environments)) {
        std::vector<int> atoms;
        for (int a : members(fragment.piece.atoms)) atoms.push_back(a);
        fragments.emplace_back(atoms, fragment.hydrogen_shift, fragment.mass(), fragment.weight);
    }
    return std::tuple(scorer.cosine, scorer.heights, fragments);
}

}  // namespace

void bind_mass_spectra(nb::module_& m) {
    nb::class_<LibraryModel>(m, "LibraryModel", "Its heights are 32-bit floats.")
        .def(
            "__init__",
            [](LibraryModel* self, std::shared_ptr<const FeatureWeights> rows,
               const nb::bytes& heights, float share) {
                new (self) LibraryModel{std::move(rows), numbers_in<float>(heights), share};
            },
            "rows"_a, "heights"_a, "share"_a);
    nb::class_<MassSpectrum>(m, "MassSpectrum", "See mass_spectra/spectrum_scorer.hpp.")
        .def(nb::init<std::vector<int>, std::vector<float>, std::vector<int>,
                      decltype(MassSpectrum::isotopes), std::shared_ptr<const LibraryModel>,
                      float>(),
             "masses"_a, "heights"_a, "kind_masses"_a, "isotopes"_a, "library"_a.none(), "weight"_a)
        .def("explain", explain, "kinds"_a, "graph"_a,
             "The cosine, the predicted heights, and the fragments.");
    m.def(
        "spectrum_features",
        [](const std::vector<Kind>& kinds, const PlainGraph& plain) {
            const Graph graph = graph_of(kinds, plain);
            Environments environments(kinds);
            environments.describe(graph);
            std::vector<Hash> scratch;
            std::vector<Feature> found;
            each_spectrum_feature(environments, scratch,
                                  [&](Feature feature) { found.push_back(feature); });
            return nb::bytes(found.data(), found.size() * sizeof(Feature));
        },
        "kinds"_a, "graph"_a, "Those of a library model, as 32-bit numbers.");
}

}  // namespace molgen::spectra
