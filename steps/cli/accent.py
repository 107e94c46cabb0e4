"""Label the accent phrases and types of Japanese text, with or without its recording."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...utils.errors import InritsuError
from ..api.records import attempt
from . import items
from .main import DONE, QUOTE_IT

if TYPE_CHECKING:
    from ...utils.accent.labeller import Labeller
    from ...utils.formats.utterance import Item
    from ..api.accent import Prepared
    from ..api.common import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs="*", metavar="[AUDIO] TEXT")
    parser.add_argument(
        "--reading", metavar="KANA", help="how the text is read; a table gives it in a column `reading`"
    )
    parser.add_argument("--audio-only", action="store_true", help="use the text for its reading, not for its accents")
    parser.add_argument("--check", action="store_true", help="say of each phrase whether its accent was said rightly")
    parser.add_argument(
        "--lexicon", type=Path, metavar="FILE", help="lines of 'spelling reading accent' that override the dictionaries"
    )
    parser.add_argument("--source", metavar="CORPUS", help="label as this training corpus does, such as jsut-label")
    parser.add_argument(
        "--adapt", action="store_true", help="with --batch: learn the voice, if that can be shown to help"
    )
    parser.add_argument(
        "--labels", type=Path, metavar="PATH", help="write HTS full-context labels (a folder for a batch)"
    )
    parser.add_argument("--timed-labels", type=Path, metavar="PATH", help="the same with times, to train a voice on")
    parser.add_argument("--espnet", type=Path, metavar="FILE", help="write each id with ESPnet's phoneme symbols")
    parser.add_argument(
        "--review", type=Path, metavar="FILE", help="write a table to correct, least certain phrases first"
    )
    items.add_corrected_option(parser, "accent")
    items.add_batch_options(parser)
    items.add_model_options(parser, lexicon=False)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ...utils.japanese.libraries import openjtalk
    from ...utils.workflow.parallel import in_order
    from ..api.accent import japanese_lexicon
    from .accent_outputs import Outputs, describe

    # A bad model or lexicon is a fault of the call, not of each item.
    sources, labeller = _sources(options), _labeller(options)
    items.check_corrected(options, sources)
    openjtalk()
    japanese_lexicon(options.lexicon)
    if options.adapt:
        prepared = list(in_order(partial(_prepared, options), sources, options.jobs))
        labellers = _adapted(labeller, prepared)
        results: Iterator[Result] = (
            _labelled(labellers.get(k, labeller), own, options) for k, own in enumerate(prepared)
        )
    else:
        results = in_order(partial(_prepared_and_labelled, options), sources, options.jobs)
    outputs = Outputs(options)
    status = items.report_results(options, map(outputs.add, sources, results), describe)
    outputs.close()
    if len(options.arguments) == 2 and not (options.check or options.json) and status == DONE and sys.stderr.isatty():
        print("These are the labels of what was said. To judge the speaker, add --check.", file=sys.stderr)
    return status


def _labeller(options: argparse.Namespace) -> Labeller:
    from ..api.accent import labeller_of

    return labeller_of(options.model, options.source)


def _prepared_and_labelled(options: argparse.Namespace, item: Item) -> Result:
    result = _labelled(_labeller(options), _prepared(options, item), options)
    return attempt(item.id, partial(items.with_wanted_views, options, result))


def _sources(options: argparse.Namespace) -> list[Item]:
    from ...local.corpora.own import read_batch
    from ...utils.formats.labels import Labels
    from ...utils.formats.utterance import AUDIO_SUFFIXES, Utterance

    if options.check and (options.adapt or options.audio_only):
        raise InritsuError(
            "bad_call",
            "--check needs the text's accents, and a model that has not learnt the speaker's errors. "
            "Drop --audio-only and --adapt.",
        )
    if options.corrected and not options.check:
        raise InritsuError("bad_call", "--corrected moves the accents that --check finds wrong. Add --check.")
    if options.batch and not options.arguments and not options.reading:
        return read_batch(options.batch, needs_audio=options.audio_only or options.check)
    if options.batch or len(options.arguments) not in (1, 2):
        usage = "give TEXT, or AUDIO and TEXT, or --batch DIR_OR_TABLE with any readings in its table."
        raise InritsuError("bad_call", f"{usage} {QUOTE_IT}" if len(options.arguments) > 2 else usage)
    *audio, text = options.arguments
    if audio:
        items.check_order(audio[0], text)
    if not audio and os.path.splitext(text)[1].lower() in AUDIO_SUFFIXES:
        raise InritsuError("bad_call", f"{text} needs its text. Give AUDIO and TEXT.")
    if options.adapt or (not audio and (options.plot or options.textgrid or options.timed_labels)):
        raise InritsuError(
            "bad_call",
            "--adapt needs --batch, and --plot, --textgrid and --timed-labels need audio. Give it, or drop the flag.",
        )
    labels = Labels(reading=options.reading or None)
    return [Utterance(Path(audio[0]).stem if audio else "text", "".join(audio), text, "", labels=labels)]


def _prepared(options: argparse.Namespace, item: Item) -> Prepared | Result:
    from ..api.accent import japanese_lexicon, prepare

    labeller, lexicon = _labeller(options), japanese_lexicon(options.lexicon)

    def work() -> Prepared:
        utterance, audio = items.open_item(item, options.allow_commands)
        audio = audio if options.batch else utterance.audio or None
        return replace(prepare(labeller, audio, utterance.text, utterance.labels.reading, lexicon), id=item.id)

    return attempt(item.id, work)


def _adapted(labeller: Labeller, prepared: list[Prepared | Result]) -> dict[int, Labeller]:
    from ...utils.accent.adaptation import adapted_labellers
    from ..api.accent import Prepared

    corpus = {index: own.speech for index, own in enumerate(prepared) if isinstance(own, Prepared) and own.speech}
    try:
        return dict(zip(corpus, adapted_labellers(labeller, list(corpus.values())), strict=True))
    except InritsuError as error:
        print(f"inritsu accent: not adapted: {error}", file=sys.stderr)
        return {}


def _labelled(labeller: Labeller, prepared: Prepared | Result, options: argparse.Namespace) -> Result:
    from ..api.accent import Prepared, labelled

    if not isinstance(prepared, Prepared):
        return prepared
    work = partial(labelled, labeller, prepared, audio_only=options.audio_only, check=options.check)
    return attempt(prepared.id, work)
