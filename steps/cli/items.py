"""What the commands that judge recordings share: their options, the batch loop, and their outputs."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...utils.errors import InritsuError
from ..api.records import attempt, json_record
from .main import DONE, SOME_FAILED, UNUSABLE

if TYPE_CHECKING:
    from ...utils.formats.utterance import Item, Utterance
    from ..api.common import Result

Tally = Callable[[str, "Result"], None]
# Of a recording and its text, which only `score` can do without.
Judge = Callable[[Any, Any], "Result"]


def add_model_options(parser: argparse.ArgumentParser, *, lexicon: bool = True) -> None:
    parser.add_argument("--model", metavar="EXP", help="use the model of exp/NAME, or a model file")
    if lexicon:
        parser.add_argument("--lexicon", metavar="FILE", help="lines of 'word PHONES' that override CMUdict")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line, and nothing else")


def add_batch_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--batch", type=Path, metavar="DIR_OR_TABLE", help="a folder, Kaldi directory or table")
    parser.add_argument("--jobs", type=_count, metavar="N", help="the cores for --batch to use (default: all)")
    add_commands_option(parser)


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("give a number from 1")
    return int(text)


def add_commands_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--allow-commands", action="store_true", help="let piped commands in wav.scp run")


def add_view_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--html", type=Path, metavar="FILE", help="write a page with the curves and the audio")
    parser.add_argument("--plot", type=Path, metavar="PATH", help="write a picture (a folder of them for a batch)")
    parser.add_argument("--textgrid", type=Path, metavar="PATH", help="write a TextGrid (a folder for a batch)")


def add_corrected_option(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--corrected",
        type=Path,
        metavar="FILE.wav",
        help=f"write the recording with each wrong {what} moved to its place (a folder of them for a batch)",
    )


def check_corrected(options: argparse.Namespace, items: Sequence[Item]) -> None:
    """Raises before any work if a corrected recording could not be written, or would replace an original."""
    from ...utils.formats.audio import check_audio_target

    originals = {os.path.realpath(getattr(item, "audio", "")) for item in items}
    for item in items if options.corrected else ():
        check_audio_target(path := output_path(options, options.corrected, item.id, ".wav"))
        if os.path.realpath(path) in originals:
            raise InritsuError("bad_call", f"--corrected would replace the recording {path}. Name another place.")


def check_order(audio: str, text: str) -> None:
    from ...utils.formats.utterance import AUDIO_SUFFIXES

    if os.path.splitext(text)[1].lower() in AUDIO_SUFFIXES and not os.path.exists(audio):
        raise InritsuError(
            "bad_call", f"{text} stands where the text belongs. Give the recording first, then its text."
        )


def judge_recordings(
    options: argparse.Namespace, judge: Judge, tally: Tally | None = None, *, needs_text: bool = True
) -> Iterator[Result]:
    """The results for AUDIO TEXT, or for each item of --batch. `tally` gets each item's speaker and result."""
    from ...local.corpora.own import read_batch
    from ...utils.formats.utterance import Utterance

    if options.batch and options.audio is None:
        check_corrected(options, listed := read_batch(options.batch, needs_text=needs_text))
        return _judge_items(listed, judge, options, tally)
    if options.batch or options.audio is None or (needs_text and options.text is None):
        single = "AUDIO and TEXT" if needs_text else "AUDIO, with its TEXT if you have it"
        raise InritsuError("bad_call", f"give either {single}, or --batch DIR_OR_TABLE.")
    check_order(options.audio, options.text or "")
    check_corrected(options, [Utterance(name := Path(options.audio).stem, options.audio, "", "")])
    return iter([attempt(name, lambda: with_wanted_views(options, judge(options.audio, options.text)))])


def _judge_items(
    items: Sequence[Item], judge: Judge, options: argparse.Namespace, tally: Tally | None
) -> Iterator[Result]:
    from ...utils.formats.utterance import Utterance
    from ...utils.workflow.parallel import in_order

    for item, result in zip(items, in_order(partial(_judge_item, judge, options), items, options.jobs), strict=True):
        if tally and isinstance(item, Utterance):
            tally(item.speaker, result)
        yield result


def _judge_item(judge: Judge, options: argparse.Namespace, item: Item) -> Result:
    def work() -> Result:
        utterance, audio = open_item(item, options.allow_commands)
        return with_wanted_views(options, replace(judge(audio, utterance.text or None), id=item.id))

    return attempt(item.id, work)


def with_wanted_views(options: argparse.Namespace, result: Result) -> Result:
    """A view holds the recording, which a worker should not send back for nothing."""
    from ..api.corrected import with_correction

    result = with_correction(result) if options.corrected or options.html else replace(result, _take=None)
    return result if options.html or options.plot or options.textgrid else replace(result, _views=())


def open_item(item: Item, allow_commands: bool) -> tuple[Utterance, Any]:
    """The utterance, and its samples and rate if it has audio. Raises what its source was rejected for."""
    from ...utils.formats.audio import RATE, read_utterance
    from ...utils.formats.utterance import Rejected

    if isinstance(item, Rejected):
        raise InritsuError(item.status, item.message)
    return item, (read_utterance(item, allow_commands), RATE) if item.audio else None


def report_results(options: argparse.Namespace, results: Iterable[Result], describe: Callable[[Any], str]) -> int:
    """Print each result as it comes, write what was asked for, and give the exit status."""
    batch = bool(getattr(options, "batch", None))
    statuses: Counter[str] = Counter()
    entries = []
    for result in results:
        statuses[result.status] += 1
        text = (
            with_warnings(result, describe(result)) if result.status == "ok" else f"{result.status}: {result.message}"
        )
        if options.json:
            print(json.dumps(json_record(options.command, result), ensure_ascii=False), flush=True)
        elif result.status == "ok":
            print(f"{result.id}\n{text}\n" if batch else text, flush=True)
        if result.status != "ok":
            print(f"{result.id}: {text}", file=sys.stderr)
        _write_views(options, result)
        _write_corrected(options, result)
        if getattr(options, "html", None):
            entries.append((result, text if result.status == "ok" else ""))
    if entries:
        from ...utils.report.feedback import Entry, write_feedback_page
        from ..feedback import feedback_of

        write_feedback_page(options.html, "Inritsu", [Entry(own.id, feedback_of(own), text) for own, text in entries])
    failed = {status: count for status, count in statuses.items() if status != "ok"}
    if batch:
        causes = "".join(f", {count} {status}" for status, count in failed.items())
        print(f"{statuses['ok']} of {statuses.total()} items done{causes}", file=sys.stderr)
    return DONE if not failed else SOME_FAILED if batch else UNUSABLE


def with_warnings(result: Result, text: str) -> str:
    """They come first, since they may be the cause of what follows."""
    return "\n".join([*(f"Warning: {warning}" for warning in getattr(result, "warnings", ())), text])


def output_path(options: argparse.Namespace, target: Path, identifier: str, suffix: str) -> Path:
    """The file itself for one recording, and a file inside it for an item of a batch."""
    from ...utils.formats.intervals import file_stem

    return target / f"{file_stem(identifier)}{suffix}" if getattr(options, "batch", None) or target.is_dir() else target


def _write_views(options: argparse.Namespace, result: Result) -> None:
    from ...utils.report.view import write_view_plot, write_view_textgrid

    for option, suffix, write in (("plot", ".png", write_view_plot), ("textgrid", ".TextGrid", write_view_textgrid)):
        if target := getattr(options, option):
            path = output_path(options, target, result.id, suffix)
            for number, view in enumerate(result._views, 1):
                write(path if number == 1 else path.with_stem(f"{path.stem}-{number}"), view)


def _write_corrected(options: argparse.Namespace, result: Result) -> None:
    if getattr(options, "corrected", None) and (own := result._corrected):
        own.write(path := output_path(options, options.corrected, result.id, ".wav"))
        moved = ", ".join(f"{c.new_start:.2f}-{c.new_end:.2f} s (now {c.verdict})" for c in own.corrections)
        print(f"Wrote {path}: {own.message or f'corrected at {moved}.'}", file=sys.stderr)
