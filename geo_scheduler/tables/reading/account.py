"""What a reading took: each table's file, sheet and rows."""

from collections.abc import Iterable, Iterator, Mapping

from geo_scheduler.model import Table, Text

from ..checking.latecomers import status_column, statuses
from ..words import listed, spans, table_word


def account_of(tables: Mapping[str, Table], settings_files: Iterable[str]) -> Iterator[str]:
    for name, table in tables.items():
        numbers: dict[str, list[int]] = {}
        for origin in (table.origin(place, name) for place in range(len(table.rows))) if table.origins else ():
            numbers.setdefault(origin.file, []).append(origin.row or 0)
        for file, own in (numbers or {table.file: list(table.numbers)}).items():
            words = {"table": table_word(name), "file": file}
            if own:
                yield Text("{table}: {file}, row {rows}.", rows=spans(own, 8), **words)
            else:
                yield Text("{table}: {file}.", **words)
    for file in dict.fromkeys(settings_files):
        yield Text("{table}: {file}.", table="settings", file=file)
    works = tables.get("works", Table())
    if left_out := [work for work, status in statuses(works).items() if status != "open"]:
        yield Text(
            'By the column "{column}", these are over or on hold, and get no teams: {works}.',
            column=status_column(works) or "",
            works=listed(left_out),
        )
