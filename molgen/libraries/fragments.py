"""Pieces of a structure with open bonds, and joining them. Every kind of stereo mark is kept."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.configurations.marks import IMPLICIT_H, Mark
from molgen.smiles.lone_pairs import as_meant
from molgen.smiles.rdkit_bridge import MAX_ATOMS
from molgen.smiles.reader import read_atom, read_line
from molgen.smiles.stereo_reader import StereoReader, has_marks, without_marks
from molgen.smiles.tokens import atom_tokens, tokens
from molgen.smiles.writer import Parts
from molgen.utilities.errors import InputError

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

_LIKE_A_GROUP = re.compile(r"R[0-9]*|[A-Z][0-9]+|[AEGJLMQXZ]")
_SPARE = 100_000  # map numbers from here on stand for the names of groups


class Fragment(NamedTuple):
    parts: Parts
    stars: list[int]
    """The atoms that stand for whatever it is bound to, in order."""
    slots: dict[int, str]
    """The atoms that stand for groups, and the name of each."""

    def neighbours(self, v: int) -> list[int]:
        return sorted(a + b - v for a, b, _ in self.parts.bonds if v in (a, b))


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
        len(fragment.neighbours(v)) != 1 for v in fragment.stars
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
    if "->" in text or "<-" in text:
        raise InputError(f"{shown[:100]!r} has a dative bond; write it with charges")
    plain = text.isascii() and text.isprintable() and " " not in text and len(text) < 20 * MAX_ATOMS
    with rdBase.BlockLogs():
        if not plain or not text or Chem.MolFromSmiles(text, sanitize=False) is None:
            raise InputError(f"cannot read {shown[:100]!r} as SMILES")
    marks = StereoReader(read_line(as_meant(text))).marks() if has_marks(text) else []
    atoms, bonds, *_ = read_line(without_marks(text))
    dummies = {v: read_atom(word) for v, word in enumerate(atoms) if "*" in word}
    slots = {
        v: used[n - 1] for v, a in dummies.items() if 0 < (n := a.number - _SPARE) <= len(used)
    }
    stars = sorted(
        dummies.keys() - slots, key=lambda v: (dummies[v].number or dummies[v].isotope, v)
    )
    return Fragment(Parts(atoms, bonds, marks), stars, slots)


def with_slot(scaffold: Fragment, v: int, name: str) -> Fragment:
    """With a group in place of one of the hydrogens that the atom has in its brackets."""
    atoms, bonds, marks = scaffold.parts
    atom = read_atom(atoms[v])
    slot, changed = len(atoms), list(atoms)
    changed[v] = str(atom._replace(hydrogens=atom.hydrogens - 1))
    marks = [_with_port(mark, (v, IMPLICIT_H), (v, slot)) for mark in marks]
    parts = Parts([*changed, "*"], [*bonds, (v, slot, "")], marks)
    return Fragment(parts, [], scaffold.slots | {slot: name})


def _with_port(mark: Mark, old: tuple[int, int], new: tuple[int, int]) -> Mark:
    ports = list(mark.ports)
    if old in ports:
        ports[ports.index(old)] = new
    return Mark(mark.shape, tuple(ports))


def filled(host: Fragment, guests: Sequence[Fragment]) -> Fragment:
    """The host with a guest in each slot. The guests have no slots of their own."""
    atoms = list(host.parts.atoms)
    marks = list(host.parts.marks)
    around: list[dict[int, str]] = [{} for _ in atoms]
    for a, b, symbol in host.parts.bonds:
        around[a][b] = around[b][a] = symbol
    # For each bond of a slot, which of the guest's stars it goes to is settled beforehand.
    ends = {slot: sorted(around[slot]) for slot in host.slots}
    gone = set(host.slots)
    for slot, guest in zip(host.slots, guests, strict=True):
        offset = len(atoms)
        atoms += guest.parts.atoms
        around += [{} for _ in guest.parts.atoms]
        for a, b, symbol in guest.parts.bonds:
            around[a + offset][b + offset] = around[b + offset][a + offset] = symbol
        for shape, ports, _ in guest.parts.marks:
            marks.append(
                Mark(shape, tuple((v + offset, w if w < 0 else w + offset) for v, w in ports))
            )
        for i, star in enumerate(guest.stars):
            near = ends[slot][i]
            ((far, own),) = around[star := star + offset].items()
            symbol = around[near].pop(slot)
            del around[far][star]
            if (symbol and own and symbol != own) or far in around[near] or far == near:
                raise InputError(f"a choice for {host.slots[slot]} does not fit its bonds")
            around[near][far] = around[far][near] = symbol or own
            marks = [
                _with_port(_with_port(mark, (near, slot), (near, far)), (far, star), (far, near))
                for mark in marks
            ]
            if near in ends:
                ends[near][ends[near].index(slot)] = far
            gone.add(star)
    numbers = {v: n for n, v in enumerate(v for v in range(len(atoms)) if v not in gone)}
    bonds = [(n, numbers[w], s) for v, n in numbers.items() for w, s in around[v].items() if v < w]
    marks = [
        Mark(shape, tuple((numbers[v], numbers.get(w, w)) for v, w in ports))
        for shape, ports, _ in marks
    ]
    parts = Parts([atoms[v] for v in numbers], bonds, marks)
    return Fragment(parts, [numbers[v] for v in host.stars], {})
