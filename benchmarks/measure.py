"""Timing whole processes, for the benchmarks in this folder."""

import os
import platform
import re
import shlex
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from threading import TIMEOUT_MAX, Timer

MOLGEN = str(Path(sys.executable).with_name("molgen"))
# How Surge says of some formulas that they have no isomer.
_IMPOSSIBLE = re.compile("geng: impossible|negative DBE")


@dataclass(frozen=True)
class Outcome:
    seconds: float
    megabytes: float
    stdout: str
    stderr: str


def run(
    command: Sequence[str],
    *,
    one_core: bool = False,
    keep: bool = False,
    timeout: float | None = None,
) -> Outcome:
    """Runs a command. Its output goes to /dev/null, unless it is to be kept."""
    # Compiled modules are cached, as they are for any user.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    output = subprocess.PIPE if keep else subprocess.DEVNULL
    started = time.perf_counter()
    with (
        pinned(one_core),
        subprocess.Popen(
            command, stdout=output, stderr=subprocess.PIPE, text=True, env=environment
        ) as process,
    ):
        alarm = Timer(timeout or TIMEOUT_MAX, process.kill)
        alarm.daemon = True
        alarm.start()
        stdout, stderr = (pipe.read() if pipe else "" for pipe in (process.stdout, process.stderr))
        status, megabytes = wait_for(process)
        alarm.cancel()
    if timeout and time.perf_counter() - started >= timeout:
        raise subprocess.TimeoutExpired(command, timeout)
    if status != 0 and not _IMPOSSIBLE.search(stderr):
        sys.exit(f"{' '.join(command)} failed:\n{stderr}")
    return Outcome(time.perf_counter() - started, megabytes, stdout, stderr)


def median_seconds(command: Sequence[str]) -> float:
    """Of three runs on one core."""
    return median(run(command, one_core=True).seconds for _ in range(3))


def piped(command: Sequence[str], script: str, *arguments: str) -> list[str]:
    """The command, with its output going through one of the scripts in this folder."""
    reader = [sys.executable, str(Path(__file__).with_name(script)), *arguments]
    return ["sh", "-c", f"{shlex.join(command)} | {shlex.join(reader)}"]


def wait_for(process: subprocess.Popen) -> tuple[int, float]:
    """The wait status, and the peak memory in megabytes."""
    _, status, usage = os.wait4(process.pid, 0)
    return status, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def surge_count(outcome: Outcome) -> int:
    """The number of structures in Surge's closing line."""
    reported = re.search(r"(\d+) in [\d.]+ sec", outcome.stderr)
    if _IMPOSSIBLE.search(outcome.stderr):
        return 0
    if not reported:
        sys.exit(f"cannot find the count in what Surge says:\n{outcome.stderr}")
    return int(reported[1])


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
