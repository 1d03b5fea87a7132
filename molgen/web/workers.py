"""Runs each job in a process of its own, which fork_server.py starts and ends.

So a job can be stopped wherever it is, a crash harms no other, and its memory goes with it.
"""

import asyncio
import os
import socket
import subprocess
import sys
import threading
from contextlib import suppress

from molgen.utilities.errors import RunError
from molgen.web import limits


class Workers:
    def __init__(self) -> None:
        """Returns when all is loaded."""
        self._turns = asyncio.Semaphore(limits.JOBS_AT_ONCE)
        self._lock, self._is_closed = threading.Lock(), False
        self._start()
        if not self._control.recv(1):
            self.close()
            raise RunError("the process that answers the page could not be started")

    def _start(self) -> None:
        self._control, theirs = socket.socketpair()
        environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
            "OPENBLAS_NUM_THREADS": "1",  # a process that forks must have no threads
        }
        with theirs:
            self._fork_server = subprocess.Popen(
                [sys.executable, "-P", "-m", "molgen.web.fork_server", str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=environment,
                start_new_session=True,  # Ctrl-C is for the server, which then closes this
            )

    def close(self) -> None:
        """Ends every job."""
        with self._lock:
            self._is_closed = True
            self._control.close()
        self._fork_server.wait()

    async def run(self, name: str, request: bytes) -> tuple[int, bytes]:
        """The HTTP status and the answer. Cancelling this ends the job."""
        async with self._turns:
            (data, their_data), (leash, their_leash) = socket.socketpair(), socket.socketpair()
            with data, leash:
                with their_data, their_leash:
                    self._hand_over(their_data, their_leash)
                with suppress(ConnectionError, EOFError, ValueError):
                    return await _exchange(data, name, request)
        self._check_is_open()
        raise RunError("the search was cut off, perhaps for lack of memory")

    def _check_is_open(self) -> None:
        if self._is_closed:
            raise RunError("the server is shutting down")

    def _hand_over(self, data: socket.socket, leash: socket.socket) -> None:
        with self._lock:
            self._check_is_open()
            if self._fork_server.poll() is not None:
                self._control.close()
                self._start()
            # If it has died this moment, the job's socket is closed, and that is reported.
            with suppress(ConnectionError):
                socket.send_fds(self._control, [b"j"], [data.fileno(), leash.fileno()])


async def _exchange(connection: socket.socket, name: str, request: bytes) -> tuple[int, bytes]:
    """Sends the job's name in a line, and the request. Back come a status and a length in a line,
    and the answer."""
    reader, writer = await asyncio.open_connection(sock=connection.dup())
    try:
        writer.write(name.encode("unicode_escape") + b"\n" + request)
        writer.write_eof()
        status, length = map(int, (await reader.readline()).split())
        return status, await reader.readexactly(length)
    finally:
        writer.transport.abort()
