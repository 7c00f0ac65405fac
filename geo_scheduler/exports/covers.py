"""Where a neighbouring base's spare hours would cover a peak, as rows."""

from geo_scheduler.model import Case

from .listings import Listing


def cover_listing(case: Case) -> Listing:
    """Return the hours that each neighbour could take off a peak, and what they would cost it with its own driving."""
    rows = [
        (f"{one.month:%Y-%m}", one.base, one.neighbour, one.minutes / 60, one.minutes_there / 60, ";".join(one.works))
        for one in case.plan.covers
    ]
    return Listing(("month", "base", "neighbour", "hours", "hours_there", "works"), rows)
