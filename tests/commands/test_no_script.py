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
from inritsu.utils.practice.inventions import is_invented, length_before_loop
from inritsu.utils.practice.transcript import HeardWord, unscripted_total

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


@pytest.mark.parametrize(
    "no_speech, probabilities, invented",
    [
        (0.7, [0.84, 1.0, 0.99, 0.95], False),
        (0.2, [0.1, 0.3], False),
        (0.54, [0.05, 0.99], True),
        (0.8, [0.3, 0.95, 0.99], True),
        (0.8, [0.7, 0.1, 0.2], True),
        (0.0, [], True),
    ],
)
def test_speech_that_whisper_doubts_is_kept_if_its_words_are_sure(no_speech, probabilities, invented):
    assert is_invented(no_speech, probabilities) == invented


@pytest.mark.parametrize(
    "tokens, kept", [("abcxyxyxyxyx", "abcxy"), ("abzzzzzz", "abz"), ("xyzxyzxyz", "xyz"), ("abcdefgg", ""), ("", "")]
)
def test_a_loop_is_cut_after_its_first_turn(tokens, kept):
    assert tokens[: length_before_loop(list(tokens.encode()))] == kept


@pytest.mark.parametrize(
    "prosodic, probabilities, total", [(6, [0.8, 1.0], 7.1), (6, [0.2, 0.6], 6.6), (None, [0.2, 0.6], 7.4)]
)
def test_the_total_counts_how_well_the_speaker_was_understood(prosodic, probabilities, total):
    assert unscripted_total(5, 8, prosodic, [HeardWord("a", own) for own in probabilities]) == pytest.approx(total)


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


def test_a_word_in_another_script_costs_no_other(words, monkeypatch):
    recognising(monkeypatch, *((word, 0.9) for word in f"{SENTENCE} OKです".split()))
    assert inritsu.score(words["sentence"]).transcript == SENTENCE


def test_a_bad_lexicon_is_not_taken_for_silence(words, tmp_path, monkeypatch):
    recognising(monkeypatch, *((word, 0.9) for word in SENTENCE.split()))
    (tmp_path / "own.txt").write_text("yellow Y QQ1 L OW0\n")
    for name, status in (("own.txt", "bad_lexicon"), ("lost.txt", "missing_file")):
        with refused(status, name):
            inritsu.score(words["sentence"], lexicon=tmp_path / name)


def test_a_misheard_word_costs_the_total_less_than_it_would_in_a_script(words, monkeypatch):
    def totals(text):
        recognising(monkeypatch, *((word, 0.9) for word in text.split()))
        free = inritsu.score(words["sentence"])
        assert free.total == pytest.approx(0.4 * (free.fluency + free.prosodic) + 0.1 * free.accuracy + 1, abs=0.01)
        return np.array([free.total, inritsu.score(words["sentence"], text).total])

    free_cost, scripted_cost = totals(SENTENCE) - totals(SENTENCE.replace("yellow", "fellow"))
    assert free_cost < scripted_cost


def test_a_batch_is_recognised_only_when_asked(words, whisper, tmp_path, capfd):
    (tmp_path / "t.csv").write_text(f"audio,text\n{words['sentence']},\n{words['banana']},banana\n")
    refusal = call_json(capfd, "score", "--batch", tmp_path / "t.csv")[1][0]
    assert refusal["status"] == "missing_text" and "--transcribe" in refusal["message"]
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
    for name in ("small", "./lost", tmp_path / "lost"):
        with refused("missing_file", "openai/whisper-small"):
            inritsu.score(words["noun"], recogniser=name)


@pytest.mark.corpora
def test_a_learner_on_whom_whisper_loops_is_scored(whisper):
    result = inritsu.score(next((CORPORA / "speechocean762").rglob("011970006.*")), recogniser=whisper)
    assert result.status == "ok" and 4 <= len(result.words) <= 9


@pytest.mark.corpora
def test_more_than_thirty_seconds_are_heard_to_the_end(whisper):
    chosen = read_corpus("kathleen", CORPORA / "kathleen")[:12]
    samples = np.concatenate([read_audio(u.audio) for u in chosen])
    heard = words_of(inritsu.score((samples, 16000), recogniser=whisper).transcript)
    assert len(samples) > 31 * 16000 and len(set(words_of(chosen[-1].text)) - set(heard)) <= 1
    assert len(heard) == pytest.approx(sum(len(words_of(u.text)) for u in chosen), rel=0.08)
