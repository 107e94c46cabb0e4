import itertools
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused, said

from inritsu.utils.accent.paper.vocoder_features import mel_cepstra, with_dynamics
from inritsu.utils.dsp.degrade import narrowband, with_noise
from inritsu.utils.dsp.dtw import dtw, squared_distances
from inritsu.utils.dsp.frames import deltas, frame_signal
from inritsu.utils.dsp.lpc import lpc_mel_cepstra
from inritsu.utils.dsp.pitch import continuous_log_f0, track_f0, without_octave_errors
from inritsu.utils.dsp.psola import overlap_add
from inritsu.utils.dsp.tracks import TrackSettings, analyse
from inritsu.utils.errors import require

RNG = np.random.default_rng


def test_lpc_mel_cepstra_match_pysptk():
    sptk, speech = require("pysptk"), said("B AH0 N AE1 N AH0")
    frames = frame_signal(speech + 1e-3 * RNG(0).normal(size=len(speech)), 256, 96) * np.hamming(256)
    expected = [sptk.freqt(sptk.lpc2c(sptk.lpc(frame, 14), 200), 10, 0.37)[1:] for frame in frames]
    assert lpc_mel_cepstra(frames, 14, 10, 0.37) == pytest.approx(np.array(expected), abs=1e-5)


def test_digital_silence_gives_flat_cepstra():
    assert not lpc_mel_cepstra(np.zeros((2, 256)), 14, 4, 0.37).any()


def test_batched_mel_cepstra_match_pysptk():
    envelope = RNG(0).uniform(0.1, 9, (3, 513))
    assert mel_cepstra(envelope) == pytest.approx(require("pysptk").sp2mc(envelope, 39, 0.42))


def test_a_delta_beside_an_unvoiced_frame_is_unvoiced():
    statics = np.zeros((5, 46))
    statics[:, -1] = [np.nan, 1, 2, 4, np.nan]
    assert with_dynamics(statics)[2, -3:].tolist() == [2, 1.5, 1]
    assert np.isnan(with_dynamics(statics)[1, -2:]).all()


def test_deltas_of_a_ramp_are_its_slope():
    assert deltas(3.0 * np.arange(9)[:, None])[2:-2, 0] == pytest.approx(3.0)


def test_f0_follows_a_glide_on_time_and_repeats_exactly():
    hertz = np.linspace(120, 240, 6001)
    glide = sum(np.sin(k * 2 * np.pi * np.cumsum(hertz) / 12000) / k for k in range(1, 8))
    first, second = (track_f0(glide, 12000, 96, 60, 500) for _ in range(2))
    assert first[5:-5] == pytest.approx(hertz[::96][5:-5], rel=0.01)
    assert first.tolist() == second.tolist()


def test_unvoiced_spans_are_bridged_by_lines_in_log_f0():
    assert np.exp(continuous_log_f0(np.array([0, 100, 0, 400, 0]), 1)) == pytest.approx([100, 100, 200, 400, 400])


def test_a_halved_stretch_is_dropped():
    f0 = np.array([200.0] * 20 + [100.0] * 6 + [195.0] * 5)
    assert without_octave_errors(f0, np.zeros(31)).tolist() == [200.0] * 20 + [0.0] * 6 + [195.0] * 5


@pytest.mark.parametrize("noise", [0.0, 0.003])
def test_speech_is_found_among_silence_and_a_click(noise):
    word = np.trim_zeros(said("B AH0 N AE1 N AH0"))
    samples = np.concatenate([np.zeros(32000), word, np.zeros(48000)])
    samples[8000:8040] = 0.5
    start, end = analyse(samples + noise * RNG(0).normal(size=len(samples)), TrackSettings()).speech_seconds
    loud = np.flatnonzero(np.abs(word) > 0.02) / 16000 + 2
    assert (start, end) == pytest.approx((loud[0], loud[-1]), abs=0.06)


@pytest.mark.parametrize("samples", [np.zeros(16000), RNG(0).normal(size=16000), np.sin(np.arange(16000) / 10)])
def test_silence_noise_and_hum_are_not_speech(samples):
    with refused("no_speech"):
        analyse(samples, TrackSettings())


def test_degradations_do_what_they_say():
    tone = np.sin(np.arange(16000) * 2.0)
    assert 10 * np.log10(tone.var() / (with_noise(tone, 10, RNG(0)) - tone).var()) == pytest.approx(10, abs=0.1)
    assert narrowband(tone).var() < 1e-3


@given(st.integers(1, 6), st.integers(1, 6), st.integers(0, 10**6))
def test_dtw_equals_the_recursion_and_its_path_gives_its_distance(rows, columns, seed):
    first, second = RNG(seed).normal(size=(rows, 3)), RNG(seed + 1).normal(size=(columns, 3))
    costs = ((first[:, None] - second) ** 2).sum(axis=2)

    @cache
    def best(i, j):
        if min(i, j) < 0:
            return 0.0 if i == j else np.inf
        return min(best(i - 1, j - 1) + 2 * costs[i, j], best(i - 1, j) + costs[i, j], best(i, j - 1) + costs[i, j])

    warp = dtw(squared_distances(first, second))
    assert warp.distance == pytest.approx(best(rows - 1, columns - 1) / (rows + columns))
    assert warp.mean(costs) == pytest.approx(warp.distance)
    steps = {(b[0] - a[0], b[1] - a[1]) for a, b in itertools.pairwise(zip(warp.first, warp.second, strict=True))}
    assert steps <= {(0, 1), (1, 0), (1, 1)}


@pytest.mark.parametrize("semitones, decibels, stretch", [(0, 0, 1.0), (4, 0, 1.0), (-3, 6, 1.6), (0, -6, 0.7)])
def test_psola_gives_the_pitch_level_and_length_asked_for(semitones, decibels, stretch):
    vowel = said("AA1")
    before = analyse(vowel, TrackSettings())
    ratio, flat = 2 ** (semitones / 12), np.ones(len(before.f0))
    changed = overlap_add(vowel, before.shift_seconds, before.f0, ratio * before.f0, decibels * flat, stretch * flat)
    voiced = np.flatnonzero(before.f0)
    after = analyse(changed, TrackSettings()).f0[(voiced * stretch).round().astype(int)]
    assert np.median(after / before.f0[voiced]) == pytest.approx(ratio, rel=0.02)
    assert len(changed) / len(vowel) == pytest.approx(stretch, rel=0.03)
    assert 20 * np.log10(changed.std() / vowel.std()) == pytest.approx(decibels, abs=1.5)


def buzz(hertz):
    """A vowel-like tone that follows these frequencies, one for each sample, between two silences."""
    phase = 2 * np.pi * np.cumsum(hertz) / 16000
    return np.pad(sum(np.sin(k * phase) / k for k in range(1, 7)), 3200)


@pytest.mark.parametrize("start, peak", [(90, 140), (220, 400), (330, 620), (480, 760)])
def test_the_pitch_range_follows_the_voice(start, peak):
    hertz = np.interp(np.arange(16000), [0, 8000, 16000], [start, peak, start])
    f0 = analyse(buzz(hertz), TrackSettings()).f0[30:145]
    assert np.mean(np.abs(f0 / hertz[np.arange(30, 145) * 128 - 3200] - 1) < 0.03) > 0.95


def test_a_high_voice_that_turns_rough_is_not_tracked_two_octaves_down():
    # In its last quarter, subharmonics make the waveform repeat at 83 Hz.
    phase = 2 * np.pi * 250 * np.arange(16000) / 16000
    subharmonics = (np.arange(16000) > 12000) * sum(np.sin((k + 1 / 3) * phase) / (k + 1) for k in range(6))
    rough = buzz(np.full(16000, 250.0)) + np.pad(subharmonics, 3200)
    assert (track_f0(rough, 16000, 128, 60, 500)[122:145] < 100).mean() > 0.5
    f0 = analyse(rough, TrackSettings()).f0
    assert not ((f0 > 0) & (f0 < 120)).any()
