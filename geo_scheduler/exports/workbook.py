"""A result as a formatted workbook."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from geo_scheduler.maps.palette import team_colours
from geo_scheduler.model import Result, TeamDay, Text
from geo_scheduler.model.outages import announced_window, lost_verdict
from geo_scheduler.model.timeline import timeline_of
from geo_scheduler.operations.groupings import suggested_groups
from geo_scheduler.planning.materials import purchases
from geo_scheduler.scheduling.checker.states import NAMES, count_states

from .book import WARNING, Book
from .covers import cover_listing
from .equipment import equipment_listing
from .groupings import grouping_listing
from .listings import Listing, capacity_listing, full_schedule_table, outage_listing, plan_listing
from .names import distinct
from .stops import CREDIT, DESCRIBED, StopExtras, describe_stop, phase_of, time_text
from .summary import notes_of

# fmt: off
HEADINGS = {
    "address": Text("Address"), "base": Text("Base"), "capacity": Text("Capacity"), "cure": Text("What to do"),
    "date": Text("Date"), "description": Text("Description"), "driving": Text("Driving"), "end": Text("End"),
    "extended": Text("Extra month"), "fixed": Text("Fixed date"), "forecast": Text("Forecast"), "hours": Text("Hours"),
    "item": Text("Item"), "kind": Text("Kind"), "kit": Text("Kit"),
    "late": Text("Late"), "leaves": Text("Leaves"), "load": Text("Load"),
    "message": Text("Warning"), "month": Text("Month"), "need_date": Text("Needed on"), "net": Text("Hours to spare"),
    "notify_by": Text("Notify by"), "order_date": Text("Order by"), "outage": Text("Outage"),
    "overtime": Text("Overtime"), "partners": Text("With"), "peak": Text("Peak"), "phase": Text("Phase"),
    "programmed": Text("Programmed"), "quantity": Text("Quantity"), "reserve": Text("Reserve"),
    "reserved": Text("Reserved"), "returns": Text("Returns"), "start": Text("Start"), "team": Text("Team"),
    "teams": Text("Teams"), "town": Text("Town"), "unit": Text("Unit"), "work": Text("Work"),
    "working": Text("On site"), "works": Text("Works"),
    "announced": Text("Announced"), "announced_start": Text("Announced start"), "announced_end": Text("Announced end"),
    "break_start": Text("Break start"), "break_end": Text("Break end"), "customers": Text("Customers"),
    "customer_hours": Text("Customer-hours without power"), "outage_group": Text("Outage group"),
    "equipment": Text("Equipment"), "machine": Text("Machine"), "comes_from": Text("Comes from"),
    "leave_by": Text("Leave by"), "move_hours": Text("Hours to move"), "clash": Text("Cannot be there in time"),
    "suggestion": Text("Suggestion"), "possible_date": Text("Possible date"), "outages_saved": Text("Outages saved"),
    "hours_before": Text("Hours apart"), "hours_after": Text("Hours together"), "note": Text("Note"),
    "customer_hours_before": Text("Customer-hours apart"), "customer_hours_after": Text("Customer-hours together"),
    "neighbour": Text("Neighbour"), "hours_there": Text("Hours with its driving"),
}
FIGURES = {
    "works_due": Text("Works due"), "works_on_time": Text("Works on time"), "works_finished": Text("Works finished"),
    "days_late": Text("Days late"), "fixed_missed": Text("Fixed dates missed"), "rules_broken": Text("Rules broken"),
    "work_hours": Text("Hours of work"), "unscheduled_hours": Text("Hours left unscheduled"),
    "travel_hours": Text("Hours of driving"), "overtime_hours": Text("Hours of overtime"),
    "score": Text("Score: driving plus overtime"), "longest_day_hours": Text("Longest day, in hours"),
    "mean_lead_days": Text("Mean lead time, in days"), "utilisation": Text("Utilisation"),
    "short_phases_split": Text("Short phases split"), "phases_left_open": Text("Phases left open for days"),
}
# fmt: on
_TEAM_COLUMNS = (
    "date",
    "leaves",
    "start",
    "end",
    "returns",
    "work",
    "phase",
    "hours",
    "outage",
    "partners",
    *DESCRIBED,
)
_AFTER_USERS_COLUMNS = (
    "announced_start",
    "announced_end",
    "break_start",
    "break_end",
)  # so that those keep their places


def result_workbook(result: Result, language: str = "en") -> bytes:
    """Return the summary, warnings, plan, capacity, workload, schedule, outages, machines, materials and days."""
    book, case = Book(language), result.case
    book.sheet(Text("Summary"), (Text("Summary"), case.problem.settings.name or " "), _summary(result))
    _add(book, Text("Warnings"), Listing(("message", "cure", "work", "team", "date"), list(_warnings(result))))
    _add(book, Text("Plan"), plan_listing(case))
    _mark(book, Text("Capacity"), capacity_listing(case), "net", "<")
    if case.plan.covers:
        _add(book, Text("Neighbours"), cover_listing(case))
    _mark(book, Text("Workload"), _workload(result.review.days), "overtime", ">")
    _add(book, Text("Schedule"), _schedule(result))
    _add(book, Text("Outages"), outage_listing(case, result.schedule))
    if groupings := suggested_groups(case, result.schedule):
        _add(book, Text("Outages to group"), grouping_listing(case, groupings))
    if case.problem.equipment:
        _add(book, Text("Equipment"), equipment_listing(case, result.schedule))
    _add(book, Text("Materials"), _materials(result))
    _add_teams(book, result)
    return book.content()


def _add(book: Book, name: str, listing: Listing) -> Any:
    return book.sheet(name, [HEADINGS.get(column, column) for column in listing.columns], listing.rows)


def _mark(book: Book, name: str, listing: Listing, column: str, sign: str) -> None:
    """Add a sheet, with the cells of one column coloured where they are on one side of zero."""
    place = listing.columns.index(column)
    rule = {"type": "cell", "criteria": sign, "value": 0, "format": book.style(WARNING)}
    _add(book, name, listing).conditional_format(1, place, max(1, len(listing.rows)), place, rule)


def _summary(result: Result) -> Iterator[tuple[Any, ...]]:
    settings = result.case.problem.settings
    if result.lost_outages:
        yield (lost_verdict(result.lost_outages),)
    yield from ((Text("Method"), result.method), (Text("First day"), settings.start))
    yield Text("Last day"), settings.schedule_until
    yield from ((label, getattr(result.review.figures, name)) for name, label in FIGURES.items())
    if result.review.figures.customer_hours:
        yield HEADINGS["customer_hours"], result.review.figures.customer_hours
    yield Text("Works in all"), len(result.review.states)
    yield from ((NAMES[state], count) for state, count in count_states(result.review.states).items())
    if result.lines:
        yield (CREDIT,)


def _warnings(result: Result) -> Iterator[tuple[Any, ...]]:
    for lost in result.lost_outages:
        yield lost.message, "" if lost.left_out else Text("Tell its customers."), lost.work, "", lost.day
    for proposal in result.proposed_dates:
        yield proposal.message, Text("Accept that date, or give it another."), proposal.work, "", proposal.fixed_date
    for breach in result.review.breaches:
        message = Text("Rule {rule}: {message}", rule=breach.rule, message=breach.message)
        yield message, "", breach.work, breach.team, breach.day
    for delay in result.review.delays:
        yield delay.cause, delay.cure, delay.work, "", result.case.problem.works[delay.work].due
    for load in result.case.plan.months:
        if load.net < 0:
            message = Text("Base {base} is {hours} hours short this month.", base=load.base, hours=-load.net / 60)
            yield message, Text("Hire, work overtime, or move deadlines."), "", "", load.month
    yield from ((note,) for note in notes_of(result))


def _workload(days: Sequence[TeamDay]) -> Listing:
    figures = ("working", "driving", "reserve", "load", "overtime")
    rows = [(day.day, day.team, day.base, *(getattr(day, name) / 60 for name in figures)) for day in days]
    return Listing(("date", "team", "base", *figures), sorted(rows, key=lambda row: row[0]))


def _schedule(result: Result) -> Listing:
    """Return the rows of `schedule.csv`, which can be edited here and checked."""
    table = full_schedule_table(result.case, result.schedule)
    kinds = {"work": HEADINGS["work"], "reserve": HEADINGS["reserve"]}
    rows = []
    for row in table.rows:
        day, team, kind, work, phase, start, end, hours, *rest = row.values()
        rows.append(
            (date.fromisoformat(day), team, kinds[kind], work, phase and int(phase), start, end, float(hours), *rest)
        )
    return Listing(table.columns, rows)


def _materials(result: Result) -> Listing:
    columns = ("order_date", "need_date", "item", "quantity", "unit", "base", "late", "kit", "works")
    orders = purchases(result.case, result.schedule).orders
    return Listing(
        columns, [(*(getattr(order, name) for name in columns[:-1]), "; ".join(order.works)) for order in orders]
    )


def _add_teams(book: Book, result: Result) -> None:
    teams, days = result.case.problem.teams, defaultdict(list)
    for day in result.review.days:
        days[day.team].append(day)
    extras = StopExtras(result.case, (*_TEAM_COLUMNS, *_AFTER_USERS_COLUMNS))
    columns = (*_TEAM_COLUMNS, *extras.columns, *_AFTER_USERS_COLUMNS)
    wishes = (re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", _sheet_title(book, team)) for team in teams)
    names = distinct(wishes, ["History", *book.workbook.sheetnames], longest=31)
    for name, (team, colour) in zip(names, team_colours(teams).items(), strict=True):
        rows = [row for day in days[team] for row in _team_rows(result, day, extras)]
        _add(book, name, Listing(columns, rows)).set_tab_color(colour)


def _sheet_title(book: Book, team: str) -> str:
    return book.say(Text("Team {team}", team=team)) if team.isdigit() else team


def _team_rows(result: Result, day: TeamDay, extras: StopExtras) -> Iterator[tuple[Any, ...]]:
    case = result.case
    pause = timeline_of(case.problem, day).pause if day.stops else None
    for number, stop in enumerate(day.stops, 1):
        window = announced_window(case.problem, stop, result.schedule) or (None, None)
        rest = (pause.start, pause.end) if pause and number == 1 else (None, None)
        leaves, returns = day.leaves if number == 1 else None, day.returns if number == len(day.stops) else None
        yield (
            day.day,
            *map(time_text, (leaves, stop.start, stop.end, returns)),
            *(stop.work, stop.phase, stop.minutes / 60, phase_of(case, stop).outage or None),
            "; ".join(team for team in stop.teams if team != day.team),
            *describe_stop(case, stop),
            *extras.of(stop.work, stop.phase, day.team),
            *map(time_text, (*window, *rest)),
        )
    if day.reserve:
        yield day.day, "", "", "", "", HEADINGS["reserve"], None, day.reserve / 60
