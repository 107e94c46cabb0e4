"""Whatever our parsers are given, they answer or raise InritsuError.

For a long run: ./run.sh test tests/formats/test_fuzz.py --hypothesis-profile=fuzz
"""

import io
import re
from contextlib import suppress

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from inritsu import InritsuError
from inritsu.local.corpora import own, swac
from inritsu.utils.english.alignment.given import given_words
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.text.tokens import tokens_of_text
from inritsu.utils.formats.alignments import read_alignment
from inritsu.utils.formats.audio import decode_audio
from inritsu.utils.formats.kaldi import read_data_dir
from inritsu.utils.formats.sources import read_source
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.hts_labels import full_context_labels, phrases_of_labels
from inritsu.utils.japanese.knp import read_knp
from inritsu.utils.japanese.phrases import from_symbols, phrase_moras, to_symbols
from inritsu.utils.japanese.sandhi import rule_phrases
from inritsu.utils.japanese.timing import timing_of
from inritsu.utils.workflow.config import read_yaml


def read_folder_of(path):
    return own.read(path.parent)


GRID = '"ooTextFile"\n"TextGrid"\n0 1 <exists> 1\n"IntervalTier" "phones" 0 1 2\n0 0.5 "k"\n0.5 1 "a"\n'
KALDI = {
    "wav.scp": "r a.wav\n",
    "text": "u hi\n",
    "segments": "u r 0 1 0\n",
    "utt2id": "u v\n",
    "utt2channel": "u 1\n",
    "utt2spk": "u s\n",
    "utt2labels": 'u {"a": 1}\n',
}
SEEDS = {
    "t.csv": ('id,audio,text\n1,a.wav,"hi, you"\n', read_source),
    "times.csv": ("audio;text;Start (ms);duration;ch\na.wav;hi;0:01,5;2 s;L\n", read_source),
    "ipa.txt": ("word,ipa\naway,/əˈweɪ/\nsee,ˈs iː\n", Lexicon),
    "rolling/a.vtt": ("0:0 --> 0:1\n \n[A]: <ruby>水<rt>みず\n\n0:1 --> 0:1.01\n水\n\nNOTE\n", read_folder_of),
    "a.TextGrid": (GRID, lambda path: timing_of(read_alignment(path).phones)),
    "a.lab": (
        "0 0.1 sil\n0.1 0.2 k\n0.2 0.4 a:\n0.4 0.6 キャー\n",
        lambda path: timing_of(read_alignment(path).phones),
    ),
    "b.lab": (
        "0 1 tcl\n1 2 t\n2 3 uw1\n",
        lambda path: given_words(read_alignment(path), Lexicon().tokens("2"), Lexicon(), "b"),
    ),
    "lexicon.txt": ("record(2) R EH1 K ER0 D # noun\n", Lexicon),
    "mfa.dict": ("<unk>\t0.99\tspn\nthe\t0.5\t0.1\t1.0\t1.0\td̪ ə\nx-ray\t1.0\tɛ k s ɹ ej\n", Lexicon),
    "c.lab": ("0 1 k[2]\n1 2 k[3]\n2 3 a[2]\n", lambda path: timing_of(read_alignment(path).phones)),
    "d.lab": ("#\n0.1 125 pau\n0.2 125 a\n", read_alignment),
    "long/a.srt": ("1\n00:00:01,000 --> 00:00:02,500\nANN: <i>Hi</i>\n\n2\n0:3 --> 0:4\n- 5 km\n", read_folder_of),
    "long/a.vtt": ("WEBVTT\n\n00:01.000 --> 00:02.500 line:0\n<v Ann>Hi &amp; bye\n", read_folder_of),
    "long/a.TextGrid": (GRID.replace("phones", "Ann"), read_folder_of),
    "words/a.TextGrid": (GRID.replace("> 1", "> 2") + '"IntervalTier" "words" 0 1 1\n0 1 "car"\n', read_folder_of),
    "named/a.srt": ("0:1 -> 0:2\nAnn (x): Hi. Bob: [sighs] no\n\n0:2 --> 0:3\n（田中）はい\nBob:\n", read_folder_of),
    "learners.txt": ("hair /heə(r)/, /her/\nsee|S IY 1\n", Lexicon),
    "audacity/a.txt": ("0.5\t1.5\thi\n2,0\t3,0\tbye\n", read_folder_of),
    "FCJF0/a.TXT": ("0 46797 She had.\n", read_folder_of),
    "chapter/1-2.trans.txt": ("a HELLO\nb BYE\n", read_folder_of),
    "a.knp": ("# S\n* 1D\n+ 1D\n水 みず 水 発音:ミズ\n* -1D\nだ だ だ\nEOS\n", read_knp),
    "index.tags.txt": (
        "[GLOBAL]\nA=b\n[a.wav]\nSWAC_TEXT=record\nSWAC_HOMOGRAPHIDX=noun\n",
        lambda path: swac.read(path.parent),
    ),
    "c.yaml": ("stress:\n  words: [a, b]\nseed: 1e3\n", read_yaml),
    **{name: (text, lambda path: read_data_dir(path.parent)) for name, text in KALDI.items()},
}
PIECES = [
    '"',
    ",",
    "\n",
    "\t",
    " ",
    "-1",
    "nan",
    "1e999",
    "\0",
    "[",
    "]",
    ":",
    "=",
    "/",
    "~",
    "*",
    "ー",
    "ッ",
    "²",
    "x" * 300,
]
edits = st.lists(
    st.tuples(st.integers(0, 99), st.integers(0, 6), st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=3)),
    max_size=4,
)
japanese = st.text("水を買うのは東京ですがァゃっーんヴ々〆〓、。？!Ａa1２．-　 \n😀ｶﾞ゛・「」%", min_size=1, max_size=12)


def damaged(data, changes):
    for at, length, piece in changes:
        data = data[: at % (len(data) + 1)] + piece + data[at % (len(data) + 1) + length :]
    return data


@pytest.mark.parametrize("form", ["WAV", "AIFF", "AU", "NIST", "RF64", "FLAC", "OGG", "MP3"])
@given(edits, st.floats(0.3, 1) | st.just(1))
def test_damaged_audio(form, changes, kept):
    soundfile.write(whole := io.BytesIO(), np.sin(np.arange(8000) / 9) / 2, 16000, format=form)
    data = damaged(whole.getvalue(), changes)
    try:
        assert np.isfinite(decode_audio(io.BytesIO(data[: round(kept * len(data))]), "a")).all()
    except InritsuError as error:
        assert (changes or kept < 1) and error.message


@pytest.mark.parametrize("name", SEEDS)
@given(edits)
def test_damaged_files(tmp_path, name, changes):
    for other, text in {**KALDI, "a.wav": "x"}.items():
        (tmp_path / other).write_text(text)
    path, (seed, parse) = tmp_path / name, SEEDS[name]
    path.parent.mkdir(exist_ok=True)
    (path.parent / "a.wav").write_text("x")
    path.write_bytes(damaged(seed.encode(), changes))
    try:
        assert parse(path) is not None
    except InritsuError as error:
        assert changes and error.message


WRITTEN = [
    *"0123456789,.$£%' -/:<>[]\"#°²½",
    *"00 1984 st nd th s May pm km in II I Dr No million com".split(),
    " ",
    " ",
]


@given(st.text(max_size=20) | st.lists(st.sampled_from(WRITTEN), max_size=12).map("".join))
def test_english_text_gives_plain_words_with_their_source(text):
    with suppress(InritsuError):
        for word in {word for token in tokens_of_text(text) for form in token.forms for word in form}:
            assert re.fullmatch("[a-z]+('[a-z]+)*", word.word) and word.written in text and word.written


@given(japanese, st.none() | st.text("みずをかうーっんャ", min_size=1, max_size=8))
def test_japanese_text_gives_phrases_that_survive_the_labels(text, reading):
    try:
        sentence = analyse_text(text, reading)
    except InritsuError:
        return
    phrases = rule_phrases(sentence)
    assert phrase_moras(phrases) == sentence.moras and all(0 <= p.accent < len(p.moras) for p in phrases)
    back = phrases_of_labels(full_context_labels(phrases, sentence))
    assert [(len(p.moras), p.accent) for p in back] == [(len(p.moras), p.accent) for p in phrases]


@given(st.text("^$#_[]?アキャーッンみ x", max_size=12))
def test_symbols_that_parse_round_trip(symbols):
    try:
        written = to_symbols(from_symbols(symbols))
    except InritsuError:
        return
    assert to_symbols(from_symbols(written)) == written
