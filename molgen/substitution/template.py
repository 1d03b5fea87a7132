"""A skeleton's SMILES with slots for ligands, which is filled in by joining cached pieces."""

from collections.abc import Callable, Sequence
from itertools import count, pairwise, takewhile
from operator import itemgetter
from typing import NamedTuple

from molgen.configurations.marks import mirrored_symbol
from molgen.smiles.reader import read_atom, read_line
from molgen.smiles.stereo_reader import StereoReader
from molgen.smiles.tokens import LABEL_STARTS, label_number, label_token, tokens

_MOST_CACHED = 4096  # texts of one piece


class Slot(NamedTuple):
    sites: tuple[int, ...]
    spell: Callable[[list[str]], str]
    """Gets the SMILES of the ligand on each site, which for hydrogen is empty."""


Template = list[str | Slot]


def template_of(smiles: str, carriers: Sequence[int]) -> Template:
    """Site i is a hydrogen of atom number carriers[i], in the order of the text."""
    words, neighbours = tokens(smiles), StereoReader(line := read_line(smiles)).neighbours
    template: Template = []
    for index, (start, end) in enumerate(pairwise([*line.starts, len(words)])):
        # The atom is followed by its ring labels, and then by brackets and the next atom's bond.
        beside = takewhile(lambda i: words[i] not in "().", range(start, end))
        cut = 1 + max((i for i in beside if words[i][0] in LABEL_STARTS), default=start)
        atom, rings, after = words[start], "".join(words[start + 1 : cut]), "".join(words[cut:end])
        sites = tuple(site for site, carrier in enumerate(carriers) if carrier == index)
        last = after.startswith(")") or end == len(words)
        speller = _speller(atom, rings, last, has_lone_pair=len(neighbours[index]) == 2)
        template += [Slot(sites, speller) if sites else atom + rings, after]
    return template


def template_of_stars(smiles: str) -> Template:
    """Each * is a site, and must end a branch or the line."""
    sites = count()

    def spell(ligands: list[str]) -> str:
        return ligands[0].removeprefix("-") or "[H]"

    return [Slot((next(sites),), spell) if "*" in word else word for word in tokens(smiles)]


def substituted(
    atom: str, ligands: list[str], rings: str = "", last: bool = True, has_lone_pair: bool = False
) -> str:
    """An atom with ligands in place of hydrogens. `last` says that no atom follows it."""
    present = [ligand for ligand in ligands if ligand]
    if present and atom[0] == "[" and (parts := read_atom(atom)).hydrogens:
        mark = parts.mark
        # The hydrogen came before any lone pair and ring closures, and the ligand comes after them.
        if mark and (len(_labels(rings)) + has_lone_pair) % 2:
            mark = mirrored_symbol(mark)
        atom = str(parts._replace(mark=mark, hydrogens=parts.hydrogens - len(present)))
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
    return [label_number(word) for word in tokens(smiles) if word[0] in LABEL_STARTS]


def _as_branch(ligand: str, labels_in_use: int) -> str:
    """With ring labels that the skeleton does not use, and a bond that is plainly single."""
    words = [
        label_token(label_number(word) + labels_in_use + 1) if word[0] in LABEL_STARTS else word
        for word in tokens(ligand)
    ]
    return "-" * bool(words and read_atom(words[0]).element.islower()) + "".join(words)
