"""Where the map has each postcode."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from geo_scheduler.model import Point, Text

from .clues import postcode_key
from .streets import Spots, Streets, middle, rows_by_name, span
from .towns import metres
from .words import fold

SHORTEST_OF_A_STREET = 6  # characters: a shorter code is a whole town's or district's


class Postcode(NamedTuple):
    """`streets` has the number of the name of each spot's street, or -1; `street` is that name if there is just one."""

    key: str
    written: str
    spots: Spots
    streets: np.ndarray
    street: str

    @property
    def is_fine(self) -> bool:
        """Whether it stands for a street or less. In Brazil a code that ends in 000 may be a whole town's."""
        return len(self.key) >= SHORTEST_OF_A_STREET and not self.key.endswith("000")

    @property
    def reach(self) -> float:
        """The metres from its nearest spot on the map within which a site may still have it."""
        return 1000 if self.is_fine else 3000

    def is_near(self, point: Point) -> bool:
        return self.metres_from(point) <= self.reach

    def doubt(self, point: Point) -> str:
        """Return a note if a street was found far from where the map has its postcode."""
        gap = self.metres_from(point)
        if not self.is_fine or gap <= 2 * self.reach:
            return ""
        return Text("The map has its postcode, {code}, {km} km away.", code=self.written, km=round(gap / 1000, 1))

    def placed(self) -> tuple[Point, str, str]:
        """Return the point of a site that has nothing better, its precision, and a note."""
        km = max(0.1, round(span(self.spots) / 1000, 1))
        if self.is_fine and self.street:
            words = Text(
                "Placed by its postcode, {code}: midway along {km} km of {street}.",
                code=self.written,
                km=km,
                street=self.street,
            )
            return middle(self.spots), "street", words
        return (
            middle(self.spots),
            "locality",
            Text("Placed by its postcode, {code}, amid the addresses that have it.", code=self.written),
        )

    def metres_from(self, point: Point) -> float:
        return float(metres(point, self.spots).min())


class Postcodes:
    def __init__(self, streets: Streets) -> None:
        self._table, self._spots = streets.postcodes()
        self._words: list[str] = streets.stored["words"]
        self._names = streets.written
        self._rows = defaultdict(list)
        for word, rows in rows_by_name(self._table).items():
            self._rows[postcode_key(self._words[word])].append(rows)

    def __contains__(self, key: object) -> bool:
        return key in self._rows

    def get(self, key: str) -> Postcode | None:
        """A ZIP+4 that the map lacks is known by its first five digits."""
        key = key[:5] if key not in self._rows and len(key) == 9 else key
        if not key or key not in self._rows:
            return None
        rows = np.concatenate(self._rows[key])
        words, streets = self._table[rows].T
        names = {fold(self._names[name]): self._names[name] for name in set(streets.tolist()) - {-1}}
        street = next(iter(names.values())) if len(names) == 1 else ""
        return Postcode(key, self._words[words[0]], self._spots[rows], streets, street)
