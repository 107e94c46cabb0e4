"""The cases that the rater learns from, and those that its thresholds are chosen on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...utils.english.lexicon.lookup import Lexicon
from ...utils.gop import conditions, wrong_texts
from ...utils.gop.cases import HOME, Case, cut_words, shortened, some
from ...utils.gop.spoken_errors import with_edge_cut
from ...utils.learn.splits import fraction
from .corpora import Split, from_each_corpus


@dataclass(frozen=True)
class CaseCounts:
    natives: int
    cut_words: int
    planted: int
    wrong_sentences: int
    wrong_words: int
    degraded: int


def development_cases(dev: Split, counts: CaseCounts, seed: int) -> list[Case]:
    natives = from_each_corpus(dev.readers or dev.natives, counts.natives, seed)
    home = [case.as_kind(HOME) for case in dev.home]
    rooms = [case.under(conditions.IN_A_ROOM) for case in natives + home]
    return [*dev.learners, *some(cut_words(dev.learners), counts.cut_words // 2, seed), *natives, *home, *rooms]


def training_cases(train: Split, spoken: Sequence[Case], lexicon: Lexicon, counts: CaseCounts, seed: int) -> list[Case]:
    read = [case for case in train.natives + train.home if len(case.words) > 1]
    alone = from_each_corpus([case for case in train.natives if len(case.words) == 1], 2 * counts.natives, seed)
    whole = from_each_corpus(read, counts.natives, seed) + alone
    natives, learners = list(map(shortened, whole)), train.learners
    cuts = some(cut_words(learners), counts.cut_words, seed) + some(cut_words(whole), counts.cut_words, seed)
    # Half of the cut words get silence around them, as words said alone have.
    cuts = [replace(c, sound=c.sound._replace(margin=0.3)) if fraction(c.id) < 0.5 else c for c in cuts]
    sources = [*learners, *natives, *cuts[::3]]
    degraded = [case.under(conditions.AUGMENTED) for case in some(sources, counts.degraded, "degraded")]
    own = [*learners, *natives, *cuts, *degraded]
    words = [case for case in own if len(case.words) == 1 and case.said]
    sentences = [case for case in own if len(case.words) > 1]
    uncut = [case for case in (*learners, *whole) if len(case.words) > 3 and case.recording.tracks]

    said = [word for case in sentences for word in case.words]
    small = [word for word in said if word in wrong_texts.SMALL_WORDS]

    def few(cases: Sequence[Case], purpose: str, share: float = 1.0) -> list[Case]:
        return some(cases, round(share * counts.wrong_sentences), purpose)

    return [
        *own,
        *wrong_texts.with_planted_phones(own, lexicon, counts.planted),
        *spoken,
        *(case.under(conditions.AUGMENTED) for case in spoken),
        *(case.under(conditions.ECHOING) for case in few(natives + learners[::3], "echo", 0.5)),
        *(case.under(conditions.TALKING) for case in few(natives + learners[::3], "talker", 0.7)),
        *with_edge_cut(few(alone, "edge", 2)),
        *(case.under(conditions.WHISPERED) for case in few(natives + learners[::3], "whisper", 0.3)),
        *(case.under(conditions.PAUSED) for case in few([c for c in uncut if len(c.words) < 14], "pauses", 0.35)),
        *(case.under(conditions.FLAT) for case in few([c for c in uncut if len(c.words) < 14], "flat", 0.35)),
        *(case.as_kind("music", ratings=None).under(conditions.MUSIC) for case in few(natives, "music", 0.35)),
        *wrong_texts.with_wrong_text(few(sentences, "wrong"), sentences, "wrong_sentence"),
        *wrong_texts.with_wrong_text(some(words, counts.wrong_words, "wrong"), words, "wrong_word"),
        *wrong_texts.with_like_word(
            some((c for c in words if c.truth.native), counts.wrong_words, "like"), words, "like_word"
        ),
        # A whole sentence offered as one word, and one word as a sentence.
        *wrong_texts.with_wrong_text(few(sentences, "long", 0.6), words, "wrong_length"),
        *wrong_texts.with_wrong_text(few(read, "passage", 0.15), words, "wrong_passage"),
        *wrong_texts.with_wrong_text(few(words, "short", 0.2), sentences, "wrong_length"),
        # A text that covers more or less than was said is still the recording's.
        *wrong_texts.with_unsaid_word(few(sentences, "small", 2.5), small, "unsaid_small"),
        *wrong_texts.with_unsaid_word(few(sentences, "unsaid", 1.5), said, "unsaid"),
        *wrong_texts.with_text_unfinished(few(sentences, "more", 0.5), sentences),
        *wrong_texts.with_part_of_text(few(sentences, "less", 0.7)),
    ]
