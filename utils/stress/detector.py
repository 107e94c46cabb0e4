"""The shipped detector: one network over a word's syllables, as an ONNX graph, and its verdict."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import expit

from ..dsp.tracks import TrackSettings
from ..english.acoustic.model import AcousticModel, find_model
from ..english.alignment.aligned_reading import AlignedReading
from ..english.alignment.words import AlignedWord
from ..english.lexicon.lookup import MARK, Entry
from ..formats.arrays import Arrays, write_arrays
from ..formats.onnx_session import open_session
from ..formats.text import JsonObject
from ..learn.choice import softmax
from ..learn.named import matrix_of
from ..verdicts import UNSURE, WRONG
from .inputs import WordInputs, sentence_inputs
from .judgement import ONE_SYLLABLE, Judgement, as_level, explained, unless_garbled
from .verdict import SETTING, Calibration, Stress, evidence_of

MODEL_KIND = "stress model"
INPUTS, OUTPUTS = ("measures", "states"), ("scores", "level")


@dataclass(frozen=True)
class StressNetwork:
    """An ensemble. Its graph answers for each member."""

    graph: bytes
    # The phones model's layers, from 1, and the named measures that it reads.
    layers: tuple[int, ...]
    names: tuple[str, ...]
    # For each member, the training speakers that were kept from it.
    held_out: tuple[tuple[str, ...], ...]

    def stress(self, inputs: WordInputs, speaker: str = "") -> Stress:
        """A training speaker is heard by the member that never learnt from that voice."""
        given = matrix_of(inputs.columns, self.names)[None], inputs.states[None].astype(np.float32)
        scores, level = self._session.run(None, dict(zip(INPUTS, given, strict=True)))
        members = [k for k, speakers in enumerate(self.held_out) if speaker in speakers] or slice(None)
        probabilities = softmax(scores[members, 0].mean(axis=0).astype(float))
        setting = {name: float(inputs.columns[name][0]) for name in SETTING}
        return Stress(probabilities, float(expit(level[members, 0].mean())), bool(inputs.columns["alone"][0]), setting)

    @cached_property
    def _session(self) -> Any:
        return open_session(self.graph)


@dataclass(frozen=True)
class Detector:
    features: TrackSettings
    acoustic_model: AcousticModel
    network: StressNetwork
    calibration: Calibration = field(default_factory=Calibration)
    align = None

    def stresses(self, reading: AlignedReading, speaker: str = "") -> dict[int, Stress]:
        """For each word of two syllables or more, by its number among those that were said."""
        if (heard := reading.heard).listener != self.acoustic_model.digest:
            # Another phones model followed the reading. Its frames are the same, and its states are not.
            posteriors, states = self.acoustic_model.hear(heard.samples, *heard.tracks.speech_seconds)
            reading = reading.heard_as(heard._replace(posteriors=posteriors, states=states))
        inputs = sentence_inputs(reading, self.network.layers)
        return {index: self.network.stress(own, speaker) for index, own in inputs.items()}

    def judge(self, reading: AlignedReading) -> list[Judgement]:
        stresses = self.stresses(reading)
        return [
            unless_garbled(self.judged(stresses[index], reading, reading.words, index, entry), reading, index)
            if index in stresses
            else ONE_SYLLABLE
            for index, entry in enumerate(reading.entries)
        ]

    def judged(
        self, stress: Stress, reading: AlignedReading, words: Sequence[AlignedWord], index: int, entry: Entry
    ) -> Judgement:
        """`words` and `entry` say what is expected."""
        word, marked = words[index], entry.settled_by == MARK
        evidence = evidence_of(stress, word, settled=bool(entry.settled_by)) if word.expected else None
        verdict = self.calibration.verdict(evidence) if evidence else UNSURE
        found = explained(stress.probabilities, verdict, reading.tracks, words, index, entry)
        if evidence is None or found.verdict != WRONG:
            return found
        if reading.troubled:
            return found.doubted("the recording is too poor to be sure")
        if entry.is_name and not marked:
            return found.doubted("a name may be stressed in another way")
        return as_level(found, word) if self.calibration.is_level(evidence) else found

    def pack(self) -> tuple[JsonObject, Arrays]:
        header = {
            "acoustic_model": self.acoustic_model.digest,
            "features": asdict(self.features),
            "network": {name: getattr(self.network, name) for name in ("layers", "names", "held_out")},
            "calibration": asdict(self.calibration),
        }
        return header, {"network_onnx": np.frombuffer(self.network.graph, np.uint8)}

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays, places: Iterable[Path], path: Path) -> Detector:
        """`places` are where its acoustic model may be."""
        stored = header["network"]
        lists = tuple(stored["layers"]), tuple(stored["names"]), tuple(map(tuple, stored["held_out"]))
        return cls(
            TrackSettings(**header["features"]),
            find_model(header["acoustic_model"], places, path),
            StressNetwork(arrays["network_onnx"].tobytes(), *lists),
            Calibration(**header["calibration"]),
        )

    def save(self, path: Path) -> None:
        write_arrays(path, MODEL_KIND, *self.pack())
