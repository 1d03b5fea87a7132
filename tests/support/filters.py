"""Independent truth for constraints: each as a filter on one SMILES, by RDKit and NetworkX."""

from collections import Counter
from functools import cached_property, lru_cache
from itertools import combinations

import networkx as nx
import oracle
import pynauty
from rdkit import Chem, rdBase

import molgen


class Isomer:
    def __init__(self, smiles):
        self.smiles = smiles
        self.atoms, self.bonds = oracle.rdkit_structure(smiles)
        self.graph = nx.Graph()
        self.graph.add_nodes_from(range(len(self.atoms)))
        self.graph.add_weighted_edges_from((a, b, order) for (a, b), order in self.bonds.items())

    @cached_property
    def mol(self):
        with rdBase.BlockLogs():
            return Chem.MolFromSmiles(self.smiles) or self.raw

    @cached_property
    def raw(self):
        """With aromaticity, but with no atom rewritten or refused."""
        mol = Chem.MolFromSmiles(self.smiles, sanitize=False)
        mol.UpdatePropertyCache(strict=False)
        steps = Chem.SANITIZE_SYMMRINGS | Chem.SANITIZE_FINDRADICALS | Chem.SANITIZE_SETAROMATICITY
        Chem.SanitizeMol(mol, steps)
        return mol

    @cached_property
    def cycles(self):
        return list(nx.simple_cycles(self.graph))

    @cached_property
    def rings(self):
        return [c for c in self.cycles if self.graph.subgraph(c).number_of_edges() == len(c)]

    @cached_property
    def form(self):
        return oracle.canonical(self.atoms, self.bonds)

    def order(self, a, b):
        return self.graph[a][b]["weight"]

    def hydrogens(self, v):
        return self.atoms[v][1] - self.graph.degree(v, "weight")

    def raises(self, v):
        return self.graph.degree(v, "weight") - self.graph.degree(v)

    def of_element(self, element):
        return [v for v, atom in enumerate(self.atoms) if atom[0] == element]

    def matches(self, smarts):
        return len(self.mol.GetSubstructMatches(_query(smarts), maxMatches=10**6))

    def c13_signals(self):
        n = len(self.atoms)
        colours = [(*atom, self.hydrogens(v)) for v, atom in enumerate(self.atoms)]
        colours += [(str(bond.GetBondType()),) for bond in self.raw.GetBonds()]
        ends = {
            n + b.GetIdx(): [b.GetBeginAtomIdx(), b.GetEndAtomIdx()] for b in self.raw.GetBonds()
        }
        cells = [{i for i, c in enumerate(colours) if c == colour} for colour in set(colours)]
        orbits = pynauty.autgrp(pynauty.Graph(len(colours), False, ends, cells))[3]
        return len({orbits[v] for v in self.of_element("C")})

    def kekule_swaps(self):
        """The canonical forms that one swap gives."""
        for cycle in (c for c in self.cycles if len(c) % 4 == 2):
            edges = _edges(cycle)
            orders = [self.order(*edge) for edge in zip(cycle, cycle[1:] + cycle[:1], strict=True)]
            if orders in ([1, 2] * (len(cycle) // 2), [2, 1] * (len(cycle) // 2)):
                swapped = {e: 3 - o if frozenset(e) in edges else o for e, o in self.bonds.items()}
                yield oracle.canonical(self.atoms, swapped)

    def is_strained(self, family):
        """After the manual of Surge 2.0."""
        heavy = self.graph.subgraph(v for v, atom in enumerate(self.atoms) if atom[0] != "H")
        allenes = [v for v in heavy if [self.order(v, u) > 1 for u in heavy[v]] == [True, True]]
        match family:
            case 1:
                return any(
                    self.order(*e) == 3 for r in self.rings if len(r) <= 7 for e in _edges(r)
                )
            case 2 | 3 | 4:
                pairs = combinations(self.rings, 2)
                return any(self.order(*e) > 1 for pair in pairs for e in _bredt(family, *pair))
            case 5:
                return bool(allenes)
            case 6:
                return any(v in ring for v in allenes for ring in self.rings if len(ring) <= 8)
            case 7 | 8:
                matchers = (nx.isomorphism.GraphMatcher(self.graph, g) for g in _SUBGRAPHS[family])
                return any(matcher.subgraph_is_monomorphic() for matcher in matchers)
        small = Counter(v for cycle in self.cycles if len(cycle) <= 4 for v in cycle)
        return max(small.values(), default=0) > 1


_SUBGRAPHS = {
    7: [nx.complete_bipartite_graph(2, 4), nx.complete_bipartite_graph(3, 3)],
    8: [
        nx.full_join(nx.path_graph(4), nx.empty_graph([9])),
        nx.compose(nx.complete_graph(4), nx.cycle_graph([0, 1, 5, 4])),
    ],
}
# By family: the number of common bonds; the sizes for which those count too; and the other sizes.
_BREDT = {
    2: (1, [(3, 3), (3, 4), (3, 5)], [(3, 6), (4, 4), (4, 5)]),
    3: (2, [(4, 4), (4, 5), (4, 6), (5, 5), (5, 6)], []),
    4: (3, [], [(6, 6)]),
}


def _edges(cycle):
    return set(map(frozenset, zip(cycle, cycle[1:] + cycle[:1], strict=True)))


def _bredt(family, one, other):
    """The bonds that must be single."""
    count, with_common, without = _BREDT[family]
    sizes, common = tuple(sorted((len(one), len(other)))), _edges(one) & _edges(other)
    if len(common) != count or sizes not in with_common + without:
        return set()
    ends = {v for v, times in Counter(v for edge in common for v in edge).items() if times == 1}
    beside = {edge for edge in _edges(one) | _edges(other) if edge & ends}
    return beside | common if sizes in with_common else beside - common if family == 2 else beside


@lru_cache(1000)
def _query(smarts):
    return Chem.MolFromSmarts(smarts)


@lru_cache(40)
def all_isomers(formula):
    return list(map(Isomer, molgen.isomers(formula).smiles()))


def within(number, span):
    return span[0] <= number and (span[1] is None or number <= span[1])


def passes(x, name, value):
    """For one keyword of `molgen.isomers`, with ranges as pairs and tables as dicts."""

    def each(count):
        return all(within(count(key), span) for key, span in value.items())

    def heavy_bonds(order):
        ends = (edge for edge, own in x.bonds.items() if own == order)
        return sum(all(x.atoms[v][0] != "H" for v in edge) for edge in ends)

    def groups(key):
        element, count = key.split("H")
        return sum(x.hydrogens(v) == int(count) for v in x.of_element(element))

    def hybrids(key):
        element, kind = key.split("sp")
        return sum(("3", "2", "")[min(x.raises(v), 2)] == kind for v in x.of_element(element))

    def is_planar():
        return nx.is_planar(x.graph)

    tests = {
        "require": lambda: all(map(x.matches, value)),
        "forbid": lambda: not any(map(x.matches, value)),
        "fragment": lambda: x.mol.HasSubstructMatch(_query(".".join(value))),
        "matches": lambda: each(x.matches),
        "rings": lambda: within(len(x.bonds) - len(x.atoms) + 1, value),
        "cycles": lambda: each(lambda length: sum(len(c) == length for c in x.cycles)),
        "ring_sizes": lambda: all(within(len(ring), value) for ring in x.rings),
        "bonds": lambda: each(heavy_bonds),
        "hydrogens": lambda: each(groups),
        "hybridization": lambda: each(hybrids),
        "c13_signals": lambda: within(x.c13_signals(), value),
        "max_coordination": lambda: all(
            x.graph.degree(v) + x.hydrogens(v) <= value for v in x.graph
        ),
        "planar": is_planar,
        "plausible": lambda: is_planar() and not any(map(x.is_strained, range(9, 0, -1))),
        "avoid": lambda: not any(map(x.is_strained, value)),
        "merge_kekule": lambda: True,
    }
    return tests[name]()


def filtered(formula, **options):
    return [x for x in all_isomers(formula) if all(passes(x, *item) for item in options.items())]


@lru_cache(40)
def kekule_sets(formula):
    """For each canonical form, the number of its set."""
    swaps = nx.Graph()
    for x in all_isomers(formula):
        swaps.add_node(x.form)
        swaps.add_edges_from((x.form, other) for other in x.kekule_swaps())
    return {form: i for i, forms in enumerate(nx.connected_components(swaps)) for form in forms}
