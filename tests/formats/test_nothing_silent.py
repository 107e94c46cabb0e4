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
from inritsu.utils.formats.notes import gathered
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
        ("Begin Time - ss.msec;End Time - ss.msec", "3.1;4"),
        ("Begin Time - hh:mm:ss.ms;End Time - hh:mm:ss.ms", "00:00:03.100;00:00:04.000"),
        ("start (mm:ss);end (mm:ss)", "0:03.1;0:04"),
        ("stime;etime", "0m3.1s;0分4秒"),
        ("start_offset;end_offset", "3.1;4"),
        ("開始位置(ミリ秒);終了位置(ミリ秒)", "3100;4000"),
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


@pytest.mark.parametrize(
    "table, fragment",
    [
        ("t0\na.wav,one,3", "'t0' is not read as 'segment_start'"),
        ("Timestamp\na.wav,one,0:03", "'timestamp' is not read as 'segment_start'"),
        ("start,Ende\na.wav,one,3,4", "'ende' is not read as 'segment_end'"),
        ("start,length\na.wav,one,3,1", "'length' is not read as 'duration'"),
        ("participant\na.wav,one,p1", "'participant' is not read as 'speaker'"),
        ("début\na.wav,one,1\na.wav,two,3", "If 'début' holds their times"),
        ("span\na.wav,one,0:01-0:02\na.wav,two,0:03-0:04", "If 'span' holds their times"),
        ("start,end\na.wav,one,1,2\na.wav,two,,", "line 3: no times"),
        ("speaker\na.wav,one,ann\na.wav,two,\na.wav,three,", "line 3 and 1 more: no speaker"),
        ("speaker\na.wav,one,ann\na.wav,two,ANN", "'ann' and 'ANN' count as two speakers"),
    ],
)
def test_times_or_speakers_that_a_row_does_not_get_are_named(read, caplog, table, fragment):
    read("t.csv", f"audio,text,{table}\n")
    assert fragment in caplog.text


def test_a_speaker_is_one_however_an_accent_is_encoded(read, caplog):
    items = read("t.csv", "audio,text,speaker\na.wav,one,Zo\u00eb\na.wav,two,Zoe\u0308\n")
    assert {item.speaker for item in items} == {"Zoë"} and not caplog.text


def test_one_recording_may_be_tried_against_several_texts(read, caplog):
    assert len(read("t.csv", "audio,text,stress,age\na.wav,one,1,9\na.wav,two,2,9\n")) == 2 and not caplog.text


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


def test_a_workbook_is_read_as_it_is_shown(read, tmp_path, caplog):
    book = openpyxl.Workbook()
    hidden, sheet = book.active, book.create_sheet("takes")
    hidden.sheet_state, book.active = "hidden", 1
    for row in (["audio", "text"], ["a.wav", "old"]):
        hidden.append(row)
    sheet.append(["audio", "text", "start", "end", "speaker", "age"])
    sheet.append(["a.wav", 0.5, datetime.time(0, 3), "=C2+1", "ann", "#N/A"])
    sheet["B2"].number_format, sheet["C2"].number_format = "0%", "h:mm"
    sheet.merge_cells("E2:E5")
    book.save(tmp_path / "t.xlsx")
    assert spans(read_source(tmp_path / "t.xlsx")) == [(3, None, "50%")]
    assert "D2 of 'takes' has a formula with no saved" in caplog.text and "F2 of 'takes' holds an error" in caplog.text


def test_an_xls_workbook_is_named_as_one(tmp_path):
    (tmp_path / "t.xls").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500))
    with refused("bad_table", "t.xls", "Save it as xlsx"):
        read_source(tmp_path / "t.xls")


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
        (["<ruby>漢<rt>かん字<rt>じ</ruby>"], [("a", "｜漢《かん》｜字《じ》")]),
        (["<ruby>明日\n<rt>あす</rt></ruby>"], [("a", "｜明日《あす》")]),
        (["[Ann] Hello.", "(Bob) Yes."], [("Ann", "Hello."), ("Bob", "Yes.")]),
        (["（田中）はい", "【佐藤】いいえ", "［音楽］"], [("田中", "はい"), ("佐藤", "いいえ")]),
        (["田中 太郎: はい", "Łukasz:Tak"], [("田中 太郎", "はい"), ("Łukasz", "Tak")]),
        (["ann lee: hi", "bob: yes", "ann lee: no"], [("ann lee", "hi"), ("bob", "yes"), ("ann lee", "no")]),
        (["Ann Lee (she/her): Hi", "MAN #2: Yes"], [("Ann Lee", "Hi"), ("MAN #2", "Yes")]),
        (["Dr. Lee: Hi", "Lee: Yes"], [("Dr. Lee", "Hi"), ("Lee", "Yes")]),
        (["Ann:\nHello", "Speaker 2\nYes"], [("Ann", "Hello"), ("Speaker 2", "Yes")]),
        (["Chapter One: Go", "Speakers: loud", "No"], [("a", "Chapter One: Go"), ("a", "Speakers: loud"), ("a", "No")]),
        (["he said: go", "she said: no"], [("a", "he said: go"), ("a", "she said: no")]),
        (["At 10:30 we go", "At 10:30 we go"], [("a", "At 10:30 we go")] * 2),
        (["<v Ann>Note: one", "<v Bob>Note: two"], [("Ann", "Note: one"), ("Bob", "Note: two")]),
        (["[Music] We [laughs] go", "(sighs) No (not I)"], [("a", "We go"), ("a", "No (not I)")]),
        (["（笑）私（わたし）です", "（笑）私[わたし]"], [("a", "私（わたし）です"), ("a", "私[わたし]")]),
        (["{y:i}&lrm;a\\h--> b"], [("a", "a --> b")]),
    ],
)
def test_speakers_and_furigana_in_subtitles(read, texts, expected):
    assert [(item.speaker, item.text) for item in read("a.srt", cues(*texts))] == expected


def test_two_voices_in_a_cue_are_both_named(read, caplog):
    (item,) = read("a.vtt", "WEBVTT\n\n" + cues("<v Ann>Hello.</v>\n<v.loud Bob>Yes.</v>") + "NOTE by me\nso there\n")
    assert (item.speaker, item.text) == ("Ann & Bob", "Hello. Yes.") and "several speakers" in caplog.text


@pytest.mark.parametrize(
    "texts, speaker",
    [(["- Hi.\n- Yes."], "a"), ([">> Hi. >> Yes."], "a"), (["Ann: Hi. Bob: Yes.", "Bob: No."], "Ann & Bob")],
)
def test_a_change_of_speaker_within_a_cue_is_named(read, caplog, texts, speaker):
    first = read("a.srt", cues(*texts))[0]
    assert (first.speaker, first.text) == (speaker, "Hi. Yes.") and "several speakers" in caplog.text


@pytest.mark.parametrize(
    "name, text",
    [
        *(("a.srt", cues("one", "two").replace("-->", arrow, 1)) for arrow in ("->", "–>", "- ->", "→")),
        ("a.srt", cues("one", "two").replace(",", ":")),
        ("a.srt", cues("one", "two") + "3\n"),
        ("a.vtt", "WEBVTT\n\nNOTE 0:00 --> 0:01 is loud\n\n" + cues("one", "two")),
        ("a.txt", cues("one", "two")),
        ("a.txt", "[00:00.000 --> 00:00.900]  one\n[00:01.000 --> 00:01.900]  two\n"),
        ("a.txt", "0\t0.9\tone\n1\t1.9\ttwo\n"),
    ],
)
def test_no_cue_is_lost_to_the_way_its_times_are_written(read, tmp_path, name, text):
    (tmp_path / name).write_text(text, "utf-8")
    assert spans(read_source(tmp_path)) == [(0, 0.9, "one"), (1, 1.9, "two")]


def test_times_with_no_arrow_are_refused(read):
    (item,) = read("a.srt", cues("one", "two").replace("-->", "-", 1))
    assert item.status == "bad_label" and "a.srt:2" in item.message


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


@pytest.mark.parametrize(
    "names",
    [("text", "Bob"), ("Tier 1", "Tier 2"), ("Ann", "notes"), ("Ann", "phonemic"), ("Ann", "POS"), ("Ann", "訳")],
)
def test_a_tier_that_is_left_out_is_named(read, caplog, names):
    items = read("a.TextGrid", textgrid((names[0], (1, 2, "one")), (names[1], (1, 2, "eins"))))
    assert spans(items) == [(1, 2, "one")] and f"'{names[1]}' is not read" in caplog.text


def test_words_outside_the_utterances_are_named(read, caplog):
    read("a.TextGrid", textgrid(("Ann", (1, 2, "one")), ("words", (1.2, 1.8, "one"))))
    assert not caplog.text
    read("a.TextGrid", textgrid(("Ann", (1, 2, "one")), ("Bob words", (3, 4, "two"))))
    assert "'Bob words' is not read" in caplog.text


def test_tiers_of_words_name_their_speakers(read):
    items = read("a.TextGrid", textgrid(("Ann_words", (1, 2, "one")), ("Bob_words", (3, 4, "two"))))
    assert [item.speaker for item in items] == ["Ann", "Bob"]


def test_speakers_with_the_same_intervals_are_named(read, caplog):
    read("a.TextGrid", textgrid(*((name, (1, 2, "one"), (2, 3, "two")) for name in ("English", "German"))))
    assert "'English' and 'German' have the same intervals" in caplog.text


def test_the_middle_one_of_three_tiers_is_the_left_channel_as_in_the_montreal_forced_aligner(read, tmp_path):
    soundfile.write(tmp_path / "a.wav", np.column_stack([np.sin(900 * TIMES), np.sin(700 * TIMES)]) / 4, 16000)
    items = read("a.TextGrid", textgrid(*((name, (k, k + 1, "one")) for k, name in enumerate("ABC", 1))))
    assert [item.channel for item in items] == [0, 0, 1]


def test_the_partitur_names_of_webmaus_are_read_by_their_spelling(read):
    assert spans(read("a.TextGrid", textgrid(("ORT", (1, 2, "we")), ("KAN", (1, 2, "w i:"))))) == [(1, 2, "we")]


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


@pytest.mark.parametrize("label, named", [("two", True), (" ", False)])
def test_a_point_tier_with_a_label_is_named(read, caplog, label, named):
    grid = textgrid(("Ann", (1, 2, "one"))).replace("<exists>\n1", "<exists>\n2")
    items = read("a.TextGrid", f'{grid}\n"TextTier" "Bob" 0 6 1 3.5 "{label}"')
    assert [item.text for item in items] == ["one"] and ("point tier 'Bob' is not read" in caplog.text) == named


def test_media_with_a_transcript_is_read_or_named(read, tmp_path, caplog):
    for name in ("a.MOV", "b.mov", "c.mkv", "d.3gp", "e.xyz", "f.srt"):
        (tmp_path / name).write_bytes(b"x")
    for name in "abcde":
        (tmp_path / f"{name}.txt").write_text("one")
    assert [item.audio.rpartition("/")[2] for item in read_source(tmp_path)] == ["a.wav", "b.mov", "c.mkv", "d.3gp"]
    assert "e.txt: its recording" in caplog.text and "f.srt: no recording" in caplog.text


@pytest.mark.parametrize("video", ["a.mp4", "a.webm"])
def test_a_video_beside_its_sound_is_no_second_recording(read, tmp_path, video):
    for name in (video, "a.txt"):
        (tmp_path / name).write_text("one")
    assert [item.audio for item in read_source(tmp_path)] == [str(tmp_path / "a.wav")]


def test_subtitles_of_another_format_are_named(read, tmp_path, caplog):
    (tmp_path / "a.ass").write_text("[Events]")
    read_source(tmp_path, needs_text=False)
    assert "a.ass: .ass files are not read" in caplog.text


def test_validate_says_how_it_understood_the_input(read, tmp_path, capfd):
    read("t.csv", "audio,text,start_ms,age\na.wav,one,1000,9\n")
    assert "'start_ms' is the start in ms. Labels: 'age'." in call(capfd, "validate", tmp_path / "t.csv")[2]
    read("a.TextGrid", textgrid(("Ann", (1, 2, "one")), ("Bob", (3, 4, "two"))))
    assert "tiers 'Ann' as speaker Ann, 'Bob' as speaker Bob" in call(capfd, "validate", tmp_path / "a.TextGrid")[2]


def test_the_reader_lists_the_speakers_that_it_found(read):
    with gathered() as understanding:
        read("a.srt", cues("Ann: one", "Bob: two"))
    assert any(line.endswith("are the speakers: Ann, Bob.") for line in understanding)


@pytest.mark.parametrize(
    "written",
    [
        "banana ˈb æ n ə n ə",
        "banana b ˈæ n ə n ə",
        "banana\tˈ b æ n ə n ə",
        "banana /ˈbæ.nə.nə/",
        "Word;IPA\nbanana;[ˈbænənə]",
        "word,phones\nbanana,B AE1 N AH0 N AH0",
        "Word,IPA (US)\nbanana,ˈbænənə",
        "単語,発音\nbanana,ˈbænənə",
        "banana|B AE1 N AH0 N AH0",
        "banana,B,AE1,N,AH0,N,AH0",
        "banana,ˈb,æ,n,ə,n,ə",
        "banana B AE 1 N AH 0 N AH 0",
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


@pytest.mark.parametrize(
    "written",
    [
        "banana bəˈnænə, bəˈnɑːnə",
        "banana bəˈnænə bəˈnɑːnə",
        "banana\t/bəˈnænə/ /bəˈnɑːnə/",
        "banana,B AH0 N AE1 N AH0,B AH0 N AA1 N AH0",
        'word,phones\nbanana,"B AH0 N AE1 N AH0; B AH0 N AA1 N AH0"',
    ],
)
def test_two_pronunciations_on_a_line_are_not_one_long_one(tmp_path, written):
    (tmp_path / "own.csv").write_text(written)
    found = Lexicon(tmp_path / "own.csv").entry("banana").pronunciations
    assert list(map(" ".join, found)) == ["B AH0 N AE1 N AH0", "B AH0 N AA1 N AH0"]


@pytest.mark.parametrize(
    "written, phones",
    [
        ("bed /bed/", "B EH1 D"),
        ("cafe /kæˈfe/", "K AE0 F EY1"),
        ("bacon ˈbekən\nbed bɛd", "B EY1 K AH0 N"),
        ("bird bɜːrd", "B ER1 D"),
        ("letter ˈletə(r)", "L EH1 T ER0"),
        ("hair heə", "HH EH1 R"),
        ("butter ˈbʌt̬.ɚ", "B AH1 T ER0"),
        ("button ˈbʌt.ᵊn", "B AH1 T AH0 N"),
        ("nutshell ˈnʌt.ʃel", "N AH1 T SH EH0 L"),
    ],
)
def test_ipa_as_learners_dictionaries_print_it(tmp_path, written, phones):
    (tmp_path / "own.txt").write_text(written)
    assert Lexicon(tmp_path / "own.txt").entry(written.split()[0]).pronunciations == (tuple(phones.split()),)


@pytest.mark.parametrize("written", ["cat kæt noun", "cat,kæt,noun"])
def test_a_note_is_not_taken_for_more_ipa(tmp_path, written):
    (tmp_path / "own.txt").write_text(written)
    with refused("bad_lexicon", "own.txt:1", "'noun' seems to be a note"):
        Lexicon(tmp_path / "own.txt")


def test_a_second_column_of_phones_is_named(tmp_path, caplog):
    (tmp_path / "own.csv").write_text("word,IPA (US),IPA (UK)\nbath,bæθ,bɑːθ\n")
    assert Lexicon(tmp_path / "own.csv").entry("bath").pronunciations == (("B", "AE1", "TH"),)
    assert "'ipa (uk)' is not read" in caplog.text
