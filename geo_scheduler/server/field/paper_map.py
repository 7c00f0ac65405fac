"""One day's maps in a PDF: the whole route, and the streets around each site. They are lines, and stay sharp."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import shapely
from fpdf import FPDF
from numpy.typing import ArrayLike, NDArray

from geo_scheduler.maps.lines import SCALE, Packed
from geo_scheduler.model import Result

from .agenda import Json
from .drawing import drawing

MAP_BYTES = 120_000  # of lines to choose from. Those outside a map, or too fine for it, are left out
METRES_A_DEGREE = 111_320
SITE_METRES = 700  # from the top to the bottom of a site's map, and the least that a route's has
FINEST = 0.08  # millimetres on the page, as are the widths below
ROADS = (("#d9b35e", 0.5), ("#9aa5ae", 0.35), ("#aeb7be", 0.25), ("#c2c9cf", 0.15))  # colour and width, by rank
PIN = 2.6
CREDIT = "© OpenStreetMap contributors"
Points = NDArray[np.float64]


@dataclass(frozen=True)
class Frame:
    """A box on the page, which shows the ground around `centre` at so many `metres` to the millimetre."""

    left: float
    top: float
    width: float
    height: float
    centre: Points
    metres: float

    def place(self, points: ArrayLike) -> Points:
        """Return (lat, lon) points as (x, y) on the page."""
        north, east = _offsets(np.reshape(points, (-1, 2)), self.centre).T / self.metres
        return np.column_stack([self.left + self.width / 2 + east, self.top + self.height / 2 - north])

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.left, self.top, self.left + self.width, self.top + self.height


class PaperMaps:
    def __init__(
        self, pdf: FPDF, result: Result, own: Json, day: date, points: Sequence[Sequence[float] | None]
    ) -> None:
        """`points` are those of the day's stops, in order."""
        self.pdf = pdf
        self.own = own
        self.points = {number: point for number, point in enumerate(points, 1) if point}
        drawn = drawing(result, own["team"], [day], MAP_BYTES)
        self.legs = [_unpack(line) for _, _, line in drawn["legs"]]
        self.roads = [list(map(_unpack, lines)) for lines in drawn["roads"]]
        self.has_roads = any(self.roads)

    def draw_route(self, top: float, height: float) -> None:
        base = [self.own["base"]["point"]] if self.own["base"]["point"] else []
        shown = np.vstack([*base, *self.points.values(), *self.legs])
        centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
        north, east = np.ptp(_offsets(shown, centre), axis=0)
        border = 5 * PIN
        metres = max(north / (height - border), east / (self.pdf.epw - border), SITE_METRES / height)
        self._draw(Frame(self.pdf.l_margin, top, self.pdf.epw, height, centre, metres), road_weight=1)

    def draw_site(self, number: int, top: float, height: float) -> None:
        centre = np.array(self.points[number])
        self._draw(Frame(self.pdf.l_margin, top, self.pdf.epw, height, centre, SITE_METRES / height), road_weight=3)

    def _draw(self, frame: Frame, road_weight: float) -> None:
        pdf = self.pdf
        box = frame.left, frame.top, frame.width, frame.height
        with pdf.local_context(stroke_join_style="round", stroke_cap_style="round"), pdf.rect_clip(*box):
            pdf.set_fill_color("#f7f7f4")
            pdf.rect(*box, "F")
            for lines, (colour, width) in reversed(list(zip(self.roads, ROADS, strict=False))):
                self._lines(frame, lines, colour, width * road_weight)
            self._lines(frame, self.legs, self.own["colour"], 0.8)
            self._pins(frame)
            self._scale_and_credit(frame)

    def _lines(self, frame: Frame, lines: Sequence[Points], colour: str, width: float) -> None:
        self.pdf.set_draw_color(colour)
        self.pdf.set_line_width(width)
        shapes = [shapely.LineString(frame.place(line)) for line in lines if len(line) > 1]
        inside = shapely.get_parts(shapely.clip_by_rect(np.array(shapes, dtype=object), *frame.bounds))
        for line in shapely.simplify(inside[shapely.length(inside) > FINEST], FINEST, preserve_topology=False):
            self.pdf.polyline(list(line.coords))

    def _pins(self, frame: Frame) -> None:
        """Stops that would hide each other share a pin."""
        pdf = self.pdf
        pdf.set_draw_color("#ffffff")
        pdf.set_line_width(0.4)
        if base := self.own["base"]["point"]:
            x, y = frame.place(base)[0]
            house = ((-1, 1), (-1, -0.2), (0, -1.2), (1, -0.2), (1, 1))
            pdf.set_fill_color("#17232b")
            pdf.polygon([(x + 0.8 * PIN * across, y + 0.8 * PIN * down) for across, down in house], style="DF")
        pins: dict[tuple[float, float], list[int]] = {}
        for number, point in self.points.items():
            x, y = frame.place(point)[0]
            spot = next((other for other in pins if math.dist(other, (x, y)) < 1.5 * PIN), (x, y))
            pins.setdefault(spot, []).append(number)
        pdf.set_font("Roboto", "B", 9)
        pdf.set_text_color(self.own["ink"])
        pdf.set_fill_color(self.own["colour"])
        for (x, y), numbers in pins.items():
            label = "·".join(map(str, numbers))
            across = pdf.get_string_width(label)
            width = max(2 * PIN, across + PIN)
            pdf.ellipse(x - width / 2, y - PIN, width, 2 * PIN, "DF")
            pdf.text(x - across / 2, y + 1.1, label)

    def _scale_and_credit(self, frame: Frame) -> None:
        pdf = self.pdf
        left, _, right, bottom = frame.bounds
        longest = 25 * frame.metres
        step = 10 ** math.floor(math.log10(longest))
        metres = max(length for length in (step, 2 * step, 5 * step) if length <= longest)
        pdf.set_draw_color("#17232b")
        pdf.set_line_width(0.3)
        pdf.line(left + 2, bottom - 1.5, left + 2 + metres / frame.metres, bottom - 1.5)
        pdf.set_font("Roboto", "", 6)
        pdf.set_text_color("#17232b")
        pdf.text(left + 2, bottom - 2.3, f"{metres // 1000} km" if metres >= 1000 else f"{metres} m")
        pdf.text(right - pdf.get_string_width(CREDIT) - 1, bottom - 1.2, CREDIT)


def _unpack(steps: Packed) -> Points:
    points: Points = np.reshape(steps, (-1, 2)).cumsum(axis=0) / SCALE
    return points


def _offsets(points: Points, centre: Points) -> Points:
    """Return how many metres north and east of the centre each point lies."""
    offsets: Points = (points - centre) * (METRES_A_DEGREE, METRES_A_DEGREE * math.cos(math.radians(centre[0])))
    return offsets
