"""What users bring: home microphones, rooms, whispers, pauses and words that no dictionary has."""

import functools
import shutil

import numpy as np
import pytest
from support import CORPORA, S_AS_TH, call, call_json, piper_files, real, refused, said

import inritsu
from inritsu.local import PRETRAINED
from inritsu.local.corpora import read_corpus
from inritsu.utils.dsp import augment
from inritsu.utils.dsp.degrade import with_noise, with_other_talker
from inritsu.utils.english.acoustic.model import AcousticModel
from inritsu.utils.english.piper import PiperVoice
from inritsu.utils.errors import require
from inritsu.utils.formats.arrays import read_arrays, write_arrays
from inritsu.utils.formats.audio import read_audio, write_audio
from inritsu.utils.gop.advice import faults

corpora = pytest.mark.corpora
SENTENCE = "we remember the yellow umbrella"


def score(samples, text):
    return inritsu.score((samples, 16000), text)


def causes(result):
    return [warning.cause for warning in result.warnings]


def faultless(result):
    return result.status == "ok" and not faults(result.words, result.insertions)


@pytest.fixture(scope="module")
def kathleen():
    return [(read_audio(u.audio), u.text) for u in read_corpus("kathleen", CORPORA / "kathleen")[10:24]]


def world(samples, pitch):
    pyworld = require("pyworld")
    f0, envelope, noise = pyworld.wav2world(samples.astype(float), 16000)
    return pyworld.synthesize(pitch(f0), envelope, noise, 16000)


@corpora
def test_natives_at_home_mostly_get_no_fault_and_no_warning():
    heard = AcousticModel(PRETRAINED / "phones.onnx").description.speakers
    natives = [u for u in read_corpus("common_voice_en", CORPORA / "common-voice-en") if u.labels.group == "native"]
    unheard = [u for u in natives if f"common-voice-en/{u.speaker}" not in heard]
    results = [inritsu.score(u.audio, u.text) for u in unheard[:: len(unheard) // 40]]
    assert np.mean(list(map(faultless, results))) >= 0.7 and np.mean([bool(r.warnings) for r in results]) <= 0.1


def behind(samples, rng):
    return with_other_talker(samples, read_audio(read_corpus("librispeech", CORPORA / "librispeech")[0].audio), 10, rng)


TROUBLES = {
    "another_talker": behind,
    "echo": lambda samples, rng: augment.reverberated(samples, augment.made_up_room(rng, 0.8, 3.0)),
    "noise": lambda samples, rng: with_other_talker(samples, augment.music(len(samples), rng), 5, rng),
    "clipping": lambda samples, rng: augment.clipped(samples, 24),
    # By WORLD, which the rater never heard.
    "whisper": lambda samples, rng: world(samples, np.zeros_like),
}


OFTEN_UNNAMED = pytest.mark.xfail(strict=True, reason="behind this voice, the talker is named in under half the takes")
CAUSES = [pytest.param(cause, marks=[OFTEN_UNNAMED] * (cause == "another_talker")) for cause in TROUBLES]


@pytest.fixture(scope="module")
def troubled(kathleen):
    @functools.cache
    def results(cause):
        rng = np.random.default_rng(0)
        return [score(TROUBLES[cause](samples, rng), text) for samples, text in kathleen]

    return results


@corpora
@pytest.mark.parametrize("cause", CAUSES)
def test_a_poor_recording_gets_no_fault_or_a_warning(troubled, cause):
    assert np.mean([faultless(result) or bool(result.warnings) for result in troubled(cause)]) >= 0.9
    assert all((result.prosodic is None) == ("whisper" in causes(result)) for result in troubled(cause))


@corpora
@pytest.mark.parametrize("cause", CAUSES)
def test_the_trouble_with_a_recording_is_named(troubled, cause):
    assert np.mean([cause in causes(result) for result in troubled(cause)]) >= 0.75


@corpora
def test_a_clean_reading_gets_no_warning_no_pause_and_is_not_monotone(kathleen):
    results = [score(*take) for take in kathleen]
    assert not any(result.warnings or result.pauses or result.monotone for result in results)
    assert all(90 < result.words_per_minute < 280 for result in results)


@corpora
def test_a_monotone_reading_is_named(kathleen):
    results = [score(world(samples, lambda f0: 190.0 * (f0 > 0)), text) for samples, text in kathleen[:6]]
    assert np.mean([result.monotone for result in results]) > 0.8 and np.mean([r.prosodic for r in results]) < 8


@corpora
def test_fluency_sees_pauses():
    (u,) = (u for u in read_corpus("kathleen", CORPORA / "kathleen") if "a0044" in u.id)
    samples = read_audio(u.audio)
    words = np.split(samples, [round(word.end * 16000) for word in score(samples, u.text).words[:-1]])
    halting = score(np.concatenate([np.pad(word, (0, 32000)) for word in words]), u.text)
    assert halting.fluency < 6 and [pause.before_word for pause in halting.pauses] == list(range(1, len(words)))
    once = score(np.concatenate([*words[:3], np.zeros(160000), *words[3:]]), u.text)
    (pause,) = once.pauses
    assert pause.before_word == 3 and pause.end - pause.start == pytest.approx(10, abs=0.3) and once.fluency < 8.5


@corpora
def test_a_first_consonant_with_silence_in_its_place_is_missing():
    found = []
    for word in "book table fish window gate paper ship yellow moon red".split():
        samples = read_audio(str(real(word)))
        cut = samples[round(score(samples, word).words[0].phones[0].end * 16000) + 160 :]
        result = score(np.pad(cut, (8000, 0)), word)
        found.append(result.status == "ok" and result.words[0].phones[0].score < 6)
    assert np.mean(found) >= 0.7


@corpora
@pytest.mark.xfail(strict=True, reason="it falls just short of a mismatch, and is scored as a badly said 'piano'")
def test_banana_is_not_a_piano():
    assert inritsu.score(real("banana"), "piano").status == "text_mismatch"


@corpora
@pytest.mark.parametrize("word", ["hygienic", "cygnet", "brassiere"])
def test_a_guess_yields_to_the_audio(word):
    result = inritsu.score(real(word), word)
    assert result.words[0].guessed and faultless(result) and result.total >= 7.5


@corpora
def test_the_past_of_read_is_wrong_after_will():
    def spliced(read):
        return np.concatenate([read_audio(str(real(word))) for word in ("she", "will", read, "the-unstressed", "book")])

    vowel = score(spliced("read-past"), "she will read the book").words[2].phones[1]
    assert (vowel.phone, vowel.sounded_like) == ("IY", "EH") and vowel.score < 6
    assert score(spliced("read"), "she will read the book").words[2].phones[1].score >= 6


@pytest.fixture(scope="module", params=["en_US-john-medium", "en_US-ljspeech-medium"])
def first_phones(request):
    """Of "think" in eight synthetic takes, by the phone that was said."""
    voice = PiperVoice(*piper_files(request.param))

    def scored(phone):
        takes = (voice.speak([("AY1",), (phone, "IH1", "NG", "K"), ("S", "OW1")]) for _ in range(8))
        return [score(take, "I think so").words[1].phones[0] for take in takes]

    return {phone: scored(phone) for phone in ("S", "TH")}


@S_AS_TH
def test_a_synthetic_voice_that_sinks_is_caught(first_phones):
    assert np.mean([phone.score < 6 and phone.sounded_like == "S" for phone in first_phones["S"]]) >= 0.75


def test_a_synthetic_voice_that_thinks_is_not(first_phones):
    assert np.mean([phone.score >= 6 for phone in first_phones["TH"]]) >= 0.75


@pytest.fixture
def noisy(words, tmp_path):
    rng = np.random.default_rng(0)
    for name in ("sentence", "banana"):
        write_audio(tmp_path / f"{name}.wav", with_noise(np.pad(read_audio(words[name]), 4000), 8, rng) / 2)
    return tmp_path


def test_every_english_command_shows_a_warning_with_its_remedy(noisy, words, capfd):
    (noisy / "takes.csv").write_text(f"audio,text\nsentence.wav,{SENTENCE}\n")
    for arguments in (
        ("score", noisy / "sentence.wav", SENTENCE),
        ("stress", noisy / "sentence.wav", SENTENCE),
        ("match", words["banana"], noisy / "banana.wav", "banana"),
        ("habits", noisy / "takes.csv"),
    ):
        warning = call_json(capfd, *arguments)[1][0]["warnings"][0]
        assert warning["cause"] == "noise" and "quieter" in warning["remedy"]
        assert call(capfd, *arguments)[1].startswith(f"Warning: {warning['message']} {warning['remedy']}")
    assert warning["message"].startswith("In 1 of 1: ")


def test_the_page_shows_warnings_and_pauses(noisy, capfd):
    write_audio(noisy / "slow.wav", np.concatenate([said("W IY1, S IY1"), np.zeros(32000), said("DH AH0, SH IY1 P")]))
    (noisy / "takes.csv").write_text(f"audio,text\nsentence.wav,{SENTENCE}\nslow.wav,we see the sheep\n")
    printed = call(capfd, "score", "--batch", noisy / "takes.csv", "--html", noisy / "a.html")[1]
    page = (noisy / "a.html").read_text()
    assert '<p class="notice warning">The recording is noisy.' in page and "in one breath" in page
    assert 's before "the".' in printed and "words a minute" in printed


def test_a_model_finds_its_own_acoustic_model_or_says_what_to_copy(words, tmp_path):
    shutil.copy(PRETRAINED / "gop.npz", tmp_path)
    assert inritsu.score(words["banana"], "banana", model=tmp_path / "gop.npz").status == "ok"
    header, arrays = read_arrays(tmp_path / "gop.npz", "gop model")
    write_arrays(tmp_path / "other.npz", "gop model", header | {"acoustic_model": "0"}, arrays)
    with refused("missing_file", "other.npz", "4_train/phones.onnx"):
        inritsu.score(words["banana"], "banana", model=tmp_path / "other.npz")
