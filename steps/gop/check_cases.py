"""The test cases of `inritsu score`. A case's kind is its group, then its fault, as in "native.swapped"."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.gop import wrong_texts
from ...utils.gop.cases import HOME, Case, cut_words, shortened, some
from ...utils.gop.conditions import BAD_RECORDINGS, IN_A_ROOM, OTHER_SPEECH
from .corpora import Split, from_each_corpus

# Scored against the corpus's own phones; isolated words by voices that the acoustic model never heard.
CORPUS_PHONES, UNHEARD_VOICE = "learner.corpus_phones", "unheard_voice"
UNKNOWN_WORDS = "unknown_words"


def check_cases(test: Split, lexicon: Lexicon, count: int, trained_on: Collection[str]) -> Iterator[Case]:
    """`trained_on` are the acoustic model's speakers."""
    learners, natives = some(test.learners, count, "sentences"), from_each_corpus(test.readers, count, "unheard")
    isolated = some((case for case in test.natives if len(case.words) == 1), count, "isolated")
    learner_cuts, short = some(cut_words(test.learners), count, "cuts"), list(map(shortened, natives))
    groups = {
        "native": natives,
        "native_word": some(cut_words(test.readers), count, "cuts"),
        "isolated": [case.as_kind("isolated") for case in isolated],
        UNHEARD_VOICE: [case.as_kind(UNHEARD_VOICE) for case in isolated if case.truth.speaker not in trained_on],
        HOME: [case.as_kind(HOME) for case in test.home],
        IN_A_ROOM: [case.under(IN_A_ROOM) for case in short],
    }
    yield from (*test.learners, *learner_cuts, *(case for cases in groups.values() for case in cases))
    yield from (case.as_kind(CORPUS_PHONES) for case in test.learners)
    for group, cases in (*groups.items(), ("learner", learners)):
        for fault in ("swapped", "usual") if group in (HOME, IN_A_ROOM) else ("swapped", "usual", "missing", "added"):
            yield from wrong_texts.with_other_word(cases, lexicon, fault, f"{group}.{fault}")
    for group, cases in (("native", natives), ("learner", learners)):
        yield from _misread(group, [case for case in cases if len(case.words) > 1])
    yield from wrong_texts.with_wrong_text(learners, test.learners, "learner.wrong_text")
    yield from wrong_texts.with_wrong_text(isolated, isolated, "isolated.wrong_text")
    yield from wrong_texts.with_like_word(isolated, isolated, "isolated.like_word")
    yield from wrong_texts.with_wrong_text(learner_cuts, learner_cuts, "learner_word.wrong_text")
    yield from (case.under(condition) for condition in TEST_CONDITIONS for case in learners)
    yield from (case.as_kind(UNKNOWN_WORDS) for case in some(test.with_guesses, count, "guesses"))
    few = max(count // 4, 2)
    yield from (case.under(place) for place in OTHER_SPEECH for case in some(natives, few, "other speech"))
    yield from (case.under(condition) for condition in BAD_RECORDINGS for case in some(short, few, "bad"))


def _misread(group: str, cases: Sequence[Case]) -> Iterator[Case]:
    spoken = [word for case in cases for word in case.words]
    small = [word for word in spoken if word in wrong_texts.SMALL_WORDS]
    yield from wrong_texts.with_unsaid_word(cases, small, f"{group}.unsaid_small")
    yield from wrong_texts.with_unsaid_word(cases, sorted(set(spoken)), f"{group}.unsaid")
    yield from wrong_texts.with_added_word(cases, f"{group}.added_word")
    yield from wrong_texts.stopped_half_way(cases, f"{group}.stopped")
