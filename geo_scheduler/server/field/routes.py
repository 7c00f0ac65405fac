"""The addresses of the field view. All that lies under a team's link is checked against that link."""

import hashlib
import json
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, nullcontext
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, TypeAlias
from urllib.parse import quote

from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from geo_scheduler.locale import LANGUAGES, translate
from geo_scheduler.model import InputError, Result, Text
from geo_scheduler.workspace import Workspace, projects

from ..pages import ASSETS, HEADERS, LARGEST_BODY, MEDIA_TYPES, assets_path, body_of, language_of, notice, render
from .agenda import day_to_open, span_of
from .briefing import Briefing
from .days import days_for, map_for
from .photos import PHOTO_BYTES, take_photo
from .reports import RefusedError, take_report
from .sheet import day_sheets
from .shell import RENEWAL, shell
from .turns import Turns
from .visits import Visit, holder_of, note_contact
from .words import WORDS

Turn: TypeAlias = Callable[[], AbstractAsyncContextManager[None]]


@dataclass(frozen=True)
class LinkedRoute:
    """An address under a team's link. One that takes a body, of up to `largest_body` bytes, is for POST."""

    path: str
    answer: Callable[[Visit], Response]
    turn: Turn = nullcontext
    largest_body: int = 0


def field_routes(home: Workspace) -> list[BaseRoute]:
    """Return the teams' pages, and the supervisor's day sheets of all teams."""
    return [team_pages(home), Route("/sheets", partial(_all_sheets, home))]


def team_pages(home: Workspace, *, on_wifi: bool = False) -> Mount:
    """Return the pages of the teams of every project that a home holds, and nothing else."""
    turns = Turns()
    linked = [
        LinkedRoute("", _page),
        LinkedRoute("worker.js", _worker),
        LinkedRoute("manifest.json", _manifest),
        LinkedRoute("days.json", _days, turns.to_read),
        LinkedRoute("map.json", lambda visit: Response(map_for(visit), 200, HEADERS, "application/json")),
        LinkedRoute("reports", _report, turns.to_report, LARGEST_BODY),
        LinkedRoute("photos", _photo, largest_body=PHOTO_BYTES),
        LinkedRoute("calendar.ics", _calendar),
        LinkedRoute("sheet", _sheet),
        LinkedRoute("week.pdf", _week),
    ]
    routes = [Route("/assets/{version}/{name}", _asset)]
    for route in linked:
        method = "POST" if route.largest_body else "GET"
        routes.append(Route(f"/{{token}}/{route.path}", partial(_visit, home, on_wifi, route), methods=[method]))
    return Mount("/field", routes=routes)


async def _visit(home: Workspace, on_wifi: bool, route: LinkedRoute, request: Request) -> Response:
    body = await body_of(request, route.largest_body)  # first, so that a slow signal holds no turn

    def if_linked() -> Response | None:
        linked = holder_of(home, request.path_params["token"])
        if linked is None:
            return None
        return route.answer(Visit(linked.workspace, linked.project, linked.team, request, body, on_wifi))

    try:
        async with route.turn():
            response = await run_in_threadpool(if_linked)
    except RefusedError as error:
        return JSONResponse(
            {"refused": {code: translate(error.reason, code) for code in LANGUAGES}}, error.status, HEADERS
        )
    except InputError as error:  # not JSON, so a tablet takes it for no connection, and tries again
        return notice(request, Text("The office cannot answer just now"), error.faults[0].problem, status=503)
    if response:
        return response
    if "text/html" in request.headers.get("accept", ""):
        return notice(request, Text("Link not found"), WORDS["gone"], status=404)
    return JSONResponse({"gone": True}, 404, HEADERS)


def _asset(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in ASSETS:
        return Response(status_code=404)
    current = request.url.path.startswith(assets_path())
    headers = HEADERS | {"Cache-Control": "max-age=31536000, immutable"} if current else HEADERS
    content = RENEWAL if name == "field.js" else ASSETS[name].read_bytes()
    return Response(content, headers=headers, media_type=MEDIA_TYPES[ASSETS[name].suffix])


def _unless_held(visit: Visit, response: Response) -> Response:
    """Return a response, or only its headers if the tablet has that very one already."""
    if response.headers["ETag"].strip('"') not in visit.request.headers.get("if-none-match", ""):
        return response
    return Response(None, 304, {name: value for name, value in response.headers.items() if name != "content-length"})


def _page(visit: Visit) -> Response:
    return _unless_held(visit, HTMLResponse(shell().html, headers=shell().headers))


def _worker(visit: Visit) -> Response:
    script = render("worker.js", "en", version=shell().version, files=["./", f"{assets_path()}/icon.svg"])
    return Response(script, headers=HEADERS, media_type=MEDIA_TYPES[".js"])


def _manifest(visit: Visit) -> Response:
    """Safari erases what a site has stored after seven days unused, unless it is on the home screen as `standalone`."""
    icon = {"src": f"{assets_path()}/icon.svg", "sizes": "any", "type": "image/svg+xml"}
    return JSONResponse({"name": visit.team, "start_url": "./", "display": "standalone", "icons": [icon]}, 200, HEADERS)


def _days(visit: Visit) -> Response:
    days = days_for(visit)
    response = JSONResponse(days, 200, HEADERS)
    response.headers["ETag"] = f'"{hashlib.sha256(response.body).hexdigest()[:16]}"'
    answer = _unless_held(visit, response)
    answer.background = BackgroundTask(note_contact, visit, days.get("publication", 0))
    return answer


def _report(visit: Visit) -> Response:
    try:
        entry: Any = json.loads(visit.body or b"")
    except (ValueError, RecursionError):
        entry = None
    take_report(visit.workspace, visit.team, entry)
    return JSONResponse({"received": entry["id"]}, 200, HEADERS)


def _photo(visit: Visit) -> Response:
    about = visit.request.query_params
    take_photo(visit.workspace, visit.team, about, visit.body)
    return JSONResponse({"received": about["id"]}, 200, HEADERS)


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
    if not (published := visit.published()):
        return _unpublished(visit.request)
    briefing = Briefing.of(visit.workspace, published[0], language_of(visit.request))
    day = _day_asked(visit.request, briefing.result, [visit.team])
    return day_sheets(briefing, [visit.team], day, back="./") if day else _no_such_day(visit.request, briefing.result)


def _week(visit: Visit) -> Response:
    from .week_file import week_file, week_file_name

    if not (published := visit.published()):
        return _unpublished(visit.request)
    briefing = Briefing.of(visit.workspace, published[0], language_of(visit.request))
    day = _day_asked(visit.request, briefing.result, [visit.team])
    if day is None:
        return _no_such_day(visit.request, briefing.result)
    saved_as = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(week_file_name(visit.team, day))}"}
    return Response(week_file(briefing, visit.team, day), 200, HEADERS | saved_as, "application/pdf")


def _all_sheets(home: Workspace, request: Request) -> Response:
    asked = request.query_params.get("project")
    file = projects.last_chosen(home) if asked is None else projects.project_files(home).get(asked)
    workspace = file and Workspace(file)
    publication = workspace and workspace.published()
    if not workspace or not publication:
        return _unpublished(request)
    briefing = Briefing.of(workspace, publication, language_of(request))
    teams = list(briefing.result.case.problem.teams)
    day = _day_asked(request, briefing.result, teams)
    return day_sheets(briefing, teams, day) if day else _no_such_day(request, briefing.result)


def _day_asked(request: Request, result: Result, teams: list[str]) -> date | None:
    """Return the day in the address or, with none, the first that one of these teams has ahead of it."""
    asked = request.query_params.get("day")
    try:
        day = date.fromisoformat(asked) if asked else min(day_to_open(result, team) for team in teams)
    except ValueError:
        return None
    first, last = span_of(result)
    return day if first <= day <= last else None


def _no_such_day(request: Request, result: Result) -> Response:
    first, last = span_of(result)
    words = Text("The published schedule runs from {first} to {last}.", first=first, last=last)
    return notice(request, Text("No such day"), words, status=404)
