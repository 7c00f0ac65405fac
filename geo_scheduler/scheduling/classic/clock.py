"""Give each day an order of stops, clock times and breaks, as far as the day can hold them.

The thesis stops at hours a day. Here pieces join the day one by one, fixed and joint ones first,
each where it keeps the teams out for least time. One that fits nowhere stays without clock times.
"""

from collections import defaultdict
from datetime import date

from geo_scheduler.model import Case, Piece

from .timing import Stop, Timer, Timing


def with_clock_times(case: Case, base: str, pieces: list[Piece]) -> list[Piece]:
    first: dict[tuple[str, int], Piece] = {}
    by_day: dict[date, list[Piece]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.day):
        first.setdefault((piece.work, piece.phase), piece)
        by_day[piece.day].append(piece)
    timed = []
    for day, own in by_day.items():
        timer = Timer(case, base, day)
        for group in _meeting([timer.stop(piece, first[piece.work, piece.phase] is piece) for piece in own]):
            timed += _timed(timer, group)
    return timed


def _meeting(stops: list[Stop]) -> list[list[Stop]]:
    """Split a day's stops into groups that share no team."""
    groups: list[list[Stop]] = []
    for stop in stops:
        joined = [g for g in groups if any(set(other.piece.teams) & set(stop.piece.teams) for other in g)]
        groups = [g for g in groups if g not in joined] + [[*(other for g in joined for other in g), stop]]
    return groups


def _timed(timer: Timer, stops: list[Stop]) -> list[Piece]:
    timing = timer.best([])
    for stop in sorted(stops, key=lambda stop: stop.rank):
        timing = _with_stop(timer, timing, stop) or timing
    timed = dict(zip(timing.order, timer.pieces(timing), strict=True))
    return [timed.get(stop) or timer.with_breaks(stop.piece, timing) for stop in stops]


def _with_stop(timer: Timer, timing: Timing, stop: Stop) -> Timing | None:
    """Return the day with one more stop, if it fits. Only the stop's own times may push a break out of its window."""
    order = timing.order
    own = [(n, other.piece.phase) for n, other in enumerate(order) if other.piece.work == stop.piece.work]
    low = max((n + 1 for n, phase in own if phase < stop.piece.phase), default=0)
    high = min((n for n, phase in own if phase > stop.piece.phase), default=len(order))
    places = [n for n in range(low, high) if set(order[n].piece.teams) & set(stop.piece.teams)]
    best = min((timer.best([*order[:n], stop, *order[n:]]) for n in [high, *places]), key=lambda one: one.cost)
    if best.cost.misfits:
        return None
    beyond = best.cost.beyond_window
    is_excused = stop.is_set or beyond <= timing.cost.beyond_window or beyond <= timer.best([stop]).cost.beyond_window
    return best if is_excused else None
