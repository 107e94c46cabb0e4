"""What the scorer learns from: errors planted in texts, and errors for a voice to say."""

from dataclasses import asdict

import numpy as np
import pytest
from support import refused

from inritsu.local.corpora import read_corpus
from inritsu.utils.english.alignment.recording import Recording
from inritsu.utils.english.alignment.words import AlignedWord
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.phones import bare
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.formats.labels import Labels
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.gop import wrong_texts
from inritsu.utils.gop.cases import Case, Truth
from inritsu.utils.gop.paper.phone_set import with_schwa
from inritsu.utils.gop.spoken_errors import FAULTS, mispronounced, with_edge_cut

LEXICON = Lexicon()


def case(text, name="u", **labels):
    """Each phone lasts 0.1 s, from 0.2 s on."""
    words, start = [], 2
    for entry in LEXICON.entries(text):
        phones = entry.pronunciations[0]
        words.append(AlignedWord(entry.word, phones, tuple((start + k) / 10 for k in range(len(phones) + 1)), ()))
        start += len(phones)
    return Case.of(Recording(Utterance(name, "", text, "s", labels=Labels(**labels)), words, None), native=not labels)


def undone(*errors):
    """The text's phones with the faults applied, which must be what was said."""
    phones = list(map(bare, errors[0].phones))
    for error in errors:
        phones[error.place : error.place + (error.fault != "added")] = filter(None, [error.said])
    return phones


CASES = [case("the right ship holds three books", str(number)) for number in range(20)]


@pytest.mark.parametrize("fault", ["swapped", "usual", "missing", "added"])
def test_the_other_word_is_real_and_one_phone_from_what_was_said(fault):
    changed = list(wrong_texts.with_other_word(CASES, LEXICON, fault, "kind"))
    assert len(changed) == len(CASES) and len({tuple(found.words) for found in changed}) > 3
    for found in changed:
        (planted,) = found.truth.planted
        assert LEXICON.entry(found.words[planted.word]).pronunciations == (planted.phones,)
        assert undone(planted) == list(map(bare, found.said[planted.word]))


def test_errors_to_train_on_are_planted_in_well_said_words_only():
    phones = [["R", "AY1", "T"], ["SH", "IH1", "P"]]
    learner = case("right ship", total=5, phones=phones, phone_scores=[[0.4, 2, 2], [2, 2, 1.8]])
    texts = [found.truth.planted for found in wrong_texts.with_planted_phones([learner], LEXICON, 80)]
    assert {(p.word, p.fault) for planted in texts for p in planted} == {(1, "swapped"), (1, "missing"), (1, "added")}
    assert max(map(len, texts)) > 1 and all(undone(*planted) == ["SH", "IH", "P"] for planted in texts)


def test_another_accents_form_is_never_planted_as_an_error():
    changed = wrong_texts.with_planted_phones([case("hot")], LEXICON, 300)
    assert ("HH", "AO1", "T") not in {found.truth.planted[0].phones for found in changed}


def test_a_cases_truth_survives_storage():
    (found,) = wrong_texts.with_other_word(CASES[:1], LEXICON, "swapped", "kind")
    assert Truth.from_json(asdict(found.truth)) == found.truth


def test_an_ordinary_variant_is_never_planted_as_an_error():
    changed = wrong_texts.with_planted_phones([case("city")], LEXICON, 600)
    texts = {found.truth.planted[0].phones for found in changed}
    assert ("S", "IH1", "CH", "IY0") in texts and ("S", "IH1", "D", "IY0") not in texts


@pytest.mark.parametrize("fault", FAULTS)
def test_a_spoken_error_is_what_the_voice_is_told_to_say(fault):
    entries = LEXICON.entries("three desks stand")
    for seed in range(30):
        said, error = mispronounced(entries, seed % 3, fault, np.random.default_rng(seed))
        assert error.phones == entries[seed % 3].pronunciations[0] != said and undone(error) == list(map(bare, said))


def test_a_cut_consonant_is_missing_only_with_silence_in_its_place():
    cut = list(with_edge_cut(case("ship", str(number)) for number in range(40)))
    assert {(bool(found.truth.planted), found.sound.margin > 0) for found in cut} == {(True, True), (False, False)}
    for found in (found for found in cut if found.truth.planted):
        start, end = found.sound.cut
        assert start >= 0.3 if found.truth.planted[0].place == 0 else end <= 0.4


def test_a_like_word_is_the_nearest_that_is_still_another():
    words = [case(word, word) for word in ("banana", "bandana", "piano", "stop")]
    (found,) = wrong_texts.with_like_word(words[:1], words, "kind")
    assert found.words == ["piano"] and found.truth.ratings is None


def test_the_papers_schwa_is_apart_from_the_vowel_of_cup():
    assert with_schwa(LEXICON.entries("above"))[0].pronunciations == (("AX", "B", "AH1", "V"),)


def test_librispeech_is_read_by_speaker_and_its_faults_are_named(tmp_path):
    with refused("missing_file", "fetch librispeech"):
        read_corpus("librispeech", tmp_path)
    chapter = tmp_path / "dev-clean/84/121123"
    write_audio(chapter / "84-121123-0000.wav", np.zeros(4000))
    lines = "84-121123-0000 GO DO YOU HEAR\r\n\r\n84-121123-0001 LOST\r\n84-121123-0002\r\n"
    (chapter / "84-121123.trans.txt").write_bytes(lines.encode("utf-8-sig"))
    found, lost, empty = read_corpus("librispeech", tmp_path)
    assert (found.id, found.speaker, found.text) == ("84-121123-0000", "84", "GO DO YOU HEAR")
    assert (lost.status, empty.status) == ("missing_file", "missing_text") and "trans.txt:4" in empty.message
