"""Constraints as plain data, which mean the same on another machine and on another day."""

import warnings
from collections.abc import Mapping
from typing import Any

from molgen.constraints.options import Constraints, each

_LISTS = {"goodlist": "require", "badlist": "forbid"}


def portable(options: Constraints) -> dict[str, Any]:
    """A file becomes its patterns, and RDKit's molecules become SMARTS. Predicates stay."""
    plain: dict[str, Any] = {}
    for name, value in sorted(options.items(), key=lambda item: item[0] in _LISTS):
        if value is None or value is False or not each(value):
            continue
        if name in _LISTS:
            from molgen.constraints.lists import read_list

            with warnings.catch_warnings(action="ignore"):  # they have been given
                patterns = [pattern.smarts for path in each(value) for pattern in read_list(path)]
            plain[_LISTS[name]] = each(plain.get(_LISTS[name])) + patterns
        elif name in ("require", "forbid", "fragment", "avoid"):
            plain[name] = _plain(each(value))
        else:
            plain[name] = _plain(value)
    return plain


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=str)
    if type(value).__module__.startswith("rdkit"):
        from rdkit import Chem

        return Chem.MolToSmarts(value)
    return value
