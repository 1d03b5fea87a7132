"""The number of distinct members of a grammar, without listing them.

The branches that may stand in one role make a *family*. Their members fall into *classes*, by which
branches of the family have them, and only the size of each class is needed. The classes of a block
follow from those of its ports, by Burnside's lemma over the block's symmetry. So a compound that
the choices make in several ways is counted once.

That counts trees with a root. Usually some block of the scaffold can be told from all others in
every member, and is the root. If none can, Otter's formula counts the trees that have no root:
those rooted at a block, and those rooted at a bond, less those rooted at a bond with a direction.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import Any, NamedTuple

from molgen.libraries.blocks import Detail, OutOfReach
from molgen.libraries.grammar import Block, Branch, Grammar, Option, deep_recursion
from molgen.libraries.matching import Matcher, blocks_of

MAX_STEPS = 20_000_000

_Row = tuple[Any, ...]
"""What may stand on each position."""


class _Classes(NamedTuple):
    sizes: list[int]
    of: dict[Any, set[int]]
    """For each set of a family, the classes that make it up."""


def count_members(grammar: Grammar) -> int:
    with deep_recursion():
        roots = _sure_roots(grammar)
        constitutions = _Counter("constitution").count(grammar, roots)
        if not any(block.type.marks for block in grammar.blocks):
            return constitutions
        counter = _Counter("stereo")
        total = counter.count(grammar, roots)
        # If some members differ only in their marks, those must be sure to say something.
        if total != constitutions and (
            any(map(_has_subtle_stereo, grammar.blocks)) or counter.may_differ_by_idle_marks()
        ):
            raise OutOfReach("some of its members may differ only by marks that say nothing")
        return total


def _has_subtle_stereo(block: Block) -> bool:
    """A marked heteroatom, or a charge that may be drawn elsewhere."""
    own = block.type
    sites = own.constitution.sites[: own.size]
    if any(mark.shape == "centre" and sites[mark.ports[0][0]].element != "C" for mark in own.marks):
        return True
    charge = sum(site.charge for site in sites)
    # A nitro group is two blocks.
    return charge != 0 and not any(
        option.block.type.constitution.sites[option.block.type.owners[option.entry]].charge
        == -charge
        for branch in block.branches
        if len(branch.options) == 1 or own.size == 1
        for option in branch.options
        if option.entry is not None
    )


def _sure_roots(grammar: Grammar) -> list[Block] | None:
    """Blocks of which each member has one, and for which no other block can be taken."""
    alike = defaultdict(list)
    for block in grammar.blocks:
        alike[Option(block, None).view().key].append(block)

    def rivals(blocks: list[Block]) -> Iterator[tuple[Block, Block]]:
        chosen = set(blocks)
        others = {
            key: [b for b in alike[key] if b not in chosen]
            for key in {Option(b, None).view().key for b in blocks}
        }
        return ((root, other) for root in blocks for other in others[Option(root, None).view().key])

    def rarity(blocks: list[Block]) -> int:
        return len(alike[Option(blocks[0], None).view().key])

    candidates = [
        sorted(filter(None, map(blocks_of, nodes)), key=rarity) for nodes in grammar.scaffolds
    ]
    matcher = Matcher()
    try:
        for each in zip(*candidates, strict=False):
            roots = [block for own in each for block in own]
            if not any(
                matcher.options_meet(Option(a, None), Option(b, None)) for a, b in rivals(roots)
            ):
                return roots
    except OutOfReach:
        pass
    return None


class _Counter:
    def __init__(self, detail: Detail) -> None:
        self._detail, self._steps = detail, 0
        self._families: dict[frozenset[Branch], _Classes] = {}
        self._sets: dict[frozenset[_Row], _Classes] = {}

    def count(self, grammar: Grammar, roots: list[Block] | None) -> int:
        whole = Branch(*(Option(block, None) for block in roots or grammar.blocks))
        rooted = sum(self._of_branches(frozenset([whole])).sizes)
        if roots:
            return rooted
        # A bond to a hydrogen is no edge of the tree.
        heavy = {side: Branch(*side.options) for bond in grammar.bonds for side in bond}
        bonds = [(heavy[one], heavy[other]) for one, other in grammar.bonds]
        directed = self._orbits(bonds + [bond[::-1] for bond in bonds], [(0, 1)], self._of_branches)
        undirected = self._orbits(bonds, [(0, 1), (1, 0)], self._of_branches)
        return rooted + undirected.total() - directed.total() + grammar.has_dihydrogen

    def may_differ_by_idle_marks(self) -> bool:
        """Whether, in some role, one constitution has its marks on other atoms in two options."""
        matcher = Matcher()
        for family in self._families:
            patterns: dict[Hashable, dict[Hashable, list[Option]]] = defaultdict(
                lambda: defaultdict(list)
            )
            for option in {option for branch in family for option in branch.options}:
                patterns[option.view().key][option.view("marked atoms").key].append(option)
            for own in patterns.values():
                pairs = (pair for two in combinations(own.values(), 2) for pair in product(*two))
                if any(matcher.options_meet(*pair) for pair in pairs):
                    return True
        return False

    def _of_branches(self, family: frozenset[Branch]) -> _Classes:
        if family not in self._families:
            owners: dict[Hashable, dict[_Row, list[Branch]]] = defaultdict(
                lambda: defaultdict(list)
            )
            groups = {}
            for branch in family:
                for option in branch.options:
                    view, beyond = option.view(self._detail), option.block.beyond
                    row = tuple(
                        tuple(sorted(map(beyond, ports), key=id)) for ports in view.positions
                    )
                    owners[view.key][row].append(branch)
                    groups[view.key] = view.group
            sizes = Counter[frozenset[Branch]]()
            if with_hydrogen := frozenset(branch for branch in family if branch.may_be_hydrogen):
                sizes[with_hydrogen] = 1
            for key, rows in owners.items():
                for having, size in self._orbits(rows, groups[key], self._of_sets).items():
                    sizes[frozenset(branch for row in having for branch in rows[row])] += size
            self._families[family] = _numbered(sizes)
        return self._families[family]

    def _of_sets(self, family: frozenset[_Row]) -> _Classes:
        """For the ports of one atom, whose order does not matter."""
        if family not in self._sets:
            group = list(permutations(range(len(next(iter(family))))))
            self._sets[family] = _numbered(self._orbits(family, group, self._of_branches))
        return self._sets[family]

    def _orbits(
        self,
        rows: Iterable[_Row],
        group: Sequence[Sequence[int]],
        classes_of: Callable[[frozenset[Any]], _Classes],
    ) -> Counter[frozenset[_Row]]:
        """The orbits of ways to fill the positions, counted by the rows that allow each."""
        sources = defaultdict(list)
        for row in rows:
            for image in {tuple(row[i] for i in images) for images in group}:
                sources[image].append(row)
        turned, origins = list(sources), list(sources.values())
        classes = [classes_of(frozenset(column)) for column in zip(*turned, strict=True)]
        fixed = Counter[frozenset[_Row]]()
        for images in group if turned else ():
            # One cycle is filled after another. All that matters is which rows still allow it.
            ways = {tuple(range(len(turned))): 1}
            for first, *rest in _cycles(images):
                sizes, members = classes[first]
                further = Counter[tuple[int, ...]]()
                for left, count in ways.items():
                    allowing = defaultdict(list)
                    for i in left:
                        common = members[turned[i][first]]
                        for position in rest:
                            common = common & members[turned[i][position]]
                        for number in common:
                            allowing[number].append(i)
                        self._steps += 1 + len(common)
                    if self._steps > MAX_STEPS:
                        raise OutOfReach("its choices make one compound in too many ways")
                    for number, still in allowing.items():
                        further[tuple(still)] += count * sizes[number]
                ways = further
            for left, count in ways.items():
                fixed[frozenset(row for i in left for row in origins[i])] += count
        return Counter({having: count // len(group) for having, count in fixed.items()})


def _numbered(sizes: Counter[frozenset[Any]]) -> _Classes:
    found = _Classes(list(sizes.values()), defaultdict(set))
    for number, having in enumerate(sizes):
        for own in having:
            found.of[own].add(number)
    return found


def _cycles(images: Sequence[int]) -> Iterator[list[int]]:
    seen = set()
    for start in range(len(images)):
        cycle = []
        while start not in seen:
            seen.add(start)
            cycle.append(start)
            start = images[start]
        if cycle:
            yield cycle
