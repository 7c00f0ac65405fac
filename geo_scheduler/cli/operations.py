"""`emergency`, `materials`, `what-if` and `risk`."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from .options import (
    Excel,
    Input,
    MaybeOutFolder,
    Previous,
    Roads,
    ScheduleFile,
    Seconds,
    Seed,
    day,
    day_option,
    keep_apart,
    pair,
)

if TYPE_CHECKING:
    from geo_scheduler.operations.what_if import Scenario

MOMENTS = ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"]


def emergency(
    input: Input,
    schedule: ScheduleFile,
    place: Annotated[str, typer.Option(metavar="TEXT", help="An address, a town, coordinates, or a work or base.")],
    hours: Annotated[float, typer.Option(min=0.1, max=240, metavar="N", help="Of all its teams together.")],
    when: Annotated[
        datetime | None, typer.Option(formats=MOMENTS, metavar="'DATE HH:MM'", help="Default: now.")
    ] = None,
    teams: Annotated[int, typer.Option(min=1, metavar="N", help="How many teams it needs.")] = 1,
    skill: Annotated[list[str] | None, typer.Option(metavar="NAME", help="A skill that it needs.")] = None,
    accept: Annotated[int | None, typer.Option(min=1, metavar="RANK", help="Send this choice, and replan.")] = None,
    out: MaybeOutFolder = None,
    roads: Roads = None,
    seconds: Seconds = 10,
    excel: Excel = "",
) -> None:
    """Rank the teams that could go to an emergency, and send one."""
    from geo_scheduler import api
    from geo_scheduler.exports import outputs
    from geo_scheduler.model import clock
    from geo_scheduler.operations.emergencies import local_now

    from . import terminal

    tables = api.read(input)
    result = api.check(tables, schedule, roads=roads)
    call = api.Emergency(place, when or local_now(result.case.problem), hours, teams, frozenset(skill or ()))
    ranking = api.rank_teams(result, call)
    rows = (
        (
            *(n, ", ".join(c.teams), clock(c.arrival), c.coming_from),
            *(", ".join(c.displaced_works), ", ".join(c.next_works), " ".join(c.warnings)),
        )
        for n, c in enumerate(ranking.choices, 1)
    )
    terminal.table(["Rank", "Teams", "Arrives", "Now", "Displaces", "Goes on with", ""], rows, words=7)
    terminal.section("Notes", ranking.scene.notes)
    if accept is None:
        terminal.say("\nTo send one and replan, add --accept RANK --out DIR.")
        return
    if out is None or accept > len(ranking.choices):
        raise typer.BadParameter(f"--accept takes a rank from 1 to {len(ranking.choices)}, and needs --out DIR.")
    keep_apart(input, out)
    tables, after = api.accept_emergency(tables, result, ranking, ranking.choices[accept - 1], seconds=seconds)
    moved = api.changes(result.schedule, after.schedule)
    terminal.say()
    terminal.summary(after)
    terminal.moves(moved)
    files = outputs.schedule_files(after, excel=excel) | outputs.change_files(moved, excel)
    terminal.save(out, files | outputs.input_files(tables, excel=excel))
    terminal.say(f"{out / 'input'} holds your tables with the emergency, {ranking.name}. Use it as INPUT from now on.")


def materials(
    input: Input,
    schedule: ScheduleFile,
    today: Annotated[date | None, day_option(help="Orders due before this day are late. Default: today.")] = None,
    out: MaybeOutFolder = None,
    roads: Roads = None,
    excel: Excel = "",
) -> None:
    """List the purchase orders that a schedule needs, and flag the late ones."""
    from geo_scheduler import api
    from geo_scheduler.exports import outputs

    from . import terminal

    found = api.purchases(api.check(input, schedule, roads=roads), today=today)
    rows = (
        (o.order_date, "LATE" * o.late, o.base, o.item, f"{o.quantity:f} {o.unit}", o.need_date, ", ".join(o.works))
        for o in found.orders
    )
    terminal.table(["Order by", "", "Base", "Item", "Quantity", "Needed", "For"], rows, words=7)
    terminal.say(f"\nOrders: {len(found.orders)}. Already late: {sum(order.late for order in found.orders)}.")
    if out:
        terminal.save(out, outputs.purchase_files(found, excel))


def risk(
    input: Input,
    schedule: ScheduleFile,
    runs: Annotated[int, typer.Option(min=1, max=100_000, metavar="N", help="How many times to simulate it.")] = 1000,
    seed: Seed = 1,
    out: MaybeOutFolder = None,
    roads: Roads = None,
    excel: Excel = "",
) -> None:
    """Give each work's chance of meeting its deadline, and each outage's of being ready."""
    from geo_scheduler import api
    from geo_scheduler.exports import outputs

    from . import terminal

    found = api.risk(api.check(input, schedule, roads=roads), runs=runs, seed=seed)
    terminal.say(f"From {runs} runs of the schedule, with no replanning. The least likely come first.")
    terminal.section("Deadlines", [f"{c.chance:4.0%}  {c.work}, due {c.day}" for c in found.deadlines])
    terminal.section("Outages", [f"{c.chance:4.0%}  {c.work}, phase {c.phase}, on {c.day}" for c in found.outages])
    if out:
        terminal.save(out, outputs.risk_files(found, excel))


def what_if(
    input: Input,
    teams: Annotated[list[str] | None, typer.Option(metavar="BASE=N", help="Teams more, or fewer: North=-1.")] = None,
    overtime: Annotated[list[float] | None, typer.Option(metavar="HOURS", help="Other overtime a day.")] = None,
    deadline: Annotated[list[str] | None, typer.Option(metavar="WORK=DATE", help="A moved deadline.")] = None,
    outage: Annotated[list[str] | None, typer.Option(metavar="WORK/PHASE=DATE", help="A moved fixed date.")] = None,
    rule: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Classic, with this priority rule.")] = None,
    previous: Previous = None,
    roads: Roads = None,
    seconds: Seconds = 10,
    seed: Seed = 1,
) -> None:
    """Compare changes side by side, a column for each option given. Nothing is written."""
    from geo_scheduler import api

    from . import terminal

    scenarios = [api.Scenario(name=f"overtime {hours:g} h", overtime_hours=hours) for hours in overtime or ()]
    scenarios += [api.Scenario(name=f"classic: {name}", priority_rule=name) for name in rule or ()]
    scenarios += _named_changes(teams or [], deadline or [], outage or [])
    with terminal.watching() as watch:
        watch.report("Scheduling each case…", None)
        outcomes = api.compare(input, scenarios, roads=roads, previous=previous, seconds=seconds, seed=seed)
    peak_hours = ["To find in peak months (h)", *(str(outcome.hours_to_find) for outcome in outcomes)]
    terminal.figures({outcome.name: outcome.figures for outcome in outcomes}, [peak_hours])
    for outcome in outcomes:
        terminal.peaks(outcome.peaks, f"Peak months: {outcome.name}")


def _named_changes(teams: list[str], deadlines: list[str], outages: list[str]) -> Iterator["Scenario"]:
    from geo_scheduler.operations.what_if import Scenario

    for text in teams:
        base, more = pair(text, "BASE=1 or BASE=-1")
        yield Scenario(name=f"teams {text}", teams={base: _whole(more)})
    for text in deadlines:
        work, when = pair(text, "WORK=2027-02-15")
        yield Scenario(name=f"deadline {text}", deadlines={work: day(when)})
    for text in outages:
        name, when = pair(text, "WORK/2=2027-02-15")
        work, phase = pair(name, "WORK/2=2027-02-15", "/")
        yield Scenario(name=f"outage {text}", outages={(work, _whole(phase)): day(when)})


def _whole(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise typer.BadParameter(f"{text} is not a whole number.") from None
