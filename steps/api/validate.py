"""`inritsu.validate`."""

from __future__ import annotations

import re
from pathlib import Path

from ...local.corpora import read_corpus
from ...utils.dsp.tracks import TrackSettings, analyse
from ...utils.english.aligner import check_length
from ...utils.english.given import given_words
from ...utils.english.recording import Recording, unaligned
from ...utils.errors import InritsuError
from ...utils.formats.alignments import read_phone_intervals, with_alignments
from ...utils.formats.audio import read_audio
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.japanese.aligner import check_room, given_alignment
from ...utils.japanese.recording import sentence_of
from ...utils.stress.tokens import known_stresses
from .common import PathLike, Result, load_lexicon

_JAPANESE = re.compile("[ぁ-ヺ一-鿿ｦ-ﾝ]")


def validate(
    source: PathLike,
    *,
    alignments: PathLike | None = None,
    lexicon: PathLike | None = None,
    allow_commands: bool = False,
) -> list[Result]:
    """Check each item of a folder, Kaldi directory or table: its entry, text, labels and audio."""
    results, words = [], load_lexicon(lexicon)
    for item in with_alignments(read_corpus("own", Path(source)), str(alignments) if alignments else None):
        try:
            if isinstance(item, Rejected):
                raise InritsuError(item.status, item.message)
            japanese = bool(_JAPANESE.search(item.text + str(item.labels.get("reading", ""))))
            sentence, entries = (sentence_of(item), []) if japanese else (None, words.entries(item.text))
            known_stresses(Recording(item, unaligned(entries), None))
            if item.audio or not japanese:
                tracks = analyse(
                    read_audio(item.audio, item.start, item.end, allow_commands=allow_commands), TrackSettings()
                )
                start, end = tracks.speech_seconds
                check_room(len(sentence.moras), end - start) if sentence else check_length(end - start, entries)
                if path := item.labels.get("alignment"):
                    intervals = read_phone_intervals(Path(path))
                    given_alignment(intervals, tracks, sentence, path) if sentence else given_words(
                        intervals, entries, path
                    )
            guessed = [entry.word for entry in entries if entry.guessed]
            note = (
                f"{item.place}: the lexicon lacks {', '.join(guessed)}, which will be guessed. To be sure, "
                "give a --lexicon."
            )
            results.append(Result(id=item.id, message=note if guessed else ""))
        except InritsuError as error:
            place = (
                f"{item.place}: "
                if isinstance(item, Utterance) and item.place and not error.message.startswith(item.place)
                else ""
            )
            results.append(Result(id=item.id, status=error.status, message=place + error.message))
    return results
