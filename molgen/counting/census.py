"""Any formula, by the lemma of Cauchy and Frobenius. See kernel/counting/census.hpp.

The kernel counts modulo a prime. Enough primes to exceed a bound on the result give it exactly.
"""

from collections.abc import Callable, Iterator
from functools import partial
from math import comb, factorial, inf, prod

from molgen import _kernel
from molgen.counting.family import Family, Member
from molgen.counting.statistics import MAX_TERMS, UNWEIGHTED, Statistics
from molgen.generation.threads import in_threads

MAX_BONDS = 255
MAX_SUBFORMULAS = 1 << 20

_PRIME_BITS = 56
_MOST_THREADS = 2  # each has tables of its own, and more could use too much memory


def seconds_for_census(family: Family, statistics: Statistics | None = None) -> float:
    """An estimate, which is infinite past the kernel's limits."""
    sizes = family.most_bonds, family.vertices, family.types[0][1]
    if max(sizes) > MAX_BONDS or family.monomials > MAX_SUBFORMULAS:
        return inf
    terms = len(statistics.terms) if statistics else 1
    if terms > MAX_TERMS:
        return inf
    return (terms * _seconds_for_one_prime(family) + 1e-6 * terms**2) * len(_primes_for(family))


def count_by_census(
    family: Family, jobs: int, poll: Callable[[], object], statistics: Statistics | None = None
) -> list[int]:
    """For each member of the family."""
    wanted = [(member.exponents, member.bonds) for member in family.members]
    primes = _primes_for(family)
    bounds = family.most_bonds, family.most_filler
    tasks = [
        partial(_kernel.count_modulo, family.types, *bounds, wanted, prime, weights)
        for prime in primes
        for weights in (statistics.points(prime) if statistics else [UNWEIGHTED])
    ]
    results = in_threads(tasks, min(jobs, _MOST_THREADS), poll)
    if statistics:
        size = len(statistics.terms)
        results = [
            statistics.wanted_sums(results[i * size : (i + 1) * size], prime)
            for i, prime in enumerate(primes)
        ]
    # The Chinese remainder theorem.
    modulus = prod(primes)
    basis = [modulus // prime * pow(modulus // prime, -1, prime) for prime in primes]
    return [
        sum(unit * residue for unit, residue in zip(basis, residues, strict=True)) % modulus
        for residues in zip(*results, strict=True)
    ]


def _seconds_for_one_prime(family: Family) -> float:
    """A fit to timings of random formulas. The terms are products of series, and their joins."""
    products = prod(1 + count * (count + 1) // 2 for _, count in family.types)
    univalents = family.most_filler + sum(n for valence, n in family.types if valence == 1)
    valences = sum(valence * count for valence, count in family.types if valence > 1)
    high = sum(count for valence, count in family.types if valence > 4)
    multiplying: float = (
        2e-10
        * products**0.73
        * (1 + family.most_bonds) ** 3.12
        * (1 + univalents) ** 0.57
        * (valences / family.vertices) ** 1.43
        * (1 + high) ** 0.42
    )
    joining = 3 * ((valences - 2 * family.vertices) / 100) ** 8
    return multiplying + joining + 2e-10 * family.monomials**2


def _primes_for(family: Family) -> list[int]:
    bound = max(map(_upper_bound, family.members))
    primes: list[int] = []
    candidates = _large_primes()
    while prod(primes) <= bound:
        primes.append(next(candidates))
    return primes


def _upper_bound(member: Member) -> int:
    """Every isomer is one of the fewer than 3^n trees, with types, further bonds and ligands."""
    vertices = [count for atom, count in member.composition.items() if atom.valence > 1]
    ligands = sorted(count for atom, count in member.composition.items() if atom.valence == 1)
    n = sum(vertices)
    typings = factorial(n) // prod(map(factorial, vertices))
    bondings = comb(comb(n, 2) + member.unsaturation, member.unsaturation)
    # The last kind of ligand has no choice left.
    return int(3**n * typings * bondings * prod(comb(n + k - 1, k) for k in ligands[:-1]))


def _large_primes() -> Iterator[int]:
    return filter(_is_prime, range((1 << _PRIME_BITS) - 1, 0, -4))


def _is_prime(n: int) -> bool:
    """Miller and Rabin's test for n = 3 (mod 4). These bases make it certain below 3 * 10^18."""
    return all(pow(base, n // 2, n) in (1, n - 1) for base in (2, 3, 5, 7, 11, 13, 17, 19, 23))
