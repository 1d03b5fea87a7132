"""The regression methods. Each turns descriptors and values into a form of predictors.py."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from molgen._pickles import pickled_as
from molgen.properties.predictors import Form, predictor_of
from molgen.properties.selection import Array
from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.extras import need_extra

_MOST_LEFT_OUT_SINGLY = 200
_FOLDS = 10


@pickled_as("qspr.Statistics")
class Statistics(NamedTuple):
    """Of a fit, and of predictions for structures that were left out of it."""

    descriptors: tuple[str, ...]
    r2: float
    r2_cv: float
    s: float
    s_cv: float
    f: float | None
    """None unless the model is linear."""


class Fit(NamedTuple):
    form: Form
    statistics: Statistics
    fitted: Array
    left_out: Array
    folds: int


class Learner:
    def __init__(self, method: str, settings: Mapping[str, Any], seed: int) -> None:
        self.method = _ALIASES.get(method.lower(), method.lower())
        if self.method not in METHODS:
            raise InputError(f"unknown method {method!r}; choose {', '.join(METHODS)}")
        self._train, name, default = METHODS[self.method]
        for key, value in settings.items():
            if value is not None and key != name:
                fitting = " or ".join(m for m, (_, own, _) in METHODS.items() if own == key)
                raise InputError(f"--{key.replace('_', '-')} goes with --method {fitting}")
        self._setting: Any = default if settings.get(name) is None else settings[name]
        if name == "cost" and not 0 < self._setting <= 1e6:
            raise InputError(f"the cost must be above 0 and at most a million, not {self._setting}")
        if name not in ("", "cost"):
            whole_number("--" + name.replace("_", "-"), self._setting, 1, 1000)
        self.settings = {name: self._setting} if name else {}
        self._seed = whole_number("seed", seed, 0, 2**32 - 1)
        if self.method not in ("mlr", "knn"):
            need_extra("qspr", self.method)

    def fit(self, x: Array, y: Array, names: tuple[str, ...]) -> Fit:
        count, size = x.shape
        terms = size if self.method == "mlr" else min(self.settings.get("components", 0), size)
        if count < max(terms, self.settings.get("neighbours", 1) - 1) + 2:
            mend = "--size" if self.method == "mlr" else "a lower setting"
            raise InputError(f"{count} structures are too few for such a model; give {mend}")
        form = self._form(x, y)
        fitted = predictor_of(form)(x)
        folds = count if count <= _MOST_LEFT_OUT_SINGLY or self.method == "mlr" else _FOLDS
        left_out = _left_out_singly(x, y, fitted) if self.method == "mlr" else y * math.nan
        fold_of = np.random.default_rng(self._seed).permutation(count) % folds
        for fold in np.unique(fold_of[np.isnan(left_out)]):
            out = fold_of == fold
            left_out[out] = predictor_of(self._form(x[~out], y[~out]))(x[out])

        total, rss, press = (
            float(((y - other) ** 2).sum()) for other in (y.mean(), fitted, left_out)
        )
        freedom = count - terms - 1 if terms else count
        s, s_cv = math.sqrt(rss / freedom), math.sqrt(press / freedom)
        f = (total - rss) / terms / s**2 if terms and s > 1e-100 else None
        statistics = Statistics(names, 1 - rss / total, 1 - press / total, s, s_cv, f)
        return Fit(form, statistics, fitted, left_out, folds)

    def _form(self, x: Array, y: Array) -> Form:
        mean = x.mean(axis=0)
        scale = np.where(np.ptp(x, axis=0) > 0, x.std(axis=0), 1)
        centre, spread = y.mean(), y.std() or 1
        with warnings.catch_warnings(action="ignore"):  # of convergence, which the statistics show
            form = self._train((x - mean) / scale, (y - centre) / spread, self._setting, self._seed)
        # Back to the units of the measurements.
        for key in form.keys() & {"coefficients", "intercept", "values", "value"}:
            form[key] = form[key] * spread + centre * (key != "coefficients")
        if form["kind"] == "linear":
            form["coefficients"] /= scale
            form["intercept"] -= form["coefficients"] @ mean
        else:
            form |= {"mean": mean, "scale": scale}
        return {key: np.asarray(value).tolist() for key, value in form.items()}


def _left_out_singly(x: Array, y: Array, fitted: Array) -> Array:
    """By the leverages, with no new fit. NaN for a structure that alone settles a coefficient."""
    u, singular, _ = np.linalg.svd((x - x.mean(axis=0)) / x.std(axis=0), full_matrices=False)
    rest = 1 - 1 / len(y) - (u[:, singular > _RCOND * singular[0]] ** 2).sum(axis=1)
    predicted: Array = y - (y - fitted) / np.where(rest > 1e-7, rest, math.nan)
    return predicted


_RCOND = 1e-10
_Draft = dict[str, Any]


def _line(coefficients: Any) -> _Draft:
    return {"kind": "linear", "coefficients": np.nan_to_num(coefficients), "intercept": 0.0}


def _least_squares(x: Array, y: Array, _setting: None, _seed: int) -> _Draft:
    return _line(np.linalg.lstsq(x, y, rcond=_RCOND)[0])


def _neighbours(x: Array, y: Array, k: int, _seed: int) -> _Draft:
    return {"kind": "neighbours", "points": x, "values": y, "k": k}


def _tree(x: Array, y: Array, leaf_size: int, seed: int) -> _Draft:
    from sklearn.tree import DecisionTreeRegressor

    tree = DecisionTreeRegressor(min_samples_leaf=leaf_size, random_state=seed).fit(x, y).tree_
    splits = {"feature": tree.feature, "threshold": tree.threshold}
    children = {"left": tree.children_left, "right": tree.children_right}
    return {"kind": "tree", **splits, **children, "value": tree.value.ravel()}


def _network(x: Array, y: Array, hidden: int, seed: int) -> _Draft:
    from sklearn.neural_network import MLPRegressor

    options = {"activation": "tanh", "solver": "lbfgs", "alpha": 0.1, "max_iter": 500}
    net = MLPRegressor(hidden_layer_sizes=(hidden,), random_state=seed, **options).fit(x, y)
    inner = {"weights": net.coefs_[0], "biases": net.intercepts_[0]}
    outer = {"coefficients": net.coefs_[1].ravel(), "intercept": net.intercepts_[1][0]}
    return {"kind": "network", **inner, **outer}


def _support_vectors(x: Array, y: Array, cost: float, _seed: int) -> _Draft:
    from sklearn.svm import SVR

    svm = SVR(C=cost, gamma=(gamma := 1 / x.shape[1])).fit(x, y)
    outer = {"coefficients": svm.dual_coef_[0], "intercept": svm.intercept_[0]}
    return {"kind": "kernel", "points": svm.support_vectors_, "gamma": gamma, **outer}


def _partial_least_squares(x: Array, y: Array, components: int, _seed: int) -> _Draft:
    from sklearn.cross_decomposition import PLSRegression

    if not (components := min(components, np.linalg.matrix_rank(x))):
        return _line(np.zeros(x.shape[1]))
    return _line(PLSRegression(components, scale=False).fit(x, y).coef_.ravel())


def _principal_components(x: Array, y: Array, components: int, _seed: int) -> _Draft:
    from sklearn.decomposition import PCA

    axes = PCA(min(components, *x.shape), svd_solver="full").fit(x).components_.T
    return _line(axes @ np.linalg.lstsq(x @ axes, y, rcond=_RCOND)[0])


# Each with the name of its one setting, and the default.
METHODS: dict[str, tuple[Callable[[Array, Array, Any, int], _Draft], str, Any]] = {
    "mlr": (_least_squares, "", None),
    "knn": (_neighbours, "neighbours", 3),
    "tree": (_tree, "leaf_size", 3),
    "network": (_network, "hidden", 4),
    "svm": (_support_vectors, "cost", 10.0),
    "pls": (_partial_least_squares, "components", 3),
    "pcr": (_principal_components, "components", 3),
}
_ALIASES = {"ols": "mlr", "linear": "mlr", "ann": "network", "mlp": "network", "svr": "svm"}
