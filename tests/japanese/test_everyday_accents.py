"""Sentences of the kind that learners practise, model-labelled with textbook accents. None is trained on."""

from itertools import pairwise

from support import ROOT

import inritsu
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.kana import sounds
from inritsu.utils.japanese.phrases import from_symbols, phrase_edges, phrase_moras, type_over

SENTENCES = {
    "先生、ありがとうございました。": "センセ]ー_アリ]ガトー#ゴザイマ]シタ",
    "手紙をありがとう。": "テガミヲ#アリ]ガトー",
    "では、おやすみなさい。": "デ]ワ_オヤスミナサ]イ",
    "今日はいい天気だ。": "キョ]ーワ#イ]イ#テ]ンキダ",
    "この色もいい。": "コノ#イロ]モ#イ]イ",
    "家で朝ご飯を作る。": "イエ]デ#アサゴ]ハンヲ#ツク]ル",
    "パンを食べた。": "パ]ンヲ#タ]ベタ",
    "漢字を覚えた。": "カンジヲ#オボ]エタ",
    "猫が逃げた。": "ネ]コガ#ニ]ゲタ",
    "木の後ろに隠れた。": "キ]ノ#ウシロニ#カク]レタ",
    "質問に答えて。": "シツモンニ#コタ]エテ",
    "店を閉めたら帰ります。": "ミセ]ヲ#シ]メタラ#カエリマ]ス",
    "今夜は早く寝よう。": "コ]ンヤワ#ハ]ヤク#ネヨ]ー",
    "みんなで歌おう。": "ミンナ]デ#ウタオ]ー",
    "名前を決めよう。": "ナマエヲ#キメヨ]ー",
    "電話をしよう。": "デンワヲ#シヨ]ー",
    "写真を見てる。": "シャシンヲ#ミ]テル",
    "手紙を書いてる。": "テガミヲ#カ]イテル",
    "子供が遊んでる。": "コドモガ#アソンデル",
    "薬を飲まなければ。": "クスリヲ#ノマ]ナケレバ",
    "窓を開けないで。": "マ]ドヲ#アケナ]イデ",
    "海が見たかった。": "ウ]ミガ#ミタ]カッタ",
    "本を読みたい。": "ホ]ンヲ#ヨミタ]イ",
    "夜は寝られない。": "ヨ]ルワ#ネラレナイ",
    "全部読んじゃった。": "ゼ]ンブ#ヨ]ンジャッタ",
    "兄は起きなかった。": "ア]ニワ#オキ]ナカッタ",
    "あれは桜だろう。": "アレワ#サクラダロ]ー",
    "子供が楽しそうに歌う。": "コドモガ#タノシソ]ーニ#ウタウ",
    "水を飲みながら歩く。": "ミズヲ#ノミナ]ガラ#アル]ク",
    "友達に呼ばれた。": "トモダチニ#ヨバレタ",
}


def rights():
    for text, symbols in SENTENCES.items():
        labels = from_symbols(symbols)
        found = from_symbols(inritsu.accent(None, text, reading="、".join(phrase_moras(labels))).symbols)
        yield from (
            type_over(found, *span) == phrase.accent
            for phrase, span in zip(labels, pairwise(phrase_edges(labels)), strict=True)
        )


def test_nine_phrases_of_ten_get_the_textbook_accent():
    right = list(rights())
    assert sum(right) >= 0.9 * len(right)


def test_the_training_sentences_are_others_and_their_labels_have_their_sounds():
    rows = [line.split("\t") for line in (ROOT / "conf/everyday_accents.txt").read_text().splitlines()[1:]]
    assert not SENTENCES.keys() & {text for text, _ in rows}
    alike = [sounds(analyse_text(text).moras) == sounds(phrase_moras(from_symbols(own))) for text, own in rows]
    assert sum(alike) >= 0.97 * len(rows)
