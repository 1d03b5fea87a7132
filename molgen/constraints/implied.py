"""What numbers of atoms in given states imply together, as a DEPT spectrum gives them.

Each atom of the formula is in one state. This goes through all ways to share out the states that
keep those numbers and use up the hydrogens, and notes the extremes that any of them reaches.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from molgen.atoms.compositions import Composition
from molgen.atoms.types import HYDROGEN, MAX_VALENCE
from molgen.constraints.atom_states import AtomStates, State, States
from molgen.constraints.constraint import Demand, Span
from molgen.constraints.query_graph import UNBOUNDED

_MOST_STEPS = 40_000  # about a tenth of a second
_DEGREES = range(3, MAX_VALENCE + 1)


class Extremes(NamedTuple):
    """Each is reached by some way, though not all by the same."""

    raises: Span
    ends: int
    """Vertices with one neighbour."""
    twice_raised: int
    """Atoms with a triple bond, or with two double bonds."""
    branched: dict[int, int]
    """For each degree from 3, the atoms with that many neighbours or more."""


class Unsettled(Exception):
    """There are too many ways, so the numbers say little anyway."""


def tallies_of(demands: Iterable[Demand]) -> dict[States, Span]:
    """For some sets of states, how many atoms may be in them."""
    found: dict[States, Span] = {}

    def narrow(states: States, low: int, high: int) -> None:
        known = found.get(states, Span())
        found[states] = Span(max(known.low, low), min(known.high, high))

    for demand in demands:
        needed = Counter(demand.atoms)
        for states in needed:
            narrow(states, sum(n for own, n in needed.items() if not own & ~states), UNBOUNDED)
        if demand.cap and demand.cap[1] != UNBOUNDED:
            narrow(demand.cap[0], 0, demand.cap[1])
    return found


def extremes(
    composition: Composition, atom_states: AtomStates, tallies: dict[States, Span]
) -> Extremes | None:
    """None if there is no way at all. The formula must have more than one vertex."""
    spans = list(tallies.values())
    members = [set(atom_states.members(states)) for states in tallies]
    classes = _classes(atom_states, members)
    hydrogens = composition.get(HYDROGEN, 0)
    # From the atoms left of the current type, the hydrogens and raises so far, and the tallies, to
    # the most atoms so far of each sort that Extremes counts.
    ways = {(0, 0, 0, (0,) * len(spans)): (0,) * (2 + len(_DEGREES))}
    steps = 0
    for index, (state, counted) in enumerate(classes):
        later = classes[index + 1 :]
        opens = index == 0 or classes[index - 1][0].atom != state.atom
        closes = not later or later[0][0].atom != state.atom
        # A tally to which no later class adds must be met now, and is then forgotten.
        ending = [i for i in counted if not any(i in others for _, others in later)]
        is_end = state.degree == 1 and state.atom.valence > 1
        sorts = (is_end, state.raises > 1, *(state.degree >= degree for degree in _DEGREES))
        following: dict[tuple[int, int, int, tuple[int, ...]], tuple[int, ...]] = {}
        for (left, used, raises, counts), most in ways.items():
            left = composition[state.atom] if opens else left
            room = min([left, *(spans[i].high - counts[i] for i in counted)])
            if state.hydrogens:
                room = min(room, (hydrogens - used) // state.hydrogens)
            least = max([left * closes, *(spans[i].low - counts[i] for i in ending)])
            for n in range(least, room + 1):
                new = list(counts)
                for i in counted:
                    enough = spans[i].low if spans[i].high == UNBOUNDED else UNBOUNDED
                    new[i] = 0 if i in ending else min(new[i] + n, enough)
                key = left - n, used + n * state.hydrogens, raises + n * state.raises, tuple(new)
                value = tuple(m + n * sort for m, sort in zip(most, sorts, strict=True))
                following[key] = tuple(map(max, value, following.get(key, value)))
            if (steps := steps + 1 + max(room - least, 0)) > _MOST_STEPS:
                raise Unsettled
        ways = following
    # Each raise is counted at both ends of its bond.
    whole = {key: most for key, most in ways.items() if key[1] == hydrogens and key[2] % 2 == 0}
    if not whole:
        return None
    totals = [key[2] // 2 for key in whole]
    ends, twice, *branched = map(max, zip(*whole.values(), strict=True))
    return Extremes(
        Span(min(totals), max(totals)), ends, twice, dict(zip(_DEGREES, branched, strict=True))
    )


def _classes(
    atom_states: AtomStates, members: Sequence[set[State]]
) -> list[tuple[State, tuple[int, ...]]]:
    """A state for each set that nothing here tells apart, with the tallies that count it.

    Those of one type are together. Within it they go by hydrogens, which ends most tallies early.
    """
    found: dict[tuple[State, tuple[int, ...]], None] = {}
    for state in atom_states.members(atom_states.where("degree", 1, MAX_VALENCE)):
        counted = tuple(i for i, states in enumerate(members) if state in states)
        found[state._replace(aromatic=False), counted] = None
    return sorted(found, key=lambda c: (atom_states.types.index(c[0].atom), -c[0].hydrogens))
