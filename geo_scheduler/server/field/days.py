"""What a team's page fetches: its days with their marks and reports, and its map."""

from datetime import date
from functools import lru_cache
from pathlib import Path

from geo_scheduler.actions import seeing
from geo_scheduler.actions.job_details import chosen_columns
from geo_scheduler.model import Result
from geo_scheduler.workspace import Publication, Workspace
from geo_scheduler.workspace.database import dumps

from .agenda import Json, agenda, days_around, now_at, span_of
from .marks import add_remarks, add_reports, mark_changes
from .shell import shell
from .visits import Visit

# With about 235 kB of scripts and styles, the page stays under 500 kB even where nothing is compressed.
AGENDA_BYTES = 70_000
MAP_BYTES = 180_000
WEEKS_AHEAD = (4, 2, 1)  # the most that fit


def days_for(visit: Visit) -> Json:
    answer: Json = {
        "version": shell().version,
        "project_key": visit.project,
        "team": visit.team,
        "on_wifi": visit.on_wifi,
        "days": None,
    }
    published = visit.published()
    if published is None:
        return answer
    publication, result = published
    workspace = visit.workspace
    days, own = _window(visit, result)
    now = now_at(result, visit.team)
    earlier = _compared_with(visit, publication)
    ahead = [day for day in days if day >= now.date()]
    mark_changes(own, seeing.changes_since(workspace, visit.team, earlier, publication, ahead))
    works = [work["name"] for work in own["works"]]
    add_reports(own, workspace.reports_for(publication.schedule, days[0], days[-1], works))
    add_remarks(own, workspace, publication.schedule)
    about = {
        "publication": publication.number,
        "published_at": publication.published_at.isoformat(),
        "compared_with": earlier[0].number if earlier else None,
        "utc_offset": f"{now:%z}",
        "last_day": str(span_of(result)[1]),
        "map": f"{publication.number}.{publication.published_at.timestamp():.0f}.{days[0]}.{days[-1]}",
    }
    return answer | own | about


def _window(visit: Visit, result: Result) -> tuple[list[date], Json]:
    """Return the days to send, as many as the budget holds, and their agenda."""
    columns = chosen_columns(visit.workspace)
    for weeks in WEEKS_AHEAD:
        days = days_around(result, now_at(result, visit.team).date(), weeks)
        own = agenda(result, visit.team, days, columns)
        if len(dumps(own).encode()) <= AGENDA_BYTES:
            break
    return days, own


def _compared_with(visit: Visit, latest: Publication) -> list[Publication]:
    """Return the publications to mark changes from.

    An earlier release's page names no tablet, and has no "Seen". Its marks must clear by themselves, so they are
    from the publication before the latest or, if it missed that one, the last that it showed.
    """
    query = visit.request.query_params
    if "tablet" in query:
        return seeing.known_to(visit.workspace, visit.team)
    earlier = [publication for publication in visit.workspace.publications() if publication.number < latest.number]
    wanted = query.get("compared_with") if query.get("held") == str(latest.number) else query.get("held")
    return [publication for publication in earlier if str(publication.number) == wanted] or earlier[:1]


def map_for(visit: Visit) -> str:
    published = visit.published()
    if published is None:
        return dumps({"legs": [], "roads": []})
    publication, result = published
    days, _ = _window(visit, result)
    return _drawn(visit.workspace.path, publication, visit.team, tuple(days))


@lru_cache(maxsize=128)
def _drawn(path: Path, publication: Publication, team: str, days: tuple[date, ...]) -> str:
    from .drawing import drawing

    return dumps(drawing(Workspace(path).load(publication.schedule), team, days, MAP_BYTES))
