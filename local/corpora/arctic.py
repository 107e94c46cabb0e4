"""CMU ARCTIC in the Festvox layout: one `cmu_us_<speaker>_arctic` folder per voice."""

from __future__ import annotations

import re
from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.locate import AudioFinder
from ...utils.formats.text import numbered_lines
from ...utils.formats.utterance import Item, Rejected, Utterance


def read(root: Path) -> list[Item]:
    items: list[Item] = []
    for voice in sorted(path for path in root.glob("cmu_us_*_arctic") if path.is_dir()):
        speaker, prompts, finder = voice.name.split("_")[2], voice / "etc" / "txt.done.data", AudioFinder(voice / "wav")
        for number, line in numbered_lines(prompts):
            prompt = re.fullmatch(r'\(\s*(\S+)\s+"(.*)"\s*\)', line)
            identifier = f"{speaker}-{prompt[1] if prompt else number}"
            try:
                if not prompt:
                    raise InritsuError("bad_row", f'{prompts}:{number}: not a prompt. Write ( name "text" ).')
                items.append(Utterance(identifier, finder.find(prompt[1], f"{prompts}:{number}"), prompt[2], speaker))
            except InritsuError as error:
                items.append(Rejected.of(identifier, error))
    return items
