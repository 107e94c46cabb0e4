"""The entry point."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from ...utils.errors import InritsuError

COMMANDS = ("run", "diff", "validate", "fetch", "stress", "match", "habits", "score", "accent", "say", "serve", "bench")
DONE, SOME_FAILED, UNUSABLE = 0, 1, 2
QUOTE_IT = "Put a text of several words in quotes."
_TAKE_TEXT = ("stress", "match", "score", "say")


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices are small: threads cost more than they give, and would make sums depend on the machine.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser = argparse.ArgumentParser(prog="inritsu", description="Recipes and models for speech prosody.")
    parser.add_argument("--version", action="store_true", help="print the version")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    commands = {name: importlib.import_module(f"{__package__}.{name}") for name in COMMANDS}
    for name, module in commands.items():
        module.add_arguments(
            subparsers.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        )
    if not words or words[0] not in commands:
        if not parser.parse_args(words).version:
            parser.print_help(sys.stderr)
            return UNUSABLE
        print("inritsu", importlib.import_module("importlib.metadata").version("inritsu"))
        return DONE
    name, own, passed_on = words[0], words[1:], []
    if name == "run" and "--" in own:
        own, passed_on = own[: own.index("--")], own[own.index("--") + 1 :]
    given = argparse.Namespace(command=name, passed_on=passed_on)
    options, extra = subparsers.choices[name].parse_known_intermixed_args(own, given)
    if extra:
        unquoted = name in _TAKE_TEXT and not any(word.startswith("-") for word in extra)
        subparsers.choices[name].error(f"unrecognized arguments: {' '.join(extra)}" + f". {QUOTE_IT}" * unquoted)
    try:
        return commands[name].run(options)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SOME_FAILED
    except (InritsuError, OSError) as error:
        print(f"inritsu {name}: {error}", file=sys.stderr)
        return SOME_FAILED if getattr(error, "status", "") == "run_failed" else UNUSABLE
    except KeyboardInterrupt:
        return 130
