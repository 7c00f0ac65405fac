"""The vehicle profiles. The car's figures are those of OSRM's stock profile, so that the two can be compared."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from geo_scheduler.model import Fault, InputError, RoadSettings, Text

CLASS_KPH = {
    "motorway": 90,
    "motorway_link": 45,
    "trunk": 85,
    "trunk_link": 40,
    "primary": 65,
    "primary_link": 30,
    "secondary": 55,
    "secondary_link": 25,
    "tertiary": 40,
    "tertiary_link": 20,
    "unclassified": 25,
    "residential": 25,
    "living_street": 10,
    "service": 15,
    "track": 15,
    "road": 20,
    "winter_road": 20,
    "ice_road": 15,
    "ferry": 5,
    "shuttle_train": 10,
}


@dataclass(frozen=True)
class Vehicle:
    """`modes` are the OpenStreetMap access keys that apply to it, the most specific first."""

    modes: tuple[str, ...]
    height_metres: float
    width_metres: float
    length_metres: float
    tonnes: float
    top_kph: float
    pace: float  # its speed as a share of a car's
    turn_factor: float  # its time to turn or stop as a multiple of a car's
    signal_seconds: float
    town_minutes_per_km: float = 0.0  # lost to daytime traffic where the land is wholly built up
    class_kph: tuple[tuple[str, float], ...] = ()
    speed_factor: float = 1.0


_MOTOR = ("motorcar", "motor_vehicle", "vehicle")
PROFILES = {
    "truck": Vehicle(
        ("hgv", *_MOTOR), 3.2, 2.3, 7.5, 7.5, 80, pace=0.9, turn_factor=1.5, signal_seconds=8, town_minutes_per_km=0.75
    ),
    "car": Vehicle(_MOTOR, 2.0, 1.9, 4.8, 2.0, top_kph=160, pace=1.0, turn_factor=1.0, signal_seconds=2),
}


def vehicle_of(settings: RoadSettings) -> Vehicle:
    if faults := [Fault("settings.toml", None, *fault) for fault in _faults(settings)]:
        raise InputError(faults)
    speeds = tuple(sorted((kind, float(kph)) for kind, kph in settings.speeds.items()))
    vehicle = replace(PROFILES[settings.profile], class_kph=speeds, speed_factor=float(settings.speed_factor))
    if settings.town_minutes_per_km is None:
        return vehicle
    return replace(vehicle, town_minutes_per_km=float(settings.town_minutes_per_km))


def _faults(settings: RoadSettings) -> Iterator[tuple[str, str, str]]:
    if settings.profile not in PROFILES:
        problem = Text("There is no vehicle profile called {name}.", name=settings.profile)
        yield "roads.profile", problem, Text("Choose from: {names}.", names=", ".join(PROFILES))
    for kind in sorted(settings.speeds.keys() - CLASS_KPH.keys()):
        problem = Text("There is no road class called {name}.", name=kind)
        yield "roads.speeds", problem, Text("Choose from: {names}.", names=", ".join(CLASS_KPH))
    numbers = {"speed_factor": settings.speed_factor, "max_snap_metres": settings.max_snap_metres}
    for name, value in (numbers | {f"speeds.{kind}": kph for kind, kph in settings.speeds.items()}).items():
        if not 0 < value < float("inf"):
            yield f"roads.{name}", Text("{value} cannot be used here.", value=value), Text("Give a number above zero.")
    delays = {"town_minutes_per_km": settings.town_minutes_per_km or 0, "trip_minutes": settings.trip_minutes}
    for name, value in delays.items():
        if not 0 <= value < float("inf"):
            yield f"roads.{name}", Text("{value} cannot be used here.", value=value), Text("Give zero or more minutes.")
