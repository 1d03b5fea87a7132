"""Reading a user's pattern, with errors that point and warnings that say how to mend it."""

import re
import warnings
from collections import Counter
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.constraints.queries import environments_of, query_graph_of
from molgen.constraints.query_graph import QueryGraph
from molgen.utilities.errors import InputError, pointing

MAX_LENGTH = 5000
MAX_NESTING = 40

_ALIPHATIC = re.compile(r"(?<![A-Za-z])(Si|Se|Te|B(?![a-z])|[CNOPS](?![a-z]))")
# What chemists write for a group, and its SMARTS.
_GROUPS = {
    "acid cooh co2h": "C(=O)[OH]",
    "alcohol": "[CX4][OH]",
    "aldehyde cho": "[CH]=O",
    "amide conh": "[#6]C(=O)N",
    "benzene": "c1ccccc1",
    "ester coor": "[#6]C(=O)O[#6]",
    "ketone": "[#6]C(=O)[#6]",
    "methyl me": "[CH3]",
    "nitrile": "C#N",
    "phenyl ph c6h5": "[cH]1[cH][cH][cH][cH]c1",
}
_SMARTS_OF = {name: smarts for names, smarts in _GROUPS.items() for name in names.split()}
# For a bond from pentavalent nitrogen and the element at its end: the two, with or without charges.
_EITHER_SPELLING = {
    ("=", 8): ("-,=", "[O;D1;$(O=[#7]),$([O-][#7+])]"),
    ("#", 7): ("=,#", "[N;D1;$(N#N),$([N-]=[N+])]"),
}


class Pattern(NamedTuple):
    label: str
    smarts: str
    shape: QueryGraph

    def query(self) -> Chem.Mol:
        return Chem.MolFromSmarts(self.smarts)

    def ring_sizes(self) -> Counter[int]:
        """Of a basis of its cycles."""
        return Counter(map(len, Chem.GetSSSR(self.query())))


def read_pattern(given: str | Chem.Mol, name: str | None = None) -> Pattern:
    """SMARTS, or a SMILES that is no SMARTS, or one of RDKit's molecules or queries."""
    if not isinstance(given, str | Chem.Mol):
        raise TypeError(f"a pattern is SMARTS or an RDKit Mol, not {type(given).__name__}")
    text = given.strip() if isinstance(given, str) else Chem.MolToSmarts(given)
    smarts = _as_smarts(text)
    label = name or text
    if text in ("COO", "COOH"):
        _warn(f"{text} is a peroxide; for an ester or an acid, write C(=O)O")
    query = Chem.MolFromSmarts(smarts)
    if _make_aromatic(query):
        smarts = Chem.MolToSmarts(query)
        _warn(f"{label} has an aromatic ring in Kekulé form, and is read as {smarts}")
    if any(atom.DescribeQuery() == "AtomAtomicNum 1 = val\n" for atom in query.GetAtoms()):
        with rdBase.BlockLogs():
            mend = Chem.MolToSmarts(Chem.MergeQueryHs(query))
        advice = (
            f"write {mend}"
            if mend != Chem.MolToSmarts(query)
            else "write [!H0] for an atom with one"
        )
        _warn(f"{label} has a hydrogen atom, which matches only D and T; {advice}")
    smarts = _with_separated_charges(smarts)
    return Pattern(label, smarts, query_graph_of(smarts))


def _with_separated_charges(smarts: str) -> str:
    """RDKit rewrites N(=O)=O and N=N#N with charges, so such a pattern must match that form too."""
    for inner in set(environments_of(smarts)):
        if (rewritten := _with_separated_charges(inner)) != inner:
            smarts = smarts.replace(f"$({inner})", f"$({rewritten})")
    query, is_changed = Chem.MolFromSmarts(smarts), False
    for centre in query.GetAtoms():
        if centre.GetAtomicNum() != 7 or re.search("[-+,!v$]", centre.GetSmarts()):
            continue
        ends = [
            (bond, end, key)
            for bond in centre.GetBonds()
            if (end := bond.GetOtherAtom(centre)).GetDegree() == 1
            and not re.search("[-+,!$]", end.GetSmarts())
            and (key := (bond.GetSmarts(), end.GetAtomicNum())) in _EITHER_SPELLING
        ]
        # With two oxo groups it is nitro, even where the pattern leaves out what that is bound to.
        valence = sum(bond.GetBondTypeAsDouble() for bond in centre.GetBonds())
        if centre.GetIsAromatic() and centre.GetDegree() == 3:
            valence = 5
        if not ends or (valence < 5 and len(ends) < 2):
            continue
        bond, end, key = ends[-1]
        bond.SetQuery(Chem.BondFromSmarts(_EITHER_SPELLING[key][0]))
        end.SetQuery(Chem.AtomFromSmarts(_EITHER_SPELLING[key][1]))
        is_changed = True
    return str(Chem.MolToSmarts(query)) if is_changed else smarts


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def check_size(text: str) -> None:
    """Refuses what RDKit should not be given to read."""
    if not text:
        raise InputError("a pattern is empty")
    if len(text) > MAX_LENGTH:
        cause = f"a pattern may have {MAX_LENGTH:,} characters at most"
        raise InputError(pointing(cause, text, MAX_LENGTH))
    if stray := re.search("[^!-~]", text):
        raise InputError(pointing(f"a pattern cannot have {stray[0]!r}", text, stray.start()))
    depth = 0
    for at, char in enumerate(text):
        if (depth := depth + {"(": 1, ")": -1}.get(char, 0)) > MAX_NESTING:
            raise InputError(pointing(f"a pattern may nest {MAX_NESTING} deep at most", text, at))


def _as_smarts(text: str) -> str:
    check_size(text)
    with rdBase.BlockLogs(), rdBase.CaptureErrorLog() as log:
        if Chem.MolFromSmarts(text) is not None:
            return text
        complaint = log.messages
        if (mol := Chem.MolFromSmiles(text)) is not None:
            return str(Chem.MolToSmarts(mol))
    cause, at = _fault(text, complaint)
    raise InputError(pointing(f"cannot read this SMARTS: {cause}{_mend(text, at)}", text, at))


def _mend(text: str, at: int) -> str:
    if smarts := _SMARTS_OF.get(text.lower()):
        return f"; write {smarts}"
    if re.fullmatch("[CNOS]H[1-3]?", text):
        return f"; write [{text}]"
    return "; write * for any atom" * (text[at] in "RX")


def _fault(text: str, complaint: str) -> tuple[str, int]:
    opened: list[int] = []
    for at, char in enumerate(text):
        if char in "([":
            opened.append(at)
        elif char in ")]":
            if not opened:
                return f"this {char} closes nothing", at
            if text[opened[-1]] + char not in ("()", "[]"):
                break
            opened.pop()
    if opened:
        return "unclosed bracket", opened[-1]
    if position := re.search(r"position (\d+)", complaint):
        return "unexpected character", min(int(position[1]), len(text)) - 1
    rings: dict[str, int] = {}
    outside = re.sub(r"\[.*?\]+", lambda atom: " " * len(atom[0]), text)
    for label in re.finditer(r"%\d\d|\d", outside):
        if rings.pop(label[0], None) is None:
            rings[label[0]] = label.start()
    return ("unclosed ring", min(rings.values())) if rings else ("it is malformed", 0)


def _make_aromatic(query: Chem.Mol) -> bool:
    """Changes the rings that have plain double bonds, and that as a molecule would be aromatic."""
    if query.GetNumBonds() < 3:
        return False
    drawing = Chem.RWMol()
    for atom in query.GetAtoms():
        is_plain = not re.search(r",|![#A-Za]|&A(?![a-z])", atom.GetSmarts())
        plain = Chem.Atom(atom.GetAtomicNum() if is_plain else 0)
        plain.SetFormalCharge(atom.GetFormalCharge())
        drawing.AddAtom(plain)
    for bond in query.GetBonds():
        kind = {"=": Chem.BondType.DOUBLE, "#": Chem.BondType.TRIPLE}.get(bond.GetSmarts())
        if kind or (bond.GetSmarts() in "-/\\"):
            drawing.AddBond(
                bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), kind or Chem.BondType.SINGLE
            )
    with rdBase.BlockLogs():
        if Chem.SanitizeMol(drawing, catchErrors=True) != Chem.SANITIZE_NONE:
            return False
    aromatic = [
        query.GetBondBetweenAtoms(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
        for bond in drawing.GetBonds()
        if bond.GetBondType() == Chem.BondType.AROMATIC
    ]
    atoms = [atom for atom in drawing.GetAtoms() if atom.GetIsAromatic()]
    if not any(b.GetSmarts() == "=" for b in aromatic) or not all(a.GetAtomicNum() for a in atoms):
        return False
    for bond in aromatic:
        bond.SetQuery(Chem.BondFromSmarts(":"))
    for atom in (query.GetAtomWithIdx(atom.GetIdx()) for atom in atoms):
        own, dollar, rest = atom.GetSmarts().partition("$")
        lower = _ALIPHATIC.sub(lambda symbol: symbol[0].lower(), own)
        atom.SetQuery(Chem.AtomFromSmarts(lower + dollar + rest))
    return True
