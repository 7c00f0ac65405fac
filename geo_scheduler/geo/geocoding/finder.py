"""Finding an address or a town with no network, and saying how sure that is."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from geo_scheduler.model import Location, Place, Position, Text, Watch

from .address import AddressReading, Mention, Reader
from .clues import Clues, Marker, clues_in
from .extract import read_places, read_streets
from .gazetteer import BESIDE, ELSEWHERE, FURTHEST, INSIDE, Gazetteer, distinct, with_boundaries
from .matches import Match, Matcher
from .milestones import Highway
from .notes import MOST_CANDIDATES, ambiguous, listed, noted, sentences
from .plus_codes import plus_code_in, point_of_code
from .postcodes import Postcode, Postcodes
from .scopes import Scope, is_unchecked, scopes_of
from .street_names import Fit
from .streets import Streets
from .towns import KINDS, Town, mapped_towns, metres, own_towns
from .words import words_of

NEXT_STREET = 300  # metres: the map may lack the postcode of a street that is so near one that has it


class Question(NamedTuple):
    """A location taken apart. `column` reads its town, and `as_place` its address as if that named no street."""

    location: Location
    clues: Clues
    postcode: Postcode | None
    column: AddressReading
    as_place: AddressReading
    readings: list[AddressReading]

    @property
    def address(self) -> str:
        return self.location.address.strip()

    @property
    def has_unknown_town(self) -> bool:
        return bool(self.location.town.strip()) and not any(mention.towns for mention in self.column.mentions)


class Finder:
    def __init__(self, file: Path | None, places: Sequence[Place], watch: Watch) -> None:
        self._streets = Streets(read_streets(file, watch)) if file else None
        mapped, wider = list[Town](), list[str]()
        if file and self._streets:
            nodes, stored = read_places(file)["places"], self._streets.stored
            mapped = with_boundaries(mapped_towns(nodes), stored["areas"], self._streets.middle_of)
            wider = [*stored["wider"], *(n for node in nodes if node["kind"] not in KINDS for n in node["names"])]
        self.gazetteer = Gazetteer(own_towns(places), mapped, wider)
        self._reader = Reader(self.gazetteer)
        self._postcodes = Postcodes(self._streets) if self._streets else None
        self._highway = cache(Highway)

    def find(self, location: Location) -> Position:
        asked = self.question(location)
        position = self._find(asked)
        if code := plus_code_in(location.address):
            return self._by_short_code(code, position, asked)
        if asked.clues.marker and position.precision not in ("house", "crossing"):
            position = self._by_marker(asked, asked.clues.marker, position)
        if position.source == "map" and position.point and (state := words_of(location.state)):
            towns = self.gazetteer.named(words_of(location.town))
            if towns and all(is_unchecked(self.gazetteer, town, state) for town in towns):
                return noted(position, after=Text("The map does not say that it is in {state}.", state=location.state))
        return position

    def question(self, location: Location) -> Question:
        address = location.address.strip()
        is_a_name = self.gazetteer.named(words_of(address))  # such as Km 14
        clues = Clues(address) if is_a_name else clues_in(address, self._postcodes or ())
        code = clues.postcode or clues_in(location.town, self._postcodes or ()).postcode
        postcode = self._postcodes.get(code) if self._postcodes else None
        column, as_place = self._reader.place(location.town), self._reader.place(clues.text)
        readings = list(self._reader.readings(clues.text))
        if clues.highway:
            readings.append(AddressReading(clues.highway, mentions=tuple(m for m in as_place.mentions if m.towns)))
        return Question(location, clues, postcode, column, as_place, readings)

    def _find(self, asked: Question) -> Position:
        if asked.has_unknown_town:
            return self._in_unknown_town(asked)
        if not asked.address or (self._is_place(asked) and not asked.as_place.number):
            scope = self._scopes(asked.as_place, asked)[0]
            return self._by_postcode(asked, [scope]) or self._at_town(scope, asked.address or asked.location.town)
        found = [self._search(reading, self._scopes(reading, asked), asked) for reading in asked.readings]
        sure = [(reading, matches) for reading, matches in zip(asked.readings, found, strict=True) if _taken(matches)]
        if not sure:
            return self._without_street(asked, [match for matches in found for match in matches])
        reading, matches = min(sure, key=lambda pair: pair[1][0].rank[:3])
        scopes = self._scopes(reading, asked)
        is_borne_out = asked.postcode and asked.postcode.is_near(matches[0].point)
        if not scopes and reading.unknown and not is_borne_out:
            return self._unconfirmed(" ".join(reading.unknown[-1]).title(), matches, asked.address)
        position = self._at_match(_taken(matches), asked.address, any(scope.mistyped for scope in scopes))
        return (
            noted(position, after=asked.postcode.doubt(position.point))
            if asked.postcode and position.point
            else position
        )

    def fell_short(self, location: Location, position: Position) -> bool:
        """Whether a location was not found at all, or only as far as the town of its street."""
        if position.precision in ("town", "locality") and location.address.strip():
            return not self._is_place(self.question(location))
        return position.precision == "none"

    def towns_of(self, asked: Question) -> tuple[list[Town], list[Town]]:
        """Return the namesakes of the town that a location is surely in, and other towns that it may mean."""
        sure = self._town_scopes(asked)
        possible = (scope for reading in (*asked.readings, asked.as_place) for scope in self._scopes(reading, asked))
        return sure[-1].towns if sure else [], [town for scope in possible for town in scope.towns]

    def _scopes(self, reading: AddressReading, asked: Question) -> list[Scope]:
        state = words_of(asked.location.state) or next(iter(asked.column.unknown), ())
        return scopes_of(self.gazetteer, reading.mentions + asked.column.mentions, state)

    def _town_scopes(self, asked: Question) -> list[Scope]:
        """Return the scopes of the first reading in which no town runs into the street."""
        readings = (*asked.readings, asked.as_place)
        clear = [reading for reading in readings if reading.clear and (reading.street or not reading.unknown)]
        return next(filter(None, (self._scopes(reading, asked) for reading in [*clear, AddressReading()])), [])

    def _is_place(self, asked: Question) -> bool:
        """Whether an address just names a locality, of the town if one is given."""
        reading, scopes = asked.as_place, self._scopes(asked.as_place, asked)
        if reading.unknown or not reading.mentions or not scopes or scopes[0].towns[0] not in reading.mentions[0].towns:
            return False
        named_street = self._streets and self._streets.names.matching(reading.mentions[0].words)
        is_street = any(fit == Fit.EXACT for fit in named_street.values()) if named_street else False
        return not is_street or (not scopes[0].mistyped and scopes[0].towns[0].rank > 0)

    def _search(self, reading: AddressReading, scopes: Sequence[Scope], asked: Question) -> list[Match]:
        """Return the matches, best first, of the scope that has the best."""
        if self._streets is None or any(scope.wrong_state for scope in scopes):
            return []
        options: list[Sequence[Town | None]] = [scope.towns for scope in scopes] or [[None]]
        found = []
        for towns in options:
            matchers = [
                Matcher(self.gazetteer, self._streets, town, asked.postcode, asked.clues.last_number) for town in towns
            ]
            matches = [match for matcher in matchers for match in matcher.matches(reading.street, reading.number)]
            matches.sort(key=lambda match: (match.fit == Fit.HINT, match.rank))
            found.append(_by_postcode_too(matches, asked.postcode))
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
        if match.closeness == ELSEWHERE and match.town:
            notes.append(Text("It seems to lie outside {town}.", town=match.town.name))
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

    def _by_short_code(self, code: re.Match[str], near: Position, asked: Question) -> Position:
        """A short plus code recurs every hundred kilometres, so the rest of the location has to tell which."""
        if near.point is None:
            words = Text("The plus code {code} is a short one, which needs a town that is on the map.", code=code[0])
            return noted(near, before=words)
        point = point_of_code(code, near.point)
        far = Text("It is far from {town}: check the plus code.", town=near.town or asked.location.town)
        note = far if metres(point, near.point)[0] > FURTHEST else ""
        return Position(point, "coordinates", "typed", note, near.town, town_size=near.town_size)

    def _by_marker(self, asked: Question, marker: Marker, otherwise: Position) -> Position:
        """Place a site at its kilometre, or else say that it was not."""
        if asked.has_unknown_town and not otherwise.point:
            return otherwise
        scopes = self._town_scopes(asked)
        towns: Sequence[Town | None] = scopes[-1].towns if scopes else [None]
        matches = [match for town in towns for match in self._at_milestones(asked, marker, town)]
        if matches:
            return self._at_match(_taken(sorted(matches, key=lambda match: match.rank)), asked.address)
        unused = Text("The map has no milestones that tell where {marker} is, so it was not used.", marker=str(marker))
        return noted(otherwise, before=unused) if otherwise.point or otherwise.precision == "ambiguous" else otherwise

    def _at_milestones(self, asked: Question, marker: Marker, town: Town | None) -> Iterator[Match]:
        """A highway's kilometre is surer than the town given with it, unless that is too far to be meant."""
        if self._streets is None:
            return
        named = (self._streets.names.matching(reading.street) for reading in asked.readings)
        fits = min(named, key=lambda fits: min(fits.values(), default=Fit.HINT), default={})
        best = min(fits.values(), default=Fit.HINT)
        if best == Fit.HINT:
            return
        names = tuple(name for name in sorted(fits, key=fits.__getitem__) if fits[name] <= max(best, Fit.NO_KIND))
        for point, note in self._highway(self._streets, names).at(marker):
            closeness = int(self.gazetteer.closeness(town, np.array([point]))[0]) if town else INSIDE
            if closeness != ELSEWHERE or (town and metres(town.point, point)[0] <= 2 * FURTHEST):
                yield Match(f"{self._streets.written[names[0]]} {marker}", point, "street", best, closeness, town, note)

    def _by_postcode(self, asked: Question, scopes: Sequence[Scope]) -> Position | None:
        """Place a site by its postcode, where that is in its town and says more than the town does."""
        postcode = asked.postcode
        if postcode is None or (scopes and not postcode.is_fine):
            return None
        point, precision, note = postcode.placed()
        towns = scopes[-1].towns if scopes else []
        town = next((town for town in towns if self.gazetteer.closeness(town, np.array([point]))[0] != ELSEWHERE), None)
        if scopes and (town is None or scopes[0].wrong_state):
            return None
        return self._at_match([Match(postcode.written, point, precision, town=town, note=note)], asked.address)

    def _without_street(self, asked: Question, hints: list[Match]) -> Position:
        """Fall back on the postcode, the locality or the town, and offer the names that come closest."""
        scopes = self._town_scopes(asked)
        if scopes and not hints:
            hints = [match for reading in asked.readings for match in _taken(self._search(reading, [], asked))]
        offers = tuple((self._offers(hints) or self._localities_like(asked, scopes))[:MOST_CANDIDATES])
        perhaps = Text("Closest: {places}.", places=listed(offers)) if offers else ""
        if position := self._by_postcode(asked, scopes):
            missed = Text("Its street was not found.") if asked.readings and asked.as_place.unknown else ""
            return replace(noted(position, before=missed, after=perhaps), candidates=offers)
        if not scopes:
            return Position(None, "none", note=sentences(self._unknown(asked.address), perhaps), candidates=offers)
        scope = self._locality_in(asked, scopes[0]) or scopes[0]
        position = self._at_town(
            scope, asked.address if scope is not scopes[0] else asked.location.town or asked.address
        )
        if position.point is None:
            return position
        name = scope.towns[0].name
        note = Text("“{typed}” was not found in {town}: placed at its centre.", typed=asked.address, town=name)
        offers = tuple(offer for offer in offers if offer.point != position.point)
        perhaps = Text("Closest: {places}.", places=listed(offers)) if offers else ""
        return replace(position, note=sentences(note, perhaps), candidates=offers)

    def _locality_in(self, asked: Question, around: Scope) -> Scope | None:
        """Return a locality of a town that its address names among other words."""
        if around.wrong_state or around.towns[0].rank < 3:
            return None
        town = Mention(words_of(around.towns[0].name), tuple(around.towns))
        for mention in self._reader.localities_in(asked.clues.text):
            scope = scopes_of(self.gazetteer, (mention, town), ())[0]
            if scope.towns[0] in mention.towns and scope.towns[0].size < around.towns[0].size:
                return scope
        return None

    def _localities_like(self, asked: Question, scopes: Sequence[Scope]) -> list[Place]:
        """Return the places that an address may have meant, but for those that it is known to lie in."""
        towns = [town for mention in asked.as_place.mentions[:1] for town in mention.towns]
        towns += [
            town for words in asked.as_place.unknown[:1] for town in self.gazetteer.resembling(words, spots_too=True)
        ]
        return [self._offer(town) for town in distinct(towns) if all(town not in scope.towns for scope in scopes)]

    def _in_unknown_town(self, asked: Question) -> Position:
        location = asked.location
        found = (_taken(self._search(reading, [], asked)) for reading in asked.readings)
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
        return replace(noted(position, after=unchecked), town=town) if position.point else position

    def _unknown(self, typed: str) -> str:
        if self._streets is None:
            return Text("“{typed}” cannot be looked for, since there is no OpenStreetMap file.", typed=typed)
        return Text("“{typed}” is not on the map.", typed=typed)

    def _offer(self, town: Town) -> Place:
        if town.rank == 3 and (town.state or len(distinct(self.gazetteer.named(words_of(town.name)))) == 1):
            return Place(town.name, town.point, town.state)
        return self.gazetteer.candidate(town.name, town.point)

    def _offers(self, matches: Iterable[Match]) -> list[Place]:
        unique = {match.point: match for match in matches}.values()
        return [self.gazetteer.candidate(match.name, match.point, match.town) for match in unique]


def _by_postcode_too(matches: list[Match], postcode: Postcode | None) -> list[Match]:
    """Of the streets whose names fit equally, keep those that the postcode is clearly nearest to."""
    alike = [match for match in matches if match.rank[:3] == matches[0].rank[:3] and match.fit != Fit.HINT]
    if postcode is None or len(alike) < 2:
        return matches
    gaps = [postcode.metres_from(match.point) for match in alike]
    if min(gaps) > postcode.reach:
        return matches
    return [match for match, gap in zip(alike, gaps, strict=True) if gap <= 2 * min(gaps) + NEXT_STREET]


def _taken(matches: Sequence[Match]) -> list[Match]:
    """Return the matches that share the first place, unless they are only hints."""
    return [match for match in matches if match.rivals(matches[0])]
