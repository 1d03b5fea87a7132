"""The two spellings of a nitro group and its like: with a hypervalent atom, or with two charges."""

from collections.abc import Iterator
from itertools import chain, combinations, islice

from molgen.atoms.elements import default_valence, outer_electrons
from molgen.atoms.types import MAX_VALENCE, AtomType
from molgen.graphs.graph import Graph

MAX_SPELLINGS = 256


def other_spellings(graph: Graph) -> Iterator[Graph]:
    """With some bonds respelled from X=O to [X+][O-] or back: all that can be, first."""
    bonds = [i for i in range(len(graph.bonds)) if _respelled(graph, i)]
    choices = chain.from_iterable(combinations(bonds, n) for n in range(len(bonds), 0, -1))
    for chosen in islice(choices, MAX_SPELLINGS):
        other = graph
        for i in chosen:
            other = _respelled(other, i) or other
        yield other


def _respelled(graph: Graph, index: int) -> Graph | None:
    """None unless the bond leads from such an atom to an O, an S or an N that ends a chain."""
    *ends, order = graph.bonds[index]
    for a, b in (ends, ends[::-1]):
        centre, end = graph.atoms[a], graph.atoms[b]
        usual = default_valence(centre.element, centre.charge)
        if end.element not in ("N", "O", "S") or end.radical or usual is None:
            continue
        if centre.charge > 0 and end.charge == -1 and order < 3:
            step = 1
        elif centre.valence > usual and centre.charge >= 0 and not end.charge and order > 1:
            step = -1
        else:
            continue
        most = min(outer_electrons(centre.element, centre.charge - step) or 0, MAX_VALENCE)
        is_terminal = sum(b in bond[:2] for bond in graph.bonds) == 1
        if is_terminal and centre.valence + step <= most and centre.charge - step < 3:
            atoms, bonds = list(graph.atoms), list(graph.bonds)
            atoms[a], atoms[b] = _shifted(centre, step, -step), _shifted(end, step, step)
            bonds[index] = ends[0], ends[1], order + step
            return Graph(tuple(atoms), tuple(bonds))
    return None


def _shifted(atom: AtomType, valence: int, charge: int) -> AtomType:
    return AtomType(
        atom.element,
        valence=atom.valence + valence,
        charge=atom.charge + charge,
        isotope=atom.isotope,
    )
