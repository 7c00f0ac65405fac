"""The examples that ship with the package."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from .model import DAY, Calendar, Tables, Text, month_of, refusal
from .now import now

EXAMPLES: tuple[str, ...] = ("coquimbo", "ely-2002")
FOLLOWS_TODAY = {"coquimbo"}
DATE_COLUMNS = {"deadline", "materials_date", "fixed_date", "first_day", "last_day", "date"}
NEAR_MONTHS = 3


def example_tables(name: str, today: date | None = None) -> Tables:
    """Return an example, with the whole path of its road file. The dates of `coquimbo` follow `today`."""
    from .tables import read_tables
    from .tables.checking.calendars import local_times

    if name not in EXAMPLES:
        problem = Text("There is no example called {name}.", name=name)
        raise refusal(problem, Text("Choose one of {names}.", names=", ".join(EXAMPLES)))
    tables = read_tables(_shipped("data") / name)
    if file := tables.settings.get("roads", {}).get("file"):
        tables = _with_road_file(tables, str(_shipped("maps") / Path(file).name))
    return _moved(tables, today or local_times(tables, now())[""].date()) if name in FOLLOWS_TODAY else tables


def example_files(name: str, today: date | None = None) -> dict[str, bytes]:
    """Return an example as a folder that stands alone: its tables, settings, credits and road file."""
    from .tables import tables_files

    tables = example_tables(name, today)
    files = {"README.md": (_shipped("data") / name / "README.md").read_bytes()}
    if file := tables.settings.get("roads", {}).get("file"):
        files[Path(file).name] = Path(file).read_bytes()
        tables = _with_road_file(tables, Path(file).name)
    return tables_files(tables) | files


def _shipped(folder: str) -> Path:
    """A wheel holds `data` and `maps` inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parent
    return inside if (inside := package / "_shipped" / folder).is_dir() else package.parent / folder


def _with_road_file(tables: Tables, file: str) -> Tables:
    return replace(tables, settings={**tables.settings, "roads": {**tables.settings["roads"], "file": file}})


def _moved(tables: Tables, today: date) -> Tables:
    """Return the tables as if they had been written today."""
    move = _mover(tables, today)

    def cell(column: str, text: str) -> str:
        if text and column == "month":
            return f"{month_of(today, _months(tables, date.fromisoformat(f'{text}-01'))):%Y-%m}"
        return move(date.fromisoformat(text)).isoformat() if text and column in DATE_COLUMNS else text

    moved = {
        name: replace(table, rows=tuple({column: cell(column, row[column]) for column in row} for row in table.rows))
        for name, table in tables.tables.items()
    }
    dates = {key: move(date.fromisoformat(tables.settings[key])).isoformat() for key in ("start", "schedule_until")}
    return replace(tables, tables=moved, settings={**tables.settings, **dates})


def _months(tables: Tables, day: date) -> int:
    start = date.fromisoformat(tables.settings["start"])
    return (day.year - start.year) * 12 + day.month - start.month


def _mover(tables: Tables, today: date) -> Callable[[date], date]:
    """Near dates keep their count of working days from the start, so that the teams always have as much time.

    Later dates keep their count of months, so that the peak stays within one.
    """
    import holidays

    start, place = date.fromisoformat(tables.settings["start"]), tables.settings["calendar"]
    years = {start.year, start.year + 1, today.year, today.year + 1}
    calendar = Calendar(holidays=frozenset(holidays.country_holidays(place["country"], place["subdivision"], years)))
    near, day = {start: today}, today
    for written in calendar.workdays_between(start + DAY, month_of(start, NEAR_MONTHS) - DAY):
        near[written] = day = calendar.next_workday(day)
    return lambda written: near.get(written) or month_of(today, _months(tables, written)) + (written.day - 1) * DAY
