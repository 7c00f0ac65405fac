"""A small invented depot whose clock the tests move. It starts on Monday 1 March 2027, in São Paulo's time."""

from datetime import date, datetime, time, timedelta
from itertools import count
from zoneinfo import ZoneInfo

from geo_scheduler.actions import importing, planning, reporting, status
from geo_scheduler.actions.intake import Options
from geo_scheduler.model import Progress, Tables
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace

MONDAY = date(2027, 3, 1)
ZONE = "America/Sao_Paulo"


def day(n):
    return MONDAY + timedelta(n)


def job(name, hours=4, due=18, **more):
    """A row of `works`, half an hour from the base. With `due=None` it is backlog."""
    row = {"work": name, "deadline": "" if due is None else str(day(due)), "hours": str(hours), "travel_hours": "0.5"}
    return row | {column: str(text) for column, text in more.items()}


def tables_of(**rows):
    tables = Tables()
    for name, own in rows.items():
        tables = tables.with_rows(name, [{column: str(text) for column, text in row.items()} for row in own])
    return tables


class Office:
    def __init__(self, folder, *works, teams=("T1", "T2"), settings=None, zone=ZONE, **rows):
        self.zone, self.ids = ZoneInfo(zone), count()
        self.workspace = Workspace.create(folder / "depot.sqlite", Tables())
        self.at(0, "06:00")
        crews = {"teams": [{"team": team, "base": "Base"} for team in teams]} if teams else {}
        rows = {"bases": [{"base": "Base"}]} | crews | rows
        tables = tables_of(works=works, **rows)
        importing.take_in(
            self.workspace, with_settings(tables, {"calendar.timezone": zone} | (settings or {})), Options()
        )

    def at(self, n, clock="18:00"):
        self.now = datetime.combine(day(n), time.fromisoformat(clock), self.zone)
        self.workspace = self.workspace.at(self.now)
        return self

    def send(self, *works, whole=False, answers=None, renamed=None, **rows):
        tables = tables_of(**({"works": works} if works else {}), **rows)
        return importing.take_in(self.workspace, tables, Options(whole, answers or {}, renamed or {}))

    def draft(self, **options):
        return planning.replan(self.workspace, **{"iterations": 60} | options)

    def publish(self, schedule=None, **options):
        return planning.publish(self.workspace, schedule or self.draft(**options), iterations=60)

    def result(self, schedule=None):
        return self.workspace.load(schedule or self.workspace.published().schedule)

    def pieces(self, work, schedule=None):
        return self.result(schedule).schedule.by_work.get(work, [])

    def days(self, work, schedule=None):
        return [(piece.day - MONDAY).days for piece in self.pieces(work, schedule)]

    def told(self):
        return self.standing().result.case.problem.record.told

    def report(self, piece, outcome="done", left=0, team=None, publication=None, report_id=None, reason=""):
        """Report as a tablet does."""
        said = Progress(piece.work, piece.phase, piece.day, outcome, left, reason, team or piece.teams[0])
        shown = publication or self.workspace.published().number
        assert reporting.report_from_tablet(self.workspace, report_id or f"report-{next(self.ids)}", shown, said)

    def finish(self, *works):
        for work in works:
            for piece in self.pieces(work):
                self.report(piece)

    def standing(self):
        return status.standing(self.workspace)

    def states(self):
        found = status.every_work(self.workspace, self.standing())
        assert len({state.work for state in found}) == len(found)
        return {state.work: state for state in found}

    def state(self, work):
        return self.states()[work].state
