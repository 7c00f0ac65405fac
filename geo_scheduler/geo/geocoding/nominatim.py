"""A Nominatim server as a second source. It is asked only when the user has named one."""

import json
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple
from urllib.parse import urlencode, urlsplit

from geo_scheduler.geo.cache import cache_path, digest, save_bytes
from geo_scheduler.model import InputError, Location, Place, Point, Position, Text

from .coordinates import ExpectedArea
from .gazetteer import state_codes, state_key, town_words
from .notes import ambiguous, sentences
from .towns import metres
from .words import Words, joined, words_of

GAP_SECONDS = 1.0  # the usage policy's limit
TIMEOUT_SECONDS = 15.0
ATTEMPTS = 2
MOST_BYTES = 1_000_000
SAME_PLACE = {"house": 150, "street": 1500, "locality": 2000, "town": 10_000}  # metres between two answers
NOT_FOUND_DAYS = 30
LARGEST_TOWN = 13  # of Nominatim's ranks; a county is 12, and so is a city that is one
TOWN_TYPES = ("city", "town", "village", "municipality")


class Hit(NamedTuple):
    """One answer. `state_code` is the part of its state's ISO code after the country's."""

    position: Position
    place: Place
    state_code: str


class _RefusedError(Exception):
    """Its one argument says, for the user, why the server is not asked again in this run."""


@dataclass
class Nominatim:
    """One request at a time, a second apart. Answers are cached; after a failure only the cache is used."""

    url: str
    area: ExpectedArea | None = None
    sleep: Callable[[float], None] = time.sleep
    failure: str = ""
    _turn: ClassVar[threading.Lock] = threading.Lock()
    _last_asked: ClassVar[dict[str, float]] = {}

    def improve(self, location: Location, offline: Position) -> Position:
        """Return the server's answer if it says more than the map did."""
        typed = ", ".join(part.strip() for part in (location.address, location.town, location.state) if part.strip())
        try:
            hits = [hit for hit in self._search(typed) if self._fits(hit, location.state)]
        except _RefusedError as error:
            self.failure = error.args[0]
            return replace(offline, note=sentences(offline.note, self.failure))
        if offline.point:
            hits = [hit for hit in hits if hit.position.precision in ("house", "street")]
        if not hits:
            return replace(offline, note=sentences(offline.note, Text("Nominatim did not find it either.")))
        best, kept = hits[0].position, list[Place]()
        for place in (hit.place for hit in hits if hit.position.precision == best.precision):
            if all(metres(place.point, other.point)[0] > SAME_PLACE[best.precision] for other in kept):
                kept.append(place)
        return best if len(kept) == 1 else ambiguous(typed, kept, "nominatim")

    def _fits(self, hit: Hit, state: str) -> bool:
        """The server may answer with a namesake in another state, or far off the map."""
        if state.strip() and hit.place.state and _is_another_state(words_of(state), hit):
            return False
        return self.area is None or self.area.outside(hit.place.point) <= self.area.far

    def _search(self, typed: str) -> list[Hit]:
        query = urlencode({"q": typed, "format": "jsonv2", "addressdetails": 1, "limit": 10})
        url = f"{self.url.rstrip('/').removesuffix('/search')}/search?{query}"
        path = cache_path("nominatim", f"{digest(url)}.json")
        with suppress(OSError, _RefusedError):
            hits = _hits(path.read_bytes())
            if hits or time.time() - path.stat().st_mtime < NOT_FOUND_DAYS * 86_400:
                return hits
        if self.failure:
            raise _RefusedError(self.failure)
        hits = _hits(reply := self._fetch(url))
        save_bytes(path, reply)
        return hits

    def _fetch(self, url: str) -> bytes:
        from geo_scheduler.geo.web import Service

        try:
            with self._turn:
                service = Service(url, TIMEOUT_SECONDS, "", attempts=ATTEMPTS, most_bytes=MOST_BYTES, pace=self._pace)
                status, reply = service.last_reply()
        except InputError:
            raise _RefusedError(Text("Nominatim did not answer: check nominatim_url and the connection.")) from None
        if status in (403, 429):
            raise _RefusedError(Text("Nominatim refuses our requests: see that server's usage policy."))
        if status >= 400:
            raise _RefusedError(Text("Nominatim failed with error {code}: try later.", code=status))
        return reply

    def _pace(self) -> None:
        server = urlsplit(self.url).netloc
        self.sleep(max(0, self._last_asked.get(server, -GAP_SECONDS) + GAP_SECONDS - time.monotonic()))
        self._last_asked[server] = time.monotonic()


def _hits(reply: bytes) -> list[Hit]:
    """Return the answers that are no larger than a town."""
    try:
        answers = json.loads(reply)
        if isinstance(answers, list):
            return [_hit(answer) for answer in answers if _is_within_a_town(answer)]
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise _RefusedError(Text("Nominatim's answer could not be read: check nominatim_url."))


def _is_within_a_town(answer: dict[str, Any]) -> bool:
    return int(answer.get("place_rank", 16)) >= LARGEST_TOWN or answer.get("addresstype") in TOWN_TYPES


def _is_another_state(typed: Words, hit: Hit) -> bool:
    """A state may be typed as its code, as part of its official name, or as its initials: BA for Buenos Aires."""
    official = words_of(hit.place.state)
    if state_key(typed) not in state_codes().values():
        return False  # it may be a county or a country
    initials = "".join(word[0] for word in town_words(official))
    is_part = set(town_words(typed)) < set(town_words(official)) and state_key(official) not in state_codes().values()
    return not is_part and state_key(typed) not in (state_key(official), hit.state_code) and joined(typed) != initials


def _hit(answer: dict[str, Any]) -> Hit:
    point, rank = Point(float(answer["lat"]), float(answer["lon"])), int(answer.get("place_rank", 16))
    if not (abs(point.lat) <= 90 and abs(point.lon) <= 180):
        raise ValueError(point)
    precision = "house" if rank >= 28 else "street" if rank >= 26 else "locality" if rank >= 20 else "town"
    address, name = answer.get("address", {}), str(answer.get("display_name", ""))
    town = next((str(address[key]) for key in ("village", "town", "city", "municipality") if key in address), "")
    position = Position(point, precision, "nominatim", Text("Read as {name}.", name=name), town)
    code = str(address.get("ISO3166-2-lvl4", "")).rpartition("-")[2].lower()
    return Hit(position, Place(name, point, str(address.get("state", ""))), code)
