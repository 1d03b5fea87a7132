"""Link nodes and repeat units: a part of a structure that stands between two bonds, many times."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Collection
from typing import NamedTuple

from molgen.libraries.choices import MAX_REPEATS
from molgen.libraries.fragments import Fragment, Slot, cut_out, filled, neighbours, without
from molgen.smiles.editing import with_port
from molgen.smiles.writer import Parts
from molgen.utilities.errors import InputError

_KINDS = {
    **{"mon": "a monomer", "mer": "a mer", "co": "a copolymer", "xl": "a crosslink"},
    **{"alt": "a copolymer", "ran": "a copolymer", "blk": "a copolymer", "grf": "a graft"},
    **{"mod": "a modification", "c": "a component", "mix": "a mixture", "f": "a formulation"},
}


class Repeat(NamedTuple):
    atoms: list[int]
    """The first of those with a bond to the rest is the head."""
    low: int
    high: int
    is_head_to_head: bool = False


def link_node(parts: Parts, v: int, low: int, high: int, outer: list[int]) -> Repeat:
    """The atom repeats with all that it bears, besides its two outer neighbours."""
    outer = outer or list(neighbours(parts, v))
    atoms = [v, *(w for w in neighbours(parts, v) if w not in outer)]
    for w in atoms:
        atoms += (u for u in neighbours(parts, w) if u not in atoms and w != v)
    if (
        len(set(outer) & set(neighbours(parts, v))) != 2
        or len(outer) != 2
        or set(outer) & set(atoms)
    ):
        raise InputError(
            f"the link node at atom {v} needs two outer neighbours, with nothing else leading to "
            "them"
        )
    return Repeat(atoms, low, high)


def repeat_unit(parts: Parts, field: str) -> Repeat:
    """From such as n:1,2:1-3:ht."""
    kind, numbers, label, joining = (field.split(":") + [""] * 3)[:4]
    if kind != "n":
        raise InputError(
            f"it has brackets for {_KINDS.get(kind, 'a polymer')}, which molgen does not expand"
        )
    if not re.fullmatch(r"\d{1,9}(,\d{1,9})*", numbers) or max(
        atoms := list(map(int, numbers.split(",")))
    ) >= len(parts.atoms):
        raise InputError(f"cannot read the atoms of the repeat unit {field[:100]!r}")
    if not (times := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", label)):
        raise InputError(
            f"a repeat unit has the label {label[:20]!r}, and so no end; give it a range, such as "
            "1-3"
        )
    if joining not in ("", "ht", "hh", "eu"):
        raise InputError(f"a repeat unit is joined as {joining[:20]!r}, which molgen does not read")
    if joining == "eu" and len({parts.atoms[v] for v in atoms}) > 1:
        warnings.warn(
            "a repeat unit may be joined either way, and is taken as head to tail", stacklevel=1
        )
    return Repeat(
        list(dict.fromkeys(atoms)), int(times[1]), int(times[2] or times[1]), joining == "hh"
    )


def with_repeats(
    fragment: Fragment,
    repeats: list[Repeat],
    new_group: Callable[[list[Fragment]], str],
    gone: Collection[int],
) -> Fragment:
    """With a slot for each, and without the atoms that are `gone`. One may lie within another."""
    gone, replaced = set(gone), list[tuple[set[int], int]]()
    for repeat in sorted(repeats, key=lambda own: len(own.atoms)):
        atoms = repeat.atoms
        for inner, slot in replaced:
            if inner & set(atoms) and not inner <= set(atoms):
                raise InputError("two of its repeat units or link nodes overlap")
            atoms = list(dict.fromkeys(slot if v in inner else v for v in atoms))
        atoms = [v for v in atoms if v not in gone]
        bonds = [(v, w) for v in atoms for w in neighbours(fragment.parts, v) if w not in atoms]
        if len(bonds) != 2 or bonds[0][1] == bonds[1][1] or set(atoms) & set(fragment.stars):
            raise InputError(
                "a repeat unit must have two bonds, to two other atoms; ladder polymers are not "
                "read"
            )
        if any(len({v in atoms for v, _ in mark.ports}) > 1 for mark in fragment.parts.marks):
            raise InputError(
                "the bracket of a repeat unit cuts a double bond that has a configuration"
            )
        name = new_group(_chains(cut_out(fragment, atoms, bonds), repeat))
        replaced.append((set(atoms), len(fragment.parts.atoms)))
        fragment = _with_slot_for(fragment, atoms, bonds, name)
        gone.update(atoms)
    return without(fragment, gone)


def _with_slot_for(
    fragment: Fragment, atoms: list[int], bonds: list[tuple[int, int]], name: str
) -> Fragment:
    """The atoms are left behind with no bonds."""
    (words, links, marks), slot = fragment.parts, len(fragment.parts.atoms)
    links = [
        (slot if a in atoms else a, slot if b in atoms else b, symbol)
        for a, b, symbol in links
        if a not in atoms or b not in atoms
    ]
    for inner, outer in bonds:
        marks = [with_port(mark, (outer, inner), (outer, slot)) for mark in marks]
    slots = {
        v: Slot(own.name, tuple(slot if w in atoms else w for w in own.ends))
        for v, own in fragment.slots.items()
    }
    slots[slot] = Slot(name, tuple(outer for _, outer in bonds))
    return Fragment(Parts([*words, "*"], links, marks), fragment.stars, slots)


def _chains(unit: Fragment, repeat: Repeat) -> list[Fragment]:
    if not repeat.low <= repeat.high <= MAX_REPEATS:
        raise InputError(f"a repeat needs a rising range, up to {MAX_REPEATS} times")
    turned = unit._replace(stars=unit.stars[::-1]) if repeat.is_head_to_head else unit
    found = []
    for times in range(repeat.low, repeat.high + 1):
        places = range(1, times + 1)
        parts = Parts(["*"] * (times + 2), [(v, v + 1, "") for v in range(times + 1)], [])
        chain = Fragment(
            parts, [0, times + 1], {v: Slot("a repeat unit", (v - 1, v + 1)) for v in places}
        )
        found.append(filled(chain, {v: unit if v % 2 else turned for v in places}))
    return found
