"""What the English model voice says for a text, and where the voice comes from."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from ..english.lexicon.lookup import Entry
from ..english.phones import Pronunciation, bare, is_vowel, primary_stresses, syllable_count
from ..english.piper import PiperVoice, voice_files
from ..errors import InritsuError
from ..hub import Pretrained

SOURCE = Pretrained("rhasspy/piper-voices", "787e2bde51f316fdd6727dbe37b765f37c766413")
DEFAULT_VOICE = "en_US-ljspeech-medium"

# CMUdict stresses these, and a voice would make each stand out.
_UNSTRESSED = frozenset(
    "a am an and are as at be been but by can could for from had has have he her him his i if in is it its me my of "
    "or our shall she should than the their them to us was we were will with would you your".split()
)
# The consonants that the voice most often swallows.
_FAINT = frozenset("B D DH F G K P TH V".split())


def files_of_voice(voice: str | os.PathLike[str] | None) -> tuple[Path, Path]:
    """Of a voice's name, its ONNX file, or a folder that holds it. A name is downloaded once."""
    path = Path(os.path.expanduser(voice or DEFAULT_VOICE))
    if voice and path.is_dir():
        found = [own for own in sorted(path.rglob("*.onnx")) if own.with_suffix(".onnx.json").is_file()]
        if not found:
            raise InritsuError("missing_file", f"{path}: no Piper voice in it. Put NAME.onnx and NAME.onnx.json there.")
        path = min(found, key=lambda own: (own.stem != DEFAULT_VOICE, not own.stem.startswith("en_")))
    elif not voice or (len(path.parts) == 1 and path.name.startswith("en_") and not path.suffix):
        return voice_files(SOURCE, path.name, "--voice")
    for needed in (path, Path(f"{path}.json")):
        if not needed.is_file():
            remedy = f"Give a Piper voice's folder or .onnx file, or a name such as {DEFAULT_VOICE}."
            raise InritsuError("missing_file", f"{needed}: no such file. {remedy}")
    return path, Path(f"{path}.json")


@lru_cache(maxsize=2)
def open_voice(model: Path, config: Path) -> PiperVoice:
    return PiperVoice(model, config)


def expected_form(entry: Entry, said: Sequence[str] = ()) -> Pronunciation:
    """The usual form with the expected stress; or of those forms, the one with the phones that were `said`."""
    own = [form for form in entry.forms if syllable_count(form) < 2 or _is_expected(entry, form)]
    forms = own or entry.rightly_stressed or entry.forms
    usual = next((form for form in forms if list(map(bare, form)) == list(said)), forms[0])
    # Where the stress has moved, a voice would keep much of the old one as a secondary stress.
    if usual not in entry.forms:
        return tuple(phone.replace("2", "0") for phone in usual)
    # CMUdict's mark on the end of "thirty" and its like is no stress.
    return (*usual[:-1], "IY0") if usual[-1] == "IY2" and entry.word.endswith("y") else usual


def held(form: Pronunciation) -> Pronunciation:
    """With each faint consonant written twice, which the voice says once, and clearly."""
    return tuple(own for phone in form for own in [phone] * (1 + (phone in _FAINT)))


def _is_expected(entry: Entry, form: Pronunciation) -> bool:
    return bool(set(primary_stresses(form)) & set(entry.expected(syllable_count(form))))


def in_a_sentence(entries: Sequence[Entry]) -> list[Pronunciation]:
    """Function words lose their stress, unless they end a clause or the user has marked them."""
    forms = list(map(expected_form, entries))
    for place, (entry, following) in enumerate(zip(entries, entries[1:], strict=False)):
        if entry.word == "the" and is_vowel(forms[place + 1][0]) and ("DH", "IY0") in entry.pronunciations:
            forms[place] = ("DH", "IY0")
        elif entry.word in _UNSTRESSED and not (following.punctuation or entry.settled_by):
            forms[place] = tuple(phone if "0" in phone else bare(phone) for phone in forms[place])
    return forms
