"""What `best` and `anneal` return."""

from typing import Unpack

from molgen.formats.destination import Destination
from molgen.formats.records import Records, save_records
from molgen.formats.style import StyleOptions, choose_style
from molgen.search.goals import Scored


class Ranking(list[Scored]):
    """Molecules with their values, best first."""

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes a file as `Isomers.write` does, and returns the number of structures."""
        return save_records(self._records(), output, choose_style(output, **style))

    def _records(self, title: str = "") -> Records:
        lines = (f"{molecule.smiles}\t{value:.12g}" for molecule, value in self)
        return Records(lines, ["value"], title=title)

    def _repr_svg_(self) -> str:
        from molgen.formats.pictures import notebook_svg

        return notebook_svg(self._records().lines)
