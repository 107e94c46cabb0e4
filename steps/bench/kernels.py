"""The signal and search kernels against their libraries."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ...utils.dsp.dtw import dtw, squared_distances
from ...utils.dsp.frames import frame_signal
from ...utils.dsp.lpc import lpc_mel_cepstra
from ...utils.dsp.tracks import CEPSTRA, TrackSettings
from ...utils.english.alignment.aligner import AlignSettings
from ...utils.english.alignment.recording import ForcedAligner, Recording
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.errors import require
from ...utils.formats.audio import RATE, read_audio, resample
from ...utils.hsmm.model import UnitSet
from ...utils.hsmm.train import TrainSettings
from ...utils.learn.splits import Splitter
from ...utils.stress.paper.features import paper_frames
from ...utils.stress.paper.schemes import word_classes
from ...utils.stress.paper.syllable_models import train_syllable_models
from ...utils.stress.paper.weights import weight_grid
from ...utils.stress.tokens import Token, tokens_of
from .common import Comparison, timed, utterances

_STAY = 0.8


@cache
def _words(corpora: str) -> list[Token]:
    aligner, recordings = ForcedAligner(TrackSettings(), AlignSettings(), Lexicon()), []
    for u in utterances(corpora, "eng-wcp-us", 200):
        tracks, words = aligner.hear(read_audio(u.audio), aligner.lexicon.entries(u.text))
        recordings.append(Recording(u, words, tracks))
    return tokens_of(recordings, Splitter(0.1, 0.1))


def cepstra(corpora: str) -> Iterator[Comparison]:
    sptk, s = require("pysptk"), TrackSettings()
    signals = [resample(read_audio(u.audio), RATE, s.rate) for u in utterances(corpora, "cmu-arctic", 10)]
    # pysptk refuses a silent frame, so both sides get a trace of noise.
    noisy = [signal + 1e-4 * np.random.default_rng(0).standard_normal(len(signal)) for signal in signals]
    framed = [frame_signal(signal, s.window, s.shift) * np.hamming(s.window) for signal in noisy]
    ours, found = timed(
        lambda: np.vstack([lpc_mel_cepstra(frames, s.lpc_order, CEPSTRA, s.alpha) for frames in framed])
    )
    theirs, expected = timed(
        lambda: np.array(
            [
                sptk.freqt(sptk.lpc2c(sptk.lpc(f, s.lpc_order), 40), CEPSTRA, s.alpha)[1:]
                for frames in framed
                for f in frames
            ]
        ),
        2,
    )
    error = float(np.abs(found - expected).max())
    yield Comparison(
        "LPC mel-cepstra", "pysptk, frame by frame", ours, theirs, f"largest difference {error:.0e}", error < 1e-5
    )


def hypotheses(corpora: str) -> Iterator[Comparison]:
    tokens = _words(corpora)
    models = train_syllable_models(tokens, "pos", "paper", TrainSettings(iterations=2), min_count=1)
    words = [paper_frames(*token.place) for token in tokens]
    chains = [
        [_geometric_hmm(models.units, word_classes("pos", w.structures, k)) for k in range(len(w.structures))]
        for w in words
    ]
    closed = [np.vstack([word.frames, np.full(word.frames.shape[1], 1e3)]) for word in words]
    ours, scores = timed(lambda: [models.hypotheses(word).scores() for word in words])
    theirs, expected = timed(
        lambda: [[hmm.decode(frames)[0] for hmm in hmms] for hmms, frames in zip(chains, closed, strict=True)], 3
    )
    error = 0.0
    for word, peer in zip(words, expected, strict=True):
        found = models.hypotheses(word)
        geometric = np.broadcast_to(
            np.arange(found.log_durations.shape[1]) * np.log(_STAY) + np.log1p(-_STAY), found.log_durations.shape
        )
        # The closing frame adds the same to every hypothesis.
        error = max(error, float(np.ptp(replace(found, log_durations=geometric.copy()).scores() - peer)))
    check = f"with geometric durations, largest difference {error:.0e}"
    yield Comparison(
        "stress hypotheses, explicit durations", "hmmlearn's Viterbi, none", ours, theirs, check, error < 1e-3
    )
    grid = weight_grid()
    whole, table = timed(lambda: [models.hypotheses(word).grid_scores(grid) for word in words], 3)
    column = grid.tolist().index([1, 1, 1, 1])
    same = np.mean([row[:, column].argmax() == plain.argmax() for row, plain in zip(table, scores, strict=True)])
    yield Comparison(
        f"all {len(grid)} weight combinations",
        "one plain decode",
        whole,
        ours,
        f"same decision in {same:.0%}",
        bool(same > 0.99),
    )


def warping(corpora: str) -> Iterator[Comparison]:
    librosa, dtai = require("librosa", "bench"), require("dtaidistance.dtw_ndim", "bench")
    takes = [np.ascontiguousarray(paper_frames(*token.place).frames) for token in _words(corpora)]
    pairs = list(zip(takes, takes[1:], strict=False))
    # Both peers count a diagonal step once.
    ours, found = timed(
        lambda: [dtw(squared_distances(a, b), diagonal=1.0).distance * (len(a) + len(b)) for a, b in pairs], 9
    )
    peers = {
        "librosa": lambda: [librosa.sequence.dtw(a.T, b.T, metric="sqeuclidean")[0][-1, -1] for a, b in pairs],
        "dtaidistance, without the path": lambda: [dtai.distance_fast(a, b) ** 2 for a, b in pairs],
    }
    for name, peer in peers.items():
        theirs, expected = timed(peer, 9)
        yield Comparison("DTW", name, ours, theirs, "same distances", bool(np.allclose(found, expected)))


def _geometric_hmm(units: UnitSet, names: list[str]) -> Any:
    """hmmlearn may end in any state, so a last one, which alone fits the closing frame, ends the chain."""
    from hmmlearn.hmm import GaussianHMM

    states = units.chain(names)
    means, variances = (
        np.hstack([getattr(s, name)[states, 0] for s in units.streams]) for name in ("means", "variances")
    )
    hmm = GaussianHMM(len(states) + 1, "diag")
    hmm.startprob_ = np.eye(len(states) + 1)[0]
    hmm.transmat_ = _STAY * np.eye(len(states) + 1) + (1 - _STAY) * np.eye(len(states) + 1, k=1)
    hmm.transmat_[-1, -1] = 1.0
    hmm.means_, hmm.covars_ = (
        np.vstack([means, np.full(means.shape[1], 1e3)]),
        np.vstack([variances, np.ones(means.shape[1])]),
    )
    return hmm
