"""Frozen data. Nothing here reads a file, or imports the rest of the package."""

from .calendar import DAY, Break, Calendar, days_between, moment_of, monday_of, month_end, month_of
from .case import Case, ReserveWeek
from .faults import Fault, InputError, Origin, refusal
from .geography import NO_ROAD, Location, Place, Point, Position, Regions, Travel, points_of
from .materials import Count, Item, Materials, Supply
from .plan import Allocation, MonthLoad, Plan
from .problem import Pin, Problem, Reserve
from .record import RECENT, Record
from .reports import Progress
from .result import Result
from .review import Breach, Delay, Figures, Review, State, TeamDay, WorkState
from .schedule import Hold, Piece, Schedule
from .settings import GeocodingSettings, RoadSettings, Settings, Weights, WorkType
from .tables import Renaming, Table, Tables
from .teams import Base, Team
from .text import Text, clock
from .watch import QUIET, Watch
from .works import MIN_PIECE, NO_DEADLINE, Phase, Status, Window, Work

__all__ = [
    "DAY",
    "MIN_PIECE",
    "NO_DEADLINE",
    "NO_ROAD",
    "QUIET",
    "RECENT",
    "Allocation",
    "Base",
    "Breach",
    "Break",
    "Calendar",
    "Case",
    "Count",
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
    "Weights",
    "Window",
    "Work",
    "WorkState",
    "WorkType",
    "clock",
    "days_between",
    "moment_of",
    "monday_of",
    "month_end",
    "month_of",
    "points_of",
    "refusal",
]
