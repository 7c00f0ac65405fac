"""A machine's day in the form that board.js draws a team's."""

from collections.abc import Iterator, Sequence
from typing import Any

from geo_scheduler.locale import translate
from geo_scheduler.model import Problem, Text, clock
from geo_scheduler.model.machines import Machine, Use, minutes_of
from geo_scheduler.model.real_time import base_limits
from geo_scheduler.model.wording import duration

from .palette import MACHINE_COLOUR, ink_on


def machine_row(problem: Problem, machine: Machine, uses: Sequence[Use], language: str) -> dict[str, Any]:
    """Return all but the key and the stops, for the `uses` of one day. `serves` has the bases that it works for."""
    origin = uses[0].origin
    drive_home = uses[-1].drive_home
    bases = [problem.works[use.piece.work].base for use in uses]
    limits = base_limits(problem, bases[0], uses[0].piece.day)
    bars = list(_bars(uses))
    route = [origin, *(use.piece.site for use in uses), "" if drive_home is None else machine.kind.base]
    return {
        "name": machine.name,
        "machine": True,
        "base": machine.kind.base,
        "serves": bases,
        "route": [site for site in route if site],
        "colour": MACHINE_COLOUR,
        "ink": ink_on(MACHINE_COLOUR),
        "status": f"{clock(min(bar[1] for bar in bars))}–{clock(max(bar[2] for bar in bars))}" if bars else "",
        "load": duration(minutes_of(uses)),
        "clash": translate(Text("Double-booked"), language) if any(use.is_clash for use in uses) else "",
        "shift": [limits.opens, limits.normal_end],
        "bars": bars,
        "from": translate(Text("Comes from {site}", site=origin), language) if origin else "",
        "notes": [],
        "home": duration(drive_home) if drive_home else "",
    }


def _bars(uses: Sequence[Use]) -> Iterator[tuple[str, int, int, int]]:
    """A move is drawn as late as it can be made."""
    for number, use in enumerate(uses, 1):
        start = use.piece.start
        end = use.piece.end
        if start is None or end is None:
            continue
        if use.drive and use.leaves is not None:
            yield "drive", use.leaves, start, 0
        yield "work", start, end, number
        if use.drive_home:
            yield "drive", end, end + use.drive_home, 0
