"""`elucidate`: the structures that fit NMR data, best first."""

from __future__ import annotations

import math
import os
import warnings
from importlib.util import find_spec
from typing import NamedTuple, Unpack

from molgen.atoms.compositions import Composition
from molgen.constraints.options import Constraints, documents_constraints
from molgen.elucidation import notices
from molgen.elucidation.candidates import Candidate
from molgen.elucidation.formulas import exact_formulas, lsd_with_formula, plan_for
from molgen.elucidation.given import Structures, fit_candidates
from molgen.elucidation.problem import Contradiction, Problem, Settings
from molgen.elucidation.ranking import RANKED_AGAIN, explained
from molgen.elucidation.result import Elucidation
from molgen.elucidation.running import Runner
from molgen.elucidation.search import Search
from molgen.formulas.formula import Formula
from molgen.generation.threads import Poll
from molgen.shifts.increments import built_in_model
from molgen.shifts.learning import learned_model
from molgen.spectra.nmr_data import NmrData
from molgen.spectra.nmr_files import read_nmr_data
from molgen.utilities.errors import InputError, in_callers_terms, whole_number
from molgen.utilities.extras import need_extra

MAX_TOP = 200_000
PREDICTORS = "increments", "learned", "csp5"

_MAX_STRETCH = 100
# More than are asked for are kept, since a better assignment may yet change the order.
_KEPT_AT_LEAST = 50


class Options(NamedTuple):
    """Those of `elucidate`."""

    formula: str | Formula | None
    top: int
    shifts: str | os.PathLike[str] | None
    predictor: str | None
    candidates: Structures | None
    stretch: int | None
    shift_ranges: bool
    time_limit: float | None
    seed: int
    jobs: int | None

    def checked(self) -> Options:
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(
                f"--time-limit takes a positive number of seconds, not {self.time_limit}"
            )
        if self.predictor not in (None, *PREDICTORS):
            raise InputError(
                f"unknown predictor {self.predictor!r}; choose from {', '.join(PREDICTORS)}"
            )
        if self.predictor == "csp5":
            need_extra("nmr", "That predictor")
        elif self.predictor and (self.predictor == "learned") != (self.shifts is not None):
            raise InputError(
                "the predictor `learned` needs --shifts, and `increments` has no use for it"
            )
        default = (
            "csp5" if find_spec("csp5") else "increments" if self.shifts is None else "learned"
        )
        return self._replace(
            top=whole_number("top", self.top, 0, MAX_TOP),
            predictor=self.predictor or default,
            stretch=None
            if self.stretch is None
            else whole_number("stretch", self.stretch, 0, _MAX_STRETCH),
            seed=whole_number("seed", self.seed, 0),
        )


@documents_constraints
def elucidate(
    *files: str | os.PathLike[str],
    formula: str | Formula | None = None,
    top: int = 20,
    shifts: str | os.PathLike[str] | None = None,
    predictor: str | None = None,
    candidates: Structures | None = None,
    stretch: int | None = None,
    shift_ranges: bool = True,
    time_limit: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Elucidation:
    """The structures that fit NMR data, best first: computer-assisted structure elucidation.

    Warnings name the correlations that the best structure stretches, and say if the search is
    incomplete. `higher_valences` is on unless it is given as False. Kekulé forms are always merged.

    Parameters
    ----------
    *files
        A peak table, a list of 13C shifts, an NMReDATA record, or a file in LSD's language.
    formula
        The molecular formula, unless the file has it.
    top
        How many structures to give. 0 gives all that fit.
    shifts
        A file of assigned 13C spectra to learn from.
    predictor
        What predicts the shifts: "increments", "learned" or "csp5". By default it is the last of
        these that is at hand.
    candidates
        A file of structures, or SMILES or molecules, to rank in place of the formula's isomers.
    stretch
        Give just the structures that stretch at most so many correlations past three bonds. By
        default they are stretched as needed.
    shift_ranges
        Whether a carbon's shift limits its hybridization and its neighbours.
    time_limit
        Search until the end or for so many seconds. By default a hard search is given up after a
        fixed amount of work, so that its result is always the same.
    seed
        The seed of the annealing.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Elucidation
        The structures with their scores, assignments and stretched correlations.

    Examples
    --------
    >>> from tempfile import NamedTemporaryFile
    >>> with NamedTemporaryFile("w", buffering=1) as file:
    ...     print("171.0, 60.4, 21.0, 14.2", file=file)
    ...     found = elucidate(file.name, formula="C4H8O2", predictor="increments")
    >>> found[0].molecule.smiles
    'CCOC(C)=O'
    """
    options = Options(
        formula, top, shifts, predictor, candidates, stretch, shift_ranges, time_limit, seed, jobs
    )
    return find_structures([os.fspath(file) for file in files], options, constraints, lambda: None)


def find_structures(
    files: list[str], options: Options, constraints: Constraints, poll: Poll
) -> Elucidation:
    options = options.checked()
    if len(files) != 1:
        raise InputError(f"give one file of NMR data, not {len(files)}")
    data = read_nmr_data(
        files[0], needs_formula=options.formula is None and options.candidates is None
    )
    data, formula = (
        lsd_with_formula(data, options.formula)
        if data.lsd
        else (data, options.formula or data.formula)
    )
    if formula is None and options.candidates is None:
        raise InputError(f"{data.name} has no formula; give --formula")
    if data.lsd and options.candidates is not None:
        raise InputError(
            "--candidates goes with a peak table or NMReDATA, and not with LSD's language"
        )
    plan = plan_for(formula, data, options.jobs, constraints)
    formulas = exact_formulas(plan, data) if formula else None
    model = built_in_model() if options.shifts is None else learned_model(os.fspath(options.shifts))
    settings = Settings(plan, model, bool(options.shift_ranges), options.stretch)
    runner = Runner(
        plan.request.jobs, options.time_limit or (data.lsd.time_limit if data.lsd else None), poll
    )

    if options.candidates is None:
        found, is_complete, remarks = _search(
            _problems(data, formulas or [], settings), options, runner
        )
    else:
        found, is_complete = fit_candidates(options.candidates, formulas, data, settings, runner)
        remarks = ["the time limit was reached before all candidates were fitted"] * (
            not is_complete
        )
    has_shifts = any(signal.shift is not None for signal in data.signals)
    best = explained(
        found, options.top or MAX_TOP, options.predictor == "csp5" and has_shifts, poll
    )
    if not options.top and len(best) == MAX_TOP:
        is_complete, remarks = (
            False,
            [*remarks, f"the list is incomplete, since it is cut at {MAX_TOP:,} structures"],
        )
    remarks = [*(notices.about_best(best[0]) if best else ()), *remarks]
    for remark in remarks:
        warnings.warn(in_callers_terms(remark), stacklevel=3)
    title = f"{os.path.basename(data.name)}{f' as {formula}' * bool(formula)}"
    return Elucidation(
        best, is_complete, title, [*remarks, f"shifts are predicted by: {options.predictor}"]
    )


def _problems(data: NmrData, formulas: list[Composition], settings: Settings) -> list[Problem]:
    """Of several exact formulas, those that the data do not contradict."""
    problems, contradictions = [], []
    for composition in formulas:
        try:
            problems.append(Problem(data, composition, settings))
        except Contradiction as contradiction:
            contradictions.append(contradiction)
    if not problems:
        raise InputError(*contradictions[0].args)
    return problems


def _search(
    problems: list[Problem], options: Options, runner: Runner
) -> tuple[list[Candidate], bool, list[str]]:
    """The candidates, whether the search is complete, and what is to be said of it."""
    kept = max(
        options.top or MAX_TOP, RANKED_AGAIN if options.predictor == "csp5" else _KEPT_AT_LEAST
    )
    searches = [
        Search(problem, runner, kept, options.seed, 1 / len(problems)) for problem in problems
    ]
    for search in searches:
        search.run(wants_all=not options.top)
    found = [
        Candidate(search.problem, finding) for search in searches for finding in search.ranked()
    ]
    remarks = [
        *([] if found else [notices.why_none(searches[0], runner)]),
        *notices.about_search(searches, runner),
    ]
    return found, all(search.is_complete for search in searches), remarks
