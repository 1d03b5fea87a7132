"""Counting by formula: which method serves which compositions, and what that will cost."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from math import inf

from molgen.atoms.compositions import Composition, spell
from molgen.counting.census import MAX_BONDS, count_by_census, seconds_for_census
from molgen.counting.family import Family, families
from molgen.counting.trees import MAX_TREE_ATOMS, count_trees, seconds_for_trees

MAX_SECONDS = 180
MAX_COMPOSITIONS = 30_000


class FormulaCount:
    """Making one is quick, however large the formula."""

    def __init__(
        self, compositions: Iterable[Composition], name_of: Callable[[Composition], str] = spell
    ) -> None:
        self._name_of = name_of
        self._compositions = list(islice(compositions, MAX_COMPOSITIONS + 1))
        self._steps: list[tuple[Family, bool]] = []
        self.seconds = 0.0
        """An estimate for one core. It depends on the formula alone, not on the machine."""
        self.obstacle: str | None = None
        """The limit that puts the formula out of reach, if one does."""
        if len(self._compositions) > MAX_COMPOSITIONS:
            self._give_up(f"its ranges make more than {MAX_COMPOSITIONS:,} formulas")
            return
        for family in families(c for c in self._compositions if any(a.valence > 1 for a in c)):
            by_trees, by_census = seconds_for_trees(family), seconds_for_census(family)
            self._steps.append((family, by_trees < by_census))
            self.seconds += min(by_trees, by_census)
            if self.seconds > MAX_SECONDS:
                self._give_up(_limit_for(family))
                return

    def run(self, jobs: int, poll: Callable[[], object]) -> dict[str, int]:
        """The counts by the formulas' names. `poll` is called often, and may raise."""
        # What has no vertex, and yet no obstacle, is a lone atom or a pair such as HCl.
        counts = dict.fromkeys(map(spell, self._compositions), 1)
        for family, as_trees in self._steps:
            found = count_trees(family, poll) if as_trees else count_by_census(family, jobs, poll)
            counts.update(zip((spell(m.composition) for m in family.members), found, strict=True))
        totals = Counter[str]()
        for composition in self._compositions:
            totals[self._name_of(composition)] += counts[spell(composition)]
        return dict(totals)

    def _give_up(self, obstacle: str) -> None:
        self.seconds, self.obstacle = inf, obstacle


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
