"""The loaded models, and the one thread that runs them."""

from __future__ import annotations

import asyncio
import gc
import importlib.util
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import numpy as np

from ...utils.english.alignment.aligned_reading import aligned_reading
from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE
from ...utils.habits.model import HabitsModel
from ...utils.japanese.voice import Voice
from ...utils.practice.english_voice import files_of_voice
from ..api.accent import accent
from ..api.common import load_lexicon, load_model, model_in
from ..api.reading import gop_model, listener_for, match_model, stress_model
from ..api.recognition import recogniser_folder

T = TypeVar("T")

_RECIPES = ("stress", "match", "habits", "gop", "accent")
# With a word in kana, an unknown one and a number, each of which loads something of its own.
_JAPANESE = "きのう宝くじとペコリンを3つ買った方"


class Engine:
    """Requests take turns, since RAPT and Open JTalk keep state. So each gets the answer that it would alone."""

    def __init__(
        self,
        experiment: Path | None,
        lexicon: Path | None,
        japanese_lexicon: Path | None,
        voice: str | None = None,
        recogniser: str | None = None,
    ) -> None:
        # By recipe. None is the shipped one, which stands in for any that the experiment lacks.
        self.models = {recipe: experiment and model_in(experiment, recipe) for recipe in _RECIPES}
        if experiment and not any(self.models.values()):
            raise InritsuError("missing_file", f"{experiment}: no trained model in it. Give a directory exp/NAME.")
        self.lexicon, self.japanese_lexicon = lexicon, japanese_lexicon
        self.voice, self.recogniser = voice, recogniser
        self.has_japanese = bool(importlib.util.find_spec("pyopenjtalk"))
        self._thread = ThreadPoolExecutor(1, "inritsu")

    async def run(self, work: Callable[[], T]) -> T:
        return await asyncio.wrap_future(self._thread.submit(work))

    async def fetch_voice(self) -> None:
        """On a thread of its own, so that a download holds up no other request."""
        await asyncio.to_thread(files_of_voice, self.voice)

    async def fetch_recogniser(self) -> None:
        await asyncio.to_thread(recogniser_folder, self.recogniser)

    def warm_up(self) -> None:
        """Load every model, and run the kernels once, which compiles or loads them."""
        self._thread.submit(self._warm_english).result()
        if self.has_japanese:
            self._thread.submit(self._warm_japanese).result()
        # The dictionaries are here to stay, and a collector that walked them would hold up a request.
        gc.freeze()

    def habits_model(self) -> HabitsModel:
        return load_model("habits", self.models["habits"], HabitsModel.load)

    def _warm_english(self) -> None:
        gop_model(self.models["gop"])
        detector, habits = stress_model(self.models["stress"]), self.habits_model()
        for model in (match_model(self.models["match"]).detector, habits):
            listener_for(model.features, model.align)
        # A buzz would be refused as no speech, before the stress is judged. So the steps are taken one by one.
        times = np.arange(RATE) / RATE
        buzz = (times * (130 - 20 * times) % 1 - 0.5) * np.sin(2 * np.pi * times) ** 2
        listener = listener_for(detector.features, detector.align)
        heard, entries = listener.hear(np.pad(buzz, RATE // 4)), load_lexicon(self.lexicon).entries("money 2")[:1]
        listener.follower.follow(heard, entries, {})
        if detector.align is None:
            found = listener.follower.decoder.follow(heard.posteriors, heard.tracks, entries)
            detector.judge(aligned_reading(heard, entries, found))

    def _warm_japanese(self) -> None:
        model, lexicon = self.models["accent"], self.japanese_lexicon
        samples, _ = Voice().speak(accent(None, _JAPANESE, model=model, lexicon=lexicon).hts_labels())
        # A user's lexicon or model may not take this sentence, and all is loaded by then.
        with suppress(InritsuError):
            accent((samples, RATE), _JAPANESE, model=model, lexicon=lexicon, check=True)
