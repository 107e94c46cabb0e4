"""Stage 3: the words, mora times and melody of one shard of Japanese."""

from __future__ import annotations

import numpy as np

from ...utils.dsp.melody import track_melody
from ...utils.dsp.tracks import Tracks
from ...utils.errors import InritsuError
from ...utils.formats.alignments import alignment_of
from ...utils.formats.arrays import write_matrices
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import RATE, read_utterance
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.japanese.aligner import align, given_alignment
from ...utils.japanese.recording import Recording, sentence_of
from ...utils.japanese.sentence import Sentence
from ...utils.workflow.job import Job, progress
from ...utils.workflow.stored import StoredTracks
from ..corpus.settings import utterances_of


def main(job: Job) -> None:
    stored, recordings, melodies = StoredTracks(job.input("features")), [], {}
    for u in progress(utterances_of(job), "alignment"):
        sentence = None
        try:
            sentence = sentence_of(u)
            tracks = stored.of(u.id)
            samples = read_utterance(u, job.allow_commands)
            recordings.append(align_utterance(u, sentence, samples, tracks))
            melodies[u.id] = track_melody(samples).matrix
        except InritsuError as error:
            recordings.append(Recording(u, sentence, None, None, Rejected.of(u.id, error)))
    write_matrices(job.output("melodies"), melodies)
    write_jsonl(job.output("alignments"), (recording.to_json() for recording in recordings))


def align_utterance(u: Utterance, sentence: Sentence, samples: np.ndarray, tracks: Tracks) -> Recording:
    """`validate` calls this too, so that it raises just what the stage does."""
    if source := u.labels.alignment:
        found = given_alignment(alignment_of(u, len(samples) / RATE).phones, tracks, sentence, source)
    else:
        found = align(samples, tracks, sentence)
    return Recording(u, found.sentence, found.timing, tracks, costs=found.costs, unsaid=found.unsaid)
