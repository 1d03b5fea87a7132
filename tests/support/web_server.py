"""A real `molgen serve`, and a plain client for it."""

import base64
import json
import os
import signal
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path

import psutil
from commands import COMMAND

ENDLESS = {"formula": "C24H30N2O5", "constraints": [["forbid", "OO"]]}
"""A query whose count would take years."""


class Server:
    def __init__(self, process, folder):
        self.process, self.folder = process, folder
        self.address = process.stdout.readline().strip().rstrip("/")
        self.port = int(self.address.rpartition(":")[2])

    def send(self, method, path, body=None, headers=None):
        """The connection, on which the answer is still to be read."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=100)
        connection.request(
            method, path, body, {"Content-Type": "application/json"} | (headers or {})
        )
        return connection

    def request(self, *arguments, **options):
        with closing(self.send(*arguments, **options)) as connection:
            response = connection.getresponse()
            response.body = response.read()
            return response

    def start_job(self, job, **fields):
        return self.send("POST", f"/internal/{job}", json.dumps(fields))

    def attempt(self, job, **fields):
        response = self.request("POST", f"/internal/{job}", json.dumps(fields))
        return response.status, json.loads(response.body)

    def ask(self, job, **fields):
        status, answer = self.attempt(job, **fields)
        assert status == 200, answer
        return answer

    def refusal(self, job, **fields):
        status, answer = self.attempt(job, **fields)
        assert status == 400, answer
        return answer["error"]

    def fork_server(self):
        (child,) = psutil.Process(self.process.pid).children()
        return child

    def jobs(self):
        return self.fork_server().children(recursive=True)

    def is_idle(self):
        return not self.jobs() and not any(self.folder.iterdir())


@contextmanager
def running(command=(*COMMAND, "serve", "--port", "0")):
    """It must end without a word, and so without a traceback."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as messages:
        environment = os.environ | {"TMPDIR": folder}
        with subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=messages,
            text=True,
            env=environment,
            # A background job would hand on that it ignores Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            try:
                yield Server(process, Path(folder))
            finally:
                process.terminate()
        messages.seek(0)
        assert messages.read().decode() == ""


def eventually(condition):
    for _ in range(1500):
        with suppress(psutil.NoSuchProcess):
            if result := condition():
                return result
        time.sleep(0.02)
    raise AssertionError("it did not come about")


def upload(name, content):
    return [
        name,
        base64.b64encode(content if isinstance(content, bytes) else content.encode()).decode(),
    ]
