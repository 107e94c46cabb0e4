import itertools
from dataclasses import replace

import numpy as np
import pytest
from support import ROOT, refused, said_in_japanese

from inritsu.steps.api.common import load_model
from inritsu.utils.accent import conventional
from inritsu.utils.accent.acoustic import AcousticSettings, Spoken, train_acoustic
from inritsu.utils.accent.adaptation import adapted_labellers
from inritsu.utils.accent.contexts import NUMBERS, Units, make_questions
from inritsu.utils.accent.ear import Hearing
from inritsu.utils.accent.labeller import Labeller
from inritsu.utils.accent.probes import probes
from inritsu.utils.accent.rescore import Rescorer
from inritsu.utils.accent.text_model import Phrasing
from inritsu.utils.accent.vocoder_features import static_features
from inritsu.utils.dsp.tracks import Tracks, TrackSettings, analyse
from inritsu.utils.formats.intervals import Interval
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.phrases import make_phrases, to_symbols
from inritsu.utils.japanese.timing import timing_of
from inritsu.utils.workflow.config import read_yaml

QUESTIONS = read_yaml(ROOT / "conf/questions/japanese.yaml")


@pytest.fixture(scope="module")
def labeller():
    return load_model("accent", None, Labeller.load)


@pytest.mark.parametrize("system", ["text", "plain_text"])
def test_the_whole_lists_are_every_labelling_and_sum_to_one(labeller, system):
    sentence = analyse_text("水を飲む人")
    candidates = getattr(labeller, system).candidates(sentence, {3}, 1000, 1000)
    assert len(candidates) == 2 ** (len(sentence.words) - 2) and all(3 in c.edges for c in candidates)
    assert sum(np.exp(c.log_probability) for c in candidates) == pytest.approx(1)
    for c in candidates:
        assert sorted(map(tuple, c.accents.tolist())) == list(itertools.product(*map(range, np.diff(c.edges))))
        assert np.exp(c.accent_log_probabilities).sum() == pytest.approx(1)


def test_contexts_and_questions():
    timing = timing_of([Interval(k + (k > 2), k + (k > 2) + 1, phone) for k, phone in enumerate("k a i o N u".split())])
    contexts = Units.of(timing, ()).contexts([0, 2, 5], np.array([[1, 0]]))[0]
    numbers = dict(zip(NUMBERS, (contexts[:, 5:].astype(int) - 32).T.tolist(), strict=True))
    assert numbers["mora_from_nucleus"] == [0, 0, 1, 1, -2, -1, 0] and numbers["is_high"] == [1, 1, 0, 0, 0, 1, 1]
    assert (
        numbers["previous_accent"][-1] == 1
        and numbers["next_moras"][0] == 3
        and numbers["breath_group"] == [1] * 4 + [2] * 3
    )
    questions = make_questions(QUESTIONS)
    asked = questions.names.index("phone[1] is voiceless or pause")
    assert np.flatnonzero(questions.answers[asked, contexts[:, questions.columns[asked]]]).tolist() == [2, 6]


def test_the_hsmm_hears_accents_and_sharing_work_keeps_the_winner():
    edges = [0, 4, 8]

    def heard(moras, accents):
        samples, labels = said_in_japanese(to_symbols(make_phrases(list(moras), edges, accents, ())))
        return Spoken.of(static_features(samples, 60, 500), Units.of(timing_of(labels), ()), "one", edges, accents)

    strings = ("アマモナラマノミ", "ナモマラミノマナ", "マノラミアナモマ")
    data = [heard(moras, accents) for moras in strings for accents in itertools.product(range(4), repeat=2)]
    model, transforms = train_acoustic(data, QUESTIONS, AcousticSettings(monophone_rounds=1))
    every = Phrasing(edges, 0.0, np.array(list(itertools.product(range(4), repeat=2))), np.zeros(16))
    right = []
    for accents in every.accents[::2].tolist():
        spoken = heard("ナマノラモマナミ", accents)
        rescorer = Rescorer(model, spoken, transforms["one"], [every], stream_weights=(0.05, 0.05, 1.0))
        assert rescorer.best(1.0, shortlist=4) == rescorer.best(1.0, shortlist=None)
        right += list(np.equal(rescorer.best(1.0)[1], accents))
    # Chance is a quarter.
    assert np.mean(right) > 0.6


def test_three_points_find_a_knee():
    times = np.arange(125) * 0.008
    tracks = Tracks(np.column_stack([np.zeros((125, 11)), 150 * np.exp(np.maximum(times - 0.55, 0))]), 0.008)
    timing = timing_of([Interval(0.1, 0.5, "a"), Interval(0.5, 0.9, "i")])
    assert conventional.three_points(tracks, timing, [1])[0] == pytest.approx([0, 1, 0.05], abs=0.02)
    assert conventional.five_points(tracks, timing, [0, 1, 2])[0] == pytest.approx(0, abs=1e-6)


def test_a_probe_misleads_the_text_model_and_nothing_else(labeller):
    sentence = analyse_text("荷物を運ぶ")
    (probe,) = probes(labeller, sentence, (), np.random.default_rng(0))
    assert (probe.start, probe.stop, probe.accent) == (0, 4, 1) and probe.misled.moras == sentence.moras
    assert labeller.type_probabilities(probe.misled, [0, 4, 7], None)[0].argmax() == probe.wrong != 1


def test_audio_only_ignores_the_dictionarys_accents(labeller):
    samples, labels = said_in_japanese("^イノチヲ#マモ]ル$")
    sentence = analyse_text("命を守る")
    hearing = Hearing.of(analyse(samples, TrackSettings()), timing_of(labels), sentence.moras)
    scrambled = replace(
        sentence,
        words=tuple(replace(w, accent=2, phrase_accent=2, rule="C4", starts_phrase=True) for w in sentence.words),
    )
    assert labeller.label(scrambled, (), hearing, audio_only=True) == labeller.label(
        sentence, (), hearing, audio_only=True
    )
    with refused("too_little_data"):
        adapted_labellers(labeller, [(sentence, hearing)])
