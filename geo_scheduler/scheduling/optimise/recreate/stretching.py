"""Moving minutes between the pieces of a phase, to trade one day's overtime for another's idle time.

No piece changes its day or its teams, so the works' own prices stay as they are.
"""

from geo_scheduler.model import MIN_PIECE

from ..chance import chance, pick
from ..compiling import kernel
from ..evaluate.lookups import slot_of
from ..evaluate.moves import move_minutes
from ..evaluate.route_costs import worsening
from ..evaluate.timing import retime
from ..records import NEVER, Data, Search, Solution

# The chances of how much a random stretch moves, in the order in which they are drawn
FILLING_NORMAL_HOURS = 0.7  # what fills the target's normal hours
SHEDDING_OVERTIME = 0.7  # or else the source's overtime; failing both, all that the target can take
ALL_OF_IT = 0.5  # and then that much, rather than a part of it


@kernel
def relieve_overtime(search: Search) -> None:
    """On each changed day with overtime, pass minutes to other days' pieces that have idle time.

    Reads `changes.slots`. Writes pieces' lengths, where that makes the move no worse, and leaves the solution timed.
    Assumes that no work has a hole.
    """
    data = search.data
    solution = search.current
    for n in range(search.changes.slots.size[0]):
        slot = search.changes.slots.items[n]
        route = solution.routes[slot]
        for position in range(route.count):
            stop = solution.stops[slot, position]
            phase_data = data.phases[stop.phase]
            is_split = stop.minutes < phase_data.end - phase_data.begin
            if is_split and (route.overtime or route.overrun):
                _relieve_piece(search, stop.work, _index_of(solution, stop.work, stop.phase, data.team_days[slot].day))


@kernel
def _relieve_piece(search: Search, work: int, source: int) -> None:
    data = search.data
    solution = search.current
    totals = solution.totals[0]
    first, end = _pieces_of_phase(solution, work, source)
    for target in range(first, end):
        if target == source:
            continue
        normal_room, utmost_room = _room_to_grow(data, solution, work, target)
        room = utmost_room if _overruns(data, solution, work, source) else normal_room
        spare = solution.pieces[work, source].minutes - MIN_PIECE
        minutes = min(_minutes_to_shed(data, solution, work, source), spare, room)
        if minutes > 0:
            time_warp = totals.time_warp
            before = worsening(search)
            move_minutes(data, solution, search.changes, work, source, target, minutes)
            retime(search)
            if totals.time_warp > time_warp or (totals.time_warp == time_warp and worsening(search) > before):
                move_minutes(data, solution, search.changes, work, target, source, minutes)
                retime(search)


@kernel
def stretch_by_chance(search: Search) -> bool:
    """Move some minutes between two pieces of a phase drawn by chance. This is a whole move, still to be judged.

    Writes the two pieces, and leaves the solution timed. Returns False, with nothing changed, if none could be moved.
    """
    data = search.data
    solution = search.current
    work = pick(len(data.works))
    count = solution.outcomes[work].count
    if count < 2:
        return False
    source = pick(count)
    first, end = _pieces_of_phase(solution, work, source)
    pieces = end - first
    if pieces < 2:
        return False
    target = first + (source - first + 1 + pick(pieces - 1)) % pieces  # any but the source

    normal_room, utmost_room = _room_to_grow(data, solution, work, target)
    if normal_room and chance() < FILLING_NORMAL_HOURS:
        minutes = normal_room
    elif chance() < SHEDDING_OVERTIME:
        minutes = min(utmost_room, _minutes_to_shed(data, solution, work, source))
    else:
        minutes = utmost_room
    minutes = min(minutes, solution.pieces[work, source].minutes - MIN_PIECE)
    if minutes <= 0:
        return False
    if chance() >= ALL_OF_IT:
        minutes = 1 + pick(minutes)
    move_minutes(data, solution, search.changes, work, source, target, minutes)
    retime(search)
    return True


@kernel
def _index_of(solution: Solution, work: int, phase: int, day: int) -> int:
    """Return which of a work's pieces is that of a phase on a day. Assumes that there is one."""
    index = 0
    while solution.pieces[work, index].phase != phase or solution.pieces[work, index].day != day:
        index += 1
    return index


@kernel
def _pieces_of_phase(solution: Solution, work: int, index: int) -> tuple[int, int]:
    """Return the range of a work's pieces that are of the same phase as one."""
    phase = solution.pieces[work, index].phase
    first = index
    while first and solution.pieces[work, first - 1].phase == phase:
        first -= 1
    end = index + 1
    while end < solution.outcomes[work].count and solution.pieces[work, end].phase == phase:
        end += 1
    return first, end


@kernel
def _minutes_to_shed(data: Data, solution: Solution, work: int, index: int) -> int:
    """Return the most overrun, or failing that overtime, that any team of a piece has."""
    piece = solution.pieces[work, index]
    most = 0
    for role in range(data.phases[piece.phase].teams):
        slot = slot_of(data, piece.day, solution.crews[work, role])
        route = solution.routes[slot]
        if route.overrun:
            most = max(most, route.overrun)
        else:
            most = max(most, route.overtime, solution.weeks[data.team_days[slot].week].overtime)
    return most


@kernel
def _room_to_grow(data: Data, solution: Solution, work: int, index: int) -> tuple[int, int]:
    """Return the minutes that a piece could gain with no overtime, and with no overrun."""
    piece = solution.pieces[work, index]
    normal_room = NEVER
    utmost_room = NEVER
    for role in range(data.phases[piece.phase].teams):
        slot = slot_of(data, piece.day, solution.crews[work, role])
        route = solution.routes[slot]
        team_day = data.team_days[slot]
        load = route.busy + route.held
        waiting = route.away - route.busy
        normal_room = min(normal_room, team_day.normal - load, solution.weeks[team_day.week].normal_room + waiting)
        normal_room = min(normal_room, team_day.shift_ends - route.first_return)
        utmost_room = min(utmost_room, team_day.longest - load, route.closes - route.first_return)
    return max(0, min(normal_room, utmost_room)), max(0, utmost_room)


@kernel
def _overruns(data: Data, solution: Solution, work: int, index: int) -> bool:
    piece = solution.pieces[work, index]
    found = False
    for role in range(data.phases[piece.phase].teams):
        found |= solution.routes[slot_of(data, piece.day, solution.crews[work, role])].overrun > 0
    return found
