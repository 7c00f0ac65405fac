"""A team's schedule as an iCalendar feed."""

import json
import re
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime
from typing import Any

from geo_scheduler.locale import translate
from geo_scheduler.model import DAY, Piece, Result, Schedule, TeamDay, Text, clock, monday_of
from geo_scheduler.model.outages import announced_window
from geo_scheduler.model.timeline import timeline_of
from geo_scheduler.model.wording import duration
from geo_scheduler.now import now
from geo_scheduler.scheduling.stop_notes import StopNotes

from .stops import describe_stop, phase_of, point_of_stop, title

_NAMESPACE = uuid.UUID("5d0c1a52-7d0e-4c58-9a55-0f3b6a1f7c21")
_REPLANS_A_DAY = 100
_UTC_ZONE = (
    "BEGIN:VTIMEZONE\nTZID:UTC\nBEGIN:STANDARD\nDTSTART:19700101T000000\nTZOFFSETFROM:+0000\nTZOFFSETTO:+0000\n"
    "END:STANDARD\nEND:VTIMEZONE\n"
)


def calendar_feed(
    result: Result, team: str, language: str = "en", *, stamp: datetime | None = None, sequence: int | None = None
) -> bytes:
    """Return an event for each of a team's stops, breaks and reserves, in UTC.

    A piece keeps its UID when it moves, so that a subscriber sees it move. `stamp` and `sequence`
    are the time and the number of the publication; with no number, see `sequence_of`.
    """
    from icalendar import Calendar, Event, Timezone

    project, seen = result.case.problem.settings.name, Counter[str]()
    feed = Calendar()
    feed.add("prodid", "-//geo-scheduler//EN")
    feed.add("version", "2.0")
    feed.add("x-wr-calname", translate(Text("Team {team}", team=team), language))
    sequence = sequence_of(result.schedule) if sequence is None else sequence
    shared = {"dtstamp": (stamp or now()).astimezone(UTC), "sequence": sequence}
    notes = StopNotes(result)
    for day in result.review.days:
        for identity, fields in _events(result, notes, day, language) if day.team == team else ():
            seen[key := json.dumps([project, team, *identity])] += 1
            event = Event()
            for name, value in ({"uid": str(uuid.uuid5(_NAMESPACE, f"{key}{seen[key]}"))} | shared | fields).items():
                if value not in (None, ""):
                    event.add(name, value)
            feed.add_component(event)
    if not feed.subcomponents:  # RFC 5545 asks for at least one, and this one shows nothing
        feed.add_component(Timezone.from_ical(_UTC_ZONE))
    return bytes(feed.to_ical())


def sequence_of(schedule: Schedule, earlier: Iterable[bytes] = ()) -> int:
    """Return a number that rises with each replanning, since calendars ignore a moved event whose number has not.

    It follows the first day that was replanned, and passes those of the `earlier` calendars.
    """
    used = (int(number) for feed in earlier for number in re.findall(rb"^SEQUENCE:(\d{1,9})\b", feed, re.MULTILINE))
    by_day = _REPLANS_A_DAY * (schedule.replanned_from - date(1969, 12, 31)).days if schedule.replanned_from else 0
    return max(by_day, max(used, default=-1) + 1)


def _events(
    result: Result, notes: StopNotes, day: TeamDay, language: str
) -> Iterator[tuple[list[Any], dict[str, Any]]]:
    case = result.case
    whole_day = {"dtstart": day.day, "dtend": day.day + DAY}
    timeline = timeline_of(case.problem, day)
    limits = timeline.limits
    for stop in day.stops:
        town, address, description = describe_stop(case, stop)
        instants = limits.instants(stop)
        times = {"dtstart": instants[0], "dtend": instants[1]} if instants else whole_day
        point = point_of_stop(case, stop)
        lines = description, *_details(result, day, stop), *(note.words for note in notes.of(stop))
        words = {
            "summary": translate(title(stop), language),
            "location": ", ".join(filter(None, (address, town))),
            "description": "\n".join(translate(line, language) for line in lines if line),
            "geo": point and (round(point.lat, 6), round(point.lon, 6)),
        }
        yield [stop.work, stop.phase], times | words
    if timeline.pause:
        pause = limits.steady_pause
        times = {"dtstart": limits.instant(pause.start), "dtend": limits.instant(pause.end)}
        yield ["break", str(day.day)], times | {"summary": translate(Text("Break"), language)}
    if day.reserve:
        held = Text("Emergency reserve: {hours} h", hours=day.reserve / 60)
        if timeline.is_on_call:
            held = Text("On call for emergencies: {time}", time=duration(day.reserve))
        yield [str(monday_of(day.day))], whole_day | {"summary": translate(held, language), "transp": "TRANSPARENT"}


def _details(result: Result, day: TeamDay, stop: Piece) -> Iterator[str]:
    if stop is day.stops[0] and day.leaves is not None:
        yield Text("Leave the base at {time}.", time=clock(day.leaves))
    if phase_of(result.case, stop).outage:
        yield Text("Customers are without power.")
    if window := announced_window(result.case.problem, stop, result.schedule):
        yield Text("Window for customers: {first}–{last}", first=clock(window.start), last=clock(window.end))
    if partners := [team for team in stop.teams if team != day.team]:
        yield Text("With {teams}.", teams=", ".join(partners))
