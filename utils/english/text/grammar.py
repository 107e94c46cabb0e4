"""Whether a word such as "record" is a verb in its sentence, from its neighbours.

A wrong answer gives a false alarm, and no answer only allows both stresses. So the rules take only
contexts that leave no real doubt, where a statistical tagger would answer every time.
"""

from __future__ import annotations

from collections.abc import Sequence

from .tokens import WrittenWord

NOUN, VERB, ADJECTIVE = "noun", "verb", "adjective"
BASE, PAST = "base", "past"


def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


# The noun or adjective is stressed on syllable 1, and the verb on syllable 2.
_PAIRS = _words(
    "absent addict affix attribute commune compress conduct confine conflict conscript console consort construct "
    "contest converse convert convict decrease desert digest discard exploit extract ferment incense incline increase "
    "insert insult object perfect permit pervert present proceeds produce progress project rebel record recount "
    "refill refuse reject reprint retake retard rewrite subject suspect torment transplant transpose"
)
# Here many natives give the verb the noun's stress too.
_FREE_VERBS = _words(
    "abstract accent alloy annex combat compound contract contrast costume detour discharge discount discourse "
    "download escort excise export fragment frequent impact implant import imprint intern mandate offset prefix "
    "prospect protest rampage rebate rebound recap refund relapse relay replay rethink rewind rework segment "
    "surcharge survey transfer transport update upgrade uplift upload"
)
# Here the noun has either stress, or an adjective has the verb's.
_FREE_NOUNS = _words(
    "address combine content default defect dispatch dispute intrigue invite perfume recall recoil remit upset"
)
_ADJECTIVES_ON_TWO = _words("compact content invalid minute")
# With an "s", these are only verbs or only nouns, and the dictionary has their one stress.
_ONE_S_FORM = _ADJECTIVES_ON_TWO | _words("conduct incense perfect produce refuse")

_DETERMINERS = _words("the a an my your his its our their every no another whose")
_PREPOSITIONS = _words("of in on at with for from by without into under during against")
_MODIFIERS = _words(
    "new good great big small large long short whole same first last next best main own very real nice little "
    "important favourite favorite birthday christmas world school"
)
_BE = _words("am is are was were be been being isn't aren't wasn't weren't i'm you're we're they're it's he's she's")
_HAVE = _words("have has had haven't hasn't hadn't i've you've we've they've having")
_AUXILIARIES = _words(
    "will would shall should can could may might must do does did cannot can't won't wouldn't shouldn't couldn't "
    "mustn't don't doesn't didn't"
)
_ONLY_BEFORE_VERBS = _words("please let's don't i'll you'll we'll they'll he'll she'll it'll i'd")
_SUBJECTS = _words("i we they you he she it who")
_ADVERBS = _words("not never always also often just ever still sometimes usually")
_TAKE_INFINITIVES = _words(
    "want wants wanted need needs needed try tries tried trying like likes able unable how ought hope hopes hoped plan "
    "plans planned decide decided wish wished refuse refused begin began have has had going forget forgot"
)
_OBJECT_PRONOUNS = _words("me us him them")
_OBJECT_STARTS = _OBJECT_PRONOUNS | _words(
    "it her you myself yourself ourselves himself herself itself themselves the a an my your his its our their"
)


def _stem(word: str) -> str:
    known = _PAIRS | _FREE_VERBS | _FREE_NOUNS | _ADJECTIVES_ON_TWO
    stems = {word.removesuffix("s"), word.removesuffix("es")} & (known - _ONE_S_FORM)
    return word if word in known else min(stems, default="")


def shifts_stress(word: str) -> bool:
    return bool(_stem(word))


def word_class(text: Sequence[WrittenWord], position: int) -> str:
    """NOUN, which stands for adjectives too, or VERB; "" unless the sentence and the class settle the stress."""
    word = text[position].word
    if not (stem := _stem(word)):
        return ""
    before, after = _before(text, position), _after(text, position)
    plain = stem == word and word != "proceeds"
    noun, verb = _reads_as_noun(before, plain), _reads_as_verb(before, word, after, plain)
    if noun and not verb:
        heads_its_phrase = before[0] in _DETERMINERS and after in ("", "of")
        settled = heads_its_phrase if stem in _ADJECTIVES_ON_TWO else stem not in _FREE_NOUNS
        return NOUN if settled else ""
    return VERB if verb and not noun and stem in _PAIRS | _FREE_NOUNS else ""


def part_of_speech(text: Sequence[WrittenWord], position: int, *, plain: bool) -> str:
    """NOUN, ADJECTIVE, VERB, or "" in doubt, for any word that can be either. `plain` says that it has no "s"."""
    before, after = _before(text, position), _after(text, position)
    noun, verb = _reads_as_noun(before, plain), _reads_as_verb(before, text[position].word, after, plain)
    if noun == verb:
        return ""
    return VERB if verb else ADJECTIVE if before[0] in _BE or before[0] == "very" else NOUN


def verb_form(text: Sequence[WrittenWord], position: int) -> str:
    """BASE or PAST, for a verb such as "read" that spells both alike; "" in doubt."""
    before = _before(text, position)
    last, earlier = [near for near in before if near not in _ADVERBS | {"already"}][:2]
    # A question puts its subject between the two.
    asking = last in _SUBJECTS and earlier in _AUXILIARIES | _HAVE and not before[before.index(earlier) + 1]
    governor = earlier if asking else last
    if governor in _AUXILIARIES | _ONLY_BEFORE_VERBS - {"i'd"} or governor == "to":
        return BASE
    if governor in _HAVE or last in _BE or (last in ("he", "she") and earlier not in _AUXILIARIES | _HAVE | {"that"}):
        return PAST
    return ""


def _before(text: Sequence[WrittenWord], position: int) -> list[str]:
    """The words back to the last punctuation, nearest first, and then blanks."""
    words: list[str] = []
    while position and not text[position].punctuation and len(words) < 5:
        position -= 1
        words.append(text[position].word)
    # What follows a hyphen is part of a compound, and begins no sentence.
    return [*words, *["-" if text[position].punctuation == "-" else ""] * 3]


def _after(text: Sequence[WrittenWord], position: int) -> str:
    if position + 1 == len(text):
        return ""
    following = text[position + 1]
    return "-" if following.punctuation == "-" else "" if following.punctuation else following.word


def _reads_as_noun(before: list[str], plain: bool) -> bool:
    last, earlier = before[:2]
    if last in _DETERMINERS | _PREPOSITIONS or (last in _MODIFIERS and earlier in _DETERMINERS | _BE):
        return True
    if plain:
        # "Does this conflict?" and "let this increase" have verbs.
        return last in _BE or (last == "this" and earlier in _PREPOSITIONS | _BE | {""})
    return last in ("these", "those", "many", "several")


def _reads_as_verb(before: list[str], word: str, after: str, plain: bool) -> bool:
    last, earlier, earliest = [near for near in before if near not in _ADVERBS][:3]
    if after == "-":
        return False
    if after in _OBJECT_PRONOUNS:
        return True
    if not plain:
        return last in ("he", "she") and earlier not in _BE
    if last in _SUBJECTS:
        # "Are they present?" has none, and nor have "make it perfect" and "give you permit forms".
        begins = last in ("i", "we", "they") or (last == "you" and earlier == "" and bool(after))
        return earlier not in _BE if begins else earlier in _AUXILIARIES and last != "it"
    if last in _AUXILIARIES and earlier in _SUBJECTS:
        # "We do project work" has a noun.
        return last not in ("do", "does", "did") or before[0] == "not" or after in _OBJECT_STARTS
    if last == "to":
        # "From subject to subject the talk went".
        return earlier != word and earliest != "from" and (after in _OBJECT_STARTS or _infinitive(earlier, after))
    # "Will progress continue?" has a noun after its auxiliary.
    return last in _ONLY_BEFORE_VERBS or ((last == "" or last in _AUXILIARIES) and after in _OBJECT_STARTS)


def _infinitive(governor: str, after: str) -> bool:
    # "Going to rebel camps" has none.
    return governor in _TAKE_INFINITIVES and (governor != "going" or not after)
