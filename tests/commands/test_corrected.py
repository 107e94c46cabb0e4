"""`--corrected`, and the editing beneath it."""

import shutil
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CORPORA, call, refused, said_in_japanese, sung

import inritsu
from inritsu.steps.bench.corrections import TRIALS, has_click, praat_pitches
from inritsu.utils.dsp.editing import Contours, Edit, edited
from inritsu.utils.formats.audio import read_audio, write_audio
from inritsu.utils.practice.faults import StressFault

NEEDS_PRAAT = pytest.mark.skipif(not shutil.which("praat"), reason="needs praat on PATH")
TIMES = np.arange(16000) / 16000
HUM = Contours.of(sum(np.sin(2 * np.pi * 150 * k * TIMES) / k**2 for k in range(1, 9)) / 3)


def hum_edited(first, size, semitones, stretch):
    frames, ones = slice(first, min(first + size, 201)), np.ones(min(size, 201 - first))
    return edited(HUM, [Edit(frames, HUM.tracked[frames] + semitones, 0 * ones, stretch * ones, ones > 0)])


@settings(max_examples=25)
@given(st.integers(0, 190), st.integers(2, 80), st.floats(-5, 7), st.floats(0.4, 3))
def test_an_edit_changes_nothing_far_from_it_and_leaves_no_step(first, size, semitones, stretch):
    new, size = hum_edited(first, size, semitones, stretch).samples, min(size, 201 - first)
    assert len(new) == pytest.approx(16000 + 80 * size * (stretch - 1), abs=1)
    head, tail = max(80 * (first - 7), 0), max(16000 - 80 * (first + size + 7), 0)
    assert np.array_equal(new[:head], HUM.samples[:head])
    assert np.array_equal(new[len(new) - tail :], HUM.samples[16000 - tail :])
    assert np.abs(np.diff(new[400:-400])).max() < 2 * np.abs(np.diff(HUM.samples)).max()


@NEEDS_PRAAT
def test_praat_finds_the_pitch_that_was_asked_for():
    inside, outside = map(np.median, praat_pitches(hum_edited(60, 60, 4, 2).samples, [(0.4, 0.8), (1.05, 1.2)]))
    assert (inside - outside, outside) == pytest.approx((4, 12 * np.log2(150)), abs=0.2)


@pytest.mark.parametrize("short, long", [(0.04, 0.14), (0.04, 0.06), (0.06, 0.2), (0.1, 0.1)])
def test_the_new_stress_outlasts_the_old_however_short_it_was(short, long):
    vowels = [(0.2, 0.2 + short), (0.4, 0.4 + long)]
    new = edited(HUM, [StressFault(0, 0.15, 0.7, vowels, 0, final=True).edit(HUM, 1.0)])
    stressed, other = (new.new_time(end) - new.new_time(start) for start, end in vowels)
    assert stressed > 0.129 and stressed > 1.49 * other


@pytest.mark.parametrize("command", ["stress", "score"])
def test_a_wrong_stress_is_moved_and_the_other_words_stay(command, words, tmp_path, capfd):
    text = "We remember the yelˈlow umbrella"
    _, _, note = call(capfd, command, words["sentence"], text, "--corrected", tmp_path / "new.wav")
    before, after = (inritsu.stress(path, text).words for path in (words["sentence"], tmp_path / "new.wav"))
    assert (before[3].verdict, after[3].verdict) == ("wrong", "right") and "now right" in note
    old, new = read_audio(words["sentence"]), read_audio(tmp_path / "new.wav")
    head, tail = round(16000 * (before[3].start - 0.06)), len(old) - round(16000 * (before[3].end + 0.06))
    assert np.allclose(new[:head], old[:head], atol=0.002) and np.allclose(new[-tail:], old[-tail:], atol=0.002)


@pytest.mark.parametrize("tones", ["HLL", "MHL", "MHH"])
def test_each_hashi_becomes_each_other(tones):
    audio = sung("ハシガ", tones), 16000
    for text, accent in (("箸が", 1), ("橋が", 2), ("端が", 0)):
        fixed = inritsu.corrected(inritsu.accent(audio, text, check=True))
        assert inritsu.accent(fixed.audio, text, check=True).phrases[0].heard == accent
        assert len(fixed.audio[0]) == len(audio[0])


def test_a_click_would_be_noticed():
    samples = said_in_japanese("^ア[オ]イ#ウ]ミ$")[0]
    fixed = inritsu.corrected(inritsu.accent((audio := sung("ハシガ", "HLL"), 16000), "橋が", check=True))
    (own,) = fixed.corrections
    assert not has_click(audio, fixed, own)
    fixed.audio[0][round(16000 * (own.new_end + 0.03))] += samples.max()
    assert has_click(audio, fixed, own)


def test_a_batch_writes_a_folder_and_a_right_take_is_left_as_it_is(words, tmp_path, capfd):
    (tmp_path / "t.csv").write_text(f"audio,text\n{words['noun']},reˈcord\n{words['verb']},reˈcord\nlost.wav,a\n")
    status, _, note = call(capfd, "stress", "--batch", tmp_path / "t.csv", "--corrected", tmp_path / "out")
    assert status == 1 and "as it was" in note
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["noun.wav", "verb.wav"]
    assert np.allclose(read_audio(tmp_path / "out/verb.wav"), read_audio(words["verb"]), atol=0.01)


def test_no_original_is_replaced_and_a_bad_call_is_named(words, tmp_path, capfd):
    write_audio(take := tmp_path / "a.wav", read_audio(words["noun"]))
    (tmp_path / "a.txt").write_text("reˈcord")
    original = take.read_bytes()
    for arguments, fragment in (
        (("stress", take, "reˈcord", "--corrected", take), "would replace"),
        (("score", "--batch", tmp_path, "--corrected", tmp_path), "would replace"),
        (("accent", take, "橋が", "--check", "--corrected", tmp_path), "would replace"),
        (("stress", take, "reˈcord", "--corrected", tmp_path / "b.mp3"), ".wav or .flac"),
        (("accent", take, "橋が", "--corrected", tmp_path / "b.wav"), "Add --check"),
    ):
        status, _, error = call(capfd, *arguments)
        assert status == 2 and fragment in error and take.read_bytes() == original
    with refused("bad_call", "accent with check"):
        inritsu.corrected(inritsu.accent(None, "橋が"))


@NEEDS_PRAAT
@pytest.mark.corpora
@pytest.mark.parametrize("kind", ["natives' words under another stress", "Japanese words under a homophone"])
def test_real_words_are_then_right_and_praat_agrees(kind):
    trials = list(islice(TRIALS[kind](str(CORPORA), "dev"), 12))
    assert np.mean([trial.right for trial in trials]) >= 0.8 and not any(trial.click for trial in trials)
    assert np.mean([trial.pitch for trial in trials if trial.pitch is not None]) >= 0.8
    assert np.mean([trial.score_change or 0 for trial in trials]) > -0.5
