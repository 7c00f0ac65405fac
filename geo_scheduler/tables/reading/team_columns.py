"""A column of `works` that names teams, whatever its heading says."""

import re
from collections.abc import Collection
from dataclasses import replace

from geo_scheduler.model import Table, Text

from ..checking.latecomers import is_nothing
from ..checking.rows import Report
from ..schema import TABLES
from ..schema.office_headings import TEAM_HEADINGS
from ..words import gist, listed, shown
from .references import Names

_BETWEEN_TEAMS = re.compile(r"[;,/+&\n]|\s(?:e|y|and)\s", re.IGNORECASE)
_WORD_FOR_TEAM = re.compile(r"(equipe|equipo|team|crew|turma|cuadrilla|brigada)\s+", re.IGNORECASE)


def with_named_teams(works: Table, teams: Collection[str], report: Report) -> Table:
    """Take a column that mostly names known teams as `lead_team` or, if some cell names several, as `crew`."""
    names = Names(teams)
    if given := [column for column in ("lead_team", "crew") if column in works.columns]:
        return _with_lists_split(works, given[0], names, teams, report) if len(given) == 1 else works
    headed = [column for column in works.columns if gist(column) in TEAM_HEADINGS]
    for column in sorted(headed, key=lambda column: TEAM_HEADINGS[gist(column)]):
        cells = [row[column] for row in works.rows if not is_nothing(row[column])]
        if column == "teams" and all(text.isdigit() for text in cells):  # how many, not which
            continue
        crews = {text: _crew_in(text, names, teams) for text in dict.fromkeys(cells)}
        if 2 * sum(bool(crews[text]) for text in cells) > len(cells) and not _differs_by_phase(works, column):
            return _taken(works, column, crews, report)
    for column in works.columns:
        cells = [row[column] for row in works.rows if not is_nothing(row[column])]
        if cells and column not in TABLES["works"].by_name and (column in headed or _are_teams(cells, teams)):
            note = Text(
                '{file}: the column "{typed}" is kept but not used. Rename it lead_team if it names the team '
                "that must go, or teams if it says how many.",
                file=works.file,
                typed=column,
            )
            report.notes.append(note)
    return works


def _are_teams(cells: Collection[str], teams: Collection[str]) -> bool:
    return all(text in teams and not text.isdigit() for text in cells)


def _with_lists_split(works: Table, column: str, names: Names, teams: Collection[str], report: Report) -> Table:
    """Under our own headings too, people write `Alfa e Beta` or `Equipe Alfa`."""
    cells = {row[column] for row in works.rows} - {""}
    if all(names.proper(name) in teams for text in cells for name in text.split(";")):
        return works
    crews = {text: _crew_in(text, names, teams) for text in cells}
    return _taken(works, column, crews, report) if all(crews.values()) else works


def _crew_in(text: str, names: Names, teams: Collection[str]) -> list[str]:
    def team_called(typed: str) -> str:
        spellings = (names.proper(one) for one in (typed, _WORD_FOR_TEAM.sub("", typed, 1)))
        return next((name for name in spellings if name in teams), "")

    if whole := team_called(text):
        return [whole]
    crew = [team_called(part.strip()) for part in _BETWEEN_TEAMS.split(text) if part.strip()]
    return crew if all(crew) else []


def _differs_by_phase(works: Table, column: str) -> bool:
    given = {(row.get("work"), row[column]) for row in works.rows if row[column]}
    return "phase" in works.columns and len({work for work, _ in given}) < len(given)


def _taken(works: Table, column: str, crews: dict[str, list[str]], report: Report) -> Table:
    """Where a cell names no team, the column also stays as typed, so that nothing is lost."""
    name = "crew" if any(len(crew) > 1 for crew in crews.values()) else "lead_team"
    heading = works.headers.get(column, column)
    unknown = [shown(text) for text, crew in crews.items() if not crew]
    report.notes.append(
        Text(
            '{file}: the column "{typed}" names teams, and was read as {column}.',
            file=works.file,
            typed=heading,
            column=name,
        )
    )
    if unknown:
        note = Text(
            "{file}, column {column}: these are not in the teams table, so any team may go: {cells}.",
            file=works.file,
            column=heading,
            cells=listed(unknown, 5),
        )
        report.notes.append(note)
    columns = [*works.columns, name] if unknown else [name if one == column else one for one in works.columns]
    rows = [{**row, name: ";".join(crews.get(row[column], ()))} for row in works.rows]
    if name == "crew" and "teams" not in columns and "hours" in columns:  # a crew of two goes together
        columns.append("teams")
        rows = [{**row, "teams": str(row[name].count(";") + 1) if row["hours"] else ""} for row in rows]
    headers = {one: typed for one, typed in works.headers.items() if one in columns} | {name: heading}
    kept = tuple({one: row[one] for one in columns} for row in rows)
    return replace(works, columns=tuple(columns), rows=kept, headers=headers)
