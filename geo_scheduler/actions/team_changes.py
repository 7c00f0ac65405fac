"""What a team would notice between two schedules. The tablet's marks and the supervisor's list both rest on this."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from geo_scheduler.exports.stops import describe, phase_of, point_of
from geo_scheduler.model import Piece, Result
from geo_scheduler.model.outages import announced_window
from geo_scheduler.model.sites import site_of
from geo_scheduler.scheduling.stop_notes import StopNotes

from .job_details import details_of

WorkAndPhase: TypeAlias = tuple[str, int]


class StopAsTold(NamedTuple):
    """`aspects` holds all that matters to the team, by the name under which a change of it is marked."""

    of: WorkAndPhase
    start: int | None
    end: int | None
    aspects: Mapping[str, object]
    notes: frozenset[tuple[str, str]]


class DayAsTold(NamedTuple):
    leaves: int | None = None
    stops: tuple[StopAsTold, ...] = ()


DaysAsTold: TypeAlias = Mapping[date, DayAsTold]


@dataclass(frozen=True)
class StopChange:
    """A stop that is `moved` has the day that it was on. One that is `changed` has what, and the times that it had."""

    kind: Literal["new", "moved", "changed"]
    moved_from: date | None = None
    what: tuple[str, ...] = ()
    start: int | None = None
    end: int | None = None


@dataclass(frozen=True)
class Changes:
    """`stops` go by their day and their place in it. `removed` has the day that each has moved to, if any."""

    stops: dict[tuple[date, int], StopChange] = field(default_factory=dict)
    removed: dict[tuple[date, WorkAndPhase], date | None] = field(default_factory=dict)
    left_at: dict[date, int] = field(default_factory=dict)  # the time to leave that a day had before

    @property
    def days(self) -> list[date]:
        return sorted({*(day for day, _ in self.stops), *(day for day, _ in self.removed), *self.left_at})

    def joined_by(self, other: "Changes") -> "Changes":
        """Return these changes, with the other's wherever these say nothing."""
        return Changes(other.stops | self.stops, other.removed | self.removed, other.left_at | self.left_at)


def days_as_told(result: Result) -> dict[str, DaysAsTold]:
    """Return each team's days."""
    notes = StopNotes(result)
    days: dict[str, dict[date, DayAsTold]] = {team: {} for team in result.case.problem.teams}
    for day in result.review.days:
        stops = tuple(_as_told(result, notes, day.team, stop) for stop in day.stops)
        days.setdefault(day.team, {})[day.day] = DayAsTold(day.leaves, stops)
    return dict(days)


def _as_told(result: Result, notes: StopNotes, team: str, piece: Piece) -> StopAsTold:
    case = result.case
    site = site_of(case.problem, piece)
    town, address, description = describe(case, site)
    details = details_of(case.problem.works.get(piece.work), phase_of(case, piece))
    aspects = {
        "time": (piece.start, piece.end, piece.minutes),
        "partners": [other for other in piece.teams if other != team],
        "outage": phase_of(case, piece).outage,
        "window": announced_window(case.problem, piece, result.schedule),
        "place": (address, town, point_of(case, site)),
        "description": description,
        "contact": details.contacts,
        "remarks": details.notes,
    }
    own_notes = frozenset((note.kind, note.about) for note in notes.of(piece))
    return StopAsTold((piece.work, piece.phase), piece.start, piece.end, aspects, own_notes)


def changes_between(before: DaysAsTold, after: DaysAsTold, days: Iterable[date]) -> Changes:
    changes = Changes()
    for day in days:
        old = before.get(day, DayAsTold())
        new = after.get(day, DayAsTold())
        left_over = list(old.stops)
        for place, stop in enumerate(new.stops):
            twin = next((other for other in left_over if other.of == stop.of), None)
            if twin is None:
                changes.stops[day, place] = StopChange("new")
                continue
            left_over.remove(twin)
            if what := _differences(twin, stop):
                changes.stops[day, place] = StopChange("changed", what=what, start=twin.start, end=twin.end)
        changes.removed.update({(day, stop.of): None for stop in left_over})
        if old.leaves is not None and new.leaves not in (None, old.leaves):
            changes.left_at[day] = old.leaves
    _pair_moves(changes, after)
    return changes


def _differences(then: StopAsTold, now: StopAsTold) -> tuple[str, ...]:
    """A window that follows its stop is no news of its own, and nor is a wait that has come to its end."""
    what = [aspect for aspect, value in now.aspects.items() if value != then.aspects[aspect]]
    if "window" in what and ("time" in what or "outage" in what):
        what.remove("window")
    new_notes = {kind for kind, _ in now.notes - then.notes}
    gone_notes = {kind for kind, _ in then.notes - now.notes} - {"waits"}
    return (*what, *sorted(new_notes | gone_notes))


def _pair_moves(changes: Changes, after: DaysAsTold) -> None:
    """A phase that has left one day and come to another has moved."""
    left: dict[WorkAndPhase, list[date]] = defaultdict(list)
    for day, of in changes.removed:
        left[of].append(day)
    for (day, place), change in changes.stops.items():
        of = after[day].stops[place].of
        if change.kind == "new" and left[of]:
            origin = left[of].pop(0)
            changes.stops[day, place] = replace(change, kind="moved", moved_from=origin)
            changes.removed[origin, of] = day
