"""The shipped model on plain Japanese. The right answers are model-labelled, and agree with kanjium."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import call, call_json, refused

import inritsu
from inritsu.utils.japanese.kana import DEPENDENT_MORAS

VERBS = (
    "行き 食べ 飲み 見 書き 読み 話し 聞き 買い 待ち 帰り 来 し "
    "寝 起き 使い 作り 働き 遊び 泳ぎ 教え 開け 立ち 座り 歩き"
).split()
FLAT_NOUNS = "水 学生 友達 学校 電話 名前 机 車 日本語 会社".split()


def symbols(text, **options):
    return inritsu.accent(None, text, **options).symbols


@pytest.mark.parametrize("text", [f"{verb}ます。" for verb in VERBS] + [f"{noun}です。" for noun in FLAT_NOUNS])
def test_polite_endings_have_their_accent(text):
    assert symbols(text).endswith(("マ]ス$", "デ]ス$"))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("試験", "シ[ケ]ン"),
        ("社会", "シャ]カイ"),
        ("製品", "セ[ーヒン"),
        ("物価", "ブ[ッカ"),
        ("弟が", "オ[トート]ガ"),
        ("青い海", "ア[オ]イ#ウ]ミ"),
        ("迷惑が", "メ]ーワクガ"),
        ("橋が", "ハ[シ]ガ"),
        ("端が", "ハ[シガ"),
        ("箸が", "ハ]シガ"),
        ("東京・大阪", "ト[ーキョー#オ[ーサカ"),
        ("雨が降ります", "ア]メガ#フ[リマ]ス"),
        ("電車を降ります", "デ[ンシャヲ#オ[リマ]ス"),
        ("こんにちはぁ", "コ[ンニチワー"),
        ("食べましょう", "タ[ベマショ]ー"),
        ("三本", "サ]ンボン"),
    ],
)
def test_plain_phrases(text, expected):
    assert symbols(text) == f"^{expected}$"


@given(
    st.lists(
        st.sampled_from("迷惑 コーヒー 切手 新聞 ん っ ー が です 東京 本 一 行った".split()), min_size=1, max_size=4
    )
)
def test_no_nucleus_is_on_a_mora_that_cannot_carry_one(words):
    for phrase in inritsu.accent(None, "あ" + "".join(words)).phrases:
        assert not phrase.accent or phrase.moras[phrase.accent - 1] not in DEPENDENT_MORAS


def test_a_doubtful_reading_is_flagged(capfd):
    (_, (result,)), (_, _, error) = call_json(capfd, "accent", "1/2です"), call(capfd, "accent", "1/2です")
    (doubt,) = [doubt for phrase in result["phrases"] for doubt in phrase["doubtful_readings"]]
    assert doubt["other"] == "イチガツフツカ" and "イチガツフツカ" in error and result["phrases"][0]["doubtful"]
    assert not any(phrase.doubtful_readings for phrase in inritsu.accent(None, "学校で勉強します").phrases)


LEXICON = """小鳥遊,たかなし,2
GitHub ギットハブ 4
# Not Tokyo's.
橋\tはし\t1
食べる　たべる　０
彁,か,1
"""


@pytest.mark.parametrize(
    "text, expected",
    [
        ("小鳥遊です", "タ[カ]ナシデス"),
        ("GitHubを", "ギ[ットハ]ブヲ"),
        ("GitHub", "ギ[ットハ]ブ"),
        ("橋が", "ハ]シガ"),
        ("食べない", "タ[ベナイ"),
        ("彁が", "カ]ガ"),
    ],
)
def test_a_users_dictionary_decides(tmp_path, text, expected):
    (tmp_path / "words.csv").write_bytes(LEXICON.encode("cp932"))
    assert symbols(text, lexicon=tmp_path / "words.csv") == f"^{expected}$" and symbols("橋が") == "^ハ[シ]ガ$"


@pytest.mark.parametrize(
    "line, cause",
    [
        ("橋 はし", "not an entry"),
        ("橋 はし high", "not an entry"),
        ("橋 hashi 2", "kana"),
        ("橋 はし 3", "type 3"),
        ("切手 きって 2", "type 2"),
        ("New York,ニューヨーク,3", "space"),
        ("水 すい 1", "second reading"),
    ],
)
def test_a_bad_entry_is_named(tmp_path, line, cause):
    (tmp_path / "words.txt").write_text(f"水 みず 0\n{line}\n")
    with refused("bad_lexicon", "words.txt:2", cause):
        symbols("水", lexicon=tmp_path / "words.txt")


def test_a_dictionary_may_be_a_table_with_named_columns(tmp_path):
    (tmp_path / "words.csv").write_text(
        'Accent;note;Spelling;Reading\n"1,2";checked;橋;はし\n;;;\n2.0;;小鳥遊;たかなし\n'
    )
    assert symbols("橋が、小鳥遊が", lexicon=tmp_path / "words.csv") == "^ハ]シガ_タ[カ]ナシガ$"
