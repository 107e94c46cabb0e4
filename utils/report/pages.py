"""Self-contained HTML pages. Whatever a template is given is escaped."""

from __future__ import annotations

import base64
from pathlib import Path
from typing import Any

import jinja2

from ..formats.atomic import write_text
from .fonts import embedded_font

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)


def data_url(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def write_page(path: Path, template: str, **values: Any) -> None:
    render = _TEMPLATES.get_template(template).render
    page = render(font=None, **values)
    if font := embedded_font(page):
        page = render(font=font, **values)
    write_text(path, page)
