"""Giving each break its minute, once the search is over.

The search leaves each break as late as it can be (see `evaluate.breaks`). On the working clock, any other moment in its
window gives the same day, so each goes as near its usual time as outages, start times and partners allow.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..records import AFTER_BREAK, AROUND_BREAK, BEFORE_BREAK, NEVER


class Call(NamedTuple):
    """One of a team's stops, on its working clock. The three bounds are on the wall clock."""

    phase: int
    start: int
    end: int
    side: int
    joint: bool
    outage: bool
    opens: int
    closes: int
    ends_by: int

    def side_of(self, moment: int) -> int:
        """Return its side of a break that is taken at a moment."""
        if moment <= self.start:
            return AFTER_BREAK
        return AROUND_BREAK if moment < self.end else BEFORE_BREAK


@dataclass(frozen=True)
class Outing:
    """One team's day. Its break of `minutes` starts from `opens` to `closes`, and had best start at `wanted`."""

    calls: Sequence[Call]
    away: int
    minutes: int
    opens: int
    closes: int
    wanted: int
    takes_break: bool = False  # however short its day

    @property
    def has_break(self) -> bool:
        is_needed = self.away > LONGEST_UNBROKEN or self.calls[-1].side != BEFORE_BREAK
        return self.minutes > 0 and (is_needed or self.takes_break)

    def suits(self, moment: int) -> bool:
        """Whether a break at a moment is in its window, keeps every stop's hours, and prolongs no outage."""
        for call in self.calls:
            side = call.side_of(moment)
            start = call.start + self.minutes * (side == AFTER_BREAK)
            end = call.end + self.minutes * (side != BEFORE_BREAK)
            if not call.opens <= start <= call.closes or end > call.ends_by:
                return False
            if side == AROUND_BREAK and call.outage and call.side != AROUND_BREAK:
                return False
        return self.opens <= moment <= self.closes

    def agrees(self, moment: int, sides: Mapping[int, int]) -> bool:
        """Whether a break at a moment gives the joint pieces these sides, and the others those that they had."""
        return all(call.side_of(moment) == sides.get(call.phase, call.side) for call in self.calls if call.joint)

    def moments(self) -> list[int]:
        """Return the moments that suit it, of those worth trying, the best first."""
        ends = (moment for call in self.calls for moment in (call.start, call.start + 1, call.end - 1, call.end))
        moments = filter(self.suits, {self.wanted, self.opens, self.closes, *ends})
        return sorted(moments, key=lambda moment: (abs(moment - self.wanted), moment))


def break_moments(group: Sequence[Outing]) -> list[int | None]:
    """Return when each team of a group that shares pieces takes its break, or None for one that takes none."""
    choices = (_moments_for(group, cut) for cut in _cuts(group))
    return min(filter(None, choices), key=lambda moments: _distance(group, moments))


def _cuts(group: Sequence[Outing]) -> Iterator[int]:
    """Yield the moments at which all the teams might agree to break. The first changes nothing, and always serves."""
    yield NEVER
    for outing in group:
        if starts := [call.start for call in outing.calls if call.joint and call.side == BEFORE_BREAK]:
            yield from (outing.wanted, *starts)


def _moments_for(group: Sequence[Outing], cut: int) -> list[int | None] | None:
    """Return the best breaks with the joint pieces that lie before them all divided at `cut`, if there are any."""
    joint = [(outing, call) for outing in group for call in outing.calls if call.joint]
    settled = {call.phase for _, call in joint if call.side != BEFORE_BREAK}
    sides = {call.phase: call.side_of(cut) for _, call in joint if call.phase not in settled}
    moments: list[int | None] = []
    for outing in group:
        if not outing.has_break:
            if any(sides.get(call.phase, BEFORE_BREAK) != BEFORE_BREAK for call in outing.calls):
                return None
            moments.append(None)
            continue
        tried = outing.moments()
        for call in outing.calls:
            if call.joint and sides.get(call.phase, call.side) == AROUND_BREAK:
                tried = _together([partner for partner, own in joint if own.phase == call.phase], call)
        moment = next((moment for moment in tried if outing.suits(moment) and outing.agrees(moment, sides)), None)
        if moment is None:
            return None
        moments.append(moment)
    return moments


def _together(partners: Sequence[Outing], call: Call) -> list[int]:
    """Return the one moment at which a piece's teams break inside it, if their windows have one."""
    first = max(call.start + 1, *(partner.opens for partner in partners))
    last = min(call.end - 1, *(partner.closes for partner in partners))
    return [min(max(partners[0].wanted, first), last)] if first <= last else []


def _distance(group: Sequence[Outing], moments: Sequence[int | None]) -> int:
    return sum(abs(moment - outing.wanted) for outing, moment in zip(group, moments, strict=True) if moment is not None)
