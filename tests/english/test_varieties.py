import pytest

from inritsu.utils.english.lexicon.lookup import Lexicon, dictionary_words
from inritsu.utils.english.lexicon.varieties import _LISTED, other_accents
from inritsu.utils.english.phones import PHONES, bare, is_vowel, syllable_count

LEXICON = Lexicon()


def accepted(word, lexicon=LEXICON):
    entry = lexicon.with_other_accents(lexicon.entry(word))
    return {" ".join(map(bare, phones)) for phones in (*entry.pronunciations, *entry.other_accents)}


@pytest.mark.parametrize(
    "word, phones",
    [
        ("car", "K AA"),
        ("order", "AO D AH"),
        ("order", "AO D ER"),
        ("near", "N IH AH"),
        ("dancing", "D AA N S IH NG"),
        ("hot", "HH AO T"),
        ("tube", "CH UW B"),
        ("student", "S T Y UW D AH N T"),
        ("secretary", "S EH K R AH T R IY"),
        ("missile", "M IH S AY L"),
        ("hurry", "HH AH R IY"),
        ("laboratories", "L AH B AO R AH T R IY Z"),
        ("schedule", "SH EH D Y UW L"),
    ],
)
def test_british_and_australian_forms_are_accepted(word, phones):
    assert phones in accepted(word)


@pytest.mark.parametrize("word", ["gas", "hand", "classic", "very", "right", "tree", "tooth", "bad", "spa"])
def test_words_that_sound_alike_everywhere_get_no_other_form(word):
    assert LEXICON.with_other_accents(LEXICON.entry(word)).other_accents == ()


def test_a_users_own_entry_stands_alone(tmp_path):
    (tmp_path / "lexicon.txt").write_text("car K AA1 R\n")
    assert accepted("car", Lexicon(tmp_path / "lexicon.txt")) == {"K AA R"}


def test_every_form_is_a_pronunciation():
    sample = [pair for number, pair in enumerate(dictionary_words()) if number % 40 == 0 or pair[0] in _LISTED]
    for word, phones in sample:
        for form in other_accents(word, (phones,)):
            assert syllable_count(form), word
            assert all(bare(phone) in PHONES and is_vowel(phone) == phone[-1].isdigit() for phone in form), word
