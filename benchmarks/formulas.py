"""Random formulas of several families, as molgen and Surge spell them."""

from collections import Counter
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

# The valence and Surge's name. Its five-valent nitrogen is left out, as it has another meaning:
# Surge gives it four neighbours at most.
ATOMS = {
    **{name: (4, name) for name in ("C", "Si")},
    **{name: (3, name) for name in ("N", "P", "B")},
    **{name: (2, name) for name in ("O", "S")},
    **{name: (1, name) for name in ("H", "F", "Cl", "Br", "I")},
    "S[val=4]": (4, "Sx"),
    "S[val=6]": (6, "Sy"),
    "P[val=5]": (5, "Px"),
}


class Family(NamedTuple):
    skeleton: str
    """The atoms to draw from."""
    filled: tuple[float, float]
    """The range of the share of a saturated formula's univalent atoms that it has."""
    univalent: str = "H"


HIGH = "C C C C C O O O N S[val=4] S[val=6] P[val=5]"
FAMILIES = {
    "ordinary": Family("C " * 16 + "N N N O O O S P B Si", (0.4, 1)),
    "halogens": Family("C " * 8 + "N O", (0.4, 1), "H H F F Cl Cl Br I"),
    "many oxygens": Family("C C C C O O O O O N", (0.2, 1)),
    "few hydrogens": Family("C C C C C C N N O S", (0.05, 0.25)),
    "no hydrogen": Family("C C C C N N O O S", (0, 0), "Cl"),
    "high valences": Family(HIGH, (0.1, 1)),
    "high valences, no hydrogen": Family(HIGH, (0, 0.6), "F"),
}


class Drawn(NamedTuple):
    molgen: str
    surge: list[str]
    """Its arguments."""
    max_coordination: int | None
    """Surge's default is 4. With -c6 it still gives no hydrogen to an atom with more neighbours, so
    that is asked for only where there is none."""


def growing(family: Family, random: Random) -> Iterator[Drawn]:
    """Formulas of one make, each with one more skeleton atom than the last."""
    share = random.uniform(*family.filled)
    univalent = random.choices(family.univalent.split(), k=4)
    skeleton = ["C"]
    while len(skeleton) < 30:
        skeleton.append(random.choice(family.skeleton.split()))
        valences = [ATOMS[atom][0] for atom in skeleton]
        saturated = 2 + sum(valence - 2 for valence in valences)
        number = saturated % 2 + 2 * round(share * (saturated // 2))
        counts = Counter(skeleton + [univalent[i % 4] for i in range(number)])
        ordered = [(atom, counts[atom]) for atom in ATOMS if counts[atom]]
        is_high = max(valences) > 4
        flags = ["-d6", "-c6"] if is_high and not counts["H"] else []
        yield Drawn(
            "".join(f"{atom}{n if n > 1 else ''}" for atom, n in ordered),
            [*flags, "".join(f"{ATOMS[atom][1]}{n}" for atom, n in ordered)],
            4 if is_high and not flags else None,
        )
