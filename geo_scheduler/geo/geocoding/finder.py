"""Finding an address or a town with no network, and saying how sure that is."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from geo_scheduler.model import Location, Place, Position, Text, Watch

from .address import AddressReading, Reader
from .extract import read_places, read_streets
from .gazetteer import BESIDE, Gazetteer, distinct, with_boundaries
from .matches import Match, Matcher
from .scopes import Scope, is_unchecked, scopes_of
from .street_names import Fit
from .streets import Streets
from .towns import KINDS, Town, mapped_towns, own_towns
from .words import Words, words_of

MOST_CANDIDATES = 10


def sentences(*notes: str) -> str:
    """Join notes so that each can still be translated."""
    first, *rest = [note for note in notes if note] or [""]
    return Text("{first} {second}", first=first, second=sentences(*rest)) if rest else first


def listed(candidates: Sequence[Place]) -> str:
    return "; ".join(
        f"{c.name}{', ' * bool(c.state)}{c.state} [{c.point.lat:.4f}, {c.point.lon:.4f}]" for c in candidates
    )


def ambiguous(typed: str, candidates: Sequence[Place], source: str) -> Position:
    offered = tuple(candidates[:MOST_CANDIDATES])
    note = Text("“{typed}” fits {count} places: {places}.", typed=typed, count=len(candidates), places=listed(offered))
    return Position(None, "ambiguous", source, note, candidates=offered)


class Finder:
    def __init__(self, file: Path | None, places: Iterable[Place], watch: Watch) -> None:
        self._streets = Streets(read_streets(file, watch)) if file else None
        mapped, wider = list[Town](), list[str]()
        if file and self._streets:
            nodes, stored = read_places(file)["places"], self._streets.stored
            mapped = with_boundaries(mapped_towns(nodes), stored["areas"], self._streets.middle_of)
            wider = [*stored["wider"], *(n for node in nodes if node["kind"] not in KINDS for n in node["names"])]
        self.gazetteer = Gazetteer(own_towns(places), mapped, wider)
        self._reader = Reader(self.gazetteer)

    def find(self, location: Location) -> Position:
        position = self._find(location)
        if position.source == "map" and position.point and (state := words_of(location.state)):
            towns = self.gazetteer.named(words_of(location.town))
            if towns and all(is_unchecked(self.gazetteer, town, state) for town in towns):
                unchecked = Text("The map does not say that it is in {state}.", state=location.state)
                return replace(position, note=sentences(position.note, unchecked))
        return position

    def _find(self, location: Location) -> Position:
        address, column = location.address.strip(), self._reader.place(location.town)
        if location.town.strip() and not any(mention.towns for mention in column.mentions):
            return self._in_unknown_town(location)
        as_place = self._reader.place(address)
        if not address or (self._is_place(as_place, column, location) and not as_place.number):
            return self._at_town(self._scopes(as_place, column, location)[0], address or location.town)
        readings = list(self._reader.readings(address))
        found = [self._search(reading, self._scopes(reading, column, location)) for reading in readings]
        sure = [(reading, matches) for reading, matches in zip(readings, found, strict=True) if _taken(matches)]
        if not sure:
            return self._without_street(location, [*readings, as_place], column, [m for ms in found for m in ms])
        reading, matches = min(sure, key=lambda pair: pair[1][0].rank[:3])
        scopes = self._scopes(reading, column, location)
        if not scopes and reading.unknown:
            return self._unconfirmed(" ".join(reading.unknown[-1]).title(), matches, address)
        return self._at_match(_taken(matches), address, any(scope.mistyped for scope in scopes))

    def fell_short(self, location: Location, position: Position) -> bool:
        """Whether a location was not found at all, or only as far as the town of its street."""
        if position.precision in ("town", "locality") and location.address.strip():
            return not self._is_place(self._reader.place(location.address), self._reader.place(location.town), location)
        return position.precision == "none"

    def towns_of(self, location: Location) -> tuple[list[Town], list[Town]]:
        """Return the namesakes of the town that a location is surely in, and other towns that it may mean."""
        column, as_place = self._reader.place(location.town), self._reader.place(location.address)
        readings = [*self._reader.readings(location.address), as_place]
        scopes = [(reading, self._scopes(reading, column, location)) for reading in readings]
        sure = (
            found for reading, found in scopes if found and reading.clear and (reading.street or not reading.unknown)
        )
        widest = next(sure, [Scope([])])[-1]
        return widest.towns, [town for _, found in scopes for scope in found for town in scope.towns]

    def streets_of(self, location: Location) -> list[Words]:
        return [reading.street for reading in self._reader.readings(location.address)]

    def _scopes(self, reading: AddressReading, column: AddressReading, location: Location) -> list[Scope]:
        state = words_of(location.state) or next(iter(column.unknown), ())
        return scopes_of(self.gazetteer, reading.mentions + column.mentions, state)

    def _is_place(self, reading: AddressReading, column: AddressReading, location: Location) -> bool:
        """Whether an address just names a locality, of the town if one is given."""
        scopes = self._scopes(reading, column, location)
        if reading.unknown or not reading.mentions or not scopes or scopes[0].towns[0] not in reading.mentions[0].towns:
            return False
        named_street = self._streets and self._streets.names.matching(reading.mentions[0].words)
        is_street = any(fit == Fit.EXACT for fit in named_street.values()) if named_street else False
        return not is_street or (not scopes[0].mistyped and scopes[0].towns[0].rank > 0)

    def _search(self, reading: AddressReading, scopes: Sequence[Scope]) -> list[Match]:
        """Return the matches, best first, of the scope that has the best."""
        if self._streets is None or any(scope.wrong_state for scope in scopes):
            return []
        options: list[Sequence[Town | None]] = [scope.towns for scope in scopes] or [[None]]
        found = []
        for towns in options:
            matchers = [Matcher(self.gazetteer, self._streets, town) for town in towns]
            matches = [match for matcher in matchers for match in matcher.matches(reading.street, reading.number)]
            found.append(sorted(matches, key=lambda match: (match.fit == Fit.HINT, match.rank)))
        best = min(filter(_taken, found), key=lambda matches: (matches[0].rank[0], matches[0].rank[3]), default=None)
        return best or [match for matches in found for match in matches]

    def _at_match(self, matches: Sequence[Match], typed: str, town_mistyped: bool = False) -> Position:
        match = matches[0]
        if any(other.point != match.point for other in matches):
            return ambiguous(typed, self._offers(matches), "map")
        around = self.gazetteer.settlements.around(match.point)
        town = match.town if match.town and match.town.rank >= 2 else around
        name = f"{match.name}, {match.town.name}" if match.town else match.name
        notes = [Text("Read as {name}.", name=name)] if match.fit > Fit.REWORDED or town_mistyped else []
        if match.closeness == BESIDE and match.town:
            notes.append(Text("It seems to lie just outside {town}.", town=match.town.name))
        position = Position(match.point, match.precision, "map", sentences(*notes, match.note))
        return replace(position, town=town.label or town.name, town_size=town.size) if town else position

    def _at_town(self, scope: Scope, typed: str) -> Position:
        offers = [self._offer(town) for town in scope.towns]
        if scope.wrong_state:
            note = Text("“{typed}” is not known in that state, only as {places}.", typed=typed, places=listed(offers))
            return Position(None, "none", note=note, candidates=tuple(offers))
        if len(offers) > 1:
            return ambiguous(typed, offers, scope.towns[0].position().source)
        town = scope.towns[0]
        position = town.position(Text("Read as {name}.", name=town.name) if scope.mistyped else "")
        around = self.gazetteer.settlements.around(town.point) if town.rank < 2 else None
        return replace(position, town=around.label, town_size=around.size) if around else position

    def _without_street(
        self, location: Location, readings: Sequence[AddressReading], column: AddressReading, hints: list[Match]
    ) -> Position:
        """Fall back on the town, if the location names one, and offer the streets that come closest."""
        clear = [reading for reading in readings if reading.clear and (reading.street or not reading.unknown)]
        scopes = next(filter(None, (self._scopes(one, column, location) for one in [*clear, AddressReading()])), [])
        if scopes and not hints:
            hints = [match for reading in readings for match in _taken(self._search(reading, []))]
        offers = tuple(self._offers(hints)[:MOST_CANDIDATES])
        perhaps = Text("Closest: {places}.", places=listed(offers)) if offers else ""
        if not scopes:
            return Position(None, "none", note=sentences(self._unknown(location.address), perhaps), candidates=offers)
        position = self._at_town(scopes[0], location.town or location.address)
        if position.point is None:
            return position
        name = scopes[0].towns[0].name
        note = Text("“{typed}” was not found in {town}: placed at its centre.", typed=location.address, town=name)
        return replace(position, note=sentences(note, perhaps), candidates=offers)

    def _in_unknown_town(self, location: Location) -> Position:
        found = (_taken(self._search(reading, [])) for reading in self._reader.readings(location.address))
        if matches := min(filter(None, found), key=lambda matches: matches[0].rank[:3], default=None):
            return self._unconfirmed(location.town, matches, location.address)
        offers = tuple(self._offer(town) for town in distinct(self.gazetteer.resembling(words_of(location.town))))
        perhaps = Text("Closest: {places}.", places=listed(offers[:MOST_CANDIDATES])) if offers else ""
        note = sentences(self._unknown(location.town), perhaps)
        return Position(None, "none", note=note, candidates=offers[:MOST_CANDIDATES])

    def _unconfirmed(self, town: str, matches: Sequence[Match], typed: str) -> Position:
        """A street is known but its town is not. That is enough only on a map that names no towns at all."""
        if any(mapped.rank == 3 for mapped in self.gazetteer.mapped):
            offers = tuple(self._offers(matches)[:MOST_CANDIDATES])
            note = sentences(self._unknown(town), Text("Closest: {places}.", places=listed(offers)))
            return Position(None, "none", note=note, candidates=offers)
        position = self._at_match(_taken(matches), typed)
        unchecked = Text("The map names no towns, so {town} was not checked.", town=town)
        return replace(position, note=sentences(position.note, unchecked), town=town) if position.point else position

    def _unknown(self, typed: str) -> str:
        if self._streets is None:
            return Text("“{typed}” is not in the places table, and there is no OpenStreetMap file.", typed=typed)
        return Text("“{typed}” is neither on the map nor in the places table.", typed=typed)

    def _offer(self, town: Town) -> Place:
        if town.rank == 3 and (town.state or len(distinct(self.gazetteer.named(words_of(town.name)))) == 1):
            return Place(town.name, town.point, town.state)
        return self.gazetteer.candidate(town.name, town.point)

    def _offers(self, matches: Iterable[Match]) -> list[Place]:
        unique = {match.point: match for match in matches}.values()
        return [self.gazetteer.candidate(match.name, match.point, match.town) for match in unique]


def _taken(matches: Sequence[Match]) -> list[Match]:
    """Return the matches that share the first place, unless they are only hints."""
    return [match for match in matches if match.rivals(matches[0])]
