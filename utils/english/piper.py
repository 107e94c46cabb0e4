"""English speech from ARPAbet phones, by a Piper voice's ONNX file."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..errors import InritsuError, require
from ..formats.audio import RATE, resample
from ..formats.onnx_session import open_session
from ..hub import Pretrained
from .phones import Pronunciation, bare, ipa, is_vowel

# Where the symbols that the voices learnt from, espeak-ng's British ones, differ from our IPA.
_SYMBOLS = dict(pair.split("=") for pair in "AA=ɒ AE=a AO=ɔː ER=ɜːɹ ER0=əɹ IY=iː IY0=i OW=əʊ UW=uː".split())
_BEFORE_R = {"AA": "ɑː", "EH": "eə", "IH": "iə", "UH": "ʊə"}
_STRESS_MARKS = {"1": "ˈ", "2": "ˌ"}


class PiperVoice:
    def __init__(self, model: Path, config: Path, seed: int = 0) -> None:
        """What it says depends on the seed, and on all that it has said before."""
        require("onnxruntime").set_seed(seed)
        try:
            described = json.loads(config.read_bytes())
            self._ids, self.rate = described["phoneme_id_map"], described["audio"]["sample_rate"]
            self._noise = described["inference"]["noise_scale"], described["inference"]["noise_w"]
            self._session = open_session(model)
        # ONNX Runtime's errors have no common class.
        except Exception:
            raise InritsuError("bad_model", f"{model}: damaged, or not a Piper voice. Get it again.") from None
        self._speaker = {"sid": np.zeros(1, np.int64)} if described.get("num_speakers", 1) > 1 else {}

    def speak(self, words: Sequence[Pronunciation], slowness: float = 1.0) -> np.ndarray:
        samples = self._samples(" ".join(map(written_for_piper, words)) + ".", slowness, *self._noise)
        return np.pad(resample(samples, self.rate, RATE), RATE // 8)

    def recite(self, words: Sequence[Pronunciation], marks: Sequence[str], slowness: float) -> np.ndarray:
        """One sentence, with the punctuation after each word. It is at the voice's own rate, and always the same."""
        text = " ".join(written_for_piper(word) + mark for word, mark in zip(words, marks, strict=True))
        return self._samples(text, slowness, 0.0, 0.0)

    def _samples(self, text: str, slowness: float, noise: float, timing_noise: float) -> np.ndarray:
        if lacking := set(text) - set(self._ids):
            raise InritsuError("bad_model", f"the voice cannot say '{min(lacking)}'. Give an English Piper voice.")
        # The voices expect a start, an end, and the blank after every symbol.
        ids = [number for symbol in f"^{text}" for number in (*self._ids[symbol], *self._ids["_"])] + self._ids["$"]
        inputs = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array([noise, slowness, timing_noise], np.float32),
        }
        return self._session.run(None, inputs | self._speaker)[0].ravel().astype(np.float64)


def voice_files(source: Pretrained, name: str, setting: str) -> tuple[Path, Path]:
    """The model and config of a name such as en_US-john-medium. A folder may hold them at its top."""
    locale, *rest = name.split("-")
    stem = "/".join([locale.partition("_")[0], locale, *rest, name])
    if source.folder and (source.folder / f"{name}.onnx").is_file():
        stem = name
    return source.file(f"{stem}.onnx", setting), source.file(f"{stem}.onnx.json", setting)


def written_for_piper(phones: Pronunciation) -> str:
    written = ""
    for place, phone in enumerate(phones):
        closing_r = phones[place + 1 : place + 2] == ("R",) and not any(map(is_vowel, phones[place + 2 : place + 3]))
        symbols = _SYMBOLS | _BEFORE_R if closing_r else _SYMBOLS
        written += _STRESS_MARKS.get(phone[-1], "") + (symbols.get(phone) or symbols.get(bare(phone)) or ipa(phone))
    return written
