"""How one atom is written in SMILES and in an SD file. The kernel puts the pieces together."""

from molgen.atoms.types import AtomType

# SMILES fills an atom without brackets with hydrogens up to this valence.
_ORGANIC_SUBSET = {"B": 3, "C": 4, "N": 3, "O": 2, "P": 3, "S": 2, "F": 1, "Cl": 1, "Br": 1, "I": 1}
# Readers agree on these higher valences too, as long as no hydrogen has to be inferred.
_ALSO_BARE = {("P", 5), ("S", 4), ("S", 6)}
_AROMATIC = {"B", "C", "N", "O", "Si", "P", "S", "Se", "Te"}

_SDF_RADICALS = {1: 2, 2: 3}  # doublet and triplet; the format has no code for more
_SDF_ZERO_VALENCE = 15


def smiles_atom(atom: AtomType, hydrogens: int) -> str:
    also_bare = not hydrogens and (atom.element, atom.valence) in _ALSO_BARE
    if not atom.isotope and (_is_ordinary(atom) or (also_bare and not atom.charge)):
        return atom.element
    return {0: "", 1: "H"}.get(hydrogens, f"H{hydrogens}").join(brackets(atom))


def brackets(atom: AtomType) -> tuple[str, str]:
    """What stands before any stereo mark and hydrogens, and what stands after them."""
    charge = {0: "", 1: "+", -1: "-"}.get(atom.charge, f"{atom.charge:+}")
    return f"[{atom.isotope or ''}{atom.element}", f"{charge}]"


def aromatic_atom(atom: AtomType, hydrogens: int) -> str | None:
    """None if SMILES has no aromatic form of the atom, or RDKit could not read it back."""
    if (
        atom.element not in _AROMATIC
        or abs(atom.charge) > 1
        or (atom.element, atom.charge) == ("Si", 1)
    ):
        return None
    text = smiles_atom(atom, hydrogens)
    # Only carbon's hydrogens can be inferred in an aromatic ring.
    if hydrogens and text == atom.element != "C":
        text = f"[{text}H{hydrogens if hydrogens > 1 else ''}]"
    return text.replace(atom.element, atom.element.lower(), 1)


def sdf_atom(atom: AtomType) -> str:
    """Its line in a V2000 atom block, after x and y. The valence fixes its hydrogens."""
    valence = 0 if _is_ordinary(atom) else atom.valence or _SDF_ZERO_VALENCE
    return f"    0.0000 {atom.element:<3} 0{'  0' * 4}{valence:3}{'  0' * 6}\n"


def sdf_properties(atom: AtomType) -> list[tuple[str, int]]:
    """What the properties block must say of it."""
    values = {"CHG": atom.charge, "RAD": _SDF_RADICALS.get(atom.radical), "ISO": atom.isotope}
    return [(name, value) for name, value in values.items() if value]


def _is_ordinary(atom: AtomType) -> bool:
    return not atom.charge and _ORGANIC_SUBSET.get(atom.element) == atom.valence
