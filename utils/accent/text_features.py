"""The CRFs' features in the paper's Table 1, and the best system's features of boundaries."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..japanese.sandhi import joined_accent, joining_rule, rule_accent
from ..japanese.sentence import Sentence, Word, starts_bunsetsu

Span = tuple[int, int]

_FIRST_KANJI = "㐀"


def features(**templates: object) -> list[str]:
    """One feature for each keyword. A tuple is the conjunction of its parts."""
    return [f"{name}={'|'.join(map(str, v)) if isinstance(v, tuple) else v}" for name, v in templates.items()]


def tag(word: Word | None) -> str:
    return f"{word.pos}-{word.kind}" if word else ""


def surface(word: Word | None) -> str:
    return word.surface if word else ""


def paper_boundary_features(sentence: Sentence, pauses: Collection[int]) -> list[list[str]]:
    """For the gap after each word: the morae and part of speech of that word and the next."""
    return [
        features(
            bias="",
            moras=len(a.moras),
            pos=tag(a),
            next_moras=len(b.moras),
            next_pos=tag(b),
            both_pos=(tag(a), tag(b)),
            pause=edge in pauses,
        )
        for a, b, edge in zip(sentence.words, sentence.words[1:], sentence.edges[1:], strict=False)
    ]


def paper_type_features(sentence: Sentence, spans: Sequence[Span]) -> list[list[str]]:
    """For the phrase before, this one and the next: morae, words, first part of speech, and the sandhi rule's type."""
    own = [
        features(
            moras=sentence.edges[stop] - sentence.edges[first],
            words=stop - first,
            pos=tag(sentence.words[first]),
            rule=rule_accent(sentence, first, stop),
        )
        for first, stop in spans
    ]
    padded = [["edge"], *own, ["edge"]]
    return [["bias", *(f"{side}.{name}" for side in range(3) for name in padded[k + side])] for k in range(len(spans))]


def boundary_features(sentence: Sentence, pauses: Collection[int]) -> list[list[str]]:
    words, edges = sentence.words, sentence.edges
    inner = (k for k in range(1, len(words)) if edges[k] in pauses or starts_bunsetsu(words[k - 1], words[k]))
    breaks, rows = [0, *inner, len(words)], paper_boundary_features(sentence, pauses)
    for k, row in enumerate(rows, 1):
        before, after = words[k - 2] if k > 1 else None, words[k + 1] if k + 1 < len(words) else None
        a, b = words[k - 1], words[k]
        first, stop = max(j for j in breaks if j < k), min(j for j in breaks if j > k)
        left, right = min(edges[k] - edges[first], 8), min(edges[stop] - edges[k], 8)
        # Whether each side has a nucleus matters most: an unaccented phrase leans on the next.
        accented = joined_accent(words[first:k]) > 0, rule_accent(sentence, k, stop) > 0
        ruled, tags = (b.starts_phrase, k in breaks), (tag(a), tag(b))
        row += features(
            ruled=ruled,
            ruled_tags=(*ruled, *tags),
            mark=bool(a.mark),
            a=a.surface,
            b=b.surface,
            a_lemma=a.lemma,
            b_lemma=b.lemma,
            a_b=(a.surface, b.lemma),
            a_tag=(a.surface, tag(b)),
            tag_b=(tag(a), b.lemma),
            fine=(*tags, a.subkind, b.subkind),
            form=(a.form, tag(b)),
            accented=(*accented, *ruled),
            accented_tags=(*accented, *tags),
            accented_a=(*accented, a.surface),
            accented_b=(*accented, b.lemma),
            left=(left, *ruled),
            right=(right, *ruled),
            right_accented=(right, *accented, k in breaks),
            sizes=(len(a.moras), len(b.moras), a.pos, b.pos),
            total=(min(left + right, 12), a.pos, b.pos),
            joining=(joining_rule(a, b)[0], *tags),
            before=(tag(before), *tags),
            after=(*tags, tag(after)),
            before_word=(surface(before), a.surface),
            after_word=(b.surface, surface(after)),
            three=(a.surface, b.lemma, after and after.lemma),
            last=(stop == len(words) or edges[stop] in pauses, right, b.pos),
            script=(
                a.surface[-1] > _FIRST_KANJI,
                b.surface[0] > _FIRST_KANJI,
                len(a.surface),
                len(b.surface),
                a.pos,
                b.pos,
            ),
        )
    return rows
