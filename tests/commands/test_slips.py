"""What a newcomer types wrongly gets the remedy, or is understood."""

import pytest
from support import call, said

import inritsu
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import write_audio


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("ob'ject", "obˈject"),
        ("I ob’ject!", "I obˈject!"),
        ("'object", "ˈobject"),
        ("ob-JECT", "obˈject"),
        ("a ba-NA-na, please", "a baˈnana, please"),
        ("O-pen", "ˈopen"),
    ],
)
def test_a_stress_can_be_marked_from_a_keyboard(typed, meant):
    assert Lexicon().tokens(typed) == Lexicon().tokens(meant)


@pytest.mark.parametrize(
    "text",
    ["o'clock", "they're", "'object'", "'open it", "O'Neil", "AI-led", "A-side", "to-day", "TO-DAY", "US-led", "ma'am"],
)
def test_other_apostrophes_and_hyphens_mark_nothing(text):
    assert not any(word.marks for token in Lexicon().tokens(text) for form in token.forms for word in form)


@pytest.mark.parametrize("command, text", [("score", "banana"), ("stress", "banana"), ("accent", "橋")])
def test_the_text_before_the_recording(words, capfd, command, text):
    status, _, error = call(capfd, command, text, words["banana"])
    assert status == 2 and "Give the recording first" in error


def test_a_text_without_quotes(words, capfd):
    with pytest.raises(SystemExit):
        call(capfd, "score", words["sentence"], "we", "remember")
    assert "in quotes" in capfd.readouterr().err
    assert "in quotes" in call(capfd, "accent", words["sentence"], "みずを", "のむ")[2]


def test_japanese_given_to_an_english_command(words, capfd):
    assert "use `accent` for Japanese" in call(capfd, "score", words["banana"], "バナナ")[2]


def test_an_experiment_by_its_name_alone(words, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "exp/first").mkdir(parents=True)
    assert "Did you mean exp/first?" in call(capfd, "stress", words["banana"], "banana", "--model", "first")[2]


def test_validate_notes_a_transcript_of_other_words(words, tmp_path):
    rows = [f"right,{words['sentence']},we remember the yellow umbrella", f"wrong,{words['sentence']},open the window"]
    (tmp_path / "t.csv").write_text("\n".join(["id,audio,text", *rows]))
    right, wrong = inritsu.validate(tmp_path / "t.csv")
    assert not right.message and "does not sound like 'open the window'" in wrong.message


def test_validate_sums_up_guessed_words_so_that_errors_stand_out(tmp_path, capfd):
    write_audio(tmp_path / "a.wav", said("B L AO1 R F IH0 NG"))
    (tmp_path / "t.csv").write_text("id,audio,text\none,a.wav,blorfing\ntwo,a.wav,blorfing\nlost,lost.wav,apple\n")
    _, printed, notes = call(capfd, "validate", tmp_path / "t.csv")
    assert [line.split(":")[0] for line in printed.splitlines()] == ["lost", "2 of 3 items can be used"]
    assert "lacks 1 of the words (blorfing)" in notes
