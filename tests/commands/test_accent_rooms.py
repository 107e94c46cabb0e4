"""`accent --check` on real voices, in kana and in poor rooms."""

import numpy as np
import pytest
from support import CORPORA, call, said_in_japanese

import inritsu
from inritsu.local.corpora import read_corpus
from inritsu.utils.dsp import augment
from inritsu.utils.dsp.degrade import with_noise, with_other_talker
from inritsu.utils.dsp.denoise import denoised
from inritsu.utils.formats.audio import read_audio, write_audio

CHANGES = {
    "echo": lambda own, rng: augment.reverberated(np.pad(own, (0, 5000)), augment.made_up_room(rng, 0.8, 3.0)),
    "noise": lambda own, rng: with_noise(own, 8, rng),
    "clipping": lambda own, rng: augment.clipped(own, 24),
}


def word(name):
    return read_audio(str(next((CORPORA / "tofugu/lib/mp3").glob(f"{name}.*"))))


@pytest.fixture(scope="module")
def sentences():
    return [(read_audio(u.audio), u.text) for u in read_corpus("pjs", CORPORA / "pjs")[:6]]


def checked(samples, text):
    return inritsu.accent((samples, 16000), text, check=True)


def test_denoising_raises_the_ratio_of_speech_to_noise():
    clean = np.pad(said_in_japanese("^ア[オ]イ#ウ]ミ$")[0], 4000)
    noisy = with_noise(clean, 5, np.random.default_rng(0))
    assert np.std(denoised(noisy) - clean) < 0.75 * np.std(noisy - clean)


def test_a_warning_is_printed_and_shown_on_the_page(tmp_path, capfd):
    write_audio(tmp_path / "a.wav", augment.clipped(said_in_japanese("^ア[オ]イ#ウ]ミ$")[0], 24))
    _, printed, _ = call(capfd, "accent", tmp_path / "a.wav", "青い海", "--check", "--html", tmp_path / "a.html")
    assert "Warning: The recording is too loud" in printed and "too loud" in (tmp_path / "a.html").read_text()


@pytest.mark.corpora
def test_clean_sentences_get_no_warning(sentences):
    assert not any(checked(*sentence).warnings for sentence in sentences)


@pytest.mark.corpora
@pytest.mark.parametrize("cause", ["echo", "noise", "clipping", "another_talker"])
def test_a_poor_recording_is_accepted_and_its_cause_named(sentences, cause):
    rng, talker = np.random.default_rng(0), read_audio(read_corpus("kathleen", CORPORA / "kathleen")[0].audio)
    change = CHANGES.get(cause, lambda own, rng: with_other_talker(own, talker, 10, rng))
    results = [checked(change(samples, rng), text) for samples, text in sentences]
    assert np.mean([cause in [warning.cause for warning in result.warnings] for result in results]) >= 0.8
    assert np.mean([phrase.verdict == "wrong" for result in results for phrase in result.phrases]) <= 0.08


@pytest.mark.corpora
def test_a_whisper_is_named_and_gets_no_verdict(sentences):
    for samples, text in sentences[:3]:
        try:
            result = checked(augment.whispered(samples, np.random.default_rng(0)), text)
        except inritsu.InritsuError as error:
            assert "aloud" in error.message
        else:
            assert {phrase.verdict for phrase in result.phrases} == {"unsure"} and "aloud" in str(result.warnings)


WORDS = {"いぬ": "犬", "いえ": "家", "あし": "足", "あね": "姉", "てんき": "天気"}


@pytest.mark.corpora
@pytest.mark.parametrize("kana, kanji", WORDS.items())
def test_a_word_in_kana_is_accepted_as_any_common_word(kana, kanji):
    (phrase,) = checked(word(f"{kanji}【{kana}】"), kana).phrases
    assert phrase.verdict == "right" and kanji in [own.word for own in phrase.accepted_words]


@pytest.mark.corpora
def test_words_under_music_are_accepted_and_never_called_wrong_by_its_tune():
    rng, results = np.random.default_rng(0), []
    for kana, kanji in 3 * list(WORDS.items()):
        samples = word(f"{kanji}【{kana}】")
        try:
            results.append(checked(with_other_talker(samples, augment.music(len(samples), rng), 5, rng), kanji))
        except inritsu.InritsuError as error:
            assert "noisy" in error.message
    assert len(results) >= 12 and all(result.warnings for result in results)
    assert "wrong" not in {phrase.verdict for result in results for phrase in result.phrases}
