"""The answer of `elucidate`."""

from collections.abc import Sequence
from itertools import starmap
from typing import Any, Unpack

from molgen._pickles import pickled_as
from molgen.elucidation.explanation import Answer, Explanation, stretched_in
from molgen.molecules.molecule import trusted_molecule
from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, Write, opened
from molgen.writing.formats import Style, StyleOptions, choose_style, write_records
from molgen.writing.ranking import Ranking, Scored
from molgen.writing.records import Records


@pickled_as("Elucidation")
class Elucidation(Ranking):
    """Structures that fit a spectrum, each with its score, best first.

    With several mass spectra it has their answers in turn, and `by_spectrum` parts them.

    Attributes
    ----------
    is_complete
        Whether the search saw every structure that fits. If not, a better one may exist.
    """

    def __init__(self, answers: Sequence[Answer]) -> None:
        self._answers = list(answers)
        # They go with these very objects, so that the list may be changed.
        self._explained = [
            (trusted_molecule(explanation["smiles"]), explanation, number)
            for number, answer in enumerate(answers)
            for explanation in answer["explanations"]
        ]
        super().__init__(Scored(molecule, own["score"]) for molecule, own, _ in self._explained)
        self.is_complete = all(answer["is_complete"] for answer in answers)

    def by_spectrum(self) -> dict[str, "Elucidation"]:
        """The answer for each of several mass spectra.

        Returns
        -------
        dict
            By the name of the spectrum and its line in the file. For a single one that is empty.
        """
        return {answer["label"]: Elucidation([answer]) for answer in self._answers}

    def parts(self, index: int = 0) -> dict[str, float]:
        """What the score of a structure is made of.

        Parameters
        ----------
        index
            The place of the structure in this list.

        Returns
        -------
        dict
            `likelihood`; from NMR `shifts`, `equivalence` and `correlations`; `mass spectrum`; and
            `formula` if several were proposed.
        """
        return dict(self._explanation(index)["parts"])

    def assignment(self, index: int = 0) -> list[dict[str, Any]]:
        """Which carbon of a structure gives which signal.

        Parameters
        ----------
        index
            The place of the structure in this list.

        Returns
        -------
        list of dict
            For each carbon: `atom`, its number in the SMILES from 0; the `label` and the
            `observed` shift of its signal, both None if it has none; and its `predicted` shift.
        """
        return [
            {
                "atom": atom,
                "label": label or None,
                "observed": observed,
                "predicted": round(predicted, 2),
            }
            for atom, label, observed, predicted, _, _ in self._explanation(index)["carbons"]
        ]

    def stretched(self, index: int = 0) -> list[str]:
        """The correlations that span more than three bonds in a structure.

        Parameters
        ----------
        index
            The place of the structure in this list.

        Returns
        -------
        list of str
            Such as "HMBC 13→1 (4 bonds)".
        """
        return stretched_in(self._explanation(index))

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes the structures with their scores. As HTML, that is the report.

        Parameters
        ----------
        output
            A path, or None for standard output.
        **style
            `format` is the name of a format, by default that of the path's extension. `columns`
            names further values to write for each structure. `coordinates=True` lays out an SDF in
            2D.

        Returns
        -------
        int
            The number of structures written.
        """
        chosen = choose_style(output, **style)
        with opened(output) as write:
            return self._write(write, chosen)

    def _write(self, write: Write, style: Style) -> int:
        explained = self._explain(self)
        if style.format.name == "html":
            from molgen.elucidation.report import report

            answers = [
                answer | {"explanations": [own for own, its in explained if its == number]}
                for number, answer in enumerate(self._answers)
            ]
            page, shown = report(answers, style.columns)
            write(page.encode())
            return shown
        fields: dict[str, type] = {"score": float}
        if any("mass spectrum" in own["parts"] for own, _ in explained[:1]):
            fields |= {"spectrum": float, "likelihood": float}
        is_table = style.format.name != "smiles" and not style.format.is_picture
        if is_table and any(own["carbons"] for own, _ in explained[:1]):
            fields["stretched"] = str
        if any(answer["label"] for answer in self._answers):
            fields["source"] = str

        def line(explanation: Explanation, number: int) -> str:
            score, likelihood = explanation["score"], round(explanation["parts"]["likelihood"], 2)
            numbers = {"score": score, "spectrum": score - likelihood, "likelihood": likelihood}
            cells = {name: f"{value:z.2f}" for name, value in numbers.items()}
            cells |= {
                "stretched": "; ".join(stretched_in(explanation)),
                "source": self._answers[number]["label"],
            }
            return "\t".join([explanation["smiles"], *(cells[name] for name in fields)])

        title = self._answers[0]["title"] if len(self._answers) == 1 else ""
        return write_records(Records(starmap(line, explained), fields, title=title), write, style)

    def _explain(self, structures: Sequence[Scored]) -> list[tuple[Explanation, int]]:
        """Each with the number of its answer."""
        known = {id(molecule): (own, number) for molecule, own, number in self._explained}
        if foreign := [molecule for molecule, _ in structures if id(molecule) not in known]:
            raise InputError(f"{foreign[0].smiles} is not one of the structures that were found")
        return [known[id(molecule)] for molecule, _ in structures]

    def _explanation(self, index: int) -> Explanation:
        is_in_place = (
            -len(self._explained) <= index < len(self._explained)
            and self._explained[index][0] is self[index].molecule
        )
        return self._explained[index][1] if is_in_place else self._explain([self[index]])[0][0]
