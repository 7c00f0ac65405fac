"""Driving times and routes on real roads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from geo_scheduler.geo.own_places import localities
from geo_scheduler.model import QUIET, Fault, InputError, Place, Point, Position, RoadSettings, Text, Watch, points_of

from .interface import Roads
from .local import MapRoads
from .stops import RoadsWithStops
from .store import store_of
from .vehicles import vehicle_of

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Roads", "download_roads", "open_roads", "roads_serving"]


def open_roads(
    source: "Path | nx.MultiDiGraph | None", settings: RoadSettings, around: Sequence[Point], watch: Watch = QUIET
) -> Roads:
    """Open a road file or a networkx graph; with None, the settings' file. Raise `InputError` if it is unusable.

    `around` are the sites, to whose surroundings a large file is cut. With `osrm_url` set, that server gives
    the times and routes, and the source, if any, is only drawn.
    """
    vehicle = vehicle_of(settings)
    source = settings.file if source is None else source
    if settings.osrm_url:
        from .osrm import OsrmRoads

        drawn = (
            None if source is None else cache(lambda: open_roads(source, replace(settings, osrm_url=""), around, watch))
        )
        return OsrmRoads(settings, around, drawn, watch)
    if source is None:
        cure = Text("Name a road file under [roads], or download one with `geo-scheduler roads`.")
        raise InputError([Fault("settings.toml", None, "roads.file", Text("There is no road map."), cure)])
    return MapRoads(store_of(source, vehicle, around, watch), settings, around, watch)


def roads_serving(
    source: "Path | nx.MultiDiGraph | None",
    settings: RoadSettings,
    positions: Mapping[str, Position],
    places: Sequence[Place] = (),
    watch: Watch = QUIET,
) -> Roads:
    """Open the roads around some sites and the user's towns. A site is reached on the street in its address."""
    stops = {one.point: one.stop for one in positions.values() if one.point and one.stop}
    around = [stops.get(point, point) for point in points_of(positions).values()]
    roads = open_roads(source, settings, around + [place.point for place in localities(places)], watch)
    return RoadsWithStops(roads, stops) if stops else roads


def download_roads(
    target: Path,
    *,
    place: str = "",
    around: Sequence[Point] = (),
    overpass_url: str = "",
    nominatim_url: str = "",
    seconds: float = 600,
    watch: Watch = QUIET,
) -> Path:
    """Download the map of a named place, of the sites' surroundings, or of both, and save it as `target`.

    The servers default to osmnx's. Any failure, running out of `seconds` included, raises `InputError` and leaves
    `target` as it was; the parts that had arrived are kept for the next try.
    """
    from .download import download

    download(target, place, around, overpass_url, nominatim_url, seconds, watch)
    return target
