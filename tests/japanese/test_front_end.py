import numpy as np
import pytest
from support import refused

from inritsu.utils.formats.intervals import Interval, label_phone
from inritsu.utils.japanese.conventions import with_polite_accents
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.hts_labels import full_context_labels, phrases_of_labels
from inritsu.utils.japanese.kana import mora_phones, plain_phone
from inritsu.utils.japanese.knp import read_knp
from inritsu.utils.japanese.libraries import openjtalk
from inritsu.utils.japanese.phrases import Phrase, from_symbols, to_symbols
from inritsu.utils.japanese.sandhi import joined_accent, rule_accent, rule_phrases
from inritsu.utils.japanese.timing import timing_of

SENTENCE = "昨日、東京の大学で新しい先生に会いました。"


@pytest.mark.parametrize(
    "text, moras",
    [
        ("きょう切手", "キョ ー キ ッ テ"),
        ("ﾊﾟｰﾃｨｰ", "パ ー ティ ー"),
        ("３本", "サ ン ボ ン"),
        ("人々😀です", "ヒ ト ビ ト デ ス"),
        ("CDを", "シ ー ディ ー ヲ"),
        ("木", "キ"),
        ("何ですか", "ナ ン デ ス カ"),
        ("えーーっ", "エ ー ー ッ"),
        ("か\u3099っこう", "ガ ッ コ ー"),
    ],
)
def test_morae(text, moras):
    assert analyse_text(text).moras == moras.split()


@pytest.mark.parametrize(
    "text, status",
    [
        ("hello there", "not_japanese"),
        ("it costs $5 at 10:30", "not_japanese"),
        ("、。😀", "missing_text"),
        ("あ" * 1000, "text_too_long"),
        ("あ" * 300, "text_too_long"),
        ("水는", "unknown_reading"),
    ],
)
def test_unusable_text(text, status):
    with refused(status):
        analyse_text(text)


def test_our_phones_are_open_jtalks():
    ours = [phone for phones in mora_phones(analyse_text(SENTENCE).moras) for phone in phones]
    assert ours == [plain_phone(phone) for phone in openjtalk().g2p(SENTENCE).split() if phone != "pau"]


def test_a_users_reading_replaces_only_what_differs():
    assert not analyse_text("東京へ行く", "とうきょうえいく").reread
    sentence = analyse_text("日本の東京", "にっぽんのとうきょう")
    assert sentence.reread and ["".join(word.moras) for word in sentence.words] == ["ニッポン", "ノ", "トーキョー"]
    with refused("bad_reading", "'京'"):
        analyse_text("東京", "とう京")


@pytest.mark.parametrize(
    "text, reading, said",
    [
        ("私は学校へ行く", "わたしはがっこうへいく", "ワタシワガッコーエイク"),
        ("こんにちは", "こんにちは", "コンニチワ"),
        ("母は日本へ", "ははは にっぽんへ", "ハハワニッポンエ"),
    ],
)
def test_a_reading_may_spell_particles_as_they_are_written(text, reading, said):
    assert "".join(analyse_text(text, reading).moras) == said


def test_a_reading_that_the_dictionary_has_brings_its_own_accent():
    assert [analyse_text("明日", reading).words[0].accent for reading in ("あした", "あす")] == [3, 2]
    assert analyse_text("降ります", "ふります").words[0].lemma == "降る"


@pytest.mark.parametrize(
    "text, said",
    [
        ("今日は25℃です", "キョーワニジューゴドデス"),
        ("20°C", "ニジュード"),
        ("第Ⅱ章", "ダイニショー"),
        ("第IV章", "ダイヨンショー"),
        ("¥500です", "ゴヒャクエンデス"),
        ("￥1,500", "センゴヒャクエン"),
        ("$20です", "ニジュードルデス"),
        ("$3万", "サンマンドル"),
        ("5€", "ゴユーロ"),
        ("−3度", "マイナスサンド"),
        ("気温は-3℃", "キオンワマイナスサンド"),
        ("10:30に", "ジュージサンジュップンニ"),
        ("９：０５", "クジゴフン"),
        ("10:00〜12:00", "ジュージカラジューニジ"),
        ("1/2です", "ニブンノイチデス"),
        ("½", "ニブンノイチ"),
        ("12/25に", "ジューニガツニジューゴニチニ"),
        ("2026/4/1", "ニセンニジューロクネンシガツツイタチ"),
        ("3〜5人", "サンカラゴニン"),
        ("3-5人", "サンカラゴニン"),
        ("03-1234", "ゼロサンイチニーサンヨン"),
        ("50㎡", "ゴジューヘーホーメートル"),
        ("2:1で", "ニタイイチデ"),
        ("声高々に", "コエタカダカニ"),
        ("こんにちはぁ", "コンニチワー"),
        ("こんばんは〜", "コンバンワー"),
    ],
)
def test_written_forms(text, said):
    assert "".join(analyse_text(text).moras) == said


def test_a_date_or_a_fraction_stays_open():
    (choice,) = analyse_text("1/2です").choices
    assert ["".join(reading.moras) for reading in choice.readings] == ["ニブンノイチ", "イチガツフツカ"]
    assert "".join(analyse_text("1/2(金)").moras).startswith("イチガツフツカ")


@pytest.mark.parametrize(
    "text, labelled, written",
    [
        ("行きます", "イキマス", "^イ[キマ]ス$"),
        ("水ですか", "ミズデスカ", "^ミ[ズデ]スカ$"),
        ("本です", "ホ]ンデス", "^ホ]ンデス$"),
        ("水が増す", "ミズガ#マス", "^ミ[ズガ#マ[ス$"),
    ],
)
def test_masu_and_desu_keep_their_accent(text, labelled, written):
    assert to_symbols(with_polite_accents(from_symbols(labelled), analyse_text(text))) == written


def test_bunsetsu():
    sentence = analyse_text("音声認識の研究を毎日勉強している。")
    assert ["".join(part) for part in np.split(sentence.moras, sentence.bunsetsu_starts)] == [
        "オンセーニンシキノ",
        "ケンキューヲ",
        "マイニチ",
        "ベンキョーシテイル",
    ]


def test_knp(tmp_path):
    (tmp_path / "a.knp").write_text(
        "# S\n* 2D\n+ 2D\n私 わたし 私\nは は は 発音:ワ\n* 2D\n本 ほん 本\n"
        '* -1D\n読む よむ 読む "発音:ヨム"\n。 。 。\nEOS\n'
    )
    assert read_knp(tmp_path / "a.knp") == [("ワタシワ", 2), ("ホン", 1), ("ヨム", 0)]


def test_the_sandhi_rule_follows_the_phrasing_that_it_is_given():
    sentence = analyse_text("音声合成です")
    assert [rule_accent(sentence, *span) for span in ((0, 3), (0, 1), (1, 3), (1, 2))] == [5, 1, 5, 0]
    assert joined_accent(sentence.words) == 5
    merged = analyse_text("水を飲む")
    assert [phrase.accent for phrase in rule_phrases(merged)] == [0, 1] and rule_accent(merged, 0, 3) == 4


def test_symbols():
    phrases = [
        Phrase(("ミ", "ズ", "ヲ"), 0),
        Phrase(("キョ", "ー"), 1, pause_after=True),
        Phrase(("キ",), 0),
        Phrase(("カ", "イ", "マ", "ス"), 3, question=True),
    ]
    assert to_symbols(phrases) == "^ミ[ズヲ#キョ]ー_キ[#カ[イマ]ス?$"
    assert from_symbols(to_symbols(phrases)) == from_symbols("みずを#きょ]ー_き]#かいま]す?") == phrases
    with refused("bad_label"):
        from_symbols("ア]イ]ウ")


def test_labels_write_type_0_as_the_mora_count_and_match_open_jtalks():
    sentence = analyse_text("水を飲む")
    labels = full_context_labels(rule_phrases(sentence), sentence)
    assert "/F:3_3#" in labels[1] and labels == openjtalk().extract_fullcontext("水を飲む")
    assert to_symbols(phrases_of_labels(labels)) == "^ミ[ズオ#ノ]ム$"


def test_julius_labels_with_a_long_vowel_a_devoiced_one_and_a_pause():
    labels = [
        (0, 1, "silB"),
        (1, 2, "k"),
        (2, 6, "o:"),
        (6, 8, "sp"),
        (8, 9, "s"),
        (9, 10, "U"),
        (10, 11, "q"),
        (11, 12, "N"),
    ]
    timing = timing_of([Interval(*label) for label in labels])
    assert (timing.moras, timing.pauses) == (["コ", "オ", "ス", "ッ", "ン"], {2})
    assert timing.spans[:2].tolist() == [[1, 2, 4], [4, 4, 6]]


def test_a_tier_of_kana_will_do():
    assert timing_of([Interval(0, 1, "きょ"), Interval(1, 2, "ー")]).moras == ["キョ", "オ"]
    assert label_phone("sil^k-y+o=o/A:-1+1") == label_phone("k-y+o") == "y"
