"""What counts as right: heteronyms by their grammar, natives' variants, and several guesses."""

import pytest
from support import words_of

from inritsu.utils.english.lexicon.expectation import expected_entries
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.lexicon.variants import NOTHING, ordinary_variants
from inritsu.utils.english.phones import bare

LEXICON = Lexicon()


def forms(text, word, lexicon=LEXICON):
    entry = next(entry for entry in expected_entries(lexicon, text, american_only=True) if entry.word == word)
    return {" ".join(map(bare, form)) for form in entry.forms}


@pytest.mark.parametrize(
    "text, word, expected",
    [
        ("she will read the book", "read", "R IY D"),
        ("Can you read it?", "read", "R IY D"),
        ("I want to read", "read", "R IY D"),
        ("I have already read it", "read", "R EH D"),
        ("Have you read it?", "read", "R EH D"),
        ("she read the book", "read", "R EH D"),
        ("they will lead the way", "lead", "L IY D"),
        ("the wind is cold", "wind", "W IH N D"),
        ("please wind the clock", "wind", "W AY N D"),
        ("don't tear the page", "tear", "T EH R"),
        ("we use it", "use", "Y UW Z"),
        ("it is of no use", "use", "Y UW S"),
        ("she uses them", "uses", "Y UW Z IH Z"),
        ("a dove flew past", "dove", "D AH V"),
        ("we sow the seed", "sow", "S OW"),
        ("we live here", "live", "L IH V"),
        ("a live show", "live", "L AY V"),
        ("please close the door", "close", "K L OW Z"),
        ("it is close", "close", "K L OW S"),
        ("please separate them", "separate", "S EH P ER EY T"),
    ],
)
def test_the_grammar_settles_a_heteronym(text, word, expected):
    assert forms(text, word) == {expected}


@pytest.mark.parametrize(
    "text, word, count",
    [
        ("read", "read", 2),
        ("I read the paper", "read", 2),
        ("let her read", "read", 2),
        ("we ask that he read it", "read", 2),
        ("the lead is heavy", "lead", 2),
        ("a tear", "tear", 2),
        ("all you do is use it", "use", 2),
        ("at the close", "close", 2),
        ("house", "house", 2),
        ("their lives", "lives", 2),
    ],
)
def test_elsewhere_both_forms_are_right(text, word, count):
    assert len(forms(text, word)) == count


def test_the_adjective_separate_has_no_ey():
    assert not any("EY" in form for form in forms("in a separate room", "separate"))


def test_a_users_own_entry_outweighs_the_grammar(tmp_path):
    (tmp_path / "own.txt").write_text("read R EH1 D\n")
    assert forms("she will read", "read", Lexicon(tmp_path / "own.txt")) == {"R EH D"}


@pytest.mark.parametrize("word, start", [("cygnet", "S IH G N"), ("hygienic", "HH AY JH"), ("sockpuppet", "S AA K P")])
def test_an_unknown_word_has_several_guesses(word, start):
    found = forms(word, word)
    assert len(found) > 3 and any(form.startswith(start) for form in found)


@pytest.mark.parametrize("mark", "`´’ʼ'")
def test_any_apostrophe_keeps_a_word_whole(mark):
    assert words_of(f"I{mark}m here, don{mark}t go {mark}now{mark}") == ["i'm", "here", "don't", "go", "now"]


@pytest.mark.parametrize(
    "word, phones, following, place, right, wrong",
    [
        ("city", "S IH1 T IY0", "", 2, "D", "K"),
        ("attack", "AH0 T AE1 K", "", 1, None, "D"),
        ("that", "DH AE1 T", "B", 2, NOTHING, "K"),
        ("cat", "K AE1 T", "", 2, None, NOTHING),
        ("ten", "T EH1 N", "B", 2, "M", "L"),
        ("pen", "P EH1 N", "", 1, "IH", "AE"),
        ("pet", "P EH1 T", "", 1, None, "IH"),
        ("caught", "K AO1 T", "", 1, "AA", "OW"),
        ("for", "F AO1 R", "", 1, "AH", "AA"),
        ("him", "HH IH1 M", "", 0, NOTHING, "F"),
        ("hymn", "HH IH1 M", "", 0, None, NOTHING),
        ("did", "D IH1 D", "Y", 2, "JH", "T"),
        ("mostly", "M OW1 S T L IY0", "", 3, NOTHING, "D"),
        ("partly", "P AA1 R T L IY0", "", 3, None, NOTHING),
        ("street", "S T R IY1 T", "", 1, None, NOTHING),
        ("obey", "OW0 B EY1", "", 0, "AH", "AA"),
        ("windows", "W IH1 N D OW0 Z", "", 4, None, "AH"),
    ],
)
def test_natives_variants_are_right_only_in_their_place(word, phones, following, place, right, wrong):
    variants = ordinary_variants(word, tuple(phones.split()), following)[place]
    assert wrong not in variants and (right in variants if right is not None else not variants)
