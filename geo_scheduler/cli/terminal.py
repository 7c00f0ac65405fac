"""What the commands print. Users' text is never read as markup."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.markup import escape
from rich.table import Table

from geo_scheduler.model import NO_DEADLINE, Delay, Figures, MonthLoad, Plan, Result, Tables, Watch, WorkState
from geo_scheduler.model.outages import LostOutage, lost_verdict
from geo_scheduler.model.text import Text, Value, clock
from geo_scheduler.operations.groupings import CAVEAT, suggested_groups
from geo_scheduler.scheduling.checker.states import NAMES, count_states, verdict
from geo_scheduler.tables import write_files

if TYPE_CHECKING:
    from geo_scheduler.scheduling.changes import Change

MOST_LINES = 15
SUGGESTED = 5
TO_ACCEPT = "To accept one, make it that phase's fixed_date, and replan."
TO_GROUP = "To do so, give them one outage_group."


def _console(*, stderr: bool = False) -> Console:
    console = Console(markup=False, emoji=False, highlight=False, stderr=stderr)
    if not console.is_terminal:
        console.width = 200  # a file or a pipe is not a narrow screen
    return console


def say(line: str = "", style: str = "") -> None:
    _console().print(line, style=style, soft_wrap=True)


def section(title: str, lines: Sequence[str], style: str = "bold", most: int | None = MOST_LINES) -> None:
    if lines:
        say(f"\n{title} ({len(lines)})", style)
        for line in lines[:most]:
            say(f"  {line}")
        if most and len(lines) > most:
            say(f"  … and {len(lines) - most} more.")


def table(headings: Sequence[str], rows: Iterable[Sequence[Value]], *, words: int = 1) -> None:
    """Print a table whose first `words` columns are text, and the rest figures."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for n, heading in enumerate(headings):
        grid.add_column(heading, justify="left" if n < words else "right", overflow="fold")
    for row in rows:
        grid.add_row(*(Text("{value}", value=value) for value in row))
    say()
    _console().print(grid)


@contextmanager
def watching() -> Iterator[Watch]:
    """Show the step under way, on a line that a terminal rewrites."""
    with _console(stderr=True).status("Reading…") as status:

        def report(words: str, share: float | None) -> None:
            status.update(escape(words if share is None else f"{words} ({share:.0%})"))

        yield Watch(report)


def save(folder: Path, files: Mapping[str, bytes]) -> None:
    written = write_files(folder, files)
    names = dict.fromkeys(name.split("/")[0] + "/" * ("/" in name) for name in written)
    say(f"\nWrote {folder / next(iter(names))}" if len(names) == 1 else f"\nWrote to {folder}: {', '.join(names)}")


def account(tables: Tables) -> None:
    section("Read", tables.account, most=None)


def figures(columns: Mapping[str, Figures], more: Iterable[Sequence[Value]] = ()) -> None:
    rows = [
        ("Works due that are on time", *(f"{f.works_on_time} of {f.works_due}" for f in columns.values())),
        *(
            (label, *(getattr(f, name) for f in columns.values()))
            for label, name in {
                "Fixed dates missed": "fixed_missed",
                "Rules broken": "rules_broken",
                "Work done (h)": "work_hours",
                "Work left unscheduled (h)": "unscheduled_hours",
                "Driving (h)": "travel_hours",
                "Overtime (h)": "overtime_hours",
                "Score: driving + overtime": "score",
                "Longest day (h)": "longest_day_hours",
                "Mean lead time (days)": "mean_lead_days",
                "Short phases split": "short_phases_split",
                "Phases left open for days": "phases_left_open",
            }.items()
        ),
        ("Normal hours used", *(f"{f.utilisation:.0%}" for f in columns.values())),
    ]
    if any(f.customer_hours for f in columns.values()):
        rows.append(("Customer-hours without power", *(f.customer_hours for f in columns.values())))
    table(["", *columns], [*rows, *more])


def peaks(months: Iterable[MonthLoad], title: str = "Peak months") -> None:
    lines = [f"{m.month:%Y-%m}, {m.base}: {-m.net / 60:.1f} h must be found." for m in months if m.net < 0]
    section(title, lines, "bold yellow")


def covers(plan: Plan) -> None:
    section("A neighbouring base could help", [cover.message for cover in plan.covers])


def delay_line(delay: Delay) -> str:
    ends = f"ends {delay.finish}" if delay.finish else "not finished"
    due = "no deadline" if delay.deadline == NO_DEADLINE else f"due {delay.deadline}"
    if delay.deadline_time is not None:
        due += f" {clock(delay.deadline_time)}"
    return f"{delay.work} ({due}, {ends}): {delay.cause} {delay.cure}".strip()


def states(
    found: Sequence[WorkState],
    rules_broken: int = 0,
    needless_stops: int = 0,
    *,
    listed: Collection[str] = (),
    lost: Collection[LostOutage] = (),
) -> None:
    """Account for every work. Those already `listed` with their causes are not listed again."""
    counts = count_states(found)
    parts = ", ".join(f"{NAMES[state].lower()} {count}" for state, count in counts.items() if count)
    say(f"\nAll {len(found)} works: {parts}." if found else "\nThere are no works.", "bold")
    for state, style in (("late", "bold yellow"), ("blocked", "bold red")):
        own = (one for one in found if one.state == state and one.work not in listed)
        section(NAMES[state], [f"{one.work}: {one.reason}".strip() for one in own], style)
    stops = sorted((stop for one in found for stop in one.unconfirmed), key=lambda stop: stop.when)
    lines = [f"{stop.day}  {stop.work}, phase {stop.phase} ({', '.join(stop.teams)})" for stop in stops]
    section("Stops gone by with no report", lines, "bold yellow")
    level, words = verdict(counts, len(stops), rules_broken, needless_stops)
    if lost:
        level = "bad"
        words = Text("{problem} {cure}", problem=lost_verdict(lost), cure=words)
    say(f"\n{words}", {"good": "bold green", "doubtful": "bold yellow", "bad": "bold red"}[level])


def breaches(result: Result, most: int | None = MOST_LINES) -> None:
    section("Rules broken", [f"Rule {b.rule}. {b.message}" for b in result.review.breaches], "bold red", most)


def outages(result: Result, to_accept: str) -> None:
    """Say what customers must hear. It comes before anything else."""
    if result.lost_outages:
        say(lost_verdict(result.lost_outages), "bold red")
        for lost in result.lost_outages:
            say(f"  {lost.message}")
        say()
    if result.proposed_dates:
        say(f"New dates proposed. {to_accept}", "bold yellow")
        for proposal in result.proposed_dates:
            say(f"  {proposal.message}")
        say()


def groupings(result: Result, to_group: str) -> None:
    if found := suggested_groups(result.case, result.schedule):
        section("Nearby outages that could be one", [f"{one.works}: {one.saving}" for one in found], most=SUGGESTED)
        say(f"  {CAVEAT} {to_group}")


def summary(
    result: Result,
    beside: Result | None = None,
    *,
    tables: Tables | None = None,
    to_accept: str = TO_ACCEPT,
    to_group: str = TO_GROUP,
) -> None:
    outages(result, to_accept)
    problem, delays = result.case.problem, result.review.delays
    settings, first = problem.settings, result.schedule.replanned_from or problem.settings.start
    say(settings.name or "Schedule", "bold")
    say(f"{first} to {settings.schedule_until}. Works: {len(result.case.in_scope)}. Teams: {len(problem.teams)}.")
    figures({r.method: r.review.figures for r in (result, beside) if r})
    breaches(result)
    section("Late works", [delay_line(delay) for delay in delays if delay.late], "bold yellow")
    section("Not late, but unfinished or off a fixed date", [delay_line(d) for d in delays if not d.late])
    peaks(result.case.plan.months)
    covers(result.case.plan)
    if tables:
        account(tables)
    section("Notes", result.notes, most=MOST_LINES + len(tables.notes if tables else ()))
    groupings(result, to_group)
    listed = {delay.work for delay in delays}
    states(result.review.states, len(result.review.breaches), listed=listed, lost=result.lost_outages)


def moves(found: Sequence["Change"]) -> None:
    if not found:
        say("\nNothing moved.")
        return
    section("Changes", [change.message for change in found])
    say(f"  Teams affected: {', '.join(sorted({team for change in found for team in change.teams}))}")
