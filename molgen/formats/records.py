"""Structures that come as lines: a SMILES, and perhaps further fields after tabs."""

import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from molgen.formats.destination import Destination, Write, choose_format, opened
from molgen.model.errors import whole_number
from molgen.model.molecule import Molecule

_BATCH = 500
_LOSS = "some stereo marks cannot be drawn in SDF; they are only in the SMILES field"


class Listing(Iterator[Molecule]):
    """An iterator of `Molecule`. As with `Isomers`, each method starts from the first of them."""

    def __init__(
        self, lines: Callable[[], Iterator[str]], limit: int | None, fields: Sequence[str] = ()
    ) -> None:
        self._lines = lines
        self._limit = None if limit is None else min(whole_number("limit", limit, 0), sys.maxsize)
        self._fields = fields
        self._rest = self.smiles()

    def __next__(self) -> Molecule:
        return Molecule._of_line(next(self._rest))

    def smiles(self) -> Iterator[str]:
        """A lazy iterator of the SMILES alone."""
        return (line.partition("\t")[0] for line in self.lines())

    def lines(self) -> Iterator[str]:
        """The lines that the command prints."""
        return islice(self._lines(), self._limit)

    def write(self, output: Destination = None, *, format: str | None = None) -> int:
        """Writes as `Isomers.write` does, and returns the number of structures."""
        return write_lines(self.lines(), self._fields, output, format)


def write_lines(
    lines: Iterator[str],
    fields: Sequence[str],
    destination: Destination,
    format_name: str | None,
    progress: Callable[[int], object] | None = None,
) -> int:
    """`fields` names what follows the SMILES. Returns how many lines were written."""
    output = choose_format(destination, format_name)
    with opened(destination) as write:
        return write_records(lines, fields, write, output, progress)


def write_records(
    lines: Iterator[str],
    fields: Sequence[str],
    write: Write,
    output: str,
    progress: Callable[[int], object] | None = None,
) -> int:
    """The same for a file that is open, in a format that has been chosen."""
    total = 0
    while batch := list(islice(lines, 10 if output == "sdf" else _BATCH)):
        records = (_sdf_record(line, fields) if output == "sdf" else line + "\n" for line in batch)
        write("".join(records).encode())
        total += len(batch)
        if progress:
            progress(total)
    return total


def _sdf_record(line: str, names: Sequence[str]) -> str:
    """A drawing with wedges. It cannot show every unit, so the SMILES goes along as a field."""
    from rdkit import Chem, rdBase

    smiles, *values = line.split("\t")
    molecule = Molecule._of_line(smiles)
    fields = {"SMILES": smiles, **dict(zip(names, values, strict=False))}
    with rdBase.BlockLogs():
        block: str = Chem.MolToMolBlock(molecule.to_rdkit())
        # Reading it back is the one sure way to know what a reader will get.
        read = Chem.MolFromMolBlock(block) if molecule._marks else None
    if molecule._marks and len(molecule._marks) > (
        len(Molecule.from_rdkit(read)._marks) if read else 0
    ):
        fields["note"] = _LOSS
        warnings.warn(_LOSS, stacklevel=1)
    # A value must not look like the end of the record, or like the next field.
    texts = (
        f">  <{name}>\n{' ' * value.startswith(('$', '>'))}{value}\n\n"
        for name, value in fields.items()
        if value
    )
    return block + "".join(texts) + "$$$$\n"
