"""One team's days of a published schedule, as the JSON that its page and its day sheet show."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from geo_scheduler.actions.job_details import Details, details_of
from geo_scheduler.exports.stops import describe, phase_of
from geo_scheduler.locale import LANGUAGES, translate
from geo_scheduler.maps import ink_on, team_colours
from geo_scheduler.model import DAY, Case, Piece, Result, TeamDay, days_between, moment_of, monday_of
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.outages import announced_window
from geo_scheduler.model.sites import location_of, site_of
from geo_scheduler.model.timeline import idle_day, timeline_of
from geo_scheduler.now import now
from geo_scheduler.scheduling.stop_notes import Note, StopNotes

from .jobs import Jobs, Load, Part
from .phones import phones_in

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


def day_to_open(result: Result, team: str) -> date:
    """Return the day that a team is at work on until it is due back; after that, its next working day."""
    local = now_at(result, team).replace(tzinfo=None)
    for day in result.review.days:
        is_out = day.team == team and day.stops and day.day <= local.date()
        if is_out and local < moment_of(day.day, MINUTES_A_DAY if day.returns is None else day.returns):
            return day.day
    return next_working_day(result, team, local.date())


class _Sources(NamedTuple):
    """What every day of an agenda draws on."""

    result: Result
    notes: StopNotes
    jobs: Jobs
    columns: Sequence[str]


def agenda(result: Result, team: str, days: Sequence[date], columns: Sequence[str] = ()) -> Json:
    """Return these days of one team, with the office's own `columns` that the supervisor chose.

    Of other teams it holds only its partners, and what its stops depend on.
    """
    case, problem = result.case, result.case.problem
    base = problem.bases[problem.teams[team].base]
    colour = team_colours(problem.teams)[team]
    own = {team_day.day: team_day for team_day in result.review.days if team_day.team == team}
    works = sorted({stop.work for day in days if day in own for stop in own[day].stops})
    sources = _Sources(result, StopNotes(result), Jobs(result), columns)
    return {
        "project": problem.settings.name,
        "team": team,
        "colour": colour,
        "ink": ink_on(colour),
        "base": {"name": base.name, "point": _place(case, base.name)["point"]},
        "timezone": base.calendar.timezone,
        "works": [_work(sources, name) for name in works],
        "days": [_day(sources, team, day, own.get(day)) for day in days],
    }


def _place(case: Case, site: str) -> Json:
    position = case.positions.get(site)
    if position is None or position.point is None:
        return {"point": None, "roughly": False}
    return {"point": [round(number, 6) for number in position.point], "roughly": position.precision not in EXACT}


def _address(case: Case, site: str) -> str:
    town, address, _ = describe(case, site)
    return ", ".join(filter(None, (address, town, location_of(case.problem, site).state)))


def _work(sources: _Sources, name: str) -> Json:
    """A replanned schedule's past may name a work that has since been deleted."""
    case = sources.result.case
    work = case.problem.works.get(name)
    where_they_apply = {
        "emergency": work is not None and work.call_out,
        "materials": list(map(_load, sources.jobs.needs_of(name))),
        **_details(details_of(work, chosen=sources.columns)),
    }
    return {
        "name": name,
        "type": work.type if work else "",
        "description": work.description if work else "",
        "address": _address(case, name),
        "phases": max((phase.number for phase in work.phases), default=0) if work else 0,
        **_place(case, name),
        **{key: value for key, value in where_they_apply.items() if value},
    }


def _details(details: Details) -> Json:
    contacts = [{"text": contact, "phones": phones_in(contact)} for contact in details.contacts]
    return {"contacts": contacts, "remarks": details.notes, "others": details.others}


def _load(load: Load) -> Json:
    return {"item": load.item, "quantity": load.quantity and float(load.quantity), "unit": load.unit}


def _day(sources: _Sources, name: str, day: date, team_day: TeamDay | None) -> Json:
    case = sources.result.case
    team = case.problem.teams[name]
    planned = team_day or idle_day(team, day)
    timeline = timeline_of(case.problem, planned)
    pause = timeline.pause
    stops = [_stop(sources, name, leg.stop, leg.minutes) for leg in timeline.legs if leg.stop]
    for n, stop in enumerate(stops):
        if any((later["work"], later["phase"]) == (stop["work"], stop["phase"]) for later in stops[n + 1 :]):
            stop["resumed"] = True  # one report speaks for both visits, so it is asked for at the last
    hours = team.calendar.on(day)
    load = sources.jobs.load_of(planned, sources.notes.machines if case.problem.equipment else ())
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
        **({"shift_ends": hours.day_start + hours.day_minutes + hours.break_minutes} if stops else {}),
        **({"load": list(map(_load, load))} if load else {}),
    }


def _stop(sources: _Sources, team: str, piece: Piece, drive: int) -> Json:
    """A stop has a `window`, `notes`, and a `place` or `details` that are not its work's, only where they apply."""
    result = sources.result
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
    if own := sources.notes.of(piece):
        stop["notes"] = list(map(_note, own))
    work = case.problem.works.get(piece.work)
    details = details_of(work, phase_of(case, piece), sources.columns)
    if details != details_of(work, chosen=sources.columns):
        stop["details"] = _details(details)
    return stop | _part(sources.jobs.part_of(piece))


def _part(part: Part) -> Json:
    """A stop has `part` if its phase takes several days, and `goes_on` if its job has more to come."""
    among_others = {} if part.of == 1 else {"part": [part.number, part.of]}
    return among_others | ({} if part.finishes_job else {"goes_on": part.next_day and str(part.next_day)})


def _note(note: Note) -> Json:
    """The page changes language without a signal, so it gets the words in each."""
    words = {language: translate(note.words, language) for language in LANGUAGES}
    return {"kind": note.kind, "about": note.about, "words": words}


def work_of(own: Json, stop: Json) -> Json:
    """Return a stop's work in an agenda, with the stop's own place and details where it has them."""
    work: Json = next(work for work in own["works"] if work["name"] == stop["work"])
    return {**work, **stop.get("place", {}), **stop.get("details", {})}
