"""A fitted function as plain data, and its evaluation, which needs only NumPy.

These forms are part of the stored format. All but the linear one take standardised descriptors.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from molgen.properties.selection import Array

Form = Mapping[str, Any]
Predictor = Callable[[Array], Array]
"""From a row of descriptors for each structure to a value for each."""


def predictor_of(form: Form) -> Predictor:
    numbers = {key: value for key, value in form.items() if key != "kind"}
    arrays = {key: np.asarray(value, dtype=float) for key, value in numbers.items()}
    evaluate = _KINDS[form["kind"]]
    if form["kind"] == "linear":
        return lambda x: evaluate(x, **arrays)
    mean, scale = arrays.pop("mean"), arrays.pop("scale")
    return lambda x: evaluate((x - mean) / scale, **arrays)


def _linear(x: Array, coefficients: Array, intercept: Array) -> Any:
    return x @ coefficients + intercept


def _neighbours(x: Array, points: Array, values: Array, k: Array) -> Any:
    """Of equally near points, the earlier."""
    squares = (((points - row) ** 2).sum(axis=1).round(10) for row in x)
    return np.array([values[row.argsort(kind="stable")[: int(k)]].mean() for row in squares])


def _tree(
    x: Array, feature: Array, threshold: Array, left: Array, right: Array, value: Array
) -> Any:
    """A leaf has no left child."""

    def leaf(row: Array) -> int:
        node = 0
        while left[node] >= 0:
            child = int((left if row[int(feature[node])] <= threshold[node] else right)[node])
            if child <= node:
                raise ValueError("a child must follow its parent")
            node = child
        return node

    # scikit-learn chose the thresholds for single precision.
    return value[list(map(leaf, x.clip(-1e30, 1e30).astype(np.float32)))]


def _network(x: Array, weights: Array, biases: Array, coefficients: Array, intercept: Array) -> Any:
    return _linear(np.tanh(x @ weights + biases), coefficients, intercept)


def _kernel(x: Array, points: Array, gamma: Array, coefficients: Array, intercept: Array) -> Any:
    points = points.reshape(len(coefficients), x.shape[1])
    squares = np.array([((points - row) ** 2).sum(axis=1) for row in x])
    return _linear(np.exp(-gamma * squares), coefficients, intercept)


_KINDS: dict[str, Callable[..., Array]] = {
    "linear": _linear,
    "neighbours": _neighbours,
    "tree": _tree,
    "network": _network,
    "kernel": _kernel,
}
