"""Refusing a listing that plainly cannot fit on its disk."""

import os

from molgen.atoms.compositions import heavy_atoms
from molgen.generation.request import Request
from molgen.utilities.errors import InputError
from molgen.writing.formats import Style

_SDF_ATOM = 80  # bytes: its line, and nearly one bond's
_MOST_COMPRESSION = 30
_UNITS = ("bytes", "kB", "MB", "GB", "TB", "PB", "EB")


def check_room(request: Request, name: str, style: Style, is_packed: bool, count: int) -> None:
    """The size is a lower bound, so whatever is refused would have filled the disk."""
    if count <= 0:
        return
    folder = os.path.realpath(name)
    while not os.path.isdir(folder):
        folder = os.path.dirname(folder)
    disk = os.statvfs(folder)
    atoms = min(map(heavy_atoms, request.compositions()))
    size = count * (_SDF_ATOM * atoms if style.format.name == "sdf" else atoms + 1)
    size //= _MOST_COMPRESSION if is_packed or style.format.name == "parquet" else 1
    # A file system that keeps no accounts reports no blocks at all.
    if disk.f_blocks and size > (free := disk.f_bavail * disk.f_frsize):
        raise InputError(
            f"{count:,} isomers of {request.formula} would take over {_spelled(size)}, and "
            f"{folder} has {_spelled(free)} free; use --limit, --part or constraints, or count them"
        )


def _spelled(size: int) -> str:
    power = min((len(str(size)) - 1) // 3, len(_UNITS) - 1)
    return f"{size / 1000**power:.3g} {_UNITS[power]}"
