"""Answering for one compound: its formulas, their searches, and what is to be said of them."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress

from molgen.constraints.options import Constraints
from molgen.elucidation import notices
from molgen.elucidation.candidates import Candidate
from molgen.elucidation.explanation import Answer
from molgen.elucidation.formulas import exact_formulas, lsd_with_formula, plan_for
from molgen.elucidation.given import fit_candidates, read_candidates
from molgen.elucidation.options import MAX_TOP, Options
from molgen.elucidation.problem import Contradiction, Problem, Settings
from molgen.elucidation.ranking import RANKED_AGAIN, explained
from molgen.elucidation.running import Runner
from molgen.elucidation.search import Search
from molgen.formula.formula import Formula
from molgen.generation.emptiness import misfit
from molgen.generation.threads import Poll
from molgen.shifts.increments import built_in_model
from molgen.shifts.learning import learned_model
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.spectra.nmr_data import NmrData
from molgen.utilities.errors import InputError

# More than are asked for are kept, since a better assignment may yet change the order.
_KEPT_AT_LEAST = 50
# Of the formulas that a molecular ion suggests, so many are searched, if they score this near.
_SEARCHED, _FORMULA_MARGIN = 3, 3.0
_PRICE_OF_EXTRA_CARBON = 1.0

Outcome = tuple[list[Candidate], bool, list[str]]
"""The candidates, whether they are all, and what is to be said of that."""


class Answerer:
    """What several mass spectra have in common is read and learned once."""

    def __init__(
        self, data: NmrData, options: Options, constraints: Constraints, poll: Poll
    ) -> None:
        self._options, self._constraints, self._poll = options, constraints, poll
        self._formula = options.formula or data.formula
        if data.lsd:
            if options.candidates is not None:
                raise InputError("--candidates does not go with LSD's language")
            data, self._formula = lsd_with_formula(data, options.formula)
        self._data = data
        self._jobs = plan_for(self._formula or "CH4", data, options.jobs, constraints).request.jobs
        self._candidates = (
            None if options.candidates is None else read_candidates(options.candidates)
        )
        shifts, library = options.shifts, options.library
        self._shift_model = built_in_model() if shifts is None else learned_model(os.fspath(shifts))
        self._library = None
        if library is not None:
            from molgen.masses.library import library_model

            self._library = library_model(os.fspath(library))

    def answer(self, spectrum: MassSpectrum | None, label: str) -> Answer:
        options, data = self._options, self._data
        runner = Runner(
            self._jobs,
            options.time_limit or (data.lsd.time_limit if data.lsd else None),
            self._poll,
        )
        formula, remarks = self._formula, []
        if spectrum:
            _check_is_electron_ionisation(spectrum)
            if not formula and spectrum.formula:
                formula, remarks = (
                    spectrum.formula,
                    [f"taking the formula {spectrum.formula} from the file"],
                )
        for stated in data.formula, spectrum and spectrum.formula:
            if stated and formula and _are_other_formulas(stated, formula):
                remarks.append(f"the file has the formula {stated}, and {formula} is taken instead")
        if self._candidates is not None:
            settings = self._settings(formula, spectrum)
            formulas = exact_formulas(settings.plan, data) if formula else None
            found, is_complete = fit_candidates(self._candidates, formulas, data, settings, runner)
            more = [] if is_complete else ["the time limit was reached before all were fitted"]
        elif formula:
            found, is_complete, more = self._search(self._problems(formula, spectrum), runner)
        elif spectrum:
            found, is_complete, more = self._search_proposed(spectrum, runner)
        else:
            raise InputError(f"{data.name} has no formula; give --formula")

        has_shifts = any(signal.shift is not None for signal in data.signals)
        best = explained(
            found, options.top or MAX_TOP, options.predictor == "csp5" and has_shifts, self._poll
        )
        if not options.top and len(best) == MAX_TOP:
            is_complete = False
            more.append(f"the list is incomplete, since it is cut at {MAX_TOP:,} structures")
        if best:
            remarks += notices.about_best(best[0])
            remarks += (
                notices.about_masses(max(found, key=lambda c: c.score).problem) if spectrum else ()
            )
        name = label or os.path.basename(data.name)
        return Answer(
            label=label,
            title=f"{name} as {formula}" if formula else name,
            explanations=best,
            is_complete=is_complete,
            notices=remarks + more,
            methods=list(self._methods(has_shifts, bool(spectrum))),
        )

    def _methods(self, has_shifts: bool, has_masses: bool) -> Iterator[str]:
        if has_shifts:
            yield f"the predictor of the shifts is {self._options.predictor}"
        if has_masses:
            source = (
                f"a model of {self._library.spectra:,} spectra"
                if self._library
                else "rules of fragmentation"
            )
            yield f"the mass spectra are predicted by {source}"

    def _settings(self, formula: str | Formula | None, spectrum: MassSpectrum | None) -> Settings:
        options = self._options
        plan = plan_for(formula, self._data, options.jobs, self._constraints)
        return Settings(
            plan,
            self._shift_model,
            bool(options.shift_ranges),
            options.stretch,
            bool(options.likelihood),
            spectrum,
            self._library,
        )

    def _problems(self, formula: str | Formula, spectrum: MassSpectrum | None) -> list[Problem]:
        """Of its exact formulas, those that the data do not contradict."""
        settings = self._settings(formula, spectrum)
        problems, contradictions = [], []
        for composition in exact_formulas(settings.plan, self._data):
            try:
                problems.append(Problem(self._data, composition, settings))
            except Contradiction as contradiction:
                contradictions.append(contradiction)
        if not problems:
            raise InputError(*contradictions[0].args)
        return problems

    def _search(self, problems: Sequence[Problem], runner: Runner) -> Outcome:
        options = self._options
        kept = max(
            options.top or MAX_TOP, RANKED_AGAIN if options.predictor == "csp5" else _KEPT_AT_LEAST
        )
        searches = [Search(own, runner, kept, options.seed, 1 / len(problems)) for own in problems]
        for i, search in enumerate(searches):
            runner.share(len(searches) - i)
            search.run(wants_all=not options.top)
        found = [Candidate(own.problem, finding) for own in searches for finding in own.ranked()]
        remarks = [] if found else [notices.why_none(searches[0], runner)]
        return (
            found,
            all(search.is_complete for search in searches),
            [*remarks, *notices.about_search(searches, runner)],
        )

    def _search_proposed(self, spectrum: MassSpectrum, runner: Runner) -> Outcome:
        """The likelihood compares only isomers, so each formula's best counts as 0."""
        from molgen.masses.molecular_ion import propose_formulas

        proposals, scored = propose_formulas(spectrum), []
        for proposal in proposals[: 100 if self._data.signals else 20]:
            try:
                problem = self._problems(proposal.formula, spectrum)[0]
            except InputError:
                continue
            if not misfit(problem.settings.plan):
                extra = problem.extra_carbons if problem.carbons else 0
                scored.append((proposal.score - _PRICE_OF_EXTRA_CARBON * extra, proposal, problem))
        if not scored:
            raise InputError(
                "no formula fits the molecular ion and all else that is given; give --formula"
            )
        scored.sort(key=lambda entry: -entry[0])
        chosen = [
            entry for entry in scored[:_SEARCHED] if entry[0] >= scored[0][0] - _FORMULA_MARGIN
        ]
        found, is_complete, remarks = self._search([problem for _, _, problem in chosen], runner)
        merits = {
            problem: score
            - max((c.finding.fit.likelihood for c in found if c.problem is problem), default=0)
            for score, _, problem in chosen
        }
        found = [c._replace(for_formula=merits[c.problem] - merits[chosen[0][2]]) for c in found]
        return (
            found,
            is_complete,
            [
                *notices.about_proposals(
                    spectrum, [proposal for _, proposal, _ in scored], len(chosen)
                ),
                *remarks,
            ],
        )


def _are_other_formulas(stated: str, taken: str | Formula) -> bool:
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        return Formula(stated) != Formula(str(taken))
    return False


def _check_is_electron_ionisation(spectrum: MassSpectrum) -> None:
    if spectrum.is_tandem:
        raise InputError(
            "this is an MS/MS or electrospray spectrum, and structures are ranked by EI spectra; "
            "`molgen formulas` finds its formula"
        )
    if not spectrum.nominal():
        raise InputError("the mass spectrum has no peaks")
