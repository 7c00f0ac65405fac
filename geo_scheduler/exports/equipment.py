"""The machines' days as a table."""

from geo_scheduler.model import Case, Schedule
from geo_scheduler.model.machines import machines_of

from .listings import Listing
from .stops import describe_stop, time_text

EQUIPMENT_COLUMNS = (
    *("date", "equipment", "machine", "start", "end", "work", "phase", "teams", "town", "address"),
    *("comes_from", "leave_by", "move_hours", "clash"),
)


def equipment_listing(case: Case, schedule: Schedule) -> Listing:
    """Return a row for each use of a machine, by date and then by machine. With `clash` it cannot be there in time."""
    rows = []
    for machine in machines_of(case, schedule):
        for use in machine.uses:
            piece = use.piece
            town, address, _ = describe_stop(case, piece)
            leave_by = time_text(use.leaves) if use.drive else ""
            rows.append(
                (
                    *(piece.day, machine.kind.name, machine.name, time_text(piece.start), time_text(piece.end)),
                    *(piece.work, piece.phase, "; ".join(piece.teams), town, address),
                    *(use.origin, leave_by, round(use.drive / 60, 2), use.is_clash),
                )
            )
    return Listing(EQUIPMENT_COLUMNS, sorted(rows, key=lambda row: row[0]))
