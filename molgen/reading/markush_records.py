"""A molfile with Markush features, as a CXSMILES that says the same.

Nothing is judged here. What a library cannot use is refused when the CXSMILES is read, and until
then it keeps two such structures apart. RDKit parses each connection table, but knows nothing of
the definitions of R-groups.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from rdkit import Chem

from molgen.reading.connection_tables import parse_table, read_table
from molgen.smiles.donors import may_have_metal
from molgen.smiles.editing import with_star
from molgen.smiles.suffix import split_suffix
from molgen.smiles.writer import spelled
from molgen.utilities.errors import InputError

_SIGNS = re.compile(
    r"\$MDL|\n(?:A  |M  (?:STY|LIN|ALS|APO))|LINKNODE|ENDPTS=|ATTCHPT=|BEGIN [RS]GROUP"
    r"|\nM  V30 \d+ (?:\"|NOT|\[|[AQXM]H? |[A-Z][A-Za-z]{2} )|\d (?:[AQXML][H ] |[A-Z][A-Za-z]{2}) "
    r"[ \d-]"
)
_POLYMERS = {
    **{"SRU": "n", "MON": "mon", "MER": "mer", "COP": "co", "CRO": "xl", "MOD": "mod"},
    **{"GRA": "grf", "GEN": "gen", "ANY": "any", "COM": "c", "MIX": "mix", "FOR": "f"},
}
_ATOM_LIST = re.compile(r"\[#\d+(,#\d+)*\]")
_BOTH_POINTS = (-1, 3)
_FIRST_LIST = 1001  # the R-groups that stand for lists of atoms are numbered from here


def may_be_markush(record: str) -> bool:
    """A quick test."""
    return bool(_SIGNS.search(record))


def read_markush_record(record: str) -> tuple[str, list[str]] | None:
    """With a message for all that could not be read. None if it is an ordinary structure."""
    record = record.partition("\n>")[0].replace("-\nM  V30 ", "")
    if re.search(r"RGROUPS=\((?!1 )", record):
        raise InputError("an atom stands for several R-groups, which molgen does not read")
    root, members = _v2000_tables(record) if "$CTAB" in record else _v3000_tables(record)
    writer = _Writer()
    text, fields = writer.table(root, is_member=False, has_definitions=bool(members))
    for number, tables in members.items():
        written = (writer.table(table, is_member=True) for table in tables)
        writer.groups[number] = [_joined(*own) for own in written]
    if groups := {number: own for number, own in writer.groups.items() if own}:
        lists = (f"_R{n}=" + ",".join(f"{{{one}}}" for one in own) for n, own in groups.items())
        fields.append(f"RG:{','.join(lists)}")
    if logic := list(_logic(record)):
        fields.append(f"LOG={{{'.'.join(logic)}}}")
    return (_joined(text, fields), writer.doubts) if fields else None


def _joined(smiles: str, fields: list[str]) -> str:
    text, suffix = split_suffix(smiles)
    fields = fields + [suffix[1:-1]] * bool(suffix)
    return f"{text} |{','.join(fields)}|" if fields else text


def _v2000_tables(record: str) -> tuple[str, dict[int, list[str]]]:
    def tables(text: str) -> list[str]:
        return [
            "\n\n\n" + own for own in re.findall(r"^\$CTAB *\n(.*?)^\$END CTAB", text, re.M | re.S)
        ]

    head, *rest = re.split(r"(?m)^\$RGP *\n *(\d{1,3})", record)
    if len(roots := tables(head)) != 1 or "$END MOL" not in record:
        raise InputError("this R-group file is cut short, or has no single scaffold")
    return roots[0], {
        int(number): tables(text) for number, text in zip(rest[::2], rest[1::2], strict=True)
    }


def _v3000_tables(record: str) -> tuple[str, dict[int, list[str]]]:
    head, *rest = re.split(r"(?m)^M  V30 BEGIN RGROUP +(\d{1,3})", record)
    if rest and "\nM  END" not in rest[-1]:
        raise InputError("this R-group file is cut short")
    start = head.partition("M  V30 BEGIN CTAB")[0]
    members = {
        int(number): [
            f"{start}{own}\nM  END\n"
            for own in re.findall(r"M  V30 BEGIN CTAB.*?END CTAB", text, re.S)
        ]
        for number, text in zip(rest[::2], rest[1::2], strict=True)
    }
    return head + "M  END\n" * bool(rest), members


def _logic(record: str) -> Iterator[str]:
    """Only conditions are given. That other sites have hydrogen holds of every member."""
    v2000 = re.findall(r"(?m)^M  LOG +1 +(\d+) +(\d+) +\d+(.*)", record)
    v3000 = re.findall(r"BEGIN RGROUP +(\d+) *\nM  V30 RLOGIC +(\d+) +\d+(.*)", record)
    for number, then, occurrence in v2000 + v3000:
        occurrence = re.sub(r"[^\d<>,-]", "", occurrence)
        if int(then) or occurrence not in ("", ">0"):
            yield f"_R{number}:{f'_R{then}' * bool(int(then))};;{occurrence or '>0'}"


def _escaped(label: str) -> str:
    return re.sub(r"[^\w'!#*+-]", lambda sign: f"&#{ord(sign[0])}'", label, flags=re.A)


class _Writer:
    def __init__(self) -> None:
        self.groups: dict[int, list[str]] = {}
        self.doubts: list[str] = []

    def table(
        self, table: str, *, is_member: bool, has_definitions: bool = True
    ) -> tuple[str, list[str]]:
        """Its SMILES, and the fields of its suffix."""
        mol = parse_table(table)
        labels = {atom.GetIdx(): label for atom in mol.GetAtoms() if (label := self._label(atom))}
        _, parts, sources, doubts = read_table(mol, keeps_idle_marks=True)
        self.doubts += doubts
        numbers = {source: v for v, source in enumerate(sources)}
        labels = {numbers[source]: label for source, label in labels.items()}
        for v in labels:
            parts.atoms[v] = "*"
        for atom in mol.GetAtoms():
            given = atom.GetIntProp("molAttchpt") if atom.HasProp("molAttchpt") else 0
            for point in (1, 2) if given in _BOTH_POINTS else [given] * bool(given):
                labels[len(parts.atoms)] = f"_AP{point}"
                parts = with_star(parts, numbers[atom.GetIdx()])
        smiles, order = spelled(parts)
        written = {v: place for place, v in enumerate(order)}
        try:
            places = {source: written[v] for source, v in numbers.items()}
            fields = [*_variations(mol, places), *_link_nodes(mol, places), *_polymers(mol, places)]
            is_generic = fields or any(
                not re.fullmatch(r"_R\d{1,3}", own) for own in labels.values()
            )
            if labels and (is_generic or has_definitions):
                fields.insert(0, f"${';'.join(labels.get(v, '') for v in order)}$")
                fields += _ligand_orders(mol, table, places)
        except (KeyError, ValueError):
            raise InputError(
                "a Markush feature names a hydrogen, or an atom that is not there"
            ) from None
        return smiles, fields

    def _label(self, atom: Chem.Atom) -> str:
        if atom.HasProp("_MolFileRLabel"):
            return f"_R{atom.GetUnsignedProp('_MolFileRLabel')}"
        if atom.HasQuery() and atom.GetQueryType():
            return f"{atom.GetQueryType()}_p"
        if atom.HasQuery() and (smarts := atom.GetSmarts()) != "*" and not atom.GetAtomicNum():
            if not _ATOM_LIST.fullmatch(smarts):
                return _escaped(smarts)
            table, number = Chem.GetPeriodicTable(), _FIRST_LIST + len(self.groups)
            symbols = (table.GetElementSymbol(int(n)) for n in re.findall(r"\d+", smarts))
            self.groups[number] = [
                s if s in "B C N O F P S Cl Br I".split() else f"[{s}]" for s in symbols
            ]
            return f"_R{number}"
        names = (
            atom.GetProp(key)
            for key in ("molFileAlias", "atomLabel", "dummyLabel")
            if atom.HasProp(key)
        )
        label = "" if atom.GetAtomicNum() else next(names, "")
        return _escaped(label) if label not in ("*", "R", "R#") else ""


def _variations(mol: Chem.Mol, places: dict[int, int]) -> Iterator[str]:
    for bond in mol.GetBonds():
        if bond.HasProp("_MolFileBondEndPts"):
            # CXSMILES has one field for both, and a metal tells them apart.
            is_to_all = bond.GetPropsAsDict(includePrivate=True).get("_MolFileBondAttach") == "ALL"
            if is_to_all and not any(
                may_have_metal(f"[{own.GetSymbol()}]")
                for own in (bond.GetBeginAtom(), bond.GetEndAtom())
            ):
                raise InputError(
                    "it has a bond to all of several atoms, which molgen does not read"
                )
            _, *ends = map(int, re.findall(r"\d+", bond.GetProp("_MolFileBondEndPts")))
            # The end in the middle of the ring is a *, or in some programs a carbon.
            free = min(
                (bond.GetBeginAtom(), bond.GetEndAtom()),
                key=lambda atom: (
                    atom.GetDegree(),
                    atom.GetAtomicNum(),
                    atom.HasProp("_MolFileRLabel"),
                ),
            )
            yield f"m:{places[free.GetIdx()]}:{'.'.join(str(places[n - 1]) for n in ends)}"


def _link_nodes(mol: Chem.Mol, places: dict[int, int]) -> Iterator[str]:
    for node in mol.GetProp("_molLinkNodes").split("|") if mol.HasProp("_molLinkNodes") else ():
        low, high, bonds, *ends = map(int, node.split())
        if bonds != 2 or ends[0] != ends[2]:
            raise InputError("it has a link node of several atoms; draw that as a repeat unit")
        inner, one, _, other = (places[n - 1] for n in ends)
        yield f"LN:{inner}:{low}.{high}.{one}.{other}"


def _polymers(mol: Chem.Mol, places: dict[int, int]) -> Iterator[str]:
    for group in Chem.GetMolSubstanceGroups(mol):
        known = group.GetPropsAsDict()
        if kind := _POLYMERS.get(known["TYPE"]):
            # The head comes first.
            bonds = [mol.GetBondWithIdx(i) for i in group.GetBonds()][:1]
            head = [v for bond in bonds for v in (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())]
            atoms = [
                v for v in sorted(group.GetAtoms(), key=lambda v: v not in head) if v in places
            ]
            label, joining = (_escaped(str(known.get(key, ""))) for key in ("LABEL", "CONNECT"))
            yield f"Sg:{kind}:{','.join(str(places[v]) for v in atoms)}:{label}:{joining.lower()}"


def _ligand_orders(mol: Chem.Mol, table: str, places: dict[int, int]) -> Iterator[str]:
    """Without an order of its own, an R-group's neighbours go by their numbers in the file."""
    v2000 = re.findall(r"(?m)^M  AAL +(\d+) +\d+((?: +\d+ +\d+)+)", table)
    v3000 = re.findall(r"(?m)^M  V30 (\d+) .*ATTCHORD=\(\d+((?: +\d+ +\d+)+)", table)
    given = {int(atom) - 1: list(map(int, pairs.split())) for atom, pairs in v2000 + v3000}
    for atom in mol.GetAtoms():
        if atom.GetDegree() > 1 and atom.HasProp("_MolFileRLabel"):
            pairs = given.get(v := atom.GetIdx(), [])
            ranks = {number - 1: rank for number, rank in zip(pairs[::2], pairs[1::2], strict=True)}
            around = sorted(
                (own.GetIdx() for own in atom.GetNeighbors()), key=lambda w: (ranks.get(w, 0), w)
            )
            yield f"LO:{places[v]}:{'.'.join(str(places[w]) for w in around)}"
