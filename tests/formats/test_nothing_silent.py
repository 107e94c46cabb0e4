"""Tables, subtitles, TextGrids and lexicons as people and their tools write them: read rightly, or named."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from support import call, refused

from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import read_utterance
from inritsu.utils.formats.columns import seconds_of
from inritsu.utils.formats.sources import read_source

TIMES = np.arange(6 * 16000) / 16000


@pytest.fixture
def read(tmp_path, caplog):
    """The items of a file that lies beside six seconds of a.wav."""
    soundfile.write(tmp_path / "a.wav", np.sin(2 * np.pi * 200 * TIMES) / 4, 16000)

    def read(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_source(tmp_path / name)

    return read


def spans(items):
    return [(item.start, item.end, item.text) for item in items]


@pytest.mark.parametrize(
    "header, cells",
    [
        ("Segment Start;Segment End", "3,1;4"),
        ("SegmentStart;SegmentEnd", "3.1;4.0"),
        ("start;end", "0:03.1;0:04"),
        ("start_time;end_time", "00:00:03,100;00:00:04,000"),
        ("Start (s);Stop (s)", "3.1 s;4s"),
        ("start_ms;end_ms", "3100;4000"),
        ("tmin;tmax", "3.1;4"),
        ("onset;offset", "3.1;4"),
        ("offset;duration", "3.1;0.9"),
        ("Begin Time;Duration", "3.1;0.9"),
        ("開始;終了", "３．１;4秒"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_times_are_read_under_their_usual_names(read, caplog, header, cells, encoding):
    items = read("t.csv", f"AUDIO;Text;Speaker ID;{header}\r\na.wav;水を飲む;ann;{cells}\r\n", encoding)
    assert spans(items) == [(3.1, 4.0, "水を飲む")] and items[0].speaker == "ann" and not caplog.text


@given(st.integers(0, 30), st.integers(0, 59), st.integers(0, 59_999), st.sampled_from(".,"))
def test_a_clock_time_is_its_seconds(hours, minutes, milliseconds, mark):
    written = f"{hours}:{minutes:02d}:{milliseconds / 1000:06.3f}".replace(".", mark)
    expected = datetime.timedelta(hours=hours, minutes=minutes, milliseconds=milliseconds).total_seconds()
    assert seconds_of(written) == pytest.approx(expected)


@pytest.mark.parametrize(
    "column, cell", [("start", "Monday"), ("from", "3"), ("speeker", "ann"), ("channel", "1"), ("yomi", "みず")]
)
def test_a_column_that_is_like_ours_and_is_not_read_is_named(read, caplog, column, cell):
    assert spans(read("t.csv", f"audio,text,{column},age\na.wav,one,{cell},9\n")) == [(0, None, "one")]
    assert f"'{column}' is not read" in caplog.text and "age" not in caplog.text


@pytest.mark.parametrize("header, fragment", [("start,begin", "either of"), ("start_sample,x", "count seconds")])
def test_unclear_times_are_refused(read, header, fragment):
    with refused("bad_table", fragment):
        read("t.csv", f"audio,text,{header}\na.wav,one,1,2\n")


def test_clips_that_keep_the_times_of_their_source_are_taken_whole(read, caplog):
    assert spans(read("t.csv", "audio,text,start,end\na.wav,one,61.5,67.5\n")) == [(0, None, "one")]
    assert "cut already" in caplog.text


@pytest.mark.parametrize("left, right", ["01", "12", "LR", "AB"])
def test_channels_are_counted_as_the_table_counts_them(read, left, right):
    items = read("t.csv", f"audio,text,Channel\na.wav,one,{left}\na.wav,two,{right}\n")
    assert [item.channel for item in items] == [0, 1]


def test_a_workbooks_breaks_merged_cells_times_and_other_sheets(read, tmp_path, caplog):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet()):
        sheet.append(["speaker", "audio", "text", "start"])
        sheet.append(["ann", "a.wav", "one_x000D_\ntwo", datetime.time(0, 0, 3, 100000)])
        sheet.append([None, "a.wav", "three", 4])
        sheet.merge_cells("A2:A3")
    book.save(tmp_path / "t.xlsx")
    assert b"_x000D_" in b"".join(map((archive := zipfile.ZipFile(tmp_path / "t.xlsx")).read, archive.namelist()))
    items = read_source(tmp_path / "t.xlsx")
    assert spans(items) == [(3.1, None, "one two"), (4, None, "three")] and {u.speaker for u in items} == {"ann"}
    assert "only the first is read" in caplog.text


YOUTUBE = """WEBVTT
Kind: captions

00:00:00.000 --> 00:00:01.990 align:start position:0%
{blank}
we<00:00:00.500><c> see</c>

00:00:01.990 --> 00:00:02.000 align:start position:0%
we see
{blank}

00:00:02.000 --> 00:00:03.990 align:start position:0%
we see
no

00:00:03.990 --> 00:00:04.000 align:start position:0%
no
{blank}

00:00:04.000 --> 00:00:06.800 align:start position:0%
no
no
"""


@pytest.mark.parametrize("blank", [" ", ""])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_youtubes_rolling_captions_give_each_line_once_and_the_last_is_cropped(read, blank, end):
    items = read("a.en.vtt", YOUTUBE.format(blank=blank).replace("\n", end))
    assert spans(items) == [(0, 1.99, "we see"), (2, 3.99, "no"), (4, 6, "no")]
    assert len(read_utterance(items[-1])) == 32000


def cues(*texts):
    return "".join(f"{k + 1}\n00:00:0{k},000\t-->\t00:00:0{k},900\n{text}\n\n" for k, text in enumerate(texts))


@pytest.mark.parametrize(
    "texts, expected",
    [
        (["Ann Lee: Hello.", "Yes.", "No."], [("Ann Lee", "Hello."), ("a", "Yes."), ("a", "No.")]),
        (["Speaker 1: HELLO"], [("Speaker 1", "HELLO")]),
        (["[SPEAKER_00]: Hello.", "[SPEAKER_01] Yes."], [("SPEAKER_00", "Hello."), ("SPEAKER_01", "Yes.")]),
        (["Ann: Hello.", "- Bob: Yes."], [("Ann", "Hello."), ("Bob", "Yes.")]),
        (["田中：はい", "佐藤：いいえ"], [("田中", "はい"), ("佐藤", "いいえ")]),
        (["Remember: at 10:30.", "Yes.", "No."], [("a", "Remember: at 10:30."), ("a", "Yes."), ("a", "No.")]),
        (["No.", "No."], [("a", "No."), ("a", "No.")]),
        (["<ruby>明日<rt>あす</ruby>は<br>雨"], [("a", "｜明日《あす》は 雨")]),
    ],
)
def test_speakers_and_furigana_in_subtitles(read, texts, expected):
    assert [(item.speaker, item.text) for item in read("a.srt", cues(*texts))] == expected


def test_two_voices_in_a_cue_are_both_named(read, caplog):
    (item,) = read("a.vtt", "WEBVTT\n\n" + cues("<v Ann>Hello.</v>\n<v.loud Bob>Yes.</v>") + "NOTE by me\nso there\n")
    assert (item.speaker, item.text) == ("Ann & Bob", "Hello. Yes.") and "several speakers" in caplog.text


def textgrid(*tiers):
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "0", "6", "<exists>", str(len(tiers))]
    for name, *intervals in tiers:
        rows = [(0, intervals[0][0], ""), *intervals, (intervals[-1][1], 6, "")] if intervals else [(0, 6, "")]
        lines += ['"IntervalTier"', f'"{name}"', "0", "6", str(len(rows)), *(f'{a} {b} "{c}"' for a, b, c in rows)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    "names", [("Tier 1", "Tier 2"), ("speech1", "speech2"), ("native", "accented"), ("Ann", "Bell"), ("Glossop", "A")]
)
def test_each_tier_of_speech_is_a_speaker(read, caplog, names):
    items = read("a.TextGrid", textgrid((names[0], (1, 2, "one")), (names[1], (3, 4, "two"))), "utf-16")
    assert [(item.speaker, item.channel) for item in items] == [(name, None) for name in names] and not caplog.text


@pytest.mark.parametrize("names", [("text", "Bob"), ("Tier 1", "Tier 2"), ("Ann", "notes")])
def test_a_tier_that_is_left_out_is_named(read, caplog, names):
    items = read("a.TextGrid", textgrid((names[0], (1, 2, "one")), (names[1], (1, 2, "eins"))))
    assert spans(items) == [(1, 2, "one")] and f"'{names[1]}' is not read" in caplog.text


def test_webmaus_is_read_by_its_spelling(read):
    tiers = [
        (name, (1, 1.2, first), (1.2, 1.4, second))
        for name, first, second in (("ORT-MAU", "we", "see"), ("KAN-MAU", "w i:", "s i:"), ("MAU", "w", "i:"))
    ]
    assert spans(read("a.TextGrid", textgrid(*tiers))) == [(0.8, 1.6, "we see")]


@pytest.mark.parametrize("right_level, expected", [(0.5, [200, 300]), (0, [200, 200])])
def test_a_stereo_textgrid_gives_each_speaker_a_channel_unless_one_is_dead(read, tmp_path, right_level, expected):
    sides = np.column_stack([np.sin(2 * np.pi * 200 * TIMES) / 10, right_level * np.sin(2 * np.pi * 300 * TIMES)])
    soundfile.write(tmp_path / "a.wav", sides, 16000)
    items = read("a.TextGrid", textgrid(("Ann", (1, 2, "one")), ("Bob", (1.5, 2.5, "two"))))
    assert [np.abs(np.fft.rfft(read_utterance(item))).argmax() for item in items] == expected


def test_media_with_a_transcript_is_read_or_named(read, tmp_path, caplog):
    for name in ("a.MOV", "b.mov", "c.mkv", "d.3gp", "e.xyz", "f.srt"):
        (tmp_path / name).write_bytes(b"x")
    for name in "abcde":
        (tmp_path / f"{name}.txt").write_text("one")
    assert [item.audio.rpartition("/")[2] for item in read_source(tmp_path)] == ["a.wav", "b.mov", "c.mkv", "d.3gp"]
    assert "e.txt: its recording" in caplog.text and "f.srt: no recording" in caplog.text


def test_validate_says_how_it_understood_the_input(read, tmp_path, capfd):
    read("t.csv", "audio,text,start_ms,age\na.wav,one,1000,9\n")
    assert "'start_ms' is the start in ms. Labels: 'age'." in call(capfd, "validate", tmp_path / "t.csv")[2]
    read("a.TextGrid", textgrid(("Ann", (1, 2, "one")), ("Bob", (3, 4, "two"))))
    assert "tiers 'Ann' as speaker Ann, 'Bob' as speaker Bob" in call(capfd, "validate", tmp_path / "a.TextGrid")[2]


@pytest.mark.parametrize(
    "written",
    [
        "banana ˈb æ n ə n ə",
        "banana b ˈæ n ə n ə",
        "banana\tˈ b æ n ə n ə",
        "banana /ˈbæ.nə.nə/",
        "Word;IPA\nbanana;[ˈbænənə]",
        "word,phones\nbanana,B AE1 N AH0 N AH0",
        '"WORD"\t"Pronunciation"\nbanana\tB AE1 N AH0 N AH0\naway əˈweɪ',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_english_lexicon_with_a_header_or_in_ipa(tmp_path, written, encoding):
    (tmp_path / "own.csv").write_bytes(written.encode(encoding))
    lexicon = Lexicon(tmp_path / "own.csv")
    assert lexicon.entry("banana").pronunciations == (("B", "AE1", "N", "AH0", "N", "AH0"),)
    assert lexicon.entry("away").pronunciations == (("AH0", "W", "EY1"),) and not lexicon.is_own("word")


@pytest.mark.parametrize(
    "written",
    [
        "phones,word\nB AE1 N AH0 N AH0,banana\n",
        'Word;IPA;Note\nbanana;ˈbænənə;"as Ann says it, roughly"\n',
        "My words\n\nid\tword\tphones\n7\tbanana\tB AE1 N AH0 N AH0\n",
    ],
)
def test_an_english_lexicon_may_have_other_columns_and_a_title(tmp_path, written):
    (tmp_path / "own.csv").write_text(written)
    assert Lexicon(tmp_path / "own.csv").entry("banana").pronunciations == (("B", "AE1", "N", "AH0", "N", "AH0"),)


@pytest.mark.parametrize("header", ["", "word,ipa\n"])
def test_the_second_word_of_an_entry_is_not_taken_for_its_phones(tmp_path, header):
    (tmp_path / "own.csv").write_text(f"{header}san remo,sænˈreɪmoʊ\n")
    with refused("bad_lexicon", "'san remo' is several words"):
        Lexicon(tmp_path / "own.csv")
