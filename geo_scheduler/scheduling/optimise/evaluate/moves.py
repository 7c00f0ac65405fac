"""Putting pieces into routes and taking them out.

A move writes pieces, stops and the price of regions, and notes in `changes` what it has touched. It leaves times and
all other prices out of date: `timing.retime` must follow, and `work_costs.price_work` if a work gains or loses pieces.
"""

from ..compiling import kernel
from ..records import NEVER, NONE, WINDOW, Changes, Data, Solution
from ..records.index_set import add
from .lookups import position_of, slot_of, times_of
from .route_costs import price_region
from .work_costs import set_overdue


@kernel
def add_piece(solution: Solution, work: int, index: int, day: int, phase: int, begin: int, minutes: int) -> None:
    """Give a work a piece before its piece `index`. `add_stop` must follow for each of the piece's teams."""
    outcome = solution.outcomes[work]
    for later in range(outcome.count, index, -1):
        solution.pieces[work, later] = solution.pieces[work, later - 1]
    outcome.count += 1
    piece = solution.pieces[work, index]
    piece.day = day
    piece.phase = phase
    piece.begin = begin
    piece.minutes = minutes


@kernel
def add_stop(data: Data, solution: Solution, changes: Changes, work: int, index: int, role: int, position: int) -> None:
    """Put a work's piece `index` into the route of the team that has `role`. Assumes that the crew is set."""
    piece = solution.pieces[work, index]
    phase_data = data.phases[piece.phase]
    team = solution.crews[work, role]
    slot = slot_of(data, piece.day, team)
    route = solution.routes[slot]
    for later in range(route.count, position, -1):
        solution.stops[slot, later] = solution.stops[slot, later - 1]
    route.count += 1

    stop = solution.stops[slot, position]
    stop.work = work
    stop.phase = piece.phase
    stop.site = phase_data.site
    stop.teams = phase_data.teams
    stop.minutes = piece.minutes
    stop.outage = phase_data.outage
    times = times_of(data, piece.phase, piece.day)
    stop.opens = times.opens
    stop.closes = NEVER
    stop.has_window = False
    if piece.begin == phase_data.begin:  # a shift binds the first piece only
        stop.opens = max(times.opens, times.shift_opens)
        stop.closes = times.shift_closes
        stop.has_window = phase_data.shift == WINDOW
    stop.ends_by = times.ends_by
    stop.due = times.due if piece.begin + piece.minutes == data.works[work].minutes else NEVER
    stop.tied = phase_data.tied and not role
    stop.has_partner = False
    stop.begins_work = piece.begin == 0
    stop.ends_work = piece.begin + piece.minutes == data.works[work].minutes
    route.tied_stops += stop.tied
    stop.former_start = NONE
    if data.base.replanning and data.former_pieces[piece.phase, piece.day].minutes:
        stop.former_start = data.former_pieces[piece.phase, piece.day].start
    stop.turn = stop.former_start - data.team_days[slot].zone

    price_region(data, solution, team, work, 1)
    _touch(changes, slot)


@kernel
def remove_pieces(data: Data, solution: Solution, changes: Changes, work: int, first: int, end: int) -> None:
    """Take a work's pieces from `first` up to `end` out of the solution, with their stops."""
    add(changes.works, work)
    for index in range(first, end):
        piece = solution.pieces[work, index]
        for role in range(data.phases[piece.phase].teams):
            team = solution.crews[work, role]
            slot = slot_of(data, piece.day, team)
            route = solution.routes[slot]
            if data.phases[piece.phase].tied and not role:
                route.tied_stops -= 1
                _touch_group(data, solution, changes, slot)
            route.count -= 1
            for position in range(position_of(solution, slot, piece.phase), route.count):
                solution.stops[slot, position] = solution.stops[slot, position + 1]
            price_region(data, solution, team, work, -1)
            _touch(changes, slot)
    outcome = solution.outcomes[work]
    removed = end - first
    if removed and end == outcome.count:
        set_overdue(solution, work, 0)
    for index in range(end, outcome.count):
        solution.pieces[work, index - removed] = solution.pieces[work, index]
    outcome.count -= removed


@kernel
def move_minutes(
    data: Data, solution: Solution, changes: Changes, work: int, source: int, target: int, minutes: int
) -> None:
    """Shorten a work's piece `source` and lengthen its piece `target`. Assumes that they are of one phase."""
    add(changes.works, work)
    pieces = solution.pieces
    pieces[work, source].minutes -= minutes
    pieces[work, target].minutes += minutes
    for index in range(min(source, target), max(source, target)):
        pieces[work, index + 1].begin = pieces[work, index].begin + pieces[work, index].minutes
    for index in (source, target):
        piece = pieces[work, index]
        for role in range(data.phases[piece.phase].teams):
            slot = slot_of(data, piece.day, solution.crews[work, role])
            solution.stops[slot, position_of(solution, slot, piece.phase)].minutes = piece.minutes
            _touch(changes, slot)


@kernel
def _touch_group(data: Data, solution: Solution, changes: Changes, slot: int) -> None:
    """Have a route's whole group timed again, since a tie that held it together is going."""
    group = solution.routes[slot].group
    for team in range(data.base.teams if group != NONE else 0):
        other = slot_of(data, data.team_days[slot].day, team)
        if solution.routes[other].group == group:
            _touch(changes, other)


@kernel
def _touch(changes: Changes, slot: int) -> None:
    add(changes.slots, slot)
    add(changes.untimed, slot)
