"""Keeps other sites away from the server, and the page away from other sites."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Any port will do, so that the page can be reached through an SSH tunnel.
_THIS_MACHINE = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)

# The report of `elucidate` has its styles inline, and a framed document inherits the policy.
_POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
)
# Ketcher compiles its forms' schemas, and runs WebAssembly in a worker.
_EDITOR_POLICY = (
    f"{_POLICY}; script-src 'self' 'unsafe-eval'; worker-src blob:; font-src data:; "
    "connect-src data: blob:"
)
_HEADERS = {
    "cache-control": "no-cache",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        policy = _EDITOR_POLICY if scope["path"] == "/internal/static/editor.html" else _POLICY

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update({**_HEADERS, "content-security-policy": policy})
            await send(message)

        objection = _objection_to(scope["method"], Headers(scope=scope))
        app = PlainTextResponse(f"molgen: {objection}\n", 403) if objection else self._app
        await app(scope, receive, send_with_headers)


def _objection_to(method: str, headers: Headers) -> str | None:
    # Another site may have pointed its own name at 127.0.0.1, to pass for the same origin.
    if not _THIS_MACHINE.fullmatch(host := headers.get("host", "")):
        return "this server answers only as 127.0.0.1 or localhost"
    is_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
    is_from_elsewhere = headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
    if any(origin != f"http://{host}" for origin in headers.getlist("origin")) or (
        is_from_elsewhere and not is_link
    ):
        return "this server answers only its own page"
    return None
