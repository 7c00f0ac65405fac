"""Where on a large map to look for an address that names no town."""

import re
from collections.abc import Sequence

from geo_scheduler.geo.roads.cutting import LargeMap
from geo_scheduler.model import Location

from .address import crossings_in
from .extract import STREET_NAME_TAGS
from .finder import Finder
from .street_names import Fit, StreetNames, parse_name
from .words import Words, fold

STEM = 4  # letters that a name must share with a typed word to be worth comparing


class StreetCells:
    """Knows only the names that are anything like those of some locations, since a state has too many."""

    def __init__(self, large: LargeMap, finder: Finder, locations: Sequence[Location]) -> None:
        self._streets = {location: finder.streets_of(location) for location in locations}
        typed = {street for streets in self._streets.values() for street in streets}
        stems = {word[:STEM] for street in typed for word in parse_name(street).core}
        stems |= {word[:STEM] for street in typed for word in street[1:] if len(word) >= STEM}
        cells = large.cells_by_value(STREET_NAME_TAGS, ()) if stems else {}
        names = [name for name in cells if any(word[:STEM] in stems for word in re.findall(r"\w+", fold(name)))]
        self._names, self._cells = StreetNames(names), [cells[name] for name in names]

    def of(self, location: Location) -> list[int]:
        """Return the cells of the streets that fit an address best."""
        streets = self._streets[location]
        found = [self._best(street) for street in streets]
        for one, other in (sides for street in streets for sides in crossings_in(street)):
            (fit, cells), (other_fit, other_cells) = self._best(one), self._best(other)
            found.append((max(fit, other_fit), cells & other_cells or min(cells, other_cells, key=len)))
        best = min((fit for fit, cells in found if cells), default=Fit.HINT)
        return sorted({cell for fit, cells in found if fit == best != Fit.HINT for cell in cells})

    def _best(self, street: Words) -> tuple[Fit, set[int]]:
        fits = self._names.matching(street)
        best = min(fits.values(), default=Fit.HINT)
        return best, {cell for name, fit in fits.items() if fit == best for cell in self._cells[name]}
