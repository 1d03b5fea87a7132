"""Pieces of a structure with open bonds, and joining them. Every kind of stereo mark is kept."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.configurations.marks import Mark
from molgen.smiles.editing import with_port, with_star
from molgen.smiles.lone_pairs import as_meant
from molgen.smiles.rdkit_bridge import MAX_ATOMS
from molgen.smiles.reader import read_atom, read_line
from molgen.smiles.stereo_reader import StereoReader, has_marks, renumbered, without_marks
from molgen.smiles.suffix import Suffix
from molgen.smiles.tokens import atom_tokens, tokens
from molgen.smiles.writer import Parts
from molgen.utilities.errors import InputError

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

_LIKE_A_GROUP = re.compile(r"R[0-9]*|[A-Z][0-9]+|[AEGJLMQXZ]")
Use = tuple[str, int]
"""A group's name, and the number of bonds that it has in some place."""

_SPARE = 100_000  # map numbers from here on stand for the names of groups


class Slot(NamedTuple):
    name: str
    """Of the group that stands here."""
    ends: tuple[int, ...]
    """Its neighbours, in the order of the stars of that group's choices."""

    @property
    def use(self) -> Use:
        return self.name, len(self.ends)


class Fragment(NamedTuple):
    parts: Parts
    stars: list[int]
    """The atoms that stand for whatever it is bound to, in order."""
    slots: dict[int, Slot]
    """By the atoms that stand for groups."""


def neighbours(parts: Parts, v: int) -> tuple[int, ...]:
    return tuple(sorted(a + b - v for a, b, _ in parts.bonds if v in (a, b)))


def read_scaffold(smiles: str, names: Collection[str]) -> Fragment:
    """RDKit's [*:1] and [1*] are other ways to write [R1]."""
    smiles = re.sub(r"\[\*:(\d+)\]|\[(\d+)\*\]", lambda m: f"[R{m[1] or m[2]}]", smiles)
    if "*" in smiles:
        raise InputError(f"the * in {smiles!r} stands for no group; write [R1], say")
    return _read(smiles, smiles, names)


def read_choice(smiles: str, bonds: int, names: Collection[str]) -> Fragment:
    """Without a *, it binds through its first atom, and with two bonds also through its last."""
    if "*" in smiles:
        text = smiles
    elif bonds == 2:
        text = f"*{smiles}*"
    elif bonds == 1 and smiles:
        text = f"*{smiles}"
    else:
        text = f"*{smiles}{'(*)' * (bonds - 1)}" if atom_tokens(smiles) == [smiles] else smiles
    fragment = _read(text, smiles, names)
    if len(fragment.stars) != bonds or any(
        len(neighbours(fragment.parts, v)) != 1 for v in fragment.stars
    ):
        raise InputError(f"{smiles!r} must have a * for each of the group's {bonds} bonds")
    return fragment


def _read(text: str, shown: str, names: Collection[str]) -> Fragment:
    used: list[str] = []

    def hidden(word: str) -> str:
        if word[0] != "[":
            return word
        if (name := word[1:-1]) in names:
            used.append(name)
            return f"[*:{_SPARE + len(used)}]"
        if _LIKE_A_GROUP.fullmatch(name) and name[0] != "H":
            raise InputError(f"{shown[:100]!r} has a group {name}, which is not defined")
        return word

    text = "".join(map(hidden, tokens(text)))
    parts = read_parts(text, shown)
    dummies = {v: read_atom(word) for v, word in enumerate(parts.atoms) if "*" in word}
    slots = {
        v: Slot(used[n - 1], neighbours(parts, v))
        for v, atom in dummies.items()
        if 0 < (n := atom.number - _SPARE) <= len(used)
    }
    stars = sorted(
        dummies.keys() - slots, key=lambda v: (dummies[v].number or dummies[v].isotope, v)
    )
    return Fragment(parts, stars, slots)


def read_parts(text: str, shown: str, suffix: Suffix | None = None) -> Parts:
    if "->" in text or "<-" in text:
        raise InputError(f"{shown[:100]!r} has a dative bond; write it with charges")
    plain = text.isascii() and text.isprintable() and " " not in text and len(text) < 20 * MAX_ATOMS
    with rdBase.BlockLogs():
        if not plain or not text or Chem.MolFromSmiles(text, sanitize=False) is None:
            raise InputError(f"cannot read {shown[:100]!r} as SMILES")
    may_have_marks = has_marks(text) or (suffix and suffix.trans)
    marks = (
        StereoReader(read_line(as_meant(text))).marks(suffix or Suffix()) if may_have_marks else []
    )
    atoms, bonds, *_ = read_line(without_marks(text))
    return Parts(atoms, bonds, marks)


def with_slot(scaffold: Fragment, v: int, name: str) -> Fragment:
    """With a group in place of one of the atom's hydrogens."""
    slot = {len(scaffold.parts.atoms): Slot(name, (v,))}
    return Fragment(with_star(scaffold.parts, v), [], scaffold.slots | slot)


def filled(host: Fragment, guests: Mapping[int, Fragment]) -> Fragment:
    """The host with a guest in some of its slots. The guests' own slots stay open."""
    atoms = list(host.parts.atoms)
    marks = list(host.parts.marks)
    around: list[dict[int, str]] = [{} for _ in atoms]
    for a, b, symbol in host.parts.bonds:
        around[a][b] = around[b][a] = symbol
    slots = {v: (slot.name, list(slot.ends)) for v, slot in host.slots.items()}
    gone = set(guests)
    for slot, guest in guests.items():
        offset = len(atoms)
        atoms += guest.parts.atoms
        around += [{} for _ in guest.parts.atoms]
        for a, b, symbol in guest.parts.bonds:
            around[a + offset][b + offset] = around[b + offset][a + offset] = symbol
        for shape, ports, _ in guest.parts.marks:
            marks.append(
                Mark(shape, tuple((v + offset, w if w < 0 else w + offset) for v, w in ports))
            )
        for v, (name, ends) in guest.slots.items():
            slots[v + offset] = name, [w + offset for w in ends]
        name, sides = slots.pop(slot)
        for near, star in zip(sides, guest.stars, strict=True):
            ((far, own),) = around[star := star + offset].items()
            symbol = around[near].pop(slot)
            del around[far][star]
            if (symbol and own and symbol != own) or far in around[near] or far == near:
                raise InputError(f"a choice for {name} does not fit its bonds")
            around[near][far] = around[far][near] = symbol or own
            for v, old, new in (near, slot, far), (far, star, near):
                marks = [with_port(mark, (v, old), (v, new)) for mark in marks]
                if v in slots:
                    slots[v][1][slots[v][1].index(old)] = new
            gone.add(star)
    bonds = [(v, w, symbol) for v, own in enumerate(around) for w, symbol in own.items() if v < w]
    open_slots = {v: Slot(name, tuple(ends)) for v, (name, ends) in slots.items()}
    whole = Fragment(Parts(atoms, bonds, marks), host.stars, open_slots)
    return without(whole, gone)


def without(fragment: Fragment, gone: Collection[int]) -> Fragment:
    """Less some atoms, which nothing that stays may name."""
    (atoms, bonds, marks), stars, slots = fragment
    numbers = {v: n for n, v in enumerate(v for v in range(len(atoms)) if v not in gone)}
    parts = Parts(
        [atoms[v] for v in numbers],
        [
            (numbers[a], numbers[b], symbol)
            for a, b, symbol in bonds
            if a in numbers and b in numbers
        ],
        renumbered((mark for mark in marks if mark.ports[0][0] in numbers), numbers),
    )
    kept = {
        numbers[v]: Slot(name, tuple(numbers[w] for w in ends))
        for v, (name, ends) in slots.items()
        if v in numbers
    }
    return Fragment(parts, [numbers[v] for v in stars if v in numbers], kept)


def cut_out(
    fragment: Fragment, atoms: Collection[int], bonds: Sequence[tuple[int, int]]
) -> Fragment:
    """Those atoms, with a star for each bond that leaves them. A bond has its inner atom first."""
    symbols = {pair: symbol for a, b, symbol in fragment.parts.bonds for pair in ((a, b), (b, a))}
    stars = {bond: len(fragment.parts.atoms) + i for i, bond in enumerate(bonds)}
    marks = [
        Mark(shape, tuple((v, stars.get((v, w), w)) for v, w in ports))
        for shape, ports, _ in fragment.parts.marks
    ]
    links = [(bond[0], star, symbols[bond]) for bond, star in stars.items()]
    parts = Parts(fragment.parts.atoms + ["*"] * len(stars), fragment.parts.bonds + links, marks)
    slots = {
        v: Slot(name, tuple(stars.get((v, w), w) for w in ends))
        for v, (name, ends) in fragment.slots.items()
    }
    outside = set(range(len(fragment.parts.atoms))).difference(atoms)
    return without(Fragment(parts, list(stars.values()), slots), outside)
