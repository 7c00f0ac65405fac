"""Works and their phases."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from geo_scheduler.model import NO_DEADLINE, Base, Calendar, Phase, Status, Table, Tables, Team, Text, Work
from geo_scheduler.model.calendar import minute_of

from ..schema import TABLES
from ..schema.tables import PHASE_COLUMNS
from ..words import listed, shown
from .calendars import local_moment
from .customers import with_customers
from .latecomers import heading_of, status_column, status_notes, statuses
from .links import link_faults, with_groups, with_order, with_waits
from .phase_sites import with_phase_sites
from .rows import Report, Row, rows_of


@dataclass
class Context:
    """What works are checked against.

    In a `live` workspace, a work that cannot be done as it stands is blocked, and is no fault. Unless the
    reading is `strict`, so is one that names a team or a base which has gone.
    """

    bases: Mapping[str, Base]
    teams: Mapping[str, Team]
    proximity: Mapping[str, Mapping[str, int]]
    outage_notice_days: int
    live: bool = False
    strict: bool = True

    @cached_property
    def team_counts(self) -> Counter[str]:
        """Teams at each base; empty if a team's base is unknown, which is a fault of its own."""
        counts = Counter(team.base for team in self.teams.values())
        return counts if counts.keys() <= self.bases.keys() else Counter()

    def calendar_at(self, base: str) -> Calendar:
        """Return a base's calendar. The first base's stands in for one that is yet to be chosen."""
        known = self.bases.get(base) or next(iter(self.bases.values()), None)
        return known.calendar if known else Calendar()


def build_works(tables: Tables, context: Context, report: Report, *, sites_only: bool) -> dict[str, Work]:
    table = tables.tables.get("works", Table())
    late = {heading_of(table, column) for column in TABLES["works"].latecomers}
    unknown = set(table.columns) - TABLES["works"].by_name.keys() - late
    may_lack_deadlines = sites_only or not unknown  # else one of those may well hold them
    rows = rows_of(tables, "works", report, ["deadline"] if may_lack_deadlines else [])
    names = {row.text("work") for row in rows} - {""}
    phase_rows: dict[str, list[Row]] = defaultdict(list)
    for row in rows_of(tables, "phases", report):
        if row.known("work", names, "works"):
            phase_rows[row.text("work")].append(row)
        else:
            _phase(row, "", context)  # for the faults of its other cells
    said = statuses(table)
    stateless = status_column(table) == "state"
    works: dict[str, Work] = {}
    for row in rows:
        name = row.text("work")
        work = _work(row, phase_rows.pop(name, []), said.get(name, "open"), context)
        if stateless:
            work = replace(work, location=replace(work.location, state=""))
        if tables.record and work.status == "open" and name in tables.record.statuses:
            work = replace(work, status=tables.record.statuses[name].status)
        if tables.record and name in tables.record.statuses:
            work = replace(work, status_day=tables.record.statuses[name].day)
        if name:
            works.setdefault(name, work)
    works = with_phase_sites(works, tables, context.bases, report.notes)
    if not sites_only:
        report.notes += status_notes(tables)
        _block_idle(works, report)
        if works and "deadline" not in table.columns:
            report.notes.append(Text("There is no deadline column, so every work is backlog, and none can be late."))
        works = with_groups(works, tables, context.outage_notice_days, report.notes)
        works = with_customers(works, tables, report.notes)
        works = with_waits(works, tables, report.notes)
        works = with_order(works, tables, report, strict=context.strict)
        if context.strict:  # otherwise planning blocks the works concerned
            report.faults += link_faults(works, context.teams.values(), tables)
    return works


def _block_idle(works: Mapping[str, Work], report: Report) -> None:
    idle = [name for name, work in works.items() if not work.phases and work.status == "open"]
    for name in idle:
        report.blocked[name] = Text("It has no hours. Give its hours, its phases or an estimate.")
    if idle:
        report.notes.append(
            Text(
                "Works with neither phases nor estimated hours take no time, and are not scheduled ({count}): {works}.",
                count=len(idle),
                works=listed(idle),
            )
        )


def _work(row: Row, phase_rows: list[Row], status: Status, context: Context) -> Work:
    name = row.text("work")
    if name in context.bases:
        row.fault(
            "work", Text('"{name}" is also the name of a base.', name=shown(name)), Text("Rename one of the two.")
        )
    with row.report.blocking(name, when=not context.strict):
        crew = _crew(row, context)
        row.known("region", context.proximity, "proximity")
        base = _base(row, crew, context)
    estimate = row.get("estimated_hours", 0)
    is_forecast = not phase_rows and not row.text("hours")
    calendar = context.calendar_at(base)
    deadline, deadline_time = _day_and_time(row, "deadline", calendar)
    materials_date, materials_time = _day_and_time(row, "materials_date", calendar)
    return Work(
        name=name,
        deadline=deadline or NO_DEADLINE,
        deadline_time=deadline_time,
        phases=_phases(row, phase_rows, base, context),
        type=row.text("type"),
        importance=row.get("importance", Work.importance),
        materials_date=materials_date,
        materials_time=materials_time,
        estimated_minutes=estimate if is_forecast else 0,
        base=base,
        crew=crew,
        skills=frozenset(row.get("skills", ())),
        description=row.text("description"),
        location=row.location,
        region=row.text("region"),
        travel_minutes=row.get("travel_hours"),
        call_out=row.get("call_out", False),
        status=status,
        extra=row.extra,
        origin=row.origin,
        any_base=len(context.bases) > 1 and not any(map(row.text, ("base", "lead_team", "crew"))),
    )


def _day_and_time(row: Row, column: str, calendar: Calendar) -> tuple[date | None, int | None]:
    if not (given := row.get(column)):
        return None, None
    moment = local_moment(given, calendar)
    return moment.date(), minute_of(moment.date(), moment) or None


def _crew(row: Row, context: Context) -> tuple[str, ...]:
    lead = (row.text("lead_team"),) if row.known("lead_team", context.teams, "teams") else ()
    crew = row.get("crew") if row.known("crew", context.teams, "teams") else ()
    return tuple(dict.fromkeys(lead + crew))


def _base(row: Row, crew: Sequence[str], context: Context) -> str:
    if row.text("base"):
        base = row.text("base") if row.known("base", context.bases, "bases") else ""
    else:
        base = context.teams[crew[0]].base if crew else next(iter(context.bases)) if len(context.bases) == 1 else ""
    for team in (context.teams[name] for name in crew):
        if base and team.base != base and team.base in context.bases:
            row.fault(
                "lead_team" if team.name == row.text("lead_team") else "crew",
                Text("Team {team} belongs to {own}, but the work to {base}.", team=team.name, own=team.base, base=base),
                Text("Choose a team of the work's base, or change the base."),
            )
    return base


def _phases(work: Row, rows: list[Row], base: str, context: Context) -> tuple[Phase, ...]:
    if not rows:
        if work.text("hours"):
            return (_phase(work, base, context),)
        if estimate := work.get("estimated_hours"):
            with work.report.blocking(work.text("work"), when=True):
                return (_phase(work, base, context, estimate),)
        if any(work.text(column) for column in ("fixed_date", "shift")):
            problem = Text("The work has a fixed date or a shift, but no hours.")
            work.fault("hours", problem, Text("Give its hours, or clear those cells."))
        return ()
    phases = sorted(((_phase(row, base, context), row) for row in rows), key=lambda pair: pair[0].number)
    if all(row.get("phase") for row in rows):
        for before, (phase, row) in zip([0, *(phase.number for phase, _ in phases)], phases, strict=False):
            if phase.number > before + 1:
                problem = Text("Work {work} has no phase {missing}.", work=work.text("work"), missing=before + 1)
                row.fault("phase", problem, Text("Number its phases 1, 2, 3 and so on, with no gaps."))
    _check_own_phase(work, sum(phase.minutes for phase, _ in phases), len(phases))
    return tuple(phase for phase, _ in phases)


def _check_own_phase(work: Row, total: int, count: int) -> None:
    """Refuse a phase's cells on a work that has rows in `phases`, but for the sum of their hours."""
    for column in (column.name for column in PHASE_COLUMNS):
        if work.text(column) and not (column == "hours" and abs(work.get("hours", total) - total) <= count):
            problem = Text("This work also has rows in the phases table.")
            work.fault(column, problem, Text("Clear this cell, or delete those rows."))


def _phase(row: Row, base: str, context: Context, estimate: int = 1) -> Phase:
    minutes, teams, fixed = row.get("hours", estimate), row.get("teams", 1), row.get("fixed_date")
    outage = row.get("outage", fixed is not None or teams > 1)
    optimistic, pessimistic = row.get("optimistic_hours"), row.get("pessimistic_hours")
    if row.get("hours") and optimistic is not None and optimistic > minutes:
        row.fault("optimistic_hours", Text("This is more than the phase's hours."), Text("Lower it, or clear it."))
    if row.get("hours") and pessimistic is not None and pessimistic < minutes:
        row.fault("pessimistic_hours", Text("This is less than the phase's hours."), Text("Raise it, or clear it."))
    with row.report.blocking(row.text("work"), when=context.live):
        _check_teams(row, teams, base, context.team_counts)
    return Phase(
        number=row.get("phase", 1),
        minutes=minutes,
        teams=teams,
        fixed_date=fixed,
        shift=row.get("shift"),
        outage=outage,
        notice_days=row.get("notice_days", context.outage_notice_days if outage else 0),
        optimistic=optimistic,
        pessimistic=pessimistic,
        extra=row.extra if row.layout.name == "phases" else {},
        origin=row.origin,
    )


def _check_teams(row: Row, teams: int, base: str, counts: Counter[str]) -> None:
    if not counts:
        return
    if base and teams > counts[base]:
        problem = Text(
            "Teams needed: {teams}; base {base} has only {count}.", teams=teams, base=base, count=counts[base]
        )
    elif teams > max(counts.values()):
        problem = Text("Teams needed: {teams}; no base has more than {count}.", teams=teams, count=max(counts.values()))
    else:
        return
    row.fault("teams", problem, Text("Ask for fewer teams, add teams, or give the work to another base."))
