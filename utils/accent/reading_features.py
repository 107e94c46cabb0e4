"""The shipped system's features of a word's readings."""

from __future__ import annotations

from dataclasses import replace

from ..japanese.kana import sounds
from ..japanese.sentence import Choice, Sentence
from .templates import features, surface, tag

_CONTENT = ("名詞", "動詞", "形容詞")
# So many content words on each side say what the sentence is about.
_TOPIC_WORDS = 3


def reading_features(sentence: Sentence, choice: Choice) -> list[list[str]]:
    """One list for each of the choice's readings."""
    earlier, later = sentence.words[: choice.first], sentence.words[choice.stop :]
    before = earlier[-1] if earlier and not earlier[-1].mark else None
    after = later[0] if later and not sentence.words[choice.stop - 1].mark else None
    topics = [[word.lemma for word in side if word.pos in _CONTENT][:_TOPIC_WORDS] for side in (earlier[::-1], later)]
    rows = []
    for rank, reading in enumerate(choice.readings):
        word = replace(reading.words[0], surface="".join(word.surface for word in reading.words))
        said, seconded = "".join(sounds(reading.moras)), (reading.seconded, choice.readings[0].seconded)
        # A kanji and its first sound, which all the forms of a verb share.
        stem = word.surface[0], sounds(reading.moras)[0]
        rows.append(
            features(
                rank=rank,
                seconded=(*seconded, rank > 0),
                seconded_tag=(*seconded, tag(word), tag(choice.readings[0].words[0])),
                seconded_size=(*seconded, len(reading.words), len(choice.readings[0].words), min(len(word.surface), 3)),
                around=(*stem, surface(before), surface(after)),
                later=(*stem, surface(after), *(word.lemma for word in later[1:2])),
                cost=round(reading.score),
                cost_tag=(round(reading.score / 2), tag(word)),
                said=(word.surface, said),
                said_rank=(word.surface, said, rank > 0),
                stem=stem,
                before=(*stem, surface(before)),
                before_tag=(word.surface, said, tag(before)),
                after=(word.surface, said, surface(after)),
                after_tag=(word.surface, said, tag(after)),
                nearest=(*stem, *topics[0][:1]),
                nearest_later=(*stem, *topics[1][:1]),
            )
            + [name for side in topics for lemma in side for name in features(topic=(*stem, lemma))]
        )
    return rows
