"""Running the command as a user does."""

import subprocess
import sys

COMMAND = [sys.executable, "-m", "molgen"]


def run(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 60} | options
    return subprocess.run([*COMMAND, *arguments], text=True, **options)
