"""What the commands that judge recordings share: their options, the batch loop, and their outputs."""

from __future__ import annotations

import argparse
import json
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


def judge_recordings(
    options: argparse.Namespace, judge: Callable[[Any, str], Result], tally: Tally | None = None
) -> Iterator[Result]:
    """The results for AUDIO TEXT, or for each item of --batch. `tally` gets each item's speaker and result."""
    from ...local.corpora.own import read_batch

    if options.batch and options.audio is None:
        return _judge_items(read_batch(options.batch), judge, options, tally)
    if options.batch or options.text is None:
        raise InritsuError("bad_call", "give either AUDIO and TEXT, or --batch DIR_OR_TABLE.")
    return iter([attempt(Path(options.audio).stem, lambda: judge(options.audio, options.text))])


def _judge_items(
    items: Sequence[Item], judge: Callable[[Any, str], Result], options: argparse.Namespace, tally: Tally | None
) -> Iterator[Result]:
    from ...utils.formats.utterance import Utterance
    from ...utils.workflow.parallel import in_order

    for item, result in zip(items, in_order(partial(_judge_item, judge, options), items, options.jobs), strict=True):
        if tally and isinstance(item, Utterance):
            tally(item.speaker, result)
        yield result


def _judge_item(judge: Callable[[Any, str], Result], options: argparse.Namespace, item: Item) -> Result:
    def work() -> Result:
        utterance, audio = open_item(item, options.allow_commands)
        return replace(judge(audio, utterance.text), id=item.id)

    return with_wanted_views(options, attempt(item.id, work))


def with_wanted_views(options: argparse.Namespace, result: Result) -> Result:
    """A view holds the recording, which a worker should not send back for nothing."""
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
