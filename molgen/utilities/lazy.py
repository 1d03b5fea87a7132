"""Modules that annotations name, and that are too slow to import before they are needed."""

from importlib import import_module
from typing import Any


class LazyModule:
    """Stands for a module at run time, so that `typing.get_type_hints` can read an annotation."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # doctest and inspect probe for such names
            raise AttributeError(attribute)
        return getattr(import_module(self._name), attribute)
