"""One team's days of a published schedule, as the JSON that its page and its day sheet show."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from geo_scheduler.exports.stops import describe, phase_of
from geo_scheduler.locale import LANGUAGES, translate
from geo_scheduler.maps import ink_on, team_colours
from geo_scheduler.model import DAY, Case, Piece, Progress, Result, TeamDay, days_between, monday_of
from geo_scheduler.model.outages import announced_window
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.model.sites import location_of, site_of
from geo_scheduler.model.timeline import idle_day, timeline_of
from geo_scheduler.now import now
from geo_scheduler.scheduling.stop_notes import Note, StopNotes
from geo_scheduler.tables.writing import decimal_text

Json = dict[str, Any]
EXACT = ("coordinates", "house", "crossing")


def now_at(result: Result, team: str) -> datetime:
    """Return the time at a team's base."""
    return result.case.problem.teams[team].calendar.zoned(now())


def span_of(result: Result) -> tuple[date, date]:
    """Return the first and the last day that a schedule speaks of."""
    settings = result.case.problem.settings
    days = [settings.start, settings.schedule_until, *{piece.day for piece in result.schedule.pieces}]
    return min(days), max(days)


def days_around(result: Result, today: date, weeks: int) -> list[date]:
    """Return last week, this week and some more; for a schedule that is over or yet to start, its nearest ones."""
    first, last = span_of(result)
    monday = monday_of(min(max(today, first), last))
    return days_between(max(first, monday - 7 * DAY), min(last, monday + (7 * weeks + 6) * DAY))


def next_working_day(result: Result, team: str, today: date) -> date:
    """Return the first day after today on which the team is out or on duty; if none is left, the schedule's last."""
    first, last = span_of(result)
    out = {piece.day for piece in result.schedule.pieces if team in piece.teams}
    works_on = result.case.problem.teams[team].works_on
    return next((day for day in days_between(max(first, today + DAY), last) if day in out or works_on(day)), last)


def agenda(result: Result, team: str, days: Sequence[date]) -> Json:
    """Return these days of one team. Of other teams it holds only its partners, and what its stops depend on."""
    case, problem = result.case, result.case.problem
    base = problem.bases[problem.teams[team].base]
    colour = team_colours(problem.teams)[team]
    own = {team_day.day: team_day for team_day in result.review.days if team_day.team == team}
    works = sorted({stop.work for day in days if day in own for stop in own[day].stops})
    notes = StopNotes(result)
    return {
        "project": problem.settings.name,
        "team": team,
        "colour": colour,
        "ink": ink_on(colour),
        "base": {"name": base.name, "point": _place(case, base.name)["point"]},
        "timezone": base.calendar.timezone,
        "works": [_work(case, name) for name in works],
        "days": [_day(result, notes, team, day, own.get(day)) for day in days],
    }


def _place(case: Case, site: str) -> Json:
    position = case.positions.get(site)
    if position is None or position.point is None:
        return {"point": None, "roughly": False}
    return {"point": [round(number, 6) for number in position.point], "roughly": position.precision not in EXACT}


def _address(case: Case, site: str) -> str:
    town, address, _ = describe(case, site)
    return ", ".join(filter(None, (address, town, location_of(case.problem, site).state)))


def _work(case: Case, name: str) -> Json:
    """A replanned schedule's past may name a work that has since been deleted."""
    work = case.problem.works.get(name)
    return {
        "name": name,
        "type": work.type if work else "",
        "description": work.description if work else "",
        "address": _address(case, name),
        "phases": max((phase.number for phase in work.phases), default=0) if work else 0,
        **_place(case, name),
    }


def _day(result: Result, notes: StopNotes, name: str, day: date, team_day: TeamDay | None) -> Json:
    case = result.case
    team = case.problem.teams[name]
    planned = team_day or idle_day(team, day)
    timeline = timeline_of(case.problem, planned)
    pause = timeline.pause
    stops = [_stop(result, notes, name, leg.stop, leg.minutes) for leg in timeline.legs if leg.stop]
    for n, stop in enumerate(stops):
        if any((later["work"], later["phase"]) == (stop["work"], stop["phase"]) for later in stops[n + 1 :]):
            stop["resumed"] = True  # one report speaks for both visits, so it is asked for at the last
    return {
        "date": str(day),
        "duty": "absent" if day in team.absent else "working" if team.works_on(day) else "off",
        "leaves": planned.leaves,
        "returns": planned.returns,
        "pause": [pause.start, pause.end] if pause else None,
        "away": [list(times) for times in timeline.absences],
        "reserve": planned.reserve,
        "overtime": planned.overtime,
        "drive_home": timeline.legs[-1].minutes if planned.stops else 0,
        "stops": stops,
    }


def _stop(result: Result, notes: StopNotes, team: str, piece: Piece, drive: int) -> Json:
    """A stop has a `window`, a `place` that is not its work's, and `notes` only where they apply."""
    case = result.case
    stop: Json = {
        "work": piece.work,
        "phase": piece.phase,
        "start": piece.start,
        "end": piece.end,
        "minutes": piece.minutes,
        "drive": drive,
        "outage": phase_of(case, piece).outage,
        "partners": [other for other in piece.teams if other != team],
        "lead": piece.teams[0],
        "took_over_from": piece.took_over.get(team, ""),
    }
    if window := announced_window(case.problem, piece, result.schedule):
        stop["window"] = list(window)
    if (site := site_of(case.problem, piece)) != piece.work:
        stop["place"] = {"site": site, "address": _address(case, site), **_place(case, site)}
    if own := notes.of(piece):
        stop["notes"] = list(map(_note, own))
    return stop


def _note(note: Note) -> Json:
    """The page changes language without a signal, so it gets the words in each."""
    words = {language: translate(note.words, language) for language in LANGUAGES}
    return {"kind": note.kind, "about": note.about, "words": words}


def work_of(own: Json, stop: Json) -> Json:
    """Return a stop's work in an agenda, with the stop's own place where it has one."""
    work: Json = next(work for work in own["works"] if work["name"] == stop["work"])
    return {**work, **stop.get("place", {})}


def add_reports(days: Sequence[Json], team: str, reports: Iterable[Progress]) -> None:
    """Give each stop the team's own word on it or, failing that, the one that the office goes by."""
    words = by_stop(reports)
    for day in days:
        for stop in day["stops"]:
            if said := words.get((stop["work"], stop["phase"], date.fromisoformat(day["date"]))):
                report = next((word for word in said if word.team == team), None) or most_cautious(said)
                left = decimal_text(report.minutes_left / 60, 3) if report.minutes_left else ""
                stop["report"] = {"status": report.status, "hours_left": left, "reason": report.reason}
