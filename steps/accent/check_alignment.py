"""Stage 6: whether the alignment refuses other words and accepts the right ones, and how long its morae are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...utils.accent.labeller import Labeller
from ...utils.accent.model_file import load_labeller
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.japanese.kana import sounds
from ...utils.japanese.recording import Recording, heard
from ...utils.japanese.sentence import Sentence
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, progress
from .corpora import audio_of, read_real_sentences, read_words
from .rows import LengthRow, RefusalRow


@dataclass(frozen=True)
class Settings:
    wrong_texts: int


def main(job: Job) -> None:
    sentences, labeller = read_real_sentences(job), load_labeller(job.input("model"))
    rows: list[RefusalRow | LengthRow] = []
    for kind, recordings in (("sentences", sentences["test"]), ("words", [r for r, _ in read_words(job, "test")])):
        rows += [
            RefusalRow(
                test="right text", kind=kind, id=r.id, refused=not r.timing and _refused(job, labeller, r, r.sentence)
            )
            for r in recordings
        ]
        chosen = sample(recordings, job.settings(Settings).wrong_texts, lambda r: r.id, "wrong texts")
        rows += _wrong_texts(job, labeller, kind, chosen)
    for r in (r for own in sentences.values() for r in own):
        longest = float((r.timing.spans[:-1, 2] - r.timing.spans[:-1, 0]).max(initial=0)) if r.timing else None
        rows.append({"test": "length", "corpus": r.corpus, "id": r.id, "longest": longest})
    write_jsonl(job.output("decisions"), rows)


def _refused(job: Job, labeller: Labeller, r: Recording, sentence: Sentence | None) -> bool:
    try:
        return not (sentence and labeller.listen(audio_of(job, r), sentence))
    except InritsuError:
        return True


def _wrong_texts(job: Job, labeller: Labeller, kind: str, recordings: Sequence[Recording]) -> Iterator[RefusalRow]:
    """Each recording under the text of the one nearest to it in length, so that the pace gives nothing away."""
    ordered = sorted(heard(recordings), key=lambda item: len(item[1].moras))
    others = [sentence for _, sentence, _, _ in [*ordered[1:], *ordered[-2:-1]]]
    for (r, own, _, _), other in progress(list(zip(ordered, others, strict=False)), "wrong texts"):
        if sounds(own.moras) != sounds(other.moras):
            yield {"test": "wrong text", "kind": kind, "id": r.id, "refused": _refused(job, labeller, r, other)}
