"""From permutational isomers to their stereoisomers."""

import warnings
from collections.abc import Hashable, Iterable, Iterator

from molgen.configurations.significance import stereo_form
from molgen.molecules.parsed import ParsedSmiles
from molgen.smiles.reader import ORDERS, read_atom
from molgen.smiles.writer import write_line
from molgen.stereo.complexes import stereo_problem
from molgen.stereo.problem import StereoProblem
from molgen.substitution.ligands import Ligand
from molgen.utilities.errors import InputError


def expand(lines: Iterable[str], merge_enantiomers: bool, may_repeat: bool) -> Iterator[str]:
    """What follows a tab goes along. If lines may be one molecule, the results are remembered."""
    seen = set[Hashable]()
    for line in lines:
        placed, tab, rest = line.partition("\t")
        for smiles in _structure(placed, merge_enantiomers).smiles():
            if may_repeat:
                own, mirror_image = _identities(smiles)
                if own in seen:
                    continue
                seen |= {own, mirror_image if merge_enantiomers else own}
            yield smiles + tab + rest


def _identities(smiles: str) -> list[Hashable]:
    """Of a stereoisomer and of its mirror image. Kekulé forms and resonance forms share theirs."""
    molecule = ParsedSmiles(smiles)
    constitution, marks = molecule.constitution(), molecule.marks
    tautomer = constitution.coloured(mobile_protons=False).certificate()
    both = marks, [mark.mirrored() for mark in marks]
    return [(tautomer, stereo_form(constitution, some)) for some in both]


def count_expanded(lines: Iterable[str], merge_enantiomers: bool, may_repeat: bool) -> int:
    if may_repeat:
        return sum(1 for _ in expand(lines, merge_enantiomers, may_repeat))
    return sum(_structure(line, merge_enantiomers).count() for line in lines)


def check_configured(ligands: Iterable[Ligand]) -> None:
    """For a named skeleton, whose group knows each ligand as one thing."""
    for ligand in ligands:
        smiles = f"[99Co]{ligand.smiles}"
        if ligand.chelate:
            # In a complex the donors may differ, though they are alike in the ligand.
            parts, donors = ligand.chelate.bound
            atoms = ["[99Co]", *parts.atoms[1:]]
            for i, v in enumerate(donors):
                load = sum(ORDERS.get(symbol, 1) for *ends, symbol in parts.bonds if v in ends)
                atoms[v] = str(read_atom(atoms[v], load)._replace(isotope=90 + i))
            smiles = write_line(parts._replace(atoms=atoms))
        own = StereoProblem(ParsedSmiles(smiles), formal=False, merge_enantiomers=False)
        if own.count() > 1:
            raise InputError(
                f"the ligand {ligand.name} has stereoisomers; give each as a ligand, with marks"
            )


def _structure(smiles: str, merge_enantiomers: bool) -> StereoProblem:
    found = stereo_problem(ParsedSmiles(smiles), formal=False, merge_enantiomers=merge_enantiomers)
    for sentence in found.shapes_taken(only_defaults=True):
        warnings.warn(sentence.partition(";")[0], stacklevel=1)
    return found
