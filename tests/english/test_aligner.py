"""Our use of the Sphinx model against pocketsphinx's own."""

import numpy as np
import pocketsphinx
import pytest
from scipy.special import logsumexp
from scipy.stats import norm
from support import refused, said

from inritsu.utils.dsp.tracks import TrackSettings
from inritsu.utils.english.acoustic.sphinx import files, frontend
from inritsu.utils.english.acoustic.sphinx.model import sphinx_model
from inritsu.utils.english.alignment.aligner import AlignSettings
from inritsu.utils.english.alignment.recording import ForcedAligner
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import read_audio

TEXT = "we remember the yellow umbrella"
LISTENER = ForcedAligner(TrackSettings(), AlignSettings(), Lexicon())


@pytest.fixture(scope="module")
def peer(words, tmp_path_factory):
    folder, samples = tmp_path_factory.mktemp("sphinx"), read_audio(words["sentence"])
    samples = (20000 * samples + np.random.default_rng(0).normal(0, 8, len(samples))).astype(np.int16)
    decoder = pocketsphinx.Decoder(lm=None, mfclogdir=str(folder), bestpath=False, loglevel="FATAL")
    decoder.set_align_text(TEXT)
    decoder.start_utt()
    decoder.process_raw(samples.tobytes(), full_utt=True)
    decoder.end_utt()
    starts = [segment.start_frame / 100 for segment in decoder.seg() if segment.word[0] != "<"]
    return samples.astype(float), np.fromfile(next(folder.iterdir()), ">f4")[1:].reshape(-1, 13), starts


def test_cepstra_are_pocketsphinxs(peer):
    ours = frontend.mel_cepstra(frontend.power_spectra(peer[0]))
    assert ours == pytest.approx(peer[1][: len(ours)], abs=1e-3)


def test_word_times_are_near_pocketsphinxs(peer):
    _, aligned = LISTENER.hear(peer[0] / 32768, LISTENER.lexicon.entries(TEXT))
    assert [word.times[0] for word in aligned] == pytest.approx(peer[2], abs=0.06)


def test_scores_are_true_log_likelihoods(peer):
    folder, features = files.model_directory(), frontend.with_dynamics(peer[1] - peer[1].mean(axis=0))[40:45]
    definition, senone = files.read_definition(folder / "mdef"), sphinx_model().unit("EH", "M", "M")[0][1]
    means, variances = (
        files.read_gaussians(folder / name)[definition.phones.index("EH")] for name in ("means", "variances")
    )
    weights = files.read_mixture_weights(folder / "sendump", 3, 128, len(definition.codebooks))[:, senone]
    densities = norm.logpdf(features.reshape(5, 3, 1, 13), means, np.sqrt(variances.clip(4))).sum(axis=3)
    expected = logsumexp(densities, axis=2, b=weights).sum(axis=1)
    assert sphinx_model().scores(features, np.array([senone]))[0] == pytest.approx(expected, abs=0.01)


def test_a_pause_belongs_to_no_word():
    first, second = (np.trim_zeros(said(phones)) for phones in ("Y EH1 L OW0", "M AH1 NG K IY0"))
    _, words = LISTENER.hear(
        np.concatenate([first, np.zeros(12000), second]), LISTENER.lexicon.entries("yellow monkey")
    )
    assert words[0].times[-1] < len(first) / 16000 + 0.05
    assert words[1].times[0] == pytest.approx((len(first) + 12000) / 16000, abs=0.05)


def test_far_more_text_than_audio_is_refused(words):
    with refused("text_mismatch", "phones"):
        LISTENER.hear(read_audio(words["banana"]), LISTENER.lexicon.entries(TEXT * 10))
