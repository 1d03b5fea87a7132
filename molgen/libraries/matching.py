"""Whether two branches of a grammar have a member in common, and whether a compound is a member."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import permutations, product

from rdkit import Chem

from molgen.configurations.marks import Mark
from molgen.configurations.significance import significant, stereo_form
from molgen.graphs.constitution import Constitution
from molgen.libraries.blocks import OutOfReach
from molgen.libraries.fragments import Fragment
from molgen.libraries.grammar import Block, Branch, Grammar, Node, Option, deep_recursion
from molgen.smiles.canonical import resonance_images
from molgen.smiles.rdkit_bridge import read_constitution, written_order
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import read_marks, renumbered
from molgen.smiles.writer import Parts

MAX_STEPS = 300_000

_Pairing = list[tuple[int, int]]
_PortsOfAtoms = list[tuple[tuple[int, ...], tuple[int, ...]]]


class Matcher:
    """By constitution alone. It is exact, since the ports of a block vary independently."""

    def __init__(self) -> None:
        self._known: dict[tuple[Branch, Branch], bool] = {}
        self._steps = 0

    def branches_meet(self, one: Branch, other: Branch) -> bool:
        if one.may_be_hydrogen and other.may_be_hydrogen:
            return True
        if not _overlap(one.sizes, other.sizes):
            return False
        if (one, other) not in self._known:
            self._known[one, other] = any(
                _overlap(sizes, other_sizes) and self.options_meet(option, other_option)
                for key, others in other.by_key.items()
                for other_option, other_sizes in others
                for option, sizes in one.by_key.get(key, ())
            )
        return self._known[one, other]

    def options_meet(self, one: Option, other: Option) -> bool:
        """They must have one key."""
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise OutOfReach("its choices are too much alike to be compared in time")
        own, others = one.view(), other.view()
        for images in own.group:
            pairs = [
                (ports, others.positions[i]) for ports, i in zip(own.positions, images, strict=True)
            ]
            if all(any(True for _ in self._pairings(one, other, *pair)) for pair in pairs):
                atoms = [(v, others.atoms[i]) for v, i in zip(own.atoms, images, strict=True)]
                if self._marks_agree(one, other, atoms, pairs):
                    return True
        return False

    def _pairings(
        self, one: Option, other: Option, ports: Sequence[int], others: Sequence[int]
    ) -> Iterator[_Pairing]:
        """The ways to pair the ports of two atoms."""
        for order in permutations(others):
            pairing = list(zip(ports, order, strict=True))
            if all(
                self.branches_meet(one.block.beyond(p), other.block.beyond(q)) for p, q in pairing
            ):
                yield pairing

    def _marks_agree(
        self, one: Option, other: Option, atoms: _Pairing, ports: _PortsOfAtoms
    ) -> bool:
        return True


class _StereoMatcher(Matcher):
    """The other side is one compound. The library may have further marks, if they say nothing."""

    def __init__(self, constitution: Constitution, marks: list[Mark]) -> None:
        super().__init__()
        self._constitution, self._marks = constitution, {mark.normal() for mark in marks}
        self._forms: dict[frozenset[Mark], Hashable] = {}

    def _marks_agree(
        self, one: Option, other: Option, atoms: _Pairing, ports: _PortsOfAtoms
    ) -> bool:
        own, names = one.block.type, other.block.names
        inside = names[: own.size]
        wanted = {mark for mark in self._marks if mark.ports[0][0] in inside}
        known = (
            atoms
            if one.entry is None or other.entry is None
            else [*atoms, (one.entry, other.entry)]
        )
        marked = (pair for (v, _), pair in zip(atoms, ports, strict=True) if v in own.marked_atoms)
        for pairings in product(*(self._pairings(one, other, *pair) for pair in marked)):
            numbers = {p: names[q] for pairing in (known, *pairings) for p, q in pairing}
            given = {mark.normal() for mark in renumbered(own.marks, numbers)}
            if given == wanted or (given > wanted and self._form(given) == self._form(set())):
                return True
        return False

    def _form(self, more: set[Mark]) -> Hashable:
        if (key := frozenset(more)) not in self._forms:
            self._forms[key] = stereo_form(self._constitution, sorted(self._marks | more))
        return self._forms[key]


def _overlap(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def largest_blocks(nodes: list[Node]) -> list[Block] | None:
    """Blocks of which each member of the nodes has just one, if there are such."""
    found = [own for node in nodes if (own := blocks_of(node))]
    return max(found, key=lambda own: own[0].type.size, default=None)


def blocks_of(node: Node) -> list[Block] | None:
    if isinstance(node, Block):
        return [node]
    each = list(map(largest_blocks, node))
    return [block for own in each for block in own or ()] if all(each) else None


class Membership:
    def __init__(self, grammar: Grammar) -> None:
        self._has_dihydrogen = grammar.has_dihydrogen
        each = list(map(largest_blocks, grammar.scaffolds))
        roots = [block for own in each for block in own or ()] if all(each) else grammar.blocks
        self._roots: dict[Hashable, list[Option]] = defaultdict(list)
        for root in (Option(block, None) for block in roots):
            self._roots[root.view().key].append(root)

    def __call__(self, smiles: str, stereo: bool) -> bool:
        """For a canonical SMILES."""
        if smiles == "[H][H]":
            return self._has_dihydrogen
        mol = read_constitution(smiles)
        line, order = read_line(Chem.MolToSmiles(mol, canonical=False)), written_order(mol)
        try:
            compound = Grammar([Fragment(Parts(line.atoms, line.bonds, []), [], {})], {})
        except OutOfReach:  # no member is like that
            return False
        starts = [Option(block, None) for block in compound.blocks]
        if not (
            pairs := [(root, own) for own in starts for root in self._roots.get(own.view().key, ())]
        ):
            return False
        matchers: list[Matcher] = [Matcher()]
        if stereo:
            constitution = Constitution.of_rdkit(mol, order)
            marks = renumbered(read_marks(smiles), {old: new for new, old in enumerate(order)})
            images = resonance_images(significant(constitution, marks), constitution)
            matchers = [_StereoMatcher(constitution, image) for image in images]
        with deep_recursion():
            return any(matcher.options_meet(*pair) for matcher in matchers for pair in pairs)
