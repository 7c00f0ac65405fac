"""What a workspace tells of its saved schedules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any


@dataclass(frozen=True)
class Saved:
    """A saved schedule. It is a draft while `published_at`, the last time that it was published, is None."""

    id: int
    name: str
    method: str
    saved_at: datetime
    published_at: datetime | None
    basis: str = ""  # what `Workspace.basis` was when it was made
    mishaps: Sequence[Mapping[str, Any]] = ()  # the absences and emergencies that it was made for


@dataclass(frozen=True)
class Publication:
    """One act of publishing. The teams see the schedule of the highest `number`."""

    number: int
    schedule: int
    published_at: datetime
