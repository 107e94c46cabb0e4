"""The verdict on stress, as `stress`, `score` and `match` give it."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import CORPORA, aligned, call, call_json, real, refused, said

import inritsu
from inritsu.local.corpora import read_corpus
from inritsu.utils.dsp.psola import overlap_add
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import read_audio, write_audio
from inritsu.utils.learn.splits import Splitter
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


@pytest.mark.parametrize("command", ["stress", "score", "match"])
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
    samples = read_audio(str(real("increase-verb")))
    moved = restress(samples, *aligned(samples, "increase"), [Change(0, 1, 0, cues)], overlap_add)
    (word,) = inritsu.stress((moved, 16000), "inˈcrease").words
    assert (word.detected, word.cues[0]) == (1, named)
    assert word.verdict == "wrong" and remedy in word.advice


@pytest.mark.corpora
def test_match_judges_and_explains_real_takes(capfd):
    noun, verb = real("increase-noun"), real("increase-verb")
    right, wrong = (inritsu.match(noun, take, "increase") for take in (noun, verb))
    assert (right.verdict, wrong.verdict) == ("right", "wrong") and "'in'" in wrong.advice
    printed = call(capfd, "match", noun, verb, "increase")[1]
    assert "wrong" in printed and wrong.advice[1:] in printed and wrong.reason[1:] in printed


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


def shifted(samples, text, position, stress, cues):
    tracks, found = aligned(samples, text)
    return restress(
        samples, tracks, found, [Change(position, found[position].expected[0], stress, cues)], overlap_add
    ), 16000


NAMES = "window potato hotel tomorrow pencil computer yellow banana giraffe paper umbrella".split()


@pytest.fixture(scope="module")
def level():
    """Those of the levelled words that are called level."""
    takes = [(shifted(read_audio(str(real(name))), name, 0, 0, Cues()), name) for name in NAMES]
    return [take for take in takes if inritsu.stress(*take).words[0].level]


@pytest.mark.corpora
@pytest.mark.xfail(strict=True, reason="a native's vowels still mark the stress, so under half are called level")
def test_most_levelled_words_are_called_level(level):
    assert len(level) >= len(NAMES) / 2


@pytest.mark.corpora
def test_a_level_word_is_wrong_and_says_so(level, capfd, tmp_path):
    assert not any(inritsu.stress(real(name), name).words[0].level for name in NAMES)
    (word,), (scored,) = inritsu.stress(*level[0]).words, inritsu.score(*level[0]).words
    assert (word.verdict, word.reason, scored.verdict) == ("wrong", "no syllable stands out", "wrong")
    assert word.marked == scored.stress_heard == scored.stress_wanted.lower() and "higher" in word.advice
    write_audio(tmp_path / "level.wav", level[0][0][0])
    assert "level: wrong" in call(capfd, "stress", tmp_path / "level.wav", word.word)[1]


def test_a_word_that_natives_stress_both_ways_is_not_wrong_either_way():
    takes = {
        "underground": ("AH1 N D ER0 G R AW0 N D", "AH0 N D ER0 G R AW1 N D"),
        "downtown": ("D AW1 N T AW0 N", "D AW0 N T AW1 N"),
        "outgoing": ("AW1 T G OW0 IH0 NG", "AW0 T G OW1 IH0 NG"),
    }
    pairs = [
        [inritsu.stress((said(own, speed=speed), 16000), word).words[0] for own in phones]
        for word, phones in takes.items()
        for speed in (120, 160)
    ]
    assert "wrong" not in [own.verdict for pair in pairs for own in pair]
    assert sum(early.detected < late.detected for early, late in pairs) >= 4


def test_a_name_is_not_wrong_unless_its_stress_is_marked():
    audio = said("W IY1, S AO1, K AH0 N AE1 D AH0", speed=130), 16000
    texts = "we saw canada", "we saw Canada", "we saw ˈCanada"
    for command in (inritsu.stress, inritsu.score):
        assert [command(audio, text).words[2].verdict for text in texts] == ["wrong", "unsure", "wrong"]


def test_match_finds_the_word_in_a_sentence(words, capfd, tmp_path):
    text, results = "I want to record it", []
    for name, phones in (("verb", "R IH0 K AO1 R D"), ("noun", "R EH1 K ER0 D")):
        write_audio(take := tmp_path / f"{name}.wav", said(f"AY1, W AA1 N T, T UW0, {phones}, IH0 T", speed=130))
        results.append(inritsu.match(words["verb"], take, "record", second_text=text))
    assert [(r.same, r.verdict) for r in results] == [(True, "right"), (False, "wrong")]
    assert results[0].takes[1].start > 0.4
    flags = "--first-text", text, "--second-text", text, "--plot", tmp_path / "pair.png"
    status, (result,) = call_json(capfd, "match", take, take, "Record", *flags)
    assert (status, result["verdict"]) == (0, "right") and (tmp_path / "pair.png").is_file()
    with refused("bad_call", "lacks the word 'banana'"):
        inritsu.match(words["banana"], take, "banana", second_text=text)
    with refused("text_mismatch", "noun.wav", "'banana' was not heard"):
        inritsu.match(words["banana"], take, "banana", second_text=f"{text}, the banana")


def test_no_shipped_english_model_loads_old_code_or_a_second_aligner(words, tmp_path):
    (tmp_path / "t.csv").write_text(f"audio,text\n{words['banana']},banana\n")
    script = (
        "import sys, inritsu; from inritsu.utils.english.acoustic.sphinx.model import sphinx_model\n"
        "take, table = sys.argv[1:]\n"
        "inritsu.stress(take, 'banana'); inritsu.score(take, 'banana'); inritsu.match(take, take, 'banana')\n"
        "assert inritsu.habits(table)[0].word_count == 1\n"
        "print(sphinx_model.cache_info().currsize, *sys.modules)"
    )
    arguments = [sys.executable, "-P", "-c", script, words["banana"], tmp_path / "t.csv"]
    aligners, *modules = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout.split()
    assert aligners == "0" and "inritsu.utils.stress.detector" in modules
    assert not [name for name in modules if name.startswith(("inritsu.utils.legacy", "torch"))]


@pytest.mark.corpora
def test_a_stress_made_by_length_alone_is_not_called_level():
    found = []
    for name in NAMES:
        stress = Lexicon().entry(name).expected(len(inritsu.stress(real(name), name).words[0].syllables))[0]
        found += inritsu.stress(shifted(read_audio(str(real(name))), name, 0, stress, Cues(length_ratio=2)), name).words
    assert np.mean([word.level for word in found]) < 0.2


@pytest.fixture(scope="module")
def with_other_vowels():
    takes = {"banana": "B EY1 N AH0 N AH0", "tomato": "T AA1 M AH0 T OW0", "photograph": "F AH0 T AA1 G R AH0 F"}
    return [inritsu.stress((said(phones, speed=130), 16000), word).words[0] for word, phones in takes.items()]


def test_a_word_whose_other_stress_brings_other_vowels_is_judged_and_not_refused(with_other_vowels):
    assert "wrong" in [word.verdict for word in with_other_vowels]


def test_no_such_word_is_called_right(with_other_vowels):
    assert "right" not in [word.verdict for word in with_other_vowels]
