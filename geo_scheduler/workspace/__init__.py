"""The workspace: one SQLite file that holds a project. `docs/serving.md` describes its format."""

from .database import is_workspace
from .schedules import Publication, Saved
from .store import VARIABLE, ConflictError, OvertakenError, Workspace, current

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
