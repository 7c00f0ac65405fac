"""What has come back from the field besides reports: real times, notes, photos, and where sites really are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from geo_scheduler.model import Point, Text, refusal
from geo_scheduler.tables.writing import decimal_text
from geo_scheduler.workspace import Workspace, field_entries, register
from geo_scheduler.workspace.database import read_parts, stamp
from geo_scheduler.workspace.entries import CurrentNames
from geo_scheduler.workspace.field_entries import Standing, TeamStop
from geo_scheduler.workspace.inputs import PREFIX, tables_from
from geo_scheduler.workspace.session import INPUT, Session

from .seeing import unseen_changes

__all__ = [
    "FieldNote",
    "RealTime",
    "accept_site",
    "dismiss_site",
    "notes_on",
    "open_site_reports",
    "real_times",
    "unseen_changes",
]


@dataclass(frozen=True)
class RealTime:
    """When a team arrived at its stop of a day, and when it was done, by its base's clock.

    Either may be missing. A stop that was left partly done, or not done, has no `done`.
    """

    work: str
    phase: int
    day: date
    team: str
    arrived: datetime | None
    done: datetime | None


@dataclass(frozen=True)
class FieldNote:
    """All that one team has sent about one stop. `site` is the work's name, or that of its phase's own site.

    `point` is where the lead says that the site is. It is good to `metres` if the tablet measured it, and was
    placed on the map if not.
    """

    work: str
    site: str
    phase: int
    day: date
    team: str
    note: str
    photos: Sequence[bytes] = field(repr=False)
    point: Point | None
    metres: int | None
    arrived: datetime | None
    done: datetime | None
    whole_job: bool
    stop: TeamStop = field(repr=False)


def real_times(workspace: Workspace) -> list[RealTime]:
    """Return every stop's real times, those of archived works included, by day and team and in the order driven."""
    with workspace.session() as session:
        names = field_entries.works_with(session.db, "arrived", "done")
        stops = field_entries.of_works(session.db, names)
        team_now = _team_names(session)
    times = [
        RealTime(names[stop.work], stop.phase, stop.day, team_now(stop.team), *_times(said))
        for stop, said in stops.items()
        if any(_times(said))
    ]
    return sorted(times, key=lambda real: (real.day, real.team, real.arrived or real.done))


def notes_on(workspace: Workspace, work: str) -> list[FieldNote]:
    """Return what the teams have sent about a work, oldest first."""
    with workspace.session() as session:
        names = {entry.id: name for name, entry in register.find(session.db, [work]).items()}
        notes = _notes(session, names)
    return [n for n in notes if n.note or n.photos or n.point or n.arrived or n.done or n.whole_job]


def open_site_reports(workspace: Workspace) -> list[FieldNote]:
    """Return the leads' words on where a site really is that await the supervisor's. Archived works need none."""
    with workspace.session() as session:
        in_the_tables = {entry.id for entry in register.in_the_tables(session.db).values()}
        names = field_entries.works_with(session.db, "site")
        stops = field_entries.of_works(session.db, names.keys() & in_the_tables)
        waiting = [stop for stop, said in stops.items() if said.get("site") not in (None, said.get("site settled"))]
        notes = _notes(session, {stop.work: names[stop.work] for stop in waiting})
    return [note for note in notes if note.stop in waiting]


def accept_site(workspace: Workspace, note: FieldNote) -> None:
    """Put a site where its lead says that it is. The next schedule goes by that."""
    with workspace.session(write=True) as session:
        names = {entry.id: name for name, entry in register.in_the_tables(session.db).items()}
        if note.point is None or note.stop.work not in names:
            raise refusal(Text("There is no work called {work} any more.", work=note.work), Text("Reload the page."))
        site = names[note.stop.work] + note.site.removeprefix(note.work)
        tables = session.tables()
        others = [row for row in tables.rows("corrections") if row.get("site") != site]
        row = {"site": site, "lat": decimal_text(note.point.lat, 6), "lon": decimal_text(note.point.lon, 6)}
        session.write(tables.with_rows("corrections", [*others, row]))
        _settle(session, note)


def dismiss_site(workspace: Workspace, note: FieldNote) -> None:
    """Leave a site where it is. The lead's word stays among the work's notes."""
    with workspace.session(write=True) as session:
        _settle(session, note)


def _settle(session: Session, note: FieldNote) -> None:
    """Settle only the point that the supervisor was shown: the lead may have sent another meanwhile."""
    site = field_entries.of_works(session.db, [note.stop.work]).get(note.stop, {}).get("site")
    if site and Point(*site["point"]) == note.point:
        field_entries.enter(session.db, note.stop, "site settled", site, stamp(session.now))


def _notes(session: Session, names: Mapping[int, str]) -> list[FieldNote]:
    stops = field_entries.of_works(session.db, names)
    photos = {stop: own for work in names for stop, own in field_entries.photos_of(session.db, work).items()}
    team_now = _team_names(session)
    notes = [
        _note(stop, names[stop.work], team_now(stop.team), stops.get(stop, {}), photos.get(stop, []))
        for stop in {*stops, *photos}
    ]
    return sorted(notes, key=lambda note: (note.day, note.work, note.phase, note.team))


def _note(stop: TeamStop, work: str, team: str, said: Standing, photos: Sequence[bytes]) -> FieldNote:
    site = said.get("site") or {}
    arrived, done = _times(said)
    return FieldNote(
        work=work,
        site=work + site.get("suffix", ""),
        phase=stop.phase,
        day=stop.day,
        team=team,
        note=said.get("note") or "",
        photos=tuple(photos),
        point=Point(*site["point"]) if site else None,
        metres=site.get("metres"),
        arrived=arrived,
        done=done,
        whole_job=bool(said.get("whole job")),
        stop=stop,
    )


def _times(said: Standing) -> tuple[datetime | None, datetime | None]:
    arrived, done = (datetime.fromisoformat(at) if at else None for at in (said.get("arrived"), said.get("done")))
    return arrived, done


def _team_names(session: Session) -> CurrentNames:
    teams = tables_from(read_parts(session.db, INPUT, only=f"{PREFIX}teams"))
    return CurrentNames.of(session.db, "teams", teams)
