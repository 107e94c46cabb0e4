"""Every failure as JSON with `status` and `message`, under the HTTP code that fits it."""

from __future__ import annotations

from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from ...utils.errors import InritsuError
from ...utils.formats.text import JsonObject

_UNUSABLE = 422
_CODES = {
    "ok": 200,
    "bad_call": 400,
    "forbidden": 403,
    "not_found": 404,
    "too_slow": 408,
    "conflict": 409,
    "too_large": 413,
    "internal_error": 500,
    "bad_model": 500,
    "not_saved": 500,
    "missing_package": 501,
    "download_failed": 502,
    "busy": 503,
}


class Failure(BaseModel):
    status: str
    message: str


def reply(record: JsonObject) -> JSONResponse:
    headers = {"Retry-After": "2"} if record["status"] == "busy" else None
    return JSONResponse(record, _CODES.get(record["status"], _UNUSABLE), headers)


def failure(status: str, message: str) -> JSONResponse:
    return reply({"status": status, "message": message.encode(errors="replace").decode()})


def answer_failures(app: FastAPI) -> None:
    @app.exception_handler(InritsuError)
    async def ours(_: Request, error: InritsuError) -> JSONResponse:
        return failure(error.status, error.message)

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> JSONResponse:
        return failure("bad_call", " ".join(dict.fromkeys(map(_field_fault, error.errors()))))

    @app.exception_handler(HTTPException)
    async def unrouted(request: Request, error: HTTPException) -> JSONResponse:
        # The framework wraps whatever is raised while it reads a body.
        if isinstance(error.__cause__, InritsuError):
            return failure(error.__cause__.status, error.__cause__.message)
        message = f"{request.method} {request.url.path[:80]}: {error.detail}. /openapi.json lists what can be asked."
        status = "not_found" if error.status_code == _CODES["not_found"] else "bad_call"
        return JSONResponse({"status": status, "message": message}, error.status_code, error.headers)

    @app.exception_handler(Exception)
    async def unforeseen(_: Request, error: Exception) -> JSONResponse:
        return failure("internal_error", f"{type(error).__name__}. This is a fault in Inritsu; please report it.")


def _field_fault(error: Any) -> str:
    name = ".".join(map(str, error["loc"][1:]))[:60] or "body"
    if error["type"] == "missing":
        return f"The field `{name}` is missing. Send it."
    if error["type"] == "extra_forbidden":
        remedy = "Start the server with --model" if name == "model" else "Leave it out; /openapi.json lists them"
        return f"There is no field `{name}`. {remedy}."
    if "UploadFile" in error["msg"]:
        return f"The field `{name}` is text, and no request may name a path. Send the file itself."
    return f"The field `{name}` cannot be used: {error['msg']}."
