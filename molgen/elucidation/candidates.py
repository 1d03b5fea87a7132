"""A structure that was found, and how it is explained."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen import _kernel
from molgen.elucidation.explanation import Explanation
from molgen.elucidation.problem import Problem
from molgen.graphs.graph import Graph
from molgen.properties.kernel_graphs import PlainGraph
from molgen.smiles.rdkit_bridge import kekule_mol, sanitise_as_written, written_order

Predictions = Mapping[int, tuple[float, float]]
"""For each carbon, its shift and the spread of that."""

_AROMATIC = re.compile("[bcnops]")


class Candidate(NamedTuple):
    problem: Problem
    finding: _kernel.Finding
    predictions: Predictions | None = None
    """If they are not those of the problem's model."""
    for_formula: float = 0
    """What its formula adds to the score, where several have been proposed."""

    @property
    def score(self) -> float:
        return round(self.for_formula - self.finding.fit.cost, 2) + 0.0

    def graphs(self) -> list[Graph]:
        return list(map(self.problem.units.graph_of, self.finding.graphs()))

    def refitted(self, predictions: Predictions | None = None) -> "Candidate":
        by_atom = (
            [predictions.get(a, (0, 1)) for a in range(self.problem.units.size)]
            if predictions
            else []
        )
        return self._replace(
            finding=self.problem.solver.refit(self.finding, by_atom), predictions=predictions
        )

    def explanations(self, *, in_full: bool = False) -> Iterator[Explanation]:
        """One for each compound that has this skeleton."""
        problem, forms = self.problem, self.finding.graphs()
        for form in forms:
            smiles, order = spelled(problem.units.graph_of(form), may_be_aromatic=len(forms) == 1)
            number = {old: new for new, old in enumerate(order)}
            explanation = Explanation(
                smiles=smiles,
                score=self.score,
                parts=self._parts(),
                carbons=[],
                protons=[],
                correlations=[],
            )
            if problem.data.signals:
                self._add_assignment(explanation, form, number)
            if problem.comparison and in_full:
                from molgen.elucidation.mass_fit import mass_fit_of

                explanation["mass_fit"] = mass_fit_of(problem, form, number)
            yield explanation

    def _parts(self) -> dict[str, float]:
        fit, parts = self.finding.fit, dict[str, float]()
        if self.problem.data.signals:
            parts |= {
                "shifts": -fit.shifts,
                "equivalence": -fit.equivalence,
                "correlations": -fit.correlations,
            }
        if self.problem.comparison:
            parts |= {"mass spectrum": fit.mass_spectrum} | (
                {"formula": self.for_formula} if self.for_formula else {}
            )
        return parts | {"likelihood": fit.likelihood}

    def _add_assignment(
        self, explanation: Explanation, form: PlainGraph, number: Mapping[int, int]
    ) -> None:
        problem, finding = self.problem, self.finding
        signals, assigned = problem.data.signals, finding.signals
        predictions = self.predictions or {
            a: (shift, spread)
            for a, shift, spread in problem.settings.shift_model.predict(problem.units.kinds, form)
        }
        lengths, outside = problem.solver.inspect(finding)
        for a in sorted(predictions, key=number.__getitem__):
            label, shift = signals[assigned[a]][:2] if assigned[a] >= 0 else ("", None)
            explanation["carbons"].append((number[a], label, shift, *predictions[a], a in outside))
        for a, signal in zip(finding.bearers, problem.solver.protons, strict=True):
            explanation["protons"].append((number[a], signals[signal].label))
        for correlation, length in zip(problem.correlations, lengths, strict=True):
            explanation["correlations"].append(
                (correlation.name, correlation.coupling(length), length > correlation.longest)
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
