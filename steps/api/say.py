"""`inritsu.say`."""

from __future__ import annotations

import re
import unicodedata

from ...utils.errors import InritsuError
from .common import PathLike
from .say_result import SayResult

LANGUAGES = ("en", "ja")
# How many times as long slow speech takes.
SLOW = 1.5


def say(
    text: str,
    *,
    slow: bool = False,
    language: str | None = None,
    lexicon: PathLike | None = None,
    voice: PathLike | None = None,
    reading: str | None = None,
    source: str | None = None,
    model: PathLike | None = None,
) -> SayResult:
    """Speak a text in a synthetic voice, with the very phones, stress or accent that the other functions expect.

    `language` is "en" or "ja", and by default follows the script. For English, `voice` is a Piper voice's name, file or
    folder; for Japanese, a .htsvoice file, and `reading`, `source` and `model` are those of `accent`.
    """
    slowness = SLOW if slow else 1.0
    if language_of(text, language, reading) == "ja":
        from .say_japanese import said_in_japanese

        return said_in_japanese(text, slowness, reading, lexicon, voice, source, model)
    if reading or source or model:
        raise InritsuError("bad_call", "a reading, source or model is for Japanese. Drop it, or give Japanese text.")
    from .say_english import said_in_english

    return said_in_english(text, slowness, lexicon, voice)


def language_of(text: str, language: str | None, reading: str | None) -> str:
    if language and language not in LANGUAGES:
        raise InritsuError("bad_call", f"there is no voice for the language '{language[:20]}'. Choose en or ja.")
    return language or ("ja" if reading or re.search("[ぁ-ヺ㐀-鿿]", unicodedata.normalize("NFKC", text)) else "en")
