"""The outages that might be grouped, as a table."""

from collections.abc import Iterable

from geo_scheduler.model import Case, Text
from geo_scheduler.operations.groupings import CAVEAT, Grouping

from .listings import Listing
from .stops import describe_stop

COLUMNS = (
    *("suggestion", "work", "phase", "date", "town", "address", "possible_date", "outages_saved"),
    *("hours_before", "hours_after", "customer_hours_before", "customer_hours_after", "note"),
)


def grouping_listing(case: Case, groupings: Iterable[Grouping]) -> Listing:
    """Return a row for each outage. Only a suggestion's first row has its figures, so that they can be summed."""
    rows = []
    for number, one in enumerate(groupings, 1):
        customer_hours = (hours and round(hours, 1) for hours in (one.customer_hours_before, one.customer_hours_after))
        figures = (len(one.pieces) - 1, one.minutes_before / 60, one.minutes_after / 60, *customer_hours)
        for piece in one.pieces:
            town, address, _ = describe_stop(case, piece)
            own = figures if piece is one.pieces[0] else (None,) * len(figures)
            note = Text("{problem} {cure}", problem=one.saving, cure=CAVEAT) if piece is one.pieces[0] else ""
            rows.append((number, piece.work, piece.phase, piece.day, town, address, one.day, *own, note))
    return Listing(COLUMNS, rows)
