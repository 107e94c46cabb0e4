"""Whatever is done to training speech, its labels stay true to it."""

import numpy as np
import pytest
import scipy.io
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from support import CORPORA, refused, said

from inritsu.local.corpora.common_voice_en import labels_of
from inritsu.local.corpora.surroundings import read_noise, read_room, sound_files
from inritsu.steps.corpus.surroundings import split_of_sound
from inritsu.utils.dsp.augment import Augmentation, Surroundings, augmented, made_up_room, reverberated
from inritsu.utils.dsp.codecs import CODECS, through_codec
from inritsu.utils.english.acoustic.front_end import log_mels
from inritsu.utils.english.acoustic.posteriors import SILENT_STATE
from inritsu.utils.english.alignment.words import AlignedWord
from inritsu.utils.english.lexicon.swaps import USUAL_SWAPS
from inritsu.utils.english.phones import PHONES
from inritsu.utils.english.piper import written_for_piper
from inritsu.utils.gop.human_ratings import WordRating
from inritsu.utils.phones.batches import UNKNOWN, Batcher, Source, Variation, frame_states, pieces
from inritsu.utils.phones.clips import ANY, Clip, read_clips, write_clips
from inritsu.utils.phones.labels import clip_of
from inritsu.utils.phones.splicing import Splicer

seeds = st.integers(0, 10**6)
SPEECH = said("W IY1, R IH0 M EH1 M B ER0, DH AH0, Y EH1 L OW0, AH0 M B R EH1 L AH0")


def tone_of(phone):
    return 400 * 1.075**phone


def toy_clip(rng, speaker="a", words=12):
    """Each phone is a tone of its own pitch, so the label of any stretch can be read from its sound."""
    parts, phones, spans, numbers = [np.zeros(2000)], [], [], []
    for word in range(words):
        for phone in rng.integers(len(PHONES), size=rng.integers(2, 6)):
            start, length = sum(map(len, parts)), int(rng.integers(1200, 2400))
            parts.append(np.sin(2 * np.pi * tone_of(phone) * np.arange(length) / 16000))
            phones.append(phone), spans.append((start, start + length)), numbers.append(word)
        parts.append(np.zeros(rng.choice([0, 0, 3000])))
    return Clip(speaker, np.concatenate(parts), np.array(phones), np.array(spans), np.array(numbers))


def phones_sounding(clip, speed=1.0):
    spectra = (np.abs(np.fft.rfft(clip.samples[start:stop], 16000)) for start, stop in clip.spans)
    return [round(np.log(spectrum.argmax() / speed / 400) / np.log(1.075)) for spectrum in spectra]


@given(seeds)
def test_the_pieces_of_a_clip_hold_each_phone_once_with_its_sound(seed):
    rng = np.random.default_rng(seed)
    clip = toy_clip(rng, words=30)
    assert [phone for piece in pieces(clip, rng) for phone in phones_sounding(piece)] == clip.phones.tolist()


@given(seeds, st.floats(0.85, 1.15))
def test_spliced_shuffled_and_faster_speech_says_what_its_labels_say(seed, speed):
    rng = np.random.default_rng(seed)
    clips = [toy_clip(rng) for _ in range(3)]
    splicer = Splicer(clips)
    for changed in (splicer.with_spliced_phones(clips[0], 0.5, rng), splicer.shuffled_words("a", 3, rng)):
        assert phones_sounding(changed.at_speed(speed), speed) == changed.phones.tolist() != clips[0].phones.tolist()
        assert (np.diff(changed.spans.ravel()) >= 0).all() and changed.spans[-1, 1] <= len(changed.samples)


def test_most_splices_are_usual_swaps_and_none_is_from_another_speaker():
    rng = np.random.default_rng(0)
    own, other = [toy_clip(rng) for _ in range(20)], toy_clip(rng, "b", 200)
    other.samples[:] = np.nan
    splicer, swaps = Splicer([other, *own]), []
    for clip in own * 5:
        changed = splicer.with_spliced_phones(clip, 0.1, rng)
        assert np.isfinite(changed.samples).all()
        if len(changed.phones) == len(clip.phones):
            swaps += [(PHONES[a], PHONES[b]) for a, b in zip(clip.phones, changed.phones, strict=True) if a != b]
    assert len(swaps) > 100 and np.mean([swap in USUAL_SWAPS for swap in swaps]) > 0.7


def test_the_states_of_a_worked_example():
    clip = Clip("a", np.zeros(3200), np.array([3, ANY]), np.array([[500, 1700], [1700, 2400]]), np.array([0, 0]))
    silent = SILENT_STATE
    assert frame_states(clip, 10).tolist() == [silent, silent, 6, 6, 7, 7, UNKNOWN, UNKNOWN, silent, silent]


def test_only_phones_known_to_be_right_are_labels():
    def labels(word, phones, rating, commonwealth=False, guessed=False):
        phones = tuple(phones.split())
        aligned = AlignedWord(word, phones, tuple(np.arange(len(phones) + 1) / 10), (0,), guessed)
        clip = clip_of("a", np.zeros(16000), [aligned], [rating], commonwealth=commonwealth)
        return ["?" if phone == ANY else PHONES[phone] for phone in clip.phones]

    rated = WordRating(phones=("S", "IY", "T"), phone_scores=(2.0, 1.2, 1.8))
    assert labels("seat", "S IY1 T", rated) == ["S", "?", "T"]
    assert labels("seat", "S IY1 T", WordRating(), guessed=True) == ["?"] * 3
    assert labels("card", "K AA1 R D", WordRating(), commonwealth=True) == ["K", "AA", "D"]
    assert labels("dance", "D AE1 N S", WordRating(), commonwealth=True) == ["D", "?", "N", "S"]


def test_an_archive_gives_its_clips_back(tmp_path):
    clips = [toy_clip(np.random.default_rng(k), f"speaker {k}") for k in range(11)]
    write_clips(tmp_path / "a.npz", clips)
    for clip, stored in zip(clips, read_clips(tmp_path / "a.npz"), strict=True):
        assert stored.speaker == clip.speaker and phones_sounding(stored) == clip.phones.tolist()


def batcher(sources, **variation):
    return Batcher(sources, Surroundings(), Variation(**variation), Augmentation(), 80, 0)


def test_rounds_draw_each_source_by_its_weight_and_each_clip_in_turn():
    rng = np.random.default_rng(0)
    sources = [Source([toy_clip(rng, f"{w}-{k}", 3) for k in range(20)], w) for w in (1, 3)]
    epoch = sum(weight * clip.seconds for clips, weight in sources for clip in clips)
    plain = batcher(sources, spliced=0, shuffled=0, truncated=0)
    drawn = [piece for number in range(8) for group in plain.round(number, epoch / 4 + 1e-9, 10) for piece in group]
    for clips, weight in sources:
        for clip in clips:
            assert sum(len(piece.phones) for piece in drawn if piece.speaker == clip.speaker) == 2 * weight * len(
                clip.phones
            )


def test_a_batch_depends_on_its_numbers_alone():
    sources = [Source([toy_clip(np.random.default_rng(k), str(k)) for k in range(6)])]
    first, again, other = (batcher(sources).batch(batcher(sources).round(2, 30, 10)[0], 2, k) for k in (0, 0, 1))
    assert np.array_equal(first.mels, again.mels) and not np.array_equal(first.mels, other.mels)
    assert first.mels.shape[:2] == (len(first.labels), 2 * first.states.shape[1]) and np.isfinite(first.mels).all()


def lag(changed):
    """In samples, by the envelopes, since a codec need not keep the waveform."""
    envelopes = [signal.convolve(x**2, np.hanning(161), "same") ** 0.5 for x in (changed, SPEECH)]
    return signal.correlate(*(e - e.mean() for e in envelopes)).argmax() - len(SPEECH) + 1


@pytest.mark.parametrize("codec", CODECS)
def test_a_codec_changes_the_sound_and_not_its_time(codec):
    coded = through_codec(SPEECH, codec, 0.95)
    assert len(coded) == len(SPEECH) and abs(lag(coded)) <= 40 and 0.01 < (coded - SPEECH).std() / SPEECH.std() < 1.5


@given(seeds)
def test_a_room_leaves_the_direct_sound_at_its_time(seed):
    click = np.eye(1, 8000, 3000)[0]
    response = np.pad(made_up_room(np.random.default_rng(seed)), (seed % 900, 0))
    assert np.abs(reverberated(click, response)).argmax() == 3000


@pytest.mark.parametrize("kind", ["room", "talker", "noise", "microphone", "clipping", "codec"])
def test_each_augmentation_changes_the_sound(kind):
    none = dict.fromkeys(["room", "talker", "noise", "microphone", "clipping", "codec"], 0.0)
    around = Surroundings([made_up_room(np.random.default_rng(0))], [np.random.default_rng(0).normal(size=999)])
    for rng in map(np.random.default_rng, range(12)):
        assert augmented(SPEECH, [SPEECH[::-1]], around, Augmentation(**none), rng).samples is SPEECH
        changed = augmented(SPEECH, [SPEECH[::-1]], around, Augmentation(**none | {kind: 1.0}), rng).samples
        assert changed.shape == SPEECH.shape and 0.005 < (changed - SPEECH).std() / SPEECH.std() < 30


def test_a_warp_moves_a_tone_as_a_higher_tone_would():
    tones = (np.sin(2 * np.pi * hertz * np.arange(8000) / 16000) for hertz in (2000, 2200, 2000))
    warped, higher, plain = (log_mels(x, 80, warp)[20].argmax() for x, warp in zip(tones, (1.1, 1, 1), strict=True))
    assert warped == higher > plain


@pytest.mark.parametrize(
    "phones, written",
    [("TH IH1 NG K", "θˈɪŋk"), ("K AA1 R", "kˈɑːɹ"), ("S AA1 R IY0", "sˈɒɹi"), ("B AE1 T ER0", "bˈatəɹ")],
)
def test_piper_gets_the_symbols_that_it_learnt(phones, written):
    assert written_for_piper(tuple(phones.split())) == written


@pytest.mark.parametrize(
    "accents, group, dialect",
    [
        ("United States English", "native", None),
        ("Canadian English", "native", None),
        ("United States English,Indiana", "native", None),
        ("England English", "native", "commonwealth"),
        ("South Australia", "native", "commonwealth"),
        ("English Second Language,United States English", "non-native", None),
        ("German English,Non native speaker", "non-native", None),
        ("India and South Asia (India, Pakistan, Sri Lanka)", "non-native", None),
        ("Southern African (South Africa, Zimbabwe, Namibia)", "undeclared", None),
        ("", "undeclared", None),
    ],
)
def test_what_a_common_voice_speaker_declares(accents, group, dialect):
    assert (labels_of(accents).group, labels_of(accents).dialect) == (group, dialect)


def test_rooms_are_read_from_matlab_and_from_audio(tmp_path):
    response = np.zeros(48000)
    response[[300, 3300]] = 0.9, 0.4
    scipy.io.savemat(tmp_path / "hall.mat", {"h_air": response[None]})
    soundfile.write(tmp_path / "Hall.WAV", response, 48000)
    for room in map(read_room, sound_files(tmp_path)):
        assert np.argsort(-room)[:2].tolist() == [100, 1100]
    (tmp_path / "hall.mat").write_text("not MATLAB")
    with refused("bad_audio", "hall.mat", "h_air"):
        read_room(tmp_path / "hall.mat")
    with refused("missing_file", "phones.rooms"):
        sound_files(tmp_path / "nothing")


@pytest.mark.corpora
def test_each_split_has_real_rooms_and_noise():
    from inritsu.local.experiment import Experiment

    held_out = Experiment({"corpora": str(CORPORA)}).config["phones"]["held_out_surroundings"]
    for name, count, read in (("air-rooms", 27, read_room), ("noise", 6, read_noise)):
        paths = sound_files(CORPORA / name)
        assert len(paths) == count and all(len(read(path)) > 1000 for path in paths)
        assert {split_of_sound(path, held_out) for path in paths} == {"train", "dev", "test"}


def test_a_silent_stretch_of_a_noise_recording_adds_nothing():
    around, shares = Surroundings(noises=[np.zeros(90000)]), Augmentation(noise=1.0)
    assert all(
        np.isfinite(augmented(SPEECH, [], around, shares, np.random.default_rng(k)).samples).all() for k in range(20)
    )
