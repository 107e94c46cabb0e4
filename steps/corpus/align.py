"""Stage 3: force-align one shard of English."""

from __future__ import annotations

import numpy as np

from ...utils.dsp.tracks import Tracks
from ...utils.english.alignment.given import given_words
from ...utils.english.alignment.recording import ForcedAligner, Recording, unaligned
from ...utils.english.lexicon.lookup import Entry, Lexicon
from ...utils.english.text.tokens import Token, is_settled, usual_words, words_in
from ...utils.errors import InritsuError
from ...utils.formats.alignments import alignment_of
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import RATE, read_utterance
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.stress.labels import labelled_stresses, long_enough, with_stresses
from ...utils.workflow.job import Job, progress
from ...utils.workflow.stored import StoredTracks
from ..api.reading import shipped_decoder
from .english import aligner_of
from .settings import utterances_of


def main(job: Job) -> None:
    aligner, stored, recordings = aligner_of(job), StoredTracks(job.input("features")), []
    for u in progress(utterances_of(job), "alignment"):
        entries = []
        try:
            entries = aligner.lexicon.entries(u.text)
            tracks = stored.of(u.id)
            recordings.append(align_utterance(aligner, u, read_utterance(u, job.allow_commands), tracks))
        except InritsuError as error:
            if error.status in ("missing_file", "bad_model"):
                # A missing model is a fault of the run, and must not be cached as one of the recording.
                shipped_decoder()
            recordings.append(_failed(aligner.lexicon, u, entries, error))
    write_jsonl(job.output("alignments"), (recording.to_json() for recording in recordings))


def align_utterance(aligner: ForcedAligner, u: Utterance, samples: np.ndarray, tracks: Tracks) -> Recording:
    """`validate` calls this too, so that it raises just what the stage does."""
    u.check_split()
    lexicon, tokens, given = aligner.lexicon, _tokens(aligner.lexicon, u), None
    if source := u.labels.alignment:
        given = given_words(alignment_of(u, len(samples) / RATE), tokens, lexicon, source)
        tracks.check_covers(given.words[-1].times[-1], source)
        forms = given.forms
    elif is_settled(tokens):
        forms = [token.forms[0] for token in tokens]
    else:
        decoder = shipped_decoder()
        heard, forms = decoder.settle(decoder.hear(samples, tracks), tokens, lexicon)
        samples = heard.samples
    entries = lexicon.entries_of(words_in(forms))
    if u.labels.stress is not None:
        stresses = labelled_stresses(u, tokens, forms, lexicon)
        u, entries = with_stresses(u, stresses), list(map(long_enough, entries, stresses))
    words = aligner.follow(samples, tracks, given) if given else aligner.align(samples, tracks, entries)
    return Recording(u, words, tracks)


def _tokens(lexicon: Lexicon, u: Utterance) -> list[Token]:
    """Where raters judged each word, the words must stay as many as they were."""
    tokens = lexicon.tokens(u.text)
    doubts = u.labels.stress_doubt
    if doubts is None and u.labels.word_scores is None and u.labels.phones is None:
        return tokens
    if doubts is not None and len(doubts) != len(usual_words(tokens)):
        raise InritsuError("bad_label", f"{u.id}: its stress_doubt is not one for each of its words. Correct it.")
    return [Token(tuple(form for form in token.forms if len(form) == len(token.forms[0]))) for token in tokens]


def _failed(lexicon: Lexicon, u: Utterance, entries: list[Entry], error: InritsuError) -> Recording:
    """It keeps its words, to be counted as wrong, unless its labels do not fit them."""
    try:
        u.check_split()
        if entries and u.labels.stress is not None:
            tokens = lexicon.tokens(u.text)
            u = with_stresses(u, labelled_stresses(u, tokens, [token.forms[0] for token in tokens], lexicon))
    except InritsuError:
        entries = []
    return Recording(u, unaligned(entries), None, Rejected.of(u.id, error))
