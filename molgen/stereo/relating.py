"""`relate`: the kind of isomerism between two structures."""

from __future__ import annotations

from collections import Counter
from itertools import islice
from typing import Literal

from molgen.configurations.significance import stereo_form
from molgen.graphs.constitution import Constitution
from molgen.molecules.molecule import parsed, trusted_molecule
from molgen.reading.batch import Structure
from molgen.smiles.rdkit_bridge import read_constitution
from molgen.smiles.stereo_reader import read_marks
from molgen.stereo.complexes import stereo_problem
from molgen.stereo.listing import as_compound

Relation = Literal[
    "identical",
    "enantiomers",
    "diastereomers",
    "same constitution",
    "constitutional isomers",
    "not isomers",
]


def relate(first: Structure, second: Structure) -> Relation:
    """How two structures are related.

    Kekulé forms of an aromatic ring are identical, and so are the resonance forms of an ion.
    Tautomers are constitutional isomers.

    Parameters
    ----------
    first
        A SMILES, a `Molecule` or an RDKit molecule.
    second
        The other structure.

    Returns
    -------
    str
        "identical", "enantiomers", "diastereomers", "constitutional isomers" or "not isomers"; or
        "same constitution" if either leaves some stereo open, and so stands for several isomers.

    Examples
    --------
    >>> relate("C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O")
    'enantiomers'
    >>> relate("CCO", "COC")
    'constitutional isomers'
    """
    both = [as_compound(own).smiles for own in (first, second)]
    one, other = map(_constitution, both)
    if _formula(one) != _formula(other):
        return "not isomers"
    if len({own.coloured(mobile_protons=False).certificate() for own in (one, other)}) > 1:
        return "constitutional isomers"
    a, b = map(_only_stereoisomer, both)
    if a is None or b is None:
        return "same constitution"
    wanted, constitution, marks = (
        stereo_form(_constitution(a), read_marks(a)),
        _constitution(b),
        read_marks(b),
    )
    if stereo_form(constitution, marks) == wanted:
        return "identical"
    is_mirror_image = stereo_form(constitution, [mark.mirrored() for mark in marks]) == wanted
    return "enantiomers" if is_mirror_image else "diastereomers"


def _constitution(smiles: str) -> Constitution:
    return Constitution.of_rdkit(read_constitution(smiles))


def _formula(constitution: Constitution) -> tuple[Counter[tuple[str, int]], int]:
    """The atoms, and the charge."""
    atoms = Counter((site.element, site.isotope) for site in constitution.sites)
    atoms["H", 0] += sum(site.hydrogens for site in constitution.sites)
    return atoms, sum(site.charge for site in constitution.sites)


def _only_stereoisomer(smiles: str) -> str | None:
    """With the marks that its own imply. None if it has several."""
    for formal in False, True:  # its marks may turn a bridgehead inside out
        problem = stereo_problem(
            parsed(trusted_molecule(smiles)), formal=formal, merge_enantiomers=False
        )
        if found := list(islice(problem.smiles(), 2)):
            return found[0] if len(found) == 1 else None
    return smiles
