"""The readers, the shipped models and one recipe on small parts of the real corpora."""

import re
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from support import CORPORA, refused, spawn

import inritsu
from inritsu.local.corpora import OPEN_CORPORA, read_corpus
from inritsu.utils.dsp.tracks import TrackSettings, analyse
from inritsu.utils.formats.audio import read_audio
from inritsu.utils.formats.intervals import label_phone
from inritsu.utils.formats.text import read_json
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.hts_labels import full_context_labels, phrases_of_labels
from inritsu.utils.japanese.libraries import openjtalk
from inritsu.utils.japanese.phrases import from_symbols, to_symbols
from inritsu.utils.japanese.sandhi import rule_phrases
from inritsu.utils.japanese.written_forms import spoken_form
from inritsu.utils.learn.splits import Splitter

pytestmark = pytest.mark.corpora

RECORD = {part: CORPORA / f"english-words/eng-wcp-us/r/En-us-record-{part}.opus" for part in ("noun", "verb")}


def corpus(name):
    items = read_corpus(OPEN_CORPORA[name].reader, CORPORA / OPEN_CORPORA[name].folder)
    return [item for item in items if isinstance(item, Utterance)]


@pytest.mark.parametrize(
    "name, count, speakers",
    [
        ("eng-wcp-us", 6489, 1),
        ("eng-play-it", 5417, 1),
        ("cmu-arctic", 2264, 2),
        ("kathleen", 593, 1),
        ("librispeech", 954, 202),
        ("speechocean762", 5000, 250),
        ("common-voice-en", 1259, 277),
        ("tofugu", 5729, 2),
        ("pjs", 81, 1),
        ("common-voice-ja", 621, 34),
        ("ita-corpus", 424, 1),
        ("jsut-label", 4510, 1),
        ("rohan4600", 4120, 1),
    ],
)
def test_readers_find_every_item(name, count, speakers):
    utterances = corpus(name)
    assert (len(utterances), len({u.speaker for u in utterances})) == (count, speakers)


def test_record_as_noun_and_verb():
    assert [inritsu.stress(path, "record").words[0].detected for path in RECORD.values()] == [1, 2]
    assert not inritsu.match(*RECORD.values(), "record").same


def test_a_held_out_native_scores_high_and_a_wrong_text_does_not():
    sentences = corpus("kathleen")[::60]
    assert np.median([inritsu.score(u.audio, u.text).total for u in sentences]) > 8.5
    assert all(
        inritsu.score(u.audio, other.text).accuracy < 6 for u, other in zip(sentences[:3], sentences[3:], strict=False)
    )
    assert inritsu.score(RECORD["noun"], "record").total > 8 > 6 > inritsu.score(RECORD["noun"], "window").accuracy


def test_scores_follow_the_raters():
    """Speaking rate alone gets about 0.5. On 81 sentences, a true 0.86 falls under 0.77 one time in a hundred."""
    learners = [u for u in corpus("speechocean762") if u.labels.split == "test"][::31]
    results = [inritsu.score(u.audio, u.text) for u in learners]
    assert np.corrcoef([u.labels.scores["total"] for u in learners], [r.total for r in results])[0, 1] > 0.77
    phones = [
        (rating, phone.score)
        for u, result in zip(learners, results, strict=True)
        for ratings, word in zip(u.labels.phone_scores, result.words, strict=False)
        if len(ratings) == len(word.phones)
        for rating, phone in zip(ratings, word.phones, strict=True)
    ]
    assert len(phones) > 1000 and np.corrcoef(np.array(phones).T)[0, 1] > 0.6


def test_accents_of_unseen_words_by_audio_alone():
    unseen = [u for u in corpus("tofugu") if Splitter(0.15, 0.2).of(u.text) == "test" and len(u.labels.reading) > 3]
    words = [u for accent in range(4) for u in [u for u in unseen if u.labels.accent == accent][:8]]
    found = [
        inritsu.accent(u.audio, u.text, reading=u.labels.reading, audio_only=True).phrases[0].accent for u in words
    ]
    assert np.mean([accent == u.labels.accent for accent, u in zip(found, words, strict=True)]) > 0.7


def test_jsuts_symbols_and_hts_labels_say_the_same():
    by_id = {u.id: u.labels.symbols for u in corpus("jsut-label")}
    assert all(to_symbols(from_symbols(symbols)) == symbols for symbols in by_id.values())
    for path in sorted(Path(CORPORA, "jsut-label/labels/basic5000").iterdir())[::50]:
        timed, written = (
            phrases_of_labels([line.split()[2] for line in path.read_text().splitlines()]),
            from_symbols(by_id[path.stem]),
        )
        assert [(len(p.moras), p.accent, p.pause_after) for p in timed] == [
            (len(p.moras), p.accent, p.pause_after) for p in written
        ]


def test_the_analysers_bunsetsu_are_mostly_the_parsed_corpuss():
    sentences = corpus("ita-corpus")[::8]
    assert (
        np.mean([abs(len(analyse_text(u.text).bunsetsu_starts) + 1 - len(u.labels.bunsetsu)) <= 1 for u in sentences])
        > 0.85
    )


def test_the_stress_recipe_on_a_subset(tmp_path):
    settings = (
        "subset=120 stress.sentences=[] stress.readers=[] stress.learners=[] stress.words=[eng-wcp-us] "
        "stress.paper.schemes=[pos] stress.altered_test_words=3"
    )
    settings += (
        " stress.best.restressed.words=20 stress.best.degraded.words=5 stress.best.network.batch_words=16 "
        "stress.home=[] stress.piper.training_voices=[] stress.piper.test_voice=null stress.shards=2"
    )
    spawn(
        tmp_path,
        "run",
        "stress",
        "--corpora",
        CORPORA,
        *(part for setting in settings.split() for part in ("--set", setting)),
    )
    assert read_json(tmp_path / "exp/default/stress/7_tables/metrics.json")["homographs"] > 0.65


def japanese(name, identifier):
    return next(u for u in corpus(name) if u.id.startswith(identifier))


def test_a_readers_pauses_are_found():
    u = japanese("pjs", "pjs001")
    result = inritsu.accent(u.audio, u.text, reading=u.labels.reading)
    assert "_トー" in re.sub(r"[\[\]]", "", result.symbols) and "_ゴ" in result.symbols
    times = [line.split() for line in result.hts_labels(times=True)]
    assert max(int(end) - int(start) for start, end, label in times[1:-2] if "-pau+" not in label) < 0.3e7


def test_other_words_are_refused_and_other_speech_left_out():
    with refused("text_mismatch"):
        inritsu.accent(japanese("tofugu", "先生【").audio, "学校")
    with refused("text_mismatch"):
        inritsu.accent(corpus("kathleen")[2].audio, "水を飲む")
    u = japanese("pjs", "pjs003")
    own, other = read_audio(u.audio), read_audio(japanese("pjs", "pjs004").audio)[:32000]
    alone, after = (inritsu.accent((audio, 16000), u.text) for audio in (own, np.append(other, own)))
    assert after.symbols == alone.symbols and "left out" in after.message and not alone.message
    assert after.phrases[0].start == pytest.approx(alone.phrases[0].start + 2, abs=0.05)
    cut = inritsu.accent((own[: int(3.27 * 16000)], 16000), u.text)
    assert cut.phrases[-1].unsaid and cut.phrases[-1].start is None and not cut.phrases[0].unsaid


def test_most_real_words_are_right_under_their_own_text_and_wrong_under_a_homophones():
    pairs = "掲示 刑事,雨 飴,飴 雨,神 紙,紙 神,箸 橋,橋 箸,海 膿,春 張る,秋 空き,朝 麻,電気 伝記".split(",")
    verdicts = [
        [
            inritsu.accent(japanese("tofugu", f"{texts[0]}【").audio, text, check=True).phrases[0].verdict
            for text in texts
        ]
        for texts in map(str.split, pairs)
    ]
    assert verdicts.count(["right", "wrong"]) >= 8


@pytest.mark.xfail(strict=True, reason="this flat 掲示 gets 0.15 as type 1, so under 刑事 it is only unsure")
def test_a_real_word_under_its_homophones_text():
    audio = japanese("tofugu", "掲示【").audio
    (wrong,), (right,) = (inritsu.accent(audio, text, check=True).phrases for text in ("刑事", "掲示"))
    assert (wrong.expected, wrong.heard, wrong.verdict, right.verdict) == ([1], 0, "wrong", "right")


def test_a_learners_rough_ending_is_not_tracked_an_octave_down():
    (u,) = (u for u in corpus("speechocean762") if u.id.endswith("000260095"))
    f0 = analyse(read_audio(u.audio), TrackSettings()).f0
    assert f0[f0 > 0].min() > 150


def test_our_labels_have_open_jtalks_phones_over_the_whole_test_split():
    def phones(labels):
        return [phone for phone in map(label_phone, labels) if phone != "pau"]

    compared = 0
    for u in (u for u in corpus("jsut-label") if Splitter(0.08, 0.12).of(u.text) == "test"):
        sentence = analyse_text(u.text)
        ours = phones(full_context_labels(rule_phrases(sentence), sentence))
        theirs = phones(openjtalk().extract_fullcontext(u.text, iu_pronunciation="YuuBase"))
        # A few symbols are read here that Open JTalk passes over.
        if spoken_form(u.text) == unicodedata.normalize("NFKC", u.text):
            assert ours == theirs, u.id
            compared += 1
    assert compared > 500
