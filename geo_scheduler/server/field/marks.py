"""What a team would notice between two publications: its own stops, as its page shows them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from .agenda import Json, work_of

Key = tuple[str, int]
OF_STOP = {"time": ("start", "end", "minutes"), "partners": ("partners",), "outage": ("outage",)}
OF_WORK = {"place": ("address", "point"), "description": ("description",)}


def mark_changes(after: Json, before: Json, since: date) -> None:
    """Mark in `after` what differs from the agenda `before`, from a day on.

    A stop gets `change`: `new`, `moved` (with the day it was on) or `changed` (with what). A day gets
    `removed`, its former stops, and `left_at` if the time to leave was another.
    """
    old_days = {day["date"]: day for day in before["days"] if day["date"] >= str(since)}
    new_days = [day for day in after["days"] if day["date"] >= str(since)]
    added: list[tuple[str, Json]] = []
    removed: dict[Key, list[Json]] = defaultdict(list)
    for day in new_days:
        old = old_days.get(day["date"], {"stops": [], "leaves": None})
        left_over = list(old["stops"])
        for stop in day["stops"]:
            if twin := next((other for other in left_over if _key(other) == _key(stop)), None):
                left_over.remove(twin)
                of_work = _differing(work_of(after, stop), work_of(before, twin), OF_WORK)
                if what := [*_differing(stop, twin, OF_STOP), *of_work, *_changed_notes(stop, twin)]:
                    stop["change"] = {"kind": "changed", "what": what, "start": twin["start"], "end": twin["end"]}
            else:
                added.append((day["date"], stop))
        day["removed"] = [{"work": stop["work"], "phase": stop["phase"], "date": day["date"]} for stop in left_over]
        for gone in day["removed"]:
            removed[_key(gone)].append(gone)
        if None not in (old["leaves"], day["leaves"]) and old["leaves"] != day["leaves"]:
            day["left_at"] = old["leaves"]
    _pair_moves(added, removed)


def _pair_moves(added: Sequence[tuple[str, Json]], removed: dict[Key, list[Json]]) -> None:
    for day, stop in added:
        if removed[_key(stop)]:
            gone = removed[_key(stop)].pop(0)
            gone["moved_to"], stop["change"] = day, {"kind": "moved", "from": gone["date"]}
        else:
            stop["change"] = {"kind": "new"}


def _changed_notes(stop: Json, twin: Json) -> list[str]:
    """Return the kinds of note that now speak of others. A wait that has come to its end is no change."""
    now, then = ({(note["kind"], note["about"]) for note in one.get("notes", ())} for one in (stop, twin))
    gone = {kind for kind, _ in then - now} - {"waits"}
    return sorted({kind for kind, _ in now - then} | gone)


def _differing(one: Json, other: Json, aspects: dict[str, tuple[str, ...]]) -> list[str]:
    return [aspect for aspect, keys in aspects.items() if any(one[key] != other[key] for key in keys)]


def _key(stop: Json) -> Key:
    return stop["work"], stop["phase"]
