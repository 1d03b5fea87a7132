"""What the user must be told beside the list: how far it can be trusted, or why it is empty."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from molgen.atoms.compositions import spell, unsaturation_of
from molgen.elucidation.candidates import Candidate
from molgen.elucidation.explanation import Explanation, mean_deviation, stretched_in
from molgen.elucidation.problem import Problem
from molgen.elucidation.running import Runner
from molgen.elucidation.search import SECOND, Search

if TYPE_CHECKING:
    from molgen.masses.molecular_ion import Proposal
    from molgen.spectra.mass_spectrum import MassSpectrum

_PROPOSED, _STRONG_PEAK = 8, 0.1
# The mean deviation of a right structure is about one spread.
_POOR_FIT = 2.2
_MOST_TO_BLAME = 3


def about_best(best: Explanation) -> Iterator[str]:
    if stretched := stretched_in(best):
        yield f"the best structure stretches {', '.join(stretched)}"
    if outside := dict.fromkeys(
        f"{label} ({seen:g} ppm)"
        for _, label, seen, *_, is_outside in best["carbons"]
        if is_outside
    ):
        yield (
            "in the best structure, the shift is outside the usual range for signal "
            f"{', '.join(outside)}; see --no-shift-ranges"
        )
    scaled = {
        label: abs(seen - predicted) / spread
        for _, label, seen, predicted, spread, _ in best["carbons"]
        if seen is not None
    }
    if scaled and sum(scaled.values()) > _POOR_FIT * len(scaled):
        worst = ", ".join(sorted(scaled, key=scaled.__getitem__, reverse=True)[:3])
        yield (
            f"even the best structure fits the shifts poorly, by {mean_deviation(best):.1f} ppm on "
            f"average and worst at signals {worst}; check the formula and the hydrogens"
        )


def about_search(searches: Sequence[Search], runner: Runner) -> Iterator[str]:
    unfinished = [search for search in searches if not search.is_complete]
    if not unfinished:
        return
    cause = (
        "the time limit was reached, so the search is" if runner.has_time_limit else "the search is"
    )
    if all(search.has_agreed for search in unfinished):
        yield f"{cause} incomplete, though independent runs agree on the best structure"
    else:
        yield (
            f"{cause} incomplete, and may have missed the best structure; add correlations or "
            "constraints, or see --time-limit"
        )


def why_none(search: Search, runner: Runner) -> str:
    problem = search.problem
    verdict = (
        "no structure of {} fits" if search.is_complete else "found no structure of {} that fits"
    )
    head = f"{verdict.format(spell(problem.composition))} {problem.data.name}"
    if (
        problem.data.signals
        and search.stretch is not None
        and (nearest := _nearest(search, runner))
    ):
        reasons = list(about_best(nearest))[:2]
        if reasons:
            return f"{head}. With more allowed, {'; and '.join(reasons)}"
    if not problem.data.signals:
        return f"{head}; check the constraints"
    if problem.data.lsd:
        return (
            f"{head}; check its MULT, BOND and PROP lines, its substructures, and any constraints"
        )
    return f"{head}; check the hydrogens of each signal, and any constraints"


def _nearest(search: Search, runner: Runner) -> Explanation | None:
    """The best structure if any correlation may be stretched, by a short search."""
    given = search.problem
    problem = Problem(
        given.data, given.composition, given.settings._replace(stretch=None), may_stretch_any=True
    )
    relaxed = Search(problem, runner.without_time_limit(), 1, 0, 0.15)
    if not problem.data.lsd:
        relaxed.run()
    for most in range(search.needed() + _MOST_TO_BLAME + 1) if problem.data.lsd else ():
        if not relaxed.exhaust(most, 3 * SECOND) or relaxed.findings:
            break
    best = relaxed.findings.best()
    return next(Candidate(problem, best).explanations()) if best else None


def about_masses(problem: Problem) -> Iterator[str]:
    from molgen.masses.advice import advice_for
    from molgen.masses.comparison import nominal_mass_of

    spectrum, composition = problem.settings.spectrum, problem.composition
    assert spectrum and problem.comparison
    intensities, possible = spectrum.nominal(), set(problem.comparison.masses)
    foreign = sorted(
        (mass for mass in intensities if mass not in possible),
        key=intensities.__getitem__,
        reverse=True,
    )
    if strong := [mass for mass in foreign if intensities[mass] > _STRONG_PEAK]:
        yield (
            f"no piece of {spell(composition)} has the mass of the peak at m/z "
            f"{', '.join(map(str, strong[:5]))}; check the formula"
        )
    formula = Counter(atom.element for atom in Counter(composition).elements())
    molecule = sum(nominal_mass_of(atom) * count for atom, count in composition.items())
    for rule in advice_for(spectrum, {**formula, "rings": unsaturation_of(composition)}, molecule):
        yield f"advice from the mass spectrum, not applied: {rule}"


def about_proposals(
    spectrum: MassSpectrum, proposals: Sequence[Proposal], searched: int
) -> Iterator[str]:
    from molgen.masses.molecular_ion import why_absent

    mass = proposals[0].mass
    named = [
        own.formula + f" (m/z {own.mass})" * (own.mass != mass) for own in proposals[:_PROPOSED]
    ]
    others = f"; less likely, and not searched: {', '.join(named[searched:])}" * (
        len(named) > searched
    )
    yield (
        f"with m/z {mass} as the molecular ion, the formula may be "
        f"{', '.join(named[:searched])}{others}"
    )
    if reason := why_absent(spectrum, mass):
        yield (
            f"the molecular ion seems to be absent, and m/z {mass} a fragment: {reason}; give "
            "--formula"
        )
