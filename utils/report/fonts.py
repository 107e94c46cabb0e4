"""A Japanese font for plots and pages, so that neither depends on what the reader has installed."""

from __future__ import annotations

import base64
import importlib.util
import io
from pathlib import Path

# Everything from the CJK radicals on; Latin and Greek text is left to the reader's own fonts.
_FIRST_JAPANESE = "\u2e80"


def japanese_font() -> Path | None:
    """IPAexGothic, which the `japanese` extra brings."""
    spec = importlib.util.find_spec("matplotlib_fontja")
    return next(Path(spec.origin).parent.rglob("*.ttf"), None) if spec and spec.origin else None


def embedded_font(text: str) -> str | None:
    """A base64 WOFF of just the Japanese characters of `text`."""
    characters, path = {char for char in text if char >= _FIRST_JAPANESE}, japanese_font()
    if not (characters and path):
        return None
    from fontTools import subset, ttLib

    font = ttLib.TTFont(path, recalcTimestamp=False)
    subsetter = subset.Subsetter()
    subsetter.populate(text="".join(characters))
    subsetter.subset(font)
    font.flavor, buffer = "woff", io.BytesIO()
    font.save(buffer)
    return base64.b64encode(buffer.getvalue()).decode()
