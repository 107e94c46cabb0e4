from pathlib import Path

import numpy as np
import pytest
from support import refused, said, said_in_japanese

from inritsu.utils.dsp.degrade import with_noise
from inritsu.utils.dsp.tracks import TrackSettings, analyse
from inritsu.utils.errors import InritsuError, require
from inritsu.utils.japanese.aligner import align
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.kana import split_moras
from inritsu.utils.japanese.timing import timing_of
from inritsu.utils.japanese.transitions import CHANGES, change_scores

TEXT = "東京の大学で新しい先生に会った"


def aligned(samples, text):
    return align(samples, analyse(samples, TrackSettings()), analyse_text(text))


@pytest.fixture(scope="module")
def spoken():
    samples, labels = said_in_japanese("^トーキョーノ#ダイガクデ_アタラシ]ー#センセ]ーニ#アッタ$")
    return samples, timing_of(labels)


def test_it_finds_the_synthesisers_times_and_a_pause_that_the_text_lacks(spoken):
    samples, truth = spoken
    found = aligned(samples, TEXT)
    assert split_moras("".join(found.timing.moras)) == truth.moras and found.timing.pauses == truth.pauses == {10}
    assert np.abs(found.timing.spans - truth.spans)[:, 0].mean() < 0.025
    assert not found.left_out and not found.unsaid and found.fits(0, len(truth.moras))


def test_the_search_agrees_with_pydominos_own():
    samples, _ = said_in_japanese("^アナタワ#ゲ]ンキナ#コドモダ$")
    ours = aligned(samples, "あなたは元気な子供だ").timing.phones
    names = " ".join(["pau", *(phone.label for phone in ours), "pau"])
    theirs = require("pydomino").Aligner().align((0.5 * samples / np.abs(samples).max()).astype(np.float32), names, 3)
    assert (
        np.median([abs(phone.start - start) for phone, (start, _, _) in zip(ours, theirs[1:-1], strict=True)]) < 0.015
    )


def test_the_changes_of_phone_are_in_the_networks_order():
    # pydomino keeps its own list only inside its compiled module.
    compiled = Path(require("pydomino.pydomino_cpp").__file__).read_bytes()
    assert "\n".join(map(" ".join, CHANGES)).encode() in compiled
    assert change_scores(said_in_japanese("^サカナ$")[0]).shape[1] == len(CHANGES) + 1


def test_a_breath_is_a_pause(spoken):
    samples, truth = spoken
    start, end = (round(16000 * time) for time in (truth.spans[9, 2], truth.spans[10, 0]))
    breath = 0.05 * samples.std() * np.random.default_rng(0).standard_normal(6000)
    timing = aligned(np.concatenate([samples[:start], breath, samples[end:]]), TEXT).timing
    assert timing.pauses == {10}
    assert (
        -0.1 < timing.spans[9, 2] - start / 16000 < 0.02 and -0.02 < timing.spans[10, 0] - (start + 6000) / 16000 < 0.1
    )


def test_a_long_recording_is_heard_in_windows(spoken):
    samples, truth = spoken
    timing = aligned(np.tile(samples, 5), "。".join([TEXT] * 5)).timing
    assert len(samples) * 5 > 16000 * 17
    assert timing.spans[-len(truth.moras) :, 0] - 4 * len(samples) / 16000 == pytest.approx(truth.spans[:, 0], abs=0.08)


@pytest.mark.parametrize("symbols, reading", [("アシタ]ワ#ハレ]ル", "アシタ"), ("アス]ワ#ハレ]ル", "アス")])
def test_the_audio_chooses_the_reading(symbols, reading):
    assert "".join(aligned(said_in_japanese(symbols)[0], "明日は晴れる").sentence.words[0].moras) == reading


@pytest.mark.parametrize("first", [True, False])
def test_other_speech_is_left_out(spoken, first):
    (samples, truth), other = spoken, said_in_japanese("^エ]ート#ジュ]ンビワ#イ]ーデスカ$")[0]
    found = aligned(np.concatenate([other, samples] if first else [samples, other]), TEXT)
    assert found.timing.spans[:, 0] - first * len(other) / 16000 == pytest.approx(truth.spans[:, 0], abs=0.08)
    assert sum(end - start for start, end in found.left_out) > 0.8


def test_the_end_of_a_recording_that_is_cut_short_is_unsaid(spoken):
    samples, truth = spoken
    found = aligned(samples[: round(16000 * truth.spans[15, 0])], TEXT)
    assert set(range(16, len(truth.moras))) <= set(found.unsaid) <= set(range(14, len(truth.moras)))
    assert found.timing.spans[:13, 0] == pytest.approx(truth.spans[:13, 0], abs=0.08)


@pytest.mark.parametrize("text", ["昨日は家族と一緒に公園を散歩しました", TEXT * 5, "水を飲む"])
def test_other_words_are_refused(spoken, text):
    with refused("text_mismatch", "Check that the text"):
        aligned(spoken[0], text)


def test_english_and_a_beep_are_refused():
    beep = np.pad(np.sin(2 * np.pi * 220 * np.arange(12000) / 16000), 4000)
    for samples in (beep, said("Y EH1 L OW0, AH0 M B R EH1 L AH0")):
        with refused("text_mismatch"):
            aligned(samples, "水を飲む")


def test_a_refusal_says_when_noise_may_be_the_cause(spoken):
    with refused("text_mismatch", "noisy"):
        aligned(with_noise(spoken[0], 8, np.random.default_rng(0)), "昨日は家族と一緒に公園を散歩しました")
    with pytest.raises(InritsuError) as caught:
        aligned(spoken[0], "昨日は家族と一緒に公園を散歩しました")
    assert "noisy" not in caught.value.message
