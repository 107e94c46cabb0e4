"""Stage 6: the DP judges' weights and thresholds, the best judge's calibration, and every verdict."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...utils.formats.atomic import write_jsonl
from ...utils.learn.splits import fraction
from ...utils.match.judge import Judge, calibrate
from ...utils.match.pairs import SETS
from ...utils.match.paper.dp import PATHS, RHOS, Rule, best_rule
from ...utils.workflow.job import Job
from ..stress.corpora import own_detector
from .records import PairRecord, RuleRow, read_pairs, write_pairs

Pairs = list[PairRecord]


@dataclass(frozen=True)
class Settings:
    min_speaker_pairs: int


def main(job: Job) -> None:
    pairs = read_pairs(job.input("scores"))
    heard = [pair for pair in pairs if pair.distances]
    judge = _calibrated(job, [pair for pair in heard if pair.split == "dev"])
    for pair in (pair for pair in heard if pair.agreement is not None):
        pair.probability = judge.probability_same(pair.agreement or 0.0)
        pair.verdicts["best"] = pair.probability >= 0.5
    rules = []
    for name in SETS:
        members = [pair for pair in heard if pair.set == name]
        for chosen_on, speaker, tuning, tested in _tunings(members, job.settings(Settings).min_speaker_pairs):
            for path, weights in itertools.product(PATHS, ("equal", "searched")):
                rule = _apply(f"dp_{path}_{weights}_{chosen_on}", path, weights == "searched", tuning, tested)
                if speaker:
                    rules.append(
                        RuleRow(
                            set=name,
                            speaker=speaker,
                            path=path,
                            weights=weights,
                            chosen_on=chosen_on,
                            rho=", ".join(map(str, RHOS[rule.weights])),
                            threshold=rule.threshold,
                        )
                    )
    write_pairs(job.output("verdicts"), (replace(pair, distances={}) for pair in pairs if pair.split == "test"))
    write_jsonl(job.output("rules"), rules)
    judge.save(job.output("model"))


def _calibrated(job: Job, pairs: Pairs) -> Judge:
    rows = [(p.agreement, p.same, p.set) for p in pairs] + [(p.cut_agreement, p.same, "cut") for p in pairs]
    known = [row for row in rows if row[0] is not None]
    odds, same = np.array([row[0] for row in known], float), np.array([row[1] for row in known], bool)
    sets = np.array([row[2] for row in known], str)
    return calibrate(own_detector(job, job.input("detector")), odds, same, sets)


def _tunings(pairs: Pairs, least: int) -> Iterator[tuple[str, str, Pairs, Pairs]]:
    """(what the rule is chosen on, whose it is, the pairs that choose it, the pairs that it judges)."""
    sizes = Counter(pair.speaker for pair in pairs if pair.split == "test")
    groups: dict[str, Pairs] = {}
    for pair in pairs:
        groups.setdefault(pair.speaker if sizes[pair.speaker] >= least else "pooled", []).append(pair)
    for speaker, members in groups.items():
        dev, test = ([pair for pair in members if pair.split == split] for split in ("dev", "test"))
        if test:
            yield "test", speaker, test, test
        if test and dev:
            yield "dev", speaker, dev, test
        # Too few pairs to set any aside: each half of the words is judged by a rule chosen on the other half.
        halves = [[pair for pair in test if (fraction(pair.word) < 0.5) == side] for side in (True, False)]
        if not dev and all(halves):
            yield "dev", "", halves[0], halves[1]
            yield "dev", "", halves[1], halves[0]


def _apply(judge: str, path: str, search_weights: bool, tuning: Pairs, tested: Pairs) -> Rule:
    table = np.array([pair.distances[path] for pair in tuning])
    rule = best_rule(table, np.array([pair.same for pair in tuning]), search_weights)
    for pair in tested:
        pair.verdicts[judge] = pair.distances[path][rule.weights] < rule.threshold
    return rule
