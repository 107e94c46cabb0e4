"""What the review page asks. A row is named by its id, and its recording only ever by the table."""

from contextlib import suppress
from typing import Literal

from fastapi import APIRouter, Response

from ...utils.accent.review import ACCEPTED, EDITED, Review, confidence_of
from ...utils.accent.verdict import high_moras
from ...utils.errors import InritsuError
from ...utils.formats.table import Row
from ...utils.formats.text import JsonObject
from ...utils.japanese.phrase_edits import EDITS
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_symbols
from ...utils.report.drawing import playable
from ...utils.report.feedback import drawing_html
from .engine import Engine
from .review_view import heard, review_view
from .uploads import Fields


class Change(Fields):
    id: str
    # The symbols that the page showed. If the table has others by now, nothing is changed.
    seen: str
    action: Literal["nucleus", "boundary", "pause", "symbols", "accept"]
    mora: int = 0
    symbols: str = ""


def review_routes(engine: Engine, review: Review) -> APIRouter:
    router = APIRouter(prefix="/review", include_in_schema=False)

    @router.get("/rows")
    def rows() -> JsonObject:
        return {"status": "ok", "rows": [_listed(key, row) for key, row in review.rows().items()]}

    @router.get("/row")
    def row(id: str) -> JsonObject:
        return _whole(id, review.row(id))

    @router.post("/change")
    def change(asked: Change) -> JsonObject:
        def edit(symbols: str) -> list[Phrase]:
            phrases = from_symbols(asked.symbols if asked.action == "symbols" else symbols)
            return EDITS[asked.action](phrases, asked.mora) if asked.action in EDITS else phrases

        state = ACCEPTED if asked.action == "accept" else EDITED
        return _whole(asked.id, review.change(asked.id, asked.seen, edit, state))

    @router.get("/drawing")
    async def drawing(id: str) -> JsonObject:
        def work() -> JsonObject:
            view, spans, note = review_view(review.utterance(id))
            return {"status": "ok", "html": drawing_html(view), "window": view.window, "spans": spans, "note": note}

        return await engine.run(work)

    @router.get("/audio")
    async def audio(id: str) -> Response:
        return Response(await engine.run(lambda: playable(heard(review.utterance(id)).samples)), media_type="audio/wav")

    return router


def _listed(key: str, row: Row) -> JsonObject:
    cells = row.cells
    return {"id": key, "text": cells["text"], "confidence": confidence_of(row), "reviewed": cells.get("reviewed", "")}


def _whole(key: str, row: Row) -> JsonObject:
    """Symbols that cannot be read give no phrases, and the page then asks for them to be typed."""
    phrases, doubted = [], row.cells.get("check", "").split()
    with suppress(InritsuError):
        phrases = [
            {
                "moras": phrase.moras,
                "accent": phrase.accent,
                "high": high_moras(len(phrase.moras), phrase.accent),
                "pause": phrase.pause_after,
                "doubtful": phrase_symbols(phrase) in doubted,
            }
            for phrase in from_symbols(row.cells["symbols"])
        ]
    shown = {name: row.cells.get(name, "") for name in ("symbols", "readings", "speaker")}
    return {"status": "ok", **_listed(key, row), **shown, "phrases": phrases, "has_audio": bool(row.cells.get("audio"))}
