"""A clean table as a grid to edit, and the edited grid as tables again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from typing import Any

import pandas as pd

from geo_scheduler.locale import translate
from geo_scheduler.model import Table, Tables, Text
from geo_scheduler.tables.checking.values import BadValue, value_of
from geo_scheduler.tables.editing import followed_through, typed_in
from geo_scheduler.tables.matching import workdays_of
from geo_scheduler.tables.reading.references import match_names
from geo_scheduler.tables.schema import TABLES, Column

ROW = "#"  # each row's number, as faults give it; empty on a new row
FIRST_ROW = 2
_ANY_NUMBER = Column("", "", "number", low=-1e15, high=1e15)


@dataclass(frozen=True)
class EditorGrid:
    """One table of `tables`, with these columns, in one language. With `times`, a date can be given a time of day."""

    tables: Tables
    name: str
    columns: Sequence[str]
    language: str
    times: bool = False

    def declared(self, name: str) -> Column | None:
        layout = TABLES[self.name]
        return layout.offered.get(name, layout.matrix)

    def shows_times(self, name: str) -> bool:
        """A column in which a cell has a time of day always shows them, so that editing it never drops one unseen."""
        column = self.declared(name)
        if column is None or column.kind != "moment":
            return False
        return self.times or any(" " in row.get(name, "") for row in self.tables.rows(self.name))

    def frame(self) -> pd.DataFrame:
        """Return the grid. Its columns are named by place, since a user's heading may be anything."""
        rows = self.tables.rows(self.name)
        series = {ROW: pd.Series(range(FIRST_ROW, FIRST_ROW + len(rows)), dtype="Int64")}
        for place, name in enumerate(self.columns):
            series[f"c{place}"] = self._series(self.declared(name), [row.get(name, "") for row in rows])
        return pd.DataFrame(series)

    def _series(self, column: Column | None, texts: list[str]) -> pd.Series:
        """Dates and numbers get their own editors, unless a faulty cell has to be shown as typed."""
        try:
            if column and column.kind in ("date", "moment"):
                days = [value_of(column, text) if text else None for text in texts]
                if not any(isinstance(day, datetime) and day.tzinfo for day in days):
                    return pd.Series(days, dtype="datetime64[s]")
            if column and column.kind in ("whole", "number", "hours"):
                return pd.Series([float(value_of(_ANY_NUMBER, text)) if text else None for text in texts], dtype=float)
        except BadValue:
            pass
        return pd.Series([self.word(column, text) for text in texts], dtype="string")

    def word(self, column: Column | None, text: str) -> str:
        if column and column.kind == "flag" and text in ("true", "false"):
            return translate(Text("yes") if text == "true" else Text("no"), self.language)
        return column.choice_heading(text, self.language) if column and text in column.choices else text

    def edited(self, frame: pd.DataFrame) -> Tables:
        """Return the tables with the grid's edits, and with renamed or removed records followed through."""
        before = self.tables.tables.get(self.name, Table())
        shown, pairs = self.frame().to_dict("records"), []
        for record in frame.to_dict("records"):
            place = None if pd.isna(record[ROW]) else int(record[ROW]) - FIRST_ROW
            old, was = ({}, {}) if place is None else (before.rows[place], shown[place])
            if any((new := self._row(record, was, old)).values()):
                pairs.append((old, new))
        if self.name == "teams":
            _rename_whole_teams(pairs)
        required = TABLES[self.name].required
        kept = [n for n in self.columns if n in before.columns or n in required or any(new[n] for _, new in pairs)]
        columns = tuple(dict.fromkeys([*before.columns, *kept]))
        table = Table(columns, tuple({name: new[name] for name in columns} for _, new in pairs))
        return match_names(self._followed(replace(self.tables, tables={**self.tables.tables, self.name: table}), pairs))

    def _row(self, record: Mapping[str, Any], was: Mapping[str, Any], old: Mapping[str, str]) -> dict[str, str]:
        row = {}
        for place, name in enumerate(self.columns):
            cell = _cell(record[f"c{place}"])
            untouched = was and cell == _cell(was[f"c{place}"])
            row[name] = old.get(name, "") if untouched else typed_in(self.declared(name), cell, self.language)
        return row

    def _followed(self, tables: Tables, pairs: Sequence[tuple[Mapping[str, str], Mapping[str, str]]]) -> Tables:
        if self.name not in ("works", "teams", "bases", "items", "equipment"):
            return tables
        key = TABLES[self.name].key[0]
        was, now = ({row.get(key, "") for row in each.rows(self.name)} - {""} for each in (self.tables, tables))
        gone = was - now
        renamed = {
            old[key]: new[key] for old, new in pairs if old.get(key) in gone and new[key] and new[key] not in was
        }
        still_there = {old.get(key, "") for old, _ in pairs}  # a name blanked by mistake must not cost its phases
        return followed_through(tables, self.name, renamed, gone - still_there)


def _rename_whole_teams(pairs: Sequence[tuple[Mapping[str, str], dict[str, str]]]) -> None:
    """Carry a new name over to the team's rows for its other days. Rows that share a day were never one team."""
    taken = {old.get("team") for old, _ in pairs}
    for old, new in pairs:
        if old and new["team"] and new["team"] not in taken:
            own = [(was, now) for was, now in pairs if was.get("team") == old.get("team")]
            days = [day for was, _ in own for day in workdays_of(was) or [""]]
            for was, now in own if len(days) == len(set(days)) else ():
                if now["team"] == was.get("team"):
                    now["team"] = new["team"]


def _cell(value: Any) -> str | float | date:
    if pd.isna(value):
        return ""
    if isinstance(value, pd.Timestamp):
        value = value.date() if value.time() == time() else value.to_pydatetime()
    cell: str | float | date = value
    return cell
