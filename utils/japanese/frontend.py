"""Japanese text to words with readings and dictionary accents, by Open JTalk."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InritsuError
from .common_words import CommonWords
from .furigana import Ruby, matching_places, moved, without_furigana
from .given_readings import all_agree, under_furigana, with_second_opinion, written
from .kana import KANJI, sounds, split_moras
from .latin import with_latin_read
from .lattice import SPACE, cheapest_entries, dictionary_nodes, furigana_penalty, kana_penalty
from .lexicon import Entry, JapaneseLexicon
from .libraries import openjtalk
from .nodes import words_of_nodes
from .readings import dictionary_choices, differing_choice, under_reading
from .sandhi import rejoined
from .sentence import Sentence, Word, is_bound
from .written_forms import spoken_form

MAX_CHARACTERS = 600
# Open JTalk can crash on a very long unbroken run of kana, and no word is so long.
MAX_KANA_RUN = 150

_JAPANESE = re.compile("[ぁ-ゖァ-ヺ㐀-䶿一-鿿𠀀-𮯯]")
_SPACE_IN_NUMBER = re.compile(rf"(?<=\d)\s+(?=[{KANJI}ァ-ヺ])|(?<=[第年月時])\s+(?=\d)")
_KANA_TO_A_KANJI = 12
_UNSAID_CATEGORIES = ("So", "Sk", "Mn", "Cc", "Cf", "Cs", "Co", "Cn")


def analyse_text(
    text: str, reading: str | None = None, lexicon: JapaneseLexicon | None = None, common: CommonWords | None = None
) -> Sentence:
    """Furigana, and then `reading`, replace the analyser's readings. Without them, other readings stay open.

    Text in kana is read with the help of the `common` words.
    """
    # Furigana in HTML takes many characters.
    plain, rubies = without_furigana(text) if len(text) <= 30 * MAX_CHARACTERS else (text, [])
    if len(plain) > MAX_CHARACTERS:
        raise InritsuError("text_too_long", f"the text has over {MAX_CHARACTERS} characters. Cut it into sentences.")
    lexicon = lexicon or JapaneseLexicon()
    usual, other = (_cleaned(spoken_form(plain, other_way=way), lexicon.analyser) for way in (False, True))
    if not (reading or rubies) and _is_foreign(plain, usual) and not lexicon.entry(usual):
        raise InritsuError(
            "not_japanese", f"the text '{text[:30]}' has no kana or kanji. Give Japanese text, or its reading."
        )
    moras = split_moras(reading) if reading else []
    reader = _Reader(lexicon, common or CommonWords(), moras)
    sentence = reader.sentence(usual, moved(rubies, plain, usual))
    if not sentence.words or (reading and not moras):
        raise InritsuError("missing_text", f"the text '{text[:30]}' has nothing to say. Give the spoken words.")
    if len(moras) > 4 * MAX_CHARACTERS:
        raise InritsuError("text_too_long", f"the reading has {len(moras)} morae. Cut the text into sentences.")
    if other != usual and (
        wide := differing_choice(sentence.words, reader.sentence(other, moved(rubies, plain, other)).words)
    ):
        apart = (choice for choice in sentence.choices if choice.stop <= wide.first or wide.stop <= choice.first)
        sentence = replace(sentence, choices=tuple(sorted([wide, *apart], key=lambda choice: choice.first)))
    return under_reading(sentence, moras) if moras else sentence


@dataclass(frozen=True)
class _Reader:
    lexicon: JapaneseLexicon
    common: CommonWords
    # The whole text's, if it is given.
    reading: Sequence[str]

    def sentence(self, text: str, rubies: Sequence[Ruby]) -> Sentence:
        words = self._words(text, rubies)
        if not all_agree(words, text, rubies):
            words = self._words(text, rubies, steered=True)
        words, guesses = with_latin_read(words)
        if self.reading and not rubies and sounds(self.reading) == sounds(Sentence(tuple(words)).moras):
            return Sentence(tuple(words))
        choices = sorted([*guesses, *dictionary_choices(words, text, self.lexicon.analyser)], key=lambda c: c.first)
        sentence = under_furigana(Sentence(tuple(words), choices=tuple(choices)), text, rubies)

        def reread(ruby: Ruby) -> Sequence[Word]:
            all_rubies = sorted([*rubies, ruby])
            return under_furigana(Sentence(tuple(self._words(text, all_rubies, steered=True))), text, all_rubies).words

        return with_second_opinion(sentence, text, rubies, reread)

    def _words(self, text: str, rubies: Sequence[Ruby], *, steered: bool = False) -> list[Word]:
        """Open JTalk's own analysis, unless the text is a learner's or the furigana must steer it."""
        analyser, in_kana = self.lexicon.analyser, _is_learners(text)
        if steered or in_kana:
            nodes = [*dictionary_nodes(text, analyser), *(self.common.nodes(text) if in_kana else ())]
            entries = cheapest_entries(
                text,
                nodes,
                lambda node: (kana_penalty(text, node) if in_kana else 0) + furigana_penalty(text, rubies, node),
            )
            found = openjtalk().apply_postprocessing(
                text,
                analyser.run_njd_from_mecab(entries, restore_unknown_katakana=True),
                use_sudachi_kanji_yomi=False,
                iu_pronunciation="YuuBase",
                jtalk=analyser,
            )
        else:
            entries = analyser.run_mecab(text)
            found = openjtalk().run_frontend(text, iu_pronunciation="YuuBase", jtalk=analyser)
        given = "".join(text[ruby.start : ruby.stop] for ruby in rubies)
        words = words_of_nodes(found, entries, given=text if self.reading else given)
        return _with_spaces(_with_listed(words, self.lexicon), text)


def _is_learners(text: str) -> bool:
    """Spaced out, or in hiragana with next to no kanji."""
    hiragana, kanji = (len(re.findall(f"[{letters}]", text)) for letters in ("ぁ-ゖ", KANJI))
    # Only Open JTalk's own analysis keeps the length of a drawn-out えーーっ.
    in_hiragana = hiragana > _KANA_TO_A_KANJI * kanji and "ーー" not in text
    return in_hiragana or bool(re.search(f"[ぁ-ゖ]{SPACE}|{SPACE}[ぁ-ゖ]", text))


def _with_spaces(words: list[Word], text: str) -> list[Word]:
    """Open JTalk drops the spaces. A content word after one starts a phrase."""
    if SPACE not in text:
        return words
    (spelling, edges), changed = written(words), list[int]()
    stops = matching_places(text, spelling)[1]
    spaced = {stops.get(gap.start()) for gap in re.finditer(f"(?<![Ａ-Ｚａ-ｚ]){SPACE}|{SPACE}(?![Ａ-Ｚａ-ｚ])", text)}
    for k in range(1, len(words)):
        if edges[k] in spaced:
            words[k - 1] = replace(words[k - 1], sign=words[k - 1].sign + SPACE)
            if not (words[k].starts_phrase or is_bound(words[k - 1], words[k])):
                words[k], changed = replace(words[k], starts_phrase=True), [*changed, k - 1, k]
    return list(rejoined(words, changed))


def _is_foreign(text: str, spoken: str) -> bool:
    """Numbers and symbols alone are read as Japanese, but they do not make other letters so."""
    letters = re.search(r"[^\W\d_ー々]", _JAPANESE.sub("", spoken))
    return bool(letters) and not _JAPANESE.search(unicodedata.normalize("NFKC", text))


def _cleaned(text: str, analyser: Any) -> str:
    # Emoji, joiners and control characters are not said, and must not become pauses.
    text = "".join(c for c in text if c.isspace() or unicodedata.category(c) not in _UNSAID_CATEGORIES)
    text = analyser.normalize_for_mecab(re.sub(r"\s+", " ", _SPACE_IN_NUMBER.sub("", text)).strip())
    if re.search(f"[ぁ-ゖァ-ヺー]{{{MAX_KANA_RUN + 1}}}", text):
        raise InritsuError("text_too_long", f"the text has over {MAX_KANA_RUN} kana in a row. Add its punctuation.")
    return _repeats_kept_whole(text, analyser) if "々" in text else text


def _repeats_kept_whole(text: str, analyser: Any) -> str:
    """MeCab cuts 声高々 after 声高. Where it leaves 々 alone though 高々 is a word, a space makes it cut before."""
    surfaces = [entry.split(",")[0] for entry in analyser.run_mecab(text)]
    for before, surface in zip(surfaces, surfaces[1:], strict=False):
        if surface == "々" and len(before) > 1 and len(analyser.run_mecab(before[-1] + surface)) == 1:
            text = text.replace(before + surface, f"{before[:-1]}{SPACE}{before[-1]}{surface}")
    return text


def _with_listed(words: list[Word], lexicon: JapaneseLexicon) -> list[Word]:
    listed = []
    for index, word in enumerate(words):
        if entry := lexicon.entry(word.surface):
            words[index] = _as_listed(word, entry)
        elif (entry := lexicon.entry(word.lemma)) and word.conjugation != "*":
            words[index] = _conjugated_as_listed(word, entry)
        elif entry and sounds(entry.moras) == sounds(word.moras):
            words[index] = _as_listed(word, entry)
        if words[index].listed_types:
            listed.append(index)
    return list(rejoined(words, listed))


def _as_listed(word: Word, entry: Entry) -> Word:
    return replace(word, moras=entry.moras, accent=entry.accents[0], listed_types=entry.accents, devoiced=None)


def _conjugated_as_listed(word: Word, entry: Entry) -> Word:
    """The entry is of the plain form. The word takes its stem, and whether it is accented."""
    plain_ending, ending = (split_moras(re.sub(".*[^ぁ-ん]", "", form)) for form in (word.lemma, word.surface))
    if word.conjugation.startswith(("カ変", "サ変")) or not plain_ending or len(plain_ending) >= len(entry.moras):
        return word
    moras = (*entry.moras[: -len(plain_ending)], *word.moras[len(word.moras) - len(ending) :])
    kept = entry.accents[0] and word.accent and len(moras) == len(word.moras)
    accent = word.accent if kept else conjugated_type(word, entry.accents[0])
    return _as_listed(word, Entry(moras, (min(accent, len(moras)),)))


def conjugated_type(word: Word, plain: int) -> int:
    """In most forms of an 一段 verb or an adjective, the nucleus moves one mora back."""
    return plain and max(plain - (not word.conjugation.startswith("五段")), 1)
