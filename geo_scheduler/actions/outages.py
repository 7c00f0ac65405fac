"""A workspace's outages: what has been announced, marking one so, and accepting a new date for one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Phase, Piece, Problem, Schedule, Tables, Text, clock, refusal
from geo_scheduler.model.outages import ProposedDate, announced_window, group_of, is_outage, members_by_phase
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.promises import as_it_was_told
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.inputs import differences

from .surveying import present, tables_now

STAND_IN = "workspace.example_stand_in"  # the id of the example's quick first schedule, of which nobody has heard


def published_schedule(workspace: Workspace) -> Schedule:
    """Return the one schedule that can have been announced. A window that came from a mark goes with that mark."""
    publication = workspace.published()
    if publication is None or publication.schedule == workspace.recall(STAND_IN):
        return Schedule()
    then = workspace.load(publication.schedule).case.problem
    marked = {(mark.phase, mark.day, (mark.start, mark.end)) for mark in then.promises}
    schedule = workspace.schedule_now(publication.schedule)
    pieces = (replace(p, announced=None) if (p.phase, p.day, p.announced) in marked else p for p in schedule.pieces)
    schedule = replace(schedule, pieces=tuple(pieces)) if marked else schedule
    _, tables = tables_now(workspace)
    if then.outage_groups or any(row.get("outage_group") for name in ("works", "phases") for row in tables.rows(name)):
        return as_it_was_told(then, present(workspace).problem, schedule)
    return schedule


def coming_outages(problem: Problem, schedule: Schedule) -> dict[tuple[str, int], list[Piece]]:
    """Return the pieces of each open work's outage that have not begun, the nearest first.

    They go by work and phase, and those of a shared outage by its first.
    """
    found: dict[tuple[str, int], list[Piece]] = {}
    firsts: dict[tuple[str, date], tuple[str, int]] = {}
    for piece in sorted(schedule.pieces, key=lambda piece: piece.when):
        if is_outage(problem, piece):
            work = problem.works[piece.work]
            first_day = max(problem.first_day(work.base), schedule.replanned_from or piece.day)
            if work.status == "open" and piece.day >= first_day:
                outage = piece.work, piece.phase
                if group := group_of(problem, piece):
                    outage = firsts.setdefault((group, piece.day), outage)
                found.setdefault(outage, []).append(piece)
    return found


def mark_announced(workspace: Workspace, problem: Problem, pieces: Collection[Piece]) -> None:
    """Record that customers have been told the windows of one outage's pieces, in place of any earlier ones."""
    rows = {}
    for piece in pieces:
        window = announced_window(problem, piece, Schedule(tuple(pieces)))
        if window is None:
            words = Text("{work}, phase {phase}, has no times yet.", work=piece.work, phase=piece.phase)
            raise refusal(words, Text("Make an optimised schedule, and publish it."))
        row = {"work": piece.work, "phase": str(piece.phase), "date": str(piece.day)}
        start = f"{window.start // 60:02}:{window.start % 60:02}"  # after midnight, the hours count on from 24
        rows[piece.work, piece.phase, piece.day] = row | {"start": start, "end": clock(window.end)}
    outages = {member for piece in pieces for member in _members(problem, piece.work, piece.phase)}
    workspace.update(lambda tables: _without(tables, "announcements", outages).adding("announcements", rows.values()))


def unmark(workspace: Workspace, work: str, phase: int) -> None:
    outages = _members(present(workspace).problem, work, phase)
    workspace.update(lambda tables: _without(tables, "announcements", outages))


def _members(problem: Problem, work: str, phase: int) -> set[tuple[str, int]]:
    """Return an outage's phases: all those of its group, if it is shared."""
    return members_by_phase(problem).get((work, phase), {(work, phase)})


def has_only_marks_changed(workspace: Workspace, schedule: int) -> bool:
    """Whether nothing has changed since a schedule was made but the announcements, and pins that it keeps.

    Marking or pinning what it has already is no news.
    """
    _, tables = tables_now(workspace)
    saved = workspace.load(schedule)
    record = saved.case.problem.record
    if record and tables.record and record.revision != tables.record.revision:
        return False
    then = workspace.tables_of(schedule)
    changed = set(differences(then, tables))
    if not changed or not changed <= {"announcements", "pins"}:
        return False
    return all(_keeps_pin(saved.schedule, row) for row in tables.rows("pins") if row not in then.rows("pins"))


def _keeps_pin(schedule: Schedule, pin: Mapping[str, str]) -> bool:
    work, phase = outage_of(pin)
    teams = set(filter(None, pin.get("teams", "").split(";")))
    pieces = schedule.by_work.get(work, ())
    return any((p.phase, str(p.day)) == (phase, pin.get("date")) and teams <= set(p.teams) for p in pieces)


def outage_of(row: Mapping[str, str]) -> tuple[str, int]:
    """Return the work and the phase that a table's row is about."""
    number = row.get("phase", "")
    return row.get("work", ""), int(number) if number.isdecimal() else 1


def _without(tables: Tables, name: str, outages: Collection[tuple[str, int]]) -> Tables:
    rows = [row for row in tables.rows(name) if outage_of(row) not in outages]
    if len(rows) == len(tables.rows(name)):
        return tables
    return tables.with_rows(name, rows) if rows else tables.without(name)


def accept_dates(workspace: Workspace, proposals: Iterable[ProposedDate]) -> None:
    """Make proposed dates the fixed ones, if they still give full notice. A pin to the old date goes with it."""
    problem = present(workspace).problem
    days: dict[tuple[str, int], date] = {}
    for proposal in proposals:
        _check(problem, proposal)
        days |= dict.fromkeys(_members(problem, proposal.work, proposal.phase), proposal.day)
    workspace.update(lambda tables: _without(with_fixed_dates(tables, days), "pins", days))


def with_fixed_dates(tables: Tables, days: Mapping[tuple[str, int], date]) -> Tables:
    """Change the fixed dates of those of these phases that have one."""
    for name in ("phases", "works"):  # a work of one phase may hold it in its own row
        before = list(tables.rows(name))
        rows = [
            {**row, "fixed_date": str(days[outage_of(row)])}
            if row.get("fixed_date") and outage_of(row) in days
            else row
            for row in before
        ]
        tables = tables if rows == before else tables.with_rows(name, rows)
    return tables


def still_applies(problem: Problem, proposal: ProposedDate) -> bool:
    """Whether the outage is still to do, and still has the fixed date that it could not keep."""
    work = problem.works.get(proposal.work)
    if not work or work.status != "open":
        return False
    return any(phase.fixed_date == proposal.fixed_date for phase in _phases_of(problem, proposal))


def _phases_of(problem: Problem, proposal: ProposedDate) -> list[Phase]:
    """Any member of a shared outage may be the one that gives it its date, or its notice."""
    members = _members(problem, proposal.work, proposal.phase)
    return [phase for name, number in members for phase in problem.works[name].phases if phase.number == number]


def _check(problem: Problem, proposal: ProposedDate) -> None:
    again = Text("Replan, for a new proposal.")
    if not still_applies(problem, proposal):
        raise refusal(Text("{work} has changed since this date was proposed.", work=proposal.work), again)
    work = problem.works[proposal.work]
    notice = max(phase.notice_days for phase in _phases_of(problem, proposal))
    with_notice = problem.after_notice(work.base, problem.today_at(work.base), notice)
    if proposal.day < max(with_notice, problem.first_day(work.base)):
        words = Text(
            "{day} is now too soon for {work} to have full notice.", day=day_name(proposal.day), work=work.name
        )
        raise refusal(words, again)
