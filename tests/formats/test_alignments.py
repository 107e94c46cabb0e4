import numpy as np
import pytest
from praatio import textgrid
from support import refused

from inritsu.utils.english.alignment.given import given_words
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats import arrays
from inritsu.utils.formats.alignments import GivenAlignment, alignment_of, read_alignment, with_alignments
from inritsu.utils.formats.atomic import atomic_path
from inritsu.utils.formats.intervals import Interval, write_textgrid
from inritsu.utils.formats.lazy_arrays import list_matrices
from inritsu.utils.formats.textgrid import read_textgrid
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.japanese.timing import timing_of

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
    assert read_alignment(path) == (PHONES, WORDS[1:])


def test_two_different_phone_tiers_are_ambiguous(tmp_path):
    write_textgrid(tmp_path / "a.TextGrid", {"phones": PHONES[1:], "phones 2": PHONES[2:]}, 0.5)
    with refused("bad_label", "'phones', 'phones 2'"):
        read_alignment(tmp_path / "a.TextGrid")


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.lab", "1000000 2500000 HH\n2500000 5000000 AY1"),
        ("a.lab", "0,1 0,25 HH\n\n0.25\t0.5\tAY1 -3.2"),
        ("a.lab", "1000000 2000000 HH[2]\n2000000 2500000 HH[3]\n2500000 3000000 AY1[2] AY1\n3000000 5000000 AY1[6]"),
        ("a.PHN", "1600 4000 HH\n4000 8000 AY1"),
    ],
)
def test_label_files_in_each_time_unit(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert read_alignment(tmp_path / name).phones == PHONES[1:]


def test_festvox_labels(tmp_path):
    (tmp_path / "a.lab").write_text("separator ;\nnfields 1\n#\n0.1 125 pau\n0.25 125 hh\n")
    assert read_alignment(tmp_path / "a.lab").phones == [(0, 0.1, "pau"), (0.1, 0.25, "hh")]


def test_states_merge_into_phones_and_a_repeated_phone_stays_two(tmp_path):
    labels = [f"x^x-{phone}+x=x/A:1[{state}]" for phone in ("sil", "o", "o", "spn", "i") for state in range(2, 7)]
    (tmp_path / "a.lab").write_text("".join(f"{k}00000 {k + 1}00000 {label}\n" for k, label in enumerate(labels)))
    assert timing_of(read_alignment(tmp_path / "a.lab").phones).phones == (
        (0.05, 0.1, "o"),
        (0.1, 0.15, "o"),
        (0.2, 0.25, "i"),
    )


def shared_out(labels, text, edges=()):
    """Each label lasts a second."""
    phones = [Interval(k, k + 1, name) for k, name in enumerate(labels.split())]
    tier = [Interval(start, end, "word") for start, end in zip(edges, edges[1:], strict=False)]
    return given_words(GivenAlignment(phones, tier), Lexicon().tokens(text), Lexicon(), "a")


def spans(given):
    return [(word.word, word.times[0], word.times[-1]) for word in given.words]


def test_timit_phones_are_shared_out_among_the_words():
    words = shared_out("h# dh ax bcl b aa dx el h#", "the bottle").words
    assert [word.phones for word in words] == [("DH", "AH"), ("B", "AA", "D", "AH", "L")]
    assert (words[1].times, words[1].expected) == ((3, 5, 6, 7, 7.5, 8), (0,))
    with refused("text_mismatch"):
        shared_out("HH AY1", "the bottle")


def test_the_ipa_of_montreal_forced_aligner():
    words = shared_out("d̪ ə tʰ aj ɡ ɚ j ɛ ɫ z", "the tiger yells").words
    assert [" ".join(word.phones) for word in words] == ["DH AH", "T AY G ER", "Y EH L Z"]


def test_a_tier_of_words_has_the_last_word():
    labels = "DH IY0 IY1 V N IH0 NG"
    assert spans(shared_out(labels, "the evening")) == [("the", 0, 2), ("evening", 2, 7)]
    assert spans(shared_out(labels, "the evening", edges=(0, 3, 7))) == [("the", 0, 3), ("evening", 3, 7)]


def test_the_labels_choose_among_a_tokens_forms():
    assert [word.word for word in shared_out("AE1 T T EH1 N", "at 10:00").words] == ["at", "ten"]
    assert [word.word for word in shared_out("AE1 T T EH1 N AH0 K L AA1 K", "at 10:00").words][-1] == "o'clock"


@pytest.mark.parametrize("text", ["we go", "we <unk> go", "we [noise] go"])
def test_noise_between_words_belongs_to_none(text):
    assert spans(shared_out("W IY1 spn G OW1 spn", text)) == [("we", 0, 2), ("go", 3, 5)]


def test_noise_may_stand_for_a_word_that_the_aligner_lacked():
    given = shared_out("W IY1 spn spn G OW1", "we blorf 25 go", edges=(0, 2, 3, 4, 6))
    assert [word.word for word in given.words] == ["we", "blorf", "twenty", "five", "go"]
    assert given.unlabelled == [1, 2, 3] and spans(given)[1] == ("blorf", 2, 3) and given.words[3].times[-1] == 4


@pytest.mark.parametrize("name", ["u1", "rec", "audio"])
def test_a_recordings_textgrid_is_cropped_to_a_segment_and_shifted(tmp_path, name):
    phones = [Interval(0.1, 0.3, "AH0"), Interval(0.4, 0.55, "HH"), Interval(0.55, 0.8, "AY1"), Interval(1, 2, "M")]
    tiers = {"bob - phones": phones[:1], "ann lee - words": [Interval(0.4, 0.8, "hi")], "ann lee - phones": phones}
    write_textgrid(tmp_path / f"{name}.TextGrid", tiers, 2.0)
    (u,) = with_alignments([Utterance("u1", "audio.wav", "hi", "ann_lee", 0.3, 0.9, recording="rec")], str(tmp_path))
    given = alignment_of(u, 0.6)
    assert [phone for phone in given.phones if phone.label] == PHONES[1:] and given.words == [(0.1, 0.5, "hi")]


def test_a_segments_own_textgrid_is_not_shifted(tmp_path):
    write_textgrid(tmp_path / "u1.TextGrid", {"phones": PHONES[1:]}, 0.6)
    (u,) = with_alignments([Utterance("u1", "u1.wav", "hi", "ann", 0.3, 0.9)], str(tmp_path))
    assert alignment_of(u, 0.6).phones[:3] == PHONES


def test_matrices_that_stay_on_disk_are_those_that_were_written(tmp_path):
    rng = np.random.default_rng(0)
    for _ in range(2):
        written = {
            name: np.asfortranarray(rng.random((rows, 3), "f4")) for name, rows in zip("abc", (4, 0, 7), strict=True)
        }
        arrays.write_matrices(tmp_path / "m.npz", written, {"note": 1})
        header, stored = list_matrices(tmp_path / "m.npz")
        assert header["note"] == 1 and all(np.array_equal(stored[name].read(), written[name]) for name in "abc")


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
