"""Replanning: putting back each work of the previous schedule whose pieces still keep the rules."""

from geo_scheduler.model import MIN_PIECE

from ..compiling import kernel
from ..evaluate.lookups import slot_of
from ..evaluate.moves import add_piece, add_stop, remove_pieces
from ..evaluate.timing import retime
from ..records import NEVER, NONE, Changes, Data, RuinSpace, Search, Solution
from ..recreate.link_rules import day_of_group, first_day_after_predecessors, has_waited
from ..recreate.phase_rules import (
    all_may_be_called,
    fixed_phase_pauses,
    may_follow_on_same_day,
    may_work_on,
    most_pieces,
    pins_after,
)


@kernel
def restore(search: Search) -> None:
    """Restore the queued works, and then drop those last in the queue from any day that is over its limits.

    Reads the former pieces and crews. Writes the current solution, which it leaves timed and valid, but with its works
    not yet priced. Assumes that the solution is empty, and that predecessors are queued first.
    """
    data = search.data
    solution = search.current
    queue = search.ruin.queue
    for n in range(queue.size[0]):
        work = queue.items[n]
        search.ruin.holes[work].rank = n
        if data.works[work].restorable:
            _restore_work(data, solution, search.changes, work)
    retime(search)
    while solution.totals[0].time_warp or solution.totals[0].overrun:
        work = _least_urgent_at_fault(data, solution, search.ruin)
        remove_pieces(data, solution, search.changes, work, 0, solution.outcomes[work].count)
        for n in range(queue.size[0]):  # the works that follow it go too
            later = queue.items[n]
            if solution.outcomes[later].count and first_day_after_predecessors(data, solution, later) >= NEVER:
                remove_pieces(data, solution, search.changes, later, 0, solution.outcomes[later].count)
        retime(search)


@kernel
def _restore_work(data: Data, solution: Solution, changes: Changes, work: int) -> None:
    """Put back all of a work's former pieces, or none."""
    work_data = data.works[work]
    outcome = solution.outcomes[work]
    for phase in range(work_data.first_phase, work_data.last_phase + 1):
        if outcome.count < work_data.former_pieces and not _restore_phase(data, solution, work, phase):
            outcome.count = 0
            return
    for index in range(outcome.count):
        piece = solution.pieces[work, index]
        start = data.former_pieces[piece.phase, piece.day].start
        for role in range(data.phases[piece.phase].teams):
            team = data.former_crews[work, role]
            solution.crews[work, role] = team
            position = _former_position(solution, slot_of(data, piece.day, team), work, start)
            add_stop(data, solution, changes, work, index, role, position)


@kernel
def _former_position(solution: Solution, slot: int, work: int, start: int) -> int:
    """Return the position after the stops that started no later, and after the work's own earlier phases."""
    position = 0
    for n in range(solution.routes[slot].count):
        stop = solution.stops[slot, n]
        if stop.work == work or stop.former_start <= start:
            position = n + 1
    return position


@kernel
def _restore_phase(data: Data, solution: Solution, work: int, phase: int) -> bool:
    """Add the pieces that a phase had, and return whether they keep every rule that is not about clock times."""
    phase_data = data.phases[phase]
    outcome = solution.outcomes[work]
    crew = data.former_crews[work]
    shortest = min(MIN_PIECE, phase_data.end - phase_data.begin)
    progress = phase_data.begin
    last_day = NONE
    pieces_left = NEVER
    for day in range(data.base.days):
        minutes = data.former_pieces[phase, day].minutes
        if not minutes:
            continue
        if minutes < shortest or not _may_add_piece(data, solution, work, phase, progress, last_day, day):
            return False
        if phase_data.kept_whole and last_day == NONE:
            pieces_left = most_pieces(data, crew, phase_data.teams, phase, day)
        add_piece(solution, work, outcome.count, day, phase, progress, minutes)
        progress += minutes
        last_day = day
        pieces_left -= 1

    if last_day == NONE or pins_after(data, phase, last_day):
        return False
    if progress == phase_data.end:
        return pieces_left >= 0
    # It may stay unfinished only as the work's last, and if it could still be finished.
    if outcome.count != data.works[work].former_pieces or phase_data.end - progress < MIN_PIECE:
        return False
    return pieces_left > 0 and not fixed_phase_pauses(data, crew, phase, last_day, data.base.days)


@kernel
def _may_add_piece(
    data: Data, solution: Solution, work: int, phase: int, progress: int, last_day: int, day: int
) -> bool:
    """Return whether a work's next piece may be on `day`. `last_day` is that of the same phase's piece before."""
    crew = data.former_crews[work]
    if not may_work_on(data, phase, progress, last_day, day) or not all_may_be_called(data, crew, phase, day):
        return False
    if progress > data.phases[phase].begin:
        return not fixed_phase_pauses(data, crew, phase, last_day, day)
    group = data.phases[phase].outage_group
    if group != NONE and day_of_group(data, solution, group, work) not in (NONE, day):
        return False
    count = solution.outcomes[work].count
    if not count:
        return day >= first_day_after_predecessors(data, solution, work)
    day_before = solution.pieces[work, count - 1].day
    if not has_waited(data, phase, day_before, day):
        return False
    return day_before < day or (day_before == day and may_follow_on_same_day(data, phase))


@kernel
def _least_urgent_at_fault(data: Data, solution: Solution, space: RuinSpace) -> int:
    """Return the work that is last in the queue, of those on a day or in a week that is over its limits."""
    found = NONE
    for slot in range(len(data.team_days)):
        route = solution.routes[slot]
        if route.time_warp or route.overrun or solution.weeks[data.team_days[slot].week].overrun:
            for position in range(route.count):
                work = solution.stops[slot, position].work
                if found == NONE or space.holes[work].rank > space.holes[found].rank:
                    found = work
    return found
