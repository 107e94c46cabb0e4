import shutil
import subprocess

import numpy as np
import pytest
from selenium.webdriver.common.by import By
from support import browser, call, call_json, refused, said

import inritsu
from inritsu.utils.formats.audio import write_audio

SENTENCE = "we remember the yellow umbrella"
VOICES = [{}, *({"voice": f"en-us+{name}", "speed": speed} for name in ("f3", "m3", "f2") for speed in (120, 150))]


@pytest.fixture
def batch(words, tmp_path):
    write_audio(tmp_path / "silence.wav", np.zeros(16000))
    rows = [
        ("007", words["noun"], "record"),
        ("gone", "gone.wav", "record"),
        ("quiet", "silence.wav", "record"),
        ("ja", words["noun"], "記録"),
        ("<script>alert(1)</script>", words["sentence"], f"{SENTENCE} <>"),
    ]
    (tmp_path / "batch.csv").write_text("id,audio,text\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    return tmp_path / "batch.csv"


def test_stress_tells_noun_from_verb(words, capfd):
    assert call(capfd, "stress", words["noun"], "record")[1].startswith("RE-cord  stress on syllable 1 of 2")
    status, (result,) = call_json(capfd, "stress", words["verb"], "Record!")
    (word,) = result["words"]
    assert (status, result["id"], result["status"], result["message"]) == (0, "verb", "ok", "")
    assert (word["word"], word["syllables"], word["detected"], word["expected"]) == (
        "record",
        ["re", "cord"],
        2,
        [1, 2],
    )
    assert 0.5 < word["confidence"] <= 1


def test_a_guessed_word_says_so_and_a_lexicon_settles_it(words, capfd, tmp_path):
    assert "pronunciation guessed" in call(capfd, "stress", words["banana"], "bananna")[1]
    (tmp_path / "lexicon.txt").write_text("bananna B AE1 N AH0 N AH0\n")
    _, (result,) = call_json(capfd, "stress", words["banana"], "bananna", "--lexicon", tmp_path / "lexicon.txt")
    assert (result["words"][0]["guessed"], result["words"][0]["expected"]) == (False, [1])


def test_a_stress_that_moved_with_its_vowel_is_not_heard_where_the_lexicon_has_it(tmp_path):
    (tmp_path / "lexicon.txt").write_text("bananna B AE1 N AH0 N AH0\n")
    takes = [(said("B AH0 N AE1 N AH0", **voice), 16000) for voice in VOICES]
    found = [inritsu.stress(take, "bananna", lexicon=tmp_path / "lexicon.txt").words[0] for take in takes]
    assert np.mean([not word.agrees for word in found]) >= 0.75


@pytest.mark.parametrize("command", ["stress", "score"])
def test_one_bad_item_never_stops_a_batch(batch, capfd, command):
    status, results = call_json(capfd, command, "--batch", batch)
    assert status == 1 and [result["id"] for result in results][:2] == ["007", "gone"]
    assert [result["status"] for result in results] == ["ok", "missing_file", "no_speech", "not_english", "ok"]
    assert len({frozenset(result) for result in results}) == 1 and not results[2].get("total")
    assert "2 of 5 items done, 1 missing_file" in call(capfd, command, "--batch", batch)[2]


def test_validate_gives_each_problem_its_line(batch, capfd):
    status, printed, _ = call(capfd, "validate", batch)
    # The Japanese row has English audio, which its recipe would leave out.
    assert status == 1 and "2 of 5 items can be used" in printed
    assert all(f"batch.csv:{line}:" in text for line, text in enumerate(printed.splitlines()[:2], 3))


@pytest.mark.parametrize(
    "arguments",
    [["stress"], ["stress", "a.wav"], ["score", "--batch", "nowhere"], ["stress", "gone.wav", "hi"], ["diff", "a"]],
)
def test_an_unusable_call_exits_with_2(capfd, arguments):
    status, printed, error = call(capfd, *arguments)
    assert (status, printed) == (2, "") and error


def test_match(words, capfd, tmp_path):
    status, (result,) = call_json(
        capfd, "match", words["noun"], words["verb"], "record", "--plot", tmp_path / "pair.png"
    )
    assert (status, result["same"]) == (0, False) and result["confidence"] > 0.5
    assert (tmp_path / "pair.png").read_bytes().startswith(b"\x89PNG")
    voices = [{"voice": f"en-us+{name}", "speed": speed} for name in ("f3", "m3", "f2") for speed in (120, 140)]
    others = [inritsu.match(words["verb"], (said("R IH0 K AO1 R D", **voice), 16000), "record") for voice in voices]
    assert sum(own.same for own in others) >= 5 and "wrong" not in [own.verdict for own in others]
    with refused("bad_call", "2 words"):
        inritsu.match(words["noun"], words["verb"], "the record")


def test_habits_cannot_tell_from_a_few_words(batch):
    *failed, speaker = inritsu.habits(batch)
    assert [result.id for result in failed] == ["gone", "quiet", "ja"]
    # The dictionary stresses "record" and "umbrella" in two ways, which leaves two words.
    assert (speaker.status, speaker.word_count, speaker.cues) == ("cannot_tell", 2, [])


def test_stress_passes_over_unsaid_words_and_other_speech(words, capfd):
    text = "we remember the beautiful yellow umbrella"
    plain, result = (inritsu.stress(words["sentence"], written).words for written in (SENTENCE, text))
    assert [word.skipped for word in result] == [False, False, False, True, False, False]
    assert result[:3] + result[4:] == plain and (result[3].detected, result[3].agrees) == (0, False)
    assert "beau-ti-ful  skipped" in call(capfd, "stress", words["sentence"], text)[1]
    part = inritsu.stress(words["sentence"], "yellow umbrella")
    assert [insertion.before_word for insertion in part.insertions] == [0]
    assert part.words[0].start == pytest.approx(plain[3].start, abs=0.06)
    with refused("text_mismatch", "does not sound like"):
        inritsu.stress(words["banana"], f"{SENTENCE} " * 10)


def test_words_after_the_end_of_the_speech_are_skipped_and_get_no_faults():
    phones = "W IY1, R IH0 M EH1 M B ER0, DH AH0, Y EH1 L OW0, AH0 M B R EH1 L AH0"
    results = [inritsu.score((said(phones, **voice), 16000), f"{SENTENCE} tomorrow morning") for voice in VOICES]
    assert sum([word.skipped for word in own.words] == [False] * 5 + [True] * 2 for own in results) >= 6


def test_habits_counts_only_the_words_that_were_said(words, tmp_path):
    (tmp_path / "t.csv").write_text(f"audio,text\n{words['sentence']},{SENTENCE} tomorrow morning\n")
    assert inritsu.habits(tmp_path / "t.csv")[0].word_count == 2


def test_the_page_shows_text_as_text_and_plays_on_a_click(batch, capfd, tmp_path):
    call(capfd, "stress", "--batch", batch, "--html", tmp_path / "page.html", "--plot", tmp_path / "plots")
    assert len(list((tmp_path / "plots").glob("*.png"))) == 2
    with browser(tmp_path) as page:
        page.get((tmp_path / "page.html").as_uri())
        assert page.find_elements(By.TAG_NAME, "h2")[-1].text == "<script>alert(1)</script>"
        syllable = page.find_elements(By.CSS_SELECTOR, "g[data-start]")[2]
        syllable.click()
        started = page.execute_async_script(
            "const audio = document.querySelector('audio'), done = arguments[0];"
            "setInterval(() => audio.paused && audio.played.length && done(audio.played.start(0)), 20)"
        )
        assert started == pytest.approx(float(syllable.get_attribute("data-start")), abs=0.01)


@pytest.mark.skipif(not shutil.which("praat"), reason="needs praat on PATH")
def test_praat_opens_the_textgrid(words, capfd, tmp_path):
    call(capfd, "stress", words["banana"], "banana", "--textgrid", tmp_path / "a.TextGrid")
    (tmp_path / "read.praat").write_text(
        'Read from file: "a.TextGrid"\nlabel$ = Get label of interval: 2, 3\nwriteInfo: label$\n'
    )
    assert (
        subprocess.run(
            ["praat", "--run", tmp_path / "read.praat"], capture_output=True, text=True, check=True
        ).stdout.strip()
        == "NA"
    )
