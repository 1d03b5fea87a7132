"""A structure's predicted mass spectrum, and the fragments that explain the measured peaks."""

from collections import Counter
from collections.abc import Mapping

from molgen.atoms.compositions import spell
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.elucidation.explanation import MassFit
from molgen.elucidation.problem import Problem
from molgen.masses.isotopes import pattern_of
from molgen.properties.kernel_graphs import PlainGraph

_CHIEF_PEAKS = 8


def mass_fit_of(problem: Problem, form: PlainGraph, number: Mapping[int, int]) -> MassFit:
    """`number` has each atom's place in the SMILES."""
    assert problem.comparison and problem.settings.spectrum
    measured, graph = problem.settings.spectrum.nominal(), problem.units.graph_of(form)
    cosine, heights, fragments = problem.comparison.for_kernel.explain(problem.units.kinds, form)
    predicted = {
        mass: height**2 / mass
        for mass, height in zip(problem.comparison.masses, heights, strict=True)
        if height
    }
    highest, hydrogens = max(predicted.values(), default=1), graph.hydrogens()

    ions: dict[int, tuple[float, str, list[int]]] = {}
    for atoms, shift, mass, weight in (fragment for fragment in fragments if fragment[2]):
        counts = Counter(AtomType(graph.atoms[a].element) for a in atoms)
        counts[HYDROGEN] += shift + sum(hydrogens[a] for a in atoms)
        for steps, share in pattern_of({atom.element: n for atom, n in counts.items()}).items():
            if share > 0.2 and weight * share > ions.get(mass + steps, (0,))[0]:
                name = spell(+counts) + "+" + f" ({steps:+} u)" * bool(steps)
                ions[mass + steps] = weight * share, name, sorted(number[a] for a in atoms)
    chief = sorted(measured, key=lambda mass: -mass * measured[mass])[:_CHIEF_PEAKS]
    return MassFit(
        cosine=cosine,
        measured=sorted(measured.items()),
        predicted=[
            (mass, intensity / highest)
            for mass, intensity in predicted.items()
            if intensity > highest / 1000
        ],
        fragments=[
            (mass, *ions.get(mass, (0, "", []))[1:]) for mass in sorted(chief, reverse=True)
        ],
    )
