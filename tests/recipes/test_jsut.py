"""The accent recipe on a user's copy of JSUT, here synthetic speech in JSUT's layout."""

from dataclasses import replace

import pytest
import yaml
from support import said_in_japanese, spawn

from inritsu.local.demo.japanese import texts
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.formats.intervals import write_lab
from inritsu.utils.formats.text import read_json
from inritsu.utils.japanese.phrases import from_symbols, to_symbols
from inritsu.utils.learn.splits import generator


def with_random_accents(u):
    """Only the audio can then tell a phrase's type."""
    rng = generator(u.id)
    phrases = [replace(phrase, accent=int(rng.integers(2))) for phrase in from_symbols(u.labels.symbols)]
    return u.with_labels(symbols=to_symbols(phrases))


@pytest.fixture(scope="module")
def metrics(tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("jsut")
    audio, labels = tmp_path / "corpora/jsut_ver1.1/basic5000/wav", tmp_path / "corpora/jsut-label"
    sentences = {f"BASIC5000_{k:04d}": with_random_accents(u) for k, u in enumerate(texts("demo-ja-sentences")[:30], 1)}
    for number, (name, u) in enumerate(sentences.items()):
        samples, intervals = said_in_japanese(u.labels.symbols)
        write_audio(audio / f"{name}.wav", samples)
        # The others have no timed labels, and are aligned.
        if number % 2:
            write_lab(labels / "labels/basic5000" / f"{name}.lab", intervals)
    files = {
        "text_kana/basic5000.yaml": {
            name: {"text_level0": "違う", "text_level2": u.text} for name, u in sentences.items()
        },
        "e2e_symbol/katakana.yaml": {name: u.labels.symbols for name, u in sentences.items()},
    }
    for name, content in files.items():
        (labels / name).parent.mkdir(parents=True)
        (labels / name).write_text(yaml.safe_dump(content, allow_unicode=True))
    settings = {
        **dict.fromkeys(("other_text", "words", "sentences", "training_voices"), []),
        **dict.fromkeys(("rooms", "noise")),
        "text": ["jsut-label"],
        "speech": ["jsut"],
        "split": {"dev": 0.2, "test": 0.2},
        "paper": {
            "phrasings": 2,
            "sequences": 32,
            "alphas": [1],
            "betas": [1],
            "acoustic": {"monophone_rounds": 1, "context_rounds": 1},
        },
        "best": {
            "dictionary": None,
            "degraded": 0,
            "text": {"everyday_weight": 0},
            "stream_weights": [0.05, 0.05, 1.0],
            "folds": 2,
            "tunes": {"sentences": 50, "short": 0, "textbook": 0},
        },
    }
    (tmp_path / "jsut.yaml").write_text(yaml.safe_dump({"accent": settings}))
    spawn(tmp_path, "run", "accent", "--corpora", "corpora", "--config", "jsut.yaml")
    return read_json(tmp_path / "exp/default/accent/7_tables/metrics.json")


def test_the_recipe_takes_jsuts_audio_and_labels(metrics):
    assert metrics["closed_boundary_f"] > 0.8 and "open_boundary_f" not in metrics
    assert min(metrics["closed_accent"], metrics["shipped_audio_only_accent"]) > 0.7


@pytest.mark.xfail(strict=True, reason="the text alone gets 0.8 of the few random types")
def test_the_text_alone_cannot_tell_those_accents(metrics):
    assert metrics["text_accent"] < 0.7
