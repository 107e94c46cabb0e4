import numpy as np
import pytest
from praatio import textgrid
from support import refused

from inritsu.utils.english.given import given_words
from inritsu.utils.english.lexicon import Lexicon
from inritsu.utils.formats import arrays
from inritsu.utils.formats.alignments import read_phone_intervals, read_textgrid
from inritsu.utils.formats.atomic import atomic_path
from inritsu.utils.formats.intervals import Interval, write_textgrid

PHONES = [Interval(0.0, 0.1, ""), Interval(0.1, 0.25, "HH"), Interval(0.25, 0.5, "AY1")]
WORDS = [Interval(0.0, 0.1, ""), Interval(0.1, 0.5, 'say "hi" 2 ! me')]


@pytest.mark.parametrize("form", ["long_textgrid", "short_textgrid"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_textgrids_written_by_praatio(tmp_path, form, encoding):
    grid, path = textgrid.Textgrid(), tmp_path / "a.TextGrid"
    grid.addTier(textgrid.PointTier("tones", [(0.2, "H*")], 0, 0.5))
    for name, intervals in (("words", WORDS), ("notes", WORDS), ("Phones", PHONES)):
        grid.addTier(textgrid.IntervalTier(name, intervals, 0, 0.5))
    grid.save(str(path), form, True)
    path.write_bytes(path.read_text().replace('"notes"', '"words"').replace("\n", "\r\n").encode(encoding))
    assert read_textgrid(path) == [("words", WORDS), ("words", WORDS), ("Phones", PHONES)]
    assert read_phone_intervals(path) == PHONES


def test_two_different_phone_tiers_are_ambiguous(tmp_path):
    write_textgrid(tmp_path / "a.TextGrid", {"phones": PHONES[1:], "phones 2": PHONES[2:]}, 0.5)
    with refused("bad_label", "'phones', 'phones 2'"):
        read_phone_intervals(tmp_path / "a.TextGrid")


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.lab", "1000000 2500000 HH\n2500000 5000000 AY1"),
        ("a.lab", "0,1 0,25 HH\n\n0.25\t0.5\tAY1 -3.2"),
        ("a.PHN", "1600 4000 HH\n4000 8000 AY1"),
    ],
)
def test_label_files_in_each_time_unit(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert read_phone_intervals(tmp_path / name) == PHONES[1:]


def test_timit_phones_are_shared_out_among_the_words():
    labels = "h# dh ax bcl b aa dx el h#".split()
    words = given_words(
        [Interval(k, k + 1, name) for k, name in enumerate(labels)], Lexicon().entries("the bottle"), "a"
    )
    assert [word.phones for word in words] == [("DH", "AH"), ("B", "AA", "D", "AH", "L")]
    assert (words[1].times, words[1].expected) == ((3, 5, 6, 7, 7.5, 8), (0,))
    with refused("text_mismatch"):
        given_words(PHONES, Lexicon().entries("the bottle"), "a")


def test_model_files_are_reproducible_and_checked(tmp_path, monkeypatch):
    for name in ("a", "b"):
        arrays.write_arrays(tmp_path / name, "toy", {"size": 3}, {"x": np.arange(300)})
    data = (tmp_path / "a").read_bytes()
    assert data == (tmp_path / "b").read_bytes()
    with refused("bad_model", "toy", "other"):
        arrays.read_arrays(tmp_path / "a", "other")
    for damaged in (b"", data[:100], data[:-300] + bytes(100) + data[-200:]):
        (tmp_path / "b").write_bytes(damaged)
        with refused("bad_model", "damaged"):
            arrays.read_arrays(tmp_path / "b", "toy")
    monkeypatch.setattr(arrays, "FORMAT_VERSION", 0)
    with refused("newer_format", "Upgrade"):
        arrays.read_arrays(tmp_path / "a", "toy")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(OSError), atomic_path(tmp_path / "a") as scratch:
        scratch.write_text("half")
        raise OSError("disk full")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]
