"""Frozen data. Nothing here reads a file, or imports the rest of the package."""

from .calendar import (
    DAY,
    Break,
    Calendar,
    WeekdayHours,
    Window,
    days_between,
    minute_of,
    moment_of,
    monday_of,
    month_end,
    month_of,
)
from .case import Case, LastDuty, ReserveWeek
from .equipment import Equipment
from .faults import Fault, InputError, Origin, refusal
from .geography import NO_ROAD, Location, Place, Point, Position, Regions, Travel, points_of
from .materials import Count, Item, Materials, Supply
from .plan import Allocation, MonthLoad, Plan
from .problem import Pin, Problem, Promise, Reserve
from .record import RECENT, Record
from .reports import Progress
from .result import Result
from .review import Breach, Delay, Figures, Review, State, TeamDay, WorkState
from .schedule import Announced, Hold, Piece, Schedule
from .settings import GeocodingSettings, RoadSettings, Settings, Weights, WorkType
from .tables import Renaming, Table, Tables
from .teams import Absence, Base, Team
from .text import Text, clock
from .watch import QUIET, Watch
from .works import MIN_PIECE, NO_DEADLINE, SHORT_PHASE, Phase, Status, Work

__all__ = [
    "DAY",
    "MIN_PIECE",
    "NO_DEADLINE",
    "NO_ROAD",
    "QUIET",
    "RECENT",
    "SHORT_PHASE",
    "Absence",
    "Allocation",
    "Announced",
    "Base",
    "Breach",
    "Break",
    "Calendar",
    "Case",
    "Count",
    "Delay",
    "Equipment",
    "Fault",
    "Figures",
    "GeocodingSettings",
    "Hold",
    "InputError",
    "Item",
    "LastDuty",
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
    "Promise",
    "Record",
    "Regions",
    "Renaming",
    "Reserve",
    "ReserveWeek",
    "Result",
    "Review",
    "RoadSettings",
    "Schedule",
    "Settings",
    "State",
    "Status",
    "Supply",
    "Table",
    "Tables",
    "Team",
    "TeamDay",
    "Text",
    "Travel",
    "Watch",
    "WeekdayHours",
    "Weights",
    "Window",
    "Work",
    "WorkState",
    "WorkType",
    "clock",
    "days_between",
    "minute_of",
    "moment_of",
    "monday_of",
    "month_end",
    "month_of",
    "points_of",
    "refusal",
]
