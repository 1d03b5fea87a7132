"""The PubChem records in the package `chemicals`. It is not imported, which would take seconds."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rdkit import Chem

_CODE = re.compile(r"\d{3}|[a-z]\d+[a-z]\d")
_NO_STEREO = "-UHFFFAOY"  # in an InChIKey


class KnownCompound(NamedTuple):
    pubchem_id: int
    formula: str
    smiles: str
    inchikey: str
    name: str


def is_installed() -> bool:
    return find_spec("chemicals") is not None


def known_compounds(formula: str | None = None) -> Iterator[KnownCompound]:
    """All, or those of one formula in Hill's spelling."""
    for table in _tables():
        for line in table.splitlines() if formula is None else _lines_with(table, formula):
            fields = line.decode(errors="replace").split("\t", 9)
            if len(fields) > 8 and fields[0].isdecimal() and formula in (None, fields[2]):
                # The common name may be a vendor's code, and then the systematic one is better.
                name = fields[7] or fields[8] if _CODE.search(fields[8]) else fields[8]
                yield KnownCompound(int(fields[0]), fields[2], fields[4], fields[6], name.strip())


def _lines_with(table: bytes, cell: str) -> Iterator[bytes]:
    at, wanted = 0, f"\t{cell}\t".encode()
    while (at := table.find(wanted, at)) >= 0:
        start, at = table.rfind(b"\n", 0, at) + 1, table.find(b"\n", at)
        yield table[start:at]


@cache
def _tables() -> list[bytes]:
    spec = find_spec("chemicals")
    folder = Path(spec.origin).with_name("Identifiers") if spec and spec.origin else None
    paths = sorted(folder.glob("chemical identifiers *.tsv")) if folder else []
    return [path.read_bytes() + b"\n" for path in paths]


def name_of(smiles: str) -> str:
    """That of a compound with this constitution, or else empty. Stereo marks are ignored."""
    from rdkit import Chem, rdBase
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles)
        return _names(CalcMolFormula(mol)).get(_constitution(mol), "") if mol else ""


@lru_cache(maxsize=256)
def _names(formula: str) -> dict[str, str]:
    """A record without stereo goes before one with, and an older one before a newer."""
    from rdkit import Chem

    def rank(compound: KnownCompound) -> tuple[bool, int]:
        return _NO_STEREO not in compound.inchikey, compound.pubchem_id

    names: dict[str, str] = {}
    for compound in sorted(known_compounds(formula), key=rank):
        if compound.name and (mol := Chem.MolFromSmiles(compound.smiles)):
            names.setdefault(_constitution(mol), compound.name)
    return names


def _constitution(mol: "Chem.Mol") -> str:
    from rdkit import Chem

    Chem.RemoveStereochemistry(mol)
    return str(Chem.MolToSmiles(mol))
