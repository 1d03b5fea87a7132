"""Known compounds by their formulas, and the division of those into training and test."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from molgen.atoms.compositions import heavy_atoms, spell
from molgen.formula.higher_valences import plain_formula
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.graphs.graph import Graph
from molgen.molecules import known_compounds
from molgen.molecules.molecule import molecule_of_graph
from molgen.search.membership import Space
from molgen.smiles.rdkit_bridge import read_smiles
from molgen.utilities.errors import InputError

ELEMENTS = {"C", "H", "N", "O", "S", "P", "F", "Cl", "Br", "I", "B", "Si", "Se"}
_TEMPLATE = Plan(checked_request("C", jobs=1, constraints={"higher_valences": True}))


def fold_of(formula: str) -> int:
    """Fold 0 is the test, and is never trained or tuned on. Fold 1 serves for tuning."""
    return zlib.crc32(formula.encode()) % 10


def plan_for(formula: str) -> Plan:
    """With higher valences. All share what has been compiled."""
    return _TEMPLATE.varied(formula=checked_request(formula).formula)


def pubchem_smiles(is_wanted: Callable[[str], bool] = bool) -> Iterator[str]:
    if not known_compounds.is_installed():
        raise SystemExit("this needs the package chemicals")
    return (c.smiles for c in known_compounds.known_compounds() if is_wanted(c.formula))


def by_formula(every_smiles: Iterable[str], most_atoms: int) -> dict[str, list[Graph]]:
    """Those with carbon that are isomers of their formula under --higher-valences."""
    found = defaultdict(list)
    for smiles in dict.fromkeys(every_smiles):
        with suppress(InputError):
            graph = read_smiles(smiles)
            typed = graph.composition()
            elements = {atom.element for atom in typed}
            if "C" not in elements or elements - ELEMENTS or heavy_atoms(typed) > most_atoms:
                continue
            if any(atom.isotope for atom in typed):
                continue
            plan = plan_for(formula := spell(plain := plain_formula(typed)))
            if typed in plan.request.compositions() and (
                typed == plain or Space(plan, typed).accepts(molecule_of_graph(graph))
            ):
                found[formula].append(graph)
    return dict(sorted(found.items()))
