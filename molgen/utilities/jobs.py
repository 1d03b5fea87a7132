"""The number of cores to use."""

import os

from molgen.utilities.errors import whole_number

MAX_JOBS = 256


def checked_jobs(jobs: int | None) -> int:
    """None stands for all usable cores."""
    if jobs is not None:
        return whole_number("jobs", jobs, 1, MAX_JOBS)
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MAX_JOBS)
