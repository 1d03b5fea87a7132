"""An RXN file as reaction SMARTS."""

from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdChemReactions, rdqueries

from molgen.reading.settings import MAX_MEBIBYTES
from molgen.reading.text_files import read_text
from molgen.utilities.errors import InputError

_FIRST_GROUP = 10_000  # the map number of an R-group that has none


def read_reaction(name: str) -> str:
    """A reaction with atom maps is a template. One with R-groups shows its reactants whole."""
    text = read_text(name, MAX_MEBIBYTES).lstrip()
    if not text.startswith("$RXN"):
        raise InputError(f"{name} is no RXN file")
    if "BEGIN RGROUP" in text or "$RGP" in text:
        raise InputError(f"{name} defines the members of its R-groups; give those as reactants")
    try:
        with rdBase.BlockLogs():
            reaction = rdChemReactions.ReactionFromRxnBlock(text)
            templates = [*reaction.GetReactants(), *reaction.GetProducts()]
            groups = [
                atom
                for own in templates
                for atom in own.GetAtoms()
                if atom.HasProp("_MolFileRLabel")
            ]
            for atom in groups:
                atom.SetAtomMapNum(
                    atom.GetAtomMapNum() or _FIRST_GROUP + atom.GetUnsignedProp("_MolFileRLabel")
                )
            rdChemReactions.SanitizeRxn(reaction)
    except (ValueError, RuntimeError, AttributeError):
        raise InputError(f"cannot read the reaction of {name}") from None
    if not any(atom.GetAtomMapNum() for own in reaction.GetProducts() for atom in own.GetAtoms()):
        raise InputError(f"the reaction of {name} has neither atom maps nor R-groups")
    if groups:
        _close_drawn_atoms(reaction)
    return str(rdChemReactions.ReactionToSmarts(reaction))


def _close_drawn_atoms(reaction: Any) -> None:
    """An atom that is no R-group has just the neighbours that are drawn."""
    for template in reaction.GetReactants():
        for atom in template.GetAtoms():
            if atom.GetAtomicNum() > 1:
                heavy = sum(other.GetAtomicNum() != 1 for other in atom.GetNeighbors())
                atom.ExpandQuery(
                    rdqueries.ExplicitDegreeEqualsQueryAtom(heavy),
                    Chem.CompositeQueryType.COMPOSITE_AND,
                )
