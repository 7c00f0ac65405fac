"""Plan and schedule field crews on real roads. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import (
        Emergency,
        InputError,
        Result,
        Scenario,
        Tables,
        accept_emergency,
        changes,
        check,
        compare,
        example,
        import_into,
        plan,
        purchases,
        rank_teams,
        read,
        regions,
        replan,
        risk,
        schedule,
        status,
        with_absence,
        with_rain,
        write,
    )

__all__ = [
    "Emergency",
    "InputError",
    "Result",
    "Scenario",
    "Tables",
    "accept_emergency",
    "changes",
    "check",
    "compare",
    "example",
    "import_into",
    "plan",
    "purchases",
    "rank_teams",
    "read",
    "regions",
    "replan",
    "risk",
    "schedule",
    "status",
    "with_absence",
    "with_rain",
    "write",
]


def __getattr__(name: str) -> object:
    """Load the API on first use, so that the command line starts at once."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".api", __name__), name)


def __dir__() -> list[str]:
    return __all__
