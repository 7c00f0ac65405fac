"""The settings, with their defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from .calendar import Calendar

PRIORITY_RULES = ("thesis", "shortest-time", "least-remaining", "critical-ratio", "slack-per-operation")


@dataclass(frozen=True)
class WorkType:
    emergency: bool = False
    notice_days: int = 0


class HourFactors(NamedTuple):
    """A type's works take `hours_factor` times their hours as typed, and at best and at worst these times that."""

    hours_factor: float = 1.0
    optimistic_factor: float = 1.0
    pessimistic_factor: float = 1.0


@dataclass(frozen=True)
class RoadSettings:
    """`speeds` are km/h by road class, and `speed_factor` multiplies every speed.

    `town_minutes_per_km` are lost to traffic in built-up areas; None leaves that to the profile. `trip_minutes`
    are added to every drive, for setting off and parking.
    """

    file: Path | None = None
    profile: str = "truck"
    osrm_url: str = ""
    speed_factor: float = 1.0
    speeds: Mapping[str, float] = field(default_factory=dict)
    max_snap_metres: float = 2000.0
    town_minutes_per_km: float | None = None
    trip_minutes: float = 0.0


@dataclass(frozen=True)
class GeocodingSettings:
    """Nominatim is asked only when `nominatim_url` is set. `crs` is that of projected coordinates."""

    nominatim_url: str = ""
    crs: str = ""


@dataclass(frozen=True)
class Weights:
    """What the optimiser would pay, in minutes of driving, to avoid each thing."""

    overtime: float = 1.0  # a minute of overtime
    early_finish: float = 0.02  # a work's finishing a day later
    lead_time: float = 0.05  # a day more between a work's first and last
    balance: float = 0.002  # a minute between a team's load and its base's mean
    region: float = 0.5  # a team's stop outside its own region
    change: float = 240.0  # in replanning, a piece on another day or team
    split: float = 120.0  # a second visit to a short phase, or a begun phase's being left open for days
    slack: float = 120.0  # an outage or a deadline that is sure to be missed, were nothing replanned
    customer_hour: float = 0.5  # an hour without power for one customer
    outage_window: float = 5.0  # a minute of a shared outage's window


@dataclass(frozen=True)
class Settings:
    """`now` is when the problem was read. With `starts_now` no first day was given, and none that has begun is used."""

    start: date
    schedule_until: date
    name: str = ""
    planning_months: int = 12
    calendar: Calendar = field(default_factory=Calendar)
    types: Mapping[str, WorkType] = field(default_factory=dict)
    roads: RoadSettings = field(default_factory=RoadSettings)
    geocoding: GeocodingSettings = field(default_factory=GeocodingSettings)
    weights: Weights = field(default_factory=Weights)
    region_count: int | None = None
    stagger_reserves: bool = False
    priority_rule: str = "thesis"
    now: datetime | None = field(default=None, compare=False)
    starts_now: bool = False
    outage_margin: int = 30  # the minutes that an announced window allows after the outage's end
    notice_in_working_days: bool = False
    daily_reserve: bool = False  # each day holds its own share for emergencies, not the week's last for all
    emergency_forecast: tuple[float, ...] = (1.0,) * 7  # how emergencies are shared among the weekdays, from Monday

    @property
    def clock_day(self) -> date | None:
        return self.now and self.calendar.local(self.now).date()

    @property
    def today(self) -> date:
        """The date, if the horizon covers it; a study of the past or the future is taken as of its first day."""
        day = self.clock_day
        return day if day and self.start <= day <= self.schedule_until else self.start
