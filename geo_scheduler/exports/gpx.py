"""A team's day for a navigator."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from geo_scheduler.locale import translate
from geo_scheduler.model import Case, Piece, Point, Result, TeamDay, Text
from geo_scheduler.model.timeline import timeline_of

from .gis import road_lines
from .stops import CREDIT, describe_stop, point_of, point_of_stop, time_text, title

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def gpx_day(result: Result, day: TeamDay, language: str = "en") -> bytes:
    """Return GPX 1.1: the stops as waypoints, their order as a route, and the roads as a track."""
    case, name = result.case, f"{day.team} {day.day}"
    gpx = Element("gpx", version="1.1", creator="geo-scheduler", xmlns="http://www.topografix.com/GPX/1/1")
    timeline = timeline_of(case.problem, day)
    _add(gpx, "metadata", name=name, desc=CREDIT)
    base = (point_of(case, day.base), {"name": day.base})
    legs = timeline.legs
    arrivals = [_waypoint(case, n, leg.stop, language) if leg.stop else base for n, leg in enumerate(legs, 1)]
    for point, words in [base, *arrivals[:-1]]:
        _add_point(gpx, "wpt", point, **words)
    route = _add(gpx, "rte", name=name)
    if pause := timeline.pause:
        words_of_break = Text("Break {first}–{last}", first=time_text(pause.start), last=time_text(pause.end))
        SubElement(route, "desc").text = translate(words_of_break, language)
    for point, words in [base, *(arrivals or [base])]:
        _add_point(route, "rtept", point, **words)
    if lines := road_lines(result, day):
        track = _add(gpx, "trk", name=name)
        for line in lines:
            segment = SubElement(track, "trkseg")
            for point in line:
                _add_point(segment, "trkpt", point)
    indent(gpx, " ")
    return bytes(tostring(gpx, encoding="utf-8", xml_declaration=True))


def _waypoint(case: Case, number: int, stop: Piece, language: str) -> tuple[Point | None, dict[str, str]]:
    times = "" if stop.start is None else f"{time_text(stop.start)}-{time_text(stop.end)}"
    details = ", ".join(filter(None, (times, *describe_stop(case, stop))))
    return point_of_stop(case, stop), {"name": f"{number}. {translate(title(stop), language)}", "desc": details}


def _add(parent: Element, tag: str, **children: str) -> Element:
    element = SubElement(parent, tag)
    for child, text in children.items():
        SubElement(element, child).text = _NOT_XML.sub(" ", text)
    return element


def _add_point(parent: Element, tag: str, point: Point | None, **children: str) -> None:
    if point:
        _add(parent, tag, **children).attrib.update(lat=f"{point.lat:.6f}", lon=f"{point.lon:.6f}")
