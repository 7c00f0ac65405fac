"""Placing a house number that the map lacks, or a range of them, along a street."""

import re
from collections.abc import Sequence

import numpy as np

from geo_scheduler.model import Point, Text

from .streets import House, Spots, middle, span
from .towns import metres

NEIGHBOURS = 500  # metres between two houses, for a number to be placed between them
LONG_STREET = 1000  # metres
NEXT_DOOR = 10  # numbers
Numbered = tuple[int, Point]


def along(street: Spots, houses: Sequence[House], number: str, last: int = 0) -> tuple[Point, str]:
    """Place a number between its neighbours on its side, else beside one, else midway. A range ends at `last`."""
    length = max(0.1, round(span(street) / 1000, 1))
    if not number:
        long = length * 1000 >= LONG_STREET
        return middle(street), Text("Placed midway along {km} km of street.", km=length) if long else ""
    wanted = _digits(number)
    known = sorted((_digits(mapped), house.point) for house in houses for mapped in house.numbers)
    if last > wanted:
        return _in_range(street, known, wanted, last, length)
    if between := _between(street, known, wanted):
        point, low, high = between
        words = Text(
            "The map has no number {number}: placed between {low} and {high}.", number=number, low=low, high=high
        )
        return point, words
    if closest := _closest(known, wanted, NEXT_DOOR):
        return closest[1], Text("The map has no number {number}: placed at {other}.", number=number, other=closest[0])
    note = Text("The map has no number {number}: placed midway along {km} km of street.", number=number, km=length)
    return middle(street), note


def _in_range(street: Spots, known: Sequence[Numbered], first: int, last: int, length: float) -> tuple[Point, str]:
    wanted = first + (last - first) // 4 * 2  # the middle one, on the side of the first
    between = _between(street, known, wanted)
    if found := (wanted, between[0]) if between else _closest(known, wanted, last - wanted + NEXT_DOOR):
        words = Text(
            "Numbers {first} to {last} are a stretch: placed at {number}.", first=first, last=last, number=found[0]
        )
        return found[1], words
    words = Text(
        "The map has no number {number}: placed midway along {km} km of street.", number=f"{first}–{last}", km=length
    )
    return middle(street), words


def _between(street: Spots, known: Sequence[Numbered], wanted: int) -> tuple[Point, int, int] | None:
    """Neighbours that are far apart serve only where the numbers count metres, as in much of Brazil."""
    side = [(mapped, point) for mapped, point in known if (mapped - wanted) % 2 == 0]
    below, above = [one for one in side if one[0] <= wanted][-1:], [one for one in side if one[0] > wanted][:1]
    if not below or not above or below[0][0] == wanted:
        return None
    (low, start), (high, end) = below[0], above[0]
    point = Point(*np.add(start, np.subtract(end, start) * (wanted - low) / (high - low)).round(7).tolist())
    gap = metres(start, end)[0]
    if gap <= NEIGHBOURS:
        return point, low, high
    on_street = Point(*street[metres(point, street).argmin()].round(7).tolist())
    return (on_street, low, high) if 0.8 <= gap / (high - low) <= 1.2 else None


def _closest(known: Sequence[Numbered], wanted: int, within: int) -> Numbered | None:
    near = (one for one in known if abs(one[0] - wanted) <= within)
    return min(near, key=lambda one: abs(one[0] - wanted), default=None)


def _digits(number: str) -> int:
    return int(re.sub(r"\D", "", number)[:9])
