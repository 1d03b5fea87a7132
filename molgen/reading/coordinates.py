"""The configuration of a stereo unit, measured on coordinates in three dimensions or in two."""

import math
from collections.abc import Callable, Sequence
from itertools import combinations

from molgen.configurations.marks import LONE_PAIR, Mark, Port

Vector = tuple[float, float, float]
Directions = Callable[[Port], Vector | None]
"""The unit vector from a port's atom to its neighbour. None for what has no place in the file."""

_ORIGIN = (0.0, 0.0, 0.0)
_LEAST_VOLUME = 0.1  # of three unit vectors, which span 0.77 at a tetrahedral atom
_LEAST_OFFSET = 0.05  # of a substituent from the line of its double bond: 3 degrees
_LEAST_COSINE = 0.34  # a double bond may be twisted by 70 degrees
_OPPOSITE = math.cos(math.radians(150))


def direction(start: Sequence[float], end: Sequence[float]) -> Vector:
    return unit(_minus(end, start))


def unit(vector: Sequence[float]) -> Vector:
    length = math.hypot(*vector) or 1.0
    return vector[0] / length, vector[1] / length, vector[2] / length


def measure_centre(trial: Mark, directions: Directions) -> Mark | None:
    """The trial mark or its opposite; None if the centre is flat."""
    vectors = [directions(port) for port in trial.ports]
    if vectors.count(None) > 1:
        return None
    # A tetrahedron keeps its sign if one corner moves in to the centre.
    first, *rest = (vector or _ORIGIN for vector in vectors)
    volume = _triple(*(_minus(vector, first) for vector in rest))
    return trial.flipped(volume > 0) if abs(volume) > _LEAST_VOLUME else None


def measure_chain(trial: Mark, along: tuple[Vector, Vector], directions: Directions) -> Mark | None:
    """The same for a double bond or a cumulene. `along` is its direction at each end."""
    near, far = (
        _side(trial.ports[2 * end : 2 * end + 2], along[end], directions) for end in (0, 1)
    )
    if near is None or far is None:
        return None
    if trial.shape == "plane":
        cosine = _dot(near, far)
        return trial.flipped(cosine < 0) if abs(cosine) > _LEAST_COSINE else None
    sine = _triple(along[0], near, far)
    return trial.flipped(sine < 0) if abs(sine) > _LEAST_COSINE else None


def measure_coordination(ports: Sequence[Port], directions: Directions) -> Mark | None:
    """None unless the ligands make a square, a bipyramid, a square pyramid or an octahedron."""
    vectors = {port: vector for port in ports if (vector := directions(port))}
    if len(vectors) < len(ports):
        return None
    pairs = [(a, b) for a, b in combinations(ports, 2) if _dot(vectors[a], vectors[b]) < _OPPOSITE]
    opposed = [port for pair in pairs for port in pair]
    if len(set(opposed)) < len(opposed):
        return None
    match len(ports), pairs:
        case 4, [(a, c), (b, d)]:
            return Mark("SP", (a, b, c, d))
        case 5, [(top, bottom)]:
            mark = Mark("TB", (top, *(port for port in ports if port not in opposed), bottom))
        case 5, [(a, c), (b, d)]:
            (top,) = set(ports) - {a, b, c, d}
            mark = Mark("OH", (top, a, b, c, d, (top[0], LONE_PAIR)))
            return mark.flipped(_triple(vectors[top], vectors[a], vectors[b]) < 0)
        case 6, [(top, bottom), (a, c), (b, d)]:
            mark = Mark("OH", (top, a, b, c, d, bottom))
        case _:
            return None
    return mark.flipped(_triple(*(vectors[port] for port in mark.ports[:3])) < 0)


def has_opposite_ligands(ports: Sequence[Port], directions: Directions) -> bool:
    vectors = [vector for port in ports if (vector := directions(port))]
    return any(_dot(a, b) < _OPPOSITE for a, b in combinations(vectors, 2))


def _side(ports: Sequence[Port], axis: Vector, directions: Directions) -> Vector | None:
    """The direction across the axis in which the first port lies, and the second does not."""
    across = []
    for port in ports:
        vector = directions(port) or _ORIGIN
        share = _dot(vector, axis)
        across.append(_minus(vector, [share * x for x in axis]))
    first, second = across
    is_one_sided = _dot(first, second) > _LEAST_OFFSET
    if is_one_sided or math.dist(first, second) < _LEAST_OFFSET:
        return None
    return direction(second, first)


def _minus(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _triple(a: Vector, b: Vector, c: Vector) -> float:
    cross = b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]
    return _dot(a, cross)
