"""A Markush structure as it is drawn, from its CXSMILES, as scaffolds and groups.

Position variation gives a scaffold for each choice of positions. A link node or a repeat unit
becomes a group with two bonds, whose choices are its chains.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import count, product
from math import prod

from molgen.libraries.fragments import Fragment, Slot, neighbours, read_parts
from molgen.libraries.repeats import link_node, repeat_unit, with_repeats
from molgen.smiles.donors import may_have_metal
from molgen.smiles.editing import hydrogens_at, in_place_of_hydrogen, with_port, with_star
from molgen.smiles.reader import ORDERS, read_atom
from molgen.smiles.suffix import (
    atom_labels,
    fields_of,
    markush_features,
    read_suffix,
    split_suffix,
    unread_features,
)
from molgen.smiles.writer import Parts
from molgen.utilities.errors import InputError

MAX_PLACEMENTS = 10_000

Choices = Callable[[int], list[Fragment]]
"""A group's choices, for so many bonds."""

_DEFINITION = re.compile(r"_R(\d+)=((?:\{[^{}]*\},?)+)")
_LOGIC = re.compile(r"LOG=\{([^{}]*)\}")
_GROUP, _POINT = re.compile(r"_?R(\d+)"), re.compile(r"_AP(\d+)")


class Drawing:
    """`given` are the names of groups that are defined elsewhere. Its own end in `tag`."""

    def __init__(self, smiles: str, given: Collection[str], tag: str) -> None:
        self.groups: dict[str, Choices] = {}
        self._given, self._tag, self._numbers = given, tag, count(1)
        suffix = split_suffix(smiles)[1]
        self._members = {
            f"R{int(n)}": re.findall(r"\{([^{}]*)\}", own) for n, own in _DEFINITION.findall(suffix)
        }
        for name, members in self._members.items():
            self.groups[name + tag] = partial(self._choices, members, False)
            self.groups[f"{name}{tag} (aromatic)"] = partial(self._choices, members, True)
        _check_logic(suffix)
        self.scaffolds = self._read(smiles, 0, False)

    def _choices(self, members: list[str], is_aromatic: bool, bonds: int) -> list[Fragment]:
        return [own for smiles in members for own in self._read(smiles, bonds, is_aromatic)]

    def _read(self, smiles: str, bonds: int, is_aromatic: bool) -> list[Fragment]:
        """A scaffold, or a choice with so many bonds."""
        text, suffix = split_suffix(smiles)
        stereo = read_suffix(text, suffix)
        lacking = set(unread_features(text, suffix)) - set(markush_features(smiles))
        if lacking := lacking | ({"stereo groups"} if stereo.groups else set()):
            raise InputError(f"{smiles[:100]!r} has {min(lacking)}, which a library cannot have")
        parts, fields = read_parts(text, smiles, stereo), list(fields_of(suffix))
        variations = {v: ends for v, *ends in _entries(fields, "m", parts)}
        fragment = self._with_groups(parts, suffix, variations, bonds, smiles)
        if is_aromatic and len(fragment.parts.atoms) == bonds + 1:
            atoms = [
                re.sub("[A-Z]", lambda letter: letter[0].lower(), word, count=1)
                for word in fragment.parts.atoms
            ]
            fragment = fragment._replace(parts=fragment.parts._replace(atoms=atoms))
        found = []
        for placed in _placements(fragment, variations):
            repeats = [link_node(placed.parts, *own) for own in _link_nodes(fields, parts)]
            repeats += (repeat_unit(placed.parts, value) for key, value in fields if key == "Sg")
            found.append(with_repeats(placed, repeats, self._new_group, variations))
        return found

    def _new_group(self, choices: list[Fragment]) -> str:
        self.groups[name := f"of repeats {next(self._numbers)}{self._tag}"] = lambda _: choices
        return name

    def _with_groups(
        self, parts: Parts, suffix: str, floating: Collection[int], bonds: int, smiles: str
    ) -> Fragment:
        labels, slots, points, plain = atom_labels(suffix), {}, {}, {}
        orders = {v: tuple(ends) for v, *ends in _entries(list(fields_of(suffix)), "LO", parts)}
        for v, word in enumerate(parts.atoms):
            if "*" not in word or v in floating:
                continue
            number, label = (atom := read_atom(word)).number or atom.isotope, labels.get(v, "")
            if match := _POINT.fullmatch(label):
                points[v] = int(match[1])
            elif (match := _GROUP.fullmatch(label)) or (number and not label and not bonds):
                slots[v] = self._slot(parts, v, f"R{int(match[1]) if match else number}", orders)
            elif label in ("", "*", "star_e"):
                plain[v] = number
            else:
                raise InputError(
                    f"{smiles[:100]!r} has the generic atom "
                    f"{label.removesuffix('_p').removesuffix('_e')}, "
                    "which molgen cannot expand; define it as an R-group"
                )
        if points and not bonds:
            raise InputError(f"{smiles[:100]!r} has an attachment point, but belongs to no R-group")
        points = (points or plain) if bonds else {}
        stars = sorted(points, key=lambda v: (points[v], v))
        # Without attachment points, a choice binds through its first atom.
        if not stars and (bonds == 1 or len(parts.atoms) == 1):
            for _ in range(bonds):
                stars.append(len(parts.atoms))
                parts = with_star(parts, 0)
            slots = {
                v: Slot(own.name, neighbours(parts, v)) if v == 0 else own
                for v, own in slots.items()
            }
        if len(stars) != bonds or any(len(neighbours(parts, v)) != 1 for v in stars):
            raise InputError(
                f"{smiles[:100]!r} must have an attachment point for each of the group's {bonds} "
                "bonds"
            )
        return Fragment(parts, stars, slots)

    def _slot(self, parts: Parts, v: int, name: str, orders: dict[int, tuple[int, ...]]) -> Slot:
        ends = orders.get(v, neighbours(parts, v))
        if tuple(sorted(ends)) != neighbours(parts, v):
            raise InputError(
                f"the order of the bonds of {name} names other atoms than its neighbours"
            )
        if name in self._members:
            return Slot(name + self._tag + " (aromatic)" * _is_in_aromatic_ring(parts, v), ends)
        if name not in self._given:
            raise InputError(f"the group {name} is not defined")
        return Slot(name, ends)


def _is_in_aromatic_ring(parts: Parts, v: int) -> bool:
    """Whether lower-case atoms, and other groups, make a ring of up to seven through it."""
    members = {
        w for w, word in enumerate(parts.atoms) if "*" in word or read_atom(word).element.islower()
    }
    ends = members.intersection(neighbours(parts, v))
    for start in ends:
        reached = {start}
        for _ in range(5):
            reached |= members.intersection(w for u in reached for w in neighbours(parts, u)) - {v}
        if len(reached & ends) > 1 and any("*" not in parts.atoms[w] for w in reached):
            return True
    return False


def _check_logic(suffix: str) -> None:
    """Every site takes one of its group's members. Any other condition is refused."""
    for logic in _LOGIC.findall(suffix):
        for rule in filter(None, logic.split(".")):
            then, _, occurrence, *_ = (rule.partition(":")[2] + ";;").split(";")
            if then or occurrence not in ("", ">0"):
                kind = "an if-then condition" if then else "an occurrence range"
                raise InputError(f"it has R-logic, {kind}, which molgen does not read")


def _entries(fields: list[tuple[str, str]], wanted: str, parts: Parts) -> Iterator[list[int]]:
    """Such as 1:2.3.4, in which all are atoms."""
    for numbers in _numbers(fields, wanted):
        yield _checked_atoms(numbers, parts, wanted)


def _link_nodes(
    fields: list[tuple[str, str]], parts: Parts
) -> Iterator[tuple[int, int, int, list[int]]]:
    for numbers in _numbers(fields, "LN"):
        if len(numbers) not in (3, 5):
            raise InputError("a link node needs its atom and two counts, as in LN:2:1.3")
        v, *outer = _checked_atoms([numbers[0], *numbers[3:]], parts, "LN")
        yield v, numbers[1], numbers[2], outer


def _numbers(fields: list[tuple[str, str]], wanted: str) -> Iterator[list[int]]:
    for entry in (entry for key, value in fields if key == wanted for entry in value.split(",")):
        if not re.fullmatch(r"\d{1,9}:\d{1,9}(\.\d{1,9})*", entry):
            raise InputError(f"cannot read {entry[:100]!r} in the field {wanted} of the suffix")
        yield list(map(int, re.split("[:.]", entry)))


def _checked_atoms(numbers: list[int], parts: Parts, field: str) -> list[int]:
    if max(numbers) >= len(parts.atoms):
        raise InputError(
            f"the field {field} names atom {max(numbers)}, which is not there; they count from 0"
        )
    return numbers


def _placements(fragment: Fragment, variations: dict[int, list[int]]) -> list[Fragment]:
    """The free end of a variable bond stays as a lone atom, so that no number changes."""
    if prod(map(len, variations.values())) > MAX_PLACEMENTS:
        raise InputError(
            f"its bonds can be placed in more ways than the limit of {MAX_PLACEMENTS:,}"
        )
    for v, positions in variations.items():
        around = neighbours(fragment.parts, v)
        if len(around) != 1 or {v, *around, *variations} & set(positions):
            raise InputError(
                f"the position variation at atom {v} needs one bond, and other atoms as its "
                "positions"
            )
        if may_have_metal(fragment.parts.atoms[around[0]]):
            raise InputError("it has a multicentre bond to a metal, which molgen does not read")
        if full := [str(w) for w in positions if not hydrogens_at(fragment.parts, w)]:
            warnings.warn(
                f"position variation passes over atom {' and '.join(full)}, which has no hydrogen",
                stacklevel=1,
            )
    found = []
    for chosen in product(*variations.values()):
        placed: Fragment | None = fragment
        for v, position in zip(variations, chosen, strict=True):
            placed = placed and _moved(placed, v, position)
        found += [placed] if placed else []
    if not found:
        raise InputError("the positions of its variable bonds have too few hydrogens")
    return found


def _moved(fragment: Fragment, free: int, position: int) -> Fragment | None:
    """None if the position has no hydrogen left."""
    atoms, bonds, marks = fragment.parts
    ((a, b, symbol),) = (bond for bond in bonds if free in bond[:2])
    root = a + b - free
    if hydrogens_at(fragment.parts, position) < ORDERS.get(symbol, 1) or position in neighbours(
        fragment.parts, root
    ):
        return None
    marks = [with_port(mark, (root, free), (root, position)) for mark in marks]
    parts = Parts(atoms, [bond for bond in bonds if free not in bond[:2]], marks)
    slots = {
        v: Slot(name, tuple(position if w == free else w for w in ends))
        for v, (name, ends) in fragment.slots.items()
    }
    return Fragment(in_place_of_hydrogen(parts, position, root, symbol), fragment.stars, slots)
