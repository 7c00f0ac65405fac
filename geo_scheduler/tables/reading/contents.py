"""Which column each heading means, where that takes a look at the cells."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from geo_scheduler.model import Fault, Text

from ..checking.addresses import address_headings
from ..checking.latecomers import holds_statuses, is_heading_of
from ..checking.rows import Report
from ..checking.values import BadValue, value_of
from ..schema import Column, Layout
from ..schema.office_headings import TEAM_HEADINGS
from ..schema.tables import STATUS
from ..words import closest, fold, gist
from . import naming
from .cells import name_of, read_cell
from .headers import GUESS, Header, meaning
from .priorities import priority_in
from .sheet import Cell, Sheet, column_letters
from .units import BRACKETS, amounts_in


@dataclass(frozen=True)
class Surroundings:
    """What the rest of the input says of a sheet. `cited` gives, folded, the names that it uses for works."""

    works: Collection[str] = ()
    cited: Callable[[], Collection[str]] = tuple
    has_phases: bool = False


def fits(column: Column, cell: Cell) -> bool:
    """Whether a cell is empty, or makes sense in a column under some habit."""
    reading = read_cell(column, cell)
    if not reading or (column.kind == "hours" and amounts_in(name_of(cell))):
        return True
    if column.name == "importance":
        priority = priority_in(name_of(cell))
        return priority is not None and (priority.level is not None or 1 <= (priority.number or 0) <= column.high)
    for text in [reading] if isinstance(reading, str) else reading.values():
        with suppress(BadValue):
            value_of(column, text)
            return True
    return False


@dataclass
class Meanings:
    """Works out `known`, the column at each place. Those in `guessed` rest mainly on their cells."""

    sheet: Sheet
    header: Header
    rows: Sequence[Sequence[Cell]]
    layout: Layout
    mapped: Mapping[str, str]
    around: Surroundings
    report: Report
    known: dict[int, str] = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)

    def names(self) -> list[str]:
        """Return a distinct name for each place in the header: a known column's, else the heading itself."""
        claims = self._claims()
        key = self.layout.key[0] if len(self.layout.key) == 1 else ""
        rivals = self._take_the_names(key, claims) if key in ("work", "site") else []
        for name, own in claims.items():
            self._take_the_surest(name, [claim for claim in own if claim[0] < GUESS])
        if key and key not in self.known.values() and (place := naming.by_heading(self._free())) is not None:
            self.known[place] = key
        if self.layout.name == "works":
            claims["hours"] += [(2 * GUESS, one.place) for one in rivals if _is_sap_work(one)]
            claims["description"] += [(2 * GUESS, one.place) for one in rivals if not one.holds_codes]
        for name, own in claims.items():
            self._take_the_likeliest(name, [place for _, place in sorted(own) if place not in self.known])
        if key == "work" and key not in self.known.values():
            self._name_by_cells()
        self.report.notes += self._notes()
        return self._distinct()

    def _claims(self) -> dict[str, list[tuple[int, int]]]:
        """Return, for each column, how sure each heading is that names it, and its place."""
        claims = defaultdict(list)
        for place, typed in enumerate(self.header.typed):
            sureness, name = meaning(typed, self.layout, self.mapped)
            if name and (sureness == 0 or not self._holds_statuses(place)):
                claims[name].append((sureness, place))
        return claims

    def _holds_statuses(self, place: int) -> bool:
        """Keep "Estado" from being read as a province where its cells say that it is the work's status."""
        is_headed_so = STATUS in self.layout.latecomers and is_heading_of(STATUS, self.header.typed[place])
        return is_headed_so and holds_statuses(map(name_of, self._cells(place)))

    def _cells(self, place: int) -> list[Cell]:
        return [row[place] if place < len(row) else "" for row in self.rows]

    def _candidate(self, place: int) -> naming.Candidate:
        return naming.Candidate(place, self.header.typed[place], [name_of(cell) for cell in self._cells(place)])

    def _free(self) -> dict[int, str]:
        """Return the headings that have no meaning yet. A house number is no name, though it be headed Número."""
        typed = self.header.typed
        names = [meaning(text, self.layout, self.mapped)[1] or text for text in typed]
        of_the_address = address_headings(names).values()
        return {
            place: text
            for place, text in enumerate(typed)
            if text and place not in self.known and fold(text) not in self.mapped and text not in of_the_address
        }

    def _take_the_names(self, key: str, claims: dict[str, list[tuple[int, int]]]) -> list[naming.Candidate]:
        """Settle the column that names the works or sites, and return those that lost to it."""
        own = sorted(claims[key])
        if own and own[0][0] == 0:
            return []
        others = {place for name, rest in claims.items() if name != key for sureness, place in rest if sureness < GUESS}
        free = {place: text for place, text in self._free().items() if place not in others}
        sure = [place for sureness, place in own if sureness < GUESS]
        first = sure[0] if sure else naming.by_heading(free)
        places = [place for place, text in free.items() if place != first and (place in sure or naming.may_name(text))]
        if key == "site" and first is None and {"address", "town"} & claims.keys():
            return []  # its rows are named after their places
        by_heading = None if first is None else self._candidate(first)
        rivals = list(map(self._candidate, places))
        if by_heading and by_heading.repeats_words and not rivals and not claims.get("phase"):
            unknown = (place for place in free if not meaning(free[place], self.layout, self.mapped)[1])
            rivals = list(filter(None, [naming.by_cells_alone(list(map(self._candidate, unknown)))]))
        best = naming.best_name(by_heading, rivals, self.around.cited, repeats=bool(claims.get("phase")))
        if best is None:
            return []
        self.known[best.place] = key
        claims[key] = []
        losers = [one for one in (by_heading, *rivals) if one and one is not best and one.place in (first, *sure)]
        self.report.notes += [self._chosen(key, best.place, one.place) for one in losers]
        if by_heading is None:
            self.guessed.add(key)
        return losers

    def _name_by_cells(self) -> None:
        is_of_works = {"deadline", "hours", "estimated_hours"} & set(self.known.values())
        if is_of_works and (best := naming.by_cells_alone(list(map(self._candidate, self._free())))):
            self.known[best.place] = "work"
            self.guessed.add("work")

    def _take_the_surest(self, name: str, claims: list[tuple[int, int]]) -> None:
        if not claims:
            return
        (sureness, place), *others = sorted(claims)
        self.known[place] = name
        for rival, other in others:
            if rival > sureness:
                self.report.notes.append(self._chosen(name, place, other))
                continue
            one, two = self.header.typed[place], self.header.typed[other]
            problem = Text('The columns "{one}" and "{other}" both mean {column}.', one=one, other=two, column=name)
            cure = Text("Rename or delete one.")
            self.report.faults.append(Fault(self.sheet.label, self.header.number, two, problem, cure))

    def _chosen(self, name: str, place: int, other: int) -> str:
        return Text(
            '{file}: {column} was read from "{one}", not from "{other}".',
            file=self.sheet.label,
            column=name,
            one=self.header.typed[place],
            other=self.header.typed[other],
        )

    def _take_the_likeliest(self, name: str, places: Sequence[int]) -> None:
        taken = set(self.known.values())
        if name == "hours" and self.layout.name == "works" and self.around.has_phases:
            name = "estimated_hours"  # which gives way to a work's phases
        is_said_otherwise = {
            "hours": "estimated_hours" in taken,
            "address": bool({"lat", "travel_hours"} & taken),
            "town": bool({"lat", "travel_hours"} & taken),
        }
        if name in taken or is_said_otherwise.get(name):
            return
        for place in places:
            if self._mostly_fits(self.layout.by_name[name], place) and not self._differs_by_phase(name, place):
                self.known[place] = name
                self.guessed.add(name)
                return

    def _mostly_fits(self, column: Column, place: int) -> bool:
        cells = self._cells(place)
        verdicts = {cell: fits(column, cell) for cell in set(cells) if read_cell(column, cell)}
        filled = [verdicts[cell] for cell in cells if cell in verdicts]
        if not filled:  # dates that all stand for none are still the deadlines
            return column.required
        return 2 * sum(filled) >= len(filled)

    def _differs_by_phase(self, name: str, place: int) -> bool:
        """In a sheet with a row for each phase, what belongs to the work must be the same on all its rows."""
        places = {column: at for at, column in self.known.items()}
        if name in ("hours", "address", "town") or not {"work", "phase"} <= places.keys():
            return False
        said: dict[str, str] = {}
        work = ""
        for own, cell in zip(self._cells(places["work"]), self._cells(place), strict=True):
            work = name_of(own) or work
            if name_of(cell) and said.setdefault(work, name_of(cell)) != name_of(cell):
                return True
        return False

    def _notes(self) -> Iterator[str]:
        file = self.sheet.label
        guesses = [
            f'"{self.header.typed[at]}" = {name}' for at, name in sorted(self.known.items()) if name in self.guessed
        ]
        if guesses:
            yield Text(
                "{file}: these columns were told by their cells: {columns}.", file=file, columns=", ".join(guesses)
            )
        absent = {word: name for word, name in self.layout.spellings.items() if name not in self.known.values()}
        for place, typed in self._free().items():
            is_of_teams = self.layout.name == "works" and gist(typed) in TEAM_HEADINGS
            bare = BRACKETS.sub("", typed)
            near = "" if is_of_teams or self._holds_statuses(place) else closest(bare, absent, 84)
            if near and near == fold(bare) and bare != typed:
                yield Text(
                    '{file}: the column "{typed}" is kept but not used, as it does not seem to hold {column}. {note}',
                    file=file,
                    typed=typed,
                    column=absent[near],
                    note=self.layout.by_name[absent[near]].note,
                )
            elif near:
                words = {"file": file, "typed": typed, "column": absent[near]}
                yield Text(
                    '{file}: the column "{typed}" is kept but not used. Rename it if it means {column}.', **words
                )

    def _distinct(self) -> list[str]:
        names = []
        taken = {*self.layout.by_name, *self.known.values()}
        for place, text in enumerate(self.header.typed):
            name = text if text and text not in taken else f"{text or 'column'} {column_letters(place)}"
            names.append(self.known.get(place, name))
            taken.add(name)
        return names


def _is_sap_work(column: naming.Candidate) -> bool:
    return fold(column.heading) in ("work", "trabajo") and column.holds_quantities
