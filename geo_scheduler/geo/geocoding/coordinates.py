"""Coordinates as people write them: decimals, degrees and minutes, or projected metres."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from geo_scheduler.model import Point, Position, Text

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"([nsewol]?) *([-+]?) *{_PART}(?:[°: ]+{_PART}(?:[': ]+{_PART})?)?[°'\" ]*([nsewol]?)")
_MARKS = str.maketrans({"º": "°", "˚": "°"} | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"'))
DASHES = str.maketrans(dict.fromkeys("−–—", "-") | {"\xa0": " "})
NEAR_DEGREES, FAR_DEGREES = 0.25, 1.0
FAR_FROM_OTHERS = 4.0  # degrees


class UnreadableError(ValueError):
    """Its one argument says, for the user, what is wrong with the coordinates."""


class ExpectedArea(NamedTuple):
    """Where the sites are expected. A point over `far` degrees outside it may have been mistyped."""

    south: float
    west: float
    north: float
    east: float
    far: float = FAR_DEGREES

    def outside(self, point: Point) -> float:
        return max(self.south - point.lat, point.lat - self.north, self.west - point.lon, point.lon - self.east, 0)


def area_of(points: Sequence[Point]) -> ExpectedArea | None:
    """Return where most of the points are, if most are together."""
    if len(points) < 3:
        return None
    spots = np.array(points)
    together = spots[np.abs(spots - np.median(spots, axis=0)).max(axis=1) < FAR_FROM_OTHERS]
    if len(together) <= len(points) / 2:
        return None
    (south, west), (north, east) = together.min(axis=0) - 0.5, together.max(axis=0) + 0.5
    return ExpectedArea(south, west, north, east, FAR_FROM_OTHERS)


def is_a_pair(text: str) -> bool:
    """Whether an address is two coordinates and nothing else."""
    return len(re.findall(r"\d[.,]\d+|\d *[°º]|-\d+(?![.,]?\d)", text)) >= 2 and _halves(text) is not None


def read_point(lat: str, lon: str, crs: str) -> Point:
    """Return the point as it was typed, which may yet be swapped. With no `lon`, `lat` holds both.

    Raises `UnreadableError`.
    """
    if not lon:
        if not (halves := _halves(lat)):
            raise UnreadableError(Text("“{typed}” is not both a latitude and a longitude.", typed=lat))
        lat, lon = halves
    typed = f"{lat}; {lon}"
    first, second = _angle(lat), _angle(lon)
    if first and second and max(abs(first[0]), abs(second[0])) <= 180:
        if first[1] == "lon" or second[1] == "lat":
            first, second = second, first
        if first[1] == "lon" or second[1] == "lat" or first[0] == second[0] == 0:
            raise UnreadableError(Text("“{typed}” is not both a latitude and a longitude.", typed=typed))
        return Point(first[0], second[0])
    north, east = _metres(lat), _metres(lon)
    if north is None or east is None:
        raise UnreadableError(Text("“{typed}” cannot be read as coordinates.", typed=typed))
    if not crs:
        words = Text("“{typed}” is not in degrees: a decimal mark is lost, or UTM needs its crs.", typed=typed)
        raise UnreadableError(words)
    return _from_projected(east, north, crs)


def checked(point: Point, area: ExpectedArea | None, *, has_crs: bool) -> Position:
    """Return a typed point, mended if it is far from the area and just one usual slip explains that."""
    lat, lon = point
    if abs(lat) <= 90 and (area is None or area.outside(point) <= area.far):
        return Position(point, "coordinates", "typed")
    if has_crs and area and any(area.outside(Point(lat, lon + zones * 6)) <= NEAR_DEGREES for zones in (-2, -1, 1, 2)):
        return Position(None, "none", note=Text("It would be on the map in another UTM zone: check its crs."))
    signs = [(1, 1), (-1, 1), (1, -1), (-1, -1)]
    tries = {Point(a * x, b * y): (x, y) != point for x, y in ((lon, lat), (lat, lon)) for a, b in signs}
    if area is None:
        fitting = [Point(lon, lat)] if abs(lon) <= 90 else []
    else:
        fitting = [other for other in tries if abs(other.lat) <= 90 and area.outside(other) <= NEAR_DEGREES]
    if len(fitting) != 1:
        if abs(lat) <= 90:
            return Position(point, "coordinates", "typed", Text("It is far from the map and the other sites."))
        return Position(None, "none", note=Text("A latitude cannot be {lat}.", lat=lat))
    mended = fitting[0]
    read = f"{mended.lat:.6f}, {mended.lon:.6f}"
    if not tries[mended]:
        note = Text("A minus sign was missing or misplaced: read as {point}.", point=read)
    elif mended == (lon, lat):
        note = Text("Latitude and longitude were swapped: read as {point}.", point=read)
    else:
        note = Text("Latitude and longitude were swapped, and a minus sign was wrong: read as {point}.", point=read)
    return Position(mended, "coordinates", "typed", note)


def _halves(text: str) -> tuple[str, str] | None:
    """Part two coordinates written in one cell, at the surest kind of gap that leaves two."""
    text = text.strip("()[] ")
    for gap in (r"[;/]", r", ", r"(?<=[NSns]),? *", r" (?=[-EWOLewol])", r",(?=-)", r",", r" "):
        cuts = [(text[: at.start()].strip(), text[at.end() :].strip()) for at in re.finditer(gap, text)]
        pairs = [(a, b) for a, b in cuts if _angle(a) and _angle(b)]
        if len(pairs) == 1 and not (gap == "," and pairs[0][1].isdigit()):  # that is one number, with a decimal comma
            return pairs[0]
    return None


def _angle(text: str) -> tuple[float, str] | None:
    """Return degrees, and `lat` or `lon` where a letter says which. O is oeste, and L is leste."""
    found = _ANGLE.fullmatch(text.translate(_MARKS).lower())
    if not found or (found[1] and found[6]):
        return None
    parts = [float(part.replace(",", ".")) for part in found.groups()[2:5] if part]
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return None
    letter = found[1] or found[6]
    degrees = sum(part / 60**n for n, part in enumerate(parts))
    negative = found[2] == "-" or letter in ("s", "w", "o")
    return -degrees if negative else degrees, "" if not letter else "lat" if letter in "ns" else "lon"


def _metres(text: str) -> float | None:
    text = re.sub(r"(?i)^[nexy] *[:=]? *| *m? *[nse]?$", "", text)
    if grouped := re.fullmatch(r"(-?\d{1,3}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return float(text.replace(",", ".")) if re.fullmatch(r"-?\d+([.,]\d+)?", text) else None


def _from_projected(east: float, north: float, crs: str) -> Point:
    """The northing is expected under `lat`, but only one order of the two usually lies where the system is used."""
    transformer, (west, south, far_east, far_north) = _projection(_code(crs, max(east, north)))
    used = ExpectedArea(south, west, far_north, far_east)
    for x, y in ((east, north), (north, east)):
        lon, lat = transformer.transform(x, y)
        if math.isfinite(lat) and math.isfinite(lon) and used.outside(Point(lat, lon)) <= 3:
            return Point(round(lat, 7), round(lon, 7))
    raise UnreadableError(Text("The coordinates lie outside the area of the system {crs}.", crs=crs))


def _code(crs: str, northing: float) -> str:
    """Return a bare UTM zone, such as `22S`, `22J` or `UTM 32 north`, as an EPSG code."""
    zone = re.fullmatch(r"(?:utm)? *(?:zon[ae]|fuso|huso)? *(\d\d?) *(south|sul|sur|north|norte|[c-x])", crs.lower())
    if not zone or not 1 <= int(zone[1]) <= 60:
        return f"EPSG:{crs}" if crs.isdigit() else crs
    if zone[2] == "s" and 3_540_000 < northing < 4_440_000:
        raise UnreadableError(Text("In {crs}, S may be the south or a northern band. Give the EPSG code.", crs=crs))
    return f"EPSG:{(32700 if zone[2][0] == 's' or zone[2] < 'n' else 32600) + int(zone[1])}"


@lru_cache(maxsize=16)
def _projection(crs: str) -> tuple[Any, tuple[float, float, float, float]]:
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        system = CRS.from_user_input(crs)
        transformer = Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        words = Text("{crs} is not a known coordinate system. Give its code, such as EPSG:31982.", crs=crs)
        raise UnreadableError(words) from None
    return transformer, system.area_of_use.bounds if system.area_of_use else (-180, -90, 180, 90)
