"""Timing whole processes, for the benchmarks in this folder."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

MOLGEN = str(Path(sys.executable).with_name("molgen"))


@dataclass(frozen=True)
class Outcome:
    seconds: float
    stderr: str


def run(command: Sequence[str], *, one_core: bool = False) -> Outcome:
    """Runs a command with its output going to /dev/null."""
    # Compiled modules are cached, as they are for any user.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    started = time.perf_counter()
    with pinned(one_core):
        result = subprocess.run(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, env=environment
        )
    seconds = time.perf_counter() - started
    if result.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{result.stderr}")
    return Outcome(seconds, result.stderr)


@contextmanager
def pinned(wanted: bool) -> Iterator[None]:
    """Keeps new processes to one core, where the system can."""
    if not wanted or not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def count_lines(command: Sequence[str]) -> int:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        read = process.stdout.read
        lines = sum(block.count(b"\n") for block in iter(lambda: read(1 << 16), b""))
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)} failed")
    return lines


def machine() -> str:
    return f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
