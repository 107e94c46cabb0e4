"""The readers, the shipped models and one recipe on small parts of the real corpora."""

from pathlib import Path

import numpy as np
import pytest
from support import CORPORA, spawn

import inritsu
from inritsu.local.corpora import OPEN_CORPORA, read_corpus
from inritsu.utils.formats.text import read_json
from inritsu.utils.formats.utterance import Utterance
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.japanese.hts_labels import phrases_of_labels
from inritsu.utils.japanese.phrases import from_symbols, to_symbols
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
        ("tofugu", 5729, 2),
        ("pjs", 81, 1),
        ("common-voice-ja", 621, 34),
        ("ita-corpus", 424, 1),
        ("jsut-label", 4510, 1),
    ],
)
def test_readers_find_every_item(name, count, speakers):
    utterances = corpus(name)
    assert (len(utterances), len({u.speaker for u in utterances})) == (count, speakers)


def test_record_as_noun_and_verb():
    assert [inritsu.stress(path, "record").words[0].detected for path in RECORD.values()] == [1, 2]
    assert not inritsu.match(*RECORD.values(), "record").same


def test_an_unheard_native_scores_high_and_a_wrong_text_does_not():
    sentences = corpus("kathleen")[::60]
    assert np.median([inritsu.score(u.audio, u.text).total for u in sentences]) > 8.5
    assert all(
        inritsu.score(u.audio, other.text).accuracy < 6 for u, other in zip(sentences[:3], sentences[3:], strict=False)
    )
    assert inritsu.score(RECORD["noun"], "record").total > 8 > 6 > inritsu.score(RECORD["noun"], "window").accuracy


def test_scores_follow_the_raters():
    learners = [u for u in corpus("speechocean762") if u.labels["split"] == "test"][::62]
    scores = [(u.labels["scores"]["total"], inritsu.score(u.audio, u.text).total) for u in learners]
    assert np.corrcoef(np.array(scores).T)[0, 1] > 0.5


def test_accents_of_unseen_words_by_audio_alone():
    unseen = [u for u in corpus("tofugu") if Splitter(0.15, 0.2).of(u.text) == "test" and len(u.labels["reading"]) > 3]
    words = [u for accent in range(4) for u in [u for u in unseen if u.labels.get("accent") == accent][:8]]
    found = [
        inritsu.accent(u.audio, u.text, reading=u.labels["reading"], audio_only=True).phrases[0].accent for u in words
    ]
    assert np.mean([accent == u.labels["accent"] for accent, u in zip(found, words, strict=True)]) > 0.7


def test_jsuts_symbols_and_hts_labels_say_the_same():
    by_id = {u.id: u.labels["symbols"] for u in corpus("jsut-label")}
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
        np.mean(
            [abs(len(analyse_text(u.text).bunsetsu_starts) + 1 - len(u.labels["bunsetsu"])) <= 1 for u in sentences]
        )
        > 0.85
    )


def test_the_stress_recipe_on_a_subset(tmp_path):
    settings = (
        "subset=120 stress.sentences=[] stress.readers=[] stress.learners=[] stress.words=[eng-wcp-us] "
        "stress.paper.schemes=[pos] stress.altered_test_words=3"
    )
    settings += (
        " stress.best.restressed.words=20 stress.best.degraded.words=0 "
        "stress.best.rescorer.networks=0 stress.best.rescorer.trees=50"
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
