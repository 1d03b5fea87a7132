"""Molecular graphs to and from NetworkX."""

import networkx as nx

from molgen.atoms.types import AtomType
from molgen.graphs.graph import Graph, build_graph
from molgen.utilities.errors import InputError


def to_networkx(graph: Graph) -> nx.Graph:
    result = nx.Graph()
    for index, (atom, hydrogens) in enumerate(zip(graph.atoms, graph.hydrogens(), strict=True)):
        result.add_node(
            index,
            element=atom.element,
            valence=atom.valence,
            charge=atom.charge,
            radical=atom.radical,
            isotope=atom.isotope,
            hydrogens=hydrogens,
        )
    result.add_weighted_edges_from(graph.bonds, weight="order")
    return result


def from_networkx(source: nx.Graph) -> Graph:
    if not isinstance(source, nx.Graph):
        raise TypeError(f"expected a NetworkX graph, not {type(source).__name__}")
    index = {node: i for i, node in enumerate(source)}
    bonds = []
    for a, b, order in source.edges(data="order", default=1):
        if order not in (1, 2, 3):
            raise InputError(f"the edge {a!r}-{b!r} has the order {order!r}; use 1, 2 or 3")
        bonds.append((index[a], index[b], int(order)))
    atoms = []
    for node, data in source.nodes(data=True):
        if "element" not in data:
            raise InputError(f"node {node!r} has no 'element' attribute")
        valence = data.get("valence")
        if "hydrogens" in data:
            total = int(source.degree(node, weight="order") + data["hydrogens"])
            if valence not in (None, total):
                raise InputError(
                    f"node {node!r} has the valence {valence}, but its bonds and hydrogens add up "
                    f"to {total}; correct or delete one of the two attributes"
                )
            valence = total
        atoms.append(
            AtomType(
                data["element"],
                valence=valence,
                charge=data.get("charge", 0),
                radical=data.get("radical"),
                isotope=data.get("isotope") or None,
            )
        )
    return build_graph(atoms, bonds)
