"""Turning one of RDKit's query molecules into a `QueryGraph`.

RDKit parses the SMARTS, so there is one grammar. Python can see its queries only as the text of
`DescribeQuery`, an indented tree. Any line of that which is not known here becomes `Opaque`.
"""

import re
from collections.abc import Iterator
from functools import reduce
from operator import and_, or_

from rdkit import Chem

from molgen._kernel import Is
from molgen.constraints.query_graph import (
    ANY_ATOM,
    ANY_BOND,
    AROMATIC,
    DOUBLE,
    IN_RING,
    SINGLE,
    TRIPLE,
    UNBOUNDED,
    AllOf,
    AnyOf,
    Environment,
    Has,
    Not,
    OnRings,
    Opaque,
    QueryGraph,
    Test,
)

_Node = tuple[str, list["_Node"]]

_NUMBERS: dict[str, str | Is] = {
    "AtomAtomicNum": "element",
    "AtomIsotope": "isotope",
    "AtomFormalCharge": "charge",
    "AtomTotalValence": "valence",
    "AtomIsAromatic": "aromatic",
    "AtomExplicitDegree": "degree",
    "AtomTotalDegree": "neighbours",
    "AtomImplicitHCount": "implicit hydrogens",
    "AtomHCount": "hydrogens",
    "AtomInNRings": Is.RING_COUNT,
    "AtomMinRingSize": Is.SMALLEST_RING,
    "AtomRingBondCount": Is.RING_BONDS,
}
_FLAGS: dict[str, Test] = {
    "AtomIsAliphatic 1": Has("aromatic", 0, 0),
    "AtomHasImplicitH 1": Has("implicit hydrogens", 1, UNBOUNDED),
    "AtomInRing 1": OnRings(Is.RING_COUNT, 1, UNBOUNDED),
    "AtomInNRings -1": OnRings(Is.RING_COUNT, 1, UNBOUNDED),
    "AtomHasRingBond 1": OnRings(Is.RING_COUNT, 1, UNBOUNDED),
}
_BONDS = {
    "BondOrder 1": SINGLE,
    "BondOrder 2": DOUBLE,
    "BondOrder 3": TRIPLE,
    "BondOrder 12": AROMATIC,
    "BondInRing 1": IN_RING,
    "SingleOrAromaticBond 1": SINGLE | AROMATIC,
}
_EQUALITY = re.compile(r"(?P<fact>(?P<name>\w+) (?P<value>-?\d+)) (?P<negated>!?)= val")
_RANGES = [
    re.compile(r"range_(?P<name>\w+) (?P<low>\d+) val (?P<high>\d+)"),
    re.compile(r"less_(?P<name>\w+) (?P<low>\d+) <="),
    re.compile(r"greater_(?P<name>\w+) (?P<high>\d+) >="),
]
_AROMATIC_TYPE = 1000  # what RDKit adds to the atomic number


def query_graph_of(smarts: str) -> QueryGraph:
    """The text must be valid. Where the shape has an `Opaque`, it says less than the SMARTS."""
    query = Chem.MolFromSmarts(smarts)
    descriptions = [atom.DescribeQuery() for atom in query.GetAtoms()]
    inner = list(environments_of(smarts))
    # RDKit drops an environment that cannot matter, and then the others cannot be told apart.
    in_step = len(inner) == "".join(descriptions).count("RecursiveStructure")
    environments = iter([Environment(query_graph_of(text)) for text in inner] if in_step else [])
    atoms = [_test(_tree(description), environments) for description in descriptions]
    bonds = []
    for bond in query.GetBonds():
        a, b, types = (
            bond.GetBeginAtomIdx(),
            bond.GetEndAtomIdx(),
            _types(_tree(bond.DescribeQuery())),
        )
        if types is None:
            atoms[a], types = AllOf((atoms[a], Opaque())), ANY_BOND
        bonds.append((a, b, types))
    return QueryGraph(tuple(atoms), tuple(bonds))


def environments_of(smarts: str) -> Iterator[str]:
    """What stands within each outermost $(...)."""
    at = 0
    while (start := smarts.find("$(", at)) >= 0:
        at, depth = start + 2, 1
        while depth:
            depth += {"(": 1, ")": -1}.get(smarts[at], 0)
            at += 1
        yield smarts[start + 2 : at - 1]


def _tree(description: str) -> _Node:
    """Chains of one operator are flattened, since a long list of elements nests as deep."""
    path: list[_Node] = [("", [])]
    for line in description.splitlines():
        del path[(len(line) - len(line.lstrip())) // 2 + 1 :]
        if (text := line.strip()) == path[-1][0] and not text.startswith("not "):
            path.append(path[-1])
        else:
            node: _Node = text, []
            path[-1][1].append(node)
            path.append(node)
    return path[0][1][0] if path[0][1] else ("", [])


def _test(node: _Node, environments: Iterator[Test]) -> Test:
    text, children = node
    if text.startswith("not "):
        return Not(_test((text[4:], children), environments))
    if text in ("AtomAnd", "AtomOr"):
        tests = tuple(_test(child, environments) for child in children)
        return AllOf(tests) if text == "AtomAnd" else AnyOf(tests)
    if text.startswith("RecursiveStructure"):
        test = next(environments, Opaque())
        return Not(test) if "not in" in text else test
    if match := _EQUALITY.fullmatch(text):
        test = _FLAGS.get(match["fact"]) or _equal(match["name"], int(match["value"]))
        return Not(test) if match["negated"] else test
    for bounds in (m.groupdict() for form in _RANGES if (m := form.fullmatch(text))):
        low, high = int(bounds.get("low", -UNBOUNDED)), int(bounds.get("high", UNBOUNDED))
        return _within(bounds["name"], low, high)
    return ANY_ATOM if text == "AtomNull" else Opaque()


def _equal(name: str, value: int) -> Test:
    if name == "AtomType":
        aromatic, number = divmod(value, _AROMATIC_TYPE)
        return AllOf((Has("element", number, number), Has("aromatic", aromatic, aromatic)))
    if name == "AtomRingSize" and value > 0:
        return OnRings(Is.RING_OF_SIZE, value, value)
    return _within(name, value, value)


def _within(name: str, low: int, high: int) -> Test:
    if (number := _NUMBERS.get(name)) is None:
        return Opaque()
    return Has(number, low, high) if isinstance(number, str) else OnRings(number, low, high)


def _types(node: _Node) -> int | None:
    text, children = node
    negated = text.startswith("not ")
    text = text.removeprefix("not ")
    types = ANY_BOND if text == "BondNull" else None
    if text in ("BondAnd", "BondOr"):
        known = [found for child in children if (found := _types(child)) is not None]
        if len(known) == len(children):
            types = reduce(and_ if text == "BondAnd" else or_, known)
    elif match := _EQUALITY.fullmatch(text):
        types, negated = _BONDS.get(match["fact"]), bool(match["negated"])
    return types ^ ANY_BOND if negated and types is not None else types
