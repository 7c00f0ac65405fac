"""The machines, and the phases that use them. A table of that name which no phase uses may be the user's own."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from geo_scheduler.model import Equipment, Fault, Origin, Phase, Table, Tables, Text, Work

from ..schema import TABLES
from ..schema.tables import EQUIPMENT, MACHINE_COUNT
from ..words import shown, suggest
from .latecomers import candidates, is_nothing
from .link_columns import Known, NameColumn, name_column
from .rows import Report, Row, rows_of
from .values import BadValue, value_of

WORDS_IN_A_NAME = 2


def with_equipment(
    works: Mapping[str, Work], tables: Tables, bases: Collection[str], report: Report, *, strict: bool
) -> tuple[dict[str, Work], tuple[Equipment, ...]]:
    """Return the works with their phases' equipment, and the machines. Unless `strict`, a fault blocks their users."""
    if not any(candidates(tables.tables.get(name, Table()), EQUIPMENT) for name in ("works", "phases", "equipment")):
        return dict(works), ()
    machines, faults = _machines(tables, bases)
    known = Known(dict.fromkeys(filter(None, (row.get("equipment", "") for row in tables.rows("equipment")))))
    is_plainly_ours = bool(known.names) and _has_only_our_columns(tables.tables["equipment"])

    def fits(name: str) -> bool:
        return known.is_a_slip(name) or (is_plainly_ours and len(name.split()) <= WORDS_IN_A_NAME)

    of_works, of_phases = (
        name_column(tables.tables.get(name, Table()), name, EQUIPMENT, known, fits, report.notes)
        for name in ("works", "phases")
    )
    if not of_works.heading and not of_phases.heading:
        if faults:
            words = Text(
                "No phase uses the equipment table, so it is kept but not read. {why}", why=faults[0][1].reason
            )
            report.notes.append(words)
        return dict(works), ()
    equipped = {}
    for name, work in works.items():
        own = Report()
        shared = tuple(_known_names(of_works, work.extra, work.origin, own))
        phases = tuple(_equipped(phase, shared, of_phases, own) for phase in work.phases)
        equipped[name] = replace(work, phases=phases)
        if work.status in ("open", "on_hold"):
            with report.blocking(name, when=not strict):
                report.faults += own.faults
                report.faults += [fault for kind, fault in faults if any(kind in phase.equipment for phase in phases)]
    if strict:
        report.faults += [fault for _, fault in faults]
    return equipped, machines


def _has_only_our_columns(table: Table) -> bool:
    return set(table.columns) <= {*TABLES["equipment"].by_name, *candidates(table, MACHINE_COUNT)}


def _machines(tables: Tables, bases: Collection[str]) -> tuple[tuple[Equipment, ...], list[tuple[str, Fault]]]:
    """Return the table's machines, and its faults, each with the kind of machine that it concerns."""
    report = Report()
    rows = rows_of(tables, "equipment", report)
    heading = next(iter(candidates(tables.tables.get("equipment", Table()), MACHINE_COUNT)), "")
    machines = []
    for row in rows:
        base = row.text("base") if row.known("base", bases, "bases") else ""
        machines.append(Equipment(row.text("equipment"), _count(row, heading), base, row.origin))
    kinds = {machine.origin: machine.name for machine in machines}
    return tuple(machines), [(kinds.get(Origin(fault.file, fault.row), ""), fault) for fault in report.faults]


def _count(row: Row, heading: str) -> int:
    text = row.text(heading)
    try:
        return 1 if is_nothing(text) and not text.isdigit() else int(value_of(MACHINE_COUNT, text.replace(",", ".")))
    except BadValue as error:
        row.fault(heading, *error.args)
        return 1


def _equipped(phase: Phase, of_work: tuple[str, ...], column: NameColumn, report: Report) -> Phase:
    kinds = tuple(_known_names(column, phase.extra, phase.origin, report)) or of_work
    return replace(phase, equipment=kinds) if kinds else phase


def _known_names(column: NameColumn, cells: Mapping[str, str], origin: Origin, report: Report) -> Iterator[str]:
    for name in column.names(cells):
        if name in column.known.names:
            yield name
        else:
            problem = Text('"{name}" is not in the equipment table.', name=shown(name))
            cure = suggest(name, column.known.names, Text("Correct the name, or add it to that table."))
            report.faults.append(origin.fault(column.header, problem, cure))
