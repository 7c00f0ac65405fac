"""Download the roads, addresses and place names of an area, as an OpenStreetMap file.

osmnx finds the place and shapes the area. The data itself is asked of Overpass here, since a graph of osmnx's has no
turn restrictions, house numbers or places, and osmnx waits for a busy server for ever.
"""

import gzip
import html
import re
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import product
from math import ceil, floor
from pathlib import Path
from typing import Any, NoReturn

import osmium
import osmnx
import requests
import shapely

from geo_scheduler.geo.cache import cache_path, digest, forget_old, replacing, save_bytes
from geo_scheduler.model import Fault, InputError, Point, Text, Watch

from ..web import BUSY, USER_AGENT, Service
from .area import Area
from .osm import READ_ERRORS

MARGIN_METRES = 5000
MOST_SQUARE_KM = 10_000
_TILES_IN_DEGREE = 5
_FRESH_SECONDS = 30 * 24 * 3600
_FORMATS = (".osm.pbf", ".pbf", ".osm", ".osm.gz", ".osm.bz2")
_QUERY = """[out:xml][timeout:180][bbox:{south},{west},{north},{east}];
(way[highway]; way[route~"^(ferry|shuttle_train)$"]; rel[type~"^restriction"];
 nwr["addr:housenumber"]; nw[place]; rel[boundary=administrative][admin_level~"^(7|8|9|10)$"];);
(._; >;);
out body;"""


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
    overpass = Service(overpass_url or osmnx.settings.overpass_url, seconds, cure, watch)
    nominatim = replace(overpass, url=nominatim_url or osmnx.settings.nominatim_url)
    tiles = _tiles(_outline(place, around, nominatim))
    try:
        with replacing(target) as staged:
            staged.touch()  # find out now if it cannot be written
            _merge(_fetch_all(tiles, overpass), staged, overpass)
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
    def refuse_failures(reply: requests.Response, **_: Any) -> None:
        if reply.status_code in BUSY:
            nominatim.fail_as_busy(reply.status_code)
        if not reply.ok or not reply.text.lstrip().startswith("["):
            nominatim.fail_to_understand(reply.status_code)

    nominatim.watch.report(Text("Looking up {place}", place=place), None)
    with _osmnx_settings(
        nominatim_url=nominatim.url,
        http_user_agent=USER_AGENT,
        http_referer=USER_AGENT,
        requests_timeout=min(nominatim.seconds_left(), 30),
        requests_kwargs={"hooks": {"response": refuse_failures}},
        cache_folder=cache_path("roads", "boundaries"),
        doh_url_template=None,
    ):
        try:
            found = osmnx.geocode_to_gdf(place)
        except InputError:
            raise
        except requests.RequestException as error:
            nominatim.fail_on(error)
        except (ValueError, TypeError, LookupError):
            cure = Text("Name a town or a district with its state and country, or download around the sites.")
            _refuse(place, Text("No place of this name has a boundary on the map."), cure)
    nominatim.watch.report(Text("Found {place}", place=str(found["display_name"].iloc[0])), None)
    return found.geometry.iloc[0]


@contextmanager
def _osmnx_settings(**settings: Any) -> Iterator[None]:
    before = {name: getattr(osmnx.settings, name) for name in settings}
    vars(osmnx.settings).update(settings)
    try:
        yield
    finally:
        vars(osmnx.settings).update(before)


def _tiles(outline: shapely.Polygon) -> list[Area]:
    """The grid is fixed, so a map that is extended or resumed asks only for the tiles that it lacks."""
    west, south, east, north = (side * _TILES_IN_DEGREE for side in outline.bounds)
    corners = product(range(floor(west), ceil(east)), range(floor(south), ceil(north)))
    tiles = (Area(*(side / _TILES_IN_DEGREE for side in (x, y, x + 1, y + 1))) for x, y in corners)
    return [tile for tile in tiles if outline.intersects(shapely.box(*tile))]


def _fetch_all(tiles: list[Area], overpass: Service) -> Iterator[bytes]:
    forget_old(cache_path("roads"))
    for done, tile in enumerate(tiles):
        words = Text("Downloading roads: part {part} of {parts}", part=done + 1, parts=len(tiles))
        overpass.watch.report(words, done / len(tiles))
        query = _QUERY.format_map(tile._asdict())
        path = cache_path("roads", "downloads", f"{digest(overpass.url, query)}.osm.gz")
        if not (part := _stored(path)):
            part = _fetch(query, overpass)
            if b"<way" in part:  # an empty tile is quick to ask for again, and may be the server's fault
                save_bytes(path, gzip.compress(part, 1))
        yield part


def _stored(path: Path) -> bytes | None:
    with suppress(OSError, EOFError, zlib.error):
        if time.time() - path.stat().st_mtime < _FRESH_SECONDS:
            return gzip.decompress(path.read_bytes())
    return None


def _fetch(query: str, overpass: Service) -> bytes:
    status, body = overpass.ask("" if overpass.url.endswith("/interpreter") else "/interpreter", {"data": query})
    if remark := re.search(rb"<remark>(.*?)</remark>", body, re.DOTALL):  # what came before it is incomplete
        overpass.fail(
            Text("The server refused ({reason}).", reason=html.unescape(remark[1].decode(errors="replace").strip()))
        )
    try:
        osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(body, "osm")), osmium.filter.EmptyTagFilter())
    except READ_ERRORS:
        overpass.fail_to_understand(status)
    return body if status == 200 and body else overpass.fail_to_understand(status)


def _merge(parts: Iterator[bytes], target: Path, overpass: Service) -> None:
    merged = osmium.MergeInputReader()
    for part in parts:
        merged.add_buffer(part, "osm")
    with osmium.SimpleWriter(str(target.resolve()), overwrite=True) as writer:
        merged.apply(writer)
    if not any(
        True for _ in osmium.FileProcessor(target, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    ):
        overpass.fail(Text("The server has no roads for this area."))


def _refuse(subject: str, problem: str, cure: str) -> NoReturn:
    raise InputError([Fault(subject, None, "", problem, cure)])
