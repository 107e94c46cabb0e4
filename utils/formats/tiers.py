"""The utterances of a TextGrid: which of its tiers hold speech, and whose."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .intervals import Cue, Interval
from .notes import left_out, understood
from .textgrid import MORA_TIER, PHONE_TIER, WORD_TIER, Tier, read_textgrid

_UTTERANCE_TIER = re.compile(
    r"((?:utt(?:erance)?|sent(?:ence)?|text|transcript(?:ion)?|ortho?(?:graphy|graphic)?|phrase|speech|ipu|segment|"
    r"silence|label|tier)s?|発話|文|)[\s_-]*([0-9]*|(?<=[\s_-])[a-z])",
    re.IGNORECASE,
)
_OTHER_TIER = re.compile(
    r"(?<![a-z])(?:(?:note|comment|translation|gloss(?:e)?|tone|break|misc|syllable|verdict|insertion|stress|accent)s?"
    r"|ipa)(?![a-z])",
    re.IGNORECASE,
)
# WebMAUS's phones, and its phonemic and other tiers beside the words.
_MAUS_TIER = re.compile(r"(?:MAU|MAS|TRN|(?:KAN|KAS|TR2|PHO|SAP|SPK|SPD)(?:-MAU)?)")
# Aligned words closer than this are one utterance, which takes a margin from the pauses around it.
_LEAST_PAUSE_SECONDS, _MARGIN_SECONDS = 0.5, 0.2


def textgrid_cues(path: Path) -> Iterator[Cue]:
    every = read_textgrid(path)
    tiers = [tier for tier in every if tier.labelled]
    of_words = [tier for tier in tiers if WORD_TIER.search(tier.name)]
    of_phones = [tier for tier in tiers if _holds_phones(tier) or (of_words and _MAUS_TIER.fullmatch(tier.name))]
    rest = [tier for tier in tiers if tier not in of_words + of_phones and not _OTHER_TIER.search(tier.name)]
    chosen = _speakers(rest) or [(tier.speaker, tier) for tier in of_words]
    read = ", ".join(f"'{tier.name}'" + f" as speaker {name}" * bool(name) for name, tier in chosen)
    understood(path, f"the utterances are in the tier{'s' * (len(chosen) > 1)} {read}.")
    for tier in tiers:
        if tier not in [*of_words, *of_phones, *(own for _, own in chosen)]:
            left_out(path, f"the tier '{tier.name}' is not read. If it is speech, name each tier for its speaker.")
    # A speaker who says nothing has a tier, and a channel, all the same.
    kinds = tuple(f" - {tier.name.rpartition(' - ')[2]}" for _, tier in chosen)
    empty = [tier for tier in every if not tier.labelled]
    silent = [own for own in empty if (own.name.endswith(kinds) if own.speaker else _speakers([own]))]
    speakers = [tier for tier in every if tier in [*silent, *(own for _, own in chosen)]]
    for speaker, tier in chosen:
        place = next(k for k, own in enumerate(speakers) if own is tier)
        side = int(2 * (place + 1) > len(speakers)) if len(speakers) > 1 and speaker else None
        for start, end, label in _phrases(tier) if of_phones and tier in of_words else tier.labelled:
            yield Cue(start, end, label, speaker, f"{path}, at {start:g} s", side)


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
    for start, end, label in (own for own in words.labelled if own.label.lower() not in ("sil", "sp", "<eps>", "<p:>")):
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
