"""Download the roads, addresses and place names of an area, as an OpenStreetMap file.

The data is asked of Overpass here and not through osmnx, since a graph of osmnx's has no turn restrictions, house
numbers or places, and osmnx waits for a busy server for ever.
"""

import json
from collections.abc import Sequence
from itertools import product
from math import ceil, floor
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import urlencode

import osmium
import osmnx
import shapely
from shapely.errors import ShapelyError

from geo_scheduler.geo.cache import cache_path, digest, load_json, replacing, save_bytes
from geo_scheduler.model import Fault, InputError, Point, Text, Watch

from ..web import Service
from .area import Area
from .overpass import fetch_tiles, overpass_at

MARGIN_METRES = 5000
MOST_SQUARE_KM = 10_000
_TILES_IN_DEGREE = 5
_FORMATS = (".osm.pbf", ".pbf", ".osm", ".osm.gz", ".osm.bz2")


def download(
    target: Path,
    place: str,
    around: Sequence[Point],
    overpass_url: str,
    nominatim_url: str,
    seconds: float,
    watch: Watch,
) -> None:
    if not target.name.endswith(_FORMATS):
        _refuse(target.name, Text("Roads cannot be saved under this name."), Text("End the name with .osm.pbf."))
    cure = Text("Try again later, or use an extract of the area from download.geofabrik.de.")
    overpass = overpass_at(overpass_url or osmnx.settings.overpass_url, seconds, cure, watch)
    nominatim = Service(nominatim_url or osmnx.settings.nominatim_url, min(seconds, 30), cure, watch, attempts=1)
    tiles = _tiles(_outline(place, around, nominatim))
    try:
        with replacing(target) as staged:
            staged.touch()  # find out now if it cannot be written
            _merge(fetch_tiles(tiles, overpass), staged, overpass)
    except OSError as error:
        problem = Text("The road file cannot be written: {reason}.", reason=error.strerror or "")
        _refuse(str(target), problem, Text("Choose another folder."))


def _outline(place: str, around: Sequence[Point], nominatim: Service) -> shapely.Polygon:
    """Return the convex outline of the place and the sites, with a margin for the roads that lead round."""
    shapes = [shapely.Point(point.lon, point.lat) for point in around]
    if place.strip():
        shapes.append(_boundary(place, nominatim))
    if not shapes:
        _refuse(
            "", Text("There is nothing to download the roads of."), Text("Name a place, or locate some sites first.")
        )
    core, crs = osmnx.projection.project_geometry(shapely.GeometryCollection(shapes).convex_hull)
    grown = core.buffer(MARGIN_METRES)
    if not grown.area <= MOST_SQUARE_KM * 1e6 or grown.length > 2e6:
        problem = Text("The area is too large to download: the limit is {area} km².", area=MOST_SQUARE_KM)
        cure = Text("Check for a misplaced site, or use an extract of the area from download.geofabrik.de.")
        _refuse(place, problem, cure)
    return osmnx.projection.project_geometry(grown, crs=crs, to_latlong=True)[0]


def _boundary(place: str, nominatim: Service) -> shapely.Geometry:
    nominatim.watch.report(Text("Looking up {place}", place=place), None)
    path = cache_path("roads", "boundaries", f"{digest(nominatim.url, place)}.json")
    if not (found := load_json(path)):
        found = _outlined(place, nominatim)
        save_bytes(path, json.dumps(found).encode())
    nominatim.watch.report(Text("Found {place}", place=found["name"]), None)
    return shapely.from_wkt(found["outline"])


def _outlined(place: str, nominatim: Service) -> dict[str, Any]:
    """Return the name and the convex outline of the first answer that is an area."""
    status, body = nominatim.ask("/search?" + urlencode({"q": place, "format": "json", "polygon_geojson": 1}))
    if status != 200 or not body.lstrip().startswith(b"["):
        nominatim.fail_to_understand(status)
    try:
        for answer in json.loads(body):
            if answer.get("geojson", {}).get("type") in ("Polygon", "MultiPolygon"):
                outline = shapely.geometry.shape(answer["geojson"]).convex_hull
                return {"name": str(answer.get("display_name", place)), "outline": outline.wkt}
    except (ValueError, TypeError, LookupError, AttributeError, ShapelyError):
        nominatim.fail_to_understand(status)
    cure = Text("Name a town or a district with its state and country, or download around the sites.")
    return _refuse(place, Text("No place of this name has a boundary on the map."), cure)


def _tiles(outline: shapely.Polygon) -> list[Area]:
    """The grid is fixed, so a map that is extended or resumed asks only for the tiles that it lacks."""
    west, south, east, north = (side * _TILES_IN_DEGREE for side in outline.bounds)
    corners = product(range(floor(west), ceil(east)), range(floor(south), ceil(north)))
    tiles = (Area(*(side / _TILES_IN_DEGREE for side in (x, y, x + 1, y + 1))) for x, y in corners)
    return [tile for tile in tiles if outline.intersects(shapely.box(*tile))]


def _merge(parts: Sequence[bytes], target: Path, overpass: Service) -> None:
    merged = osmium.MergeInputReader()
    for part in parts:
        merged.add_buffer(part, "osm")
    with osmium.SimpleWriter(target.resolve(), overwrite=True) as writer:
        merged.apply(writer)
    if not any(
        True for _ in osmium.FileProcessor(target, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    ):
        overpass.fail(Text("The server has no roads for this area."))


def _refuse(subject: str, problem: str, cure: str) -> NoReturn:
    raise InputError([Fault(subject, None, "", problem, cure)])
