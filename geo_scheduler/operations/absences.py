"""A rained-off day and a sick team, each as one change to the tables."""

from datetime import date

from geo_scheduler.model import Tables, Text, refusal


def with_absence(tables: Tables, team: str, first_day: date, last_day: date | None = None, reason: str = "") -> Tables:
    """Return the tables with a team away from the first day to the last."""
    _require(team, [row["team"] for row in tables.rows("teams")])
    row = {"team": team, "first_day": str(first_day), "last_day": str(last_day or first_day), "reason": reason}
    return tables.adding("absences", [row])


def with_rain(tables: Tables, day: date, base: str = "") -> Tables:
    """Return the tables with every team of a base, or of all bases, off for the day."""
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
