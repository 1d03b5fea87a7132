"""The spellings of a centre with a lone pair that RDKit reads as the mirror image.

OpenSMILES puts the lone pair where an implicit hydrogen would stand. So do Open Babel, CDK, Indigo
and molgen. RDKit reads the opposite if the atom starts the line, or if it has only single bonds and
just one ring label, but not if both hold. Such a spelling is called *disputed* here.
"""

import re
import warnings
from functools import cache, lru_cache

from molgen.configurations.bridgeheads import outward_marks
from molgen.configurations.marks import mirrored_symbol
from molgen.smiles.reader import read_atom, read_line
from molgen.smiles.stereo_reader import StereoReader, with_symbols

# An uncharged carbon has neither a lone pair nor more than four neighbours.
_UNUSUAL_CENTRE = re.compile(r"[^C@]@|@H?[-+]")


def has_unusual_centre(text: str) -> bool:
    """A quick test. Without one, nothing in this module changes a SMILES."""
    return "@" in text and bool(_UNUSUAL_CENTRE.search(text))


def disputed_atoms(reader: StereoReader, *, by_this_rdkit: bool = False) -> list[int]:
    """`by_this_rdkit` leaves out what the installed release reads as the others do."""
    atoms, bonds, _, labels = reader.line
    at_start, at_label = _rdkit_departs() if by_this_rdkit else (True, True)
    found = []
    for v, word in enumerate(atoms):
        if "@" in word and read_atom(word).mark[1:3] in ("", "@", "TH") and reader.has_lone_pair(v):
            is_first = not any(b == v and i not in labels for i, (_, b, _) in enumerate(bonds))
            has_one_label = sum(v in bonds[i][:2] for i in labels) == 1 and reader.is_saturated(v)
            if (is_first and at_start) != (has_one_label and at_label):
                found.append(v)
    return found


def to_or_from_rdkit(text: str, *, by_this_rdkit: bool = True) -> str:
    """The text that means to RDKit what this one means to the others; and so also the reverse.

    It also spells out @ on five or six neighbours, which RDKit would drop.
    """
    if not has_unusual_centre(text):
        return text
    reader = StereoReader(line := read_line(text))
    marked = {v: read_atom(word).mark for v, word in enumerate(line.atoms) if "@" in word}
    symbols = {v: reader.in_full(v, symbol) for v, symbol in marked.items()}
    for v in disputed_atoms(reader, by_this_rdkit=by_this_rdkit):
        symbols[v] = mirrored_symbol(symbols[v])
    return with_symbols(text, line, symbols)


@lru_cache(16)
def as_meant(text: str) -> str:
    """A user's SMILES, of which it is not known whether RDKit wrote it.

    A disputed bridgehead is taken to point outwards, if another bridgehead tells which way that
    is. Any other disputed mark is read as OpenSMILES has it, with a warning.
    """
    if not has_unusual_centre(text):
        return text
    reader = StereoReader(line := read_line(text))
    if not (left := set(disputed_atoms(reader))):
        return text
    centres = {mark.ports[0][0]: mark for mark in reader.marks() if mark.shape == "centre"}
    ports = {v: [w for _, w in mark.ports] for v, mark in centres.items()}
    symbols = {}
    for certain in centres.keys() - left:
        cage = outward_marks(reader.neighbours, centres[certain], ports.get)
        for v in left & cage.keys():
            if cage[v].normal() != centres[v].normal():
                symbols[v] = mirrored_symbol(read_atom(line.atoms[v]).mark)
        left -= cage.keys()
    if left:
        warnings.warn(
            f"{line.atoms[min(left)]} in {text[:100]} is read as OpenSMILES has it; "
            "RDKit means the mirror image by this spelling",
            stacklevel=1,
        )
    return with_symbols(text, line, symbols)


@cache
def _rdkit_departs() -> tuple[bool, bool]:
    """At the start of a line, and at a ring label. Asked, in case a later release is mended."""
    from rdkit import Chem

    agreed, first, labelled = map(Chem.CanonSmiles, ("C[P@](F)CC", "[P@@](C)(F)CC", "C[P@]1CC.F1"))
    return first != agreed, labelled != agreed
