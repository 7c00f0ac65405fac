"""Day sheets to print: a page for each team."""

from collections.abc import Sequence
from datetime import date

import segno
from starlette.responses import HTMLResponse

from geo_scheduler.model.wording import day_name

from ..pages import page
from .agenda import Json
from .briefing import Briefing


def day_sheets(briefing: Briefing, teams: Sequence[str], day: date, *, back: str = "") -> HTMLResponse:
    """`back` is an address to return to, since a page on the home screen has no browser's button for that."""

    def sheet(team: str) -> Json:
        own = briefing.agenda(team, [day])
        return own | {"day": briefing.day(own, own["days"][0]), "published": briefing.published(team)}

    values: Json = {"sheets": list(map(sheet, teams)), "title": day_name(day, year=True), "back": back}
    return page("sheet.html", briefing.language, say=briefing.say, code=_code, **values)


def _code(link: str) -> str:
    """Return a QR code, as an image's address."""
    return segno.make(link, error="l").svg_data_uri(border=2, omitsize=True)
