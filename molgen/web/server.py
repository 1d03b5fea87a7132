"""The routes, and the server that runs them. All chemistry is left to the workers' processes."""

import asyncio
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from molgen.utilities.errors import RunError
from molgen.web import limits
from molgen.web.guard import Guard
from molgen.web.pages import pages
from molgen.web.workers import Workers


class _Refusal(Exception):
    """Its arguments are the HTTP status and the message."""


def run_server(listener: socket.socket) -> None:
    with closing(Workers()) as workers:
        config = uvicorn.Config(
            _application(workers),
            log_config=None,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=60,
            timeout_graceful_shutdown=2,
        )
        server = uvicorn.Server(config)
        # Its own thread leaves signals to the caller, and works beside a notebook's event loop.
        with ThreadPoolExecutor(1, initializer=_leave_signals_to_main_thread) as pool:
            running = pool.submit(server.run, [listener])
            try:
                print(f"http://127.0.0.1:{listener.getsockname()[1]}/", flush=True)
                running.result()
            finally:
                server.should_exit = True
                workers.close()  # which ends the requests that the server would wait for


def _leave_signals_to_main_thread() -> None:
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])


def _application(workers: Workers) -> Starlette:
    texts = pages()

    async def page(request: Request) -> Response:
        return HTMLResponse(texts[request.url.path])

    async def job(request: Request) -> Response:
        try:
            return await _answer(request, workers)
        except _Refusal as refusal:
            status, message = refusal.args
            return JSONResponse({"error": message}, status)
        except ClientDisconnect:
            return Response(status_code=400)  # nobody is left to read it

    # Importing ipyketcher would load IPython, and only its files are wanted.
    editor = find_spec("ipyketcher")
    assert editor and editor.origin
    return Starlette(
        routes=[
            *(Route(path, page) for path in texts),
            Route("/internal/{job}", job, methods=["POST"]),
            Mount("/internal/static", StaticFiles(directory=Path(__file__).with_name("static"))),
            Mount(
                "/internal/ketcher", StaticFiles(directory=Path(editor.origin).with_name("static"))
            ),
        ],
        middleware=[Middleware(Guard)],
    )


async def _answer(request: Request, workers: Workers) -> Response:
    """The job ends with this call, whether it has answered, taken too long or been abandoned."""
    name = request.path_params["job"]
    body = await _body_of(request, is_upload=name == "elucidate")
    answering = asyncio.create_task(workers.run(name, body))
    leaving = asyncio.ensure_future(request.receive())  # only a disconnect can follow the body
    try:
        done, _ = await asyncio.wait(
            [answering, leaving], timeout=limits.SECONDS, return_when=asyncio.FIRST_COMPLETED
        )
    finally:
        answering.cancel()
        leaving.cancel()
    if answering in done:
        try:
            status, answer = answering.result()
        except RunError as error:
            raise _Refusal(500, str(error)) from None
        return Response(answer, status, media_type="application/json")
    if leaving in done:
        raise ClientDisconnect
    raise _Refusal(
        503,
        f"stopped at the page's limit of {limits.SECONDS} s; ask for less, or use the command, "
        "which has no such limit",
    )


async def _body_of(request: Request, is_upload: bool) -> bytes:
    # A browser lets no other site send this type without asking the server, which never agrees.
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise _Refusal(415, "a request must be JSON")
    most = limits.UPLOAD_REQUEST_BYTES if is_upload else limits.REQUEST_BYTES
    size = f"{limits.UPLOAD_MEBIBYTES} MiB" if is_upload else f"{most >> 10} KiB"
    body = bytearray()
    try:
        async with asyncio.timeout(limits.SECONDS_TO_SEND):
            async for chunk in request.stream():
                body += chunk
                if len(body) > most:
                    raise _Refusal(413, f"the input is larger than the page's limit of {size}")
    except TimeoutError:
        raise _Refusal(408, f"the request did not arrive in {limits.SECONDS_TO_SEND} s") from None
    return bytes(body)
