"""The reserves, and what stands in for the months that their table does not reach."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date

from geo_scheduler.model import Reserve, Settings, Tables, Text, Work, month_of

from .rows import Report, rows_of


def build_reserves(
    tables: Tables, settings: Settings, bases: Collection[str], works: Mapping[str, Work], report: Report, *, live: bool
) -> tuple[Reserve, ...]:
    """Return the reserves. In a live workspace they go on for as long as the plan does; files hold what they say."""
    minutes: dict[tuple[str, str], Counter[date]] = defaultdict(Counter)
    order = []
    for row in rows_of(tables, "reserves", report):
        row.known("base", bases, "bases")
        month, held = row.get("month"), row.get("hours", 0)
        for base in [row.text("base")] if row.text("base") else bases:
            minutes[row.text("type"), base][month] += held
            order.append((row.text("type"), month, base))
    used = {*settings.types, *(work.type for work in works.values())}
    for name in sorted({name for name, _ in minutes} - used):
        report.notes.append(
            Text(
                "No work or setting has the type {type}, so its reserve is planned but not held for emergencies.",
                type=name,
            )
        )
    given = tuple(Reserve(kind, month, base, minutes[kind, base][month]) for kind, month, base in dict.fromkeys(order))
    if report.faults:
        return given
    report.notes += dict.fromkeys(_running_out(minutes, settings, live=live))
    return given + tuple(_carried_on(minutes, settings)) if live else given


def _carried_on(minutes: Mapping[tuple[str, str], Mapping[date, int]], settings: Settings) -> Iterator[Reserve]:
    """Each month past the table's last takes the same month of an earlier year, which knows its season, or the last."""
    for (kind, base), given in minutes.items():
        last = max(given)
        month = month_of(last, 1)
        while month < month_of(settings.start, settings.planning_months):
            same_month = max((other for other in given if other.month == month.month), default=last)
            yield Reserve(kind, month, base, given[same_month])
            month = month_of(month, 1)


def _running_out(
    minutes: Mapping[tuple[str, str], Mapping[date, int]], settings: Settings, *, live: bool
) -> Iterator[str]:
    for (kind, _), given in minutes.items():
        if max(given) >= month_of(settings.schedule_until):
            continue
        month = f"{max(given):%Y-%m}"
        if live:
            yield Text(
                "The reserves of {type} end in {month}. Later months take the year before's hours, "
                "or else that month's.",
                type=kind,
                month=month,
            )
        elif kind in settings.types and settings.types[kind].emergency:
            yield Text("The reserves of {type} end in {month}, so none is held after it.", type=kind, month=month)
