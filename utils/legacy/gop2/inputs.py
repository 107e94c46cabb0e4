"""The named inputs of the scorer's models: for phones, for places where one may be added, for words and sentences."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...english.acoustic.edits import STATE_WEIGHT
from ...english.acoustic.posteriors import IS_VOWEL, PHONE_NUMBERS
from ...english.phones import PHONES, SONORANTS, VOICELESS, bare
from ...gop.human_ratings import FULL_PHONE_MARKS
from ...learn.named import Columns, prefixed, rows_of
from .confusions import Confusions, phone_kinds
from .evidence import Evidence

_PAUSE_FRAMES = 6
# Higher log odds of full marks tell only whose voice it is.
_SURE_RATING = 6.0
# A recording that starts or ends closer than this to a word may have cut into it.
_CLIPPED_SECONDS = 0.05
# The measures of a phone that its neighbours, its word and its sentence see too.
_SHARED = (
    "gain",
    "own_gain",
    "own_surprise",
    "native_surprise",
    "learner_surprise",
    "fit",
    "ctc_peak",
    "rating",
    "length",
    "clarity",
)
_CLASSES = {
    "vowel": IS_VOWEL,
    "sonorant": np.array([phone in SONORANTS for phone in PHONES]),
    "voiceless": np.array([phone in VOICELESS for phone in PHONES]),
    "stop": np.array([phone in ("P", "T", "K", "B", "D", "G") for phone in PHONES]),
}


@dataclass(frozen=True)
class Inputs:
    evidence: Evidence
    natives: Confusions
    learners: Confusions

    @cached_property
    def local(self) -> Columns:
        """A phone, its neighbours and its word, and nothing of the rest of the sentence."""
        shared, columns = self._shared, dict(self._own)
        before, after = np.maximum(self._rows - 1, 0), np.minimum(self._rows + 1, self._rows[-1])
        for side, rows in (("before", before), ("after", after)):
            exists = rows != self._rows
            columns |= prefixed(side, {name: column[rows] * exists for name, column in shared.items()})
            columns |= prefixed(side, {name: flags[self._numbers[rows]] * exists for name, flags in _CLASSES.items()})
        columns |= prefixed("word_mean", rows_of(self._by_word(shared, "mean"), self._word_of))
        for name in ("gain", "native_surprise"):
            columns[f"{name}_under_worst"] = (
                np.maximum.reduceat(shared[name], self._firsts)[self._word_of] - shared[name]
            )
        first, last = np.isin(self._rows, self._firsts), np.isin(self._rows, self._firsts + self._sizes - 1)
        pauses = np.sqrt(self._gaps)
        columns |= {"first": first, "last": last, "word_phones": np.log(self._sizes)[self._word_of]}
        columns |= {"pause_before": first * pauses[self._word_of], "pause_after": last * pauses[self._word_of + 1]}
        columns |= {name: flags[self._numbers] for name, flags in _CLASSES.items()}
        columns["clipped"] = self._clipped(len(self._rows))
        return columns | {f"is_{phone}": self._numbers == number for number, phone in enumerate(PHONES)}

    @property
    def first_phone_cut_off(self) -> bool:
        """The first phone seems to be missing, and the recording starts where it would have been."""
        return bool(self.evidence.overall["seconds_before"] < _CLIPPED_SECONDS and self._own["rival_is_none"][0])

    def phones(self) -> Columns:
        return self.local | _repeated(self._sentence, len(self._rows))

    def slots(self) -> Columns:
        e, slots = self.evidence, self.evidence.slots
        word = np.repeat(np.arange(len(self._sizes)), self._sizes + 1)
        after = np.arange(len(word)) - word
        first, last = after == self._firsts[word], after == (self._firsts + self._sizes)[word]
        rival, gain = slots["rival"].astype(int), STATE_WEIGHT * slots["state_gain"] + slots["ctc_gain"]
        columns = {name: np.arcsinh(slots[name]) for name in ("state_gain", "ctc_gain", "vowel_gain", "consonant_gain")}
        columns |= {"gain": np.arcsinh(gain), "frames": np.log(np.maximum(slots["stop"] - slots["start"], 1))}
        pauses = np.sqrt(self._gaps)
        columns |= {"first": first, "last": last, "pause": first * pauses[word] + last * pauses[word + 1]}
        columns["clipped"] = self._clipped(len(word))
        columns |= prefixed("rival", {name: flags[rival] for name, flags in _CLASSES.items()})
        columns |= {f"rival_{phone}": rival == PHONE_NUMBERS[phone] for phone in "AH IH R Y W HH T D N L".split()}
        for side, rows in (("before", after - 1), ("after", after)):
            exists, rows = (rows >= 0) & (rows < len(e.reading.phones)), rows.clip(0, len(e.reading.phones) - 1)
            near = rows_of(self._shared, rows) | {name: flags[self._numbers[rows]] for name, flags in _CLASSES.items()}
            near |= {
                "same": self._numbers[rows] == rival,
                "gain_over": np.arcsinh(gain - np.sinh(self._shared["gain"][rows])),
            }
            columns |= prefixed(side, {name: column * exists for name, column in near.items()})
        return columns

    def words(self, phone_scores: np.ndarray) -> Columns:
        e = self.evidence
        scores = {"score": phone_scores, "word_rating": e.phones["word_rating"]}
        vowel_scores = np.where(IS_VOWEL[self._numbers], phone_scores, FULL_PHONE_MARKS)
        pauses = np.sqrt(self._gaps)
        return {
            **prefixed("mean", self._by_word(scores | self._shared, "mean")),
            **prefixed("least", self._by_word(scores | self._shared | {"vowel_score": vowel_scores}, "least")),
            **prefixed("most", self._by_word(self._shared, "most")),
            **{name: np.arcsinh(column) for name, column in e.words.items()},
            "marks_lost": np.add.reduceat(FULL_PHONE_MARKS - phone_scores, self._firsts),
            "phones": np.log(self._sizes),
            "pause_before": pauses[:-1],
            "pause_after": pauses[1:],
            "last": np.arange(len(self._sizes)) == len(self._sizes) - 1,
            **_repeated(self._sentence | {"sentence_score": float(phone_scores.mean())}, len(self._sizes)),
        }

    def unsaid(self) -> Columns:
        """For each word, where the alignment had to find a place for it: whether it was said at all."""
        e, pauses = self.evidence, np.sqrt(self._gaps)
        measures = {name: self._own[name] for name in (*_SHARED, "own_dropped", "frames", "speaking", "best_fit")}
        columns = {name: np.arcsinh(column) for name, column in e.words.items()}
        for summary in ("mean", "least", "most"):
            columns |= prefixed(summary, self._by_word(measures, summary))
        for side, rows in (("before", self._firsts - 1), ("after", self._firsts + self._sizes)):
            columns |= prefixed(side, rows_of(measures, rows.clip(0, self._rows[-1])))
        columns |= {"phones": self._sizes, "pause_before": pauses[:-1], "pause_after": pauses[1:]}
        positions = np.array([word.position for word in e.reading.words])
        # Speech close by that the text lacks may be the word itself, badly said.
        for name, gaps in (("added_beside", (0, 1)), ("added_near", (-1, 0, 1, 2))):
            frames = [np.isin(a.before_word - positions, gaps) * (a.stop - a.start) for a in e.reading.additions]
            columns[name] = np.sqrt(sum(frames, np.zeros(len(positions))))
        whole = {name: self._sentence[name] for name in ("sentence_fit", "sentence_rate", "inner_added_share")}
        return columns | _repeated(whole, len(self._sizes))

    def sentence(self, phone_scores: np.ndarray) -> Columns:
        by_word = np.add.reduceat(phone_scores, self._firsts) / self._sizes
        values = self._sentence | self._rhythm_and_melody()
        values |= {"mean_score": phone_scores.mean(), "worst_word": by_word.min(), "mean_word": by_word.mean()}
        values |= {f"score_at_{share}": np.percentile(phone_scores, share) for share in (0, 10, 50, 90)}
        values |= {f"spread_{name}": column.std() for name, column in self._shared.items()}
        return _repeated(values, 1)

    def text_fit(self) -> Columns:
        """How well the recording and the text cover each other, and nothing of how well it is said."""
        e, fit = self.evidence, self._shared["fit"]
        heard = e.phones["ctc_peak"] > -2
        values = {f"mean_{name}": self._shared[name].mean() for name in _SHARED if name != "rating"}
        values |= {f"fit_at_{share}": np.percentile(fit, share) for share in (10, 50, 90)}
        values |= {
            "heard_share": heard.mean(),
            "heard_phones": np.log1p(heard.sum()),
            "unheard_phones": np.log1p((~heard).sum()),
            "heard_pairs": np.mean(heard[1:] & heard[:-1]) if len(heard) > 1 else 0.0,
            "fit_by_frame": np.average(fit, weights=e.phones["frames"]),
            "phones": np.log(len(fit)),
            "text_words": np.log(e.reading.text_length),
            "skipped_share": np.mean(e.reading.skipped),
            "skipped_runs": np.count_nonzero(np.diff(e.reading.skipped, prepend=False) & e.reading.skipped),
            "added_share": e.overall["added_frames"] / max(e.overall["speaking_frames"], 1),
            "additions": len(e.reading.additions),
            "spread_length": self._shared["length"].std(),
        }
        return _repeated(values, 1)

    @cached_property
    def _own(self) -> Columns:
        e, rows, kinds = self.evidence, self._rows, phone_kinds(self.evidence)
        gains = e.rival_gains.copy()
        gains[rows, self._numbers] = -np.inf
        best, frames = gains.argmax(axis=1), e.phones["frames"]
        ranked = np.sort(gains, axis=1)
        columns = {"gain": np.arcsinh(ranked[:, -1]), "second_gain": np.arcsinh(ranked[:, -2])}
        columns |= {"rank": np.log1p((gains > 0).sum(axis=1)), "rival_is_none": best == len(PHONES)}
        for view in ("state", "ctc"):
            rivals = e.phones[f"{view}_rivals"].copy()
            rivals[rows, self._numbers] = -np.inf
            columns[f"{view}_gain"] = np.arcsinh(rivals.max(axis=1))
            columns[f"{view}_dropped"] = np.arcsinh(e.phones[f"{view}_dropped"])
        columns["state_gain_by_frame"] = np.arcsinh(np.sinh(columns["state_gain"]) / frames)
        for name, known in (("native", self.natives), ("learner", self.learners)):
            columns[f"{name}_usual"] = known.log_shares[kinds, best]
            columns[f"{name}_reliable"] = known.log_shares[kinds, self._numbers]
            # A gain counts for more, the more seldom right speech gives that rival.
            surprise = np.logaddexp.reduce(gains - known.log_shares[kinds], axis=1)
            columns[f"{name}_surprise"] = np.arcsinh((surprise - 8) / 2)
        columns |= self._among_errors(kinds) | self._against_other_edits(ranked[:, -1])
        rival = np.minimum(best, len(PHONES) - 1)
        columns |= {f"rival_{name}": flags[rival] & (best < len(PHONES)) for name, flags in _CLASSES.items()}
        columns |= {"frames": np.log(frames), "length": np.log(frames) - self.natives.log_lengths[kinds]}
        columns |= {"weak": kinds >= len(PHONES), "speaking": e.phones["speaking"]}
        columns |= {name: np.arcsinh(e.phones[name]) for name in ("fit", "best_fit", "ctc_peak", "clarity")}
        ratings = ("rating", "worst_rating", "word_rating")
        return columns | {name: np.minimum(e.phones[name], _SURE_RATING) for name in ratings}

    def _among_errors(self, kinds: np.ndarray) -> Columns:
        """The gains that are a phone's own, since they stand where its neighbours may be wrong too."""
        states, ctc = (self.evidence.phones[f"{view}_among_errors"].copy() for view in ("state", "ctc"))
        states[self._rows, self._numbers] = ctc[self._rows, self._numbers] = -np.inf
        gains = STATE_WEIGHT * states + ctc
        surprise = np.logaddexp.reduce(gains - self.natives.log_shares[kinds], axis=1)
        return {
            "own_gain": np.arcsinh(gains.max(axis=1)),
            "own_state_gain": np.arcsinh(states.max(axis=1)),
            "own_ctc_gain": np.arcsinh(ctc.max(axis=1)),
            "own_dropped": np.arcsinh(gains[:, -1]),
            "own_usual": self.natives.log_shares[kinds, gains.argmax(axis=1)],
            "own_surprise": np.arcsinh((surprise - 8) / 2),
        }

    def _against_other_edits(self, gains: np.ndarray) -> Columns:
        """Whether a change to this phone explains the sound better than one to a neighbour, or an added phone."""
        slots, padded = self.evidence.slots, np.pad(gains, 1)
        added, before = STATE_WEIGHT * slots["state_gain"] + slots["ctc_gain"], self._rows + self._word_of
        return {
            "gain_over_neighbours": np.arcsinh(gains - np.maximum(padded[:-2], padded[2:])),
            "gain_over_added": np.arcsinh(gains - np.maximum(added[before], added[before + 1])),
        }

    @cached_property
    def _shared(self) -> Columns:
        return {name: self._own[name] for name in _SHARED}

    @cached_property
    def _sentence(self) -> dict[str, float]:
        """Fit, speed and pauses from the first word to the last."""
        e, gaps = self.evidence, self._gaps[1:-1]
        frames = e.reading.words[-1].edges[-1] - e.reading.words[0].edges[0]
        return {
            **{f"sentence_{name}": column.mean() for name, column in self._shared.items()},
            **{name: value for name, value in e.overall.items() if name.startswith("heard_")},
            "sentence_word_rating": e.phones["word_rating"].mean(),
            "sentence_rate": np.log(len(self._rows) / frames),
            "sentence_phones": np.log(len(self._rows)),
            "one_word": len(self._sizes) == 1,
            "pause_share": gaps.sum() / frames,
            "pauses_by_word": (gaps > _PAUSE_FRAMES).sum() / len(self._sizes),
            "longest_pause": np.sqrt(gaps.max(initial=0)),
            "inner_added_share": e.overall["inner_added_frames"] / frames,
        }

    def _rhythm_and_melody(self) -> dict[str, float]:
        phones, vowel = self.evidence.phones, IS_VOWEL[self._numbers]
        vowel = vowel if vowel.any() else ~vowel
        by_vowel = {"length": np.log(phones["frames"]), "pitch": phones["pitch"], "power": phones["power"]}
        values = {
            "vowel_length": by_vowel["length"][vowel].mean(),
            "vowel_share": phones["frames"][vowel].sum() / phones["frames"].sum(),
            "pitch_fall": phones["pitch"][vowel][0] - phones["pitch"][vowel][-1],
            "pitch_glide": np.abs(phones["pitch_slope"][vowel]).mean(),
            "long_phones": np.percentile(self._shared["length"], 90),
        }
        for name, column in by_vowel.items():
            values[f"vowel_{name}_spread"] = column[vowel].std()
            values[f"vowel_{name}_step"] = np.abs(np.diff(column[vowel])).sum() / max(vowel.sum() - 1, 1)
        return values

    def _clipped(self, count: int) -> np.ndarray:
        """Which of so many rows are the first or last, at the very edge of the recording."""
        clipped, overall = np.zeros(count, bool), self.evidence.overall
        clipped[0] |= overall["seconds_before"] < _CLIPPED_SECONDS
        clipped[-1] |= overall["seconds_after"] < _CLIPPED_SECONDS
        return clipped

    def _by_word(self, columns: Columns, summary: str) -> Columns:
        reduce = {"mean": np.add, "least": np.minimum, "most": np.maximum}[summary].reduceat
        divisor = self._sizes if summary == "mean" else 1
        return {name: reduce(column, self._firsts) / divisor for name, column in columns.items()}

    @cached_property
    def _numbers(self) -> np.ndarray:
        return np.array([PHONE_NUMBERS[bare(phone)] for phone in self.evidence.reading.phones])

    @cached_property
    def _rows(self) -> np.ndarray:
        return np.arange(len(self._numbers))

    @cached_property
    def _sizes(self) -> np.ndarray:
        return np.array([len(word.phones) for word in self.evidence.reading.words])

    @cached_property
    def _firsts(self) -> np.ndarray:
        return np.cumsum(self._sizes) - self._sizes

    @cached_property
    def _word_of(self) -> np.ndarray:
        return np.repeat(np.arange(len(self._sizes)), self._sizes)

    @cached_property
    def _gaps(self) -> np.ndarray:
        """The frames before each word, and after the last. The ends count as a short pause."""
        words = self.evidence.reading.words
        inner = (after.edges[0] - before.edges[-1] for before, after in zip(words, words[1:], strict=False))
        return np.array([_PAUSE_FRAMES, *inner, _PAUSE_FRAMES])


def _repeated(values: dict[str, float], count: int) -> Columns:
    return dict(zip(values, np.repeat(np.array([*values.values()], np.float32)[:, None], count, axis=1), strict=True))
