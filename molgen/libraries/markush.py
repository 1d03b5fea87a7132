"""A Markush formula: scaffolds whose groups take each of their choices in turn."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import Any

from molgen.libraries.choices import MAX_CHOICES, MAX_COMBINATIONS, read_choices
from molgen.libraries.fragments import NAME, Fragment, filled, read_choice, read_scaffold, with_slot
from molgen.reading.settings import Settings, table, texts
from molgen.smiles.rdkit_bridge import MAX_ATOMS
from molgen.smiles.reader import read_atom
from molgen.smiles.writer import write_line
from molgen.utilities.errors import InputError
from molgen.utilities.ranges import read_range

MAX_DEPTH = 20
MAX_PLACEMENTS = 10_000

# Other symbols, such as Ar for aryl and Y for anything, are customary names for groups.
_ELEMENTS = frozenset("H B C N O F Si P S Cl Br I b c n o p s".split())
_TOO_MANY_PLACES = f"it can be placed in more ways than the limit of {MAX_PLACEMENTS:,}"

_Use = tuple[str, int]
"""A group's name, and the number of bonds that it has in some place."""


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
        self._choices: dict[_Use, list[Fragment]] = {}
        self._sizes: dict[_Use, int] = {}
        self._finished: dict[_Use, list[Fragment]] = {}
        self._open: list[str] = []

        self._scaffolds = [
            read_scaffold(smiles, self._groups)
            for smiles in texts(spec.data["scaffold"], "the scaffold")
        ]
        for name, group in self._groups.items():
            if isinstance(group, Mapping) and ("positions" in group or "count" in group):
                with self._inside(name):
                    self._scaffolds = self._placed(name, rest := dict(group))
                    self._groups[name] = rest
        if sum(map(self._combinations, self._scaffolds)) > MAX_COMBINATIONS:
            raise InputError(
                f"the choices combine in more ways than the limit of {MAX_COMBINATIONS:,}"
            )
        if unused := self._groups.keys() - {name for name, _ in self._sizes}:
            raise InputError(f"the group {min(unused)} is not used; write [{min(unused)}] for it")

    def structures(self) -> Iterator[str]:
        """A SMILES for each combination. Some may be one compound."""
        for scaffold in self._scaffolds:
            for fragment in self._expanded(scaffold):
                yield write_line(fragment.parts)

    def _expanded(self, fragment: Fragment) -> Iterator[Fragment]:
        uses = _uses(fragment)
        for use in uses:
            if use not in self._finished:
                self._finished[use] = [f for c in self._choices[use] for f in self._expanded(c)]
        for guests in product(*(self._finished[use] for use in uses)):
            if len((whole := filled(fragment, guests)).parts.atoms) > 2 * MAX_ATOMS:
                raise InputError(f"a member is past the limit of {MAX_ATOMS:,} atoms")
            yield whole

    def _combinations(self, fragment: Fragment) -> int:
        return prod(map(self._size, _uses(fragment)))

    def _size(self, use: _Use) -> int:
        if use not in self._sizes:
            name, bonds = use
            with self._inside(name):
                if not 1 <= bonds <= 4:
                    raise InputError("it must have one to four bonds")
                found = read_choices(self._groups[name], bonds, self._folder)
                self._choices[use] = [read_choice(text, bonds, self._groups) for text in found]
                self._sizes[use] = sum(map(self._combinations, self._choices[use]))
                if self._sizes[use] > MAX_CHOICES:
                    raise InputError(f"it has more choices than the limit of {MAX_CHOICES:,}")
        return self._sizes[use]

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
        for scaffold in self._scaffolds:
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


def _uses(fragment: Fragment) -> list[_Use]:
    return [(name, len(fragment.neighbours(v))) for v, name in fragment.slots.items()]
