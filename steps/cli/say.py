"""Speak English or Japanese in a synthetic voice, with the sounds, stress or accent that Inritsu expects."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from .main import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", help="it may have stress marks, as in reˈcord, or furigana")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.wav")
    parser.add_argument("--slow", action="store_true", help="take half as long again")
    parser.add_argument("--language", choices=("en", "ja"), help="by default, Japanese if the text has kana or kanji")
    parser.add_argument("--lexicon", metavar="FILE", help="as for `score`, or for `accent` if the text is Japanese")
    parser.add_argument("--voice", help="English: a Piper voice's name, file or folder. Japanese: a .htsvoice file")
    parser.add_argument("--reading", metavar="KANA", help="Japanese: how the text is read")
    parser.add_argument("--source", metavar="CORPUS", help="Japanese: as for `accent`")
    parser.add_argument("--model", metavar="EXP", help="Japanese: as for `accent`")
    parser.add_argument("--json", action="store_true", help="print one JSON object, and nothing else")


def run(options: argparse.Namespace) -> int:
    from ...utils.formats.audio import check_audio_target
    from ..api.say import say

    check_audio_target(options.output)
    names = "slow", "language", "lexicon", "voice", "reading", "source", "model"
    result = say(options.text, **{name: getattr(options, name) for name in names})
    result.write(options.output)
    if options.json:
        print(json.dumps(result.to_dict(), ensure_ascii=False))
        return DONE
    print(result.symbols or "\n".join(f"{word.word}  {' '.join(word.phones)}" for word in result.words))
    if result.message:
        print(f"inritsu say: {result.message}", file=sys.stderr)
    print(f"Wrote {options.output}, in the synthetic voice {result.voice}.", file=sys.stderr)
    return DONE
