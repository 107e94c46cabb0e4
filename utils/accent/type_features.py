"""The shipped system's features of accent types: for each mora of a phrase, what speaks for a nucleus there."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..japanese.kana import DEPENDENT_MORAS, sounds
from ..japanese.sandhi import joined_accent, joining_rule, part_nuclei, rule_accent
from ..japanese.sentence import Sentence, Word
from .dictionary import Dictionary
from .templates import features, surface, tag

_VOICELESS = tuple("kstchfp")
_KATAKANA = re.compile("[ァ-ヶー]{2,}")
_SECOND_HALVES, _ADDED_VOWELS = frozenset("ーッンイ"), frozenset("クグスズツトドフブプムル")
_FUNCTION_WORDS = ("助詞", "助動詞")


def type_features(sentence: Sentence, first: int, stop: int, dictionary: Dictionary) -> list[list[str]]:
    """One list for each type, from 0 to morae - 1, of the phrase of the words [first, stop)."""
    phrase = PhraseFeatures(sentence, first, stop, dictionary)
    rows = [phrase.whole(), *phrase.by_mora()[:-1]]
    return [row + phrase.agreement(accent) for accent, row in enumerate(rows)]


class PhraseFeatures:
    def __init__(self, sentence: Sentence, first: int, stop: int, dictionary: Dictionary) -> None:
        words = self.words = sentence.words[first:stop]
        self.edges = [edge - sentence.edges[first] for edge in sentence.edges[first : stop + 1]]
        self.moras = [mora for word in words for mora in word.moras]
        self.said, self.rule = sounds(self.moras), rule_accent(sentence, first, stop)
        self.parts = [(start - first, nucleus) for start, nucleus in part_nuclei(sentence, first, stop)]
        self.listed = list(map(dictionary.word_types, words))
        self.second_rule = _rule_under(words, self.listed)
        # The last content word.
        self.core = max((k for k, word in enumerate(words) if word.pos not in _FUNCTION_WORDS), default=0)
        self.compound = dictionary.types(
            "".join(word.surface for word in words[: self.core + 1]), self.moras[: self.edges[self.core + 1]]
        )
        self.homophones = dictionary.homophone_types(words[0])
        self.dictionary_types = self._types_as_one_word()
        self.whole_word_rule = next(iter(self.dictionary_types), None)
        self.devoiced = {
            edge + k + 1 for word, edge in zip(words, self.edges, strict=False) for k in word.devoiced or ()
        }
        self.chain = "+".join(word.pos for word in words)
        self.ending = "+".join(word.surface for word in words[self.core + 1 :])
        self.alone = len(words) == len(sentence.words)
        self.outside = sentence.words[first - 1] if first and not sentence.words[first - 1].mark else None
        self.closing = "end" if stop == len(sentence.words) else "mark" if words[-1].mark else sentence.words[stop].pos

    def by_mora(self) -> list[list[str]]:
        return [row for k in range(len(self.words)) for row in self._word_features(k)]

    def agreement(self, accent: int) -> list[str]:
        """Which of the rules and dictionaries give this type, and what the phrase would be like with it."""
        head, core, flat, length = self.words[0], self.words[self.core], accent == 0, len(self.moras)
        votes = accent == self.rule, accent == self.second_rule, accent == self.whole_word_rule
        listed = [own % length for own in self.compound or self.listed[0]]
        rank = listed.index(accent) if accent in listed else "no" if listed else "unlisted"
        sounding = self.homophones.index(accent) if accent in self.homophones else "no"
        from_end = "flat" if flat else self.edges[self.core + 1] - accent
        return features(
            votes=(*votes, rank, flat),
            votes_head=(*votes, rank, tag(head), self.core > 0),
            # Said alone, a word is as the dictionaries have it, whatever one corpus's speaker made of it in sentences.
            votes_alone=(*votes, rank, self.alone),
            listed_alone=(rank, votes[2], self.alone),
            votes_chain=(*votes, self.chain),
            votes_ending=(*votes, self.ending, core.pos),
            votes_size=(*votes, min(accent, 4), min(len(head.moras), 5), head.pos),
            homophones=(sounding, min(len(self.homophones), 3), votes[0], head.pos, flat) if self.homophones else "",
            devoiced=(accent in self.devoiced, accent + 1 in self.devoiced, _offset(accent, self.rule), *votes),
            head_word=(head.lemma, "".join(head.moras), min(accent, len(head.moras) + 1), self.core > 0),
            core_word=(core.lemma, core.form, from_end, self.core > 0),
            core_sound=("".join(core.moras[-2:]), core.pos, from_end, min(len(core.moras), 5)),
            phrase=("".join(word.surface for word in self.words), accent),
            inflected=(core.conjugation[:2], core.form, core.accent > 0, self.ending, from_end),
            last_two=("+".join(word.surface for word in self.words[-2:]), self.rule > 0, flat or length - accent),
        )

    def _types_as_one_word(self) -> list[int]:
        """The sandhi rule on each type that the second dictionary has for all the content words together."""
        moras, endings = tuple(self.moras[: self.edges[self.core + 1]]), self.words[self.core + 1 :]
        wholes = (replace(self.words[self.core], moras=moras, accent=accent) for accent in self.compound)
        return [joined_accent([whole, *endings]) % len(self.moras) for whole in wholes]

    def whole(self) -> list[str]:
        head, accented, compounded = self.words[0], self.rule > 0, self.core > 0
        return features(
            phrase_rule=(accented, self.second_rule > 0, self.chain),
            phrase_ending=(accented, self.ending, head.accent > 0, head.pos, self.closing),
            phrase_last=(accented, self.words[self.core].lemma, compounded),
            phrase_first=(accented, head.lemma, compounded),
            phrase_loan=(accented, min(len(head.moras), 7), head.moras[-1], compounded)
            if _KATAKANA.fullmatch(head.surface)
            else "",
            phrase_odaka=(head.accent == len(head.moras), self.ending, compounded),
            phrase_compound=(
                self.compound[:1] == (0,),
                0 in self.compound,
                bool(self.compound),
                accented,
                self.ending[:2],
            ),
        )

    def _word_features(self, k: int) -> Iterator[list[str]]:
        word, listed, core = self.words[k], self.listed[k], self.words[self.core]
        before, after = self.words[k - 1] if k else None, self.words[k + 1] if k + 1 < len(self.words) else None
        part = sum(start <= k for start, _ in self.parts) - 1
        lead, earlier = self.words[self.parts[part][0]], any(nucleus for _, nucleus in self.parts[:part])
        role = k == 0, k == self.core
        for offset in range(1, len(word.moras) + 1):
            position, left = self.edges[k] + offset, len(word.moras) - offset
            place, ruled, lexical = (
                (min(offset, 3), min(left, 3)),
                _offset(position, self.rule),
                _offset(offset, word.accent),
            )
            state, in_part = (position == self.rule, lexical == 0), (_offset(position, self.parts[part][1]), earlier)
            second = (offset in listed, offset == listed[0], 0 in listed) if listed else ("unlisted",)
            yield (
                self._sound_features(position, offset)
                + features(
                    rule=ruled,
                    rule_tag=(ruled, tag(word)),
                    rules=(position == self.rule, position == self.second_rule, self.rule > 0, self.second_rule > 0),
                    rule_chain=(position == self.rule, self.chain),
                    rule_ending=(
                        position == self.rule,
                        self.ending,
                        self.words[0].accent > 0,
                        self.words[0].pos,
                        self.closing,
                    ),
                    part=(*in_part, part > 0),
                    part_tag=(*in_part, part > 0, tag(word)),
                    part_word=(*in_part, word.surface, offset),
                    part_lead=(*in_part, part > 0, lead.lemma),
                    second=(*second, *state, word.pos, *role),
                    second_after=(*second, after and (after.surface if after.pos == "助詞" else after.pos), left == 0),
                    compound=(bool(self.compound), position in self.compound, state[0], self.core > 0, k <= self.core),
                    lexical=(lexical, earlier, tag(word)),
                    state=(*state, *role, word.pos),
                    word=(word.surface, offset),
                    word_lead=(word.surface, offset, lead.pos, lead.accent > 0, word is lead),
                    word_closing=(word.surface, offset, surface(after) or self.closing),
                    word_outside=(word.surface, offset, tag(before or self.outside)),
                    word_state=(word.surface, *state),
                    lemma=(word.lemma, left, k == self.core, word is lead),
                    lemma_state=(word.lemma, lexical),
                    before_word=(surface(before), word.surface, offset),
                    after=(surface(after), place[1], word.pos, word.accent > 0),
                    after_state=(after and after.lemma, *in_part),
                    ending=(self.ending, len(self.moras) - position, core.pos, core.accent > 0),
                    joining=(before and joining_rule(before, word), *place, lexical),
                    onward=(after and joining_rule(word, after), place[1], lexical),
                    tags=(tag(before), tag(word), *place, lexical == 0),
                    tags_after=(tag(word), tag(after), *place, *state),
                    form=(word.conjugation, word.form, place[1], word.accent > 0, surface(after)),
                    form_listed=(word.pos, word.form, place[1], listed and listed[0] > 0, surface(after)),
                    size=(len(word.moras), offset, tag(word), len(word.surface), *role),
                    tail=(word.surface[-1], left, k == self.core),
                    position=(min(position, 4), min(len(self.moras) - position, 5)),
                )
                + self._loanword_features(k, offset, state)
            )

    def _loanword_features(self, k: int, offset: int, state: tuple[bool, bool]) -> list[str]:
        """The accent of a name that no dictionary has follows from the weights of its syllables."""
        word = self.words[k]
        if not _KATAKANA.fullmatch(word.surface):
            return []
        shape = "".join("-" if mora in _SECOND_HALVES else "u" if mora in _ADDED_VOWELS else "o" for mora in word.moras)
        left, known = len(shape) - offset, bool(self.listed[k]) or word.devoiced is not None and word.subkind != "*"
        return features(
            loan_shape=(shape, offset, known),
            loan_tail=(shape[-4:], min(left, 6), known),
            loan_here=(shape[max(offset - 2, 0) : offset + 2], min(offset, 3), min(left, 5)),
            loan_ending=("".join(word.moras[-2:]), min(left, 6)),
            loan_state=(*state, known, min(len(shape), 7), k == self.core, k == 0),
        )

    def _sound_features(self, position: int, offset: int) -> list[str]:
        """A nucleus shuns the second half of a syllable, and a vowel that is devoiced."""
        mora, following = self.moras[position - 1], "".join(self.moras[position : position + 1])
        sound, next_sound = self.said[position - 1], "".join(self.said[position : position + 1])
        ruled = _offset(position, self.rule)
        return features(
            kind=(mora if mora in DEPENDENT_MORAS else sound == "i" and offset > 1, ruled),
            next=(following * (following in DEPENDENT_MORAS), ruled),
            weak=(sound[-1] in "iu" and sound[0] in _VOICELESS and next_sound[:1] in _VOICELESS, ruled),
        )


def _rule_under(words: Sequence[Word], listed: Sequence[tuple[int, ...]]) -> int:
    """The sandhi rule on the second dictionary's accents. It lists a verb's plain form, so verbs keep their own."""
    relisted = [
        replace(word, accent=own[0]) if own and word.pos != "動詞" and word.accent not in own else word
        for word, own in zip(words, listed, strict=True)
    ]
    stops = [
        next((j for j in range(k + 1, len(words)) if words[j].starts_phrase), len(words)) for k in range(len(words))
    ]
    joined = (
        replace(word, phrase_accent=joined_accent(relisted[k:stop]))
        for k, (word, stop) in enumerate(zip(relisted, stops, strict=True))
    )
    return rule_accent(Sentence(tuple(joined)), 0, len(words))


def _offset(position: int, nucleus: int) -> int | str:
    return max(-2, min(2, position - nucleus)) if nucleus else "none"
