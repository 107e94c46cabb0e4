"""Serve a page to practise on, a page to review Japanese labels, and an HTTP API."""

from __future__ import annotations

import argparse
from pathlib import Path

from ...utils.errors import InritsuError, require
from .main import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=int, default=8000, help="0 takes any free one (default: 8000)")
    parser.add_argument(
        "--review", type=Path, metavar="FILE", help="a table from `accent --review`, to correct in place"
    )
    parser.add_argument(
        "--queue", type=int, default=32, metavar="N", help="the most requests that may wait (default: 32)"
    )
    parser.add_argument("--model", type=Path, metavar="EXP", help="use the models that exp/NAME has")
    parser.add_argument("--lexicon", type=Path, metavar="FILE", help="lines of 'word PHONES' that override CMUdict")
    parser.add_argument("--japanese-lexicon", type=Path, metavar="FILE", help="lines of 'spelling reading accent'")
    parser.add_argument("--voice", help="the English voice: a Piper voice's name, file or folder")
    parser.add_argument("--recogniser", metavar="NAME", help="a Whisper model's name or folder, for takes with no text")
    parser.add_argument(
        "--origin",
        action="append",
        default=[],
        metavar="URL",
        help="also serve pages at this address of a proxy, such as https://pc.example:8443; may be repeated",
    )


def run(options: argparse.Namespace) -> int:
    if options.queue < 1 or not 0 <= options.port <= 65535:
        raise InritsuError("bad_call", "give a --queue of 1 or more, and a --port from 0 to 65535.")
    for module in ("fastapi", "uvicorn", "python_multipart"):
        require(module, "web")
    from ...utils.accent.review import Review
    from ...utils.japanese.libraries import openjtalk
    from ..web.engine import Engine
    from ..web.guards import checked_origin
    from ..web.server import serve

    origins = list(map(checked_origin, options.origin))
    review = Review(options.review) if options.review else None
    if review or options.japanese_lexicon:
        openjtalk()
    engine = Engine(options.model, options.lexicon, options.japanese_lexicon, options.voice, options.recogniser)
    serve(engine, review, options.host, options.port, options.queue, origins)
    return DONE
