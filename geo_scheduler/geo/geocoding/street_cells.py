"""Where on a large map to look for an address that names no town."""

import re
from collections import defaultdict
from collections.abc import Iterable

from geo_scheduler.geo.roads.cutting import LargeMap

from .address import crossings_in
from .clues import Marker, clues_in, distance_of, postcode_key
from .extract import MILESTONE_TAGS, POSTCODE_TAGS, STREET_NAME_TAGS
from .finder import Question
from .milestones import FURTHEST_BEYOND
from .street_names import Fit, StreetNames, parse_name
from .words import Words, fold

STEM = 4  # letters that a name must share with a typed word to be worth comparing


class StreetCells:
    """Knows only the names that are anything like those of some locations, since a state has too many."""

    def __init__(self, large: LargeMap, questions: Iterable[Question]) -> None:
        typed = {reading.street for question in questions for reading in question.readings}
        stems = {word[:STEM] for street in typed for word in parse_name(street).core}
        stems |= {word[:STEM] for street in typed for word in street[1:] if len(word) >= STEM}
        cells = large.cells_by_value({"name": STREET_NAME_TAGS, "postcode": POSTCODE_TAGS, "distance": MILESTONE_TAGS})
        names = [name for name in cells["name"] if any(w[:STEM] in stems for w in re.findall(r"\w+", fold(name)))]
        self._names, self._cells = StreetNames(names), [cells["name"][name] for name in names]
        self._distances = [(distance_of(text), own) for text, own in cells["distance"].items()]
        self._postcodes = defaultdict(set)
        for code, own in cells["postcode"].items():
            self._postcodes[postcode_key(code)].update(own)

    def of(self, asked: Question) -> list[int]:
        """Return the cells of an address's postcode, or else of the streets that fit it best."""
        clues = clues_in(asked.address, self._postcodes)
        cells = self._postcodes.get(clues.postcode) or self._of_streets([one.street for one in asked.readings])
        return sorted((clues.marker and cells & self._with_milestones(clues.marker)) or cells)

    def _with_milestones(self, marker: Marker) -> set[int]:
        near = (cells for km, cells in self._distances if km is not None and abs(km - marker.number) <= FURTHEST_BEYOND)
        return {cell for cells in near for cell in cells}

    def _of_streets(self, streets: list[Words]) -> set[int]:
        found = [self._best(street) for street in streets]
        for one, other in (sides for street in streets for sides in crossings_in(street)):
            (fit, cells), (other_fit, other_cells) = self._best(one), self._best(other)
            found.append((max(fit, other_fit), cells & other_cells or min(cells, other_cells, key=len)))
        best = min((fit for fit, cells in found if cells), default=Fit.HINT)
        return {cell for fit, cells in found if fit == best != Fit.HINT for cell in cells}

    def _best(self, street: Words) -> tuple[Fit, set[int]]:
        fits = self._names.matching(street)
        best = min(fits.values(), default=Fit.HINT)
        return best, {cell for name, fit in fits.items() if fit == best for cell in self._cells[name]}
