"""Pickles that name the public classes as users import them, whichever modules hold them.

Stored pickles call `create` and `call` by these names, so this module must stay where it is.
"""

import copyreg
from collections.abc import Callable
from functools import reduce
from importlib import import_module
from typing import Any, SupportsIndex, TypeVar

VERSION = 2
"""Version 1 named the modules of its time; see model.py and formats.py."""

_Class = TypeVar("_Class", bound=type)


def pickled_as(name: str) -> Callable[[_Class], _Class]:
    """For a public class. `name` is what follows `molgen.`, such as "qspr.Model"."""

    def decorate(cls: Any) -> Any:
        def reduce_ex(self: Any, protocol: SupportsIndex) -> Any:
            maker, arguments, *rest = super(cls, self).__reduce_ex__(max(int(protocol), 2))
            if type(self) is cls and maker is vars(copyreg)["__newobj__"]:
                return create, (VERSION, name, *arguments[1:]), *rest
            if type(self) is cls and maker is cls:
                return call, (VERSION, name, *arguments), *rest
            return maker, arguments, *rest

        cls.__reduce_ex__ = reduce_ex
        if issubclass(cls, Exception):  # Dask has tblib pickle these, which goes by the module
            cls.__module__ = "molgen"
        return cls

    return decorate


def create(version: int, name: str, *arguments: object) -> Any:
    """An instance whose state is still to be set."""
    cls = _public(version, name)
    return cls.__new__(cls, *arguments)


def call(version: int, name: str, *arguments: object) -> Any:
    return _public(version, name)(*arguments)


def _public(version: int, name: str) -> Any:
    if version > VERSION:
        raise ValueError(f"this pickle has version {version}, and needs a later molgen")
    return reduce(getattr, name.split("."), import_module("molgen"))


def add_former_module(name: str, **contents: object) -> None:
    """Lets pickles of version 1 find what they name in a module that has since moved."""
    import sys
    from types import ModuleType

    vars(sys.modules.setdefault(name, ModuleType(name))).update(contents)
