"""Spectra and one exact formula, checked against each other and handed to the kernel."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from molgen import _kernel
from molgen.atoms.compositions import Composition, spell
from molgen.atoms.types import HYDROGEN
from molgen.elucidation import correlations
from molgen.elucidation.constraints import callbacks_for
from molgen.elucidation.units import State, Units
from molgen.formula.higher_valences import C
from molgen.generation.plan import Plan
from molgen.properties.likelihood import shipped_weights
from molgen.spectra.lsd_statements import LsdStatements, has_symbol
from molgen.spectra.lsd_substructures import SubAtom
from molgen.spectra.nmr_data import NmrData, Signal
from molgen.utilities.errors import InputError

if TYPE_CHECKING:
    from molgen.masses.comparison import Comparison
    from molgen.masses.library import LibraryModel
    from molgen.spectra.mass_spectrum import MassSpectrum

_NAMED_AT_MOST = 24


class Contradiction(InputError):
    """The data cannot be those of a compound with this formula."""


class Settings(NamedTuple):
    plan: Plan
    """It has the user's constraints."""
    shift_model: _kernel.CarbonShiftModel
    obeys_ranges: bool
    stretch: int | None
    """The most correlations to stretch, or None for as many as are needed."""
    has_likelihood: bool = True
    spectrum: MassSpectrum | None = None
    library: LibraryModel | None = None


class Problem:
    def __init__(
        self,
        data: NmrData,
        composition: Composition,
        settings: Settings,
        *,
        with_groups: bool | None = None,
        may_stretch_any: bool = False,
    ) -> None:
        self.data, self.composition, self.settings = data, composition, settings
        has_groups = (
            settings.plan.request.has_higher_valences if with_groups is None else with_groups
        )
        self.units = Units(composition, with_groups=has_groups, with_classes=not data.lsd)
        self.carbons = [
            signal for signal in data.signals if signal.shift is not None and not data.lsd
        ]
        self.extra_carbons = (
            0 if data.lsd else composition.get(C, 0) - sum(s.atoms for s in self.carbons)
        )
        self.exchangeable = (
            0 if data.lsd else sum(_protons_of(s) for s in data.signals if s.shift is None)
        )
        if self.carbons:
            self._check_counts()
            self._check_shifts()
        self.correlations = correlations.correlations_of(data, self.extra_carbons)
        self.comparison: Comparison | None = None
        if settings.spectrum:
            from molgen.masses.comparison import comparison_for

            self.comparison = comparison_for(
                settings.spectrum, composition, self.units.types, settings.library
            )
        problem = _kernel.ElucidationProblem(
            self.units.for_kernel(),
            [] if data.lsd else self.units.shift_ranges(),
            settings.obeys_ranges,
            settings.stretch is not None,
            self._lsd_signals(data.lsd) if data.lsd else self._signals(),
            [
                correlations.for_kernel(c, data, may_stretch_any=may_stretch_any)
                for c in self.correlations
            ],
            self.exchangeable,
            self._statements(data.lsd) if data.lsd else None,
            settings.shift_model,
            shipped_weights(),
            float(settings.has_likelihood),
            self.comparison.for_kernel if self.comparison else None,
        )
        self.solver = _kernel.Solver(problem, *callbacks_for(settings.plan, self.units))

    def _check_counts(self) -> None:
        name, formula, hydrogens = (
            self.data.name,
            spell(self.composition),
            self.composition.get(HYDROGEN, 0),
        )
        if self.extra_carbons < 0:
            carbons = self.composition.get(C, 0)
            raise Contradiction(
                f"{name} has signals for {carbons - self.extra_carbons} carbons, but {formula} has "
                f"{carbons}; "
                "leave out those of the solvent, and give a multiplet as one signal"
            )
        least = sum(s.atoms * min(s.hydrogens or [0]) for s in self.carbons) + self.exchangeable
        if least > hydrogens:
            raise Contradiction(
                f"{name} has {least} hydrogens, but {formula} has {hydrogens}: "
                + _listed(
                    f"{s.atoms * min(s.hydrogens)} on {s.label}"
                    for s in self.data.signals
                    if s.hydrogens and min(s.hydrogens)
                )
            )
        room = sum(n * (atom.valence - 1) for atom, n in self.composition.items() if atom != C)
        if self.exchangeable > room:
            labels = _listed(s.label for s in self.data.signals if s.shift is None)
            raise Contradiction(
                f"{name} has protons without a 13C shift ({labels}), but the heteroatoms of "
                f"{formula} can bear {room}"
            )
        most = (
            sum(s.atoms * max(s.hydrogens or [4]) for s in self.carbons)
            + 3 * self.extra_carbons
            + room
        )
        if most < hydrogens:
            raise Contradiction(
                f"{name} leaves room for {most} hydrogens, but {formula} has {hydrogens}; check "
                "each signal's hydrogens"
            )

    def _check_shifts(self) -> None:
        spans = [(self.units.states[i].hydrogens, span) for i, _, span in self.units.spans()]
        for signal in self.carbons if self.settings.obeys_ranges else ():
            own = [
                span for hydrogens, span in spans if hydrogens in (signal.hydrogens or [hydrogens])
            ]
            low, high = min((s.low for s in own), default=0), max((s.high for s in own), default=0)
            # A near miss is left to the search, which prices it.
            if signal.shift is not None and not low - 15 <= signal.shift <= high + 15:
                kind = (
                    "/".join(("C", "CH", "CH2", "CH3")[n] for n in sorted(signal.hydrogens or ()))
                    or "carbon"
                )
                raise Contradiction(
                    f"{self.data.name}: signal {signal.label} is a {kind} at {signal.shift:g} ppm, "
                    f"which in {spell(self.composition)} "
                    f"can only lie from {low:.0f} to {high:.0f}; correct it, or see "
                    "--no-shift-ranges"
                )

    def _states(self, is_allowed: Callable[[State], bool]) -> int:
        return sum(1 << i for i, state in enumerate(self.units.states) if is_allowed(state))

    def _signals(self) -> list[_kernel.Signal]:
        found = []
        for i, (signal, seen) in enumerate(
            zip(self.data.signals, correlations.seen_peaks(self.data), strict=True)
        ):
            if signal.shift is None:
                found.append(_kernel.Signal(math.nan, -1, 0, _protons_of(signal), False, i, *seen))
                continue
            states = sum(
                1 << k
                for k, s in self.units.carbon_states()
                if s.hydrogens in (signal.hydrogens or [s.hydrogens])
            )
            found.append(
                _kernel.Signal(
                    signal.shift,
                    self.units.plain.index(C),
                    states,
                    signal.atoms,
                    signal.may_have_more,
                    i,
                    *seen,
                )
            )
        return found

    def _lsd_signals(self, lsd: LsdStatements) -> list[_kernel.Signal]:
        """Atoms that nothing tells apart are twins, so that each structure is built less often."""
        named = {
            atom for c in self.correlations for atom in c.peaks[0].sources + c.peaks[0].targets
        }
        named |= {
            sub.assigned
            for own in lsd.filter.substructures
            for sub in own
            if sub.assigned is not None
        }
        keys: list[object] = []
        found = []
        for i, (signal, own) in enumerate(zip(self.data.signals, lsd.atoms, strict=True)):
            limits = Counter(limit[1:] for limit in lsd.limits if limit.atom == i)
            keys.append(
                i
                if i in named
                else (own, signal.shift, limits, [i in limit.among for limit in lsd.limits])
            )
            unit = self.units.plain.index(own.atom)
            states = sum(
                1 << k
                for k, s in enumerate(self.units.states)
                if s.unit == unit and s.raises in own.raises and s.hydrogens in own.hydrogens
            )
            shift = math.nan if signal.shift is None else signal.shift
            found.append(
                _kernel.Signal(shift, unit, states, 1, False, keys.index(keys[-1]), 0, 0, [], [])
            )
        return found

    def _statements(self, lsd: LsdStatements) -> _kernel.Statements:
        def sub_atom(sub: SubAtom) -> _kernel.SubstructureAtom:
            states = self._states(
                lambda s: (
                    s.raises in sub.raises
                    and s.hydrogens in sub.hydrogens
                    and (not sub.atom or has_symbol(self.units.plain[s.unit], sub.atom))
                )
            )
            return _kernel.SubstructureAtom(
                states, -1 if sub.assigned is None else sub.assigned, sub.earlier
            )

        return _kernel.Statements(
            lsd.bonds,
            [
                _kernel.NeighbourLimit(atom, sorted(among), least, most)
                for atom, among, least, most in lsd.limits
            ],
            [_kernel.Substructure(list(map(sub_atom, own))) for own in lsd.filter.substructures],
            lsd.filter.expression,
        )


def _protons_of(signal: Signal) -> int:
    return signal.atoms * max(min(signal.hydrogens or [1]), 1)


def _listed(items: Iterable[str]) -> str:
    words = list(items)
    return ", ".join(words[:_NAMED_AT_MOST]) + ", ..." * (len(words) > _NAMED_AT_MOST)
