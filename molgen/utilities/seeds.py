"""Random numbers from a user's seed."""

from random import Random


def seeded(seed: int | None) -> Random:
    """Python drops the sign of a number, so a negative seed is given to it as text."""
    return Random(str(seed) if isinstance(seed, int) and seed < 0 else seed)
