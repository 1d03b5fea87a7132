"""From permutational isomers to their stereoisomers."""

from collections.abc import Hashable, Iterable, Iterator

from molgen.configurations.significance import stereo_form
from molgen.molecules.parsed import ParsedSmiles
from molgen.stereo.problem import StereoProblem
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


def check_configured(ligands: Iterable[str]) -> None:
    """For a named skeleton, whose group knows each ligand as one thing."""
    for ligand in filter(None, ligands):
        if _structure(f"[99Co]{ligand}", False).count() > 1:
            raise InputError(
                f"the ligand {ligand} has stereoisomers; give each as a ligand, with marks"
            )


def _structure(smiles: str, merge_enantiomers: bool) -> StereoProblem:
    return StereoProblem(ParsedSmiles(smiles), formal=False, merge_enantiomers=merge_enantiomers)
