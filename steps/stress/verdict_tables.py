"""Stage 7's tables on the verdict: errors caught, false alarms, and recordings refused."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...utils.dsp.augment import BACKGROUND_DB
from ...utils.learn.outcomes import Outcome
from ...utils.learn.statistics import rate
from ...utils.report.report import Report
from ...utils.stress.alterations import BY_PSOLA
from ...utils.stress.cues import LENGTH, PITCH, POWER
from ...utils.stress.tokens import MAJORITY
from ...utils.verdicts import RIGHT, SKIPPED, UNSURE, WRONG
from .corpora import Roles
from .trials import (
    IN_A_ROOM,
    KEPT_BY_PSOLA,
    LEVEL_BY_PSOLA,
    MOVED_BY_PSOLA,
    OTHER_TEXT,
    SENTENCE_PAIRS,
    SPOKEN_KEPT,
    SPOKEN_MOVED,
)

VOICES_NOTE = "'heard by phones' is the share of the words whose voice the phones model trained on."
_WEAK_RATING = 6
_PLANTED = {"duration": LENGTH, "pitch": PITCH, "power": POWER}


def _outcomes(rows: pd.DataFrame, hits: pd.Series) -> list[Outcome]:
    return [Outcome(name, "", True, bool(hit)) for name, hit in zip(rows.id, hits, strict=True)]


def voices(rows: pd.DataFrame) -> dict[str, float]:
    return {"heard_by_phones": rows.heard_voice.mean()}


def _learners(shipped: pd.DataFrame, roles: Roles) -> pd.DataFrame:
    rows = shipped[(shipped.condition == "") & shipped.corpus.isin(roles.learners) & shipped.unseen_speaker]
    return rows.astype({"rating": float, "word_score": float})


def verdicts(report: Report, shipped: pd.DataFrame, roles: Roles) -> None:
    def under(condition: str) -> pd.DataFrame:
        return shipped[shipped.condition == condition]

    natural, learners, moved = (
        under("")[under("").split != SENTENCE_PAIRS],
        _learners(shipped, roles),
        under(MOVED_BY_PSOLA),
    )
    words = natural[natural.corpus.isin(roles.words) & (natural.split == "test")]
    undisputed, errors = learners[learners.doubt == 0], learners[learners.doubt > MAJORITY]
    sets = {
        "errors_caught": ("learners, most raters object", errors),
        "judged_errors_caught": ("of those, neither refused nor skipped", errors[errors.detected > 0]),
        "disputed_accused": ("learners, fewer object", learners[(learners.doubt > 0) & (learners.doubt <= MAJORITY)]),
        "learner_false_alarms": ("learners, no rater objects", undisputed),
        "weak_learner_false_alarms": (
            f"of those, in sentences rated {_WEAK_RATING} or less",
            undisputed[undisputed.rating <= _WEAK_RATING],
        ),
        "reader_false_alarms": ("readers", natural[natural.corpus.isin(roles.readers) & natural.unseen_speaker]),
        "home_false_alarms": ("natives at home", natural[natural.corpus.isin(roles.home) & natural.unseen_speaker]),
        "room_false_alarms": (f"both, in a held-out room with noise {BACKGROUND_DB} dB down", under(IN_A_ROOM)),
        "word_false_alarms": ("natives' single words; voices heard in training", words),
        "psola_caught": ("single words, stress moved by PSOLA", moved[moved.corpus.isin(roles.words)]),
        "psola_level_caught": ("single words, levelled by PSOLA", under(LEVEL_BY_PSOLA)),
        "psola_false_alarms": ("single words, stress kept by PSOLA", under(KEPT_BY_PSOLA)),
        "psola_caught_in_sentences": ("sentences, stress moved by PSOLA", moved[~moved.corpus.isin(roles.words)]),
        "spoken_caught": ("a held-out Piper voice, given another stress", under(SPOKEN_MOVED)),
        "spoken_false_alarms": ("that voice, given the right one", under(SPOKEN_KEPT)),
    }
    table = [
        {
            "key": key,
            "words": description,
            **report.headline(key, "rate", _outcomes(rows, rows.verdict == WRONG)),
            "as_level": rows.level.mean(),
            **{name: (rows.verdict == name).mean() for name in (UNSURE, RIGHT, SKIPPED)},
            "refused": (rows.status != "ok").mean(),
            **voices(rows),
            "speech": "synthetic" if key.startswith(("psola", "spoken")) else "real",
        }
        for key, (description, rows) in sets.items()
        if len(rows)
    ]
    note = (
        "The rate is the share of words called wrong, by `inritsu stress` from the audio. 'as level' is the part of it "
        "in which no syllable stood out. Learners and natives in sentences are unseen speakers, with words of any "
        "spelling. Nobody has labelled the natives' stress, so some of their false alarms are their own stress. "
    )
    report.table("verdicts", "The verdict", table, note + VOICES_NOTE)


def one_against_the_rest(objections: np.ndarray, raters: np.ndarray) -> tuple[list[bool], list[bool]]:
    """Whether each rater objects to each word that most of the others do, and to each that none of them does."""
    caught, alarms = [], []
    for count, total in zip(objections, raters, strict=True):
        for objects in np.arange(total) < count if total > 1 else ():
            others = (count - objects) / (total - 1)
            caught += [objects] * int(others > MAJORITY)
            alarms += [objects] * int(others == 0)
    return caught, alarms


def against_others(report: Report, shipped: pd.DataFrame, roles: Roles) -> None:
    learners = _learners(shipped, roles)
    undisputed, errors = learners[learners.doubt == 0], learners[learners.doubt > MAJORITY]
    if undisputed.empty or errors.empty:
        return
    ours = errors.verdict == WRONG, undisputed.verdict == WRONG
    # A word that was refused or skipped has no score, and like ours counts as not called wrong.
    least = undisputed.word_score.fillna(np.inf).sort_values().iloc[min(ours[1].sum(), len(undisputed) - 1)]
    raters = learners.raters.to_numpy(int)
    judges = {
        "`inritsu stress`": ("", ours),
        "one expert, against the others": (
            "expert",
            one_against_the_rest(np.rint(learners.doubt.to_numpy(float) * raters), raters),
        ),
        "pronunciation quality alone": ("quality", (errors.word_score < least, undisputed.word_score < least)),
    }
    rows = []
    for name, (key, (caught, alarms)) in judges.items():
        found, false_alarms = rate(caught), rate(alarms)["rate"]
        rows.append({"judge": name, **found, "false_alarms": false_alarms})
        if key:
            report.metric(f"{key}_errors_caught", found["rate"])
            report.metric(f"{key}_false_alarms", false_alarms)
    note = (
        "The rate is of the errors caught. Each expert is held against the others' majority, so a word counts once for "
        "each. Quality alone calls a word wrong when `score` rates it low, with a threshold set on these very words "
        "to give our false alarms. Raters object more to a poorly said word, so it does well without hearing stress."
    )
    report.table("against_others", "Learners' errors: ours, an expert's, and a baseline", rows, note)


def refusals(report: Report, shipped: pd.DataFrame) -> None:
    recordings = shipped.drop_duplicates(["corpus", "utterance", "condition"])
    own, other = recordings[recordings.condition == ""], recordings[recordings.condition == OTHER_TEXT]
    report.headline("right_refused", "rate", _outcomes(own, own.status != "ok"))
    report.headline("other_words_refused", "rate", _outcomes(other, other.status != "ok"))
    rows = [
        {"text": text, "corpus": corpus, **rate(group.status != "ok")}
        | ({"a_word_called_right": (group.verdict == RIGHT).mean()} if part is other else {})
        for text, part in (("its own", own), ("another recording's", other))
        for corpus, group in part.groupby("corpus")
    ]
    report.table("refusals", "Recordings that are refused", rows)


def reasons(report: Report, shipped: pd.DataFrame) -> None:
    planted = shipped[shipped.condition.isin([cue + BY_PSOLA for cue in _PLANTED]) & shipped.correct & ~shipped.agrees]
    named = planted.first_cue == planted.condition.map({cue + BY_PSOLA: name for cue, name in _PLANTED.items()})
    rows = [{"planted": "any", **report.headline("cue_named", "rate", _outcomes(planted, named))}]
    rows += [{"planted": name, **rate(named[planted.condition == cue + BY_PSOLA])} for cue, name in _PLANTED.items()]
    note = "Words whose stress one cue alone moved, by PSOLA, to where the detector then heard it."
    report.table("reasons", "Is that cue the first one named?", rows, note, speech="synthetic")
