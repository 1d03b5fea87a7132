"""The record of a sharded run: what was asked, and which shards are whole."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from molgen import __version__
from molgen.utilities.errors import InputError
from molgen.writing.destination import opened

NAME = "manifest.json"
VERSION = 1
# Raise this with any change to which isomers a part holds. A test notices such a change.
# `_has_same_parts` in shards.py says which runs of earlier splits can still be completed.
SPLIT = 2

_FORMAT = "molgen-manifest"


class Shard(NamedTuple):
    count: int  # type: ignore[assignment]
    bytes: int
    sha256: str


@dataclass
class Manifest:
    arguments: dict[str, Any]
    parts: int
    release: str = __version__
    split: int = SPLIT
    complete: bool = False
    exact_count: int | None = None
    shards: dict[str, Shard] = field(default_factory=dict)

    @property
    def total(self) -> int:
        return sum(shard.count for shard in self.shards.values())

    def save(self, path: str) -> None:
        shards = {name: shard._asdict() for name, shard in sorted(self.shards.items())}
        head = {"format": _FORMAT, "version": VERSION, "total": self.total}
        with opened(path) as write:
            write(json.dumps(head | asdict(self) | {"shards": shards}, indent=1).encode() + b"\n")

    def refuse_later_split(self, path: str) -> None:
        if self.split > SPLIT:
            raise InputError(
                f"{path} is from molgen {self.release}, which splits the work differently; "
                "finish with that release, or give another folder"
            )

    def refuse_other_arguments(self, new: "Manifest", path: str) -> None:
        ours, theirs = ({**m.arguments, "shards": m.parts} for m in (new, self))
        for key in sorted(ours.keys() | theirs.keys()):
            if (before := theirs.get(key)) != (now := ours.get(key)):
                raise InputError(
                    f"{path} is from a run with other arguments: {key} was {before!r:.200}, "
                    f"and is now {now!r:.200}; repeat them, or give another folder"
                )


def load_manifest(path: str) -> Manifest:
    try:
        with open(path, "rb") as file:
            data = json.load(file)
        if data["format"] != _FORMAT:
            raise ValueError
        if (version := data["version"]) == VERSION:
            shards = {
                name: Shard(int(s["count"]), int(s["bytes"]), s["sha256"])
                for name, s in data["shards"].items()
            }
            settings = {key: data[key] for key in ("release", "split", "complete", "exact_count")}
            return Manifest(dict(data["arguments"]), int(data["parts"]), shards=shards, **settings)
    except OSError as error:
        raise InputError(f"cannot read {path!r}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} is damaged or is not molgen's; give another folder") from None
    raise InputError(f"{path} has version {version!r} of its format; it needs a later molgen")
