"""The utterances of a TextGrid: which of its tiers hold speech, and whose."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations
from pathlib import Path

from .intervals import Cue, Interval
from .notes import left_out, understood
from .textgrid import MORA_TIER, PHONE_TIER, WORD_TIER, Tier, tiers_and_points

_UTTERANCE_TIER = re.compile(
    r"((?:utt(?:erance)?|sent(?:ence)?|text|transcript(?:ion)?|ortho?(?:graphy|graphic)?|phrase|speech|ipu|segment|"
    r"silence|label|tier)s?|発話|文|)[\s_-]*([0-9]*|(?<=[\s_-])[a-z])",
    re.IGNORECASE,
)
_OTHER_TIER = re.compile(
    r"(?<![a-z])(?:(?:note|comment|translation|gloss(?:e)?|tone|break|misc|syllable|verdict|insertion|stress|accent)s?"
    r"|ipa|pos|noises?|phon(?:e[mt]ics?|emes?|es))(?![a-z])|訳$|備考|メモ|注釈|品詞",
    re.IGNORECASE,
)
# WebMAUS's phones, and its phonemic and other tiers beside the words.
_MAUS_TIER = re.compile(r"(?:MAU|MAS|TRN|(?:KAN|KAS|TR2|PHO|SAP|SPK|SPD)(?:-MAU)?)")
_PAUSES = ("sil", "sp", "<eps>", "<p:>")
# Aligned words closer than this are one utterance, which takes a margin from the pauses around it.
_LEAST_PAUSE_SECONDS, _MARGIN_SECONDS = 0.5, 0.2


def textgrid_cues(path: Path) -> Iterator[Cue]:
    every, points = tiers_and_points(path)
    for name in points:
        left_out(path, f"the point tier '{name}' is not read. If it is speech, give it as an interval tier.")
    tiers = [tier for tier in every if tier.labelled]
    of_words = [tier for tier in tiers if WORD_TIER.search(tier.name)]
    maus = of_words or any(tier.name == "ORT" for tier in tiers)
    of_phones = [tier for tier in tiers if _holds_phones(tier) or (maus and _MAUS_TIER.fullmatch(tier.name))]
    rest = [tier for tier in tiers if tier not in of_words + of_phones and not _OTHER_TIER.search(tier.name)]
    chosen = _speakers(rest) or _word_speakers(of_words)
    _report(path, chosen, [*of_words, *of_phones], tiers)
    # A speaker who says nothing has a tier, and a channel, all the same.
    kinds = tuple(f" - {tier.name.rpartition(' - ')[2]}" for _, tier in chosen)
    empty = [tier for tier in every if not tier.labelled]
    silent = [own for own in empty if (own.name.endswith(kinds) if own.speaker else _speakers([own]))]
    speakers = [tier for tier in every if tier in [*silent, *(own for _, own in chosen)]]
    for speaker, tier in chosen:
        place = next(k for k, own in enumerate(speakers) if own is tier)
        side = int(2 * place >= len(speakers)) if len(speakers) > 1 and speaker else None
        for start, end, label in _phrases(tier) if of_phones and tier in of_words else tier.labelled:
            yield Cue(start, end, label, speaker, f"{path}, at {start:g} s", side)


def _report(path: Path, chosen: Sequence[tuple[str, Tier]], finer: Sequence[Tier], tiers: Sequence[Tier]) -> None:
    """`finer` are the tiers of words and phones, which need no warning if they only divide the utterances."""
    read = [tier for _, tier in chosen]
    if read:
        named = ", ".join(f"'{tier.name}'" + f" as speaker {name}" * bool(name) for name, tier in chosen)
        understood(path, f"the utterances are in the tier{'s' * (len(read) > 1)} {named}.")
    for tier in (tier for tier in tiers if tier not in read):
        if tier in finer and _lies_within(tier, read):
            understood(path, f"the tier '{tier.name}' is taken for words or phones, and passed over.")
        else:
            left_out(path, f"the tier '{tier.name}' is not read. If it is speech, name each tier for its speaker.")
    for first, second in combinations(read, 2):
        if len(first.labelled) > 1 and _times(first) == _times(second):
            left_out(
                path,
                f"the tiers '{first.name}' and '{second.name}' have the same intervals, yet each is read as a speaker. "
                "If one only annotates the other, name the spoken one 'text'.",
            )


def _lies_within(tier: Tier, others: Sequence[Tier]) -> bool:
    """Whether most of its speech does."""
    spans = sorted(span for other in others for span in _times(other))
    starts, ends = [start for start, _ in spans], list(accumulate((end for _, end in spans), max))
    middles = [(start + end) / 2 for start, end, label in tier.labelled if label.lower() not in _PAUSES]
    inside = sum(bool(count := bisect(starts, time)) and time < ends[count - 1] for time in middles)
    return 2 * inside >= len(middles)


def _word_speakers(tiers: Sequence[Tier]) -> list[tuple[str, Tier]]:
    """Where there are several, "Ann_words" is Ann's, like "Ann - words"."""
    several = len(tiers) > 1
    return [(tier.speaker or (WORD_TIER.sub("", tier.name) if several else ""), tier) for tier in tiers]


def _speakers(tiers: Sequence[Tier]) -> list[tuple[str, Tier]]:
    """As the Montreal Forced Aligner has it, a tier for each speaker, unless the names say which holds the words."""
    kinds = [(own, tier) for tier in tiers if (own := _UTTERANCE_TIER.fullmatch(tier.name.rpartition(" - ")[2]))]
    if named := [(tier.speaker, tier) for _, tier in kinds if tier.speaker]:
        return named
    if not kinds:
        return [(tier.name, tier) for tier in tiers if not _OTHER_TIER.search(tier.name)]
    # "Tier 1" and "Tier 2" are two speakers, unless the second only annotates the first one's intervals.
    first = kinds[0][1]
    others = [
        tier for own, tier in kinds[1:] if own[1].lower() == kinds[0][0][1].lower() and _times(tier) != _times(first)
    ]
    family = [first, *others]
    names = [tier.name for tier in family]
    if not others:
        return [("", first)]
    return [(tier.name if names.count(tier.name) == 1 else f"{tier.name}{k}", tier) for k, tier in enumerate(family, 1)]


def _times(tier: Tier) -> list[tuple[float, float]]:
    return [(start, end) for start, end, _ in tier.labelled]


def _holds_phones(tier: Tier) -> bool:
    """A tier of "segments" may hold whole utterances."""
    name = tier.name.rpartition(" - ")[2]
    lengths = sorted(end - start for start, end, _ in tier.labelled)
    return bool(PHONE_TIER.search(name) or MORA_TIER.search(name)) and lengths[len(lengths) // 2] < 0.3


def _phrases(words: Tier) -> list[Interval]:
    phrases: list[Interval] = []
    for start, end, label in (own for own in words.labelled if own.label.lower() not in _PAUSES):
        if phrases and start - phrases[-1].end < _LEAST_PAUSE_SECONDS:
            before = phrases.pop()
            space = " " if label.isascii() or before.label.isascii() else ""
            start, label = before.start, before.label + space + label
        phrases.append(Interval(start, end, label))
    first, last = words.intervals[0].start, words.intervals[-1].end
    return [
        Interval(round(max(start - _MARGIN_SECONDS, first), 6), round(min(end + _MARGIN_SECONDS, last), 6), label)
        for start, end, label in phrases
    ]
