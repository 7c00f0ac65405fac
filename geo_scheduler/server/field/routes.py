"""The addresses of the field view. All that lies under a team's link is checked against that link."""

import hashlib
import json
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, nullcontext
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, TypeAlias

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from geo_scheduler.locale import LANGUAGES, translate
from geo_scheduler.model import Result, Text
from geo_scheduler.workspace import Publication, Workspace
from geo_scheduler.workspace.database import dumps

from ..pages import ASSETS, HEADERS, MEDIA_TYPES, assets_path, language_of, notice, render, short_body
from .agenda import Json, add_reports, agenda, days_around, next_working_day, now_at, span_of
from .marks import mark_changes
from .reports import RefusedError, take_report
from .sheet import day_sheets
from .turns import Turns
from .words import WORDS, templates

# With about 210 kB of scripts and styles, the page stays under 500 kB even where nothing is compressed.
AGENDA_BYTES, MAP_BYTES = 70_000, 190_000
WEEKS_AHEAD = (4, 2, 1)  # the most that fit
KEEP = {"Cache-Control": "private, max-age=2592000"}  # lets a bookmark open with no signal even without HTTPS
Turn: TypeAlias = Callable[[], AbstractAsyncContextManager[None]]


@dataclass(frozen=True)
class Visit:
    """A request made with a team's live link."""

    workspace: Workspace
    team: str
    request: Request
    body: bytes

    def published(self) -> tuple[Publication, Result] | None:
        publication = self.workspace.published()
        result = publication and self.workspace.load(publication.schedule)
        return (publication, result) if publication and result and self.team in result.case.problem.teams else None


def field_routes(workspace: Workspace) -> list[BaseRoute]:
    def linked(path: str, answer: Callable[[Visit], Response], method: str = "GET", turn: Turn = nullcontext) -> Route:
        return Route(f"/{{token}}/{path}", partial(_visit, workspace, answer, turn), methods=[method])

    turns = Turns()
    routes = [
        Route("/assets/{version}/{name}", _asset),
        linked("", lambda _: HTMLResponse(_shell(), headers=HEADERS | KEEP)),
        linked("worker.js", _worker),
        linked("manifest.json", _manifest),
        linked("days.json", _days, turn=turns.to_read),
        linked("map.json", _map),
        linked("reports", _report, "POST", turns.to_report),
        linked("calendar.ics", _calendar),
        linked("sheet", _sheet),
    ]
    return [Mount("/field", routes=routes), Route("/sheets", partial(_all_sheets, workspace))]


async def _visit(workspace: Workspace, answer: Callable[[Visit], Response], turn: Turn, request: Request) -> Response:
    body = await short_body(request)  # first, so that a slow signal holds no turn

    def if_linked() -> Response | None:
        team = workspace.team_of(request.path_params["token"])
        return None if team is None else answer(Visit(workspace, team, request, body))

    async with turn():
        if response := await run_in_threadpool(if_linked):
            return response
    if "text/html" in request.headers.get("accept", ""):
        return notice(request, Text("Link not found"), WORDS["gone"], status=404)
    return JSONResponse({"gone": True}, 404, HEADERS)


def _asset(request: Request) -> Response:
    file = ASSETS.get(request.path_params["name"])
    if file is None:
        return Response(status_code=404)
    current = request.url.path.startswith(assets_path())
    headers = HEADERS | {"Cache-Control": "max-age=31536000, immutable"} if current else HEADERS
    return Response(file.read_bytes(), headers=headers, media_type=MEDIA_TYPES[file.suffix])


@cache
def _version() -> str:
    return hashlib.sha256(_shell("").encode()).hexdigest()[:12]


@cache
def _shell(version: str | None = None) -> str:
    """Return the page itself. It is the same for every team, and holds nothing of theirs."""
    settings = {"version": _version() if version is None else version, "languages": LANGUAGES, "words": templates()}
    return render("field.html", "en", settings=settings)


def _worker(visit: Visit) -> Response:
    files = ["./", *(f"{assets_path()}/{name}" for name in ASSETS if not name.startswith("sheet."))]
    script = render("worker.js", "en", version=_version(), files=files)
    return Response(script, headers=HEADERS, media_type=MEDIA_TYPES[".js"])


def _manifest(visit: Visit) -> Response:
    icon = {"src": f"{assets_path()}/icon.svg", "sizes": "any", "type": "image/svg+xml"}
    return JSONResponse({"name": visit.team, "start_url": "./", "display": "minimal-ui", "icons": [icon]}, 200, HEADERS)


def _window(result: Result, team: str) -> tuple[list[date], Json]:
    """Return the days to send, as many as the budget holds, and their agenda."""
    for weeks in WEEKS_AHEAD:
        days = days_around(result, now_at(result, team).date(), weeks)
        own = agenda(result, team, days)
        if len(dumps(own).encode()) <= AGENDA_BYTES:
            break
    return days, own


def _days(visit: Visit) -> Response:
    answer: Json = {"version": _version(), "team": visit.team, "days": None}
    if published := visit.published():
        publication, result = published
        days, own = _window(result, visit.team)
        now, (first, last) = now_at(result, visit.team), span_of(result)
        earlier = _compared_with(visit, publication)
        if earlier and visit.team in (before := visit.workspace.load(earlier.schedule)).case.problem.teams:
            mark_changes(own, agenda(before, visit.team, days), max(now.date(), first))
        works = [work["name"] for work in own["works"]]
        reports = visit.workspace.reports_for(publication.schedule, days[0], days[-1], works)
        add_reports(own["days"], visit.team, reports)
        answer |= own | {
            "publication": publication.number,
            "published_at": publication.published_at.isoformat(),
            "compared_with": earlier.number if earlier else None,
            "utc_offset": f"{now:%z}",
            "last_day": str(last),
            "map": f"{publication.number}.{publication.published_at.timestamp():.0f}.{days[0]}.{days[-1]}",
        }
    response = JSONResponse(answer, 200, HEADERS)
    response.headers["ETag"] = tag = f'"{hashlib.sha256(response.body).hexdigest()[:16]}"'
    return Response(None, 304, HEADERS) if tag in visit.request.headers.get("if-none-match", "") else response


def _compared_with(visit: Visit, latest: Publication) -> Publication | None:
    """Return the publication before the latest or, if the tablet missed that one, the last that it showed."""
    earlier = [publication for publication in visit.workspace.publications() if publication.number < latest.number]
    query = visit.request.query_params
    wanted = query.get("compared_with") if query.get("held") == str(latest.number) else query.get("held")
    return next((p for p in earlier if str(p.number) == wanted), earlier[0] if earlier else None)


def _map(visit: Visit) -> Response:
    if not (published := visit.published()):
        return JSONResponse({"legs": [], "roads": []}, 200, HEADERS)
    days, _ = _window(published[1], visit.team)
    return Response(
        _drawn(visit.workspace.path, published[0], visit.team, tuple(days)), 200, HEADERS, "application/json"
    )


@lru_cache(maxsize=128)
def _drawn(path: Path, publication: Publication, team: str, days: tuple[date, ...]) -> str:
    from .drawing import drawing

    return dumps(drawing(Workspace(path).load(publication.schedule), team, days, MAP_BYTES))


def _report(visit: Visit) -> Response:
    try:
        report: Any = json.loads(visit.body)
    except (ValueError, RecursionError):
        report = None
    try:
        take_report(visit.workspace, visit.team, report)
    except RefusedError as error:
        return JSONResponse({"refused": {code: translate(error.reason, code) for code in LANGUAGES}}, 422, HEADERS)
    return JSONResponse({"received": report["id"]}, 200, HEADERS)


def _unpublished(request: Request) -> Response:
    return notice(request, Text("Nothing to show yet"), WORDS["unpublished"], status=404)


def _calendar(visit: Visit) -> Response:
    from geo_scheduler.exports import calendar_feed

    if not (published := visit.published()):
        return _unpublished(visit.request)
    (publication, result), language = published, language_of(visit.request)
    feed = calendar_feed(result, visit.team, language, stamp=publication.published_at, sequence=publication.number)
    return Response(feed, 200, HEADERS, "text/calendar")


def _sheet(visit: Visit) -> Response:
    published = visit.published()
    return _sheets(visit.request, *published, [visit.team]) if published else _unpublished(visit.request)


def _all_sheets(workspace: Workspace, request: Request) -> Response:
    if not (publication := workspace.published()):
        return _unpublished(request)
    result = workspace.load(publication.schedule)
    return _sheets(request, publication, result, list(result.case.problem.teams))


def _sheets(request: Request, publication: Publication, result: Result, teams: list[str]) -> Response:
    first, last = span_of(result)
    try:
        asked = request.query_params.get("day")
        usual = (next_working_day(result, team, now_at(result, team).date()) for team in teams)
        day = date.fromisoformat(asked) if asked else min(usual)
    except ValueError:
        day = date.min
    if not first <= day <= last:
        words = Text("The published schedule runs from {first} to {last}.", first=first, last=last)
        return notice(request, Text("No such day"), words, status=404)
    return day_sheets(result, publication, teams, day, language_of(request))
