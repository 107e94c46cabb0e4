import numpy as np
import pytest
from support import call, call_json, refused, said_in_japanese, sung

import inritsu
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.formats.textgrid import read_textgrid

TUNES = {"箸が": ("HLL", 1), "橋が": ("MHL", 2), "端が": ("MHH", 0)}


@pytest.mark.parametrize("said", TUNES)
@pytest.mark.parametrize("text", TUNES)
def test_the_three_hashis_are_told_apart(said, text):
    (phrase,) = inritsu.accent((sung("ハシガ", TUNES[said][0]), 16000), text, check=True).phrases
    assert (phrase.expected, phrase.heard) == ([TUNES[text][1]], TUNES[said][1])
    assert (phrase.verdict, bool(phrase.advice)) == (("right", False) if text == said else ("wrong", True))


def test_only_the_wrong_phrase_of_a_sentence_is_called_wrong_and_it_is_drawn(tmp_path, capfd):
    write_audio(tmp_path / "a.wav", said_in_japanese("^ト]モダチワ_ラ]ーメンオ#タベマ]シタ$")[0])
    views = "--html", tmp_path / "html", "--plot", tmp_path / "a.png", "--textgrid", tmp_path / "textgrid"
    status, printed, _ = call(capfd, "accent", tmp_path / "a.wav", "友達はラーメンを食べました", "--check", *views)
    lines = printed.splitlines()
    assert status == 0 and [line.startswith("wrong") for line in lines[1:]] == [True, False, False]
    assert "expected ト[モダチワ (0), heard " in lines[1] and "keep the pitch up" in lines[1]
    assert 'class="expected" d="M' in (tmp_path / "html").read_text()
    notes = [interval.label for interval in dict(read_textgrid(tmp_path / "textgrid"))["phrases-verdict"]]
    assert any(note.startswith("wrong: expected 0, heard ") for note in notes)


def test_the_wrong_phrase_is_heard_with_the_type_that_it_was_made_with():
    samples, _ = said_in_japanese("^ト]モダチワ_ラ]ーメンオ#タベマ]シタ$")
    assert inritsu.accent((samples, 16000), "友達はラーメンを食べました", check=True).phrases[0].heard == 1


def test_the_other_phrases_are_called_right():
    samples, _ = said_in_japanese("^ト]モダチワ_ラ]ーメンオ#タベマ]シタ$")
    phrases = inritsu.accent((samples, 16000), "友達はラーメンを食べました", check=True).phrases
    assert [phrase.verdict for phrase in phrases[1:]] == ["right", "right"]


def test_a_synthetic_bridge_is_not_called_wrong():
    samples, _ = said_in_japanese("^ハ[シ]ガ$")
    assert inritsu.accent((samples, 16000), "橋が", check=True).phrases[0].verdict != "wrong"


@pytest.mark.parametrize("tones, verdict", [("MHLL", "right"), ("MHHL", "right"), ("HMLL", "wrong")])
def test_every_listed_type_is_accepted(tmp_path, tones, verdict):
    (tmp_path / "words").write_text("雨漏り あまもり 2,3\n")
    audio = sung("アマモリ", tones), 16000
    (phrase,) = inritsu.accent(audio, "雨漏り", check=True, lexicon=tmp_path / "words").phrases
    assert (phrase.expected, phrase.verdict) == ([2, 3], verdict)


def test_what_cannot_be_heard_is_not_called_wrong():
    samples, labels = said_in_japanese("^トモダチワ#ガッコーデ#ベンキョーシマ]シタ$")
    result = inritsu.accent((samples[: int(16000 * labels[20].end)], 16000), "友達は学校で勉強しました", check=True)
    last = result.phrases[-1]
    assert (last.unsaid, last.start, last.heard, last.verdict) == (True, None, None, "unsure")
    assert "not heard" in result.message
    with refused("text_mismatch", "whole text"):
        result.hts_labels(times=True)
    polite = inritsu.accent((sung("イキマス", "MHHH"), 16000), "行きます", check=True)
    assert polite.phrases[0].verdict != "wrong"


def test_the_keys_are_null_unless_checked_and_check_needs_audio_and_the_dictionary(capfd):
    (phrase,) = call_json(capfd, "accent", "橋が")[1][0]["phrases"]
    assert [phrase[key] for key in ("expected", "heard", "verdict")] == [None] * 3
    with refused("bad_call", "--audio-only"):
        inritsu.accent((sung("ハシガ", "MHL"), 16000), "橋が", check=True, audio_only=True)


def test_a_batch_writes_timed_labels_and_espnets_text_and_says_what_it_left_out(tmp_path, capfd):
    own, other = said_in_japanese("^ミズオ#ノ]ム$")[0], said_in_japanese("^エ]ート#ハジメマ]ス$")[0]
    write_audio(tmp_path / "in/a b.wav", np.append(other, own))
    (tmp_path / "in/a b.txt").write_text("水を飲む")
    outputs = "--timed-labels", tmp_path / "lab", "--espnet", tmp_path / "text"
    status, _, error = call(capfd, "accent", "--batch", tmp_path / "in", *outputs)
    assert status == 0 and "other speech" in error
    assert (tmp_path / "text").read_text() == "a_b ^ m i [ z u o # n o ] m u $\n"
    (path,) = (tmp_path / "lab").iterdir()
    assert int(path.read_text().split()[1]) / 1e7 > len(other) / 16000


@pytest.mark.parametrize("text, kana, expected", [("飲みますか", "ノミマスカ", 3), ("水ですね", "ミズデスネ", 3)])
def test_a_flat_polite_ending_is_reported_as_it_was_heard(text, kana, expected):
    (flat,) = inritsu.accent((sung(kana, "MHHHH"), 16000), text, check=True).phrases
    assert (flat.expected, flat.heard, flat.verdict) == ([expected], 0, "wrong")


@pytest.mark.parametrize("text, kana", [("飲みますか", "ノミマスカ"), ("水ですね", "ミズデスネ")])
def test_a_falling_polite_ending_is_right(text, kana):
    assert inritsu.accent((sung(kana, "MHHLL"), 16000), text, check=True).phrases[0].verdict == "right"


@pytest.mark.parametrize("said", TUNES)
def test_kana_are_right_as_any_of_their_words_and_these_are_named(said, tmp_path, capfd):
    write_audio(tmp_path / "a.wav", sung("ハシガ", TUNES[said][0]))
    _, verdict, words = call(capfd, "accent", tmp_path / "a.wav", "はしが", "--check")[1].splitlines()
    assert verdict.startswith("right") and f"{said[0]} ({TUNES[said][1]})" in words


def test_kana_are_wrong_where_no_word_has_the_accent():
    (phrase,) = inritsu.accent((sung("トモダチガ", "HMLLL"), 16000), "ともだちが", check=True).phrases
    assert (phrase.expected, phrase.verdict) == ([0], "wrong")
