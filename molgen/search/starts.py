"""Where an annealing run begins, and which of its bonds must stay."""

import time
from collections.abc import Callable, Iterable
from random import Random

from molgen.atoms.compositions import Composition
from molgen.formula.higher_valences import GROUP_OF, P5, S4, S6, contracted_formulas
from molgen.generation.kernel_input import kernel_types
from molgen.generation.stream import batches_of
from molgen.graphs.graph import Graph
from molgen.molecules.molecule import Molecule, molecule_of_graph, trusted_molecule
from molgen.search.membership import Membership, Space
from molgen.utilities.errors import InputError

MAX_START_SECONDS = 30

_TRIES = 50
_ITS_HYDROGENS = -1


def start_for(
    membership: Membership, space: Space, random: Random, poll: Callable[[], object]
) -> Molecule | None:
    """A random isomer if one turns up, or else the first that the generator finds, if any."""
    has_groups = membership.plan.request.has_higher_valences
    for _ in range(_TRIES):
        graph = (
            random_start(space.composition, random)
            if has_groups
            else _random_graph(space.composition, random)
        )
        if graph and space.accepts(built := molecule_of_graph(graph)):
            return built
    membership.plan.check_size()
    deadline = time.monotonic() + MAX_START_SECONDS
    for lines in batches_of(membership.plan, [space.composition]):
        poll()
        if lines:
            return trusted_molecule(lines[0])
        if time.monotonic() > deadline:
            raise InputError(
                f"no isomer that meets the constraints turned up in {MAX_START_SECONDS} s; "
                "give one with --start"
            )
    return None


def random_start(typed: Composition, random: Random) -> Graph | None:
    """An isomer under `--higher-valences`, if one turns up soon."""
    contractions = list(contracted_formulas(typed))
    for _ in range(_TRIES):
        if not (graph := _random_graph(random.choice(contractions), random)):
            continue
        groups = {a: GROUP_OF[atom] for a, atom in enumerate(graph.atoms) if atom in GROUP_OF}
        raised = {a for *ends, order in graph.bonds if order > 1 for a in ends}
        if any(group.has_single_bonds and a in raised for a, group in groups.items()):
            continue
        atoms, bonds = list(graph.atoms), list(graph.bonds)
        for root, group in groups.items():
            atoms[root], places = group.root, [root]
            for atom, bearer, order in group.tail:
                places.append(len(atoms))
                bonds.append((places[bearer], len(atoms), order))
                atoms.append(atom)
        return Graph(tuple(atoms), tuple(bonds))
    return None


def group_bonds(graph: Graph) -> list[tuple[int, int]]:
    """Within the groups of `--higher-valences`. No move can change one and keep the groups."""
    anions = {a for a, atom in enumerate(graph.atoms) if atom.charge < 0}
    hypervalent = {a for a, atom in enumerate(graph.atoms) if atom in (S4, S6, P5)}
    return [
        (a, b)
        for a, b, order in graph.bonds
        if {a, b} & (anions | hypervalent if order > 1 else anions)
    ]


def _random_graph(composition: Composition, random: Random) -> Graph | None:
    """A tree, and then further bond orders wherever there is room. It is far from uniform."""
    atoms = [atom for atom in kernel_types(composition) for _ in range(composition[atom])]
    atoms.sort(key=lambda atom: -atom.valence)
    free = [atom.valence for atom in atoms]
    orders: dict[tuple[int, int], int] = {}

    def raise_order(a: int, b: int) -> None:
        orders[a, b] = orders.get((a, b), 0) + 1
        free[a] -= 1
        free[b] -= 1

    for b in range(1, len(atoms)):
        raise_order(random.choice([a for a in range(b) if free[a]]), b)
    hydrogens = sum(composition.values()) - len(atoms)
    while sum(free) > hydrogens:
        a = random.choices(range(len(atoms)), free)[0]
        pairs = [(min(a, b), max(a, b)) for b in range(len(atoms)) if b != a and free[b]]
        if not (pairs := [pair for pair in pairs if orders.get(pair, 0) < 3]):
            return None
        raise_order(*random.choice(pairs))
    return Graph(tuple(atoms), tuple((a, b, order) for (a, b), order in orders.items()))


def frozen_pairs(start: Molecule, patterns: Iterable[str]) -> list[tuple[int, int]]:
    """The bonds of every match, and for a pattern of one atom, the bonds to its hydrogens."""
    from molgen.constraints.pattern import read_pattern

    mol = start.to_rdkit()
    pairs: list[tuple[int, int]] = []
    for pattern in map(read_pattern, patterns):
        query = pattern.query()
        if not (matches := mol.GetSubstructMatches(query, uniquify=False, maxMatches=10**6)):
            raise InputError(f"--freeze {pattern.label} matches nothing in the start, {start}")
        ends = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in query.GetBonds()]
        for match in matches:
            pairs += [(match[a], match[b]) for a, b in ends] or [(a, _ITS_HYDROGENS) for a in match]
    return list(set(pairs))
