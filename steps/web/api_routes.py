"""The HTTP API. Its fields are the Python functions' arguments, and its answers are what `--json` prints."""

import base64
import dataclasses
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response, UploadFile
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field, create_model

from ...utils.errors import InritsuError
from ...utils.formats.audio import wav_bytes
from ...utils.formats.text import JsonObject
from ..api.accent import AccentResult, accent
from ..api.common import CorrectedResult, Correction, Result
from ..api.corrected import with_correction
from ..api.match import MatchResult, match
from ..api.records import attempt, json_record
from ..api.say import language_of, say
from ..api.score import ScoreResult, score
from ..api.stress import StressResult, stress
from .engine import Engine
from .guards import MAX_UPLOAD_BYTES
from .replies import Failure, reply
from .uploads import Fields, as_audio, lexicon_path, name_of

MULTIPART = Form(media_type="multipart/form-data")

_FAILURES: dict[int | str, JsonObject] = {
    code: {"model": Failure, "description": description}
    for code, description in {
        400: "A field is missing, unknown or malformed.",
        403: "The Host or Origin is another site's.",
        413: "The upload is too large.",
        422: "The recording or the text cannot be used. The result's other keys may be there too.",
        502: "The voice or the recogniser cannot be downloaded.",
        503: "The queue is full.",
    }.items()
}


_CORRECTED = Field(False, description="Add the key `corrected`: the recording with each wrong stress or accent moved.")


class EnglishFields(Fields):
    audio: UploadFile
    corrected: bool = _CORRECTED
    lexicon: UploadFile | None = Field(None, description="Lines of 'word PHONES' that override CMUdict.")
    american_only: bool = Field(False, description="Take British and Australian forms for errors.")


class StressFields(EnglishFields):
    text: str = Field(description="The words that the speaker meant to say.")


class ScoreFields(EnglishFields):
    text: str | None = Field(None, description="The words that the speaker meant to say. Recognised if left out.")


class MatchFields(Fields):
    first: UploadFile = Field(description="The model take.")
    second: UploadFile = Field(description="The take to judge.")
    word: str
    first_text: str | None = Field(None, description="The sentence that the first take says the word in, if any.")
    second_text: str | None = Field(None, description="The same for the second take.")
    lexicon: UploadFile | None = None


class AccentFields(Fields):
    text: str
    audio: UploadFile | None = None
    reading: str | None = Field(None, description="In kana.")
    audio_only: bool = Field(False, description="Use the text for its reading, and not for its accents.")
    check: bool = Field(False, description="Say of each phrase whether it was said rightly.")
    lexicon: UploadFile | None = Field(None, description="Lines of 'spelling reading accent'.")
    source: str | None = Field(None, description="A training corpus whose labeller to follow, such as jsut-label.")
    corrected: bool = _CORRECTED


class SayFields(Fields):
    text: str
    slow: bool = False
    language: Literal["en", "ja"] | None = Field(None, description="By default, Japanese if it has kana or kanji.")
    lexicon: UploadFile | None = None
    reading: str | None = Field(None, description="For Japanese, in kana.")
    source: str | None = Field(None, description="For Japanese, as in accent.")


class CorrectedAudio(BaseModel):
    corrections: list[Correction]
    wav: str = Field(description="In base64.")


class Health(BaseModel):
    status: str = "ok"
    version: str
    languages: list[str]
    queue: int = Field(description="The most requests that may be waiting or running.")
    max_upload_bytes: int = MAX_UPLOAD_BYTES


def api_routes(engine: Engine, health: Health) -> APIRouter:
    router = APIRouter(prefix="/api")

    async def answer(
        command: str,
        identifier: str,
        lexicon: UploadFile | None,
        work: Callable[[Path | None], Result],
        corrected: bool = False,
    ) -> JSONResponse:
        def with_lexicon() -> Result:
            with lexicon_path(lexicon, engine.japanese_lexicon if command == "accent" else engine.lexicon) as path:
                return with_correction(work(path)) if corrected else work(path)

        def record() -> JsonObject:
            result = attempt(identifier, with_lexicon)
            return json_record(command, result) | ({"corrected": _corrected_audio(result)} if corrected else {})

        return reply(await engine.run(record))

    @router.get("/health", operation_id="health", summary="Answers once the models are loaded")
    async def get_health() -> Health:
        return health

    @router.post("/score", **_described("score", "Score English pronunciation", ScoreResult))
    async def post_score(fields: Annotated[ScoreFields, MULTIPART]) -> JSONResponse:
        def work(lexicon: Path | None) -> Result:
            return score(
                as_audio(fields.audio),
                fields.text,
                model=engine.models["gop"],
                lexicon=lexicon,
                american_only=fields.american_only,
                recogniser=engine.recogniser,
            )

        if fields.text is None:
            await engine.fetch_recogniser()
        return await answer("score", _stem(fields.audio), fields.lexicon, work, fields.corrected)

    @router.post("/stress", **_described("stress", "Find and judge English word stress", StressResult))
    async def post_stress(fields: Annotated[StressFields, MULTIPART]) -> JSONResponse:
        def work(lexicon: Path | None) -> Result:
            audio, model = as_audio(fields.audio), engine.models["stress"]
            return stress(audio, fields.text, model=model, lexicon=lexicon, american_only=fields.american_only)

        return await answer("stress", _stem(fields.audio), fields.lexicon, work, fields.corrected)

    @router.post("/match", **_described("match", "Compare the stress of two takes of a word", MatchResult))
    async def post_match(fields: Annotated[MatchFields, MULTIPART]) -> JSONResponse:
        def work(lexicon: Path | None) -> Result:
            first, second = as_audio(fields.first), as_audio(fields.second)
            texts = {"first_text": fields.first_text, "second_text": fields.second_text}
            return match(first, second, fields.word, **texts, model=engine.models["match"], lexicon=lexicon)

        return await answer("match", f"{_stem(fields.first)} {_stem(fields.second)}", fields.lexicon, work)

    @router.post("/accent", **_described("accent", "Label or check Japanese pitch accent", AccentResult))
    async def post_accent(fields: Annotated[AccentFields, MULTIPART]) -> JSONResponse:
        # A browser sends a nameless, empty file for a chooser that was left alone.
        given = fields.audio if fields.audio and (fields.audio.filename or fields.audio.size) else None

        def work(lexicon: Path | None) -> Result:
            return accent(
                as_audio(given) if given else None,
                fields.text,
                reading=fields.reading or None,
                audio_only=fields.audio_only,
                check=fields.check,
                source=fields.source or None,
                model=engine.models["accent"],
                lexicon=lexicon,
            )

        if fields.corrected and not fields.check:
            raise InritsuError("bad_call", "`corrected` moves the accents that `check` finds wrong. Send both.")
        return await answer("accent", _stem(given) if given else "text", fields.lexicon, work, fields.corrected)

    responses = _FAILURES | {200: {"content": {"audio/wav": {}}}}

    @router.post(
        "/say", operation_id="say", summary="Speak in a synthetic voice", response_class=Response, responses=responses
    )
    async def post_say(fields: Annotated[SayFields, MULTIPART]) -> Response:
        japanese = language_of(fields.text, fields.language, fields.reading) == "ja"

        def work() -> bytes:
            with lexicon_path(fields.lexicon, engine.japanese_lexicon if japanese else engine.lexicon) as lexicon:
                said = say(
                    fields.text,
                    slow=fields.slow,
                    language=fields.language,
                    lexicon=lexicon,
                    voice=None if japanese else engine.voice,
                    reading=fields.reading,
                    source=fields.source,
                    model=engine.models["accent"] if japanese else None,
                )
            return wav_bytes(*said.audio)

        if not japanese:
            await engine.fetch_voice()
        return Response(await engine.run(work), media_type="audio/wav")

    return router


def _corrected_audio(result: Result) -> JsonObject | None:
    if not (own := result._corrected):
        return None
    return {"corrections": own.to_dict()["corrections"], "wav": base64.b64encode(wav_bytes(*own.audio)).decode()}


def _stem(upload: UploadFile) -> str:
    return Path(name_of(upload, "audio")).stem


def _described(command: str, summary: str, result: type[Result]) -> JsonObject:
    hints = typing.get_type_hints(result, localns={"CorrectedResult": CorrectedResult})
    public: JsonObject = {
        item.name: (hints[item.name], ...) for item in dataclasses.fields(result) if not item.name.startswith("_")
    }
    public |= {"corrected": (CorrectedAudio | None, None)} if command != "match" else {}
    model = create_model(result.__name__, __doc__=result.__doc__ if "(" not in str(result.__doc__) else None, **public)
    return {"operation_id": command, "summary": summary, "response_model": model, "responses": _FAILURES}
