"""Frozen data. Nothing here reads a file, or imports the rest of the package."""

from .calendar import DAY, Break, Calendar, days_between, monday_of, month_end, month_of
from .case import Case, ReserveWeek
from .faults import Fault, InputError, Origin, refusal
from .geography import NO_ROAD, Location, Place, Point, Position, Regions, Travel, points_of
from .materials import Item, Materials, Supply
from .plan import Allocation, MonthLoad, Plan
from .problem import Pin, Problem, Progress, Reserve
from .review import Breach, Delay, Figures, Review, TeamDay
from .schedule import Hold, Piece, Schedule
from .settings import GeocodingSettings, RoadSettings, Settings, Weights, WorkType
from .tables import Table, Tables
from .teams import Base, Team
from .text import Text, clock
from .watch import QUIET, Watch
from .works import MIN_PIECE, Phase, Window, Work

__all__ = [
    "DAY",
    "MIN_PIECE",
    "NO_ROAD",
    "QUIET",
    "Allocation",
    "Base",
    "Breach",
    "Break",
    "Calendar",
    "Case",
    "Delay",
    "Fault",
    "Figures",
    "GeocodingSettings",
    "Hold",
    "InputError",
    "Item",
    "Location",
    "Materials",
    "MonthLoad",
    "Origin",
    "Phase",
    "Piece",
    "Pin",
    "Place",
    "Plan",
    "Point",
    "Position",
    "Problem",
    "Progress",
    "Regions",
    "Reserve",
    "ReserveWeek",
    "Review",
    "RoadSettings",
    "Schedule",
    "Settings",
    "Supply",
    "Table",
    "Tables",
    "Team",
    "TeamDay",
    "Text",
    "Travel",
    "Watch",
    "Weights",
    "Window",
    "Work",
    "WorkType",
    "clock",
    "days_between",
    "monday_of",
    "month_end",
    "month_of",
    "points_of",
    "refusal",
]
