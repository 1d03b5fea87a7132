"""What a search aims for: a property, or a weighted sum of several, and a direction."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from molgen import _kernel
from molgen.generation.kernel_input import kernel_kind
from molgen.molecules.molecule import Molecule, parsed
from molgen.properties.likelihood import shipped_weights
from molgen.search.membership import plain_graph
from molgen.utilities.errors import InputError, pointing
from molgen.writing.ranking import Scored

if TYPE_CHECKING:
    from molgen.properties.descriptors import Descriptors

Function = Callable[[Molecule], float]
Property = str | Function | Mapping[Any, float]
Target = str | tuple[Property, float] | Mapping[Any, float]

# In the order of the kernel's weights.
_INDICES = ("W", "chi1", "faulon_logp", "likelihood")
_ALIASES = {"w": "W", "wiener": "W", "randic": "chi1", "randić": "chi1"}
_TERM = re.compile(
    r"\s*(?P<sign>[+-]?)\s*(?:(?P<weight>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*\*\s*)?"
    r"(?P<name>(?:shift|model):.+|[^\W\d]\w*)\s*"
)


class Goal:
    def __init__(
        self, minimize: Property | None, maximize: Property | None, target: Target | None
    ) -> None:
        if [minimize, maximize, target].count(None) != 2:
            raise InputError("give one goal: --minimize P, --maximize P or --target P=VALUE")
        aim, wanted, given = _kernel.Aim.MINIMIZE, 0.0, minimize
        if maximize is not None:
            aim, given = _kernel.Aim.MAXIMIZE, maximize
        elif target is not None:
            aim, (given, wanted) = _kernel.Aim.TARGET, _read_target(target)
        weights = dict.fromkeys(_INDICES, 0.0)
        self._functions: list[tuple[Function, float]] = []
        for name, weight in _terms(given):
            if not math.isfinite(weight):
                raise InputError(f"a weight must be a finite number, not {weight}")
            if (
                isinstance(name, str)
                and (index := _ALIASES.get(name.lower(), name.lower())) in weights
            ):
                weights[index] += weight
            else:
                self._functions.append((_function(name), weight))
        self._kernel_arguments = (
            weights["W"],
            weights["chi1"],
            weights["faulon_logp"],
            aim.name,
            wanted,
            weights["likelihood"],
        )
        self._has_indices = any(weights.values())
        self.is_named = all(isinstance(name, str) for name, _ in _terms(given))
        """Whether it has no function of the user's."""

    def __getstate__(self) -> dict[str, Any]:
        """A model goes along whole, since a worker may have another file of its name, or none."""
        return {name: value for name, value in vars(self).items() if name != "kernel"}

    @cached_property
    def kernel(self) -> _kernel.Goal:
        wiener, randic, logp, aim, wanted, likelihood = self._kernel_arguments
        weights = shipped_weights() if likelihood else None
        return _kernel.Goal(wiener, randic, logp, _kernel.Aim[aim], wanted, likelihood, weights)

    @property
    def is_built_in(self) -> bool:
        """Whether the kernel can compute it alone."""
        return not self._functions

    @property
    def is_slow(self) -> bool:
        return any(function is _energy for function, _ in self._functions)

    def value(self, molecule: Molecule) -> float:
        """NaN where the property does not apply."""
        total = sum(weight * float(function(molecule)) for function, weight in self._functions)
        if self._has_indices:
            types = tuple(set(molecule.atoms))
            kinds = [kernel_kind(atom, True) for atom in types]
            total += self.kernel.value(kinds, plain_graph(parsed(molecule).graph, types))
        return float(total)

    def cost(self, scored: Scored) -> float:
        """Lower is better, and infinite is out of the question."""
        return self.kernel.cost(scored.value)


def _read_target(target: Target) -> tuple[Property, float]:
    pair: Any = target
    if isinstance(target, str):
        pair = target.rsplit("=", 1)
    elif isinstance(target, Mapping):
        pair = next(iter(target.items())) if len(target) == 1 else ()
    try:
        given, value = pair
        if math.isfinite(wanted := float(value)):
            return given, wanted
    except (TypeError, ValueError):
        pass
    raise InputError(f"a target is a property and a number, as in wiener=120, not {target!r}")


def _terms(given: Property | None) -> list[tuple[Any, float]]:
    if isinstance(given, Mapping):
        return [(name, float(weight)) for name, weight in given.items()]
    if not isinstance(given, str):
        return [(given, 1.0)]
    if given.lower().endswith(".json") and ":" not in given:
        return [(f"model:{given}", 1.0)]
    terms: list[tuple[Any, float]] = []
    at = 0
    while at < len(given) or not terms:
        term = _TERM.match(given, at)
        if not term or (terms and not term["sign"]):
            raise InputError(
                pointing("expected a property, as in 0.5*wiener+0.5*randic", given, at)
            )
        terms.append((term["name"], float(term["sign"] + (term["weight"] or "1"))))
        at = term.end()
    return terms


def _function(name: object) -> Function:
    if callable(name):
        return name
    if not isinstance(name, str):
        raise TypeError(f"a property is a name or a function of a Molecule, not {name!r}")
    if name.startswith("shift:"):
        from molgen.search.shifts import read_shift_model

        return read_shift_model(name.removeprefix("shift:").strip())
    if name.startswith("model:"):
        from molgen.properties import qspr, stored, trend

        readers: dict[str, Any] = {qspr.FORMAT: qspr.Model, trend.FORMAT: trend.Trend}
        model: Function = stored.load_model(name.removeprefix("model:").strip(), readers)
        return model
    if name.lower() in _FUNCTIONS:
        return _FUNCTIONS[name.lower()]
    from molgen.properties.descriptors import Descriptors

    try:
        descriptor = Descriptors([name])
    except InputError as error:
        others = ", ".join(
            ["wiener", "randic", "faulon_logp", *_FUNCTIONS, "model:FILE", "shift:FILE"]
        )
        raise InputError(f"{error}\nA property is a descriptor, or one of {others}") from None
    if len(descriptor.names) > 1:
        raise InputError(f"{name} is a set of descriptors; name one of them")
    return partial(_descriptor_value, descriptor)


def _descriptor_value(descriptor: Descriptors, molecule: Molecule) -> float:
    (found,) = descriptor.of_smiles(molecule.smiles, any_valence=True)
    return found if abs(found) < 1e300 else math.nan


def _logp(molecule: Molecule) -> float:
    from rdkit.Chem import rdMolDescriptors

    # Rounded, so that the order of the atoms does not show in the last digit.
    return round(float(rdMolDescriptors.CalcCrippenDescriptors(molecule.to_rdkit())[0]), 9)


def _energy(molecule: Molecule) -> float:
    """In kcal/mol: UFF's, for one model from a fixed seed. NaN if no model can be built."""
    from rdkit import Chem, rdBase
    from rdkit.Chem import rdDistGeom, rdForceFieldHelpers

    with rdBase.BlockLogs():
        # Through the canonical SMILES, so that the energy does not depend on the spelling.
        mol = Chem.MolFromSmiles(Chem.MolToSmiles(molecule.to_rdkit()))
        if mol is None or not rdForceFieldHelpers.UFFHasAllMoleculeParams(mol := Chem.AddHs(mol)):
            return math.nan
        try:
            if rdDistGeom.EmbedMolecule(mol, maxAttempts=5, randomSeed=1) < 0:
                return math.nan
            field = rdForceFieldHelpers.UFFGetMoleculeForceField(mol)
            field.Minimize(maxIts=500)
        except RuntimeError:  # RDKit finds the geometry impossible
            return math.nan
        return round(float(field.CalcEnergy()), 4)


_FUNCTIONS: dict[str, Function] = {"logp": _logp, "energy": _energy}
