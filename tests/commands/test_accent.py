import json
import sys

import pytest
from support import call, call_json, said_in_japanese, spawn, sung

import inritsu
from inritsu.local.corpora import read_corpus
from inritsu.utils.formats.alignments import read_textgrid
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.japanese import libraries
from inritsu.utils.japanese.recording import sentence_of


def test_text_alone_prints_nothing_but_json(tmp_path):
    (line,) = spawn(tmp_path, "accent", "水を飲みますか？", "--json").stdout.splitlines()
    result = json.loads(line)
    assert result["symbols"] == "^ミ[ズヲ#ノ[ミマ]スカ?$" and not list(tmp_path.iterdir())
    assert [(phrase["moras"], phrase["accent"]) for phrase in result["phrases"]][0] == (["ミ", "ズ", "ヲ"], 0)


FINAL_FALL = pytest.mark.xfail(strict=True, reason="the voice drops the last mora of a flat word by five semitones")


@pytest.mark.parametrize(
    "symbols, accent",
    [("ア]マモリ", 1), ("アマ]モリ", 2), ("アマモ]リ", 3), pytest.param("アマモリ", 0, marks=FINAL_FALL)],
)
def test_audio_only_follows_the_speaker_and_not_the_dictionary(symbols, accent):
    samples, _ = said_in_japanese(symbols, half_tones=-5)
    assert [phrase.accent for phrase in inritsu.accent((samples, 16000), "雨漏り", audio_only=True).phrases] == [accent]


@pytest.mark.parametrize("pitch", [0.5, 1, 2.2])
@pytest.mark.parametrize("tones, accent", [("HMLL", 1), ("MHLL", 2), ("MHHL", 3), ("MHHH", 0)])
def test_audio_only_follows_an_imposed_tune_in_a_low_voice_or_a_high_one(tones, accent, pitch):
    audio = sung("アマモリ", tones, pitch), 16000
    assert [phrase.accent for phrase in inritsu.accent(audio, "雨漏り", audio_only=True).phrases] == [accent]


def test_a_synthesised_sentence_gets_the_labels_that_it_was_made_from():
    samples, _ = said_in_japanese("^ア[オ]イ#ウ]ミオ_ミ]タ$")
    assert inritsu.accent((samples, 16000), "青い海を見た").symbols == "^ア[オ]イ#ウ]ミヲ_ミ]タ$"


def test_a_batch_its_labels_and_a_review_table_that_trains(tmp_path, capfd):
    samples, _ = said_in_japanese("^ア[オ]イ#ウ]ミオ_ミ]タ$")
    write_audio(tmp_path / "海.wav", samples)
    rows = "audio\ttext\treading\n海.wav\t青い海を見た\n\t日本\tにっぽん\n\tplain English\n"
    (tmp_path / "t.tsv").write_bytes(rows.encode("cp932"))
    outputs = [
        part for name in ("labels", "textgrid", "plot", "review", "html") for part in (f"--{name}", tmp_path / name)
    ]
    status, (heard, read, failed) = call_json(capfd, "accent", "--batch", tmp_path / "t.tsv", "--adapt", *outputs)
    assert (status, heard["id"], failed["status"]) == (1, "海", "not_japanese")
    assert [phrase["symbols"] for phrase in heard["phrases"][1:]] == ["ウ]ミヲ", "ミ]タ"] and "_ミ" in heard["symbols"]
    assert read["phrases"][0]["moras"] == ["ニ", "ッ", "ポ", "ン"]
    labels = (tmp_path / "labels" / "海.lab").read_text().splitlines()
    spoken, rate = libraries.openjtalk().synthesize(labels)
    assert len(spoken) / rate == pytest.approx(len(samples) / 16000, abs=0.3)
    tiers = dict(read_textgrid(tmp_path / "textgrid" / "海.TextGrid"))
    assert "".join(interval.label for interval in tiers["moras"]) == "アオイウミヲミタ"
    assert "font/woff" in (tmp_path / "html").read_text()
    review = read_corpus("own", tmp_path / "review")
    assert [float(u.labels.other["confidence"]) for u in review] == sorted(
        min(p["confidence"] for p in r["phrases"]) for r in (heard, read)
    )
    assert {"".join(sentence_of(u).moras) for u in review} == {"アオイウミヲミタ", "ニッポン"}


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["a.wav"],
        ["水", "--audio-only"],
        ["あ" * 1000],
        ["水", "--adapt"],
        ["水", "--check"],
        ["水", "--timed-labels", "x"],
        ["水", "--lexicon", "absent"],
    ],
)
def test_unusable_calls(capfd, arguments):
    assert call(capfd, "accent", *arguments)[:2] == (2, "")


def test_a_missing_extra_is_named(capfd, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyopenjtalk", None)
    libraries.openjtalk.cache_clear()
    status, _, error = call(capfd, "accent", "水")
    assert status == 2 and "[japanese]" in error
