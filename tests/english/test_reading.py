"""The search that allows mistakes, and the gains of edits, on posteriors whose truth is known."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.utils.english.acoustic.edits import PAUSE, UnitScores, edit_gains, gains_among_errors
from inritsu.utils.english.acoustic.posteriors import (
    BLANK,
    CTC_OUTPUTS,
    PHONE_NUMBERS,
    SILENT_STATE,
    Posteriors,
)
from inritsu.utils.english.alignment.insertions import added_speech
from inritsu.utils.english.alignment.phone_times import with_free_vowels
from inritsu.utils.english.alignment.reading import SaidWord
from inritsu.utils.english.alignment.reading_graph import ReadingWeights
from inritsu.utils.english.alignment.reading_search import follow_reading
from inritsu.utils.english.lexicon.lookup import Entry, Lexicon
from inritsu.utils.english.phones import PHONES, bare

LEXICON = Lexicon()
TEXT = "we keep yellow fish under big stones"


def heard(speech):
    """Four frames a phone, and six for each "_", which is a pause."""
    states, labels = [SILENT_STATE] * 6, [BLANK] * 6
    for word in [*speech.split(), "_"]:
        if word == "_":
            states, labels = states + [SILENT_STATE] * 6, labels + [BLANK] * 6
            continue
        for number in (PHONE_NUMBERS[bare(phone)] for phone in LEXICON.entry(word).pronunciations[0]):
            states += [2 * number] * 2 + [2 * number + 1] * 2
            labels += [BLANK, number, BLANK, BLANK]
    logits = np.zeros((len(states), CTC_OUTPUTS.stop), np.float32)
    logits[range(len(states)), states] = logits[range(len(states)), CTC_OUTPUTS.start + np.array(labels)] = 14
    return Posteriors(logits, 0.01)


def read(speech, text=TEXT):
    reading = follow_reading(heard(speech), LEXICON.entries(text), ReadingWeights())
    skipped = [word for word, skipped in zip(text.split(), reading.skipped, strict=True) if skipped]
    return skipped, [(found.before_word, " ".join(found.phones)) for found in added_speech(reading, heard(speech))]


@pytest.mark.parametrize(
    "speech, skipped, insertions",
    [
        (TEXT, [], []),
        ("we _ keep yellow _ fish under big stones", [], []),
        ("we keep fish under big stones", ["yellow"], []),
        ("we keep yellow", ["fish", "under", "big", "stones"], []),
        ("under big stones", ["we", "keep", "yellow", "fish"], []),
        ("we keep yellow fish _ oh _ under big stones", [], [(4, "OW")]),
        ("we keep yellow fish under many big stones", [], [(5, "M EH N IY")]),
        ("we keep yell _ yellow fish under big stones", [], [(2, "Y EH L")]),
        (f"hello _ {TEXT} _ thank _ you", [], [(0, "HH AH L OW"), (7, "TH AE NG K Y UW")]),
        # Another word in a word's place is that word said wrongly, not a skip and an insertion.
        ("we keep brown fish under big stones", [], []),
    ],
)
def test_each_kind_of_mistake(speech, skipped, insertions):
    assert read(speech) == (skipped, insertions)


def test_a_repeat_or_a_restart_is_one_insertion():
    assert read("computer _ computer", "computer")[1] in ([(k, "K AH M P Y UW T ER")] for k in (0, 1))
    skipped, ((_, phones),) = read(f"we keep _ {TEXT}")
    assert not skipped and sorted(phones.split()) == sorted("W IY K IY P".split())


@given(st.lists(st.booleans(), min_size=7, max_size=7).filter(any))
def test_any_words_may_be_left_out(kept):
    words = TEXT.split()
    speech = " _ ".join(itertools.compress(words, kept))
    assert read(speech) == ([word for word, said in zip(words, kept, strict=True) if not said], [])


def test_a_wrong_vowel_keeps_its_frames():
    (word,) = follow_reading(heard("shop"), LEXICON.entries("sheep"), ReadingWeights()).words
    assert word.edges == (6, 10, 14, 18)


@pytest.mark.parametrize("seed", range(2))
def test_gains_among_errors_allow_every_edit_of_the_other_phones(seed):
    rng, weight = np.random.default_rng(seed), -1.5
    scores = UnitScores(*rng.normal(-4, 2, (2, 2, PAUSE + 1)).astype(np.float32), -1.0)
    gains = gains_among_errors(scores, [SaidWord(0, ("AA1", "B"), (0, 1, 2))], weight)
    # Two frames hold the first phone, and at most one other before or after it. B costs as much to drop as to replace.
    others = range(PAUSE)

    def best(first):
        texts = [([first], weight), *(([first, other], weight * (other != PHONES.index("B"))) for other in others)]
        texts += [([other, first], 2 * weight) for other in others]
        return max(brute_force(scores, [PAUSE, *units, PAUSE]) + cost for units, cost in texts)

    assert gains[0, 5] == pytest.approx(best(5) - best(PHONES.index("AA")), abs=1e-3)


def test_a_right_phone_is_not_blamed_for_its_neighbours():
    words = [SaidWord(0, ("K", "AA1", "T"), (6, 10, 14, 18))]
    gains = gains_among_errors(UnitScores.of_states(heard("shop")), words, -8.0)
    assert [PHONES[rival] for rival in gains[:, :-1].argmax(axis=1)] == ["SH", "AA", "P"]


def brute_force(scores, units):
    """The best of all ways to share the frames out among the units' states."""
    frames, best = len(scores.first), -np.inf
    for inner in itertools.combinations_with_replacement(range(frames + 1), len(units) - 1):
        total = 0.0
        for unit, (start, stop) in zip(units, itertools.pairwise([0, *inner, frames]), strict=True):
            ways = [
                scores.first[start:turn, unit].sum()
                + scores.second[turn:stop, unit].sum()
                + scores.shortcut * (turn == stop)
                for turn in range(start + 1, stop + 1)
            ]
            total += max(ways, default=0.0 if unit == PAUSE else -np.inf)
        best = max(best, total)
    return best


@pytest.mark.parametrize("seed", range(3))
def test_each_gain_is_the_difference_of_two_best_paths(seed):
    rng = np.random.default_rng(seed)
    scores = UnitScores(*rng.normal(-3, 2, (2, 5, PAUSE + 1)).astype(np.float32), -1.0)
    gains = edit_gains(scores, [SaidWord(0, ("AA1", "B"), (0, 1, 2)), SaidWord(1, ("IY1",), (3, 5))])
    aa, b, iy, rival = (*map(PHONES.index, ("AA", "B", "IY")), int(rng.integers(len(PHONES))))
    plain = brute_force(scores, [PAUSE, aa, b, PAUSE, iy, PAUSE])
    for gain, units in (
        (gains.replaced[0, aa], [aa, b, PAUSE, iy]),
        (gains.replaced[1, rival], [aa, rival, PAUSE, iy]),
        (gains.replaced[2, rival], [aa, b, PAUSE, rival]),
        (gains.dropped[0], [b, PAUSE, iy]),
        (gains.added[0, rival], [rival, aa, b, PAUSE, iy]),
        (gains.added[2, rival], [aa, b, rival, PAUSE, iy]),
        (gains.added[4, rival], [aa, b, PAUSE, iy, rival]),
        (gains.word_dropped[0], [PAUSE, iy]),
    ):
        assert gain == pytest.approx(brute_force(scores, [PAUSE, *units, PAUSE]) - plain, abs=1e-3)


@pytest.mark.parametrize("view", [UnitScores.of_states, UnitScores.of_ctc])
def test_a_squeezed_phone_still_shows_its_rival(view):
    gains = edit_gains(view(heard("shop")), [SaidWord(0, ("SH", "IY1", "P"), (6, 13, 14, 18))])
    place, rival = np.unravel_index(gains.replaced.argmax(), gains.replaced.shape)
    assert (place, PHONES[rival]) == (1, "AA")


def test_a_vowel_that_moved_with_the_stress_does_not_draw_its_syllable_along():
    # "BA-na-na" is expected, and "a-NAAA-na" is said, with a first vowel that is half taken for silence.
    runs = [("", 6), ("AH", 3), ("N", 3), ("AE", 10), ("N", 3), ("AH", 4), ("", 6)]
    logits = np.zeros((sum(frames for _, frames in runs), CTC_OUTPUTS.stop), np.float32)
    for frame, phone in enumerate(phone for phone, frames in runs for _ in range(frames)):
        logits[frame, [2 * PHONE_NUMBERS[phone], 2 * PHONE_NUMBERS[phone] + 1] if phone else SILENT_STATE] = 14
    logits[6:9, SILENT_STATE] = 12
    posteriors, entry = Posteriors(logits, 0.01), Entry("banana", (("B", "AE1", "N", "AH0", "N", "AH0"),))
    reading = follow_reading(posteriors, [entry], ReadingWeights())
    (word,) = with_free_vowels(posteriors, reading)
    assert reading.words[0].edges[2] > 12 and word.edges[2:] == (9, 12, 22, 25, 29)


@given(st.lists(st.sampled_from([*TEXT.split(), "_", "oh", "many", "banana"]), min_size=4, max_size=9))
def test_words_that_are_timed_again_keep_clear_of_each_other_and_of_other_speech(speech):
    posteriors = heard(" ".join(["yellow", *speech]))
    reading = follow_reading(posteriors, LEXICON.entries(TEXT), ReadingWeights())
    words = with_free_vowels(posteriors, reading)
    assert [word[:2] for word in words] == [word[:2] for word in reading.words]
    assert all(len(word.edges) == len(word.phones) + 1 and min(np.diff(word.edges)) > 0 for word in words)
    spans = sorted([(w.edges[0], w.edges[-1]) for w in words] + [(a.start, a.stop) for a in reading.additions])
    assert all(first[1] <= second[0] for first, second in itertools.pairwise(spans))
