"""Which of a project's rows an imported one stands for, in the two tables where its key cannot tell.

A team has a row for each set of working days, and a day may hold several absences.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import count, product
from typing import TypeAlias

from .checking.absences import absence_of
from .checking.values import split_list
from .schema.setting_names import HOURS_OF_A_DAY

Row: TypeAlias = Mapping[str, str]
Key: TypeAlias = tuple[str, ...]  # a row's identifying cells, then its count among rows that share them


def workdays_of(row: Row) -> tuple[str, ...]:
    return split_list(row.get("workdays", ""))


def _by_team(rows: Mapping[Key, Row]) -> dict[str, dict[Key, Row]]:
    teams: dict[str, dict[Key, Row]] = defaultdict(dict)
    for key, row in rows.items():
        teams[key[0]][key] = row
    return teams


def matched_teams(rows: Mapping[Key, Row], known: Mapping[Key, Row]) -> dict[Key, Row]:
    """Return rows of `teams`, each under the key of the known row that it replaces, or else under a new one."""
    known_of = _by_team(known)
    keys: dict[Key, Key] = {}
    for team, own in _by_team(rows).items():
        keys |= _paired(own, known_of[team])
        unused = ((team, str(n)) for n in count(len(known_of[team]) + 1))
        keys |= {key: next(unused) for key in own if key not in keys}
    return {keys[key]: row for key, row in rows.items()}


def _paired(rows: Mapping[Key, Row], known: Mapping[Key, Row]) -> dict[Key, Key]:
    """Pair one team's rows by the days that they share. Sharing none, a row adds days, if the file has fewer rows."""
    paired: dict[Key, Key] = {}
    pairs = sorted(product(rows, known), key=lambda pair: _likeness(rows[pair[0]], known[pair[1]]), reverse=True)
    for key, other in pairs:
        days = set(workdays_of(rows[key]))
        may_replace = not days or not days.isdisjoint(workdays_of(known[other])) or len(rows) >= len(known)
        if may_replace and key not in paired and other not in paired.values():
            paired[key] = other
    return paired


def _likeness(row: Row, known: Row) -> tuple[bool, bool, int, int]:
    """The same days are best, then all the known row's days, then most of them; failing any, the team's main row."""
    days = set(workdays_of(row))
    known_days = set(workdays_of(known))
    return days == known_days, bool(known_days) and known_days <= days, len(days & known_days), len(known_days)


def in_step_with(row: Row, changed: Row) -> Row | None:
    """Return a team's row once cells of another of its rows have changed, or None if that has taken all its days."""
    shared = {column: text for column, text in changed.items() if column not in (*HOURS_OF_A_DAY, "workdays")}
    if not workdays_of(row):
        return {**row, **shared}
    left = [day for day in workdays_of(row) if day not in workdays_of(changed)]
    return {**row, **shared, "workdays": ";".join(left)} if left else None


def matched_absences(rows: Mapping[Key, Row], known: Mapping[Key, Row]) -> dict[Key, Row]:
    """Return rows of `absences`. One that overlaps a known one of the same first day corrects its times."""
    unclaimed = _by_team({key: row for key, row in known.items() if key not in rows})
    matched = {}
    for key, row in rows.items():
        others = {} if key in known else unclaimed[key[0]]
        same = next((other for other in others if _is_corrected(others[other], row)), key)
        others.pop(same, None)
        matched[same] = row
    return matched


def _is_corrected(earlier: Row, row: Row) -> bool:
    was = absence_of(earlier)
    now = absence_of(row)
    if was is None or now is None:
        return False
    return was.start.date() == now.start.date() and was.start < now.end and now.start < was.end
