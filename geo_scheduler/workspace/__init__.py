"""The workspace: one SQLite file that holds a project. `docs/serving.md` describes its format."""

from .database import is_workspace
from .history import Publication, Saved
from .store import VARIABLE, ConflictError, Workspace, current

__all__ = ["VARIABLE", "ConflictError", "Publication", "Saved", "Workspace", "current", "is_workspace"]
