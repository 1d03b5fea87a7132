"""`formulas`: the neutral formulas for a measured mass."""

import math
import os
import warnings
from decimal import Decimal

from molgen.masses.adducts import read_adduct
from molgen.masses.ranking import DEFAULT_ELEMENTS, FormulaMatch, rank_formulas, read_elements
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.utilities.errors import InputError, in_callers_terms, whole_number

DEFAULT_PPM, MAX_PPM, MAX_DA = 5, 10_000, 1


def formulas(
    mz: float | str | None = None,
    *,
    adduct: str | None = None,
    ppm: float | None = None,
    da: float | None = None,
    elements: str | None = None,
    spectrum: str | os.PathLike[str] | None = None,
    top: int = 20,
    count: bool = False,
) -> list[FormulaMatch]:
    """The neutral molecular formulas for a measured mass, best first.

    They are ranked by their error and their element ratios. With a spectrum, its isotope pattern
    and the fragment peaks that subformulas explain count too.

    Parameters
    ----------
    mz
        The m/z of the monoisotopic peak. By default it is the precursor of each spectrum.
    adduct
        Such as "[M+Na]+", "[M-H]-" or "[M+2H]2+", or "M" for a neutral mass. By default it is that
        of the spectrum, or else "[M+H]+", or "[M-H]-" for a spectrum of negative ions.
    ppm
        The tolerance in parts per million, by default 5.
    da
        The tolerance in daltons, in place of `ppm`.
    elements
        Ranges such as "C1-40H0-80N0-4O0-10", or symbols such as "CHNO" for any number of each. By
        default they are C, H, N, O, P, S and the halogens.
    spectrum
        A file of one or more mass spectra. Each gets an answer.
    top
        How many formulas to give for each. 0 gives all.
    count
        Count the isomers of each formula that is given.

    Returns
    -------
    list of FormulaMatch
        `pandas.DataFrame` takes it as it is.

    Examples
    --------
    >>> best = formulas(195.0877)[0]
    >>> best.formula, best.unsaturation
    ('C8H10N4O2', 6)
    """
    top = whole_number("top", top, 0)
    if ppm is not None and da is not None:
        raise InputError("give --ppm or --da, not both")
    if not 0 < (DEFAULT_PPM if ppm is None else ppm) <= MAX_PPM or not (
        da is None or 0 < da <= MAX_DA
    ):
        raise InputError(
            f"the tolerance must be above 0, and at most {MAX_PPM:,} ppm or {MAX_DA} Da"
        )
    if mz is None and spectrum is None:
        raise InputError("give an m/z, or --spectrum with a precursor")
    ranges = read_elements(DEFAULT_ELEMENTS if elements is None else elements)
    given, ion = (
        None if mz is None else _number(mz),
        None if adduct is None else read_adduct(adduct),
    )
    spectra = [] if spectrum is None else _read(os.fspath(spectrum))

    def answer(own: MassSpectrum | None) -> list[FormulaMatch]:
        if not (measured := given or (own and own.precursor and _number(own.precursor))):
            raise InputError("the spectrum names no precursor; give its m/z")
        tolerance = da or float(measured) * (ppm or DEFAULT_PPM) / 1e6
        _warn_if_rounded(measured, tolerance)
        if own and not own.is_exact and tolerance < 0.1:
            _warn("fragments are not used where a spectrum's masses have fewer than three decimals")
        stated = own.adduct or ("[M-H]-" if own.is_negative else "") if own else ""
        found = rank_formulas(
            float(measured), ion or read_adduct(stated or "[M+H]+"), tolerance, ranges, own, top
        )
        if not found:
            _warn(
                f"no formula is within {tolerance * 1000:.2g} mDa of {measured}; see --adduct, "
                "--ppm and --elements"
            )
        return found

    if len(spectra) < 2:
        found = answer(spectra[0] if spectra else None)
    else:
        found = []
        for own in spectra:
            try:
                found += (match._replace(spectrum=own.label) for match in answer(own))
            except InputError as error:
                _warn(f"{spectrum}, line {own.line}: {error}")
    return _with_isomers(found) if count else found


def _read(name: str) -> list[MassSpectrum]:
    from molgen.reading.text_files import read_bytes
    from molgen.spectra.files import mass_spectra_in

    return mass_spectra_in(read_bytes(name), name)


def _number(mz: float | str) -> Decimal:
    """It keeps the decimals that were typed."""
    try:
        number = Decimal(str(mz).strip().replace(",", "."))
    except ArithmeticError:
        number = Decimal(0)
    if not number.is_finite() or not 0 < float(number) < math.inf:
        raise InputError(f"an m/z is a positive number, not {str(mz)[:40]!r}")
    return number


def _warn_if_rounded(mz: Decimal, tolerance: float) -> None:
    rounding = 0.5 * 10.0 ** min(int(mz.as_tuple().exponent), 0)
    if mz == mz.to_integral_value() and tolerance < 0.1:
        _warn(
            f"{mz} looks like a nominal mass, but is taken as exact; for a nominal one give --da "
            "0.5"
        )
    elif rounding > 2 * tolerance:
        _warn(
            f"{mz} has too few decimals for a tolerance of {tolerance * 1000:.2g} mDa; give more, "
            f"or --da {rounding:g}"
        )


def _with_isomers(found: list[FormulaMatch]) -> list[FormulaMatch]:
    from molgen.counting.choice import count_if_in_reach
    from molgen.generation.plan import Plan
    from molgen.generation.request import checked_request

    formulas = dict.fromkeys(match.formula for match in found)
    counts = {own: count_if_in_reach(Plan(checked_request(own)), lambda: None) for own in formulas}
    if beyond := [own for own, isomers in counts.items() if isomers is None]:
        _warn(f"{len(beyond)} of the formulas are too large to be counted, such as {beyond[0]}")
    return [match._replace(isomers=counts[match.formula]) for match in found]


def _warn(message: str) -> None:
    warnings.warn(in_callers_terms(message), stacklevel=1)
