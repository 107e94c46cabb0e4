"""The readings of written English, and the choice among them by synthetic speech."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, said, words_of

import inritsu
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.text.tokens import is_settled, said_as, tokens_of_text, usual_words
from inritsu.utils.english.text.written.numbers import roman_value

# The first reading is the usual one.
READINGS = {
    "10:00": "ten o'clock; ten",
    "9:05": "nine oh five; five past nine",
    "at 7:45 p.m.": "at seven forty five p m; at a quarter to eight in the evening",
    "14:30": "fourteen thirty; half past two",
    "5pm": "five p m",
    "$5 million": "five million dollars",
    "$0.99": "ninety nine cents",
    "$5.50": "five dollars and fifty cents; five fifty; five dollars fifty",
    "£1.01": "one pound and one penny",
    "a $20 bill": "a twenty dollars bill; a twenty dollar bill",
    "€2.5bn": "two point five billion euros; two and a half billion euros",
    "World War II": "world war two",
    "CHAPTER XIV": "chapter fourteen",
    "King Henry VIII's": "king henry the eighth's",
    "5 km": "five kilometers",
    "1 kg": "one kilogram; a kilo",
    "60km/h": "sixty kilometers per hour; sixty kilometers an hour",
    "−5℃": "minus five degrees celsius; negative five degrees",
    "20 m²": "twenty square meters",
    "6'2\"": "six foot two",
    "cats vs. dogs": "cats versus dogs",
    "Dr. Lee of Baker St.": "doctor lee of baker street",
    "No. 5, e.g.": "number five for example; number five e g",
    "1/2": "a half; one half",
    "2¾": "two and three quarters",
    "-5": "minus five",
    "3-5": "three to five",
    "May 5": "may fifth; the fifth of may; may the fifth",
    "5 Sept 2005": "the fifth of september two thousand five; fifth of september twenty oh five",
    "3/4/2020": "march fourth twenty twenty; the third of april two thousand and twenty",
    "the 1990s": "the nineteen nineties",
    "1905": "nineteen oh five; one thousand nine hundred and five",
    "room 101": "room one hundred one; room one oh one; room a hundred and one",
    "the 102nd": "the one hundred second; the one hundred and second",
    "0.25": "zero point two five; point two five",
    "555-0100": "five five five zero one zero zero; five five five oh one oh oh",
    "2+2=4": "two plus two equals four",
    "the US": "the us; the u s",
    "<unk> so [noise] {laughter} (coughs) ++BREATH++": "so",
    "he [sic] did": "he sic did; he did",
}


@pytest.mark.parametrize("text", READINGS)
def test_readings(text):
    readings = [reading.split() for reading in READINGS[text].split(";")]
    assert words_of(text) == readings[0]
    for reading in readings[1:]:
        assert [word.word for word in said_as(tokens_of_text(text), reading)] == reading


@pytest.mark.parametrize(
    "text",
    ["I did mix it in, no?", "I MIX A CD AS US KIDS DID", "He sat. We may march at ten", "the part I like", "am pm km"],
)
def test_plain_words_have_no_other_reading(text):
    tokens = tokens_of_text(text)
    assert is_settled(tokens) and words_of(text) == "".join(c for c in text.lower() if c not in ",.?").split()


def test_each_word_knows_what_it_came_from():
    words = usual_words(tokens_of_text('"Well-known," he said: $5 million vs. -5 km (May 5).'))
    assert [(word.word, word.written) for word in words] == [
        *[(word, "Well-known") for word in ("well", "known")],
        *[(word, word) for word in ("he", "said")],
        *[("five", "$5"), ("million", "million"), ("dollars", "$5"), ("versus", "vs.")],
        *[("minus", "-5"), ("five", "-5"), ("kilometers", "km"), ("may", "May"), ("fifth", "5")],
    ]


@given(st.integers(1, 3999))
def test_roman_numerals_against_a_greedy_writer(value):
    numeral, left = "", value
    steps = zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), "M CM D CD C XC L XL X IX V IV I".split(), strict=True
    )
    for size, letters in steps:
        numeral, left = numeral + letters * (left // size), left % size
    assert roman_value(numeral) == value


def spoken(words):
    return said(", ".join(" ".join(Lexicon().entry(word).pronunciations[0]) for word in words.split()))


@pytest.mark.parametrize(
    "text, words",
    [
        ("We leave at 10:00", "we leave at ten o'clock"),
        ("We leave at 10:00", "we leave at ten"),
        ("It is 9:45 now", "it is a quarter to ten now"),
        ("It costs $5.50", "it costs five dollars and fifty cents"),
        ("It costs $5.50", "it costs five fifty"),
        ("We ran 5 km", "we ran five kilometers"),
        ("Come on May 5", "come on the fifth of may"),
    ],
)
def test_the_audio_chooses(text, words):
    audio = spoken(words), 16000
    scored, stressed = inritsu.score(audio, text), inritsu.stress(audio, text)
    assert [word.word for word in scored.words] == [word.word for word in stressed.words] == words.split()
    assert [word.score for word in scored.words] == [word.score for word in inritsu.score(audio, words).words]
    assert {word["written"] for word in scored.to_dict()["words"]} == set(text.split())
    assert [word.written for word in stressed.words] == [word.written for word in scored.words]


def test_a_model_of_format_1_gets_the_choice_too():
    found = inritsu.score(
        (spoken("we leave at ten"), 16000), "We leave at 10:00", model=ROOT / "tests/fixtures/format-1/exp"
    )
    assert [(word.word, word.written) for word in found.words][2:] == [("at", "at"), ("ten", "10:00")]


def test_a_wrong_or_missing_number_is_still_caught():
    audio = spoken("we ran seven kilometers today"), 16000
    right, wrong = (inritsu.score(audio, f"We ran {number} km today").words[2] for number in (7, 5))
    assert wrong.word == "five" and wrong.score < 6 < right.score
    unsaid = inritsu.score((spoken("we remember the yellow umbrella"), 16000), "We remember the 25 km yellow umbrella")
    assert [word.word for word in unsaid.words if word.skipped] == ["twenty", "five", "kilometers"]


@pytest.mark.parametrize("mark", ["<unk>", "[noise]"])
def test_what_the_text_marks_as_noise_is_no_fault(mark):
    audio = np.concatenate([spoken("we remember"), spoken("fantastic"), spoken("the umbrella")]), 16000
    assert inritsu.score(audio, "we remember the umbrella").insertions
    found = inritsu.score(audio, f"we remember {mark} the umbrella")
    assert [word.word for word in found.words if not word.skipped] == "we remember the umbrella".split()
    assert found.status == "ok" and not [added for added in found.insertions if added.in_word is None]


def test_match_takes_an_abbreviation():
    take = spoken("doctor"), 16000
    assert [(word.word, word.written) for word in inritsu.match(take, take, "Dr.").takes] == [("doctor", "Dr.")] * 2
