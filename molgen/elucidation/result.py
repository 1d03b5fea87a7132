"""The answer of `elucidate`."""

from collections.abc import Sequence
from typing import Any, Unpack

from molgen._pickles import pickled_as
from molgen.elucidation.candidates import Explanation, stretched_in
from molgen.molecules.molecule import trusted_molecule
from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, Write, opened
from molgen.writing.formats import Style, StyleOptions, choose_style, write_records
from molgen.writing.ranking import Ranking, Scored
from molgen.writing.records import Records


@pickled_as("Elucidation")
class Elucidation(Ranking):
    """Structures that fit a spectrum, each with its score, best first.

    Attributes
    ----------
    is_complete
        Whether the search saw every structure that fits. If not, a better one may exist.
    """

    def __init__(
        self,
        explanations: Sequence[Explanation],
        is_complete: bool,
        title: str,
        notices: Sequence[str],
    ) -> None:
        super().__init__(Scored(trusted_molecule(e["smiles"]), e["score"]) for e in explanations)
        self.is_complete = is_complete
        self._explanations = {explanation["smiles"]: explanation for explanation in explanations}
        self._title, self._notices = title, list(notices)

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
            for atom, label, observed, predicted, _, _ in self._explanation(self[index])["carbons"]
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
        return stretched_in(self._explanation(self[index]))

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
        explanations = list(map(self._explanation, self))
        if style.format.name == "html":
            from molgen.elucidation.report import IN_A_REPORT, report

            write(report(self._title, self._notices, explanations, style.columns).encode())
            return min(len(self), IN_A_REPORT)
        is_table = style.format.name != "smiles" and not style.format.is_picture
        lines = (
            f"{e['smiles']}\t{e['score']:.2f}" + f"\t{'; '.join(stretched_in(e))}" * is_table
            for e in explanations
        )
        return write_records(
            Records(lines, {"score": float, "stretched": str}, title=self._title), write, style
        )

    def _explanation(self, scored: Scored) -> Explanation:
        if scored.molecule.smiles not in self._explanations:
            raise InputError(
                f"{scored.molecule.smiles} is not one of the structures that were found"
            )
        return self._explanations[scored.molecule.smiles]
