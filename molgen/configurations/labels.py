"""The textbook's labels for the arrangement at a metal: cis and trans, fac and mer, Δ and Λ."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from molgen.configurations.marks import LONE_PAIR, Mark
from molgen.configurations.polyhedra import CORNERS, OPPOSITE, chelate_rings, distances_around
from molgen.graphs.constitution import Constitution


def label_of(constitution: Constitution, marks: Sequence[Mark]) -> str:
    """Such as "cis-Δ", or "cis(Cl),trans(N)". Several metals are parted by "; "."""
    shown = [
        mark
        for mark in marks
        if mark.shape in ("SP", "OH") and all(w != LONE_PAIR for _, w in mark.ports)
    ]
    orbits = constitution.coloured(mobile_protons=False).symmetry()[1] if shown else []
    labels = (_Arrangement(constitution, mark, orbits).label() for mark in shown)
    return "; ".join(sorted(filter(None, labels)))


class _Arrangement:
    """Donors are known here by their sites."""

    def __init__(self, constitution: Constitution, mark: Mark, orbits: list[int]) -> None:
        centre, donors = mark.ports[0][0], [w for _, w in mark.ports]
        self._shape = mark.shape
        self._elements = [constitution.sites[w].element if w >= 0 else "H" for w in donors]
        self._edges = [
            (donors.index(a), donors.index(b)) for a, b in chelate_rings(constitution, centre)
        ]
        ligands, classes = defaultdict(set), defaultdict(set)
        for site, w in enumerate(donors):
            ligands[min(distances_around(constitution, centre, w)) if w >= 0 else ~site].add(site)
            classes[orbits[w] if w >= 0 else w].add(site)
        self._ligands, self._classes = list(ligands.values()), list(classes.values())

    def label(self) -> str:
        found = sorted(set(self._statements()), key=lambda pair: pair[::-1])
        if len({word for word, _ in found}) == 1:
            geometry = found[0][0]
        else:
            geometry = ",".join(f"{word}({about})" if about else word for word, about in found)
        return "-".join(filter(None, (geometry, self._fold(), self._helicity())))

    def _statements(self) -> Iterator[tuple[str, str]]:
        """Each a word, and the elements of the donors that it is about."""
        is_octahedral = self._shape == "OH"
        for ligand in self._ligands:
            if len(ligand) == 3 and is_octahedral:
                yield self._word(ligand), ""
        # Like donors make a set. So do the only two unidentate ligands that are left.
        single = [own for own in self._classes if len(own) == 1 and own in self._ligands]
        pair = [single[0] | single[1]] if len(single) == 2 else []
        for sites in self._classes + pair:
            is_spread = sum(bool(sites & ligand) for ligand in self._ligands) == len(sites)
            if is_spread and (len(sites) == 2 or (len(sites) == 3 and is_octahedral)):
                yield self._word(sites), ",".join(sorted({self._elements[s] for s in sites}))

    def _word(self, sites: set[int]) -> str:
        has_opposite = any(pair <= sites for pair in OPPOSITE[self._shape])
        return (("cis", "trans") if len(sites) == 2 else ("fac", "mer"))[has_opposite]

    def _fold(self) -> str:
        """For a folded chain of four donors: α if its ends are opposite, and β if not."""
        for ligand in self._ligands:
            ends = {site for site in ligand if sum(site in edge for edge in self._edges) == 1}
            is_flat = sum(pair <= ligand for pair in OPPOSITE[self._shape]) == 2
            if len(ligand) == 4 and len(ends) == 2 and not is_flat:
                return "βα"[ends in OPPOSITE[self._shape]]
        return ""

    def _helicity(self) -> str:
        """By IUPAC's skew lines. Two chelate rings make a right-handed helix or a left-handed one.

        Those of a polydentate ligand are added up over all pairs.
        """
        corners, total = np.array(CORNERS[self._shape]), 0
        for (a, b), (c, d) in combinations(self._edges, 2):
            one, other = corners[b] - corners[a], corners[d] - corners[c]
            total += np.sign(np.cross(one, other) @ (corners[c] - corners[a]) * (one @ other))
        return "Δ" if total < 0 else "Λ" if total > 0 else ""
