"""A rained-off day and a sick team, each as one change to the tables."""

from datetime import date, datetime, time

from geo_scheduler.model import Tables, Text, refusal


def with_absence(tables: Tables, team: str, first_day: date, last_day: date | None = None, reason: str = "") -> Tables:
    """Return the tables with a team away.

    Args:
        tables: They are not changed.
        team: Its name.
        first_day: Its first day away or, as a `datetime`, the time at which it stops.
        last_day: Its last day away or, as a `datetime`, the time at which it is back. By default, the first day.
        reason: Any words, for the `absences` table.
    """
    _require(team, [row["team"] for row in tables.rows("teams")])
    first = _cell(first_day)
    last = _cell(last_day) if last_day else first.partition(" ")[0]
    return tables.adding("absences", [{"team": team, "first_day": first, "last_day": last, "reason": reason}])


def _cell(day: date) -> str:
    """Midnight is no time, here as in the tables."""
    if isinstance(day, datetime) and day.time() != time():
        return day.isoformat(" ", "minutes")
    return f"{day:%Y-%m-%d}"


def with_rain(tables: Tables, day: date, base: str = "") -> Tables:
    """Return the tables with a day rained off.

    Args:
        tables: They are not changed.
        day: The day that is lost or, as a `datetime`, the time from which it is.
        base: The base whose teams stay in; by default, all do.
    """
    if base:
        _require(base, [row["base"] for row in tables.rows("bases")])
    for team in dict.fromkeys(row["team"] for row in tables.rows("teams") if base in ("", row["base"])):
        tables = with_absence(tables, team, day, reason="rain")
    return tables


def _require(name: str, known: list[str]) -> None:
    if name not in known:
        cure = Text("Use one of: {names}.", names=", ".join(dict.fromkeys(known)))
        raise refusal(Text("There is no team or base called {name}.", name=name), cure)
