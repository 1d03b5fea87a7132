"""`serve`: the web page, on this machine only."""

from __future__ import annotations

import errno
import os
import socket

from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.extras import need_extra

DEFAULT_PORT = 8217


def serve(*, port: int = DEFAULT_PORT) -> None:
    """Serves the web page on 127.0.0.1, until it is interrupted. It needs the extra `web`.

    The address is printed once the page is ready.

    Parameters
    ----------
    port
        The port, or 0 for any free one.
    """
    port = whole_number("--port", port, 0, 65535)
    need_extra("web", "The web page")
    from molgen.web.server import run_server

    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = "it is in use" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
        raise InputError(f"cannot listen on port {port}: {cause}; give another --port") from None
    with listener:
        run_server(listener)
