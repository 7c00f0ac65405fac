"""Fitting a workspace's speeds to real trips: those that its tablets recorded, or those of a file."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from geo_scheduler.geo.drives import EXACT
from geo_scheduler.model import DAY, QUIET, Point, Text, Watch, refusal
from geo_scheduler.model.text import from_json, to_json
from geo_scheduler.model.trips import Trip
from geo_scheduler.planning.learning.days import PastDay, Visit
from geo_scheduler.tables.reading.trips import read_trips
from geo_scheduler.workspace import Workspace, schedules
from geo_scheduler.workspace.database import read_parts

from .past_days import last_day_over, past_days
from .proposals import Proposal, values_in
from .surveying import Present, present

if TYPE_CHECKING:
    from geo_scheduler.geo.calibration import Calibration

FIT = "lessons.speeds"
RECENT = 182 * DAY


def trips_of_tablets(workspace: Workspace) -> list[Trip]:
    now = present(workspace)
    return trips_in(workspace, past_days(workspace, now, last_day_over(now.problem) - RECENT))


def trips_in(workspace: Workspace, days: Sequence[PastDay]) -> list[Trip]:
    """Return the drives between sites whose place was known exactly. The middle of a town is no place to time from."""
    with workspace.transaction() as db:

        @cache
        def sites_in(number: int) -> tuple[dict[int, str], dict[str, Any]]:
            publication = schedules.numbered(db, number) or schedules.published(db)
            owner = schedules.owner_of(publication.schedule if publication else 0)
            ids, positions = (
                json.loads(read_parts(db, owner, only=one).get(one, b"{}")) for one in ("ids", "positions")
            )
            return {work: name for name, work in ids.items()}, positions

        def point_of(day: PastDay, visit: Visit) -> Point | None:
            names, positions = sites_in(day.publication)
            found = positions.get(names.get(visit.work, "") + visit.site)
            return Point(*found["point"]) if found and found["precision"] in EXACT else None

        def trips() -> Iterator[Trip]:
            for day in days:
                for before, after, minutes in day.drives():
                    if (start := point_of(day, before)) and (end := point_of(day, after)) and start != end:
                        yield Trip(start, end, minutes, before.done)

        return list(trips())


def fit_speeds(path: Path, file: tuple[str, bytes] | None = None, *, watch: Watch = QUIET) -> bool:
    """Fit the speeds to the tablets' trips, or to a file given by its name and content, and remember the outcome.

    The settings stay as they are. It reads the map several times, so a screen runs it as a job.
    """
    from geo_scheduler.geo.calibration import calibrate

    workspace = Workspace(path)
    now = present(workspace)
    roads = now.problem.settings.roads
    if not (roads.file or roads.osrm_url):
        raise refusal(
            Text("There is no road map."), Text("Add one on the Data page. Typed driving times are not fitted.")
        )
    notes: list[str] = []
    found = calibrate(_trips_of_file(*file, notes) if file else trips_of_tablets(workspace), roads, watch)
    after = {f"roads.{name}": value for name, value in found.speeds._asdict().items()}
    outcome = {
        "title": to_json(_title(found)),
        "evidence": to_json(_evidence(found, last_day_over(now.problem) + DAY)),
        "notes": [to_json(note) for note in (*notes, *found.notes)],
        "after": after if found.is_better else None,
        "basis": _basis(now),
    }
    workspace.remember(FIT, outcome)
    return True


def _trips_of_file(name: str, content: bytes, notes: list[str]) -> list[Trip]:
    with TemporaryDirectory() as folder:
        path = Path(folder, Path(name).name)
        path.write_bytes(content)
        return read_trips(path, notes)


def _title(found: "Calibration") -> Text:
    if not found.is_better:
        return Text("The speeds in use fit the real trips as well as any.")
    return Text(
        "Set the speed factor to {factor}, with {town} minutes lost on each km in town and {trip} on each drive.",
        factor=found.speeds.speed_factor,
        town=found.speeds.town_minutes_per_km,
        trip=found.speeds.trip_minutes,
    )


def _evidence(found: "Calibration", day: date) -> Text:
    return Text(
        "As of {day}, {trips} real trips took {before}% of the time given, and half were within {error}%. "
        "With fitted speeds, trips that the fit did not see took {unseen}%, and half were within {unseen_error}%.",
        day=day,
        trips=found.trips,
        before=round(100 * found.before.median),
        error=round(100 * found.before.half_within),
        unseen=round(100 * found.unseen.median),
        unseen_error=round(100 * found.unseen.half_within),
    )


def _basis(now: Present) -> str:
    """A fit holds for the vehicle and the settings that it was made with."""
    return repr(replace(now.problem.settings.roads, file=None))


def last_fit(workspace: Workspace, now: Present) -> Proposal | None:
    """Return the last fit, while the road settings are as they were. `after` is empty if it found nothing better."""
    stored = workspace.recall(FIT)
    if not stored or stored["basis"] != _basis(now):
        return None
    after = stored["after"] or {}
    title, evidence = (_words(stored[name]) for name in ("title", "evidence"))
    caution = ""
    for note in map(_words, stored["notes"]):
        caution = Text("{problem} {cure}", problem=caution, cure=note)
    return Proposal("speeds", "", title, evidence, values_in(now.tables, after), after, caution)


def _words(stored: Any) -> str:
    words = from_json(stored)
    return words if isinstance(words, str) else str(words)
