"""The jobs of Learn, which judge a student's answers and structures."""

import shlex
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import chain, islice

from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import molgen
from molgen.formula.formula import atom_types, ranges_of, why_empty
from molgen.smiles.rdkit_bridge import read_compound
from molgen.stereo.listing import as_compound
from molgen.web import limits
from molgen.web.fields import Answer, Fields
from molgen.web.structures import card_of, pieces_of, stereo_card_of, stereoisomers_of


class _Unclear(molgen.InputError):
    """The answer may be right, but does not say which one structure is meant."""


class IsomerHunt:
    """The exercise of finding all isomers of a formula.

    Isomers are told apart by their canonical SMILES, so the Kekulé forms of an aromatic ring are
    one isomer, as they are for `relate`.
    """

    def __init__(self, formula: str, stereo: bool) -> None:
        self.formula, self.stereo = molgen.Formula(formula), stereo
        ranges, (_, has_charge) = ranges_of(self.formula), atom_types(self.formula)
        if has_charge or any(
            low != high or atom != molgen.AtomType(atom.element)
            for atom, (low, high) in ranges.items()
        ):
            raise molgen.InputError(
                "an exercise needs a plain formula, without ranges, charges or atom types"
            )
        self._atoms = Counter({atom.element: low for atom, (low, _) in ranges.items()})

    @cached_property
    def isomers(self) -> list[molgen.Molecule]:
        found = self._distinct(molgen.isomers(self.formula))
        if not found:
            raise molgen.InputError(f"{self.formula} has no isomers: {why_empty(self.formula)}")
        if self.stereo:
            found = self._distinct(chain.from_iterable(map(molgen.stereoisomers, found)))
        return found

    def _distinct(self, structures: Iterable[molgen.Molecule]) -> list[molgen.Molecule]:
        most = limits.ISOMERS_OF_AN_EXERCISE
        if len(first := list(islice(structures, most + 1))) > most:
            raise molgen.InputError(
                f"{self.formula} has more isomers than the limit of {most} for an exercise"
            )
        return list(molgen.canon(first, ignore_stereo=not self.stereo, jobs=1))

    def isomer_of(self, smiles: str) -> molgen.Molecule:
        """The one that a structure is. Raises `InputError` to say why it is none."""
        structure = _checked(smiles)
        mol = Chem.AddHs(structure.to_rdkit())
        if (pieces := pieces_of(structure)) > 1:
            raise molgen.InputError(f"it is {pieces} separate pieces, and an isomer is one")
        if (atoms := Counter(atom.GetSymbol() for atom in mol.GetAtoms())) != self._atoms:
            differences = [
                *(f"{n} {element} too many" for element, n in (atoms - self._atoms).items()),
                *(f"{n} {element} too few" for element, n in (self._atoms - atoms).items()),
            ]
            raise molgen.InputError(
                f"it is {CalcMolFormula(mol)}, which has {' and '.join(differences)}"
            )
        if any(atom != molgen.AtomType(atom.element) for atom in structure.atoms):
            raise molgen.InputError(
                "it has the right atoms, but one has a charge, an unpaired electron, a mass number "
                "or an unusual valence, and this exercise leaves those out"
            )
        if self.stereo:
            structure = _one_stereoisomer(structure)
        (canonical,) = molgen.canon([structure], ignore_stereo=not self.stereo, jobs=1)
        if not (same := [isomer for isomer in self.isomers if isomer.smiles == canonical.smiles]):
            raise _Unclear(
                "it gives a configuration to an atom that inverts, such as the N of an amine or of "
                "an N–H imine; leave that open"
            )
        return same[0]

    def card_of(self, isomer: molgen.Molecule) -> Answer:
        # A name may be that of another stereoisomer.
        if self.stereo and molgen.count_stereoisomers(_constitution_of(isomer)) > 1:
            return stereo_card_of(isomer)
        return card_of(isomer)


def _checked(smiles: str) -> molgen.Molecule:
    """A carbon with five bonds is a slip here, though `relate` would take it for an atom type."""
    smiles = smiles.strip()
    if len(smiles.partition("|")[0].split()) > 1:
        raise _Unclear("give one SMILES at a time, without spaces")
    try:
        read_compound(smiles, any_valence=True)
    except molgen.InputError as error:
        advice = "; hydrogens are left out, so CH3CH(OH)CH3 is CC(O)C" * ("H" in smiles)
        raise _Unclear(f"{error}{advice}") from None
    read_compound(smiles)
    return as_compound(smiles)


def _constitution_of(structure: molgen.Molecule) -> molgen.Molecule:
    return next(molgen.canon([structure], ignore_stereo=True, jobs=1))


def _one_stereoisomer(structure: molgen.Molecule) -> molgen.Molecule:
    if (number := molgen.count_stereoisomers(structure)) > 1:
        raise _Unclear(
            f"it stands for {number:,} stereoisomers; show which you mean, with wedges, or with @ "
            "and slashes in a SMILES"
        )
    if not number:
        raise molgen.InputError("it turns a bridgehead inside out, so it cannot be built")
    return next(molgen.stereoisomers(structure))


def _hunt_of(fields: Fields) -> tuple[IsomerHunt, list[str]]:
    """With the SMILES of the isomers that have been found, as earlier answers gave them."""
    return IsomerHunt(fields.text("formula"), fields.switch("stereo")), fields.texts("found")


def check_isomer(fields: Fields) -> Answer:
    (hunt, found), smiles = _hunt_of(fields), fields.text("smiles")
    missing = {isomer.smiles for isomer in hunt.isomers} - set(found)
    try:
        isomer = hunt.isomer_of(smiles)
    except molgen.InputError as error:
        verdict = "unclear" if isinstance(error, _Unclear) else "no isomer"
        return {"verdict": verdict, "reason": str(error), "remaining": len(missing)}
    if isomer.smiles in found:
        return {"verdict": "repeat", "of": found.index(isomer.smiles), "remaining": len(missing)}
    return {"verdict": "new", "isomer": hunt.card_of(isomer), "remaining": len(missing) - 1}


def missing_isomers(fields: Fields) -> Answer:
    (hunt, found), most = _hunt_of(fields), fields.number("most", 0, limits.ISOMERS_OF_AN_EXERCISE)
    missing = [isomer for isomer in hunt.isomers if isomer.smiles not in found]
    return {
        "formula": str(hunt.formula),
        "total": len(hunt.isomers),
        "isomers": [hunt.card_of(isomer) for isomer in missing[:most]],
    }


def relate(fields: Fields) -> Answer:
    both = [_checked(fields.text(name)) for name in ("first", "second")]
    return {
        "relation": molgen.relate(*both),
        "structures": [
            stereo_card_of(own) | {"formula": CalcMolFormula(own.to_rdkit())} for own in both
        ],
        "command": shlex.join(["molgen", "relate", *(own.smiles for own in both)]),
    }


def chirality(fields: Fields) -> Answer:
    """Of each stereoisomer that the structure may be."""
    structure = _checked(fields.text("smiles"))
    if pieces_of(structure) > 1:
        raise molgen.InputError("that is a mixture or a salt; give one piece at a time")
    if not (answer := stereoisomers_of(structure))["stereoisomers"]:
        _one_stereoisomer(structure)  # which says why there is none
    return answer
