"""Works and phases in one sheet, and the cells that people leave blank or out."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from geo_scheduler.model import Fault, Table, Text

from ..checking.addresses import address_headings, whole_address
from ..checking.latecomers import candidates, heading_of
from ..checking.rows import Report
from ..schema import TABLES
from ..schema.tables import EQUIPMENT, LOCATION, OUTAGE_GROUP, WAIT_DAYS
from ..words import shown


def fill_works_down(table: Table) -> Table:
    """Give a later phase with no work the work of the row above."""
    rows: list[Mapping[str, str]] = []
    for row in table.rows:
        continues = rows and row.get("work") == "" and row.get("phase", "") not in ("", "1")
        rows.append({**row, "work": rows[-1]["work"]} if continues else row)
    return replace(table, rows=tuple(rows))


def name_after_places(table: Table, key: str, report: Report) -> Table:
    """Name the rows of a bare list of towns or addresses after them."""
    if (
        key in table.columns
        or not {"town", "address"} & set(table.columns)
        or {"deadline", "hours"} & set(table.columns)
    ):
        return table
    seen, rows = Counter[str](), []
    parts = address_headings(table.columns)
    for row in table.rows:
        town = row.get("town", "")
        name = " ".join(
            ", ".join(filter(None, (whole_address(row.get("address", ""), town, row, parts), town))).split()
        )
        seen[name] += 1
        rows.append({key: f"{name} ({seen[name]})" if name and seen[name] > 1 else name, **row})
    report.notes.append(
        Text("{file} has no column {column}, so each row is named after its place.", file=table.file, column=key)
    )
    return replace(table, columns=(key, *table.columns), rows=tuple(rows))


def split_phases(table: Table, report: Report, may_have_equipment: bool) -> tuple[Table, Table]:
    """Return the works and the phases of a sheet that has a row for each phase."""
    groups: dict[str | int, list[int]] = defaultdict(list)
    for place, row in enumerate(table.rows):
        groups[row["work"] or place].append(place)
    own = TABLES["phases"].by_name.keys() & set(table.columns) - {"work"}
    unknown = [name for name in table.columns if name not in TABLES["works"].by_name]
    own |= {name for name in unknown if any(_varies(table, name, places) for places in groups.values())}
    own |= {heading for column in (WAIT_DAYS, OUTAGE_GROUP) if (heading := heading_of(table, column))}
    own |= set(candidates(table, EQUIPMENT) if may_have_equipment else ())
    where = [column.name for column in LOCATION if column.name in table.columns]
    where += address_headings(table.columns).values() if where else ()
    own -= set(where)
    spread = {work for work, places in groups.items() if _is_at_several_sites(table, where, places)}
    work_columns = tuple(name for name in table.columns if name not in own)
    phase_columns = ("work", *(name for name in table.columns if name in own or (spread and name in where)))

    def work_row(work: str | int, places: Sequence[int]) -> dict[str, str]:
        """A work at several sites is itself at the first."""
        located = [place for place in places if any(table.rows[place][name] for name in where)]
        own_places = dict.fromkeys(where, located[:1]) if work in spread else {}
        return {name: _shared(table, name, own_places.get(name, places), report) for name in work_columns}

    works = [work_row(work, places) for work, places in groups.items()]
    phased = [place for place, row in enumerate(table.rows) if row["work"] and any(row[name] for name in own)]
    phases = [{name: table.rows[place][name] for name in phase_columns} for place in phased]
    for phase in phases:
        if spread and phase["work"] not in spread:
            phase.update(dict.fromkeys(where, ""))
        if not phase["phase"] and len(groups[phase["work"]]) == 1:
            phase["phase"] = "1"
    firsts = tuple(table.numbers[places[0]] for places in groups.values())
    return (
        replace(table, columns=work_columns, rows=tuple(works), numbers=firsts),
        replace(table, columns=phase_columns, rows=tuple(phases), numbers=tuple(table.numbers[n] for n in phased)),
    )


def _is_at_several_sites(table: Table, columns: Sequence[str], places: Sequence[int]) -> bool:
    return any(len({table.rows[place][column] for place in places} - {""}) > 1 for column in columns)


def _varies(table: Table, column: str, places: Sequence[int]) -> bool:
    return any(table.rows[place][column] not in ("", table.rows[places[0]][column]) for place in places)


def _shared(table: Table, column: str, places: Sequence[int], report: Report) -> str:
    """Return what a work's rows say in one of its own columns, and report any row that disagrees."""
    filled = [(table.numbers[place], text) for place in places if (text := table.rows[place][column])]
    for number, text in filled[1:]:
        if text != filled[0][1]:
            problem = Text(
                'Row {row} gives this work "{other}" here, not "{text}".',
                row=filled[0][0],
                other=shown(filled[0][1]),
                text=shown(text),
            )
            cure = Text("Make them agree, or leave it blank on the later phases.")
            report.faults.append(Fault(table.file, number, table.headers.get(column, column), problem, cure))
    return filled[0][1] if filled else ""
