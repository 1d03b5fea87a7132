"""The descriptor `likelihood`, and the file of its weights. See kernel/indices/likelihood.hpp."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from molgen import _kernel
from molgen.properties.kernel_graphs import kernel_graph

if TYPE_CHECKING:
    from rdkit import Chem

WEIGHTS_FILE = Path(__file__).with_name("likelihood.bin")
FAMILIES = 32

# Little-endian, as the kernel is. The features follow as 32 bits each, and their weights as 16.
_HEAD = struct.Struct(f"<16sIii{FAMILIES}h")
_FORMAT = b"molgen-weights-1"


def likelihood_of(mol: Chem.Mol) -> float:
    """NaN unless it is one piece, with ordinary bonds and valences of up to six."""
    graph = kernel_graph(mol)
    return _goal().value(*graph) if graph else math.nan


@cache
def _goal() -> _kernel.Goal:
    return _kernel.Goal(0, 0, 0, _kernel.Aim.MAXIMIZE, 0, 1, shipped_weights())


@cache
def shipped_weights() -> _kernel.FeatureWeights:
    return read_weights(WEIGHTS_FILE.read_bytes())


def read_weights(content: bytes) -> _kernel.FeatureWeights:
    features, weights, unknown, cap = parts_of(content)
    return _kernel.FeatureWeights(features, weights, unknown, *cap)


def parts_of(content: bytes) -> tuple[bytes, bytes, list[int], tuple[int, int]]:
    """As `weights_file` takes them, but with the features and their weights still packed."""
    name, count, cap, cap_per_atom, *unknown = _HEAD.unpack_from(content)
    middle = _HEAD.size + 4 * count
    if name != _FORMAT or len(content) != middle + 2 * count:
        raise OSError(f"{WEIGHTS_FILE} is damaged; install molgen again")
    return content[_HEAD.size : middle], content[middle:], unknown, (cap, cap_per_atom)


def weights_file(
    features: Sequence[int], weights: Sequence[int], unknown: Sequence[int], cap: tuple[int, int]
) -> bytes:
    """`unknown` has, for each family, the weight of a feature that is not listed.

    `cap` is what the features that are not local may add: in all, and for each heavy atom.
    """
    body = struct.pack(f"<{len(features)}I{len(weights)}h", *features, *weights)
    return _HEAD.pack(_FORMAT, len(features), *cap, *unknown) + body
