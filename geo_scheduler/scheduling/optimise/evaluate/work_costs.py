"""What works cost: lateness, missed dates, labour left undone, lead time, pauses, slack, and changes in replanning."""

from ..compiling import inlined, kernel
from ..records import NONE, Data, Solution
from .lookups import was_in_crew, workdays_from

LABOUR_A_DAY = 240  # team minutes left undone that count as one more day late
SWITCHING_MINUTES = 30  # that each further piece of an outage is taken to keep its customers without power

IDLE_DAY_SHARE = 0.07  # of `weights.split`, for each working day on which a begun phase waits
MOST_SHARE_OF_CHANGE = 0.4  # that a pause or a lack of slack costs in replanning, so that neither moves a piece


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
    cost += _price_pauses(data, solution, work)
    if not finished:
        cost += price_leaving_open(data, phase, progress, last_day if outcome.count else NONE, data.base.days)
    set_work_price(solution, work, tardiness, cost)


@kernel
def _price_pauses(data: Data, solution: Solution, work: int) -> float:
    cost = 0.0
    last_day = NONE
    for index in range(solution.outcomes[work].count):
        piece = solution.pieces[work, index]
        cost += price_pause(data, piece.phase, piece.begin, last_day, piece.day)
        last_day = piece.day
    return cost


@inlined
def price_pause(data: Data, phase: int, progress: int, last_day: int, day: int) -> float:
    """Return what the time between two of a work's pieces costs, for being long or for being short.

    The second piece is of `phase`, on `day`. `last_day` is NONE if it is the work's first.
    """
    return price_leaving_open(data, phase, progress, last_day, day) + price_haste(data, phase, progress, last_day, day)


@inlined
def price_leaving_open(data: Data, phase: int, progress: int, last_day: int, day: int) -> float:
    """Return what it costs to come back to a begun phase on `day`. It never falls as the days pass."""
    phase_data = data.phases[phase]
    is_split = progress > phase_data.begin
    if phase_data.pinned or not (is_split or phase_data.begun):
        return 0.0
    idle_days = workdays_from(data, max(last_day + 1, phase_data.first_day), max(day, phase_data.first_day))
    price = data.weights.split * IDLE_DAY_SHARE * idle_days
    if is_split:
        price += phase_data.outage_price * SWITCHING_MINUTES
        price += data.weights.split if phase_data.short else 0.0
    return _below_change(data, price) if phase_data.had_pieces else price


@inlined
def _below_change(data: Data, price: float) -> float:
    return min(price, MOST_SHARE_OF_CHANGE * data.weights.change)


@inlined
def price_haste(data: Data, phase: int, progress: int, last_day: int, day: int) -> float:
    """Return what it costs to begin an outage on `day`, for the chance that its preparation is not over by then."""
    phase_data = data.phases[phase]
    if last_day == NONE or progress > phase_data.begin or not phase_data.outage:
        return 0.0
    days = 0 if day == last_day else 1 + workdays_from(data, last_day + 1, day)
    price = data.weights.slack * float(data.outage_risks[phase, min(days, data.outage_risks.shape[1] - 1)])
    return _below_change(data, price) if phase_data.had_pieces else price


@inlined
def _price_deadline_risk(data: Data, work: int, day: int) -> float:
    """Return what it costs to finish on `day`, for the chance of being late after all."""
    if not data.deadline_risks[work, 0]:
        return 0.0
    last_day = max(day, min(data.works[work].deadline, len(data.workdays_before) - 2))
    spare_days = min(workdays_from(data, day + 1, last_day + 1), data.deadline_risks.shape[1] - 1)
    return data.weights.slack * float(data.deadline_risks[work, spare_days])


@kernel
def set_work_price(solution: Solution, work: int, tardiness: int, cost: float) -> None:
    """Set a work's price. What timing has found `overdue` comes on top."""
    outcome = solution.outcomes[work]
    totals = solution.totals[0]
    tardiness += outcome.overdue
    totals.tardiness += tardiness - outcome.tardiness
    totals.cost += cost - outcome.cost
    outcome.tardiness = tardiness
    outcome.cost = cost


@kernel
def set_overdue(solution: Solution, work: int, tardiness: int) -> None:
    outcome = solution.outcomes[work]
    solution.totals[0].tardiness += tardiness - outcome.overdue
    outcome.tardiness += tardiness - outcome.overdue
    outcome.overdue = tardiness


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
        cost = data.weights.early_finish * day + _price_deadline_risk(data, work, day)
        return work_data.weight * max(0, day - work_data.deadline), cost
    phase_data = data.phases[phase]
    tardiness = phase_data.tardiness_from_here if progress == phase_data.begin else phase_data.tardiness_after
    labour = labour_left(data, phase, progress)
    if work_data.unfinished_tardiness:
        tardiness += work_data.unfinished_tardiness + work_data.weight * (labour // LABOUR_A_DAY)
    cost = work_data.undone_price * labour + work_data.unfinished_price
    cost += _price_deadline_risk(data, work, data.base.days - 1)  # so that it never pays to leave it undone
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
