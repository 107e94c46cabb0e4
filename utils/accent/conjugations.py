"""The forms of verbs and adjectives that learners meet first, with the accents that textbooks give them.

An ending has ] where the pitch falls, and none if it stays up. Where speakers differ, | parts the variants.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..japanese.kana import katakana, split_moras
from ..japanese.sentence import Word


class Form(NamedTuple):
    # What replaces the word's last kana.
    ending: str
    accents: set[int]
    # One of the two past forms, on which many others are built.
    basic: bool = False


class _Stems(NamedTuple):
    """What replaces a verb's last kana before ない, ます, た, ば and う, and to make it passive and causative."""

    negative: str
    polite: str
    past: str
    conditional: str
    volitional: str
    passive: str
    causative: str


_ICHIDAN = _Stems("", "", "", "れ", "よ", "ら", "さ")
_GODAN = {
    row[0]: _Stems(*row[1:], *2 * row[1])
    for row in (
        "うわいっえお", "くかきいけこ", "ぐがぎいげご", "すさししせそ", "つたちってと",
        "ぬなにんねの", "ぶばびんべぼ", "むまみんめも", "るらりっれろ",
    )
}  # fmt: skip

# These are a flat verb's. An accented verb keeps the nucleus of its plain form, has that of its past, and falls
# before ない.
_AFTER_PLAIN = "]ので ]んです ]から ]けど".split()
_AFTER_PAST = "た て てる てた ちゃう ちゃった た]ら た]り て]も た]ので た]んです てから|て]から".split()
_AFTER_NEGATIVE = "ない な]かった な]いで な]ければ な]くて な]いです な]いので".split()
# These are the same whatever the verb.
_AFTER_POLITE = "ま]す ま]すか ま]した ませ]ん ましょ]う た]いです た]かった なさ]い やす]い".split()
# An accented word's, then a flat word's.
_AFTER_POLITE_BY_KIND = ("た]い", "たい|た]い"), ("な]がら", "ながら|な]がら"), ("そ]うです", "そうで]す|そ]うです")
_PASSIVE = ("れ]る", "れる"), ("]れた", "れた"), ("れ]ない", "れない")
_CAUSATIVE = "せ]る", "せる"
_SEEMING = "そ]う", "そう|そ]う"
# A flat adjective's.
_AFTER_ADJECTIVE = "く ]くて|く]て ]かった ]ければ くな]い ]かったです".split()


def conjugated_forms(word: Word, types: Sequence[int]) -> list[Form]:
    """Of a word in its plain form. An irregular verb has none."""
    return list(_adjective_forms(word, types) if word.pos == "形容詞" else _verb_forms(word, types))


def _verb_forms(verb: Word, types: Sequence[int]) -> Iterator[Form]:
    root, last = len(verb.moras) - 1, verb.surface[-1]
    if verb.conjugation == "一段":
        stems, past_types = _ICHIDAN, [min(accent, max(root - 1, 1)) for accent in types]
    elif verb.conjugation.startswith("五段") and "特殊" not in verb.conjugation and last in _GODAN:
        stems = _GODAN[last]._replace(past="っ") if "促音便" in verb.conjugation else _GODAN[last]
        past_types = list(types)
    else:
        return
    voiced = str.maketrans("たてち", "だでじ") if verb.conjugation != "一段" and last in "ぐぬぶむ" else {}
    for ending in _AFTER_PLAIN:
        yield _unless_accented(_marked(root, last, ending), types)
    for ending in _AFTER_PAST:
        variants = "|".join(own[0].translate(voiced) + own[1:] for own in ending.split("|"))
        yield _unless_accented(_marked(root, stems.past, variants), past_types)._replace(basic=len(ending) == 1)
    for ending in _AFTER_NEGATIVE:
        before = [accent and root + len(stems.negative) for accent in types]
        yield _unless_accented(_marked(root, stems.negative, ending), before)
    yield _unless_accented(_marked(root, stems.conditional, "]ば"), types)
    yield _marked(root, stems.volitional, "]う")
    yield from (_marked(root, stems.polite, ending) for ending in _AFTER_POLITE)
    yield from (_by_kind(root, stems.polite, pair, types) for pair in _AFTER_POLITE_BY_KIND)
    yield from (_by_kind(root, stems.passive, pair, types) for pair in _PASSIVE)
    yield _by_kind(root, stems.causative, _CAUSATIVE, types)


def _adjective_forms(adjective: Word, types: Sequence[int]) -> Iterator[Form]:
    root = len(adjective.moras) - 1
    yield _unless_accented(_marked(root, "", "]いです"), types)
    yield _by_kind(root, "", _SEEMING, types)
    # Older speakers move an accent one mora back in these forms.
    either = [*types, *(max(accent - 1, 1) for accent in types if accent)]
    yield from (_unless_accented(_marked(root, "", ending), either) for ending in _AFTER_ADJECTIVE)


def _marked(root: int, stem: str, ending: str) -> Form:
    """`root` counts the morae that never change."""
    variants = [(stem + own).partition("]") for own in ending.split("|")]
    accents = {root + len(split_moras(katakana(high))) if mark else 0 for high, mark, _ in variants}
    return Form(variants[0][0] + variants[0][2], accents)


def _unless_accented(flat: Form, nuclei: Sequence[int]) -> Form:
    return flat._replace(accents={own for nucleus in nuclei for own in ({nucleus} if nucleus else flat.accents)})


def _by_kind(root: int, stem: str, endings: tuple[str, str], types: Sequence[int]) -> Form:
    accented, flat = (_marked(root, stem, ending) for ending in endings)
    return flat._replace(accents={own for accent in types for own in (accented if accent else flat).accents})
