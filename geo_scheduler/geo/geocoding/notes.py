"""The wording that all sources of positions share."""

from collections.abc import Sequence
from dataclasses import replace

from geo_scheduler.model import Place, Position, Text

MOST_CANDIDATES = 10


def sentences(*notes: str) -> str:
    """Join notes so that each can still be translated."""
    first, *rest = [note for note in notes if note] or [""]
    return Text("{first} {second}", first=first, second=sentences(*rest)) if rest else first


def noted(position: Position, *, before: str = "", after: str = "") -> Position:
    return replace(position, note=sentences(before, position.note, after))


def _name(place: Place) -> str:
    return ", ".join(filter(None, (place.name, place.state)))


def listed(candidates: Sequence[Place]) -> str:
    return "; ".join(dict.fromkeys(map(_name, candidates)))


def with_coordinates(position: Position) -> str:
    """Return a position's note for someone who has no map to choose on, and must copy a candidate's coordinates."""
    places = "; ".join(f"{_name(one)} [{one.point.lat:.4f}, {one.point.lon:.4f}]" for one in position.candidates)
    return sentences(position.note, Text("They are at: {places}.", places=places) if places else "")


def ambiguous(typed: str, candidates: Sequence[Place], source: str) -> Position:
    offered = tuple(candidates[:MOST_CANDIDATES])
    note = Text("“{typed}” fits {count} places: {places}.", typed=typed, count=len(candidates), places=listed(offered))
    return Position(None, "ambiguous", source, note, candidates=offered)
