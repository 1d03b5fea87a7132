"""A linear model of one atom's chemical shift, on embedding frequencies of rooted subtrees."""

import math
import re
from collections.abc import Mapping

from rdkit import Chem

from molgen._pickles import pickled_as
from molgen.molecules.molecule import Molecule
from molgen.reading.text_files import read_text
from molgen.smiles.rdkit_bridge import parse_smiles
from molgen.utilities.errors import InputError

_MAX_ATOMS = 20
_CONSTANT = "constant"
_ROW = re.compile(r'"?([^\s;,"]+)"?[\s;,]+"?([^\s;"]+)"?[\s;,]*')


@pickled_as("ShiftModel")
class ShiftModel:
    """A function of a `Molecule` whose *root* is its one heavy atom with a mass number.

    It predicts the chemical shift of the root from the subtrees that grow from it. Copies of a
    subtree count apart if their atoms differ (Kvasnička and Pospíchal 1996).

    Parameters
    ----------
    coefficients
        From each subtree, as a SMILES that starts at its root, to what each copy adds to the shift.
    constant
        The shift of a root with no subtree.

    Examples
    --------
    >>> model = ShiftModel({"CC": 9.1, "CCC": 9.4}, constant=-2.3)
    >>> model.frequencies(Molecule("[13CH3]C(C)C"))
    {'CC': 1, 'CCC': 2}
    >>> round(model(Molecule("[13CH3]C(C)C")), 1)
    25.6
    """

    def __init__(self, coefficients: Mapping[str, float], *, constant: float = 0.0) -> None:
        self._coefficients = dict(coefficients)
        self._constant = constant
        self._queries = {smiles: _rooted_query(smiles) for smiles in coefficients}

    def frequencies(self, molecule: Molecule) -> dict[str, int]:
        """How often each subtree grows from the root.

        Parameters
        ----------
        molecule
            A molecule with exactly one heavy atom that has a mass number.

        Returns
        -------
        dict
            From each subtree of the model to its number of copies.
        """
        if sum(bool(atom.isotope) and atom.element != "H" for atom in molecule.atoms) != 1:
            raise InputError(
                "a shift needs one atom as the root; write a formula like C[iso=13]C6H16"
            )
        mol = molecule.to_rdkit()
        return {
            s: len(mol.GetSubstructMatches(q, maxMatches=10**6)) for s, q in self._queries.items()
        }

    def __call__(self, molecule: Molecule) -> float:
        found = self.frequencies(molecule)
        return self._constant + sum(found[smiles] * c for smiles, c in self._coefficients.items())


def read_shift_model(name: str) -> ShiftModel:
    """Each line has a subtree or the word "constant", and a number. A header may come first."""
    rows: dict[str, float] = {}
    lines = [(n, text.strip()) for n, text in enumerate(read_text(name, 1).split("\n"), start=1)]
    for place, (number, text) in enumerate(
        row for row in lines if row[1].strip(";,") and row[1][0] != "#"
    ):
        match = _ROW.fullmatch(text)
        try:
            value = (
                float(match[2].rstrip(",").replace(",", ".").replace("−", "-"))
                if match
                else math.nan
            )
        except ValueError:
            value = math.nan
        if match and math.isfinite(value) and match[1] not in rows:
            rows[match[1]] = value
        elif place > 0 or re.search(rf"[0-9]|^\W*({_CONSTANT}|[C()]+)\b", text):
            raise InputError(
                f"{name}, line {number}: expected a new subtree and a number, as in CC 9.1"
            )
    if not rows:
        raise InputError(f"{name} has no coefficients")
    constant = rows.pop(_CONSTANT, 0.0)
    return ShiftModel(rows, constant=constant)


def _rooted_query(smiles: str) -> Chem.Mol:
    mol = parse_smiles(smiles, "subtree", most_atoms=_MAX_ATOMS)
    query = Chem.MolFromSmarts(Chem.MolToSmarts(mol))
    root = f"[#{mol.GetAtomWithIdx(0).GetAtomicNum()};!0*]"
    query.GetAtomWithIdx(0).SetQuery(Chem.AtomFromSmarts(root))
    return query
