"""The 13C shifts that a carbon can have, given its hydrogens and the classes of its neighbours.

These are the ranges of the textbooks' correlation charts, made wide enough for strained rings and
crowded carbons. They only prune. Telling likely from unlikely is left to the predictors.
"""

from collections.abc import Sequence
from typing import NamedTuple

from molgen.atoms.types import AtomType

# A neighbour's class is its element, or one of these.
ANY_OTHER, CATION, LINEAR_CATION = "X", "N+", "=N+="
OXO, THIOXO, TERMINAL_NITROGEN = "=O", "=S", "#N"

_HALOGENS = {"F", "Cl", "Br", "I"}
_TERMINAL = {OXO, THIOXO, TERMINAL_NITROGEN}


class Span(NamedTuple):
    low: float
    high: float
    gap: tuple[float, float] = (0, 0)
    """A stretch within, where no such carbon is found."""

    def has(self, shift: float) -> bool:
        return self.low <= shift <= self.high and not self.gap[0] < shift < self.gap[1]


ISOCYANIDE = Span(150, 180)

# A saturated carbon among carbons, by its hydrogens. Each heteroatom moves the two ends, the later
# ones by a smaller share.
_ALKANE = Span(3, 82), Span(-5, 72), Span(-6, 64), Span(-3, 39), Span(-8, 0)
_MOVED_BY = {
    "O": (44, 33),
    "N": (22, 25),
    CATION: (30, 34),
    LINEAR_CATION: (20, 20),
    "S": (5, 24),
    "F": (52, 45),
    "Cl": (18, 24),
    "Br": (-4, 18),
    "I": (-35, 8),
    ANY_OTHER: (-12, 28),
}
_LOW_SHARES, _HIGH_SHARES = (1, 0.7, 0.3, 0.2), (1, 0.75, 0.6, 0.5)

# A carbon in one double bond or an aromatic ring: by its hydrogens, or else by its heteroatoms.
_ALKENE = Span(68, 186), Span(74, 172), Span(70, 142)
_ALKENE_BEARING = {
    "O": Span(118, 202),
    "N": Span(92, 192),
    CATION: Span(100, 195),
    LINEAR_CATION: Span(20, 145),
    "S": Span(88, 188),
    "F": Span(128, 178),
    "Cl": Span(98, 168),
    "Br": Span(70, 155),
    "I": Span(48, 140),
    ANY_OTHER: Span(75, 195),
}
_CARBONYL_BEARING = {"S": Span(155, 210), ANY_OTHER: Span(150, 255)}

# A carbon with two neighbours and no hydrogen.
_LINEAR = {
    ("C", "C"): Span(55, 222, (122, 185)),
    ("C", "N"): Span(55, 200, (115, 180)),
    ("C", "O"): Span(75, 115),
    ("N", "N"): Span(118, 148),
    (OXO, "C"): Span(165, 210),
    (OXO, "N"): Span(115, 140),
    (THIOXO, "N"): Span(120, 155),
}


def classes_of(atom: AtomType) -> tuple[str, str, str]:
    """In general; at the end of a multiple bond; and between two, or in a triple one."""
    if atom.element == "N" and atom.valence > 3:
        return CATION, CATION, LINEAR_CATION
    is_known = atom.element in {"C", "N", "S", *_HALOGENS} or (atom.element, atom.charge) in (
        ("O", 0),
        ("O", -1),
    )
    own = (
        atom.element
        if is_known and (atom.element not in _HALOGENS or atom.valence == 1)
        else ANY_OTHER
    )
    return own, {"O": OXO, "S": THIOXO, "N": TERMINAL_NITROGEN}.get(own, own), own


def span_of(hydrogens: int, neighbours: Sequence[str]) -> Span | None:
    """None if no carbon can have these neighbours."""
    raises = 4 - hydrogens - len(neighbours)
    terminal = [n for n in neighbours if n in _TERMINAL]
    can_share = any(n not in {*_HALOGENS, "O", OXO, THIOXO} for n in neighbours)
    if len(terminal) > raises or (raises > len(terminal) and not can_share):
        return None
    heteroatoms = [n for n in neighbours if n != "C" and n not in _TERMINAL]
    if raises == 0:
        return _saturated(hydrogens, heteroatoms)
    if raises == 2:
        return _linear(hydrogens, neighbours)
    if terminal:
        return {THIOXO: Span(155, 270), TERMINAL_NITROGEN: Span(138, 195)}.get(
            terminal[0]
        ) or _carbonyl(heteroatoms)
    spans = [_ALKENE_BEARING[n] for n in heteroatoms] or [_ALKENE[hydrogens]]
    is_doubly_deshielded = sum(n in ("O", "N") for n in heteroatoms) > 1
    return Span(min(s.low for s in spans) + 20 * is_doubly_deshielded, max(s.high for s in spans))


def _saturated(hydrogens: int, heteroatoms: Sequence[str]) -> Span:
    low, high, _ = _ALKANE[hydrogens]
    lows, highs = (sorted((_MOVED_BY[n][end] for n in heteroatoms), reverse=True) for end in (0, 1))
    low += sum(by * (share if by > 0 else 1) for by, share in zip(lows, _LOW_SHARES, strict=False))
    return Span(low, high + sum(by * share for by, share in zip(highs, _HIGH_SHARES, strict=False)))


def _carbonyl(heteroatoms: Sequence[str]) -> Span:
    if not heteroatoms:
        return Span(166, 228)
    spans = [_CARBONYL_BEARING.get(n, Span(146, 190)) for n in heteroatoms]
    return Span(min(s.low for s in spans) - 8 * (len(spans) - 1), max(s.high for s in spans))


def _linear(hydrogens: int, neighbours: Sequence[str]) -> Span:
    if TERMINAL_NITROGEN in neighbours:
        return Span(100, 130)
    if hydrogens:
        return Span(20, 105)
    unusual = Span(110, 275) if _TERMINAL.intersection(neighbours) else Span(-15, 125)
    return _LINEAR.get((min(neighbours), max(neighbours)), unusual)
