"""`GraphArrays`: a batch of structures as NumPy arrays."""

from dataclasses import dataclass
from typing import Any

from molgen._pickles import pickled_as


@pickled_as("GraphArrays")
@dataclass(frozen=True, eq=False)
class GraphArrays:
    """A batch of molecular graphs, as NumPy arrays. Its length is the number of molecules.

    Molecule i has the atoms from `atom_offsets[i]` up to `atom_offsets[i + 1]`, and its bonds are
    found in the same way. Plain hydrogens are no atoms. The atoms are not in the SMILES's order.

    Attributes
    ----------
    elements
        The atomic number of each atom, as uint8.
    charges
        Its formal charge, as int8.
    isotopes
        Its mass number or 0, as uint16.
    hydrogens
        Its hydrogens, as uint8.
    bonds
        For each bond a row of two atoms, counted within their molecule, as uint8.
    orders
        The order of each bond in a Kekulé form, as uint8.
    atom_offsets
        One more than there are molecules, as int64.
    bond_offsets
        The same for the bonds.
    """

    # Naming their type would import NumPy into every listing.
    elements: Any
    charges: Any
    isotopes: Any
    hydrogens: Any
    bonds: Any
    orders: Any
    atom_offsets: Any
    bond_offsets: Any

    def __len__(self) -> int:
        return len(self.atom_offsets) - 1
