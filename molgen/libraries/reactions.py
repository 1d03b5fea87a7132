"""A combinatorial library: the products of reaction SMARTS on sets of reactants."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdChemReactions

from molgen.constraints.pattern import check_size
from molgen.libraries.choices import MAX_CHOICES, MAX_COMBINATIONS, read_choices
from molgen.libraries.reaction_files import read_reaction
from molgen.libraries.reaction_stereo import Reactant, ReactionStereo
from molgen.reading.settings import Settings, table, texts
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.rdkit_bridge import isomeric_smiles, read_compound
from molgen.smiles.stereo_reader import has_marks
from molgen.utilities.errors import InputError

_MOST_PRODUCTS = 10_000  # of one combination of reactants


class _ReactionStep(NamedTuple):
    label: str
    reaction: Any
    stereo: ReactionStereo
    reactants: list[str]
    name: str | None


class Reactions:
    """The members are the products of each reaction that no later one takes up."""

    def __init__(self, spec: Settings) -> None:
        table(spec.data, "a spec with reactions", ["version", "name", "reactants", "reactions"])
        self._folder = spec.folder
        self._stock: dict[str, list[Reactant]] = {}
        for name, value in table(spec.data.get("reactants"), "reactants").items():
            try:
                self._stock[name] = list(map(_reactant, read_choices(value, 0, spec.folder)))
            except InputError as error:
                raise InputError(f"the reactants {name}: {error}") from None
        given = spec.data["reactions"]
        self._steps: list[_ReactionStep] = []
        for number, step in enumerate(given if isinstance(given, list | tuple) else [given], 1):
            self._steps.append(self._read_step(f"reaction {number}", step))
        self._taken_up = {name for step in self._steps for name in step.reactants}
        if unused := self._stock.keys() - self._taken_up:
            raise InputError(f"no reaction uses the reactants {min(unused)}")
        for step in self._steps:
            _check_size(step, [self._stock.get(name, [None]) for name in step.reactants])

    def structures(self) -> Iterator[str]:
        """Some may be one compound."""
        stock = dict(self._stock)
        for step in self._steps:
            products = _products(step, [stock[name] for name in step.reactants])
            if step.name not in self._taken_up:
                yield from products
                continue
            found: dict[str, None] = {}
            for smiles in products:
                found[canonical_smiles(smiles)] = None
                if len(found) > MAX_CHOICES:
                    raise InputError(
                        f"{step.label} has more products than {MAX_CHOICES:,} to hand on"
                    )
            stock[step.name] = [Reactant.of(read_compound(smiles)) for smiles in found]

    def _read_step(self, label: str, value: object) -> _ReactionStep:
        step = table(value, label, ["smarts", "file", "reactants", "name"])
        smarts, name = step.get("smarts"), step.get("name")
        if "file" in step:
            if "smarts" in step or not isinstance(step["file"], str):
                raise InputError(f"{label} takes its smarts or the name of one RXN file, not both")
            smarts = read_reaction(os.path.join(self._folder, step["file"]))
        if not isinstance(smarts, str) or not isinstance(name, str | None):
            raise InputError(f"{label} needs its smarts, and any name, as a string in quotes")
        known = [*self._stock, *(earlier.name for earlier in self._steps if earlier.name)]
        if name in known:
            raise InputError(f"the name of {label}, {name}, is in use")
        names = texts(step.get("reactants"), f"the reactants of {label}")
        if unknown := [one for one in names if one not in known]:
            raise InputError(
                f"{label} has unknown reactants {unknown[0]!r}; choose {', '.join(known)}"
            )
        check_size(smarts)
        try:
            with rdBase.BlockLogs():
                reaction = rdChemReactions.ReactionFromSmarts(smarts)
                if reaction.Validate(silent=True)[1]:
                    raise ValueError
                reaction.Initialize(silent=True)
        except (ValueError, RuntimeError):
            raise InputError(f"cannot read {label}, {smarts[:100]!r}, as reaction SMARTS") from None
        if (needed := reaction.GetNumReactantTemplates()) != len(names):
            raise InputError(f"{label} has {needed} reactants, and is given {len(names)}")
        return _ReactionStep(label, reaction, ReactionStereo(reaction), names, name)


def _reactant(smiles: str) -> Reactant:
    mol = read_compound(smiles)
    if has_marks(smiles) and canonical_smiles(isomeric_smiles(mol)) != canonical_smiles(smiles):
        raise InputError(f"RDKit runs the reactions, and would lose stereo marks of {smiles}")
    return Reactant.of(mol)


def _check_size(step: _ReactionStep, sets: Sequence[Sequence[object]]) -> None:
    if prod(map(len, sets)) > MAX_COMBINATIONS:
        raise InputError(
            f"{step.label} has more combinations than the limit of {MAX_COMBINATIONS:,}"
        )


def _products(step: _ReactionStep, sets: list[list[Reactant]]) -> Iterator[str]:
    """The first product of each way in which the reactants match."""
    fitting = []
    for i, (name, mols) in enumerate(zip(step.reactants, sets, strict=True)):
        template = step.reaction.GetReactantTemplate(i)
        fitting.append([mol for mol in mols if step.stereo.admits(template, mol)])
        if idle := len(mols) - len(fitting[-1]):
            warnings.warn(
                f"{idle} of the {len(mols)} in {name} do not fit {step.label}", stacklevel=1
            )
    _check_size(step, fitting)
    bad = step.stereo.lost = 0
    for reactants in product(*fitting):
        with rdBase.BlockLogs():
            outcomes = step.reaction.RunReactants([r.mol for r in reactants], _MOST_PRODUCTS)
            sound = [m for m, *_ in outcomes if not Chem.SanitizeMol(m, catchErrors=True)]
        if len(outcomes) == _MOST_PRODUCTS:
            raise InputError(
                f"{step.label} matches in more ways than the limit of {_MOST_PRODUCTS:,}"
            )
        bad += len(outcomes) - len(sound)
        yield from dict.fromkeys(step.stereo.smiles_of(mol, reactants) for mol in sound)
    if step.stereo.lost:
        warnings.warn(
            f"in {step.stereo.lost} products of {step.label}, a centre or a double bond has lost "
            "its configuration, since two of its ligands have changed; map more atoms",
            stacklevel=1,
        )
    if bad:
        warnings.warn(
            f"{bad} products of {step.label} are no molecules, and are left out", stacklevel=1
        )
