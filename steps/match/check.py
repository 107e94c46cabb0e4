"""Stage 6: the real test pairs through `inritsu match`: as words, and as the sentences that they were said in."""

from __future__ import annotations

from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import RATE
from ...utils.workflow.job import Job, progress
from ..api.match import match
from ..corpus.english import lexicon_path
from ..corpus.recordings import samples_of
from .records import Answer, read_pairs, read_takes, word_samples

WORDS, SENTENCES = "words", "sentences"


def main(job: Job) -> None:
    recordings, lexicon, rows = read_takes(job.input("pairs")), lexicon_path(job), list[Answer]()
    pairs = [pair for pair in read_pairs(job.input("pairs")) if pair.split == "test" and "shifted" not in pair.set]
    for pair in progress(pairs, "pairs"):
        takes = [(recordings[name], position) for name, position in pair.takes]
        texts = [recording.utterance.text if len(recording.words) > 1 else None for recording, _ in takes]
        for kind in (WORDS, SENTENCES) if any(texts) else (WORDS,):
            first, second = (
                (word_samples(job, *take) if kind == WORDS else samples_of(job, take[0]), RATE) for take in takes
            )
            first_text, second_text = texts if kind == SENTENCES else (None, None)
            try:
                result = match(
                    first,
                    second,
                    pair.word,
                    first_text=first_text,
                    second_text=second_text,
                    model=job.input("model"),
                    lexicon=lexicon,
                )
                rows.append({"id": pair.id, "takes": kind, "same": result.same, "verdict": result.verdict})
            except InritsuError:
                rows.append({"id": pair.id, "takes": kind, "same": None, "verdict": "refused"})
    write_jsonl(job.output("answers"), rows)
