"""A structure with all that the report shows of it."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypedDict

from rdkit import Chem, rdBase

from molgen import _kernel
from molgen.elucidation.problem import Problem
from molgen.graphs.graph import Graph
from molgen.smiles.rdkit_bridge import kekule_mol, sanitise_as_written, written_order

Predictions = Mapping[int, tuple[float, float]]
"""For each carbon, its shift and the spread of that."""

_AROMATIC = re.compile("[bcnops]")
FARTHEST = 20
"""The kernel measures no correlation beyond so many bonds between heavy atoms."""


class Explanation(TypedDict):
    """Plain data, so that a pickle names no private class. Atoms are numbered as in the SMILES."""

    smiles: str
    score: float
    parts: dict[str, float]
    """Of the score."""
    carbons: list[tuple[int, str, float | None, float, float, bool]]
    """The atom, its label or "", the observed and the predicted shift, the spread of that, and
    whether the shift lies outside its range."""
    protons: list[tuple[int, str]]
    """The heteroatoms that bear a proton with correlations, and its label."""
    correlations: list[tuple[str, int, bool]]
    """The cross peaks, the bonds that their coupling spans, and whether that is stretched."""


class Candidate(NamedTuple):
    problem: Problem
    finding: _kernel.Finding
    predictions: Predictions | None = None
    """If they are not those of the problem's model."""

    def graphs(self) -> list[Graph]:
        return list(map(self.problem.units.graph_of, self.finding.graphs()))

    def refitted(self, predictions: Predictions | None = None) -> "Candidate":
        by_atom = (
            [predictions.get(a, (0, 1)) for a in range(self.problem.units.size)]
            if predictions
            else []
        )
        return Candidate(
            self.problem, self.problem.solver.refit(self.finding, by_atom), predictions
        )

    def explanations(self) -> Iterator[Explanation]:
        """One for each compound that has this skeleton."""
        problem, finding, fit = self.problem, self.finding, self.finding.fit
        signals, forms = problem.data.signals, finding.graphs()
        predictions = self.predictions or {
            a: (shift, spread)
            for a, shift, spread in problem.settings.shift_model.predict(
                problem.units.kinds, forms[0]
            )
        }
        lengths, outside = problem.solver.inspect(finding)
        assigned = [signals[s] if s >= 0 else None for s in finding.signals]
        parts = {
            "shifts": -fit.shifts,
            "equivalence": -fit.equivalence,
            "correlations": -fit.correlations,
            "likelihood": fit.likelihood,
        }
        correlations = [
            (c.name, c.coupling(length), length > c.longest)
            for c, length in zip(problem.correlations, lengths, strict=True)
        ]
        for form in forms:
            smiles, order = spelled(problem.units.graph_of(form), may_be_aromatic=len(forms) == 1)
            number = {old: new for new, old in enumerate(order)}
            carbons = [
                (
                    number[a],
                    own.label if (own := assigned[a]) else "",
                    own.shift if own else None,
                    *predictions[a],
                    a in outside,
                )
                for a in predictions
            ]
            protons = [
                (number[a], signals[s].label)
                for a, s in zip(finding.bearers, problem.solver.protons, strict=True)
            ]
            yield Explanation(
                smiles=smiles,
                score=round(-fit.cost, 2) + 0.0,
                parts=parts,
                carbons=sorted(carbons),
                protons=protons,
                correlations=correlations,
            )


def spelled(graph: Graph, *, may_be_aromatic: bool = True) -> tuple[str, list[int]]:
    """A SMILES, and the graph's atoms in its order."""
    mol = kekule_mol(graph)
    if may_be_aromatic:
        sanitise_as_written(mol)
    smiles = Chem.MolToSmiles(mol)
    # RDKit cannot read every aromatic SMILES that it writes.
    with rdBase.BlockLogs():
        is_readable = (
            not may_be_aromatic or not _AROMATIC.search(smiles) or Chem.MolFromSmiles(smiles)
        )
    return (smiles, written_order(mol)) if is_readable else spelled(graph, may_be_aromatic=False)


def stretched_in(explanation: Explanation) -> list[str]:
    return [
        f"{name} ({bonds if bonds <= FARTHEST else f'over {FARTHEST}'} bonds)"
        for name, bonds, is_stretched in explanation["correlations"]
        if is_stretched
    ]


def mean_deviation(explanation: Explanation) -> float | None:
    """In ppm. None if no shift is known."""
    errors = [
        abs(seen - predicted)
        for _, _, seen, predicted, _, _ in explanation["carbons"]
        if seen is not None
    ]
    return sum(errors) / len(errors) if errors else None
