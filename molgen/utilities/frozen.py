"""A base for immutable values. Importing dataclasses would add a quarter to a short run."""

from typing import NoReturn


class Frozen:
    """A subclass names its fields in `__slots__`, and sets them once with `_freeze`."""

    __slots__ = ("_hash", "_values")
    _hash: int
    _values: tuple[object, ...]

    def _freeze(self, *values: object) -> None:
        for name, value in zip(self.__slots__, values, strict=True):
            object.__setattr__(self, name, value)
        object.__setattr__(self, "_values", values)
        object.__setattr__(self, "_hash", hash(values))

    def __eq__(self, other: object) -> bool:
        return self._values == other._values if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    def __getstate__(self) -> tuple[object, ...]:
        return self._values

    def __setstate__(self, values: tuple[object, ...]) -> None:
        self._freeze(*values)

    def __setattr__(self, name: str, _value: object) -> NoReturn:
        raise AttributeError(f"cannot change {name}: {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)
