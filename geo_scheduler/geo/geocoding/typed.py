"""Sites that say outright where they are: by coordinates, a link or a plus code, wherever that was typed."""

import re
from dataclasses import replace
from typing import NamedTuple

from geo_scheduler.model import Location, Point, Text

from .coordinates import DASHES, UnreadableError, is_a_pair, read_point
from .in_text import coordinates_in
from .links import LINK, point_of_link
from .plus_codes import is_short, plus_code_in, point_of_code

_ZEROS = re.compile(r"[(\[]?(?:[-+]?0+(?:[.,]0*)?°?[ ,;/]*){1,2}[)\]]?")
LONGEST = 4000  # characters of a cell that are looked at


class Typed(NamedTuple):
    """The point as it was typed; or else what is `left` to look up by name; or else neither, and a `note` of why."""

    point: Point | None = None
    left: Location | None = None
    note: str = ""
    is_projected: bool = False


def read_typed(location: Location, crs: str) -> Typed:
    lat, lon, address = (
        cell.strip()[:LONGEST].translate(DASHES) for cell in (location.lat, location.lon, location.address)
    )
    crs = location.crs.strip() or crs
    if not lat and not lon:
        return _in_address(replace(location, address=address), crs)
    if all(_ZEROS.fullmatch(cell) for cell in (lat, lon) if cell):
        return _without_zeros(replace(location, lat="", lon=""), crs)
    if lat and lon and not LINK.search(lat):
        return _of_pair(lat, lon, crs)
    alone = _in_address(replace(location, lat="", lon="", address=lat or lon), crs)
    if alone.left is None or plus_code_in(lat or lon):
        return alone
    return Typed(note=alone.note) if alone.note else _of_pair(lat or lon, "", crs)


def _of_pair(lat: str, lon: str, crs: str) -> Typed:
    try:
        return Typed(read_point(lat, lon, crs), is_projected=bool(crs))
    except UnreadableError as error:
        return Typed(note=error.args[0])


def _without_zeros(location: Location, crs: str) -> Typed:
    if not location:
        return Typed(note=Text("“0; 0” is not both a latitude and a longitude, but what programs write for none."))
    typed = read_typed(location, crs)
    return typed._replace(note=typed.note or Text("The coordinates 0, 0 were taken as empty."))


def _in_address(location: Location, crs: str) -> Typed:
    text = location.address
    if _ZEROS.fullmatch(text) and text.count("0") > 1:
        return _without_zeros(replace(location, address=""), crs)
    if is_a_pair(text):
        return _of_pair(text, "", crs)
    for link in LINK.finditer(text):
        if point := point_of_link(link[0]) or point_of_link(text[link.start() :]):
            return Typed(point)
    if (code := plus_code_in(text)) and not is_short(code):
        return Typed(point_of_code(code))
    rest, note = LINK.sub(",", text), ""
    if rest != text:
        note = Text("The link holds no coordinates. Open it, and copy the long link from the browser.")
    if written := coordinates_in(rest):
        typed = _of_pair(written.lat, written.lon, written.zone or crs)
        if typed.point:
            return typed
        rest, note = written.rest, typed.note
    if not note:
        return Typed(left=location) if location else Typed(note=Text("It has no location."))
    return Typed(left=replace(location, address=rest.strip(" ,")) if re.search(r"\w", rest) else None, note=note)
