"""The user's constraints, as the kernel's NMR searches ask for them. See elucidation/judge.hpp."""

from collections.abc import Callable, Sequence

from molgen import _kernel
from molgen.atoms.compositions import explicit_atoms
from molgen.atoms.types import HYDROGEN
from molgen.constraints.constraint import Check, Constraint, Demand, Fixed
from molgen.constraints.higher_valences import HIGHER_VALENCES
from molgen.constraints.structural import ONE_KEKULE_FORM
from molgen.constraints.substructures import Substructure
from molgen.elucidation.units import Units
from molgen.generation.kernel_input import kernel_kind, kernel_types
from molgen.generation.plan import Plan
from molgen.generation.request import MAX_HEAVY_ATOMS
from molgen.molecules.molecule import molecule_of_graph, trusted_molecule
from molgen.properties.kernel_graphs import PlainGraph
from molgen.search.membership import Rulebook, Space
from molgen.utilities.errors import InputError

Rulebooks = tuple[list[_kernel.Kind], list[int], list[list[Rulebook]]]
Callbacks = tuple[Callable[[Sequence[int]], Rulebooks] | None, Callable[[PlainGraph], bool] | None]


def callbacks_for(plan: Plan, units: Units) -> Callbacks:
    """For the rules of each typed formula, and for what the kernel cannot settle."""
    constraints = [
        c for c in plan.request.constraints if c not in (ONE_KEKULE_FORM, HIGHER_VALENCES)
    ]
    if not constraints:
        return None, None
    if explicit_atoms(units.composition) > MAX_HEAVY_ATOMS:
        checks = [_without_kernel(constraint, units) for constraint in constraints]
        return None, lambda graph: all(
            check(molecule_of_graph(units.graph_of(graph)).smiles) for check in checks
        )

    # Annealing is led by the number of broken constraints, so each required one counts by itself.
    required = [c for c in constraints if c.requires_substructure]
    sets = [(c,) for c in required] + [tuple(c for c in constraints if c not in required)]
    plans = [plan.varied(constraints=own, keywords=()) for own in sets if own]
    spaces: dict[tuple[int, ...], list[Space]] = {}

    def spaces_for(counts: Sequence[int]) -> list[Space]:
        if (key := tuple(counts)) not in spaces:
            typed = {atom: n for atom, n in zip(units.types, counts, strict=True) if n}
            typed |= {HYDROGEN: n} if (n := units.composition.get(HYDROGEN)) else {}
            spaces[key] = [Space(own, typed) for own in plans]
        return spaces[key]

    def rulebooks(counts: Sequence[int]) -> Rulebooks:
        own = spaces_for(counts)
        types = kernel_types(own[0].composition)
        kind_for = [types.index(atom) if atom in types else -1 for atom in units.types]
        return (
            [kernel_kind(atom, True) for atom in types],
            kind_for,
            [space.rulebooks for space in own],
        )

    def last_check(graph: PlainGraph) -> bool:
        own = [
            s
            for s in spaces_for([graph[0].count(k) for k in range(len(units.types))])
            if s.has_checks
        ]
        return not own or all(
            space.accepts(molecule_of_graph(units.graph_of(graph))) for space in own
        )

    return rulebooks, last_check


def _without_kernel(constraint: Constraint, units: Units) -> Check:
    if isinstance(constraint, Substructure):
        return constraint.check_by_rdkit()
    if isinstance(constraint, Fixed) and not constraint.kernel_rules:
        if constraint.function and constraint.demands == Demand():
            return constraint.function
        low, high = constraint.demands.rings
        return lambda smiles: low <= _rings_in(smiles) <= high
    raise InputError(
        f"{constraint.label} is limited to {MAX_HEAVY_ATOMS} heavy atoms, and there are "
        f"{units.size}; "
        "past that, give patterns or --rings"
    )


def _rings_in(smiles: str) -> int:
    molecule = trusted_molecule(smiles)
    return len(molecule.bonds) - len(molecule.atoms) + 1
