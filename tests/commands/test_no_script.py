"""`inritsu score` with no text."""

import numpy as np
import pytest
from support import CORPORA, call, call_json, refused, said, said_in_japanese, whisper_base, words_of

import inritsu
from inritsu.local.corpora import read_corpus
from inritsu.local.corpora.own import read_batch
from inritsu.steps.api import score as scoring
from inritsu.utils.dsp import augment
from inritsu.utils.formats.audio import read_audio
from inritsu.utils.practice.transcript import HeardWord

SENTENCE = "We remember the yellow umbrella"


@pytest.fixture(scope="module")
def whisper():
    return whisper_base()


def test_the_transcript_is_scored_and_said_to_be_recognised(words, whisper, capfd):
    _, printed, _ = call(capfd, "score", words["sentence"], "--recogniser", whisper)
    assert printed.lower().startswith(f"recognised: {SENTENCE}".lower())
    given = inritsu.score(words["sentence"], SENTENCE)
    assert (given.recognised, given.transcript) == (False, None) and f"accuracy {given.accuracy:.1f}" in printed


RNG = np.random.default_rng(0)
NOT_SPEECH = {
    "silence": lambda: np.zeros(32000),
    "hiss": lambda: RNG.normal(0, 0.01, 48000),
    "music": lambda: augment.music(80000, RNG),
    "a tone": lambda: np.sin(np.arange(48000) * 0.08) / 3,
    "Japanese": lambda: said_in_japanese("^トモダチワ#ガッコーデ#ベンキョーシマ]シタ$")[0],
}


@pytest.mark.parametrize("kind", NOT_SPEECH)
def test_no_sentence_is_invented(whisper, kind):
    with refused("no_speech"):
        inritsu.score((NOT_SPEECH[kind](), 16000), recogniser=whisper)


def recognising(monkeypatch, *heard):
    class Recogniser:
        def transcribe(self, samples):
            return [HeardWord(*word) for word in heard]

    monkeypatch.setattr(scoring, "load_recogniser", lambda name: Recogniser())


@pytest.mark.parametrize("probability, faulted", [(0.95, True), (0.3, False)])
def test_a_word_in_doubt_gets_no_fault(monkeypatch, probability, faulted):
    recognising(monkeypatch, ("The", 0.9), ("sheep,", probability), ("again.", 0.9))
    word = inritsu.score((said("DH AH0, SH AA1 P, AH0 G EH1 N"), 16000)).words[1]
    assert (min(phone.score for phone in word.phones) < 6, word.uncertain) == (faulted, not faulted)


def test_a_word_that_was_never_said_leaves_the_transcript(words, monkeypatch):
    recognising(monkeypatch, *((word, 0.9) for word in f"{SENTENCE} subscribers".split()))
    result = inritsu.score(words["sentence"])
    assert (result.transcript, result.completeness) == (SENTENCE, 10)


def test_a_misheard_word_costs_the_total_less_than_it_would_in_a_script(words, monkeypatch):
    def totals(text):
        recognising(monkeypatch, *((word, 0.9) for word in text.split()))
        free = inritsu.score(words["sentence"])
        assert free.total == pytest.approx((free.accuracy + free.fluency + free.prosodic) / 3, abs=0.01)
        return np.array([free.total, inritsu.score(words["sentence"], text).total])

    free_cost, scripted_cost = totals(SENTENCE) - totals(SENTENCE.replace("yellow", "fellow"))
    assert free_cost < scripted_cost


def test_a_batch_is_recognised_only_when_asked(words, whisper, tmp_path, capfd):
    (tmp_path / "t.csv").write_text(f"audio,text\n{words['sentence']},\n{words['banana']},banana\n")
    assert call_json(capfd, "score", "--batch", tmp_path / "t.csv")[1][0]["status"] == "missing_text"
    status, rows = call_json(capfd, "score", "--batch", tmp_path / "t.csv", "--transcribe", "--recogniser", whisper)
    assert status == 0 and [row["recognised"] for row in rows] == [True, False]


def test_every_layout_may_lack_its_text(words, tmp_path):
    (tmp_path / "t.tsv").write_text(f"audio\n{words['noun']}\n")
    (tmp_path / "wav.scp").write_text(f"a {words['noun']}\n")
    for source in (tmp_path / "t.tsv", tmp_path, words["noun"].parent, words["noun"]):
        assert {item.text for item in read_batch(source, needs_text=False)} == {""}


def test_a_folder_that_is_no_recogniser_is_named(words, tmp_path):
    with refused("missing_file", "--recogniser"):
        inritsu.score(words["noun"], recogniser=tmp_path)


@pytest.mark.corpora
def test_more_than_thirty_seconds_are_heard_to_the_end(whisper):
    chosen = read_corpus("kathleen", CORPORA / "kathleen")[:12]
    samples = np.concatenate([read_audio(u.audio) for u in chosen])
    heard = words_of(inritsu.score((samples, 16000), recogniser=whisper).transcript)
    assert len(samples) > 31 * 16000 and len(set(words_of(chosen[-1].text)) - set(heard)) <= 1
    assert len(heard) == pytest.approx(sum(len(words_of(u.text)) for u in chosen), rel=0.08)
