"""The one place where the time is read. Everything else is handed it, and asks a calendar for the local time."""

import os
from datetime import UTC, datetime

from .model import Fault, InputError, Text

VARIABLE = "GEO_SCHEDULER_NOW"


def now() -> datetime:
    """Return the present moment, or the one that `GEO_SCHEDULER_NOW` sets. With no offset, that is the computer's."""
    given = os.environ.get(VARIABLE, "").strip()
    if not given:
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromisoformat(given).astimezone(UTC)
    except (ValueError, OverflowError):
        problem = Text('"{text}" is not a date and a time.', text=given)
        cure = Text("Write it like 2027-03-03T18:00-03:00, or unset it.")
        raise InputError([Fault(VARIABLE, None, "", problem, cure)]) from None
