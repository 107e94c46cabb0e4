"""The accent recipe's 500 candidates against one alignment."""

from __future__ import annotations

from collections.abc import Iterator

from ...local import ROOT
from ...utils.accent.model_file import load_labeller
from ...utils.accent.paper.acoustic import AcousticSettings, Spoken, train_acoustic
from ...utils.accent.paper.contexts import Units
from ...utils.accent.paper.rescore import Rescorer
from ...utils.accent.paper.vocoder_features import static_features
from ...utils.dsp.tracks import analyse
from ...utils.formats.audio import read_audio
from ...utils.japanese.aligner import align
from ...utils.japanese.recording import sentence_of
from ...utils.workflow.config import read_yaml
from ..api.common import load_model
from .common import Comparison, timed, utterances

# What stage 6 chooses for the shipped text model and a known speaker.
_ALPHA, _STREAM_WEIGHTS = 0.025, (0.01, 0.01, 1.0)
_TESTS = 8


def rescoring(corpora: str) -> Iterator[Comparison]:
    """The model is a small one, trained here on PJS under the text model's labels."""
    labeller, data = load_model("accent", None, load_labeller), []
    for u in utterances(corpora, "pjs", 48):
        samples, sentence = read_audio(u.audio), sentence_of(u)
        timing = align(samples, analyse(samples, labeller.features), sentence).timing
        candidates = labeller.text.candidates(sentence.split_at(timing.pauses), timing.pauses, 10, 50)
        statics = static_features(samples, labeller.features.lowest_f0, labeller.features.highest_f0)
        first = candidates[0].edges, candidates[0].accents[0].tolist()
        data.append((Spoken.of(statics, Units.of(timing, sentence), "pjs", *first), candidates))
    questions = read_yaml(ROOT / "conf" / "questions" / "japanese.yaml")
    model, transforms = train_acoustic(
        [spoken for spoken, _ in data[_TESTS:]], questions, AcousticSettings(context_rounds=1)
    )
    tests, own = data[:_TESTS], transforms["pjs"]
    one, _ = timed(lambda: [model.align(model.statistics(s.frames(own)), s.contexts, s.edges) for s, _ in tests])
    shared, winners = timed(
        lambda: [Rescorer(model, s, own, candidates, _STREAM_WEIGHTS).best(_ALPHA) for s, candidates in tests], 3
    )
    same = sum(
        Rescorer(model, s, own, c, _STREAM_WEIGHTS).best(_ALPHA, None) == winner
        for (s, c), winner in zip(tests, winners, strict=True)
    )
    check = f"same winner as full rescoring in {same} of {_TESTS}"
    yield Comparison("rescoring 500 candidates", "one alignment", shared, one, check, same == _TESTS)
