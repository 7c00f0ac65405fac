"""Day sheets to print: a page for each team."""

from collections.abc import Sequence
from datetime import date

import segno
from starlette.responses import HTMLResponse

from geo_scheduler.maps.day_sheet import absence_words
from geo_scheduler.model import Result, Text, clock
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.workspace import Publication

from ..pages import page
from .agenda import Json, agenda, now_at, work_of
from .words import templates


def day_sheets(
    result: Result, publication: Publication, teams: Sequence[str], day: date, language: str
) -> HTMLResponse:
    words = templates()[language]

    def say(key: str, **values: object) -> str:
        return words[key].format_map(values)

    def time(minute: int) -> str:
        if 0 <= minute < MINUTES_A_DAY:
            return clock(minute)
        return say("next_day" if minute > 0 else "day_before", time=clock(minute))

    def sheet(team: str) -> Json:
        own, when = agenda(result, team, [day]), publication.published_at.astimezone(now_at(result, team).tzinfo)
        published = Text("{day}, {time}", day=day_name(when.date()), time=f"{when:%H:%M}")
        return own | {"day": own["days"][0], "published": published}

    helpers: Json = {
        "say": say,
        "time": time,
        "duration": duration,
        "absence": absence_words,
        "work_of": work_of,
        "directions": _directions_code,
    }
    return page("sheet.html", language, sheets=list(map(sheet, teams)), title=day_name(day, year=True), **helpers)


def _directions_code(point: Sequence[float]) -> str:
    """Return a QR code that opens directions to a point, as an image's address."""
    link = f"https://www.google.com/maps/dir/?api=1&destination={point[0]:.6f},{point[1]:.6f}"
    return segno.make(link, error="l").svg_data_uri(border=2, omitsize=True)
