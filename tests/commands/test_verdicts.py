"""The verdict on stress, as `stress`, `score` and `match` give it."""

import shutil
import subprocess

import numpy as np
import pytest
from support import CORPORA, DOUBTED, call, call_json, real, refused, said

import inritsu
from inritsu.local.corpora import read_corpus
from inritsu.steps.api.common import load_model
from inritsu.utils.dsp.psola import overlap_add
from inritsu.utils.english.lexicon import Lexicon
from inritsu.utils.formats.audio import read_audio, write_audio
from inritsu.utils.learn.splits import Splitter
from inritsu.utils.stress.detector import Detector
from inritsu.utils.stress.restress import Change, Cues, restress

TIMES = np.arange(12000) / 16000
SOUNDS = {
    "beep": np.sin(2 * np.pi * 220 * TIMES),
    "buzz": 140 * TIMES % 1 - 0.5,
    "chord": sum(np.sin(2 * np.pi * pitch * TIMES) for pitch in (262, 330, 392)),
    "warble": np.sin(2 * np.pi * 200 * TIMES + 8 * np.sin(20 * TIMES)) * np.sin(13 * TIMES) ** 2,
}


@pytest.mark.parametrize("take, verdict", [("R IH0 K AO1 R D", "right"), ("R EH1 K ER0 D", "wrong")])
def test_the_sentence_calls_for_the_verb_in_stress_and_score_alike(take, verdict):
    audio, text = (said(f"AY1, W AA1 N T, T UW0, {take}, IH0 T", speed=130), 16000), "I want to record it"
    word, scored = inritsu.stress(audio, text).words[3], inritsu.score(audio, text).words[3]
    assert (word.expected, word.expected_by, word.verdict, word.agrees) == ([2], "verb", verdict, verdict == "right")
    assert (scored.verdict, scored.advice, scored.stress < 7.5) == (verdict, word.advice, verdict == "wrong")


@pytest.mark.parametrize("command", ["stress", "score", pytest.param("match", marks=DOUBTED)])
def test_a_wrong_stress_is_explained_wherever_it_is_shown(words, capfd, command):
    (word,) = call_json(capfd, "stress", words["noun"], "reˈcord")[1][0]["words"]
    assert (word["verdict"], word["expected"], word["expected_by"]) == ("wrong", [2], "mark") and word["cues"]
    assert "'re' is" in word["reason"] and "'cord'" in word["advice"]
    teacher = [words["verb"]] if command == "match" else []
    printed = call(capfd, command, *teacher, words["noun"], "reˈcord")[1]
    assert "wrong" in printed and word["advice"][1:] in printed and word["reason"][1:] in printed


@pytest.mark.corpora
@pytest.mark.parametrize(
    "cues, named, remedy",
    [
        (Cues(semitones=6), "pitch", "higher"),
        (Cues(decibels=10), "power", "louder"),
        (Cues(length_ratio=2.4), "length", "longer"),
    ],
)
def test_the_cue_that_moved_the_stress_is_named_first(cues, named, remedy):
    samples, aligner = (
        read_audio(str(real("increase-verb"))),
        load_model("stress", None, Detector.load).aligner(Lexicon()),
    )
    heard = aligner.hear(samples, Lexicon().entries("increase"))
    moved = restress(samples, *heard, [Change(0, 1, 0, cues)], overlap_add)
    (word,) = inritsu.stress((moved, 16000), "inˈcrease").words
    assert (word.detected, word.cues[0]) == (1, named)
    assert remedy in word.advice or word.verdict == "unsure"


@pytest.mark.corpora
def test_match_judges_and_explains_real_takes(capfd):
    noun, verb = real("increase-noun"), real("increase-verb")
    right, wrong = (inritsu.match(noun, take, "increase") for take in (noun, verb))
    assert (right.verdict, wrong.verdict) == ("right", "wrong") and "'in'" in wrong.advice
    printed = call(capfd, "match", noun, verb, "increase")[1]
    assert "wrong" in printed and wrong.advice[1:] in printed and wrong.reason[1:] in printed


@DOUBTED
def test_match_judges_the_second_take_by_the_first(words):
    noun, verb = words["noun"], words["verb"]
    assert [inritsu.match(*pair, "record").verdict for pair in ((noun, noun), (noun, verb))] == ["right", "wrong"]
    assert "'re'" in inritsu.match(noun, verb, "record").advice


def test_a_guessed_stress_gets_no_verdict_until_it_is_marked(words):
    verdicts = [inritsu.stress(words["banana"], text).words[0].verdict for text in ("bananna", "baˈnanna", "ˈbananna")]
    assert verdicts == ["unsure", "right", "wrong"]


def test_unsaid_words_are_skipped_in_every_command(words, tmp_path):
    text = "we remember the beautiful yellow umbrella"
    for command in (inritsu.stress, inritsu.score):
        assert [word.word for word in command(words["sentence"], text).words if word.verdict == "skipped"] == [
            "beautiful"
        ]
    (tmp_path / "t.csv").write_text(f"audio,text\n{words['sentence']},{text}\n")
    assert inritsu.habits(tmp_path / "t.csv")[0].skipped == 1


@pytest.mark.parametrize("sound", [*SOUNDS, "another word"])
def test_what_is_not_the_text_is_refused_in_every_command(words, tmp_path, sound):
    path = tmp_path / "take.wav"
    if sound in SOUNDS:
        write_audio(path, np.pad(0.2 * SOUNDS[sound] * np.hanning(len(TIMES)) ** 0.15, 3000))
    else:
        write_audio(path, said("K AH0 M P Y UW1 T ER0"))
    with refused("text_mismatch", "take.wav", "banana"):
        inritsu.stress(path, "banana")
    for takes in ((words["banana"], path), (path, words["banana"])):
        with refused("text_mismatch", "take.wav"):
            inritsu.match(*takes, "banana")
    (tmp_path / "take.txt").write_text("banana")
    assert [result.status for result in inritsu.habits(tmp_path)] == ["text_mismatch"]
    scored = inritsu.score(path, "banana")
    assert (scored.status, scored.words[0].verdict) == ("text_mismatch", "unsure")


@pytest.mark.corpora
def test_real_takes_of_the_wrong_word_or_word_class():
    with refused("text_mismatch", "computer"):
        inritsu.match(real("banana"), real("computer"), "banana")
    found = [inritsu.stress(real(f"record-{part}"), "I want to record it").words[3] for part in ("noun", "verb")]
    assert [(word.agrees, word.verdict) for word in found] == [(False, "wrong"), (True, "right")]


@pytest.mark.corpora
def test_a_british_stress_is_right_unless_refused():
    path = next((CORPORA / "english-words/eng-play-it").rglob("snd_2945.*"))
    (word,) = inritsu.stress(path, "laboratory").words
    assert (word.detected, word.verdict) == (2, "right")
    assert not inritsu.stress(path, "laboratory", american_only=True).words[0].agrees


PRAAT_SCRIPT = """
sound = Read from file: "in.wav"
level = To Pitch: 0, 75, 500
level = Get quantile: 0, 0, 0.5, "Hertz"
selectObject: sound
Formula: "self * (if x < {middle} then 1.2 else 0.5 fi)"
manipulation = To Manipulation: 0.01, 75, 500
Create PitchTier: "tune", 0, 10
Add point: {middle} - 0.04, level * 1.2
Add point: {middle} + 0.04, level * 0.85
plusObject: manipulation
Replace pitch tier
Create DurationTier: "pace", 0, 10
Add point: {middle} - 0.01, 1.5
Add point: {middle} + 0.01, 0.65
plusObject: manipulation
Replace duration tier
selectObject: manipulation
Get resynthesis (overlap-add)
Save as WAV file: "out.wav"
"""


@pytest.mark.corpora
@pytest.mark.skipif(not shutil.which("praat"), reason="needs praat on PATH")
def test_the_detector_hears_stress_that_praat_has_moved(tmp_path):
    """Neither Praat's synthesis nor this way of moving the stress has any part in training."""
    lexicon, caught = Lexicon(), []
    for u in read_corpus("swac", CORPORA / "english-words/eng-wcp-us"):
        if len(caught) < 30 and getattr(u, "text", "").isalpha() and u.text.isascii() and u.text.islower():
            entry = lexicon.entry(u.text)
            if Splitter(0.15, 0.2).of(u.text) == "test" and entry.expected(2) == [1] and not entry.guessed:
                write_audio(tmp_path / "in.wav", samples := read_audio(u.audio))
                middle = inritsu.stress((samples, 16000), u.text)._views[0].tiers["syllables"][0].end
                (tmp_path / "move.praat").write_text(PRAAT_SCRIPT.format(middle=middle))
                subprocess.run(["praat", "--run", tmp_path / "move.praat"], check=True, capture_output=True)
                caught.append(inritsu.stress(tmp_path / "out.wav", u.text).words[0].verdict == "wrong")
    assert len(caught) == 30 and np.mean(caught) >= 0.7
