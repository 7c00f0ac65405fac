"""The workspace: one SQLite file that holds a project. `docs/serving.md` describes its format."""

from .database import is_workspace
from .projects import current
from .schedules import Publication, Saved
from .store import VARIABLE, ConflictError, OvertakenError, Workspace

__all__ = [
    "VARIABLE",
    "ConflictError",
    "OvertakenError",
    "Publication",
    "Saved",
    "Workspace",
    "current",
    "is_workspace",
]
