"""Learning 13C shifts from assigned spectra, as corrections to the built-in increments.

The method is ridge regression on the features of kernel/shifts/predictor.cpp. A feature that the
file never shows has no weight, so a small file leaves most predictions as they were.
"""

from __future__ import annotations

import hashlib
import struct
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from molgen import _kernel
from molgen.properties.kernel_graphs import kernel_graph
from molgen.properties.likelihood import FAMILIES
from molgen.reading.text_files import decoded, read_bytes
from molgen.shifts.increments import SPHERES, TABLE_FILE, built_in_model, increments
from molgen.utilities.cache import cached
from molgen.utilities.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from scipy.sparse import csr_matrix

    from molgen.shifts.assigned_spectra import AssignedSpectrum

    Floats = NDArray[np.float64]

CACHE_VERSION = 1
MAX_MEBIBYTES = 1024

_RIDGE, _SPHERE_SCALE = 8.0, 1.5
_MISASSIGNED = 50  # ppm from the increments
_FOLDS = 5
_HEAD = struct.Struct(f"<{SPHERES + 1}f")


class _Examples(NamedTuple):
    """A row for each measured shift."""

    features: NDArray[np.uint32]
    counts: csr_matrix
    residuals: Floats
    spreads: Floats
    """Both are those of the increments."""
    molecules: NDArray[np.intp]


def learned_model(name: str) -> _kernel.CarbonShiftModel:
    """From a file, or from the cache if that file has been learned from before."""
    data = read_bytes(name, MAX_MEBIBYTES)

    def learn() -> bytes:
        from molgen.shifts.assigned_spectra import assigned_spectra

        return fitted_weights(assigned_spectra(decoded(data, name), name), name)

    digest = hashlib.sha256(data)
    digest.update(TABLE_FILE.read_bytes())
    return model_of(cached(f"shifts-{CACHE_VERSION}-{digest.hexdigest()[:32]}", learn))


def model_of(content: bytes) -> _kernel.CarbonShiftModel:
    """From the spread factors, the features as 32 bits each, and their weights as 16."""
    middle = _HEAD.size + (len(content) - _HEAD.size) // 6 * 4
    weights = _kernel.FeatureWeights(
        content[_HEAD.size : middle], content[middle:], [0] * FAMILIES, 0, 0
    )
    return _kernel.CarbonShiftModel(increments(), weights, _HEAD.unpack_from(content))


def fitted_weights(spectra: Iterable[AssignedSpectrum], name: str) -> bytes:
    import numpy as np

    examples = _examples(spectra, name)
    families = examples.features >> _kernel.CarbonShiftModel.FAMILY_SHIFT
    is_sphere = families <= SPHERES
    scales = np.where(is_sphere, _SPHERE_SCALE, 1.0)

    # A first fit leaves out some molecules, which show how large the errors are.
    is_held_out = examples.molecules % _FOLDS == _FOLDS - 1
    trust = np.where(is_held_out, 0.0, 1.0)
    weights = _ridge(examples, trust, scales, np.zeros(len(scales)))
    errors = np.abs(examples.residuals - examples.counts @ weights) / examples.spreads
    known = np.where(is_sphere & (examples.counts.T @ trust > 0), families, 0)
    largest_known = examples.counts.sign().multiply(known).max(axis=1).toarray().ravel()
    factors = [
        _spread_factor(errors[is_held_out & (largest_known == k)], k) for k in range(SPHERES + 1)
    ]

    # The second trusts a shift less if the first could not explain it, as in Huber's regression.
    trust = 1 / np.maximum(1, errors / np.where(is_held_out, 3, 1))
    weights = _ridge(examples, trust, scales, weights) / _kernel.CarbonShiftModel.UNIT
    whole = np.clip(np.rint(weights), -32_000, 32_000)
    whole[is_sphere & (whole == 0)] = 1  # so that the kernel sees that it is known
    kept = whole != 0
    body = examples.features[kept].astype("<u4").tobytes() + whole[kept].astype("<i2").tobytes()
    return _HEAD.pack(*factors) + bytes(body)


def _spread_factor(errors: Floats, largest_known: int) -> float:
    """From the median, which for Student's t is 0.74 spreads. A guess stands in for few errors."""
    import numpy as np

    guess, worth = 1 - 0.1 * largest_known, 30
    measured = float(np.median(errors)) / 0.74 if len(errors) else 0
    # The user's own spectrum has another solvent and another reference.
    return max(0.25, (len(errors) * measured + worth * guess) / (len(errors) + worth))


def _ridge(examples: _Examples, trust: Floats, scales: Floats, start: Floats) -> Floats:
    import numpy as np
    from scipy.sparse.linalg import LinearOperator, cg

    counts, transposed = examples.counts, examples.counts.T.tocsr()
    penalties = _RIDGE / scales**2
    diagonal = transposed.power(2) @ trust + penalties
    shape = len(scales), len(scales)
    weights: Floats = cg(
        LinearOperator(shape, lambda w: transposed @ (trust * (counts @ w)) + penalties * w),
        transposed @ (trust * examples.residuals),
        start,
        maxiter=80,
        M=LinearOperator(shape, lambda w: w / np.sqrt(diagonal)),
    )[0]
    return weights


def _examples(spectra: Iterable[AssignedSpectrum], name: str) -> _Examples:
    import numpy as np
    from scipy.sparse import csr_matrix

    features, rows, bad_lines, doubtful = [], [], [], 0
    for number, (line, mol, shifts) in enumerate(spectra):
        graph = kernel_graph(mol) if mol and mol.GetNumAtoms() else None
        carbons = {own[0]: own[1:] for own in built_in_model().features(*graph)} if graph else {}
        if not shifts or any(atom not in carbons for atom, _ in shifts):
            bad_lines.append(line)
            continue
        for atom, shift in shifts:
            predicted, spread, own = carbons[atom]
            if abs(shift - predicted) > _MISASSIGNED + 5 * spread:
                doubtful += 1
            else:
                features.append(own)
                rows.append((shift - predicted, spread, number))
    cause = "a structure is unreadable or a salt, or a shift is not on one of its carbons"
    if not rows:
        raise InputError(f"{name} has no usable 13C spectrum" + f": {cause}" * bool(bad_lines))
    if bad_lines:
        warnings.warn(
            f"{name}: left out {len(bad_lines):,} of its records, the first at line "
            f"{bad_lines[0]}, where {cause}",
            stacklevel=1,
        )
    if doubtful:
        warnings.warn(f"{name}: left out {doubtful:,} of its shifts as misassigned", stacklevel=1)
    distinct, columns = np.unique(np.frombuffer(b"".join(features), np.uint32), return_inverse=True)
    starts = np.cumsum([0, *(len(own) // 4 for own in features)])
    counts = csr_matrix((np.ones(len(columns)), columns, starts), (len(rows), len(distinct)))
    counts.sum_duplicates()
    residuals, spreads, molecules = np.array(rows).T
    return _Examples(distinct, counts, residuals, spreads, molecules.astype(np.intp))
