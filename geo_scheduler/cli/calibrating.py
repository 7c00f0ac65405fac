"""`calibrate`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .geography import SettingsFile, Vehicle, road_settings
from .options import Roads

if TYPE_CHECKING:
    from geo_scheduler.geo.calibration import Calibration
    from geo_scheduler.model import RoadSettings, Window

Trips = Annotated[
    Path,
    typer.Argument(
        help="A table of real trips, with from_lat, from_lon, to_lat, to_lon and minutes. "
        "Or a workspace, for the times that its tablets recorded.",
        show_default=False,
    ),
]
Hours = Annotated[str, typer.Option(metavar="07:00-18:00", help="Use only the trips whose start is in these hours.")]


def calibrate(
    trips: Trips, roads: Roads = None, profile: Vehicle = None, settings: SettingsFile = None, hours: Hours = ""
) -> None:
    """Fit the speeds to real trips, and print the settings. Nothing is changed."""
    from geo_scheduler.actions.speeds import trips_of_tablets
    from geo_scheduler.actions.surveying import present
    from geo_scheduler.geo import calibration
    from geo_scheduler.tables.reading.trips import read_trips
    from geo_scheduler.workspace import Workspace, is_workspace

    from . import terminal

    window = _window(hours)
    notes: list[str] = []
    with terminal.watching() as watch:
        if is_workspace(trips):
            if profile or settings:
                raise typer.BadParameter("A workspace has its own vehicle and settings. Change them on its Data page.")
            workspace = Workspace(trips)
            in_use = present(workspace).problem.settings.roads
            in_use = replace(in_use, file=roads or in_use.file)
            real = trips_of_tablets(workspace)
        else:
            in_use = road_settings(settings, roads, profile)
            real = read_trips(trips, notes, with_times=bool(window))
        chosen = [trip for trip in real if not window or window.earliest <= (trip.leaves or 0) <= window.latest]
        found = calibration.calibrate(chosen, in_use, watch)
    for line in "\n".join([*notes, *_report(found)]).splitlines():
        terminal.say(f"# {line}".rstrip())
    terminal.say(_toml(found, in_use))


def _window(hours: str) -> "Window | None":
    from geo_scheduler.tables.checking.values import BadValue, value_of
    from geo_scheduler.tables.schema import Column

    try:
        window: Window | None = value_of(Column("hours", "", "window"), hours) if hours else None
    except BadValue:
        raise typer.BadParameter(f"--hours {hours} should have the form 07:00-18:00, within one day.") from None
    return window


def _report(found: "Calibration") -> list[str]:
    """It is printed as comments, so that the whole output is a settings file."""
    rows = {
        "With the settings in use": found.before,
        "With the settings below": found.after,
        "On trips that the fit did not see": found.unseen,
    }
    lines = [f"Fitted to {found.trips} trips.", "", f"{'':34} real over ours   half are within   9 in 10 within"]
    lines += [
        f"{name:34} {one.median:14.2f} {one.half_within:17.0%} {one.most_within:16.0%}" for name, one in rows.items()
    ]
    advice = "Put these lines under [roads] in settings.toml, in place of any that it has of them."
    return [*lines, "", *found.notes, advice if found.is_better else "The settings in use do about as well as these."]


def _toml(found: "Calibration", in_use: "RoadSettings") -> str:
    """The vehicle and the classes' speeds go with them, since the fit holds only with those."""
    lines = ["[roads]", f'profile = "{in_use.profile}"']
    lines += [f"{name} = {value}" for name, value in found.speeds._asdict().items()]
    return "\n".join([*lines, *(f"speeds.{kind} = {kph}" for kind, kph in in_use.speeds.items())])
