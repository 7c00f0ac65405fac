"""The point that a map's link leads to."""

import re
from urllib.parse import unquote_plus

from geo_scheduler.model import Point

_HOSTS = r"www\.|maps\.(?=\w)|(?:google\.[a-z.]+|goo\.gl|waze\.com|openstreetmap\.org|osm\.org)/"
LINK = re.compile(rf"(?:https?://|\bgeo:(?=-?\d)|\b(?:{_HOSTS}))\S*", re.IGNORECASE)


def _patterns(*patterns: str) -> list[re.Pattern[str]]:
    """Each `#` is a number: the latitude, and then the longitude."""
    return [re.compile(pattern.replace("#", r"(-?\d{1,3}(?:\.\d+)?)")) for pattern in patterns]


_PLACES = _patterns(  # the marker comes before the middle of the view
    r".*!3d#!4d#",
    r"mlat=#&mlon=#",
    r"[?&](?:q|query|coordinate)=(?:loc:)?#, *#",
    r"(?:[?&](?:ll|latlng)=|^geo:|/(?:place|search)/)#, *#",
    r"(?:@|cp=|center=|map=[\d.]+/)#[,~/]#",
)
_DIRECTIONS = re.compile(r"/dir/|/directions|[?&](?:daddr|destination|route|rtp|to)=")
_DESTINATIONS = _patterns(  # of several stops, the last
    r"[?&](?:destination|daddr)=(?:[^&]* to:)?(?:loc:)?#, *#(?![^&]* to:)",
    r"[?&]to=(?:ll\.)?#, *#",
    r"[?&]route=[^&]*;#, *#",
    r"[?&]rtp=[^&]*~pos\.#_#(?![^&]*~)",
    r"/dir/(?:[^@?]*/)?'?#, *#'?/?(?:@|data=|\?|$)",
    r"waze\.com/.*[?&]latlng=#, *#",
)
# Google lists each stop that has a name, longitude first. A stop that follows without a position opens with !1m.
(_LAST_NAMED_STOP,) = _patterns(r".*!2m2!1d#!2d#(?!.*!1m[015](?!\d))(?![\d.])")


def point_of_link(link: str) -> Point | None:
    """Of directions, only the destination counts: the middle of their view is somewhere along the way."""
    link = unquote_plus(link)
    are_directions = _DIRECTIONS.search(link)
    pairs = [
        found.groups() for pattern in (_DESTINATIONS if are_directions else _PLACES) if (found := pattern.search(link))
    ]
    if are_directions and (found := _LAST_NAMED_STOP.search(link)):
        pairs.append(found.groups()[::-1])
    points = (Point(float(lat), float(lon)) for lat, lon in pairs)
    return next((point for point in points if 0 < max(map(abs, point)) <= 180), None)
