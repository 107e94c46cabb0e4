"""The CRFs' features: the paper's Table 1, and the best system's."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..japanese.kana import DEPENDENT_MORAS, sounds
from ..japanese.sandhi import joined_accent, joining_rule, rule_accent
from ..japanese.sentence import Sentence, Word, starts_bunsetsu

Span = tuple[int, int]


def _tag(word: Word) -> str:
    return f"{word.pos}-{word.kind}"


def paper_boundary_features(sentence: Sentence, pauses: Collection[int]) -> list[list[str]]:
    """For the gap after each word: the morae and part of speech of that word and the next."""
    return [
        [
            "bias",
            *(
                f"{side}.{name}={value}"
                for side, w in (("this", a), ("next", b))
                for name, value in (("moras", len(w.moras)), ("pos", _tag(w)))
            ),
            f"pos={_tag(a)}|{_tag(b)}",
            f"pause={edge in pauses}",
        ]
        for a, b, edge in zip(sentence.words, sentence.words[1:], sentence.edges[1:], strict=False)
    ]


def paper_type_features(sentence: Sentence, spans: Sequence[Span]) -> list[list[str]]:
    """For the phrase before, this one and the next: morae, words, first part of speech, and the sandhi rule's type."""
    own = [
        [f"moras={sentence.edges[stop] - sentence.edges[first]}", f"words={stop - first}", f"pos={_tag(sentence.words[first])}",
         f"rule={rule_accent(sentence, first, stop)}"]
        for first, stop in spans
    ]  # fmt: skip
    padded = [["edge"], *own, ["edge"]]
    return [["bias", *(f"{side}.{name}" for side in range(3) for name in padded[k + side])] for k in range(len(spans))]


def boundary_features(sentence: Sentence, pauses: Collection[int]) -> list[list[str]]:
    words, edges, rows = sentence.words, sentence.edges, []
    breaks = [
        0,
        *(k for k in range(1, len(words)) if edges[k] in pauses or starts_bunsetsu(words[k - 1], words[k])),
        len(words),
    ]
    for k, row in enumerate(paper_boundary_features(sentence, pauses), 1):
        a, b = words[k - 1], words[k]
        first, stop = max(j for j in breaks if j < k), min(j for j in breaks if j > k)
        left, right = min(edges[k] - edges[first], 8), min(edges[stop] - edges[k], 8)
        # Whether each side has a nucleus matters most: an unaccented phrase leans on the next.
        accented = (
            f"{0 < joined_accent(words[first:k]) < edges[k] - edges[first] + 1}|{rule_accent(sentence, k, stop) > 0}"
        )
        joined, tags = f"{b.starts_phrase}|{k in breaks}", f"{_tag(a)}|{_tag(b)}"
        before = words[k - 2] if k > 1 else None
        after = words[k + 1] if k + 1 < len(words) else None
        rows.append(
            [
                *row,
                f"rule={joined}", f"rule+tags={joined}|{tags}", f"mark={bool(a.mark)}", f"a={a.surface}", f"b={b.surface}",
                f"a.lemma={a.lemma}", f"b.lemma={b.lemma}", f"a+b={a.surface}|{b.lemma}", f"a+tag={a.surface}|{_tag(b)}",
                f"tag+b={_tag(a)}|{b.lemma}", f"fine={tags}|{a.subkind}|{b.subkind}", f"form={a.form}|{_tag(b)}",
                f"accented={accented}|{joined}", f"accented+tags={accented}|{tags}", f"accented+b={accented}|{b.lemma}",
                f"accented+a={accented}|{a.surface}", f"right={right}|{joined}", f"left={left}|{joined}",
                f"right+accented={right}|{accented}|{k in breaks}", f"sizes={len(a.moras)}|{len(b.moras)}|{a.pos}|{b.pos}",
                f"total={min(left + right, 12)}|{a.pos}|{b.pos}", f"joining={joining_rule(a, b)[0]}|{tags}",
                f"before={before and _tag(before)}|{tags}", f"after={tags}|{after and _tag(after)}",
                f"before.word={before and before.surface}|{a.surface}", f"after.word={b.surface}|{after and after.surface}",
                f"three={a.surface}|{b.lemma}|{after and after.lemma}", f"last={stop == len(words) or edges[stop] in pauses}|{right}|{b.pos}",
                f"script={a.surface[-1] > '㐀'}|{b.surface[0] > '㐀'}|{len(a.surface)}|{len(b.surface)}|{a.pos}|{b.pos}",
            ]
        )  # fmt: skip
    return rows


def mora_features(sentence: Sentence, first: int, stop: int) -> list[list[str]]:
    """For each mora of one phrase, what speaks for the nucleus being there. The first also carries the phrase's own."""
    words = sentence.words[first:stop]
    moras = [mora for word in words for mora in word.moras]
    said, rule, own_rule = sounds(moras), rule_accent(sentence, first, stop), joined_accent(words)
    first_accented = next((k for k, word in enumerate(words) if word.accent), -1)
    content_end = max((k for k, word in enumerate(words) if word.pos not in ("助詞", "助動詞")), default=0)
    chain, ending = "|".join(w.pos for w in words), "|".join(w.surface for w in words[content_end + 1 :])
    head = f"{words[0].accent > 0}|{words[0].pos}"
    rows, position = [], 0
    for k, word in enumerate(words):
        before, after = words[k - 1] if k else None, words[k + 1] if k + 1 < len(words) else None
        joining, onward = before and joining_rule(before, word), after and joining_rule(word, after)
        for offset, mora in enumerate(word.moras, 1):
            position += 1
            left = len(word.moras) - offset
            place, ruled = f"{min(offset, 3)}|{min(left, 3)}", "none" if not rule else max(-3, min(3, position - rule))
            lexical = "none" if not word.accent else max(-2, min(2, offset - word.accent))
            kind = mora if mora in DEPENDENT_MORAS or (said[position - 1] == "i" and offset > 1) else ""
            following = moras[position] if position < len(moras) else ""
            weak = (
                said[position - 1][-1] in "iu"
                and said[position - 1][0] in "kstchfp"
                and "".join(said[position : position + 1])[:1] in tuple("kstchfp")
            )
            state = f"{position == rule}|{lexical == 0}"
            rows.append(
                [
                    f"rule={ruled}", f"rule+tag={ruled}|{_tag(word)}", f"rules={position == rule}|{position == own_rule}",
                    f"rule+chain={position == rule}|{chain}", f"rule+ending={position == rule}|{ending}|{head}",
                    f"lexical={lexical}|{k == first_accented}|{_tag(word)}", f"state={state}|{k == 0}|{k == content_end}|{word.pos}",
                    f"word={word.surface}|{offset}", f"word+head={word.surface}|{offset}|{head}|{k == 0}",
                    f"lemma={word.lemma}|{left}|{k == content_end}|{k == 0}", f"word+after={word.surface}|{offset}|{after and after.surface}",
                    f"before+word={before and before.surface}|{word.surface}|{offset}", f"word+state={word.surface}|{state}",
                    f"after={after and after.surface}|{min(left, 3)}|{word.pos}|{word.accent > 0}",
                    f"after+state={after and after.lemma}|{state}|{k == first_accented}",
                    f"ending={ending}|{len(moras) - position}|{head}", f"joining={joining}|{place}|{lexical}",
                    f"onward={onward}|{min(left, 3)}|{lexical}", f"tags={before and _tag(before)}|{_tag(word)}|{place}|{lexical == 0}",
                    f"tags.after={_tag(word)}|{after and _tag(after)}|{place}|{state}", f"kind={kind}|{ruled}", f"next={following if following in DEPENDENT_MORAS else ''}|{ruled}",
                    f"form={word.conjugation}|{word.form}|{min(left, 3)}|{word.accent > 0}|{after and after.surface}",
                    f"weak={weak}|{ruled}", f"size={len(word.moras)}|{offset}|{_tag(word)}|{len(word.surface)}|{k == content_end}|{k == 0}",
                    f"tail={word.surface[-1]}|{left}|{k == content_end}", f"position={min(position, 4)}|{min(len(moras) - position, 5)}",
                ]
            )  # fmt: skip
    rows[0] += [
        f"phrase.rule={rule > 0}|{own_rule > 0}|{chain}", f"phrase.ending={rule > 0}|{ending}|{head}",
        f"phrase.last={rule > 0}|{words[content_end].lemma}|{content_end > 0}", f"phrase.first={rule > 0}|{words[0].lemma}|{content_end > 0}",
        f"phrase.odaka={words[0].accent == len(words[0].moras)}|{ending}|{content_end > 0}",
    ]  # fmt: skip
    return rows
