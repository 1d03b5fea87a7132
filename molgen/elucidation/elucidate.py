"""`elucidate`: the structures that fit some spectra, best first."""

from __future__ import annotations

import os
import warnings
from typing import Unpack

from molgen.constraints.options import Constraints, documents_constraints
from molgen.elucidation.answering import Answerer
from molgen.elucidation.options import Options
from molgen.elucidation.result import Elucidation
from molgen.formula.formula import Formula
from molgen.generation.threads import Poll
from molgen.reading.batch import Structures
from molgen.spectra.files import read_spectra
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.spectra.nmr_data import NmrData
from molgen.utilities.errors import InputError, in_callers_terms


@documents_constraints
def elucidate(
    *files: str | os.PathLike[str],
    formula: str | Formula | None = None,
    top: int = 20,
    shifts: str | os.PathLike[str] | None = None,
    predictor: str | None = None,
    library: str | os.PathLike[str] | None = None,
    likelihood: bool = True,
    candidates: Structures | None = None,
    stretch: int | None = None,
    shift_ranges: bool = True,
    time_limit: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Elucidation:
    """The structures that fit NMR data, an EI mass spectrum or both, best first.

    This is computer-assisted structure elucidation. Warnings name the correlations that the best
    structure stretches, give advice from a mass spectrum, and say if the search is incomplete.
    `higher_valences` is on unless it is given as False. Kekulé forms are always merged.

    Parameters
    ----------
    *files
        A peak table, a list of 13C shifts, an NMReDATA record, or a file in LSD's language; a
        file of mass spectra; or one of each. Each of several mass spectra gets an answer.
    formula
        The molecular formula, unless a file has it. Failing both, formulas are proposed from the
        molecular ion of the mass spectrum.
    top
        How many structures to give. 0 gives all that fit.
    shifts
        A file of assigned 13C spectra to learn from.
    predictor
        What predicts the shifts: "increments", "learned" or "csp5". By default it is the last of
        these that is at hand.
    library
        A file of EI spectra with their structures, to learn from.
    likelihood
        Whether looking like known compounds adds to the score.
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
        formula,
        top,
        shifts,
        predictor,
        library,
        likelihood,
        candidates,
        stretch,
        shift_ranges,
        time_limit,
        seed,
        jobs,
    )
    return find_structures([os.fspath(file) for file in files], options, constraints, lambda: None)


def find_structures(
    files: list[str], options: Options, constraints: Constraints, poll: Poll
) -> Elucidation:
    needs_formula = options.formula is None and options.candidates is None and len(files) == 1
    data, spectra = _read(files, needs_formula)
    options.check_against(bool(data.signals), bool(spectra))
    answerer = Answerer(data, options.checked(), constraints, poll)
    answers = []
    each: list[MassSpectrum | None] = [*spectra] or [None]
    for spectrum in each:
        label = spectrum.label if spectrum and len(spectra) > 1 else ""
        try:
            answers.append(answer := answerer.answer(spectrum, label))
            remarks = answer["notices"]
        except InputError as error:
            if not label or (spectrum is spectra[-1] and not answers):
                raise
            remarks = [str(error)]
        for remark in remarks:
            warnings.warn(f"{label}: " * bool(label) + in_callers_terms(remark), stacklevel=3)
    return Elucidation(answers)


def _read(files: list[str], needs_formula: bool) -> tuple[NmrData, list[MassSpectrum]]:
    """Without NMR data, those have no signals."""
    contents = [read_spectra(name, needs_formula=needs_formula) for name in files]
    nmr = [content for content in contents if isinstance(content, NmrData)]
    spectra = [
        spectrum for content in contents if isinstance(content, list) for spectrum in content
    ]
    if not contents or len(nmr) > 1:
        raise InputError(
            f"give a mass spectrum, one file of NMR data, or both; there are {len(nmr)} of NMR data"
        )
    if nmr and len(spectra) > 1:
        raise InputError(f"NMR data go with one mass spectrum, and there are {len(spectra):,}")
    return nmr[0] if nmr else NmrData(files[0], []), spectra
