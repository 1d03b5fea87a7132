"""Writing structures that come as lines: a SMILES, and perhaps a tab and a title."""

from collections.abc import Callable, Iterator
from itertools import islice

from molgen.formats.destination import Destination, choose_format, opened

_BATCH = 500


def write_lines(
    lines: Iterator[str],
    destination: Destination,
    format_name: str | None,
    progress: Callable[[int], object] | None = None,
) -> int:
    """Returns how many were written."""
    as_sdf = choose_format(destination, format_name) == "sdf"
    total = 0
    with opened(destination) as write:
        while batch := list(islice(lines, 10 if as_sdf else _BATCH)):
            text = "".join(map(_sdf_record, batch)) if as_sdf else "\n".join(batch) + "\n"
            write(text.encode())
            total += len(batch)
            if progress:
                progress(total)
    return total


def _sdf_record(line: str) -> str:
    """A flat drawing cannot show every arrangement, so the SMILES goes along as a data field."""
    from rdkit import Chem, rdBase

    smiles, _, sites = line.partition("\t")
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles)
        if mol is None:
            mol = Chem.MolFromSmiles(smiles, sanitize=False)
            mol.UpdatePropertyCache(strict=False)
        block: str = Chem.MolToMolBlock(mol)
    fields = {"SMILES": smiles, "sites": sites}
    return block + "".join(f">  <{k}>\n{v}\n\n" for k, v in fields.items() if v) + "$$$$\n"
