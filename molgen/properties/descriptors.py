"""Descriptors by name, and `describe`."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from rdkit import Chem, rdBase

from molgen.properties.indices import Topology
from molgen.properties.likelihood import likelihood_of
from molgen.reading.batch import Batch, Structures
from molgen.smiles.rdkit_bridge import read_compound
from molgen.utilities.errors import InputError
from molgen.writing.ranking import Table

MAX_ORDER = 1000

Names = str | Sequence[str] | None
Rows = tuple[dict[str, type], Iterator[Sequence[object]]]
"""The fields that follow the SMILES, and the rows."""

_Function = Callable[[Topology], float]

_SINGLE: dict[str, _Function] = {
    "W": Topology.wiener,
    "M1": Topology.zagreb_1,
    "M2": Topology.zagreb_2,
    "J": Topology.balaban,
    "MTI": Topology.schultz,
    "twc": Topology.total_walk_count,
    "lambda1": Topology.principal_eigenvalue,
    "likelihood": lambda topology: likelihood_of(topology.mol),
}
_SERIES: dict[str, Callable[[Topology, int], float]] = {
    "chi#": Topology.randic,
    "chi#v": Topology.kier_hall,
    "mwc#": Topology.walk_count,
    "IC#": Topology.information,
    "CIC#": Topology.complementary_information,
    "SIC#": Topology.structural_information,
}
_ALIASES = {"wiener": "W", "randic": "chi1", "randić": "chi1", "balaban": "J", "schultz": "MTI"}
# The paper's thirty. Of two that are fully correlated, `qspr` keeps the earlier, as the paper does.
_TOPOLOGICAL = (
    "W M1 M2 chi0v chi1v chi2v chi3v J MTI twc mwc2 mwc3 mwc4 mwc5 mwc6 mwc7 mwc8 lambda1 "
    "IC1 CIC1 SIC1 IC2 CIC2 SIC2 chi0 chi1 chi2 IC0 CIC0 SIC0"
)


def describe(
    structures: Structures,
    *,
    descriptors: Names = None,
    column: str | None = None,
    jobs: int | None = None,
) -> Table:
    """The descriptors of each structure.

    The topological indices are those of Gugisch et al. (2007), section 4.3. RDKit's descriptors may
    be named too.

    Parameters
    ----------
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    descriptors
        The names of descriptors, as a list or with commas. The default is thirty topological
        indices.
    column
        The column of a table that holds the structures, if it is not found by itself.
    jobs
        The number of processes, by default one for each core. The result does not depend on it.

    Returns
    -------
    Table
        A dict for each structure, with its `smiles` and its descriptors. A value that does not
        exist is NaN. The other columns of a table follow, as text.

    Examples
    --------
    >>> describe(["CCCC", "CC(C)C"], descriptors="W,mwc2,HeavyAtomCount")[1]
    {'smiles': 'CC(C)C', 'W': 9, 'mwc2': 12, 'HeavyAtomCount': 4}
    """
    chosen = Descriptors(descriptors)
    return Table(*described(Batch(structures, column, others=True, jobs=jobs), chosen))


def described(batch: Batch, chosen: Descriptors) -> Rows:
    return with_names(batch, dict.fromkeys(chosen.names, float), chosen.of_smiles)


def with_names(
    batch: Batch, fields: dict[str, type], values: Callable[[str], Sequence[object]]
) -> Rows:
    """The SMILES, the name if the batch has any, the values, and any other columns that it has."""
    named = batch.has_names
    fields = {"name": str, **fields} if named else dict(fields)
    for heading in batch.entries[0].others if batch.entries else ():
        while heading in fields or heading == "smiles":
            heading += "_input"
        fields[heading] = str
    return fields, (
        [entry.smiles, *[entry.name] * named, *found, *entry.others.values()]
        for entry, found in batch.map(values)
    )


class Descriptors:
    """Names may be parted by commas. `topological` and `rdkit` stand for whole sets."""

    def __init__(self, names: Names) -> None:
        text = names if isinstance(names, str) else ",".join(names or ())
        found: dict[str, _Function] = {}
        for word in re.findall(r"[^,;\s]+", text) or ["topological"]:
            if word.lower() == "rdkit":
                found.update(map(_look_up, _of_rdkit()))
            else:
                words = _TOPOLOGICAL.split() if word.lower() == "topological" else [word]
                found.update(map(_look_up, words))
        self.names = list(found)
        self._functions = list(found.values())

    def __reduce__(self) -> tuple[object, ...]:
        return Descriptors, (self.names,)

    def of_smiles(self, smiles: str, *, any_valence: bool = False) -> list[float]:
        topology = Topology(read_compound(smiles, any_valence=any_valence))
        return [_rounded(function(topology)) for function in self._functions]


def _rounded(value: float) -> float:
    """So that the order of the atoms does not show in the last digit."""
    if isinstance(value, int):
        return value
    rounded = float(f"{value:.12g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 1e12 else rounded


def _look_up(word: str) -> tuple[str, _Function]:
    """Case matters only between ours and RDKit's, as with chi1v and Chi1v."""
    name = _ALIASES.get(word.lower(), word)
    order = re.search("[0-9]+", name)
    for fold in (str, str.lower):
        for key, function in _SINGLE.items():
            if fold(key) == fold(name):
                return key, function
        for key, series in _SERIES.items():
            if order and fold(key.replace("#", order[0])) == fold(name):
                if len(order[0]) > 9 or (number := int(order[0])) > MAX_ORDER:
                    raise InputError(f"the order of {name[:30]} is past the limit of {MAX_ORDER:,}")
                return key.replace("#", str(number)), lambda t: series(t, number)  # noqa: B023
        for key, of_mol in _of_rdkit().items():
            if fold(key) == fold(name):
                return key, partial(_by_rdkit, of_mol)
    known = [*_TOPOLOGICAL.split(), *_ALIASES, *_of_rdkit()]
    close = difflib.get_close_matches(word[:50], known)
    mend = f"did you mean {' or '.join(close)}?" if close else "see molgen describe --list"
    raise InputError(f"unknown descriptor {word[:50]!r}; {mend}")


def every_name() -> list[str]:
    """N stands for an order."""
    return [*_SINGLE, *(key.replace("#", "N") for key in _SERIES), *_of_rdkit()]


@cache
def _of_rdkit() -> dict[str, Callable[[Chem.Mol], float]]:
    from rdkit.Chem import Descriptors

    return dict(Descriptors.descList)


def _by_rdkit(function: Callable[[Chem.Mol], float], topology: Topology) -> float:
    try:
        with rdBase.BlockLogs():
            value = float(function(topology.mol))
    except (ValueError, RuntimeError, ArithmeticError, LookupError):  # it does not apply
        return math.nan
    return value if math.isfinite(value) else math.nan
