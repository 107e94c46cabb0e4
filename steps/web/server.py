"""The application, and running it."""

from __future__ import annotations

import socket
import sys
from collections.abc import Sequence
from importlib import metadata

import uvicorn
from fastapi import FastAPI

from ...utils.accent.review import Review
from ...utils.errors import InritsuError
from .api_routes import Health, api_routes
from .engine import Engine
from .guards import MAX_UPLOAD_BYTES, Guard, is_loopback
from .pages import page_routes
from .practice_routes import practice_routes
from .replies import answer_failures
from .review_routes import review_routes


def create_app(
    engine: Engine, review: Review | None, *, loopback: bool, queue: int, origins: Sequence[str] = ()
) -> FastAPI:
    health = Health(
        version=metadata.version("inritsu"), languages=["en", *(["ja"] if engine.has_japanese else [])], queue=queue
    )
    description = (
        "Each POST takes multipart fields named as the Python function's arguments, and answers with what the "
        f"command's --json prints. A request may be {MAX_UPLOAD_BYTES // 10**6} MB, and {queue} may wait at once."
    )
    # FastAPI's own pages of documentation load their scripts from the internet.
    app = FastAPI(title="Inritsu", version=health.version, description=description, docs_url=None, redoc_url=None)
    app.include_router(api_routes(engine, health))
    app.include_router(page_routes(engine.has_japanese, review.path.name if review else None))
    app.include_router(practice_routes(engine))
    if review:
        app.include_router(review_routes(engine, review))
    answer_failures(app)
    app.add_middleware(Guard, loopback=loopback, origins=origins, queue=queue, queued=("/api/", "/practice/"))
    return app


def serve(engine: Engine, review: Review | None, host: str, port: int, queue: int, origins: Sequence[str] = ()) -> None:
    """The port is taken at once, and answers only when the models are loaded."""
    with _bound(host, port) as listener:
        address, port = listener.getsockname()[:2]
        print("inritsu serve: loading the models.", file=sys.stderr)
        engine.warm_up()
        app = create_app(engine, review, loopback=is_loopback(address), queue=queue, origins=origins)
        if not is_loopback(address):
            print(
                "inritsu serve: anyone who can reach this port can use it, with no password. "
                "Browsers allow the microphone only on localhost or over HTTPS.",
                file=sys.stderr,
            )
        listener.listen()
        shown = "localhost" if address in ("0.0.0.0", "::") else f"[{address}]" if ":" in address else address
        print(f"Open http://{shown}:{port}/ in a browser. Ctrl+C stops the server.", flush=True)
        config = uvicorn.Config(app, log_level="warning", proxy_headers=False, timeout_graceful_shutdown=3)
        uvicorn.Server(config).run([listener])


def _bound(host: str, port: int) -> socket.socket:
    try:
        # Of a name's addresses, IPv4's is the one that every client tries.
        family, kind, protocol, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        listener = socket.socket(family, kind, protocol)
    except (OSError, OverflowError, UnicodeError) as error:
        raise InritsuError("bad_call", f"{host}:{port} is no address ({error}). Correct --host or --port.") from None
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except OSError as error:
        listener.close()
        raise InritsuError("bad_call", f"{host}:{port}: {error.strerror}. Give another --port or --host.") from None
    return listener
