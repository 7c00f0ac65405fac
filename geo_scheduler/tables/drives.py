"""Adding a few driving times to the `travel` table."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

from geo_scheduler.model import Table, Tables

from .matrix import NOT_GIVEN, SEPARATOR, PackedRow, cells_of


def with_drives(tables: Tables, minutes: Mapping[tuple[str, str], int]) -> Tables:
    """Return the tables with these times, by origin and destination. A new site's other times are left as not given."""
    if not minutes:
        return tables
    table = tables.tables["travel"] if tables.rows("travel") else Table(("site",))
    columns = (*table.columns, *dict.fromkeys(site for leg in minutes for site in leg if site not in table.columns[1:]))
    index = {column: place for place, column in enumerate(columns)}
    known = (cells_of(row, table.columns) for row in table.rows)
    new = ([site] for site in columns[len(table.columns) :])
    rows = []
    for cells in chain(known, new):
        filled = cells + [NOT_GIVEN] * (len(columns) - len(cells))
        for (origin, site), drive in minutes.items():
            if origin == cells[0]:
                filled[index[site]] = str(drive)
        rows.append(PackedRow(index, SEPARATOR.join(filled)))
    return replace(tables, tables={**tables.tables, "travel": Table(columns, tuple(rows), table.file)})
