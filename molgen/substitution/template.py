"""A skeleton's SMILES with slots for ligands, which is filled in by joining cached pieces."""

import re
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import NamedTuple

from molgen.model.lines import read_line
from molgen.model.marks import Stereo

# An atom with its ring closures. Splitting by it leaves what lies between the atoms.
_ATOM = re.compile(r"(\[[^\]]*\]|Br|Cl|[A-Za-z])((?:[-=#:<>/\\]*(?:[0-9]|%[0-9]{2}|%\([0-9]+\)))*)")
_BRACKET = re.compile(r"(\[[0-9]*[A-Za-z][a-z]?)(@*)H([0-9]*)(.*)")
_LABEL = re.compile(r"\[[^\]]*\]|([0-9])|%([0-9]{2})|%\(([0-9]+)\)")
_MOST_CACHED = 4096  # texts of one piece


class Slot(NamedTuple):
    sites: tuple[int, ...]
    spell: Callable[[list[str]], str]
    """Gets the SMILES of the ligand on each site, which for hydrogen is empty."""


Template = list[str | Slot]


def template_of(smiles: str, carriers: Sequence[int]) -> Template:
    """Site i is a hydrogen of atom number carriers[i], in the order of the text."""
    parts, neighbours = _ATOM.split(smiles), Stereo(read_line(smiles)).neighbours
    template: Template = [parts[0]]
    for index, (atom, rings, after) in enumerate(
        zip(*(parts[i::3] for i in (1, 2, 3)), strict=True)
    ):
        sites = tuple(site for site, carrier in enumerate(carriers) if carrier == index)
        last = after.startswith(")") or 3 * index + 4 == len(parts)
        speller = _speller(atom, rings, last, has_lone_pair=len(neighbours[index]) == 2)
        template += [Slot(sites, speller) if sites else atom + rings, after]
    return template


def template_of_stars(smiles: str) -> Template:
    """Each * is a site, and must end a branch or the line."""
    first, *rest = re.split(r"\[[0-9]*\*(?::[0-9]+)?\]|\*", smiles)
    template: Template = [first]
    for site, after in enumerate(rest):
        template += [Slot((site,), lambda ligands: ligands[0].removeprefix("-") or "[H]"), after]
    return template


def substituted(
    atom: str, ligands: list[str], rings: str = "", last: bool = True, has_lone_pair: bool = False
) -> str:
    """An atom with ligands in place of hydrogens. `last` says that no atom follows it."""
    present = [ligand for ligand in ligands if ligand]
    if present and (bracket := _BRACKET.fullmatch(atom)):
        start, mark, hydrogens, end = bracket.groups()
        left = int(hydrogens or 1) - len(present)
        # The hydrogen came before any lone pair and ring closures, and the ligand comes after them.
        if mark and (len(_labels(rings)) + has_lone_pair) % 2:
            mark = "@@" if mark == "@" else "@"
        atom = start + mark + {0: "", 1: "H"}.get(left, f"H{left}") + end
        atom = "n" if atom == "[n]" else atom
    branches = [f"({ligand})" for ligand in present]
    return atom + rings + "".join(branches[:-1] + present[-1:] if last else branches)


def line_writer(template: Template, ligands: Sequence[str]) -> Callable[[bytes], str]:
    """A function from the ligand's number for each site to the SMILES."""
    bare = "".join(p if isinstance(p, str) else p.spell([""] * len(p.sites)) for p in template)
    texts = [_as_branch(ligand, max(_labels(bare), default=0)) for ligand in ligands]
    pieces = [_Piece(texts)]
    for part in template:
        if isinstance(part, Slot):
            joint = len(pieces[-1].sites) + len(part.sites)
            if pieces[-1].sites and len(texts) ** joint > _MOST_CACHED:
                pieces.append(_Piece(texts))
            pieces[-1].sites += part.sites
        pieces[-1].parts.append(part)
    # Naming a site twice makes the key a tuple even for a piece of one site.
    lookups = [(piece, itemgetter(*piece.sites, piece.sites[0])) for piece in pieces]
    return lambda labelling: "".join([piece[key(labelling)] for piece, key in lookups])


class _Piece(dict[tuple[int, ...], str]):
    """A stretch of the template. Maps the ligands' numbers on its sites to its text."""

    def __init__(self, ligands: list[str]) -> None:
        self.ligands = ligands
        self.parts: Template = []
        self.sites: list[int] = []

    def __missing__(self, labels: tuple[int, ...]) -> str:
        if len(self) > _MOST_CACHED:
            self.clear()
        rest = (self.ligands[label] for label in labels)
        self[labels] = text = "".join(
            part if isinstance(part, str) else part.spell([next(rest) for _ in part.sites])
            for part in self.parts
        )
        return text


def _speller(atom: str, rings: str, last: bool, has_lone_pair: bool) -> Callable[[list[str]], str]:
    return lambda ligands: substituted(atom, ligands, rings, last, has_lone_pair)


def _labels(smiles: str) -> list[int]:
    return [int(match[match.lastindex]) for match in _LABEL.finditer(smiles) if match.lastindex]


def _as_branch(ligand: str, labels_in_use: int) -> str:
    """With ring labels that the skeleton does not use, and a bond that is plainly single."""

    def shifted(match: re.Match[str]) -> str:
        if not match.lastindex:
            return match[0]
        label = int(match[match.lastindex]) + labels_in_use + 1
        return str(label) if label < 10 else f"%{label}" if label < 100 else f"%({label})"

    return "-" * bool(re.match(r"(\[[0-9]*)?[a-z]", ligand)) + _LABEL.sub(shifted, ligand)
