"""Counting by formula: which method serves which compositions, and what that will cost."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice
from math import inf

from molgen.atoms.compositions import Composition, spell
from molgen.constraints.constraint import Limit
from molgen.counting.census import MAX_BONDS, count_by_census, seconds_for_census
from molgen.counting.family import Family, families
from molgen.counting.statistics import Statistics
from molgen.counting.stereo_trees import count_stereo_trees
from molgen.counting.trees import MAX_TREE_ATOMS, count_trees, seconds_for_trees

MAX_SECONDS = 180
MAX_COMPOSITIONS = 30_000

_Count = Callable[[int, Callable[[], object]], list[int]]
"""Takes the jobs and a poll, and counts each member of a family."""


class FormulaCount:
    """Making one is quick, however large the formula."""

    def __init__(
        self,
        compositions: Iterable[Composition],
        name_of: Callable[[Composition], str] = spell,
        *,
        limits: Sequence[Limit] = (),
        stereo: bool = False,
        merge_enantiomers: bool = False,
    ) -> None:
        """`stereo` is for plain, saturated formulas, and does not go with `limits`."""
        self._name_of = name_of
        self._compositions = list(islice(compositions, MAX_COMPOSITIONS + 1))
        self._steps: list[tuple[Family, _Count]] = []
        self.seconds = 0.0
        """An estimate for one core. It depends on the formula alone, not on the machine."""
        self.obstacle: str | None = None
        """The limit that puts the formula out of reach, if one does."""
        if len(self._compositions) > MAX_COMPOSITIONS:
            self._give_up(f"its ranges make more than {MAX_COMPOSITIONS:,} formulas")
            return
        elements = {limit.of[0] for limit in limits if isinstance(limit.of, tuple)}
        with_vertices = [c for c in self._compositions if any(a.valence > 1 for a in c)]
        if limits and len(with_vertices) < len(self._compositions):
            self._give_up("constraints need an atom of valence 2 or more")
        elif any(a.valence < 2 and a.element in elements for c in with_vertices for a in c):
            self._give_up("--hydrogens names a univalent element")
        for family in (
            () if self.obstacle else families(with_vertices, is_filled_by_hydrogen=bool(elements))
        ):
            if stereo:
                seconds, count = _as_stereo_trees(family, merge_enantiomers)
            else:
                seconds, count = _quickest_for(family, limits)
            self._steps.append((family, count))
            self.seconds += seconds
            if self.seconds > MAX_SECONDS:
                self._give_up(_limit_for(family))
                return

    def run(self, jobs: int, poll: Callable[[], object]) -> dict[str, int]:
        """The counts by the formulas' names. `poll` is called often, and may raise."""
        # What has no vertex, and yet no obstacle, is a lone atom or a pair such as HCl.
        counts = dict.fromkeys(map(spell, self._compositions), 1)
        for family, count in self._steps:
            found = count(jobs, poll)
            counts.update(zip((spell(m.composition) for m in family.members), found, strict=True))
        totals = Counter[str]()
        for composition in self._compositions:
            totals[self._name_of(composition)] += counts[spell(composition)]
        return dict(totals)

    def _give_up(self, obstacle: str) -> None:
        self.seconds, self.obstacle = inf, obstacle


def _quickest_for(family: Family, limits: Sequence[Limit]) -> tuple[float, _Count]:
    by_census = seconds_for_census(family)
    if not limits and (by_trees := seconds_for_trees(family)) < by_census:
        return by_trees, lambda _, poll: count_trees(family, poll)
    statistics = Statistics(family, limits) if limits and by_census < MAX_SECONDS else None
    return seconds_for_census(family, statistics), partial(
        count_by_census, family, statistics=statistics
    )


def _as_stereo_trees(family: Family, merge_enantiomers: bool) -> tuple[float, _Count]:
    seconds = seconds_for_trees(family) * (4 if merge_enantiomers else 2)
    return seconds, lambda _, poll: count_stereo_trees(family, merge_enantiomers, poll)


def _limit_for(family: Family) -> str:
    if not any(member.unsaturation for member in family.members):
        if family.vertices > MAX_TREE_ATOMS:
            return f"it has {family.vertices:,} skeleton atoms, and the limit is {MAX_TREE_ATOMS:,}"
    elif family.most_bonds > MAX_BONDS:
        return (
            f"it has {family.most_bonds:,} skeleton bonds, and the limit for a formula with rings "
            f"or multiple bonds is {MAX_BONDS}"
        )
    return f"the estimated work is past the limit of {MAX_SECONDS} s on one core"
