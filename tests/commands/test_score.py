"""`inritsu score` on synthetic speech."""

import numpy as np
import pytest
from support import ROOT, S_AS_TH, call, call_json, said

import inritsu
from inritsu.utils.english.alignment.insertions import Insertion
from inritsu.utils.english.lexicon.lookup import Entry
from inritsu.utils.formats.alignments import read_textgrid
from inritsu.utils.formats.audio import read_audio, write_audio
from inritsu.utils.gop.advice import ConfusionTally, faults
from inritsu.utils.gop.assessment import PhoneScore, WordScore

SENTENCE = "we remember the yellow umbrella"


def about_a_sheep(phones):
    return said(f"W IY1, S IY1, DH AH0, {phones}, AH0 G EH1 N"), 16000


def test_it_times_every_phone_and_reports_a_skipped_word(words):
    result = inritsu.score(words["sentence"], "we remember the beautiful yellow umbrella")
    assert [word.skipped for word in result.words] == [False, False, False, True, False, False]
    assert result.words[3].score == 0 and result.total < inritsu.score(words["sentence"], SENTENCE).total
    assert result.completeness == 8.33
    times = [time for word in result.words for phone in word.phones for time in (phone.start, phone.end)]
    assert times == sorted(times) and list(result.to_frame().word)[:2] == ["we", "remember"]


@pytest.mark.parametrize("vowel, names", [("AA1", ("AA", "AO", "AH")), ("EH1", ("EH", "AE", "AH"))])
def test_it_names_the_phone_that_was_said_instead(vowel, names):
    right, wrong = (inritsu.score(about_a_sheep(f"SH {v} P"), "we see the sheep again") for v in ("IY1", vowel))
    phone = wrong.words[3].phones[1]
    assert phone.score < 6 < right.words[3].phones[1].score and phone.sounded_like in names


UNCLEAR = pytest.mark.xfail(strict=True, reason="the synthetic 'shap' alone is heard as 'shuh', and is only doubtful")
WRONG_VOWELS = ["AA1", pytest.param("AE1", marks=UNCLEAR)]


def vowels_for_sheep(vowel):
    for audio, text, position in (
        (about_a_sheep(f"SH {vowel} P"), "we see the sheep again", 3),
        ((said(f"SH {vowel} P"), 16000), "sheep", 0),
    ):
        result = inritsu.score(audio, text)
        assert result.status == "ok"
        yield result.words[position].phones[1]


@pytest.mark.parametrize("vowel", WRONG_VOWELS)
def test_a_wrong_vowel_is_not_taken_for_a_skip(vowel):
    assert all(phone.score < 6 and phone.sounded_like for phone in vowels_for_sheep(vowel))


@pytest.mark.parametrize("vowel", WRONG_VOWELS)
def test_a_wrong_vowel_is_not_squeezed(vowel):
    assert all(phone.end - phone.start > 0.05 for phone in vowels_for_sheep(vowel))


def test_a_wrong_vowel_is_not_squeezed_in_any_take():
    phone = inritsu.score(ROOT / "tests/fixtures/synthetic-shop.flac", "sheep").words[0].phones[1]
    assert phone.end - phone.start > 0.05


def test_an_added_vowel_is_reported():
    plain, added = (
        inritsu.score((said(f"M AY1, {desk}"), 16000), "my desk") for desk in ("D EH1 S K", "D EH1 S K UW0")
    )
    (insertion,) = added.insertions
    assert not plain.insertions and insertion.before_word == 2 and insertion.start >= added.words[1].phones[-1].start
    assert {"UW", "UH", "OW", "AH"} & set(insertion.phones)


def test_a_recording_of_other_words_never_scores_well(words):
    result = inritsu.score(words["sentence"], "cats chase six quick frogs")
    assert result.status == "text_mismatch" and max(result.total, result.accuracy, result.fluency) <= 3
    assert all(word.score <= 3 and all(phone.score <= 3 for phone in word.phones) for word in result.words)


@pytest.fixture
def schedule(capfd, tmp_path):
    """The phones of a British "schedule", by default and with --american-only."""
    write_audio(tmp_path / "a.wav", said("M AY1, L EH1 ZH AH0, SH EH1 D Y UW0 L"))
    return [
        call_json(capfd, "score", tmp_path / "a.wav", "my leisure schedule", *flag)[1][0]["words"][2]["phones"]
        for flag in ((), ("--american-only",))
    ]


def test_a_british_form_is_right_unless_told_otherwise(schedule):
    british, american = schedule
    assert british[0]["phone"] == "SH" and british[0]["score"] > 6
    assert [phone["phone"] for phone in american[:2]] == ["S", "K"]
    vowel = (
        inritsu.score((said("AH0, R EH1 D, T AH0 M AA1 T OW0, V AA1 Z"), 16000), "a red tomato vase").words[3].phones[1]
    )
    assert vowel.phone == "AA" and vowel.score > 6


@pytest.mark.xfail(strict=True, reason="the synthetic SH for S K is wrong in only two takes of five")
def test_a_british_form_is_then_an_error():
    takes = [said("M AY1, L EH1 ZH AH0, SH EH1 D Y UW0 L", speed=speed) for speed in (110, 125, 140, 155, 170)]
    found = [inritsu.score((take, 16000), "my leisure schedule", american_only=True).words[2] for take in takes]
    assert sum(min(phone.score for phone in word.phones) < 6 for word in found) >= 4


def test_two_minutes_of_speech(words):
    sentence = np.pad(read_audio(words["sentence"]), (0, 4000))
    count = 119 * 16000 // len(sentence)
    result = inritsu.score((np.tile(sentence, count), 16000), f"{SENTENCE} " * count)
    assert (result.status, result.completeness) == ("ok", 10)
    starts = [word.start for word in result.words[1::5]]
    assert np.diff(starts) == pytest.approx(len(sentence) / 16000, abs=0.1)


def test_the_plain_output_leads_with_what_to_mend(capfd, tmp_path):
    write_audio(tmp_path / "a.wav", about_a_sheep("SH AA1 P")[0])
    lines = call(capfd, "score", tmp_path / "a.wav", "we see the yellow sheep again")[1].splitlines()
    assert lines[:2] == ["To fix, worst first:", '  "yellow" was not said']
    assert lines[2].startswith('  "sheep": /i/ IY sounded like /')


def test_a_batch_sums_up_each_speakers_habits(capfd, tmp_path):
    for name, vowel in (("wrong", "AA1"), ("right", "IY1")):
        write_audio(tmp_path / f"{name}.wav", about_a_sheep(f"SH {vowel} P")[0])
    rows = [
        f"{name}{k},{name}.wav,we see the sheep again,{name}-speaker\n" for name in ("wrong", "right") for k in "12"
    ]
    (tmp_path / "t.csv").write_text("id,audio,text,speaker\n" + "".join(rows))
    summary = call(capfd, "score", "--batch", tmp_path / "t.csv")[1].split("Habitual confusions")[1]
    wrong, right = summary.split("right-speaker")
    assert "/i/ IY sounded like" in wrong and "2 of 6 times" in wrong and "IY" not in right
    assert len(call_json(capfd, "score", "--batch", tmp_path / "t.csv")[1]) == 4


def test_an_insertion_is_in_the_json_and_the_textgrid(capfd, tmp_path):
    # A stored take, because espeak-ng's varies with what it said before.
    arguments = (
        ROOT / "tests/fixtures/synthetic-sentence.flac",
        "we remember the umbrella",
        "--textgrid",
        tmp_path / "a.TextGrid",
    )
    _, (result,) = call_json(capfd, "score", *arguments)
    (insertion,) = result["insertions"]
    before, after = (result["words"][insertion["before_word"] + step] for step in (-1, 0))
    assert insertion["phones"] and result["completeness"] == 10
    assert before["end"] <= insertion["start"] < insertion["end"] <= after["start"]
    assert dict(read_textgrid(tmp_path / "a.TextGrid"))["insertions"]


def test_an_added_word_is_on_the_right_side_of_a_short_one():
    (insertion,) = inritsu.score(ROOT / "tests/fixtures/synthetic-sentence.flac", "we remember the umbrella").insertions
    assert insertion.before_word == 3 and "L" in insertion.phones


def word(text, *phones):
    return WordScore(
        text, 5.0, [PhoneScore(name, score, 0, 0, *rest) for name, score, *rest in phones], 10, False, False, 0, 0
    )


def test_faults_come_worst_first():
    words = [
        word("think", ("TH", 5.0, "S"), ("IH", 6.0, "IY"), ("NG", 5.5, None), ("K", 1.0, None, True)),
        *(WordScore.unsaid(Entry(text, ())) for text in ("of", "the")),
    ]
    assert faults(words, [Insertion(1, 0.5, 0.6, ["UW"], 0)]) == [
        '"of the" was not said',
        '"think": /k/ K is missing',
        '"think": an added /u/ UW, at 0.50-0.60 s',
        '"think": /θ/ TH sounded like /s/ S',
        '"think": /ŋ/ NG is unclear',
    ]


def test_one_slip_is_no_habit():
    tally = ConfusionTally()
    tally.add([word("a", ("R", 2.0, "L"), ("R", 3.0, "L"), ("R", 9.0, None), ("V", 2.0, "B"))], [])
    assert tally.habits() == ["/ɹ/ R sounded like /l/ L 2 of 3 times"]
    tally.add([word("a", *[("R", 9.0, None)] * 30)], [])
    assert tally.habits() == []


@S_AS_TH
def test_a_synthetic_sink_for_think_is_found():
    assert inritsu.score((said("AY1, S IH1 NG K, S OW1"), 16000), "I think so").words[1].phones[0].score < 6
