"""A Markush formula as a grammar of trees of blocks, which is far smaller than its list of members.

A `Branch` is the set of all that may lie beyond one bond. Each of its options is a block entered by
a port, with a branch on every other port. There is a branch for either direction of each bond, so a
member can be read from any of its blocks. A single compound is a grammar with no choice in it.
"""

from __future__ import annotations

import gc
import sys
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from typing import NamedTuple

from molgen.configurations.marks import IMPLICIT_H, Mark
from molgen.libraries.blocks import BlockType, Detail, OutOfReach, View, block_type
from molgen.libraries.fragments import Fragment, Use, cut_out, filled
from molgen.smiles.reader import ORDERS, Atom, read_atom
from molgen.smiles.writer import Parts

MAX_BLOCKS = 1_000_000

_FRAMES = 12_000  # of Python's stack: some for each atom of the longest chain
_SYMBOLS = {1: "", 2: "=", 3: "#"}


class Block:
    __slots__ = ("branches", "names", "type")

    def __init__(self, type: BlockType, branches: list[Branch], names: list[int]) -> None:
        self.type, self.branches = type, branches
        self.names = names
        """For each atom, and then for each port, the atom of the fragment."""

    def beyond(self, port: int) -> Branch:
        return self.branches[port - self.type.size]


class Option(NamedTuple):
    block: Block
    entry: int | None

    def view(self, detail: Detail = "constitution") -> View:
        return self.block.type.view(self.entry, detail)

    def sizes(self) -> tuple[int, int]:
        own = self.block.type
        beyond = [self.block.beyond(port).sizes for port in own.owners if port != self.entry]
        return own.size + sum(low for low, _ in beyond), own.size + sum(high for _, high in beyond)


class Branch:
    def __init__(self, *given: Option | Branch) -> None:
        self.given = list(given)
        """Complete once the grammar is."""

    @cached_property
    def options(self) -> list[Option]:
        """Hydrogen aside."""
        each = (own.options if isinstance(own, Branch) else [own] for own in self.given)
        return list(dict.fromkeys(option for own in each for option in own))

    @cached_property
    def may_be_hydrogen(self) -> bool:
        return self is HYDROGEN or any(
            isinstance(own, Branch) and own.may_be_hydrogen for own in self.given
        )

    @cached_property
    def sizes(self) -> tuple[int, int]:
        """The least and the greatest number of atoms."""
        each = [sizes for own in self.by_key.values() for _, sizes in own] + [
            (0, 0)
        ] * self.may_be_hydrogen
        return min(low for low, _ in each), max(high for _, high in each)

    @cached_property
    def by_key(self) -> dict[Hashable, list[tuple[Option, tuple[int, int]]]]:
        """The options with their sizes."""
        found = defaultdict(list)
        for option in self.options:
            found[option.view().key].append((option, option.sizes()))
        return dict(found)


HYDROGEN = Branch()


class _Side(NamedTuple):
    """One end of a cut bond."""

    own: Branch
    other: Branch


Node = Block | list[list["Node"]]
"""A block, or the nodes of each alternative for a part that varies."""


class Grammar:
    def __init__(
        self, scaffolds: Sequence[Fragment], choices: Mapping[Use, list[Fragment]]
    ) -> None:
        self.blocks: list[Block] = []
        self.bonds: list[tuple[Branch, Branch]] = []
        """The two sides of each cut bond."""
        self._choices = choices
        self._groups: dict[int, _Side] = {}
        self._binds_strongly = cache(self._find_strong_bond)
        with deep_recursion():
            self.scaffolds = [self._add(scaffold, []) for scaffold in scaffolds]

    @cached_property
    def has_dihydrogen(self) -> bool:
        """It is the one member that has no block."""
        return any(one.may_be_hydrogen and other.may_be_hydrogen for one, other in self.bonds)

    def _add(self, fragment: Fragment, sides: Sequence[_Side]) -> list[Node]:
        """`sides` are those of its stars."""
        if len(self.blocks) > MAX_BLOCKS:
            raise OutOfReach(f"its rings and choices have more than {MAX_BLOCKS:,} parts")
        pieces, cuts = self._pieces(fragment)
        stars = dict(zip(fragment.stars, sides, strict=True))
        ends: dict[int, dict[tuple[int, int], _Side]] = defaultdict(dict)
        for a, b in cuts:
            if a in stars and b in stars:
                stars[a].own.given.append(stars[b].other)
                stars[b].own.given.append(stars[a].other)
            elif a in stars or b in stars:
                inner, star = (b, a) if a in stars else (a, b)
                ends[pieces[inner]][inner, star] = stars[star]
            else:
                self.bonds.append((one := Branch(), other := Branch()))
                ends[pieces[a]][a, b], ends[pieces[b]][b, a] = _Side(one, other), _Side(other, one)
        members = defaultdict(list)
        for v, piece in enumerate(pieces):
            if v not in stars:
                members[piece].append(v)
        nodes = (self._node(fragment, own, ends[piece]) for piece, own in members.items())
        return [node for node in nodes if node]

    def _node(
        self, fragment: Fragment, atoms: list[int], ends: dict[tuple[int, int], _Side]
    ) -> Node:
        """Empty for a hydrogen, and for a group with one bond."""
        first, sides = atoms[0], list(ends.values())
        if fragment.parts.atoms[first] == "[H]":
            if len(atoms) > 1 or len(sides) != 1:
                raise OutOfReach("it has a hydrogen without just one single bond")
            sides[0].own.given.append(HYDROGEN)
            return []
        if len(atoms) == 1 and (slot := fragment.slots.get(first)):
            sides = [ends[first, w] for w in slot.ends]
            if len(sides) > 1:
                return [self._add(choice, sides) for choice in self._choices[slot.use]]
            shared = self._group(slot.use)
            sides[0].own.given.append(shared.own)
            shared.other.given.append(sides[0].other)
            return []
        if fragment.slots.keys().isdisjoint(atoms):
            return self._block(fragment, atoms, ends)
        part = cut_out(fragment, atoms, list(ends))
        v, slot = next(iter(part.slots.items()))
        return [self._add(filled(part, {v: choice}), sides) for choice in self._choices[slot.use]]

    def _group(self, use: Use) -> _Side:
        """All places of a group with one bond share it: what it is does not depend on where."""
        if (key := id(self._choices[use])) not in self._groups:
            self._groups[key] = side = _Side(Branch(), Branch())
            for choice in self._choices[use]:
                self._add(choice, [side])
        return self._groups[key]

    def _block(
        self, fragment: Fragment, atoms: list[int], ends: dict[tuple[int, int], _Side]
    ) -> Node:
        words, bonds, marks = fragment.parts
        numbers = {v: i for i, v in enumerate(atoms)}
        ports = {bond: i for i, bond in enumerate(ends, len(atoms))}
        own = block_type(
            tuple(words[v] for v in atoms),
            tuple((numbers[a], numbers[b], s) for a, b, s in bonds if a in numbers and b in numbers)
            if len(atoms) > 1
            else (),
            tuple(numbers[v] for v, _ in ends),
            tuple(
                Mark(
                    shape,
                    tuple((numbers[v], ports.get((v, w), numbers.get(w, w))) for v, w in around),
                    group,
                )
                for shape, around, group in marks
                if around[0][0] in numbers
            ),
        )
        if own.is_respelled:
            return [
                self._add(
                    _respelled(cut_out(fragment, atoms, list(ends)), own), list(ends.values())
                )
            ]
        hydrogens = len(own.owners) - len(ends)
        block = Block(
            own,
            [side.other for side in ends.values()] + [HYDROGEN] * hydrogens,
            [*atoms, *(w for _, w in ends)] + [IMPLICIT_H] * hydrogens,
        )
        for port, side in enumerate(ends.values(), len(atoms)):
            side.own.given.append(Option(block, port))
        self.blocks.append(block)
        return block

    def _pieces(self, fragment: Fragment) -> tuple[list[int], list[tuple[int, int]]]:
        """For each atom a number that it shares with the rest of its block; and the cut bonds."""
        atoms, bonds, _ = fragment.parts
        around: list[list[int]] = [[] for _ in atoms]
        for a, b, _ in bonds:
            around[a].append(b)
            around[b].append(a)
        parents, depths = {0: 0}, {0: 0}
        for v in (reached := [0]):
            for w in around[v]:
                if w not in parents:
                    parents[w], depths[w] = v, depths[v] + 1
                    reached.append(w)
        if len(reached) < len(atoms):
            raise OutOfReach("it has several pieces")
        strong = {v for v, slot in fragment.slots.items() if self._binds_strongly(slot.use)}
        held = set()  # the atoms whose bond to their parent is not cut
        for a, b, symbol in bonds:
            is_ring_closure = parents[a] != b and parents[b] != a
            if is_ring_closure or symbol in ORDERS or a in strong or b in strong:
                while a != b:
                    a, b = (a, b) if depths[a] >= depths[b] else (b, a)
                    held.add(a)
                    a = parents[a]
        pieces = list(range(len(atoms)))
        for v in reached:
            pieces[v] = pieces[parents[v]] if v in held else v
        return pieces, [(parents[v], v) for v in reached[1:] if v not in held]

    def _find_strong_bond(self, use: Use) -> bool:
        """Whether some choice brings a multiple bond to its neighbour, and so joins its block."""
        return any(
            symbol in ORDERS or (inner in slots and self._binds_strongly(slots[inner].use))
            for (_, bonds, _), stars, slots in self._choices[use]
            for a, b, symbol in bonds
            for star, inner in ((a, b), (b, a))
            if star in stars
        )


def _respelled(part: Fragment, own: BlockType) -> Fragment:
    """With RDKit's charges and bond orders, after which a bond may be one to cut."""
    atoms, changed = list(part.parts.atoms), set()
    for v, site in enumerate(own.constitution.sites[: own.size]):
        if site.charge != (atom := read_atom(atoms[v])).charge:
            atoms[v] = str(Atom(atom.element, atom.isotope, "", site.hydrogens, site.charge))
            changed.add(v)
    bonds = [
        (a, b, _SYMBOLS.get(own.constitution.orders[a][b], symbol) if {a, b} <= changed else symbol)
        for a, b, symbol in part.parts.bonds
    ]
    return part._replace(parts=Parts(atoms, bonds, part.parts.marks))


@contextmanager
def deep_recursion() -> Iterator[None]:
    """It also holds off the garbage collector, which would take long and find nothing."""
    before, is_collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(before, _FRAMES))
    gc.disable()
    try:
        yield
    except RecursionError:
        raise OutOfReach("its chains are too long") from None
    finally:
        sys.setrecursionlimit(before)
        if is_collecting:
            gc.enable()
