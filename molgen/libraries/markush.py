"""A Markush formula: scaffolds whose groups take each of their choices in turn."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import Any

from molgen.libraries.choices import MAX_CHOICES, MAX_COMBINATIONS, read_choices
from molgen.libraries.drawn import MAX_PLACEMENTS, Drawing
from molgen.libraries.fragments import (
    NAME,
    Fragment,
    Use,
    filled,
    read_choice,
    read_scaffold,
    with_slot,
)
from molgen.reading.settings import Settings, table, texts
from molgen.smiles.rdkit_bridge import MAX_ATOMS
from molgen.smiles.reader import read_atom
from molgen.smiles.writer import write_line
from molgen.utilities.errors import InputError
from molgen.utilities.ranges import read_range

MAX_DEPTH = 20

# Other symbols, such as Ar for aryl and Y for anything, are customary names for groups.
_ELEMENTS = frozenset("H B C N O F Si P S Cl Br I b c n o p s".split())
_TOO_MANY_PLACES = f"it can be placed in more ways than the limit of {MAX_PLACEMENTS:,}"


class _InGroup(InputError):
    """Its message names the group already."""


class Markush:
    def __init__(self, spec: Settings) -> None:
        table(spec.data, "a spec with a scaffold", ["version", "name", "scaffold", "groups"])
        self._folder = spec.folder
        self._groups = dict(table(spec.data.get("groups", {}), "groups"))
        for name in self._groups:
            if not NAME.fullmatch(name) or name in _ELEMENTS:
                raise InputError(f"a group cannot be called {name!r}; call it R1, say")
        self.choices: dict[Use, list[Fragment]] = {}
        self._drawings: list[Drawing] = []
        self._sizes: dict[Use, int] = {}
        self._finished: dict[Use, list[Fragment]] = {}
        self._open: list[str] = []
        self._read: dict[tuple[str, int], list[Fragment]] = {}

        self.scaffolds: list[Fragment] = []
        given = texts(spec.data["scaffold"], "the scaffold")
        for number, smiles in enumerate(given, 1):
            if "|" in smiles:
                tag = f" of scaffold {number}" * (len(given) > 1 or bool(self._groups))
                self.scaffolds += (drawing := Drawing(smiles, self._groups, tag)).scaffolds
                self._drawings.append(drawing)
            else:
                self.scaffolds.append(read_scaffold(smiles, self._groups))
        for name, group in self._groups.items():
            if isinstance(group, Mapping) and ("positions" in group or "count" in group):
                with self._inside(name):
                    self.scaffolds = self._placed(name, rest := dict(group))
                    self._groups[name] = rest
        self.combinations = sum(map(self._combinations, self.scaffolds))
        if unused := self._groups.keys() - {name for name, _ in self._sizes}:
            raise InputError(f"the group {min(unused)} is not used; write [{min(unused)}] for it")

    def check_listable(self, limit: int | None = None) -> None:
        if self.combinations > MAX_COMBINATIONS and (limit is None or limit > MAX_COMBINATIONS):
            raise InputError(
                f"the choices combine in more ways than the limit of {MAX_COMBINATIONS:,} for a "
                "list"
            )
        for (name, _), size in self._sizes.items():
            if size > MAX_CHOICES:
                raise InputError(
                    f"the group {name} has more choices than the limit of {MAX_CHOICES:,} for a "
                    "list"
                )

    def structures(self) -> Iterator[str]:
        """A SMILES for each combination. Some may be one compound."""
        for scaffold in self.scaffolds:
            for fragment in self._expanded(scaffold):
                yield write_line(fragment.parts)

    def _expanded(self, fragment: Fragment) -> Iterator[Fragment]:
        uses = _uses(fragment)
        for use in uses:
            if use not in self._finished:
                self._finished[use] = [f for c in self.choices[use] for f in self._expanded(c)]
        for guests in product(*(self._finished[use] for use in uses)):
            if (
                len(
                    (
                        whole := filled(fragment, dict(zip(fragment.slots, guests, strict=True)))
                    ).parts.atoms
                )
                > 2 * MAX_ATOMS
            ):
                raise InputError(f"a member is past the limit of {MAX_ATOMS:,} atoms")
            yield whole

    def _combinations(self, fragment: Fragment) -> int:
        return prod(map(self._size, _uses(fragment)))

    def _size(self, use: Use) -> int:
        if use not in self._sizes:
            name, bonds = use
            with self._inside(name):
                if not 1 <= bonds <= 4:
                    raise InputError("it must have one to four bonds")
                self.choices[use] = self._choices_of(name, bonds)
                self._sizes[use] = sum(map(self._combinations, self.choices[use]))
        return self._sizes[use]

    def _choices_of(self, name: str, bonds: int) -> list[Fragment]:
        """Groups with one definition share one list."""
        for drawing in self._drawings:
            if name in drawing.groups:
                return drawing.groups[name](bonds)
        if (key := (repr(self._groups[name]), bonds)) not in self._read:
            found = read_choices(self._groups[name], bonds, self._folder)
            self._read[key] = [read_choice(text, bonds, self._groups) for text in found]
        return self._read[key]

    @contextmanager
    def _inside(self, name: str) -> Iterator[None]:
        if name in self._open or len(self._open) == MAX_DEPTH:
            cause = (
                "holds itself" if name in self._open else f"is nested more than {MAX_DEPTH} deep"
            )
            raise _InGroup(f"the group {name} {cause}")
        self._open.append(name)
        try:
            yield
        except _InGroup:
            raise
        except InputError as error:
            raise _InGroup(f"the group {name}: {error}") from None
        self._open.pop()

    def _placed(self, name: str, group: dict[str, Any]) -> list[Fragment]:
        """The scaffolds with slots for the group. Takes the keys that it reads out of `group`."""
        numbers = group.pop("positions", None)
        if not isinstance(numbers, list | tuple) or not all(type(n) is int for n in numbers):
            raise InputError("positions must be a list of atom map numbers, such as [1, 2]")
        low, high = read_range(group.pop("count", 1), "its count")
        found: list[Fragment] = []
        for scaffold in self.scaffolds:
            atoms = list(map(read_atom, scaffold.parts.atoms))
            if absent := set(numbers) - {atom.number for atom in atoms if atom.number}:
                raise InputError(f"the scaffold has no atom such as [cH:{min(absent)}]")
            sites = [v for v, atom in enumerate(atoms) if atom.number in numbers and atom.hydrogens]
            room = sum(atoms[v].hydrogens for v in sites)
            for count in range(low, min(room, room if high is None else high) + 1):
                if len(found) + comb(len(sites) + count, count) > 10 * MAX_PLACEMENTS:
                    raise InputError(_TOO_MANY_PLACES)
                for chosen in combinations_with_replacement(sites, count):
                    if all(chosen.count(v) <= atoms[v].hydrogens for v in chosen):
                        found.append(_with_slots(scaffold, chosen, name))
            if len(found) > MAX_PLACEMENTS:
                raise InputError(_TOO_MANY_PLACES)
        if not found:
            raise InputError("its positions have too few hydrogens; write them out, as in [cH:1]")
        return found


def _with_slots(scaffold: Fragment, atoms: tuple[int, ...], name: str) -> Fragment:
    for v in atoms:
        scaffold = with_slot(scaffold, v, name)
    return scaffold


def _uses(fragment: Fragment) -> list[Use]:
    return [slot.use for slot in fragment.slots.values()]
