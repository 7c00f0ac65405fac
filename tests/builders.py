"""Small problems and cases for tests. The default start is a Monday, and hours are given as hours."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from geo_scheduler import pipeline
from geo_scheduler.model import Base, Calendar, Phase, Piece, Problem, Settings, Team, Work, WorkType
from geo_scheduler.tables import build_problem, read_tables

ROOT = Path(__file__).parent.parent
ELY = ROOT / "data" / "ely-2002"
START = date(2021, 2, 1)


def day(n):
    return START + timedelta(n)


def at(clock):
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


def phase(hours, teams=1, **more):
    return Phase(0, round(60 * hours), teams, **more)


def work(name, *phases, due=25, drive=30, base="Base", **more):
    """A work `drive` minutes from its base. A phase may be just its hours."""
    phases = [one if isinstance(one, Phase) else phase(one) for one in phases]
    numbered = tuple(replace(one, number=n) for n, one in enumerate(phases, 1))
    return Work(name, day(due), numbered, base=base, travel_minutes=drive, **more)


def problem(*works, teams=2, days=26, calendar=None, settings=None, **more):
    """`teams` is a count, for teams T1, T2…, or the teams themselves."""
    calendar = calendar or Calendar()
    teams = [Team(f"T{n + 1}", "Base", calendar) for n in range(teams)] if isinstance(teams, int) else teams
    chosen = {"start": START, "schedule_until": day(days - 1), "types": {"EM": WorkType(emergency=True)}}
    bases = {name: Base(name, calendar) for name in dict.fromkeys(["Base", *(team.base for team in teams)])}
    return Problem(
        Settings(calendar=calendar, **chosen | (settings or {})),
        bases,
        {team.name: team for team in teams},
        {one.name: one for one in works},
        **more,
    )


def case(*works, **more):
    return pipeline.prepare(problem(*works, **more))


def piece(work, number, n, teams, start, end, minutes=None):
    """`piece("A", 1, 0, "T1 T2", "08:00", "10:00")` is on the first day."""
    return Piece(work, number, day(n), tuple(teams.split()), minutes or at(end) - at(start), at(start), at(end))


def ely():
    return build_problem(read_tables(ELY))
