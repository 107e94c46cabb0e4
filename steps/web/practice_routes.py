"""What the practice page asks. The browser keeps the takes, and the server nothing."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from fastapi import APIRouter, Response, UploadFile
from pydantic import Field, FiniteFloat

from ...utils.english.phones import PHONES
from ...utils.errors import InritsuError
from ...utils.formats.audio import wav_bytes
from ...utils.formats.text import JsonObject
from ...utils.formats.utterance import Utterance
from ...utils.habits.diagnosis import CUE_NAMES
from ...utils.habits.profile import ScoredWord
from ...utils.report.feedback import GOOD, Feedback, feedback_html
from ...utils.report.pages import render
from ...utils.stress.cues import sentence
from ...utils.stress.paper.features import CUES
from ..api.accent import AccentResult, accent
from ..api.common import Upload, load_audio, load_lexicon
from ..api.corrected import with_correction
from ..api.habits import Spoken, diagnosed, scored_words
from ..api.match import match_words
from ..api.say import SLOW
from ..api.say_english import said_phones
from ..api.say_japanese import said_symbols
from ..api.score import score
from ..feedback import feedback_of
from ..feedback.english import match_feedback
from ..feedback.japanese import comparison_feedback
from .api_routes import MULTIPART
from .engine import Engine
from .pages import TEMPLATES
from .uploads import Fields, as_audio

_TAKE, _TEACHER = "your take", "the teacher's take"
_MOST_HABIT_WORDS, _MOST_SOUNDS = 1000, 200


class TakeFields(Fields):
    language: Literal["en", "ja"]
    text: str
    audio: UploadFile


class FreeTakeFields(Fields):
    audio: UploadFile


class SoundsFields(Fields):
    language: Literal["en", "ja"]
    sounds: str = Field(max_length=_MOST_SOUNDS)
    slow: bool = False


class ComparisonFields(TakeFields):
    teacher: UploadFile


class HabitWord(Fields):
    # A row for each syllable that the stress could be on.
    cue_scores: list[Annotated[list[FiniteFloat], Field(min_length=len(CUES), max_length=len(CUES))]] = Field(
        min_length=2, max_length=30
    )
    stress: int = Field(ge=0)
    alone: bool


class HabitWords(Fields):
    words: list[HabitWord] = Field(max_length=_MOST_HABIT_WORDS)


def practice_routes(engine: Engine) -> APIRouter:
    router = APIRouter(prefix="/practice", include_in_schema=False)

    async def answer(work: Callable[[], JsonObject]) -> JsonObject:
        try:
            return {"status": "ok", **await engine.run(work)}
        except InritsuError as error:
            raise InritsuError(error.status, sentence(error.message.removeprefix(f"{_TAKE}: ").rstrip("."))) from None

    @router.post("/take")
    async def take(fields: Annotated[TakeFields, MULTIPART]) -> JsonObject:
        return await answer(lambda: _take(engine, fields))

    @router.post("/free")
    async def free(fields: Annotated[FreeTakeFields, MULTIPART]) -> JsonObject:
        await engine.fetch_recogniser()
        return await answer(lambda: _english_take(engine, as_audio(fields.audio, _TAKE), None))

    @router.post("/say")
    async def say(fields: Annotated[SoundsFields, MULTIPART]) -> Response:
        if fields.language == "en":
            await engine.fetch_voice()
        return Response(await engine.run(lambda: wav_bytes(*_said(engine, fields))), media_type="audio/wav")

    @router.post("/compare")
    async def compare(fields: Annotated[ComparisonFields, MULTIPART]) -> JsonObject:
        return await answer(lambda: {"html": feedback_html(_comparison(engine, fields))})

    @router.post("/words")
    async def words(fields: Annotated[TakeFields, MULTIPART]) -> JsonObject:
        return await answer(lambda: {"words": _habit_words(engine, fields)})

    @router.post("/habits")
    async def habits(given: HabitWords) -> JsonObject:
        return await answer(lambda: {"html": _habits(engine, given.words)})

    return router


def _checked(engine: Engine, audio: Upload, text: str) -> AccentResult:
    return accent(audio, text, check=True, model=engine.models["accent"], lexicon=engine.japanese_lexicon)


def _take(engine: Engine, fields: TakeFields) -> JsonObject:
    audio = as_audio(fields.audio, _TAKE)
    if fields.language == "en":
        return _english_take(engine, audio, fields.text)
    feedback = feedback_of(with_correction(_checked(engine, audio, fields.text)))
    right = sum(mark.verdict == GOOD for mark in feedback.marks)
    return _shown(feedback, f"{right} of {len(feedback.marks)} right", right / len(feedback.marks))


def _english_take(engine: Engine, audio: Upload, text: str | None) -> JsonObject:
    result = score(audio, text, model=engine.models["gop"], lexicon=engine.lexicon, recogniser=engine.recogniser)
    if result.status != "ok":
        raise InritsuError(result.status, result.message)
    shown = _shown(feedback_of(with_correction(result)), f"{result.total:.1f} / 10", result.total / 10)
    return shown | {"transcript": result.transcript}


def _shown(feedback: Feedback, summary: str, share: float) -> JsonObject:
    marks = [{"text": mark.text, "verdict": mark.verdict} for mark in feedback.marks]
    return {"html": feedback_html(feedback), "summary": summary, "share": share, "marks": marks}


def _said(engine: Engine, fields: SoundsFields) -> tuple[np.ndarray, int]:
    slowness, phones = SLOW if fields.slow else 1.0, tuple(fields.sounds.split())
    if fields.language == "ja":
        return said_symbols(fields.sounds, slowness, engine.models["accent"])
    if not phones or any(not re.fullmatch(f"({'|'.join(PHONES)})[012]?", phone) for phone in phones):
        raise InritsuError("bad_call", f"'{fields.sounds[:40]}' is not ARPAbet. Reload the page.")
    return said_phones(phones, slowness, engine.voice)


def _comparison(engine: Engine, fields: ComparisonFields) -> Feedback:
    takes = as_audio(fields.teacher, _TEACHER), as_audio(fields.audio, _TAKE)
    if fields.language == "ja":
        feedback = comparison_feedback(*(_checked(engine, audio, fields.text) for audio in takes))
    elif results := match_words(*takes, fields.text, model=engine.models["match"], lexicon=engine.lexicon):
        feedback = match_feedback(results)
    else:
        return Feedback(notice="The takes share no word of two syllables or more, so there is no stress to compare.")
    views = [replace(view, title=audio.name) for view, audio in zip(feedback.views, takes, strict=True)]
    return replace(feedback, views=views)


def _habit_words(engine: Engine, fields: TakeFields) -> list[HabitWord]:
    model, (name, samples) = engine.habits_model(), load_audio(as_audio(fields.audio, _TAKE))
    words, said, *_ = scored_words(model, load_lexicon(engine.lexicon), Utterance(name, "", fields.text, ""), samples)
    return [HabitWord(cue_scores=word.cue_scores.tolist(), stress=word.stress, alone=said == 1) for word in words]


def _habits(engine: Engine, words: list[HabitWord]) -> str:
    model, spoken = engine.habits_model(), Spoken()
    for word in words:
        if word.stress >= len(word.cue_scores):
            raise InritsuError("bad_call", "a word's stress is past its syllables. Forget the takes, and start again.")
        spoken.add([ScoredWord(np.array(word.cue_scores), word.stress)], 0, alone=word.alone)
    found = diagnosed(model, "you", spoken)
    return render("habits.html", TEMPLATES, found=found, needed=model.min_words, names=CUE_NAMES)
