"""Fit the weights of the descriptor `likelihood`, and write them into the package.

The model is a softmax over the isomers of a formula, which is to favour the known ones. There are
too many isomers to take all. So each round anneals under the weights so far, adds the isomers that
it finds as rivals, and fits again. That teaches the model its own false favourites. Last come
some rounds of colder runs, whose finds only refine the weights.

A feature's weight has two parts: its own, and one that it shares with all features of its family
that occur in about as many formulas. For the second, a formula does not count itself.
"""

import argparse
import random
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from known_formulas import by_formula, fold_of, plan_for, pubchem_smiles
from scipy import optimize, sparse

from molgen import _kernel
from molgen.graphs.graph import Graph
from molgen.properties.likelihood import (
    FAMILIES,
    WEIGHTS_FILE,
    parts_of,
    read_weights,
    weights_file,
)
from molgen.search.membership import Space
from molgen.search.starts import group_bonds, random_start

MOST_ATOMS, SMALL = 24, 14  # heavy atoms
# These rounds make short runs for every formula. Later ones make long runs for some.
SHORT_ROUNDS = 3
FAMILY_SHIFT = 27
# The least number of formulas in each band of frequency.
BANDS = np.array([0, 1, 2, 3, 5, 9, 17, 40, 100, 300, 1000])
MOST_FEATURES = 230_000
UNCAPPED = 0.9  # the share of the known compounds that the cap leaves as they are
REFINING_ROUNDS, REFINING_FORMULAS, REFINING_PENALTY = 3, 700, 12.0
REFINING_SHARE = 0.5  # of the change that is kept; all of it would rank small formulas worse
PENALTY = 2.0  # on the squares of the features' own weights

Features = bytes  # sorted, so that equal structures have equal ones


class Pool(NamedTuple):
    known: list[Features]
    rivals: list[Features]


def features_of(space: Space, graph) -> Features:
    return np.sort(np.frombuffer(_kernel.features(space.kinds, graph), np.uint32)).tobytes()


def known_features(case: tuple[str, list[Graph]]) -> list[Features]:
    formula, graphs = case
    spaces = (Space(plan_for(formula), graph.composition()) for graph in graphs)
    found = (features_of(s, s.plain(graph)) for s, graph in zip(spaces, graphs, strict=True))
    return list(dict.fromkeys(found))


@cache
def goal_of(path: Path) -> _kernel.Goal:
    return _kernel.Goal(0, 0, 0, _kernel.Aim.MAXIMIZE, 0, 1, read_weights(path.read_bytes()))


def anneal(plan, weights: Path, rng, method, start: Graph, hottest: float, steps: int, top: int):
    """The features of the best isomers that one run finds."""
    space, frozen = Space(plan, start.composition()), group_bonds(start)
    plateaus = [(hottest * 0.85**i, max(steps // 8, 1)) for i in range(8)]
    *_, found = _kernel.anneal(
        *(space.kinds, space.plain(start), method, frozen),
        *(space.rulebooks if frozen else [], None, goal_of(weights), None),
        *(plateaus, top, rng.getrandbits(64), list),
    )
    return [features_of(space, graph) for graph in found]


def find_favourites(weights: Path, number: int, case: tuple[str, list[Graph]]) -> Pool:
    """By cold runs with swaps of atoms, as `molgen likely` makes them."""
    rng, plan = random.Random(zlib.crc32(case[0].encode()) + number), plan_for(case[0])
    plain, *typed = islice(plan.request.compositions(), 4)
    starts = [random_start(c, rng) for c in (plain, rng.choice([plain, *typed]))]
    run = partial(anneal, plan, weights, rng, _kernel.Method.EXCHANGE_OR_SWAP)
    rivals = {found for start in starts if start for found in run(start, 0.9, 4500, 12)}
    return Pool(known := known_features(case), sorted(rivals - set(known)))


def find_rivals(weights: Path, number: int, case: tuple[str, list[Graph]]) -> list[Features]:
    """From near the known compounds, and from random isomers with and without groups."""
    formula, graphs = case
    rng = random.Random(zlib.crc32(formula.encode()) + number)
    plan, size = plan_for(formula), min(len(graphs), 25)

    plain, *typed = islice(plan.request.compositions(), 8)
    is_small = len(graphs[0].atoms) <= SMALL
    runs = []
    if number > SHORT_ROUNDS:
        if len(graphs) > 2 or rng.random() < 0.2:
            runs.append((random_start(plain, rng), 2, 5000 + 400 * size, 10 + 4 * size))
        if typed and rng.random() < 0.2:
            runs.append((random_start(rng.choice(typed), rng), 2, 2500, 4))
    else:
        runs += [(graph, 2.5, 160, 5) for graph in rng.sample(graphs, min(len(graphs), 4))]
        runs.append((random_start(plain, rng), 10, 8, 1))
        if is_small:
            runs.append((random_start(plain, rng), 3, 600 + 400 * size, 4 + 7 * size))
        if typed and (is_small or rng.random() < 0.2):
            runs.append((random_start(rng.choice(typed), rng), 3, 300, 2))
    run = partial(anneal, plan, weights, rng, _kernel.Method.EXCHANGE)
    return [found for start, *settings in runs if start for found in run(start, *settings)]


def numbers(features: list[Features]) -> np.ndarray:
    return np.frombuffer(b"".join(features), np.uint32)


def formulas_with_each(pools: list[Pool], side: int) -> tuple[np.ndarray, np.ndarray]:
    """The features of the known compounds or of the rivals, and in how many formulas each is."""
    each = [np.unique(numbers(pool[side])) for pool in pools]
    return np.unique(np.concatenate(each), return_counts=True)


def look_up(keys: np.ndarray, values: np.ndarray, wanted: np.ndarray, default: int) -> np.ndarray:
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, values[places], default)


def band_of(features: np.ndarray, formulas: np.ndarray) -> np.ndarray:
    """The number of the shared weight."""
    bands = np.searchsorted(BANDS, formulas, side="right") - 1
    return (features >> FAMILY_SHIFT).astype(np.int64) * len(BANDS) + bands


def first_weights(pools: list[Pool]) -> bytes:
    """By frequency alone."""
    features, formulas = formulas_with_each(pools, 0)
    common = np.argsort(-formulas, kind="stable")[:MOST_FEATURES]
    weights = np.round(50 * np.log(formulas[common] / len(pools))).astype(int)
    return weights_file(features[common].tolist(), weights.tolist(), [-600] * FAMILIES, (0, 0))


class Design(NamedTuple):
    """A row for each structure. A column stands for an own weight, if any, and a shared one."""

    matrix: sparse.csr_array
    own: np.ndarray
    shared: np.ndarray
    starts: np.ndarray  # the first row of each formula
    targets: np.ndarray  # by row: what a known compound counts for, or 0


def design_of(pools: list[Pool], seen, formulas, listed: np.ndarray) -> Design:
    bands = FAMILIES * len(BANDS)
    pairs, counts, lengths, targets = [], [], [], []
    for known, rivals in pools:
        rows = known + rivals
        distinct, places = np.unique(numbers(rows), return_inverse=True)
        elsewhere = look_up(seen, formulas, distinct, 0) - np.isin(distinct, numbers(known))
        own = look_up(listed, np.arange(len(listed)), distinct, len(listed))
        ends = np.cumsum([0, *(len(row) // 4 for row in rows)])
        block = sparse.csr_array((np.ones(len(places), np.float32), places, ends))
        block.sum_duplicates()
        pairs.append((own * bands + band_of(distinct, elsewhere))[block.indices].astype(np.int32))
        counts.append(block.data)
        lengths.append(np.diff(block.indptr))
        targets += [1.0] * len(known) + [0.0] * len(rivals)
    is_used = np.zeros((len(listed) + 1) * bands, bool)
    is_used[pairs := np.concatenate(pairs)] = True
    columns = (np.cumsum(is_used, dtype=np.int32) - 1)[pairs]
    ends = np.cumsum(np.concatenate([[0], *lengths])).astype(np.int32)
    matrix = sparse.csr_array((np.concatenate(counts), columns, ends))
    starts = np.cumsum([0, *map(len, lengths[:-1])])
    return Design(matrix, *np.divmod(np.flatnonzero(is_used), bands), starts, np.array(targets))


def softmax_loss(starts: np.ndarray, targets: np.ndarray):
    """A function of the rows' scores, which gives the loss and its gradient."""
    formula_of = np.repeat(np.arange(len(starts)), np.diff([*starts, len(targets)]))
    known = np.add.reduceat(targets, starts)[formula_of]

    def loss(scores: np.ndarray) -> tuple[float, np.ndarray]:
        scores = scores.astype(float) - np.maximum.reduceat(scores, starts)[formula_of]
        scores -= np.log(np.add.reduceat(np.exp(scores), starts))[formula_of]
        return -targets @ scores, (known * np.exp(scores) - targets).astype(np.float32)

    return loss


def fit(pools: list[Pool], iterations: int, penalty: float = PENALTY) -> bytes:
    seen, formulas = formulas_with_each(pools, 0)
    in_rivals, rival_formulas = formulas_with_each(pools, 1)
    listed = np.union1d(seen[formulas >= 2], in_rivals[rival_formulas >= 8])
    evidence = 4 * look_up(seen, formulas, listed, 0) + look_up(
        in_rivals, rival_formulas, listed, 0
    )
    listed = np.sort(listed[np.argsort(-evidence, kind="stable")[: MOST_FEATURES * 2 // 3]])
    design = design_of(pools, seen, formulas, listed)
    size, bands = len(listed) + 1, FAMILIES * len(BANDS)
    softmax = softmax_loss(design.starts, design.targets)

    def by_parameter(by_column: np.ndarray) -> np.ndarray:
        own = np.bincount(design.own, by_column, size)
        return np.concatenate([own[:-1], [0], np.bincount(design.shared, by_column, bands)])

    # Common features take smaller steps, which makes the fit converge far sooner.
    uses = np.bincount(design.matrix.indices, design.matrix.data, len(design.own))
    scale = (penalty + by_parameter(uses) / 60) ** -0.5

    def loss(scaled: np.ndarray) -> tuple[float, np.ndarray]:
        weights = scaled * scale
        by_column = weights[design.own] + weights[size + design.shared]
        value, errors = softmax(design.matrix @ by_column.astype(np.float32))
        gradient = by_parameter(design.matrix.T @ errors) + penalty * weights
        return value + penalty / 2 * weights @ weights, gradient * scale

    options = {"maxiter": iterations}
    result = optimize.minimize(loss, 0 * scale, jac=True, method="L-BFGS-B", options=options)
    own, shared = np.split(result.x * scale / _kernel.FeatureWeights.UNIT, [size])
    print(
        f"{len(design.targets):,} structures, loss {result.fun / design.targets.sum():.3f}",
        flush=True,
    )

    features = np.union1d(listed, seen)
    weights = look_up(listed, own, features, 0)
    weights += shared[band_of(features, look_up(seen, formulas, features, 0))]
    unknown = shared[:: len(BANDS)]
    gain = np.abs(weights - unknown[features >> FAMILY_SHIFT])
    gain *= 1 + look_up(in_rivals, rival_formulas, features, 0)
    kept = np.sort(np.argsort(-gain, kind="stable")[:MOST_FEATURES])
    weights, unknown = (np.round(w).astype(int) for w in (weights[kept], unknown))
    cap = fit_cap(pools, features[kept], weights, unknown)
    return weights_file(features[kept].tolist(), weights.tolist(), unknown.tolist(), cap)


def fit_cap(pools: list[Pool], features, weights, unknown) -> tuple[int, int]:
    """A line above nearly all known compounds' sums of the weights that are not local."""
    rows = [row for pool in pools for row in pool.known]
    starts = np.cumsum([0, *(len(row) // 4 for row in rows[:-1])])
    families = (every := numbers(rows)) >> FAMILY_SHIFT
    each = look_up(features, weights, every, unknown[families])
    rest = np.add.reduceat(each * (families >= _kernel.FeatureWeights.LOCAL_FAMILIES), starts)
    atoms = np.add.reduceat((families == 1).astype(int), starts)  # each has one of that family
    sizes = np.arange(7, 17)
    slope, level = np.polyfit(sizes, [np.quantile(rest[atoms == n], UNCAPPED) for n in sizes], 1)
    return round(level), round(slope)


def refine(pools: list[Pool], content: bytes, share: float) -> bytes:
    """Changes the weights a little, so that these rivals no longer lead."""
    *packed, unknown, cap = parts_of(content)
    features, weights = np.frombuffer(packed[0], np.uint32), np.frombuffer(packed[1], np.int16)

    def before(wanted: np.ndarray) -> np.ndarray:
        return look_up(features, weights, wanted, np.array(unknown)[wanted >> FAMILY_SHIFT])

    rows = [row for pool in pools for row in pool.known + pool.rivals]
    columns, places = np.unique(numbers(rows), return_inverse=True)
    ends = np.cumsum([0, *(len(row) // 4 for row in rows)])
    matrix = sparse.csr_array((np.ones(len(places), np.float32), places, ends))
    offsets = matrix @ (before(columns) * _kernel.FeatureWeights.UNIT)
    is_free = np.isin(columns, features)
    matrix, columns = matrix[:, is_free], columns[is_free]
    starts = np.cumsum([0, *(len(pool.known + pool.rivals) for pool in pools[:-1])])
    targets = np.concatenate([[1.0] * len(known) + [0.0] * len(rivals) for known, rivals in pools])
    softmax, scale = softmax_loss(starts, targets), (REFINING_PENALTY + matrix.sum(0) / 60) ** -0.5

    def loss(scaled: np.ndarray) -> tuple[float, np.ndarray]:
        change = scaled * scale
        value, errors = softmax(offsets + matrix @ change.astype(np.float32))
        gradient = matrix.T @ errors + REFINING_PENALTY * change
        return value + REFINING_PENALTY / 2 * change @ change, gradient * scale

    result = optimize.minimize(
        loss, 0 * scale, jac=True, method="L-BFGS-B", options={"maxiter": 40}
    )
    change = look_up(columns, result.x * scale / _kernel.FeatureWeights.UNIT, features, 0)
    return weights_file(
        features.tolist(), np.round(weights + share * change).astype(int).tolist(), unknown, cap
    )


def refine_in_rounds(cases: list, draft: Path) -> None:
    """Each round adds the favourites of more formulas, and starts again from the same weights."""
    content, pools = draft.read_bytes(), []
    for number in range(REFINING_ROUNDS):
        chosen = random.Random(number).sample(cases, min(len(cases), REFINING_FORMULAS))
        with ProcessPoolExecutor() as executor:
            pools += executor.map(partial(find_favourites, draft, number), chosen, chunksize=10)
        share = REFINING_SHARE if number + 1 == REFINING_ROUNDS else 1
        draft.write_bytes(refine(pools, content, share))


def add_rivals(pools: list[Pool], cases: list, weights: Path, number: int) -> None:
    """For a different third of the formulas in each round."""
    pools, cases = pools[number % 3 :: 3], cases[number % 3 :: 3]
    with ProcessPoolExecutor() as executor:
        found = executor.map(partial(find_rivals, weights, number), cases, chunksize=50)
        for pool, rivals in zip(pools, found, strict=True):
            pool.rivals.extend(sorted(set(rivals) - {*pool.known, *pool.rivals}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("more", nargs="*", type=Path, help="files of SMILES to learn from as well")
    parser.add_argument("-o", "--output", type=Path, default=WEIGHTS_FILE)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--tuning", action="store_true", help="leave out the tuning formulas too")
    options = parser.parse_args()
    lines = (
        line for path in options.more for line in path.read_text().splitlines() if line.strip()
    )
    compounds = by_formula(chain(pubchem_smiles(), (line.split()[0] for line in lines)), MOST_ATOMS)
    cases = [case for case in compounds.items() if fold_of(case[0]) > options.tuning]
    pools = [Pool(known_features(case), []) for case in cases]
    print(f"{sum(len(pool.known) for pool in pools):,} compounds of {len(pools):,} formulas")
    draft = options.output.with_suffix(".draft")
    draft.write_bytes(first_weights(pools))
    for number in range(1, options.rounds + 1):
        add_rivals(pools, cases, draft, number)
        draft.write_bytes(fit(pools, 80 if number == options.rounds else 30))
    refine_in_rounds(cases, draft)
    draft.replace(options.output)


if __name__ == "__main__":
    main()
