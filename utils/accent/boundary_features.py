"""The shipped system's features of the gaps between words."""

from __future__ import annotations

from collections.abc import Collection

from ..japanese.sandhi import joined_accent, joining_rule, rule_accent
from ..japanese.sentence import Sentence, starts_bunsetsu
from .dictionary import Dictionary
from .templates import features, surface, tag

_FIRST_KANJI = "㐀"


def plain_boundary_features(sentence: Sentence, pauses: Collection[int]) -> list[list[str]]:
    """Parts of speech and lengths, and nothing of accents: what --audio-only may know."""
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


def boundary_features(sentence: Sentence, pauses: Collection[int], dictionary: Dictionary) -> list[list[str]]:
    words, edges = sentence.words, sentence.edges
    inner = (k for k in range(1, len(words)) if edges[k] in pauses or starts_bunsetsu(words[k - 1], words[k]))
    breaks, rows = [0, *inner, len(words)], plain_boundary_features(sentence, pauses)
    for k, row in enumerate(rows, 1):
        before, after = words[k - 2] if k > 1 else None, words[k + 1] if k + 1 < len(words) else None
        a, b = words[k - 1], words[k]
        first, stop = max(j for j in breaks if j < k), min(j for j in breaks if j > k)
        left, right = min(edges[k] - edges[first], 8), min(edges[stop] - edges[k], 8)
        # Whether each side has a nucleus matters most: an unaccented phrase leans on the next.
        accented = joined_accent(words[first:k]) > 0, rule_accent(sentence, k, stop) > 0
        ruled, tags = (b.starts_phrase, k in breaks), (tag(a), tag(b))
        listed = any(
            dictionary.types("".join(word.surface for word in words[i:j]), sentence.moras[edges[i] : edges[j]])
            for i in range(max(k - 3, 0), k)
            for j in range(k + 1, min(k + 3, len(words)) + 1)
        )
        previous = max((j for j in breaks if j < first), default=0)
        following = min((j for j in breaks if j > stop), default=len(words))
        opens, closes = not first or edges[first] in pauses, stop == len(words) or edges[stop] in pauses
        row += features(
            listed=(listed, *tags),
            listed_ruled=(listed, *ruled),
            sign=(a.sign, a.pos, b.pos),
            head=(words[first].lemma, k in breaks, k - first),
            head_b=(tag(words[first]), a.surface, b.lemma),
            tail=(b.lemma, "+".join(word.surface for word in words[k + 1 : stop]), accented[0]),
            lengths=(left, right, accented[0], k in breaks),
            alone=(opens, closes, *accented, k in breaks),
            opens=(opens, a.surface, accented[0], b.pos),
            earlier=(not opens and surface(words[first - 1]), a.surface, b.pos, k in breaks),
            earlier_accented=(not opens and rule_accent(sentence, previous, first) > 0, *accented, k in breaks),
            later=(not closes and tag(words[stop]), surface(words[stop - 1]), a.surface, b.pos),
            later_length=(not closes and min(edges[following] - edges[stop], 6), right, k in breaks),
            characters=(a.surface[-1], b.surface[0]),
            b_ending=(b.surface[-1], *tags),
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
            last=(closes, right, b.pos),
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
