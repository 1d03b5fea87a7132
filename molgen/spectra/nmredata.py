"""Reading the signals and cross peaks of an NMReDATA record, but not its structure.

The numbers of the atoms serve only to count equivalent carbons, and to put a proton on its carbon
where the assignment does so.
"""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from molgen.spectra.nmr_data import (
    CARBON_SHIFTS,
    COSY,
    HMBC,
    PROTON_SHIFTS,
    CrossPeak,
    NmrData,
    Signal,
    signals_at,
)
from molgen.utilities.errors import InputError

_TAG = re.compile(r"^>.*<NMREDATA_([^>]+)>.*\n((?:(?!>\s*<|\$\$\$\$).*\n?)*)", re.M | re.I)
_NUMBER = re.compile(r"-?\d+(?:\.\d*)?")
_HSQC = "HSQC"
_EXPERIMENTS = {"2D_13C_1J_1H": _HSQC, "2D_13C_NJ_1H": HMBC, "2D_1H_NJ_1H": COSY}
_CARBON, _PROTON = "13C", "1H"


class _Resonance(NamedTuple):
    shift: float
    atoms: list[str]


def is_nmredata(text: str) -> bool:
    return bool(re.search(r"^>.*<NMREDATA_", text, re.M | re.I))


def read_nmredata(text: str, name: str) -> NmrData:
    tags = [(tag.upper().partition("#")[0], _lines(body)) for tag, body in _TAG.findall(text)]
    if (records := sum(tag == "ASSIGNMENT" for tag, _ in tags)) != 1:
        raise InputError(f"{name} must have one NMREDATA_ASSIGNMENT, and has {records}")
    return _Record(name, tags).read()


def _lines(body: str) -> list[str]:
    """Without comments. From version 1.1 a backslash ends each line."""
    lines = re.split(
        r"\\\s*\n|\n", re.sub(r'<"(.*?)">', lambda m: re.sub(r"[,/;|&()]", "_", m[1]), body)
    )
    return [own for line in lines if (own := line.partition(";")[0].strip("\\ \t"))]


class _Record:
    def __init__(self, name: str, tags: list[tuple[str, list[str]]]) -> None:
        self._name, self._tags = name, tags
        self._resonances = dict(self._assignment())
        self._spots = list(self._cross_peaks())
        self._nuclei = self._find_nuclei()
        self._signals: list[Signal] = []
        self._signal_of: dict[str, int] = {}

    def _lines_of(self, wanted: str) -> list[str]:
        return [line for tag, lines in self._tags if tag == wanted for line in lines]

    def _assignment(self) -> Iterator[tuple[str, _Resonance]]:
        for line in self._lines_of("ASSIGNMENT"):
            if re.match(r"\w+ *=", line):
                continue  # Interchangeable and Equivalent speak of the structure
            label, shift, *atoms = [*(cell.strip() for cell in line.split(",")), "", ""]
            if not _NUMBER.fullmatch(shift):
                raise InputError(f"{self._name}: cannot read the assignment {line[:80]!r}")
            yield label, _Resonance(float(shift), list(filter(None, atoms)))

    def _cross_peaks(self) -> Iterator[tuple[str, list[str], list[str]]]:
        """Each with its experiment, and the labels that it may have in F1 and in F2."""
        unused = []
        for tag, lines in self._tags:
            kind = next(
                (
                    line.partition("=")[2].upper()
                    for line in lines
                    if re.match("Corr?Type", line, re.I)
                ),
                "",
            )
            is_hsqc = tag.startswith("2D_13C_") and re.fullmatch(
                r"H[SM]QC(?!.*(?:SY|TOCSY)).*", kind
            )
            experiment = _HSQC if is_hsqc else _EXPERIMENTS.get(tag)
            spots = [m for line in lines if (m := re.match(r"([^=,/]+)/([^=,/]+)(?:,|$)", line))]
            if tag.startswith("2D") and spots and not experiment:
                unused.append(kind if kind.isalpha() and len(kind) > 2 else tag)
            for spot in spots if experiment else ():
                one, other = (
                    [word.strip() for word in end.strip(" ()").split("|")] for end in spot.groups()
                )
                yield str(experiment), one, other
        if unused:
            warnings.warn(
                f"{self._name}: not used: {', '.join(dict.fromkeys(unused))}", stacklevel=1
            )

    def _listed(self) -> Iterator[tuple[str, str]]:
        """Each label in a 1D spectrum, with the nucleus of that."""
        for tag, lines in self._tags:
            for line in lines if tag.startswith("1D_") else ():
                if labels := re.search(r"\bL=([^=]*?)(?:, *\w+=|$)", line):
                    yield from (
                        (own.strip(), tag.split("_")[1]) for own in re.split("[&,]", labels[1])
                    )

    def _find_nuclei(self) -> dict[str, str]:
        """By the spectra that a label is in, or else by its shift."""
        nuclei = dict(self._listed())
        for experiment, one, other in self._spots:
            nuclei |= dict.fromkeys(
                one, _PROTON if experiment == COSY else _CARBON
            ) | dict.fromkeys(other, _PROTON)
        for label, (shift, atoms) in self._resonances.items():
            if any(atom.startswith("H") for atom in atoms):
                nuclei[label] = _PROTON
            elif label not in nuclei:
                is_proton = label[:1] in "Hh" and PROTON_SHIFTS[0] < shift < PROTON_SHIFTS[1]
                is_carbon = -10 < shift < CARBON_SHIFTS[1] and label[:1] not in "NFP"
                nuclei[label] = _PROTON if is_proton else _CARBON if is_carbon else ""
        return nuclei

    def _labels_of(self, nucleus: str) -> list[str]:
        return [label for label in self._resonances if self._nuclei[label] == nucleus]

    def _label_at(self, word: str, nucleus: str) -> str | None:
        """A peak that has no label is given by its shift."""
        if word in self._resonances or not _NUMBER.fullmatch(word):
            return word if word in self._resonances else None
        labels = self._labels_of(nucleus)
        own = [
            Signal(label, (s := self._resonances[label].shift), proton_shifts=(s,))
            for label in labels
        ]
        found = signals_at(own, float(word), of_protons=nucleus == _PROTON)
        return labels[found[0]] if len(found) == 1 else None

    def _protons_by_carbon(self) -> dict[str, list[str]]:
        carbons = self._labels_of(_CARBON)
        bound = defaultdict(list)
        for experiment, one, other in self._spots:
            if experiment == _HSQC and len(one) == len(other) == 1:
                bound[self._label_at(other[0], _PROTON)].append(self._label_at(one[0], _CARBON))
        protons: dict[str, list[str]] = {carbon: [] for carbon in carbons}
        for proton in self._labels_of(_PROTON):
            atoms = {atom[1:] for atom in self._resonances[proton].atoms if atom.startswith("H")}
            assigned = [c for c in carbons if atoms.intersection(self._resonances[c].atoms)]
            for carbon in dict.fromkeys(assigned or bound[proton]):
                if carbon in protons:
                    protons[carbon].append(proton)
        return protons

    def _hydrogens(self, protons: list[str], carbons: int) -> frozenset[int]:
        """On each carbon of one label. Where a label names its hydrogens, they are counted."""
        atoms = [atom for proton in protons for atom in self._resonances[proton].atoms]
        if (
            atoms
            and not any(atom.startswith("H") for atom in atoms)
            and len(atoms) / carbons in (2, 3)
        ):
            return frozenset({len(atoms) // carbons})
        if len({self._resonances[proton].shift for proton in protons}) > 1 and carbons == 1:
            return frozenset({2})
        return frozenset(range(min(max(len(protons) // carbons, 1), 3), 4))

    def _add(self, signal: Signal, labels: list[str]) -> None:
        """Carbons with the very same shifts and protons are one signal."""
        like = signal._replace(label="", atoms=0)
        same = [i for i, s in enumerate(self._signals) if s._replace(label="", atoms=0) == like]
        if same:
            self._signals[same[0]] = (first := self._signals[same[0]])._replace(
                atoms=first.atoms + signal.atoms
            )
        else:
            self._signals.append(signal)
        self._signal_of |= dict.fromkeys(labels, same[0] if same else len(self._signals) - 1)

    def _add_signals(self) -> None:
        by_carbon = self._protons_by_carbon()
        unbound = [
            p for p in self._labels_of(_PROTON) if not any(p in own for own in by_carbon.values())
        ]
        # A proton that is in no cross peak at all may just as well have lost its HSQC peak.
        correlated = {label for _, *ends in self._spots for end in ends for label in end}
        stray = [
            p
            for p in unbound
            if p not in correlated and not any(a.startswith("H") for a in self._resonances[p].atoms)
        ]
        for carbon, protons in by_carbon.items():
            shift, atoms = self._resonances[carbon]
            shifts, count = (
                sorted({self._resonances[proton].shift for proton in protons}),
                len(atoms) or 1,
            )
            hydrogens = (
                self._hydrogens(protons, count) if protons else frozenset({0, 1} if stray else {0})
            )
            self._add(
                Signal(carbon, shift, hydrogens, count, True, tuple(shifts)), [carbon, *protons]
            )
        for proton in (own for own in unbound if own not in stray):
            self._add(
                Signal(proton, None, frozenset({1}), 1, False, (self._resonances[proton].shift,)),
                [proton],
            )

    def read(self) -> NmrData:
        self._add_signals()
        peaks, unknown = [], []
        for experiment, one, other in self._spots:
            targets, sources = self._named(one, experiment == COSY), self._named(other, True)
            if experiment != _HSQC and not (sources and targets):
                unknown.append(f"{'|'.join(one)}/{'|'.join(other)}")
            elif experiment == HMBC or (experiment == COSY and sources != targets):
                peaks.append(CrossPeak(experiment, sources, targets))
        if unknown:
            warnings.warn(
                f"{self._name}: left out {len(unknown)} of its cross peaks, such as {unknown[0]}, "
                "which belong to no assigned signal",
                stacklevel=1,
            )
        return NmrData(
            self._name, self._signals, peaks, next(iter(self._lines_of("FORMULA")), None)
        )

    def _named(self, words: list[str], of_protons: bool) -> tuple[int, ...]:
        found: set[int] = set()
        for word in words:
            if word in self._signal_of:
                found.add(self._signal_of[word])
            elif _NUMBER.fullmatch(word) and word not in self._resonances:
                found.update(signals_at(self._signals, float(word), of_protons=of_protons))
        return tuple(sorted(found))
