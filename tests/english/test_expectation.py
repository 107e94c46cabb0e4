"""The stress that a text calls for."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused, words_of

from inritsu.utils.english.lexicon import native_stress, varieties
from inritsu.utils.english.lexicon.expectation import expected_entries
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.phones import syllable_count


def allowed(text, lexicon=None, **options):
    """The syllables, from 1, of the word that is written in capitals, or of the only word."""
    written = text.replace("-", " ").split()
    position = next((k for k, word in enumerate(written) if word.isupper() and len(word) > 1), 0)
    entry = expected_entries(Lexicon(lexicon), text, **options)[position]
    return [k + 1 for k in entry.expected(syllable_count(entry.pronunciations[0]))]


@pytest.mark.parametrize(
    "text",
    [
        "I want to RECORD it",
        "to RECORD it",
        "Please RECORD your voice",
        "RECORD the meeting.",
        "We will PRESENT the results",
        "I OBJECT!",
        "Did you OBJECT?",
        "They never PERMIT smoking",
        "She PRESENTS well",
        "Don't DESERT me",
        "The police SUSPECT him",
        "Prices have to INCREASE",
        "We can't PRODUCE enough",
        "I am going to ADDRESS the crowd",
    ],
)
def test_a_verb_has_the_later_stress(text):
    assert allowed(text) == [2]


@pytest.mark.parametrize(
    "text",
    [
        "This is a RECORD",
        "She broke the world RECORD",
        "Thank you for the PRESENT",
        "my new PROJECT",
        "It is PERFECT",
        "He was ABSENT today",
        "work in PROGRESS",
        "these OBJECTS",
        "This RECORD is old",
        "Wait a MINUTE",
        "the CONTENT of the book",
        "the PROCEEDS",
        "an EXPORT licence",
    ],
)
def test_a_noun_or_adjective_has_the_earlier_stress(text):
    assert allowed(text) == [1]


@pytest.mark.parametrize(
    "text",
    [
        "RECORD",
        "RECORD players are back",
        "Will PROGRESS continue?",
        "Are they PRESENT?",
        "Make it PERFECT",
        "Does this CONFLICT with that?",
        "It led to CONFLICT",
        "From subject to SUBJECT the talk went",
        "going to REBEL camps",
        "We do PROJECT work",
        "Read the. RECORD",
        "a MINUTE detail",
        "I am CONTENT",
        "They EXPORT cars",
        "We PROTEST",
        "my ADDRESS",
        "a to-RECORD list",
    ],
)
def test_both_stresses_stand_where_there_is_doubt(text):
    assert allowed(text) == [1, 2]


@pytest.mark.parametrize(
    "text, syllables",
    [
        ("reˈcord", [2]),
        ("ˈrecord", [1]),
        ("recˈord", [2]),
        ("the REˈCORD", [2]),
        ("ˌunderˈstand", [3]),
        ("ˈbanana", [1]),
        ("ˈafterˈnoon", [1, 3]),
        ("creˈate", [2]),
        ("snorkelˈwhump", [3]),
    ],
)
def test_a_mark_overrules_dictionary_and_grammar(text, syllables):
    assert allowed(text) == syllables


def test_a_mark_with_no_syllable_after_it_is_refused():
    with refused("bad_label", "'recordˈ'", "before the stressed syllable"):
        allowed("recordˈ")


@given(st.text("abe' -,.ˈˌ", max_size=20))
def test_marks_never_change_the_words(text):
    plain = text.replace("ˈ", "").replace("ˌ", "")
    assert words_of(f"so {text}") == words_of(f"so {plain}")


@pytest.mark.parametrize("word, american", [("laboratory", [1]), ("garage", [2]), ("donated", [1]), ("magazines", [1])])
def test_british_stresses_are_right_unless_refused(word, american):
    assert allowed(word, american_only=True) == american and set(allowed(word)) > set(american)


def test_a_users_own_entry_stands_against_the_grammar(tmp_path):
    (tmp_path / "own.txt").write_text("record R EH1 K ER0 D\n")
    assert allowed("to RECORD it", tmp_path / "own.txt") == allowed("RECORD", tmp_path / "own.txt") == [1]


@pytest.mark.parametrize(
    "word, syllables",
    [("email", [1]), ("emails", [1]), ("unite", [2]), ("circulation", [3]), ("accountability", [4]), ("rehab", [1])],
)
def test_a_stress_that_cmudict_misprints_is_replaced(word, syllables):
    assert allowed(word) == allowed(word, american_only=True) == syllables


@pytest.mark.parametrize(
    "text, syllables", [("inquiry", [1, 2]), ("comparable", [1, 2]), ("an ACCENT", [1]), ("please INVITE them", [2])]
)
def test_a_second_stress_that_cmudict_lacks_is_right_where_the_sentence_allows_it(text, syllables):
    assert allowed(text) == syllables


def test_each_listed_word_has_the_listed_syllable():
    lexicon, lists = Lexicon(), [native_stress._MISPRINTED, varieties._OTHER_STRESSES]
    listed = [(word, k) for own in lists for k, words in own.items() for word in words.split()]
    listed += [(word, k) for pair, words in native_stress._LISTED.items() for k in pair for word in words.split()]
    for word, syllable in listed:
        (entry,) = expected_entries(lexicon, word)
        assert any(syllable in entry.expected(syllable_count(form)) for form in entry.pronunciations), word


def test_each_misprint_is_one():
    for syllable, words in native_stress._MISPRINTED.items():
        for entry in map(Lexicon().entry, words.split()):
            assert not entry.guessed and syllable not in entry.expected(syllable_count(entry.pronunciations[0])), entry


@pytest.mark.parametrize("word, movable", [("unclear", [0]), ("until", [0]), ("unanimous", []), ("united", [])])
def test_natives_may_stress_un_but_not_every_word_that_starts_so(word, movable):
    assert native_stress.movable_to(word, Lexicon().entry(word).pronunciations[0]) == movable
