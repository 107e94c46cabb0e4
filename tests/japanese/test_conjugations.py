import pytest

from inritsu.utils.accent.conjugations import conjugated_forms
from inritsu.utils.japanese.frontend import analyse_text


@pytest.mark.parametrize(
    "word, accent, forms",
    [
        ("食べる", 2, {"食べた": 1, "食べても": 1, "食べれば": 2, "食べないで": 2, "食べよう": 3, "食べられた": 3}),
        ("見る", 1, {"見た": 1, "見てる": 1, "見なければ": 1, "見たい": 2, "見られる": 3, "見ません": 3}),
        ("寝る", 0, {"寝た": 0, "寝たら": 2, "寝ない": 0, "寝なかった": 2, "寝よう": 2, "寝られない": 0}),
        ("読む", 1, {"読んだ": 1, "読んで": 1, "読まない": 2, "読みながら": 3, "読もう": 2, "読ませる": 3}),
        ("遊ぶ", 0, {"遊んで": 0, "遊んでも": 4, "遊べば": 3, "遊ぶので": 3, "遊びましょう": 5}),
        ("行く", 0, {"行った": 0, "行ったり": 3, "行かないで": 3}),
        ("帰る", 1, {"帰った": 1, "帰らない": 3, "帰れば": 1}),
        ("考える", 3, {"考えて": 3, "考えない": 4}),
        ("赤い", 0, {"赤く": 0, "赤かった": 2, "赤くない": 4, "赤いです": 2}),
        ("高い", 2, {"高そう": 3, "高いです": 2}),
    ],
)
def test_worked_examples(word, accent, forms):
    made = {word[:-1] + form.ending: form.accents for form in conjugated_forms(analyse_text(word).words[0], [accent])}
    assert {form: made[form] for form in forms} == {form: {own} for form, own in forms.items()}


def test_a_word_of_two_types_has_the_accents_of_both():
    made = {form.ending: form.accents for form in conjugated_forms(analyse_text("滅びる").words[0], [3, 0])}
    assert (made["た"], made["たら"], made["ます"]) == ({2, 0}, {2, 4}, {4})


@pytest.mark.parametrize("word", ["勉強する", "来る", "くださる"])
def test_an_irregular_verb_has_no_forms(word):
    assert conjugated_forms(analyse_text(word).words[-1], [0]) == []
