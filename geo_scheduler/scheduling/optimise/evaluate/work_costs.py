"""What works cost: lateness, missed dates, labour left undone, lead time, and changes in replanning."""

from ..compiling import inlined, kernel
from ..records import Data, Solution
from .lookups import was_in_crew

LABOUR_A_DAY = 240  # team minutes left undone that count as one more day late


@kernel
def price_work(data: Data, solution: Solution, work: int) -> None:
    """Price a work afresh.

    Reads its pieces and crew, but no clock times. Writes its outcome and the totals.
    Assumes that the pieces have no hole between them.
    """
    work_data = data.works[work]
    outcome = solution.outcomes[work]
    phase = work_data.first_phase
    progress = 0
    first_day = 0
    last_day = 0
    if outcome.count:
        last = solution.pieces[work, outcome.count - 1]
        progress = last.begin + last.minutes
        phase = phase_in_hand(data, last.phase, progress)
        first_day = solution.pieces[work, 0].day
        last_day = last.day

    finished = progress == work_data.minutes
    solution.totals[0].finished += int(finished) - int(outcome.finished)
    outcome.finished = finished
    outcome.changes = _count_changes(data, solution, work) if work_data.former_pieces else 0
    tardiness, cost = ending(data, work, phase, progress, last_day)
    cost += data.weights.lead_time * (last_day - first_day) + data.weights.change * outcome.changes
    set_work_price(solution, work, tardiness, cost)


@kernel
def set_work_price(solution: Solution, work: int, tardiness: int, cost: float) -> None:
    outcome = solution.outcomes[work]
    totals = solution.totals[0]
    totals.tardiness += tardiness - outcome.tardiness
    totals.cost += cost - outcome.cost
    outcome.tardiness = tardiness
    outcome.cost = cost


@inlined
def phase_in_hand(data: Data, phase: int, progress: int) -> int:
    """Return the phase that is in hand once a piece of `phase` has brought its work to `progress`.

    When the work is finished, that is one past its last phase, and must not be looked up.
    """
    return phase + 1 if progress == data.phases[phase].end else phase


@kernel
def ending(data: Data, work: int, phase: int, progress: int, day: int) -> tuple[int, float]:
    """Return the tardiness and the cost of a work that gets as far as `progress`, with its last piece on `day`."""
    work_data = data.works[work]
    if progress == work_data.minutes:
        return work_data.weight * max(0, day - work_data.deadline), data.weights.early_finish * day
    phase_data = data.phases[phase]
    tardiness = phase_data.tardiness_from_here if progress == phase_data.begin else phase_data.tardiness_after
    labour = labour_left(data, phase, progress)
    if work_data.unfinished_tardiness:
        tardiness += work_data.unfinished_tardiness + work_data.weight * (labour // LABOUR_A_DAY)
    cost = work_data.undone_price * labour + work_data.unfinished_price
    return tardiness, cost + data.weights.early_finish * data.base.days


@kernel
def labour_left(data: Data, phase: int, progress: int) -> int:
    """Return the team minutes that a work still needs, with `phase` in hand."""
    phase_data = data.phases[phase]
    return phase_data.labour - (progress - phase_data.begin) * phase_data.teams


@kernel
def _count_changes(data: Data, solution: Solution, work: int) -> int:
    """Count a work's pieces that differ from the previous schedule, in day or teams."""
    count = solution.outcomes[work].count
    kept = 0
    for index in range(count):
        piece = solution.pieces[work, index]
        teams = data.phases[piece.phase].teams
        same = data.former_pieces[piece.phase, piece.day].minutes > 0
        for role in range(teams):
            same &= was_in_crew(data, work, teams, solution.crews[work, role])
        kept += same
    return max(count, data.works[work].former_pieces) - kept
