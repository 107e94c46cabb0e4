"""Furigana, kana and spaces, and words of two readings. The right answers are model-labelled."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, call, call_json, refused, spawn

import inritsu
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.furigana import without_furigana
from inritsu.utils.japanese.kana import sounds, split_moras
from inritsu.utils.japanese.libraries import openjtalk


def symbols(text, **options):
    return inritsu.accent(None, text, **options).symbols


def said(text):
    return "".join(mora for phrase in inritsu.accent(None, text).phrases for mora in phrase.moras)


NOTATIONS = [
    "{}（{}）",
    "{}({})",
    "{} ({})",
    "{}《{}》",
    "｜{}《{}》",
    "|{}《{}》",
    "{}【{}】",
    " {}[{}]",
    "{{{}|{}}}",
    "<ruby>{}<rt>{}</rt></ruby>",
    "<RUBY>{}<RT>{}</RUBY>",
    "<ruby><rb>{}</rb><rp>（</rp><rt>{}</rt><rp>）</rp></ruby>",
]


@pytest.mark.parametrize("notation", NOTATIONS)
def test_furigana_are_the_reading(notation):
    assert symbols(notation.format("私", "わたし") + "は学生です") == symbols("私は学生です")
    assert symbols("では" + notation.format("明日", "あす") + "に") == symbols("では明日に", reading="ではあすに")


@pytest.mark.parametrize(
    "text, expected",
    [
        ("東京（とうきょう）", "トーキョー"),
        ("東京（トウキョウ）", "トーキョー"),
        ("東（とう）京（きょう）", "トーキョー"),
        ("毎日学校（がっこう）へ", "マイニチガッコーエ"),
        ("食（た）べる", "タベル"),
        ("食べる（たべる）", "タベル"),
        ("お茶（おちゃ）を", "オチャヲ"),
        ("休(やす)ませて", "ヤスマセテ"),
        ("目(め)と目(め)が", "メトメガ"),
        ("小鳥遊（たかなし）さん", "タカナシサン"),
        ("本気《マジ》で", "マジデ"),
        ("1人（ひとり）で", "ヒトリデ"),
        ("GitHub（ギットハブ）", "ギットハブ"),
        ("彁（か）が", "カガ"),
        # These are asides.
        ("東京（首都）", "トーキョーシュト"),
        ("中国（アジア）", "チューゴクアジア"),
        ("猫（かわいい）", "ネコカワイイ"),
        ("はい（ええ）", "ハイエー"),
    ],
)
def test_what_a_bracket_is_the_reading_of(text, expected):
    assert sounds(split_moras(said(text))) == sounds(split_moras(expected))


def test_furigana_bring_their_words_accent_and_leave_other_words_open():
    assert symbols("明日（あす）が") == "^ア[ス]ガ$" and symbols("明日（あした）が") == "^ア[シタ]ガ$"
    sentence = analyse_text("明日（あす）、日本へ")
    assert [sentence.words[choice.first].surface for choice in sentence.choices] == ["日本"]


PIECES = "私 東京 は が 食 べる （ ） ( ) 《 》 ｜ [ ] わたし た ー っ <ruby> <rt> </ruby> { | } 3 abc 、 々 彁".split()


@given(st.lists(st.sampled_from([*PIECES, " "]), min_size=1, max_size=9))
def test_any_mixture_of_brackets_is_read_or_refused_with_a_message(pieces):
    try:
        assert all(phrase.moras for phrase in inritsu.accent(None, "".join(pieces)).phrases)
    except inritsu.InritsuError as error:
        assert error.status in ("missing_text", "not_japanese", "unknown_reading")


@pytest.mark.parametrize(
    "text, expected",
    [
        ("ははは いしゃです。", "ハハワ イシャデス"),
        ("あには かいしゃいんです。", "アニワ カイシャインデス"),
        ("はが いたいです。", "ハガ イタイデス"),
        ("にわに はなが あります。", "ニワニ ハナガ アリマス"),
        ("ねこが にひき います。", "ネコガ ニヒキ イマス"),
        ("ねこが　さんびき　います。", "ネコガ サンビキ イマス"),
        ("わたし は がくせい です", "ワタシワ ガクセーデス"),
        ("えきへ いきます", "エキエ イキマス"),
        ("へやは ひろいです", "ヘヤワ ヒロイデス"),
        ("こんにちは", "コンニチワ"),
        ("母は 医者です", "ハハワ イシャデス"),
        ("3 人です", "サンニンデス"),
    ],
)
def test_a_space_parts_words(text, expected):
    found = [sounds(phrase.moras) for phrase in inritsu.accent(None, text).phrases]
    assert found == [sounds(split_moras(phrase)) for phrase in expected.split()]


def test_kana_get_the_accents_of_the_commonest_words():
    assert symbols("ははは いしゃです。") == "^ハ]ハワ#イ[シャデ]ス$"
    assert [symbols(f"{word}が") for word in ("いぬ", "あし", "あね")] == ["^イ[ヌ]ガ$", "^ア[シ]ガ$", "^ア[ネガ$"]


READINGS = {
    "後で電話します": "アト",
    "後で宿題をします": "アト",
    "会議の後で話しましょう": "アト",
    "次の方どうぞ": "カタ",
    "何色が好き": "ナニイロ",
    "金の指輪": "キン",
    "カレーは辛い": "カライ",
    "お腹が空いた": "スイ",
    "目と目が合う": "メトメ",
}


@pytest.mark.parametrize("text, reading", READINGS.items())
def test_a_word_of_two_readings_is_read_rightly_or_flagged(text, reading):
    flagged = any(phrase.doubtful_readings for phrase in inritsu.accent(None, text).phrases)
    assert reading in said(text) or (flagged and reading not in openjtalk().g2p(text, kana=True))


def test_but_for_one_those_are_not_among_the_training_sentences():
    trained_on = without_furigana((ROOT / "conf/everyday_readings.txt").read_text())[0]
    assert [text for text in READINGS if text in trained_on] == ["お腹が空いた"]


@pytest.mark.parametrize("word, reading", [("Python", "パイソン"), ("TikTok", "ティックトック"), ("Tanaka", "タナカ")])
def test_latin_letters_are_read_as_a_word_and_flagged(word, reading):
    (phrase,) = inritsu.accent(None, f"{word}です").phrases
    assert "".join(phrase.moras) == f"{reading}デス" and phrase.doubtful_readings[0].reading == reading


def test_initials_are_still_spelt():
    assert said("XYZです").startswith("エックスワイ")


def test_a_source_gives_its_own_labellers_habits(capfd):
    texts = (ROOT / "conf/everyday_readings.txt").read_text().splitlines()[1:40]
    assert any(symbols(text, source="jsut-label") != symbols(text, source="rohan4600") for text in texts)
    status, _, error = call(capfd, "accent", "水", "--source", "jsut")
    assert status == 2 and "jsut-label" in error
    with refused("bad_model", "--source"):
        symbols("水", source="jsut-label", model=ROOT / "tests/fixtures/format-2/exp")


@pytest.mark.parametrize(
    "header", ["単語,読み,アクセント\n", "表記\tよみ\tアクセント型\n", "Word Reading Accent\n", ""]
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_lexicons_header_and_letter_case(tmp_path, header, encoding):
    separator = next((mark for mark in ",\t" if mark in header), " ")
    (tmp_path / "w.csv").write_bytes((header + separator.join(["github", "ぎっとはぶ", "1"])).encode(encoding))
    assert {symbols(f"{word}を", lexicon=tmp_path / "w.csv") for word in ("GitHub", "GITHUB")} == {"^ギ]ットハブヲ$"}


@pytest.mark.parametrize("header", [[["単語", "読み", "アクセント"]], []])
def test_a_lexicon_may_be_a_workbook(tmp_path, header):
    book = openpyxl.Workbook()
    for row in [*header, ["橋", "はし", 1]]:
        book.active.append(row)
    book.save(tmp_path / "w.xlsx")
    assert symbols("橋が", lexicon=tmp_path / "w.xlsx") == symbols("はしが", lexicon=tmp_path / "w.xlsx") == "^ハ]シガ$"


def test_an_empty_lexicon_is_named(tmp_path):
    (tmp_path / "w.txt").write_text("# nothing yet\n")
    assert "w.txt has no entries" in spawn(tmp_path, "accent", "水", "--lexicon", "w.txt").stderr


def test_a_row_with_no_text_has_every_key(tmp_path, capfd):
    (tmp_path / "t.csv").write_text("id,text\na,水\nb,\n")
    _, (good, bad) = call_json(capfd, "accent", "--batch", tmp_path / "t.csv")
    assert bad.keys() == good.keys() and bad["text"] is None
