from collections.abc import Callable, Sequence
import enum
from typing import Any


def wrap_each(values: list[str], cls: type, attribute: str) -> list[Any]:
    """
    For each value, an instance of a plain class that has nothing but this attribute.
    """

def count_modulo(types: Sequence[tuple[int, int]], most_bonds: int, most_hydrogens: int, wanted: Sequence[tuple[Sequence[int], int]], prime: int, poll: Callable[[], object]) -> list[int]:
    """
    Isomers modulo a prime. A type is (valence, most), and a formula (exponents, bonds).
    """

class Format(enum.Enum):
    COUNT = 0

    SMILES = 1

    SDF = 2

class Kind:
    """An atom type's valence, and how it is spelled."""

    def __init__(self, valence: int, smiles: Sequence[str], sdf_atom: str, sdf_properties: Sequence[tuple[str, int]]) -> None: ...

class Task:
    """Compositions, each as (atoms, ligands, hydrogens), to be walked."""

    def __init__(self, kinds: Sequence[Kind], compositions: Sequence[tuple[Sequence[tuple[int, int]], Sequence[tuple[int, int]], int]], format: Format, part: int, parts: int, jobs: int, most_listed: int = 256) -> None: ...

    def run(self, reader: Callable[[memoryview, int], object]) -> None:
        """
        Call reader(text, records) for each chunk in order, and with nothing while waiting.
        """

class Stream:
    """A task that runs in the background until it is dropped."""

    def __init__(self, task: Task) -> None: ...

    def read(self) -> str | None:
        """The next chunk: empty if none came in time, None at the end."""
