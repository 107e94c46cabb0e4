"""The CRFs' features: the paper's Table 1, and the best system's."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ..japanese.kana import DEPENDENT_MORAS, sounds
from ..japanese.sandhi import joined_accent, joining_rule, part_nuclei, rule_accent
from ..japanese.sentence import Sentence, Word, starts_bunsetsu

Span = tuple[int, int]
# A second opinion on words' accents: the types listed under each `dictionary_key`.
Dictionary = Mapping[str, tuple[int, ...]]

_VOICELESS = tuple("kstchfp")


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


def mora_features(sentence: Sentence, first: int, stop: int, dictionary: Dictionary) -> list[list[str]]:
    """For each mora of one phrase, what speaks for the nucleus being there. The first also carries the phrase's own."""
    words, parts = sentence.words[first:stop], part_nuclei(sentence, first, stop)
    moras = [mora for word in words for mora in word.moras]
    listed = [_listed_accents(word, dictionary) for word in words]
    relisted = tuple(
        replace(w, accent=own[0]) if own and w.pos != "動詞" and w.accent not in own else w
        for w, own in zip(words, listed, strict=True)
    )
    said, rule, second_rule = sounds(moras), rule_accent(sentence, first, stop), _plain_rule(relisted)
    compound = dictionary.get(
        dictionary_key(
            "".join(w.surface for w in words[: _content_end(words) + 1]),
            [m for w in words[: _content_end(words) + 1] for m in w.moras],
        ),
        (),
    )
    content_end, chain = _content_end(words), "|".join(w.pos for w in words)
    ending, head = "|".join(w.surface for w in words[content_end + 1 :]), f"{words[0].accent > 0}|{words[0].pos}"
    outside = sentence.words[first - 1] if first and not sentence.words[first - 1].mark else None
    closing = "end" if stop == len(sentence.words) else "mark" if words[-1].mark else sentence.words[stop].pos
    rows, position = [], 0
    for k, word in enumerate(words):
        before, after = words[k - 1] if k else None, words[k + 1] if k + 1 < len(words) else None
        part = sum(start <= first + k for start, _ in parts) - 1
        lead, nucleus = sentence.words[parts[part][0]], parts[part][1]
        earlier = any(own for _, own in parts[:part])
        joining, onward = before and joining_rule(before, word), after and joining_rule(word, after)
        following, tag, lead_kind = after and after.surface, _tag(word), f"{lead.pos}|{lead.accent > 0}"
        for offset, mora in enumerate(word.moras, 1):
            position += 1
            left = len(word.moras) - offset
            place, ruled = f"{min(offset, 3)}|{min(left, 3)}", _offset(position, rule)
            lexical, in_part = _offset(offset, word.accent), f"{_offset(position, nucleus)}|{earlier}"
            second = f"{offset in listed[k]}|{offset == listed[k][0]}|{0 in listed[k]}" if listed[k] else "unlisted"
            kind = mora if mora in DEPENDENT_MORAS else "イ" * (said[position - 1] == "i" and offset > 1)
            next_sound = "".join(said[position : position + 1])
            weak = (
                said[position - 1][-1] in "iu" and said[position - 1][0] in _VOICELESS and next_sound[:1] in _VOICELESS
            )
            state = f"{position == rule}|{lexical == 0}"
            rows.append(
                [
                    f"rule={ruled}", f"rule+tag={ruled}|{tag}", f"rules={position == rule}|{position == second_rule}|{rule > 0}|{second_rule > 0}",
                    f"rule+chain={position == rule}|{chain}", f"rule+ending={position == rule}|{ending}|{head}|{closing}",
                    f"part={in_part}|{part > 0}", f"part+tag={in_part}|{part > 0}|{tag}", f"part+word={in_part}|{word.surface}|{offset}",
                    f"part+lead={in_part}|{part > 0}|{lead.lemma}", f"second={second}|{state}|{word.pos}|{k == content_end}|{k == 0}",
                    f"second+after={second}|{after and (after.surface if after.pos == '助詞' else after.pos)}|{left == 0}",
                    f"compound={bool(compound)}|{position in compound}|{position == rule}|{content_end > 0}|{k <= content_end}",
                    f"lexical={lexical}|{earlier}|{tag}", f"state={state}|{k == 0}|{k == content_end}|{word.pos}",
                    f"word={word.surface}|{offset}", f"word+lead={word.surface}|{offset}|{lead_kind}|{word is lead}",
                    f"word+closing={word.surface}|{offset}|{following or closing}", f"word+outside={word.surface}|{offset}|{(before or outside) and _tag(before or outside or word)}",
                    f"lemma={word.lemma}|{left}|{k == content_end}|{word is lead}", f"lemma+state={word.lemma}|{lexical}",
                    f"before+word={before and before.surface}|{word.surface}|{offset}", f"word+state={word.surface}|{state}",
                    f"after={following}|{min(left, 3)}|{word.pos}|{word.accent > 0}", f"after+state={after and after.lemma}|{in_part}",
                    f"ending={ending}|{len(moras) - position}|{words[content_end].pos}|{words[content_end].accent > 0}",
                    f"joining={joining}|{place}|{lexical}", f"onward={onward}|{min(left, 3)}|{lexical}",
                    f"tags={before and _tag(before)}|{tag}|{place}|{lexical == 0}", f"tags.after={tag}|{after and _tag(after)}|{place}|{state}",
                    f"kind={kind}|{ruled}", f"next={moras[position] if position < len(moras) and moras[position] in DEPENDENT_MORAS else ''}|{ruled}",
                    f"form={word.conjugation}|{word.form}|{min(left, 3)}|{word.accent > 0}|{following}",
                    f"form+listed={word.pos}|{word.form}|{min(left, 3)}|{listed[k][:1] != (0,) if listed[k] else ''}|{following}",
                    f"weak={weak}|{ruled}", f"size={len(word.moras)}|{offset}|{tag}|{len(word.surface)}|{k == content_end}|{k == 0}",
                    f"tail={word.surface[-1]}|{left}|{k == content_end}", f"position={min(position, 4)}|{min(len(moras) - position, 5)}",
                ]
            )  # fmt: skip
    rows[0] += [
        f"phrase.rule={rule > 0}|{second_rule > 0}|{chain}", f"phrase.ending={rule > 0}|{ending}|{head}|{closing}",
        f"phrase.last={rule > 0}|{words[content_end].lemma}|{content_end > 0}", f"phrase.first={rule > 0}|{words[0].lemma}|{content_end > 0}",
        f"phrase.odaka={words[0].accent == len(words[0].moras)}|{ending}|{content_end > 0}",
        f"phrase.compound={compound[:1] == (0,)}|{0 in compound}|{bool(compound)}|{rule > 0}|{ending if len(ending) < 2 else '+'}",
    ]  # fmt: skip
    return rows


def dictionary_key(spelling: str, moras: Sequence[str]) -> str:
    """The first sound tells most readings of a spelling apart, and stays the same when a word is conjugated."""
    return f"{spelling} {sounds(moras[:1])[0]}"


def _listed_accents(word: Word, dictionary: Dictionary) -> tuple[int, ...]:
    return () if word.pos in ("助詞", "助動詞") else dictionary.get(dictionary_key(word.lemma, word.moras), ())


def _plain_rule(words: tuple[Word, ...]) -> int:
    """The rule on the words' own accents alone, without Open JTalk's answer."""
    accents = [
        joined_accent(words[k : next((j for j in range(k + 1, len(words)) if words[j].starts_phrase), len(words))])
        for k in range(len(words))
    ]
    return rule_accent(
        Sentence(tuple(replace(w, phrase_accent=a) for w, a in zip(words, accents, strict=True))), 0, len(words)
    )


def _content_end(words: Sequence[Word]) -> int:
    return max((k for k, word in enumerate(words) if word.pos not in ("助詞", "助動詞")), default=0)


def _offset(position: int, nucleus: int) -> int | str:
    return max(-2, min(2, position - nucleus)) if nucleus else "none"
