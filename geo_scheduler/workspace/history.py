"""What a workspace tells of its saved schedules."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Saved:
    """A saved schedule. It is a draft while `published_at`, the last time that it was published, is None."""

    id: int
    name: str
    method: str
    saved_at: datetime
    published_at: datetime | None


@dataclass(frozen=True)
class Publication:
    """One act of publishing. The teams see the schedule of the highest `number`."""

    number: int
    schedule: int
    published_at: datetime
