"""A rained-off day and a sick team, each as one change to the tables."""

from datetime import date

from geo_scheduler.model import Tables, Text, refusal


def with_absence(tables: Tables, team: str, first_day: date, last_day: date | None = None, reason: str = "") -> Tables:
    """Return the tables with a team away.

    Args:
        tables: They are not changed.
        team: Its name.
        first_day: Its first day away.
        last_day: Its last; by default, the same.
        reason: Any words, for the `absences` table.
    """
    _require(team, [row["team"] for row in tables.rows("teams")])
    row = {"team": team, "first_day": str(first_day), "last_day": str(last_day or first_day), "reason": reason}
    return tables.adding("absences", [row])


def with_rain(tables: Tables, day: date, base: str = "") -> Tables:
    """Return the tables with a day rained off.

    Args:
        tables: They are not changed.
        day: The day that is lost.
        base: The base whose teams stay in; by default, all do.
    """
    if base:
        _require(base, [row["base"] for row in tables.rows("bases")])
    for row in tables.rows("teams"):
        if base in ("", row["base"]):
            tables = with_absence(tables, row["team"], day, reason="rain")
    return tables


def _require(name: str, known: list[str]) -> None:
    if name not in known:
        cure = Text("Use one of: {names}.", names=", ".join(known))
        raise refusal(Text("There is no team or base called {name}.", name=name), cure)
