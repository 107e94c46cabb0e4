"""Whatever our parsers are given, they answer or raise InritsuError.

For a long run: ./run.sh test tests/formats/test_fuzz.py --hypothesis-profile=fuzz
"""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu import InritsuError
from inritsu.local.corpora import swac
from inritsu.utils.english.given import given_words
from inritsu.utils.english.lexicon import Lexicon
from inritsu.utils.english.text import words_of
from inritsu.utils.formats.alignments import read_phone_intervals
from inritsu.utils.formats.kaldi import read_data_dir
from inritsu.utils.formats.sources import read_source
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.hts_labels import full_context_labels, phrases_of_labels
from inritsu.utils.japanese.knp import read_knp
from inritsu.utils.japanese.phrases import from_symbols, phrase_moras, to_symbols
from inritsu.utils.japanese.sandhi import rule_phrases
from inritsu.utils.japanese.timing import timing_of
from inritsu.utils.workflow.config import read_yaml

GRID = '"ooTextFile"\n"TextGrid"\n0 1 <exists> 1\n"IntervalTier" "phones" 0 1 2\n0 0.5 "k"\n0.5 1 "a"\n'
KALDI = {
    "wav.scp": "r a.wav\n",
    "text": "u hi\n",
    "segments": "u r 0 1\n",
    "utt2spk": "u s\n",
    "utt2labels": 'u {"a": 1}\n',
}
SEEDS = {
    "t.csv": ('id,audio,text\n1,a.wav,"hi, you"\n', read_source),
    "a.TextGrid": (GRID, lambda path: timing_of(read_phone_intervals(path))),
    "a.lab": ("0 0.1 sil\n0.1 0.2 k\n0.2 0.4 a:\n0.4 0.6 キャー\n", lambda path: timing_of(read_phone_intervals(path))),
    "b.lab": (
        "0 1 tcl\n1 2 t\n2 3 uw1\n",
        lambda path: given_words(read_phone_intervals(path), Lexicon().entries("two"), "b"),
    ),
    "lexicon.txt": ("record(2) R EH1 K ER0 D # noun\n", Lexicon),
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


@pytest.mark.parametrize("name", SEEDS)
@given(edits)
def test_damaged_files(tmp_path, name, changes):
    for other, text in {**KALDI, "a.wav": "x"}.items():
        (tmp_path / other).write_text(text)
    data, parse = SEEDS[name][0].encode(), SEEDS[name][1]
    for at, length, piece in changes:
        data = data[: at % (len(data) + 1)] + piece + data[at % (len(data) + 1) + length :]
    (tmp_path / name).write_bytes(data)
    try:
        assert parse(tmp_path / name) is not None
    except InritsuError as error:
        assert changes and error.message


@given(st.text(max_size=20) | st.text("0123456789,.$%'stndh -", max_size=20))
def test_english_text_gives_plain_words(text):
    with suppress(InritsuError):
        assert all(word.replace("'", "").isalpha() and word.isascii() and word.islower() for word in words_of(text))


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
