"""All constraints together, as the searches that the kernel must make for one set of atom types."""

from functools import cached_property

from molgen import _kernel
from molgen.atoms.compositions import Composition
from molgen.atoms.types import AtomType
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.budget import Budget, union
from molgen.constraints.compiling import Seed
from molgen.constraints.conditions import for_kernel
from molgen.constraints.constraint import Check, Constraint
from molgen.constraints.matching import Matches
from molgen.constraints.structural import FAMILIES, ONE_KEKULE_FORM, CarbonSignals


class CompiledConstraints:
    """Its rules and seeds may only be asked for once some formula fits its budget."""

    def __init__(self, constraints: list[Constraint], atom_states: AtomStates, raw: bool) -> None:
        self._constraints = constraints
        self.is_raw = raw
        self._setting = atom_states, raw
        self.budget = Budget(
            atom_states, [(c.label, c.demand(atom_states, raw)) for c in constraints]
        )
        self.narrows_search = any(c.narrows_search for c in constraints if c != ONE_KEKULE_FORM)
        self.matches_atoms = any(isinstance(constraint, Matches) for constraint in constraints)

    @cached_property
    def rules(self) -> list[_kernel.Rule]:
        return self._rules_of(self._constraints)

    def rules_for(
        self, compositions: list[Composition], *, surveyed: bool = False
    ) -> list[_kernel.Rule]:
        """With some that reject nothing more, but spare the bond stage dead ends."""
        rules = self.rules
        if surveyed and any(c.is_goal for c in self._constraints):
            rules = self._rules_of([c for c in self._constraints if not c.is_goal])
        bounds = map(self.budget.skeletons_for, compositions)
        if any(not isinstance(b, str) and b.may_be_twice_raised for b in bounds):
            return rules
        no_triple_bond = _kernel.bond_count(3, _kernel.Range(0, 0))
        return [*rules, no_triple_bond, _kernel.unstrained([1 + FAMILIES.index("allenes")])]

    def _rules_of(self, constraints: list[Constraint]) -> list[_kernel.Rule]:
        # A count of signals rejects most skeletons at once, since most have no symmetry.
        ordered = sorted(constraints, key=lambda c: not isinstance(c, CarbonSignals))
        rules = [rule for c in ordered for rule in c.rules(*self._setting)]
        if atoms := self.budget.aromatic_atoms:
            rules.append(_kernel.aromatic_atoms(atoms, self.budget.unbranched_aromatic_atoms))
        return rules

    @cached_property
    def conditions(self) -> _kernel.Conditions:
        each = [constraint.conditions(*self._setting) for constraint in self._constraints]
        return for_kernel(each, self._setting[0])

    @cached_property
    def check(self) -> Check | None:
        checks = [check for c in self._constraints if (check := c.check(*self._setting))]
        return (lambda smiles: all(check(smiles) for check in checks)) if checks else None

    def leaves_patterns_to_rdkit(self) -> bool:
        return any(c.follows_rdkit and c.check(*self._setting) for c in self._constraints)

    def seed_for(self, vertices: int) -> Seed:
        """A skeleton grown from a seed costs many times more, so the seed must be a rare one."""
        size, rings = _measure(self._seed)
        return self._seed if size + 2 * rings >= 8 and (rings or 2 * size > vertices) else []

    @cached_property
    def _seed(self) -> Seed:
        """The largest, and with it those of constraints that can share no atom with it."""
        whole: Seed = []
        taken = 0
        seeds = [(constraint.seed(*self._setting), constraint) for constraint in self._constraints]
        for seed, constraint in sorted(seeds, key=lambda entry: -sum(_measure(entry[0]))):
            if seed and not (states := union(constraint.demand(*self._setting).atoms)) & taken:
                taken |= states
                n = len(whole)
                whole += [
                    ([v + n for v in near], most, after + n * (after >= 0))
                    for near, most, after in seed
                ]
        return whole


def compile_constraints(
    constraints: list[Constraint], types: tuple[AtomType, ...]
) -> list[CompiledConstraints]:
    """Normally one. Structures that RDKit would rewrite get a slower search of their own."""
    atom_states = AtomStates(types)
    if any(constraint.follows_rdkit for constraint in constraints):
        from molgen.constraints.substructures import being_rewritten

        if all(being_rewritten(True).demand(atom_states, False).atoms):
            return [
                CompiledConstraints([being_rewritten(raw), *constraints], atom_states, raw)
                for raw in (False, True)
            ]
    return [CompiledConstraints(constraints, atom_states, False)]


def _measure(seed: Seed) -> tuple[int, int]:
    """Its vertices and its rings."""
    return len(seed), sum(max(0, len(earlier) - 1) for earlier, _, _ in seed)
