"""Saving a Matplotlib figure."""

import io
import os
from typing import Any

from molgen.utilities.errors import InputError
from molgen.utilities.extras import need_extra
from molgen.writing.destination import Write

_PICTURES = ("png", "svg", "pdf")


def picture_format(name: str) -> str:
    """Raises unless a plot can be drawn under this name."""
    if (extension := os.path.splitext(name)[1][1:].lower()) not in _PICTURES:
        raise InputError(f"a plot's name must end in .{', .'.join(_PICTURES)}, not {name!r}")
    need_extra("plot", "a plot")
    return extension


def write_figure(figure: Any, write: Write, kind: str) -> None:
    import matplotlib

    # With no date and no random names, the same run gives the same bytes.
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with matplotlib.rc_context({"svg.hashsalt": "molgen"}):
        figure.savefig(picture := io.BytesIO(), format=kind, metadata=undated)
    write(picture.getvalue())
