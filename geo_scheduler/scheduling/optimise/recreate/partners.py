"""Setting the piece in hand beside other works' stops of its day: those before and after it, and its machines' uses.

These are estimates, which take all the teams to be on one working clock. `evaluate.ties` has the last word.
"""

from ..compiling import kernel
from ..evaluate.lookups import drive, drive_back, position_of, slot_of
from ..evaluate.ties import share_equipment
from ..records import NEVER, NONE, Data, InsertionSpace, Solution, Stop


@kernel
def _stop_on(data: Data, solution: Solution, work: int, index: int) -> Stop:
    """Return the lead's stop for one of a work's pieces."""
    piece = solution.pieces[work, index]
    slot = slot_of(data, piece.day, solution.crews[work, 0])
    return solution.stops[slot, position_of(solution, slot, piece.phase)]


@kernel
def end_of_predecessors(data: Data, solution: Solution, work: int, day: int) -> int:
    """Return when the last of the works that one follows ends, of those that end on `day`."""
    end = -NEVER
    for before in data.ties.predecessors[work]:
        last = solution.outcomes[before].count - 1 if before != NONE else NONE
        if last != NONE and solution.pieces[before, last].day == day:
            stop = _stop_on(data, solution, before, last)
            end = max(end, stop.earliest + stop.minutes)
    return end


@kernel
def start_of_successors(data: Data, solution: Solution, work: int, day: int) -> int:
    """Return the latest that the works which follow one can all start, of those that start on `day`."""
    start = NEVER
    for after in data.ties.successors[work]:
        if after != NONE and solution.outcomes[after].count and solution.pieces[after, 0].day == day:
            start = min(start, _stop_on(data, solution, after, 0).latest)
    return start


@kernel
def time_with_machines(
    data: Data, solution: Solution, space: InsertionSpace, wanted: int, least: int
) -> tuple[int, int]:
    """Return from when and until when the piece in hand can have its machines. It waits to be whole, if it can."""
    visit = space.visit
    slot = space.members[0].slot
    soonest = visit.earliest + visit.length
    if wanted > least and not space.style.split_share:
        start, end = _first_free(data, solution, space, soonest, wanted)
        if start + wanted + drive_back(data, slot, space.task.site) <= solution.routes[slot].closes:
            return start, end
    return _first_free(data, solution, space, soonest, least)


@kernel
def _first_free(data: Data, solution: Solution, space: InsertionSpace, start: int, minutes: int) -> tuple[int, int]:
    needs = data.phases[space.visit.phase].equipment
    before = start - 1
    end = NEVER
    while start != before:
        before = start
        end = NEVER
        for kind in range(len(data.ties.equipment)):
            if needs >> kind & 1:
                start, until = _next_free(data, solution, space, kind, start, minutes)
                end = min(end, until)
    return start, end


@kernel
def _next_free(
    data: Data, solution: Solution, space: InsertionSpace, kind: int, start: int, minutes: int
) -> tuple[int, int]:
    """Return `start` and until when a machine is free from then; if all are busy, when the first of them is not."""
    site = space.task.site
    spare = data.ties.equipment[kind].count
    later_uses = 0
    first_freed = NEVER
    needed_at = NEVER
    for team in range(data.base.teams):
        slot = slot_of(data, space.visit.day, team)
        for position in range(solution.routes[slot].count if solution.routes[slot].tied_stops else 0):
            use = solution.stops[slot, position]
            arrives = use.start + use.minutes + drive(data, use.site, site)
            if not use.tied or not data.phases[use.phase].equipment >> kind & 1 or arrives <= start:
                continue
            leaves = (use.latest if use.start >= start else use.start) - drive(data, site, use.site)
            if leaves < start + minutes:
                spare -= 1
                first_freed = min(first_freed, arrives)
            else:
                later_uses += 1
                needed_at = min(needed_at, leaves)
    if spare <= 0:
        return first_freed, NEVER
    return start, needed_at if later_uses >= spare else NEVER


@kernel
def take_turn(data: Data, solution: Solution, work: int, index: int, start: int) -> None:
    """Give a new piece its turn at its machines: after the uses that begin sooner than it is expected to."""
    stop = _stop_on(data, solution, work, index)
    stop.start = start
    stop.turn = -NEVER
    for team in range(data.base.teams):
        slot = slot_of(data, solution.pieces[work, index].day, team)
        for position in range(solution.routes[slot].count if solution.routes[slot].tied_stops else 0):
            use = solution.stops[slot, position]
            is_sooner = use.start < start or use.work == work
            if use.tied and is_sooner and share_equipment(data, use, stop):
                stop.turn = max(stop.turn, use.turn + 1)


@kernel
def price_window(data: Data, solution: Solution, space: InsertionSpace, latest: int, minutes: int) -> float:
    """Estimate what the piece in hand adds to its shared outage's window. The visit can start by `latest`."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    opens = NEVER
    closes = -NEVER
    slack = NEVER  # by which the others could all be put off, with no overtime
    for phase in data.ties.group_phases[phase_data.outage_group]:
        work = data.phases[phase].work if phase != NONE else phase_data.work
        for index in range(solution.outcomes[work].count if work != phase_data.work else 0):
            if solution.pieces[work, index].phase == phase:
                stop = _stop_on(data, solution, work, index)
                opens = min(opens, stop.start)
                closes = max(closes, stop.start + stop.minutes)
                slack = min(slack, max(0, min(stop.latest, stop.latest_normal) - stop.start))
    if opens == NEVER:
        return 0.0
    late = visit.earliest + visit.length + minutes - closes - slack
    early = opens - latest - visit.length
    added = max(0, minutes - (closes - opens), late, early)
    for role in range(phase_data.teams):  # a team that is in the outage already does the two in turn
        slot = space.members[role].slot
        for position in range(solution.routes[slot].count):
            other = solution.stops[slot, position]
            if data.phases[other.phase].outage_group == phase_data.outage_group:
                added = max(added, other.minutes + minutes - (closes - opens))
    return phase_data.window_price * added
