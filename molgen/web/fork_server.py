"""The process that has molgen loaded, and forks a copy of itself for each job.

For each job the server sends two sockets. The job talks over the first. The second is its *leash*,
which stays here: when the server closes that, or dies, the job is killed and its folder removed.
Unlike that of `multiprocessing`, this fork server does not run the user's main script again.
"""

import gc
import os
import resource
import selectors
import shutil
import signal
import socket
import sys
import tempfile
import traceback
from contextlib import suppress
from typing import NamedTuple, NoReturn

from molgen.web import jobs, limits

# A job that has had so much of the processor's time gives way to the others.
_QUICK_SECONDS, _NICENESS = 1.5, 10


class _Job(NamedTuple):
    process: int
    """It leads a group, with any processes that it starts."""
    folder: str


def main() -> None:
    control = socket.socket(fileno=int(sys.argv[1]))
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    jobs.prepare()
    gc.freeze()  # a collection would make each job copy every page
    leashes = selectors.DefaultSelector()
    leashes.register(control, selectors.EVENT_READ)
    try:
        with suppress(ConnectionError):
            control.send(b"r")
            while _attend(control, leashes):
                pass
    finally:
        for key in leashes.get_map().values():
            if key.data:
                _end(key.data)


def _attend(control: socket.socket, leashes: selectors.BaseSelector) -> bool:
    """Waits for one round of events. Returns whether the server is still there."""
    for key, _ in leashes.select():
        if key.data:
            leashes.unregister(key.fd)
            os.close(key.fd)
            _end(key.data)
            continue
        message, sockets, _, _ = socket.recv_fds(control, 1, 2)
        if not message:
            return False
        data, leash = sockets
        try:
            leashes.register(leash, selectors.EVENT_READ, _start(control, data))
        except OSError:  # no room for a process or its folder; the server sees the socket close
            os.close(leash)
        os.close(data)
    return True


def _start(control: socket.socket, data: int) -> _Job:
    folder = tempfile.mkdtemp(prefix="molgen-")
    try:
        process = os.fork()
    except OSError:
        os.rmdir(folder)
        raise
    if not process:
        _run_job(control, data, folder)
    with suppress(OSError):  # both set the group, so that neither has to wait for the other
        os.setpgid(process, process)
    return _Job(process, folder)


def _end(job: _Job) -> None:
    with suppress(OSError):
        os.killpg(job.process, signal.SIGKILL)
    os.waitpid(job.process, 0)
    shutil.rmtree(job.folder, ignore_errors=True)


def _run_job(control: socket.socket, data: int, folder: str) -> NoReturn:
    try:
        control.close()
        os.setpgid(0, 0)
        os.chdir(folder)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.alarm(2 * limits.SECONDS)  # in case the fork server is killed first
        signal.signal(signal.SIGPROF, _give_way)
        signal.setitimer(signal.ITIMER_PROF, _QUICK_SECONDS)
        os.register_at_fork(before=_give_way)  # that timer would miss its workers' time
        with suppress(ValueError):  # the user's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (limits.MEMORY, limits.MEMORY))
        with suppress(ConnectionError), socket.socket(fileno=data) as connection:
            name, _, request = connection.makefile("rb").read().partition(b"\n")
            status, answer = jobs.run(name.decode(), request)
            connection.sendall(b"%d %d\n%s" % (status, len(answer), answer))
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)


def _give_way(*_: object) -> None:
    """On Linux each thread has a priority of its own, and only that of a group reaches them all."""
    with suppress(OSError):
        os.setpriority(os.PRIO_PGRP, 0, _NICENESS)


if __name__ == "__main__":
    main()
