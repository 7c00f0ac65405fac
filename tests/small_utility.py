"""Three teams and a few invented works on the example's roads, with a schedule laid out here.

It starts on Monday 4 February 2041, so that no test depends on the day on which it runs.
"""

from dataclasses import replace
from datetime import date, timedelta

from geo_scheduler import pipeline
from geo_scheduler.model import Hold, Piece, Schedule, Tables
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace
from tests.builders import ROOT, at

START = date(2041, 2, 4)
ODD = "<script>alert(1)</script> {{ 7*7 }} ${x} `a` \\n {work} $& *b*"  # the name of a work, a team and more
ODD_TEAM = f"T {ODD}"
ROWS = {
    "bases": [("base", "lat", "lon"), ("La Serena", "-29.9130", "-71.2560")],
    "teams": [("team", "base"), ("Alfa", "La Serena"), ("Bravo", "La Serena"), (ODD_TEAM, "La Serena")],
    "absences": [("team", "first_day", "last_day"), ("Alfa", "2041-02-07", "2041-02-07")],
    "works": [
        ("work", "deadline", "lat", "lon", "address", "description"),
        ("Pole 17", "2041-02-22", "-29.8850", "-71.2430", "Calle Uno 17", "Replace the pole"),
        ("Feeder 4", "2041-02-22", "-29.9530", "-71.2700", "Calle Dos 4", "Restring the feeder"),
        ("Meter 9", "2041-02-22", "-29.9600", "-71.3350", "Calle Tres 9", "Move the meter"),
        ("Bravo's own", "2041-02-22", "-29.9300", "-71.2400", "Calle Cuatro 2", "For Bravo's eyes"),
        (ODD, "2041-02-22", "-29.9200", "-71.2500", f"A {ODD}", f"D {ODD}"),
    ],
    "phases": [
        ("work", "phase", "hours", "teams", "fixed_date"),
        ("Pole 17", "1", "2", "1", ""),
        ("Feeder 4", "1", "6", "2", "2041-02-05"),
        ("Feeder 4", "2", "2", "1", ""),
        ("Meter 9", "1", "3", "1", ""),
        ("Bravo's own", "1", "2", "1", ""),
        (ODD, "1", "4", "2", ""),
    ],
}


def piece(work, phase, n, teams, start, end):
    return Piece(work, phase, START + timedelta(n), teams, at(end) - at(start), at(start), at(end))


SCHEDULE = Schedule(
    (
        piece("Meter 9", 1, 0, ("Alfa",), "08:30", "11:30"),
        piece("Pole 17", 1, 1, ("Alfa",), "08:00", "10:00"),
        piece("Bravo's own", 1, 1, ("Bravo",), "08:00", "10:00"),
        piece("Feeder 4", 1, 1, ("Alfa", "Bravo"), "13:00", "16:00"),
        piece(ODD, 1, 2, (ODD_TEAM, "Bravo"), "09:00", "11:00"),
        piece("Feeder 4", 2, 7, ("Alfa",), "08:00", "10:00"),
    ),
    (Hold("Alfa", date(2041, 2, 8), 240),),
)


def tables(*, roads=False):
    """Without roads, every work is a quarter of an hour from the base."""
    settings = {
        "name": f"P {ODD}",
        "start": str(START),
        "schedule_until": "2041-02-22",
        "planning_months": 1,
        "calendar": {"timezone": "America/Santiago"},
    }
    made = Tables(settings=settings | ({"roads": {"file": "coquimbo.osm.pbf"}} if roads else {}), folder=ROOT / "maps")
    for name, (header, *rows) in ROWS.items():
        extra = {"travel_hours": "0.25"} if name == "works" and not roads else {}
        made = made.with_rows(name, [dict(zip(header, row, strict=True)) | extra for row in rows])
    return made


def result_of(tables, schedule=SCHEDULE):
    return pipeline.assess(pipeline.prepare(build_problem(tables)), schedule, method="optimise")


def publish(workspace, schedule=SCHEDULE):
    tables = workspace.tables()
    saved = workspace.save_schedule(result_of(tables, schedule), tables)
    workspace.publish(saved)
    return saved


def published_workspace(folder, *, roads=False):
    workspace = Workspace.create(folder / "project.sqlite", tables(roads=roads))
    publish(workspace)
    return workspace


def moved(work, phase, n, start, end, teams=None, schedule=SCHEDULE):
    """Return the schedule with one phase on another day, at other times or for other teams."""
    pieces = (
        piece(work, phase, n, teams or old.teams, start, end) if (old.work, old.phase) == (work, phase) else old
        for old in schedule.pieces
    )
    return replace(schedule, pieces=tuple(pieces))


def edited(tables, name, key, **cells):
    """Return the tables with new cells in the rows whose first cell is `key`."""
    return tables.with_rows(
        name, [{**row, **cells} if next(iter(row.values())) == key else row for row in tables.rows(name)]
    )
