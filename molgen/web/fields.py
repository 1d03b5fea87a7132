"""The fields of a request, each checked as it is taken."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping
from typing import Any

from molgen.utilities.errors import InputError, whole_number

Answer = dict[str, Any]


class Fields:
    def __init__(self, values: Mapping[str, object]) -> None:
        self._values = values

    @classmethod
    def of_json(cls, request: bytes) -> Fields:
        try:
            values = json.loads(request)
            json.dumps(values, ensure_ascii=False).encode()  # JSON can spell half a character
        except (ValueError, RecursionError):
            values = None
        if not isinstance(values, dict):
            raise InputError("a request must be a JSON object, with its text in Unicode")
        return cls(values)

    def text(self, name: str) -> str:
        """Empty if it is not given."""
        if not isinstance(value := self._values.get(name, ""), str):
            raise InputError(f"{name} must be text")
        return value

    def switch(self, name: str) -> bool:
        if not isinstance(value := self._values.get(name, False), bool):
            raise InputError(f"{name} must be true or false")
        return value

    def choice(self, name: str, choices: Collection[str]) -> str:
        if (value := self.text(name)) not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}")
        return value

    def number(self, name: str, least: int, most: int) -> int:
        if type(value := self._values.get(name)) is not int:
            raise InputError(f"{name} must be a whole number")
        return whole_number(name, value, least, most)

    def texts(self, name: str) -> list[str]:
        value = self._values.get(name, [])
        if not isinstance(value, list) or not _are_texts(value):
            raise InputError(f"{name} must be a list of texts")
        return value

    def pairs(self, name: str) -> list[tuple[str, str]]:
        value = self._values.get(name, [])
        if not isinstance(value, list) or not all(
            isinstance(pair, list) and len(pair) == 2 and _are_texts(pair) for pair in value
        ):
            raise InputError(f"{name} must be a list of pairs of texts")
        return [(first, second) for first, second in value]


def _are_texts(values: list[object]) -> bool:
    return all(isinstance(value, str) for value in values)
