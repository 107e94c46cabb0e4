"""speechocean762 in its released layout: learners' sentences with their experts' ratings."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ...utils.formats.kaldi import read_data_dir
from ...utils.formats.labels import Labels
from ...utils.formats.text import JsonObject, read_json
from ...utils.formats.utterance import Item, Rejected

_ASPECTS = ("total", "accuracy", "fluency", "prosodic")
_RIGHT_STRESS = 10


def read(root: Path) -> list[Item]:
    scores, details = (read_json(root / "resource" / name) for name in ("scores.json", "scores-detail.json"))
    items: list[Item] = []
    for split in ("train", "test"):
        for item in read_data_dir(root / split):
            if isinstance(item, Rejected):
                items.append(item)
            elif item.id in scores and item.id in details:
                items.append(replace(item, labels=_labels(split, scores[item.id], details[item.id])))
            else:
                message = f"{root / 'resource'}: no scores for '{item.id}'. Restore the released score files."
                items.append(Rejected(item.id, "missing_entry", message))
    return items


def _labels(split: str, score: JsonObject, detail: JsonObject) -> Labels:
    words = score["words"]
    return Labels(
        split=split,
        scores={aspect: score[aspect] for aspect in _ASPECTS},
        ratings={aspect: detail[aspect] for aspect in _ASPECTS},
        word_scores={aspect: [word[aspect] for word in words] for aspect in ("accuracy", "stress")},
        phones=[word["phones"].split() if isinstance(word["phones"], str) else word["phones"] for word in words],
        phone_scores=[word["phones-accuracy"] for word in words],
        stress_doubt=[
            sum(mark < _RIGHT_STRESS for mark in word["stress"]) / len(word["stress"]) for word in detail["words"]
        ],
    )
