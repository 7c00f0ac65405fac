"""The ruin itself. Each marked work loses one run of whole days, its *hole*."""

from ..chance import chance
from ..compiling import kernel
from ..evaluate.moves import remove_pieces
from ..evaluate.timing import retime
from ..evaluate.work_costs import set_work_price
from ..records import NONE, Changes, Data, Hole, RuinSpace, Search, Solution
from ..records.index_set import add, clear
from .centre import draw_centre, needs_care
from .marking import mark_around
from .order import sort_queue

# Chances
WHOLE_WORK = 0.3  # that a hole takes all of its work
ONE_MORE_PIECE = 0.3  # that it grows by a piece, again and again, at either end
BARRING = 0.4  # that the centre may not go back to its day


@kernel
def ruin(search: Search) -> None:
    """Open holes in a few works that are near each other in place or time, and queue them.

    Reads the cycle's days. Writes `search.ruin`, and removes pieces from the current solution, which it leaves timed.
    A queued work is priced at nothing until it is inserted. Assumes that no move is in hand.
    """
    data = search.data
    solution = search.current
    space = search.ruin
    clear(space.queue)
    clear(space.freed_teams)
    centre, day = draw_centre(data, solution, search.run)
    mark_around(data, solution, space, centre, day)
    may_bar = _may_bar(data, solution, centre, day)
    for n in range(space.queue.size[0]):
        _open_hole(data, solution, search.changes, space, space.queue.items[n])
    if chance() < BARRING and may_bar:
        space.holes[centre].barred_day = day
    retime(search)
    sort_queue(data, solution, space, centre)


@kernel
def _may_bar(data: Data, solution: Solution, work: int, day: int) -> bool:
    """Most ruins are rebuilt just as they were; barring a large work from its day forces something new."""
    work_data = data.works[work]
    for phase in range(work_data.first_phase, work_data.last_phase + 1):
        if data.phases[phase].due_day == day:
            return False
    return not work_data.small and not needs_care(data, solution, work)


@kernel
def _open_hole(data: Data, solution: Solution, changes: Changes, space: RuinSpace, work: int) -> None:
    hole = space.holes[work]
    first, end = _draw_pieces(data, solution, work, hole)
    hole.index = first
    hole.barred_day = NONE
    for index in range(first, end):
        for role in range(data.phases[solution.pieces[work, index].phase].teams):
            add(space.freed_teams, solution.crews[work, role])
    remove_pieces(data, solution, changes, work, first, end)
    set_work_price(solution, work, 0, 0.0)


@kernel
def _draw_pieces(data: Data, solution: Solution, work: int, hole: Hole) -> tuple[int, int]:
    """Return the range of pieces to take out: those on the hole's days, those tied to them, and some more by chance."""
    outcome = solution.outcomes[work]
    count = outcome.count
    first = 0
    while first < count and solution.pieces[work, first].day < hole.first_day:
        first += 1
    end = first
    while end < count and solution.pieces[work, end].day <= hole.last_day:
        end += 1
    if chance() < WHOLE_WORK:
        return 0, count

    while first and (chance() < ONE_MORE_PIECE or _tied_to_previous(data, solution, work, first)):
        first -= 1
    if outcome.tardiness or not outcome.finished:  # only a new ending can mend it
        return first, count
    while end < count and (end == first or chance() < ONE_MORE_PIECE or _tied_to_previous(data, solution, work, end)):
        end += 1
    return first, end


@kernel
def _tied_to_previous(data: Data, solution: Solution, work: int, index: int) -> bool:
    """Return whether a hole may not begin or end just before a work's piece `index`, which may be one past its last."""
    if stops_within_tied_phase(data, solution, work, index):
        return True
    pieces = solution.pieces
    return index < solution.outcomes[work].count and pieces[work, index - 1].day == pieces[work, index].day


@kernel
def stops_within_tied_phase(data: Data, solution: Solution, work: int, count: int) -> bool:
    """Return whether a work's first `count` pieces end within a phase whose pieces depend on each other."""
    piece = solution.pieces[work, count - 1]
    phase_data = data.phases[piece.phase]
    tied = phase_data.kept_whole or phase_data.pinned or phase_data.fixed_day != NONE
    return tied and piece.begin + piece.minutes < phase_data.end
