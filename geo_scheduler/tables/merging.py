"""Merging tables row by row and cell by cell. What the new ones lack stays as it is."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from geo_scheduler.model import Origin, Table, Tables

from .checking.latecomers import date_column, heading_of
from .checking.materials import shelf_of
from .editing import with_settings
from .matching import Key, Row, in_step_with, matched_absences, matched_teams
from .matrix import NOT_GIVEN, SEPARATOR, PackedRow, cells_of
from .schema import TABLES, flatten
from .schema.tables import COUNT_DATE, CUSTOMERS, LOCATION, PHASE_COLUMNS, PHASE_LINKS

ROAD_FILE = "roads.file"
_KEYS = {  # for the tables in which two rows may well be alike
    "absences": ("team", "first_day"),
    "receipts": ("item", "base", "date"),
    "headers": ("table", "typed"),
}
_MATCHERS = {"teams": matched_teams, "absences": matched_absences}
_OF_A_PHASE = [column.name for column in PHASE_COLUMNS]


def key_columns(name: str) -> tuple[str, ...]:
    return TABLES[name].key or _KEYS.get(name, ())


def keyed(tables: Tables, name: str, project: Tables) -> dict[Key, Row]:
    """Return a table's rows by what identifies them.

    `project` tells which base a row of stock with none means, and which of a team's rows or absences one stands for.
    """
    rows = _by_own_cells(tables, name, project)
    if name in _MATCHERS and tables is not project:
        return _MATCHERS[name](rows, _by_own_cells(project, name, project))
    return rows


def _by_own_cells(tables: Tables, name: str, project: Tables) -> dict[Key, Row]:
    seen, rows = Counter[Key](), {}
    for row in tables.rows(name):
        cells = {**row, "base": shelf_of(project, row)[1]} if name in ("stock", "receipts") else row
        key = tuple(cells.get(column, "") for column in key_columns(name))
        seen[key] += 1
        rows[*key, str(seen[key])] = row
    return rows


def merged(current: Tables, new: Tables, *, since: Tables | None = None, overrule: bool = True) -> Tables:
    """Return `current` with the rows of `new` added, or laid over those of the same key.

    With `since`, only what differs from those earlier tables is taken; and without `overrule`, not even that
    where `current` differs from them too. Rows of `progress` are only ever added.
    """
    earlier, tables = since or Tables(), dict(current.tables)
    new = _under_our_headings(new, current)
    earlier = _under_our_headings(earlier, current)
    project = current if current.rows("bases") else new
    for name, table in new.tables.items():
        ours = current.tables.get(name)
        if not table.columns or table == earlier.tables.get(name):
            continue
        if ours is None or not ours.rows:
            tables[name] = table
        elif name == "progress":
            tables[name] = _table([(row, None) for row in ours.rows] + _with_origins(table, name), ours, table)
        elif TABLES[name].matrix:
            keeps_ours = not overrule and ours != earlier.tables.get(name)
            tables[name] = ours if keeps_ours else _merged_square(name, ours, table)
        else:
            tables[name] = _merged_rows(name, current, new, earlier, project, overrule=overrule)
    result = _with_their_settings(replace(current, tables=tables), new, earlier, overrule=overrule)
    return _hours_in_one_place(result, new)


def _with_origins(table: Table, name: str) -> list[tuple[Row, Origin | None]]:
    return [(row, table.origin(place, name)) for place, row in enumerate(table.rows)]


def _table(rows: Collection[tuple[Row, Origin | None]], ours: Table, theirs: Table) -> Table:
    columns = tuple(dict.fromkeys([*ours.columns, *theirs.columns]))
    filled = tuple({column: row.get(column, "") for column in columns} for row, _ in rows)
    return Table(columns, filled, headers=theirs.headers, origins=tuple(origin for _, origin in rows))


def _merged_rows(name: str, current: Tables, new: Tables, earlier: Tables, project: Tables, *, overrule: bool) -> Table:
    theirs, before = new.tables[name], keyed(earlier, name, project)
    rows: dict[Key, tuple[Row, Origin | None]] = {
        key: (row, None) for key, row in keyed(current, name, project).items()
    }
    counted_on = date_column(current.tables[name], COUNT_DATE) if name == "stock" else None
    given = keyed(new, name, project)
    taken: list[tuple[Key, Row]] = []
    for place, (key, row) in enumerate(given.items()):
        was = before.get(key)
        changed = {column: text for column, text in row.items() if was is None or was.get(column, "") != text}
        if not changed:
            continue
        if key not in rows:
            rows[key] = row, theirs.origin(place, name)
            taken.append((key, {column: text for column, text in row.items() if text}))
            continue
        ours = rows[key][0]
        if not overrule:
            changed = {c: text for c, text in changed.items() if ours.get(c, "") == (was or {}).get(c, "")}
        if counted_on and counted_on not in row and changed.get("quantity", ours["quantity"]) != ours["quantity"]:
            changed[counted_on] = ""  # a new count is not of the old one's day
        rows[key] = {**ours, **changed}, theirs.origin(place, name)
        taken.append((key, changed))
    if name == "teams":
        _keep_in_step(rows, rows.keys() - given.keys(), taken)
    return _table(rows.values(), current.tables[name], theirs)


def _keep_in_step(
    rows: dict[Key, tuple[Row, Origin | None]], unlisted: Collection[Key], taken: Collection[tuple[Key, Row]]
) -> None:
    """Carry what was taken for a team over to those of its rows that the file lacks."""
    for key in unlisted:
        for changed in (cells for other, cells in taken if other[0] == key[0]):
            row = in_step_with(rows[key][0], changed)
            if row is None:
                del rows[key]
                break
            rows[key] = row, None


def _merged_square(name: str, ours: Table, theirs: Table) -> Table:
    """Times between sites that only one of the tables has are marked as not given, and are never made up."""
    corner = ours.columns[0]
    if name != "travel" or set(ours.columns[1:]) <= set(theirs.columns[1:]):
        return theirs
    sites = list(dict.fromkeys([*ours.columns[1:], *theirs.columns[1:]]))
    times: dict[str, dict[str, str]] = {}
    for table in (ours, theirs):
        for row in table.rows:
            site, *cells = cells_of(row, table.columns)
            times.setdefault(site, {}).update(zip(table.columns[1:], cells, strict=True))
    index = {column: place for place, column in enumerate([corner, *sites])}
    lines = (SEPARATOR.join([site, *(own.get(other, NOT_GIVEN) for other in sites)]) for site, own in times.items())
    return Table(tuple(index), tuple(PackedRow(index, line) for line in lines), theirs.file)


def _under_our_headings(new: Tables, current: Tables) -> Tables:
    """Latecomers keep their headings as typed, so one office's "Situação" must be put under another's "status"."""
    tables = dict(new.tables)
    for name in tables.keys() & current.tables.keys():
        for column in TABLES[name].latecomers:
            theirs = heading_of(tables[name], column)
            ours = heading_of(current.tables[name], column)
            if theirs and ours and ours not in tables[name].columns:
                tables[name] = _with_heading(tables[name], theirs, ours)
    return replace(new, tables=tables)


def _with_heading(table: Table, old: str, new: str) -> Table:
    columns = tuple(new if column == old else column for column in table.columns)
    rows = tuple({new if column == old else column: text for column, text in row.items()} for row in table.rows)
    return replace(table, columns=columns, rows=rows)


def _with_their_settings(current: Tables, new: Tables, earlier: Tables, *, overrule: bool) -> Tables:
    ours, theirs, before = (flatten(tables.settings) for tables in (current, new, earlier))
    changed = {key: theirs.get(key) for key in theirs | before if theirs.get(key) != before.get(key)}
    if not overrule:
        changed = {key: value for key, value in changed.items() if ours.get(key) == before.get(key)}
    tables = with_settings(current, changed) if changed else current
    return replace(tables, folder=new.folder) if changed.get(ROAD_FILE) else tables


def _hours_in_one_place(tables: Tables, new: Tables) -> Tables:
    """A work's hours stand in its own row or in `phases`. Where the new tables put them in the other, they move."""
    in_rows = {row.get("work") for row in new.rows("works") if row.get("hours")}
    in_phases = {row.get("work") for row in new.rows("phases")}
    counts = Counter(row.get("work") for row in tables.rows("phases"))
    lone = {row.get("work"): row for row in tables.rows("phases") if counts[row.get("work")] == 1}
    lone = {name: row for name, row in lone.items() if name in in_rows - in_phases}
    phased = {row.get("work") for row in tables.rows("works") if row.get("hours")} & (in_phases - in_rows)
    if not lone and not phased:
        return tables
    works = tables.tables["works"]
    phases = tables.tables["phases"]
    late = (CUSTOMERS, *PHASE_LINKS, *LOCATION)
    headings = {column: (heading_of(works, column), heading_of(phases, column)) for column in late}

    def moved(row: Row) -> Row:
        if row.get("work") in phased:
            return {column: "" if column in _OF_A_PHASE else text for column, text in row.items()}
        own = lone.get(row.get("work"), {})
        cells = {column: own.get(column, "") for column in _OF_A_PHASE}
        is_located = any(row.get(column) for column in ("lat", "address", "town"))
        for column, (ours, theirs) in headings.items():
            if theirs and not (is_located and column in LOCATION):
                cells[column.name if column in LOCATION else ours or theirs] = own.get(theirs, "")
        return {**row, **{column: text for column, text in cells.items() if text and not row.get(column)}}

    rows = [(moved(row), origin) for row, origin in _with_origins(works, "works")]
    added = Table(tuple(dict.fromkeys(column for row, _ in rows for column in row)), headers=works.headers)
    kept = phases.only("phases", [row.get("work") not in lone for row in phases.rows])
    return replace(tables, tables={**tables.tables, "works": _table(rows, works, added), "phases": kept})


def disputed(current: Tables, new: Tables, since: Tables) -> Iterator[str]:
    """Yield the tables in which some cell has changed on both sides since the earlier tables, each in its own way."""
    theirs, ours = (merged(current, new, since=since, overrule=overrule) for overrule in (True, False))
    yield from (name for name, table in theirs.tables.items() if table != ours.tables.get(name))
    if theirs.settings != ours.settings:
        yield "settings"


def without_rows(tables: Tables, name: str, keys: Collection[Key]) -> Tables:
    if not keys or name not in tables.tables:
        return tables
    kept = tables.tables[name].only(name, [key not in keys for key in keyed(tables, name, tables)])
    return replace(tables, tables={**tables.tables, name: kept})
