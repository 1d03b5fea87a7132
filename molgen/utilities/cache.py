"""Keeping what is slow to work out, in the user's cache folder. Any file there may be deleted."""

import hashlib
import os
import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_DIGEST_BYTES = 32


def cached(key: str, make: Callable[[], bytes]) -> bytes:
    """The key must tell all that the content depends on. A damaged file is made again."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    path = Path(home, "molgen", key)
    with suppress(OSError):
        stored = path.read_bytes()
        if hashlib.sha256(content := stored[_DIGEST_BYTES:]).digest() == stored[:_DIGEST_BYTES]:
            return content
    content = make()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            (draft := Path(folder, key)).write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(path)
    except OSError as error:
        warnings.warn(
            f"cannot keep the model in {path.parent} ({error.strerror}), so it will be learned "
            "again; set XDG_CACHE_HOME to a folder that can be written",
            stacklevel=1,
        )
    return content
