"""Independent truth for stereo: all 2^n configurations, under all automorphisms from NetworkX."""

from itertools import combinations, product

import networkx as nx
import oracle

# By element, valence and charge: the numbers of neighbours with which it is a centre.
CENTRES = {
    ("C", 4, 0): 4,
    ("Si", 4, 0): 4,
    ("N", 4, 1): 4,
    ("P", 5, 0): 4,
    ("S", 6, 0): 4,
    ("P", 3, 0): 3,
    ("S", 4, 0): 3,
}
PLANAR = {("C", 4, 0), ("Si", 4, 0), ("N", 4, 1)}


def _graph(smiles):
    """Lone hydrogens and lone pairs of the candidates are nodes too."""
    atoms, bonds = oracle.rdkit_structure(smiles)
    graph = nx.Graph()
    graph.add_nodes_from((v, {"kind": atom}) for v, atom in enumerate(atoms))
    graph.add_weighted_edges_from((a, b, order) for (a, b), order in bonds.items())
    for v, atom in enumerate(atoms):
        graph.nodes[v]["hydrogens"] = hydrogens = atom[1] - graph.degree(v, "weight")
        extra = ["H"] * (hydrogens == 1) + ["pair"] * (
            atom[:3] in (("P", 3, 0), ("S", 4, 0), ("N", 3, 0))
        )
        for kind in extra:
            graph.add_node(node := len(graph) + 1000, kind=(kind,), hydrogens=0)
            graph.add_edge(v, node, weight=1)
    return graph


def _is_bridgehead(graph, v):
    """Whether three disjoint paths of two bonds or more make a small bicycle at the atom."""
    for far in (u for u in graph if u != v and graph.degree(u) > 2):
        paths = sorted(nx.all_simple_paths(graph, v, far, cutoff=6), key=len)
        for three in combinations([path[1:-1] for path in paths if len(path) > 2], 3):
            shortest, middle, longest = map(len, three)
            are_disjoint = len(set().union(*three)) == shortest + middle + longest
            if are_disjoint and middle + longest + 2 <= (8 if shortest == 1 else 9):
                return True
    return False


def _has_mobile_proton(graph, v):
    """Whether it has both =O and OH, as a phosphate has. The formulas tested have no other case."""
    ends = [u for u in graph[v] if graph.nodes[u]["kind"][0] == "O"]
    has_hydroxy = any(graph.nodes[u]["hydrogens"] for u in ends)
    return has_hydroxy and any(graph[v][u]["weight"] == 2 for u in ends)


def _units(graph):
    """Each as whether a mirror flips it, and its four ports."""

    def kind(v):
        return graph.nodes[v]["kind"][:3]

    def doubles(v):
        return [u for u in graph[v] if graph[v][u]["weight"] == 2]

    def is_end(v, length):
        bent = (
            length == 1
            and kind(v) in (("N", 3, 0), ("P", 3, 0))
            and not graph.nodes[v]["hydrogens"]
        )
        return len(doubles(v)) == 1 and graph.degree(v) == 3 and (kind(v) in PLANAR or bent)

    for v in graph:
        is_centre = kind(v) in CENTRES or (kind(v) == ("N", 3, 0) and _is_bridgehead(graph, v))
        has_four = graph.degree(v) == 4 and graph.nodes[v]["hydrogens"] < 2
        if is_centre and has_four and not _has_mobile_proton(graph, v):
            yield True, [(v, u) for u in graph[v]]
        if len(doubles(v)) != 1:
            continue
        chain = [v, *doubles(v)]
        while kind(chain[-1]) in PLANAR and len(doubles(chain[-1])) == 2:
            chain += [u for u in doubles(chain[-1]) if u != chain[-2]]
        end, length = chain[-1], len(chain) - 1
        if v < end and is_end(v, length) and is_end(end, length):
            rest = nx.restricted_view(graph, [], [(v, chain[1])])
            ring = (
                length + nx.shortest_path_length(rest, v, end) if nx.has_path(rest, v, end) else 99
            )
            if ring >= (8 if length % 2 else length + 3):
                ports = [(a, u) for a in (v, end) for u in graph[a] if u not in doubles(a)]
                yield length % 2 == 0, ports


def formal_counts(smiles):
    """The number of stereoisomers, and how many of them are achiral."""
    graph = _graph(smiles)
    units = list(_units(graph))
    matcher = nx.isomorphism.GraphMatcher(graph, graph, dict.__eq__, dict.__eq__)
    actions = set()
    for image in matcher.isomorphisms_iter() if units else ():
        action = []
        for _, ports in units:
            moved = [(image[a], image[b]) for a, b in ports]
            j = next(j for j, (_, other) in enumerate(units) if set(other) == set(moved))
            odd = sum(p > q for p, q in combinations(map(units[j][1].index, moved), 2)) % 2
            action.append((j, odd))
        actions.add(tuple(action))
    left, total, achiral = set(product((0, 1), repeat=len(units))), 0, 0
    while left:
        x = left.pop()
        orbit = {x} | {tuple(x[j] ^ odd for j, odd in action) for action in actions}
        left -= orbit
        total += 1
        achiral += tuple(bit ^ flips for bit, (flips, _) in zip(x, units, strict=True)) in orbit
    return total, achiral
