"""Real recordings under texts that are not quite what was said."""

import numpy as np
import pytest
from support import CORPORA, S_AS_TH, real

import inritsu
from inritsu.local.corpora import read_corpus
from inritsu.utils.formats.audio import read_audio

pytestmark = pytest.mark.corpora


@pytest.fixture(scope="module")
def sentences():
    """By names such as "slt a0027", the samples and the text."""
    items = [*read_corpus("kathleen", CORPORA / "kathleen"), *read_corpus("arctic", CORPORA / "cmu-arctic")]

    def find(name):
        speaker, number = name.split()
        found = next(u for u in items if u.speaker == speaker and number in u.id)
        return read_audio(found.audio), found.text

    return find


def score(samples, text):
    return inritsu.score((samples, 16000), text)


@pytest.mark.parametrize(
    "said, text, place, heard",
    [
        ("right", "light", 0, "R"),
        pytest.param("sink", "think", 0, "S", marks=S_AS_TH),
        ("berry", "very", 0, "B"),
        ("ship", "sheep", 1, "IH"),
        ("bad", "bed", 1, "AE"),
        ("three", "tree", 0, "TH"),
    ],
)
def test_a_wrong_phone_is_found_and_named(said, text, place, heard):
    result, right = (inritsu.score(real(said), written) for written in (text, said))
    phones = result.words[0].phones
    assert result.status == "ok" and [phone.score < 6 for phone in phones] == [k == place for k in range(len(phones))]
    assert phones[place].sounded_like == heard
    assert min(phone.score for phone in right.words[0].phones) >= 6 and not right.insertions


@pytest.mark.parametrize("speaker", ["slt", "bdl"])
def test_a_native_reads_a_date(sentences, speaker):
    """The recordings say "sixteenth" and "nineteen oh eight", or else the words would not score well."""
    result = score(*sentences(f"{speaker} a0438"))
    assert {word.written for word in result.words} == {"At", "sea", "Monday", "March", "16", "1908"}
    assert min(word.score for word in result.words) > 7.5 and not result.insertions


@pytest.mark.parametrize("said, text", [("book", "books"), ("walk", "walked")])
def test_a_missing_phone_is_reported(said, text):
    last = inritsu.score(real(said), text).words[0].phones[-1]
    assert last.score < 6 and last.missing and last.sounded_like is None


@pytest.mark.parametrize("said, text, phone", [("sleepy", "sleep", "IY"), ("box", "bock", "S")])
def test_an_added_phone_is_reported(said, text, phone):
    (insertion,) = inritsu.score(real(said), text).insertions
    assert insertion.before_word == 1 and phone in insertion.phones


def test_another_word_in_a_good_sentence_scores_low(sentences):
    samples, text = sentences("kathleen a0022")
    (dogs,) = (found for found in score(samples, text.replace("plans", "dogs")).words if found.word == "dogs")
    assert dogs.score < 4


def test_another_word_alone_is_a_mismatch_with_no_good_phone():
    result = inritsu.score(real("change"), "kick")
    assert result.status == "text_mismatch" and all(phone.score <= 3 for phone in result.words[0].phones)


def test_a_word_is_not_found_by_chance_in_a_long_reading():
    readings = read_corpus("librispeech", CORPORA / "librispeech")[:8]
    assert score(np.concatenate([read_audio(u.audio) for u in readings]), "banana").status == "text_mismatch"


def test_small_words_that_learners_did_not_say_are_skipped():
    learners = [u for u in read_corpus("speechocean", CORPORA / "speechocean762") if u.labels.split == "test"][::83]
    skipped = []
    for number, u in enumerate(learners):
        words, small = u.text.split(), ("the", "a", "to", "is", "of", "in")[number % 6]
        position = 1 + number % (len(words) - 1)
        result = inritsu.score(u.audio, " ".join([*words[:position], small, *words[position:]]))
        skipped.append(result.words[position].skipped)
    assert np.mean(skipped) >= 0.6


def test_a_word_that_the_text_lacks_is_an_insertion(sentences):
    samples, text = sentences("slt a0027")
    result = score(samples, text.replace("enthusiasm", ""))
    (insertion,) = result.insertions
    assert insertion.before_word == text.lower().replace(",", "").rstrip(".").split().index("enthusiasm")
    assert insertion.end - insertion.start > 0.5 and "TH" in insertion.phones
    assert all(found.end - found.start < 0.3 for found in result.words if found.word == "in")


def test_a_word_said_twice_is_scored_once():
    once = read_audio(str(real("computer")))
    twice = np.tile(once, 2), 16000
    result = inritsu.score(twice, "computer")
    (insertion,) = result.insertions
    assert result.status == "ok" and result.words[0].score > 8
    assert (insertion.start < len(once) / 16000) != (result.words[0].start < len(once) / 16000)
    assert (
        inritsu.stress(twice, "computer").words[0].detected == 2
        and inritsu.match(twice, real("computer"), "computer").same
    )


def test_speech_after_the_text_does_no_harm(sentences):
    samples, text = sentences("kathleen a0003")
    longer = np.concatenate([samples, *(sentences(f"kathleen a000{number}")[0] for number in (4, 5, 6, 7))])
    alone, result = score(samples, text), score(longer, text)
    assert [found.score for found in result.words] == pytest.approx([found.score for found in alone.words], abs=1)
    assert [insertion.before_word for insertion in result.insertions] == [len(result.words)]
    alone, result = (inritsu.stress((audio, 16000), text) for audio in (samples, longer))
    assert [found.detected for found in result.words] == [found.detected for found in alone.words]


def test_a_talker_behind_costs_under_a_point(sentences):
    (samples, text), (other, _) = sentences("kathleen a0003"), sentences("bdl a0023")
    mixed = samples + np.resize(other, len(samples)) * samples.std() / other.std() / 10
    assert score(samples, text).total - score(mixed, text).total < 1


def test_a_reading_that_stops_has_its_other_words_skipped(sentences):
    samples, text = sentences("kathleen a0027")
    cut = samples[: round(1.52 * 16000)], 16000
    ends = [found.end for found in score(samples, text).words]
    for result in (inritsu.score(cut, text), inritsu.stress(cut, text)):
        assert result.status == "ok"
        for found, end, before in zip(result.words, ends, [0, *ends], strict=False):
            assert found.skipped if before > 1.52 else not found.skipped or end > 1.52
    (actual,) = (found for found in result.words if found.word == "actual")
    assert actual.skipped and not actual.agrees


def test_the_british_laboratory_is_right():
    path = next((CORPORA / "english-words/eng-play-it").rglob("snd_2945.*"))
    result = inritsu.score(path, "laboratory")
    assert result.status == "ok" and min(phone.score for phone in result.words[0].phones) >= 6
    assert result.words[0].stress > 7.5
