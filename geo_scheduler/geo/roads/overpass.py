"""Tiles of the map from an Overpass server, asked for as its operators wish."""

import gzip
import html
import re
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import osmium

from geo_scheduler.geo.cache import cache_path, digest, forget_old, save_bytes
from geo_scheduler.model import Text, Watch

from ..web import Service
from .area import Area
from .osm import READ_ERRORS

PAUSE_SECONDS = 30.0  # the operators block those who ask again sooner after a 429
FRESH_SECONDS = 30 * 24 * 3600
ROUNDS = 3  # of asking again for tiles that disagree
_BLOCKED = 406
# The boundaries of countries and states are too long to fetch for each tile, so of those only the names are taken.
_QUERY = """[out:xml][timeout:180][bbox:{south},{west},{north},{east}];
{find_around}
(way[highway]; way[route~"^(ferry|shuttle_train)$"]; rel[type~"^restriction"]; node[highway=milestone];
 nwr["addr:housenumber"]; node["addr:postcode"]; nw[place];
 rel[boundary=administrative][admin_level~"^(5|6|7|8|9|10)$"]; {counties_around});
(._; >; rel[boundary=administrative][admin_level~"^(2|3|4)$"]; {states_around});
out body;"""
_AROUND = 'rel(pivot.around)(-90,-180,90,180)[boundary=administrative][admin_level~"^({levels})$"];'
_COMPLAINT = re.compile(rb"<remark>(.*?)</remark>|>Error</strong>:(.*?)</p>", re.DOTALL)


def overpass_at(url: str, seconds: float, cure: str, watch: Watch) -> Service:
    return Service(url, seconds, cure, watch, least_pause=PAUSE_SECONDS, status_of=_status_of)


def _status_of(status: int, body: bytes) -> int:
    """A query that is repeated, or comes too soon, is refused in a web page that has the status of success."""
    return 429 if status == 200 and re.search("duplicate_query|rate_limited|too busy", _complaint(body)) else status


def _complaint(body: bytes) -> str:
    found = _COMPLAINT.search(body)
    return html.unescape((found[1] or found[2] or b"").decode(errors="replace").strip()) if found else ""


def fetch_tiles(tiles: Sequence[Area], overpass: Service) -> list[bytes]:
    """Return each tile's data, from the cache if it is there and agrees with its neighbours.

    Tiles of different days may hold a road before and after it was split, and merging those would cut it.
    """
    forget_old(cache_path("roads"))
    parts: dict[Area, bytes] = {}
    for _ in range(ROUNDS):
        for done, tile in enumerate(tiles):
            if tile not in parts:
                words = Text("Downloading roads: part {part} of {parts}", part=done + 1, parts=len(tiles))
                overpass.watch.report(words, done / len(tiles))
                parts[tile] = _stored(_path_of(tile, overpass)) or _fetch(tile, overpass)
        newest_first = sorted(parts, key=lambda tile: _written(_path_of(tile, overpass)), reverse=True)
        if not (outdated := _outdated({tile: parts[tile] for tile in newest_first})):
            return [parts[tile] for tile in newest_first]
        for tile in outdated:
            del parts[tile]
            with suppress(OSError):
                _path_of(tile, overpass).unlink()
    return overpass.fail(Text("The map's roads keep changing while they are downloaded."))


def _outdated(newest_first: dict[Area, bytes]) -> list[Area]:
    """Return the tiles that draw some road otherwise than a newer one does."""
    drawn: dict[int, int] = {}
    outdated = []
    for tile, part in newest_first.items() if len(newest_first) > 1 else ():
        ways = osmium.FileProcessor(osmium.io.FileBuffer(part, "osm"), osmium.osm.WAY)
        roads: Any = ways.with_filter(osmium.filter.KeyFilter("highway", "route"))
        own = {way.id: hash(tuple(node.ref for node in way.nodes)) for way in roads}
        if any(drawn.get(way, nodes) != nodes for way, nodes in own.items()):
            outdated.append(tile)
        else:
            drawn |= own
    return outdated


def _query(tile: Area, *, with_areas: bool = True) -> str:
    """A county that lies all around a tile has no part in it, and is found by `is_in`."""
    lat, lon = round((tile.south + tile.north) / 2, 4), round((tile.west + tile.east) / 2, 4)
    around = {
        "find_around": f"is_in({lat},{lon})->.around;",
        "counties_around": _AROUND.format(levels="5|6|7|8|9|10"),
        "states_around": _AROUND.format(levels="2|3|4"),
    }
    return _QUERY.format_map(tile._asdict() | (around if with_areas else dict.fromkeys(around, "")))


def _path_of(tile: Area, overpass: Service) -> Path:
    return cache_path("roads", "downloads", f"{digest(overpass.url, _query(tile))}.osm.gz")


def _written(path: Path) -> float:
    """A tile that is not in the cache has just come."""
    with suppress(OSError):
        return path.stat().st_mtime
    return time.time()


def _stored(path: Path) -> bytes | None:
    with suppress(OSError, EOFError, zlib.error):
        if time.time() - path.stat().st_mtime < FRESH_SECONDS:
            return gzip.decompress(path.read_bytes())
    return None


def _fetch(tile: Area, overpass: Service) -> bytes:
    path = "" if overpass.url.endswith("/interpreter") else "/interpreter"
    status, body = overpass.ask(path, {"data": _query(tile)})
    if "area" in _complaint(body):  # a server of one's own may not have worked out its areas
        status, body = overpass.ask(path, {"data": _query(tile, with_areas=False)})
    if status == _BLOCKED:
        overpass.fail(Text("The server has blocked this computer's requests (status {status}).", status=status))
    if complaint := _complaint(body):  # what came before it is incomplete
        overpass.fail(Text("The server refused ({reason}).", reason=complaint))
    try:
        osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(body, "osm")), osmium.filter.EmptyTagFilter())
    except READ_ERRORS:
        overpass.fail_to_understand(status)
    if status != 200 or not body:
        overpass.fail_to_understand(status)
    if b"<way" in body:  # an empty tile is quick to ask for again, and may be the server's fault
        save_bytes(_path_of(tile, overpass), gzip.compress(body, 1))
    return body
