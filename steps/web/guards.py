"""What a request must pass before its body is read."""

from __future__ import annotations

import asyncio
import ipaddress
import re
from collections.abc import Sequence
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...utils.errors import InritsuError
from .replies import failure

MAX_UPLOAD_BYTES = 50_000_000

# An upload that stalls must not hold its place in the queue.
_SILENT_SECONDS = 30
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; media-src 'self' data: blob:; img-src 'self' data:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def checked_origin(url: str) -> str:
    """As a browser would write it in a header."""
    found = re.fullmatch(r"(https?)://([\w.-]+|\[[0-9a-f:.]+\])(?::([0-9]{1,5}))?/?", url.strip().lower())
    try:
        host = found[2].encode("idna").decode() if found else ""
    except UnicodeError:
        host = ""
    if not (found and host and int(found[3] or 0) <= 65535):
        raise InritsuError(
            "bad_call",
            f"--origin {url[:80]} is no origin. Give a scheme and one host, with no path: https://pc.example",
        )
    usual = {"http": 80, "https": 443}[found[1]]
    return f"{found[1]}://{host}" + (f":{port}" if (port := int(found[3] or usual)) != usual else "")


class Guard:
    """On loopback, only our own pages may ask: another site could, from the user's browser or by rebinding its name."""

    def __init__(
        self, app: ASGIApp, *, loopback: bool, queue: int, queued: tuple[str, ...], origins: Sequence[str] = ()
    ) -> None:
        """`origins` are the addresses of our own pages behind a proxy."""
        self._app, self._loopback, self._queue, self._queued = app, loopback, queue, queued
        self._origins, self._waiting = origins, 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        queued = scope["method"] == "POST" and scope["path"].startswith(self._queued)
        if refusal := self._refusal(Headers(scope=scope), queued):
            await failure(refusal.status, refusal.message)(scope, receive, send_with_headers)
            return
        self._waiting += queued
        try:
            await self._app(scope, _limited(receive), send_with_headers)
        finally:
            self._waiting -= queued

    def _refusal(self, headers: Headers, queued: bool) -> InritsuError | None:
        if self._loopback and (foreign := _foreign(headers, self._origins)):
            remedy = "Ask at localhost, from its own pages, or name a proxy's address with --origin."
            return InritsuError("forbidden", f"the {foreign} is not this server's. {remedy}")
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length) > MAX_UPLOAD_BYTES:
            return _too_large()
        if queued and self._waiting >= self._queue:
            return InritsuError("busy", f"{self._queue} requests are waiting already. Try again in a moment.")
        return None


def _foreign(headers: Headers, allowed: Sequence[str]) -> str:
    """The header that names another site, if one does."""
    hosts, origins = headers.getlist("host"), headers.getlist("origin")
    if len(hosts) != 1:
        return "Host"
    # A proxy passes on the browser's Host, with or without its port, or writes ours.
    named = {_without_port(origin.partition("://")[2]) for origin in allowed}
    if (port := _loopback_port(f"http://{hosts[0]}")) is None and _without_port(hosts[0].lower()) not in named:
        return "Host"
    own = all(origin in allowed or (port and _loopback_port(origin) == port) for origin in origins)
    return "" if own else "Origin"


def _without_port(host: str) -> str:
    return re.sub(r":[0-9]+$", "", host)


def _loopback_port(url: str) -> int | None:
    try:
        parts = urlsplit(url)
        plain = parts.scheme == "http" and "@" not in parts.netloc and url == f"http://{parts.netloc}"
        return (parts.port or 80) if plain and is_loopback(parts.hostname or "") else None
    except ValueError:
        return None


def _limited(receive: Receive) -> Receive:
    """A body that states no length is counted as it comes."""
    received, finished = 0, False

    async def counted() -> Message:
        nonlocal received, finished
        try:
            message = await asyncio.wait_for(receive(), None if finished else _SILENT_SECONDS)
        except TimeoutError:
            raise InritsuError("too_slow", f"the upload stalled for {_SILENT_SECONDS} s. Send it again.") from None
        received, finished = received + len(message.get("body", b"")), not message.get("more_body")
        if received > MAX_UPLOAD_BYTES:
            raise _too_large()
        return message

    return counted


def _too_large() -> InritsuError:
    return InritsuError("too_large", f"the upload is over {MAX_UPLOAD_BYTES // 10**6} MB. Send a shorter recording.")
