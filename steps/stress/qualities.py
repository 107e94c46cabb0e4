"""How well each word of a stored recording is said, by the shipped phone network."""

from __future__ import annotations

from ...utils.english.acoustic.encoding import Encoding
from ...utils.english.aligned_reading import Quality
from ...utils.english.lexicon import Lexicon
from ...utils.english.recording import Recording
from ...utils.errors import InritsuError
from ..api.reading import stress_reader


def qualities_of(recording: Recording, encoding: Encoding, lexicon: Lexicon, *, unheard: bool) -> dict[int, Quality]:
    """Every word is given a place, as in stage 3. With `unheard`, by networks that never learnt from the speaker."""
    assert recording.tracks is not None
    reader = stress_reader()
    network = reader.network.not_trained_on(recording.utterance.speaker) if unheard else reader.network
    entries = [lexicon.with_other_accents(lexicon.entry(word.word)) for word in recording.words]
    try:
        return reader.qualities(network.posteriors(encoding), recording.tracks, entries)
    except InritsuError:
        # The recording has no room for them.
        return {}
