"""Inserting what one work is missing: the best path for each of a few leads, and the best of those."""

from ..chance import chance
from ..compiling import kernel
from ..evaluate.moves import add_piece, add_stop
from ..evaluate.timing import retime
from ..evaluate.work_costs import phase_in_hand, price_work
from ..records import NONE, Changes, Data, InsertionSpace, Search, Solution, Task
from ..records.index_set import add
from .labels import price_ending, trace_path
from .link_rules import bound_task
from .partners import take_turn
from .paths import explore

# A team's priority as a candidate is a draw from 0 to 1, and these.
FREED_PRIORITY = 0.5
FORMER_HELPER_PRIORITY = 2
FORMER_LEAD_PRIORITY = 3

HELPERS_PER_LEAD = 2  # the candidates tried as a helper, for each that is tried as the lead


@kernel
def insert(search: Search, work: int, index: int, budget: float) -> bool:
    """Fill what is missing before a work's piece `index`, or as much of the work's end as is worth doing.

    Reads the style and the penalties. Writes the work's pieces, and leaves the current solution timed and the work
    priced. Returns False, with nothing changed, if no way costs less than `budget`. Assumes that the solution is timed.
    The path's price is an estimate, so the caller must see that the solution has gained no time warp.
    """
    data = search.data
    solution = search.current
    space = search.insertion
    task = space.task
    _describe_task(data, solution, task, work, index)
    if data.works[work].linked:
        bound_task(data, solution, space)
    last_day = solution.pieces[work, index - 1].day if index else NONE
    doing_nothing = price_ending(data, space, task.phase, task.begin, last_day)
    task.to_beat = min(budget, doing_nothing)
    task.visits = 0

    leads = min(_draw_candidates(data, space), space.style.leads)
    if task.known_roles:
        leads = 1 if task.begin < task.goal else 0
    for n in range(leads):
        lead = solution.crews[work, 0] if task.known_roles else space.candidates[n]
        task.improved = False
        explore(data, solution, space, lead)
        if task.improved:
            trace_path(space)

    if task.visits:
        _follow_path(data, solution, search.changes, space)
    elif task.must_reach_goal or doing_nothing > budget:
        return False
    add(search.changes.works, work)
    retime(search)
    price_work(data, solution, work)
    return True


@kernel
def _describe_task(data: Data, solution: Solution, task: Task, work: int, index: int) -> None:
    """Write the progress and the days that lie between a work's pieces `index - 1` and `index`."""
    work_data = data.works[work]
    count = solution.outcomes[work].count
    task.number += 1
    task.work = work
    task.index = index

    task.phase = work_data.first_phase
    task.begin = 0
    task.first_day = 0
    if index:
        before = solution.pieces[work, index - 1]
        task.begin = before.begin + before.minutes
        task.phase = min(phase_in_hand(data, before.phase, task.begin), work_data.last_phase)
        task.first_day = before.day + 1
    task.first_day = max(task.first_day, data.phases[task.phase].first_day)
    task.site = data.phases[task.phase].site

    task.must_reach_goal = index < count
    task.must_finish = False
    task.goal = work_data.minutes
    task.last_day = data.base.days - 1
    if task.must_reach_goal:
        after = solution.pieces[work, index]
        task.goal = after.begin
        task.last_day = after.day - 1

    task.known_roles = work_data.given_roles
    for standing in range(count):
        task.known_roles = max(task.known_roles, data.phases[solution.pieces[work, standing].phase].teams)


@kernel
def _draw_candidates(data: Data, space: InsertionSpace) -> int:
    """Shuffle the able teams, with those first that the ruin has freed or that had the work before. Count them."""
    task = space.task
    work_data = data.works[task.work]
    if task.known_roles >= work_data.crew_size:
        return 0
    count = 0
    for team in range(data.base.teams):
        if not data.able[task.work, team]:
            continue
        priority = chance() + FREED_PRIORITY * space.freed_teams[team]
        if work_data.former_pieces:
            for role in range(work_data.crew_size):
                if data.former_crews[task.work, role] == team:
                    priority += FORMER_HELPER_PRIORITY if role else FORMER_LEAD_PRIORITY

        place = count  # insertion sort
        while place and space.priorities[place - 1] < priority:
            space.priorities[place] = space.priorities[place - 1]
            space.candidates[place] = space.candidates[place - 1]
            place -= 1
        space.priorities[place] = priority
        space.candidates[place] = team
        count += 1
    task.helpers = min(count, HELPERS_PER_LEAD * space.style.leads + work_data.crew_size)
    return count


@kernel
def _follow_path(data: Data, solution: Solution, changes: Changes, space: InsertionSpace) -> None:
    """Put the pieces of the best path into the solution."""
    task = space.task
    for role in range(space.path[0].known_roles):
        solution.crews[task.work, role] = space.path_placements[0, role].team
    phase = task.phase
    progress = task.begin
    index = task.index
    for n in range(task.visits - 1, -1, -1):
        label = space.path[n]
        start = label.start
        while progress < label.progress:
            phase_data = data.phases[phase]
            minutes = min(phase_data.end, label.progress) - progress
            add_piece(solution, task.work, index, label.day, phase, progress, minutes)
            for role in range(phase_data.teams):
                placement = space.path_placements[n, role]
                add_stop(data, solution, changes, task.work, index, role, placement.position)
                placement.position += 1
            progress += minutes
            if phase_data.equipment:
                take_turn(data, solution, task.work, index, label.last_start if progress == label.progress else start)
            start += minutes
            index += 1
            phase = phase_in_hand(data, phase, progress)
