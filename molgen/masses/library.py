"""A model of EI spectra, fitted to the user's own library.

It is ridge regression from the counts of a structure's features to the heights of its peaks. A peak
is predicted twice, as a fragment of that mass and as a loss from the molecule, and
the two are added.
"""

from __future__ import annotations

import hashlib
import struct
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from molgen import _kernel
from molgen.masses.heights import heights_of
from molgen.properties.kernel_graphs import kernel_graph
from molgen.properties.likelihood import FAMILIES
from molgen.reading.text_files import read_bytes
from molgen.spectra.files import mass_spectra_in
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.utilities.cache import cached
from molgen.utilities.errors import InputError

if TYPE_CHECKING:
    from rdkit import Chem

CACHE_VERSION = 1
"""A change to the features in kernel/mass_spectra/spectrum_scorer.hpp must raise it."""
MAX_MEBIBYTES = 1024
MOST_FEATURES, LEAST_SPECTRA = 4000, 20
HEAVIEST_FRAGMENT, LARGEST_LOSS, HEAVIEST_ISOTOPE = 400, 200, 10

_RIDGE = 20.0
# The rules of fragmentation make the rest of a prediction, and most of it if the library is small.
_MOST_SHARE, _HALF_SHARE_AT = 0.6, 200
_WIDTH = HEAVIEST_FRAGMENT + 1 + HEAVIEST_ISOTOPE + LARGEST_LOSS + 1
_HEAD = struct.Struct("<II")

Weights = NDArray[np.float32]


class LibraryModel(NamedTuple):
    spectra: int
    rows: _kernel.FeatureWeights
    weights: Weights
    """A row for all structures, and one for each feature. Columns are fragments, then losses."""

    def for_formula(self, molecule: int, masses: Sequence[int]) -> _kernel.LibraryModel:
        """For the molecule's nominal mass, and the masses that are compared."""
        heights = np.zeros((len(self.weights), len(masses)), np.float32)
        for columns in _columns_of(np.array(masses), molecule):
            heights += self.weights[:, np.maximum(columns, 0)] * (columns >= 0)
        return _kernel.LibraryModel(
            self.rows,
            heights.tobytes(),
            _MOST_SHARE * self.spectra / (self.spectra + _HALF_SHARE_AT),
        )


def _columns_of(
    masses: NDArray[np.intp], molecule: int | NDArray[np.intp]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """As fragments and as losses. -1 stands for none."""
    losses = molecule - masses
    has_loss = (losses >= -HEAVIEST_ISOTOPE) & (losses <= LARGEST_LOSS)
    as_losses = np.where(has_loss, HEAVIEST_FRAGMENT + 1 + HEAVIEST_ISOTOPE + losses, -1)
    return np.where(masses <= HEAVIEST_FRAGMENT, masses, -1), as_losses


def library_model(name: str) -> LibraryModel:
    """From a file, or from the cache if that file has been learned from before."""
    data = read_bytes(name, MAX_MEBIBYTES)
    key = f"library-{CACHE_VERSION}-{hashlib.sha256(data).hexdigest()[:32]}"
    return model_of(cached(key, lambda: fitted_weights(mass_spectra_in(data, name), name)))


def model_of(content: bytes) -> LibraryModel:
    spectra, count = _HEAD.unpack_from(content)
    middle = _HEAD.size + 4 * count
    numbers = np.arange(1, count + 1, dtype="<i2").tobytes()
    rows = _kernel.FeatureWeights(content[_HEAD.size : middle], numbers, [0] * FAMILIES, 0, 0)
    return LibraryModel(
        spectra, rows, np.frombuffer(content, "<f4", offset=middle).reshape(-1, _WIDTH)
    )


def fitted_weights(spectra: Sequence[MassSpectrum], name: str) -> bytes:
    from scipy.linalg import cho_factor, cho_solve
    from scipy.sparse import csr_matrix

    examples = _examples(spectra, name)
    occurrences = Counter(feature for features, _, _ in examples for feature in set(features))
    chosen = sorted(occurrences, key=lambda feature: (-occurrences[feature], feature))[
        :MOST_FEATURES
    ]
    column_of = {feature: i for i, feature in enumerate(chosen, start=1)}
    columns = [[0, *filter(None, map(column_of.get, features))] for features, _, _ in examples]
    flat, starts = np.concatenate(columns), np.cumsum([0, *map(len, columns)])
    counts = csr_matrix((np.ones(len(flat)), flat, starts), (len(examples), len(chosen) + 1))

    rows = np.repeat(np.arange(len(examples)), [len(heights) for _, _, heights in examples])
    masses = np.concatenate([list(heights) for _, _, heights in examples])
    values = np.concatenate([list(heights.values()) for _, _, heights in examples])
    places = _columns_of(masses, np.array([molecule for _, molecule, _ in examples])[rows])
    wanted = sum(
        csr_matrix((values * (own >= 0), (rows, np.maximum(own, 0))), (len(examples), _WIDTH))
        for own in places
    )

    normal = (counts.T @ counts).toarray()
    normal[np.diag_indices_from(normal)] += _RIDGE
    weights = cho_solve(cho_factor(normal, overwrite_a=True), (counts.T @ wanted).toarray())
    features = struct.pack(f"<{len(chosen)}I", *chosen)
    return (
        _HEAD.pack(len(examples), len(chosen)) + features + bytes(weights.astype("<f4").tobytes())
    )


def _examples(
    spectra: Sequence[MassSpectrum], name: str
) -> list[tuple[list[int], int, dict[int, float]]]:
    """The features, the nominal mass and the heights of each."""
    from molgen.masses.isotopes import mass_number

    examples, left_out = [], []
    for spectrum in spectra:
        mol = None if spectrum.is_tandem else structure_of(spectrum)
        graph, heights = (
            kernel_graph(mol) if mol and mol.GetNumAtoms() else None,
            heights_of(spectrum),
        )
        if not (mol and graph and heights) or any(
            not atom.GetAtomicNum() for atom in mol.GetAtoms()
        ):
            left_out.append(spectrum.line)
            continue
        molecule = sum(
            (a.GetIsotope() or mass_number(a.GetSymbol())) + a.GetTotalNumHs()
            for a in mol.GetAtoms()
        )
        examples.append(
            (
                np.frombuffer(_kernel.spectrum_features(*graph), np.uint32).tolist(),
                molecule,
                heights,
            )
        )
    needed = "EI spectra, each with the SMILES or InChI of one molecule"
    if len(examples) < LEAST_SPECTRA:
        raise InputError(
            f"a library needs {LEAST_SPECTRA} or more {needed}, and {name} has {len(examples)}"
        )
    if left_out:
        warnings.warn(
            f"{name}: left out {len(left_out):,} of its records, the first at line {left_out[0]}; "
            f"a library takes {needed}",
            stacklevel=1,
        )
    return examples


def structure_of(spectrum: MassSpectrum) -> Chem.Mol | None:
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        text = spectrum.structure
        return Chem.MolFromInchi(text) if text.startswith("InChI=") else Chem.MolFromSmiles(text)
