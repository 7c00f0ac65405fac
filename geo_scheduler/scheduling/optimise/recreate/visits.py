"""One day's visit to a work: which pieces it may hold, how long each should be, and its price."""

from geo_scheduler.model import MIN_PIECE

from ..compiling import inlined, kernel
from ..evaluate.clock import covers_break, first_start, unbroken_minutes
from ..evaluate.lookups import drive_back, drive_out, round_trip, times_of, was_in_crew
from ..evaluate.rest import days_run_after, days_run_before
from ..evaluate.route_costs import RETIMING_SHARE
from ..evaluate.work_costs import price_haste
from ..records import NEVER, NONE, Data, InsertionSpace, Label, Solution
from .assembling import assemble, latest_end, longest_pieces
from .gaps import move_on
from .labels import label_index, record_visit
from .link_rules import may_begin_on, price_holding_up
from .members import arrival, price_stay, set_limits
from .partners import price_window
from .phase_rules import (
    all_may_be_called,
    fixed_phase_pauses,
    may_follow_on_same_day,
    may_work_on,
    most_pieces,
    next_fixed_day,
    pins_after,
)


@kernel
def try_visit(
    data: Data, solution: Solution, space: InsertionSpace, row: int, bucket: int, slot: int, gap: int, cost: float
) -> None:
    """Continue a label in one of its lead's gaps, through as many phases as the day can take.

    `cost` is the label's by that day.
    Reads the solution. Writes the visit, and a label for each way of ending it that is worth keeping.
    Assumes that `may_work_on` allows the label's phase on that day.
    """
    label = space.labels[row, bucket]
    visit = space.visit
    _begin_visit(data, solution, space, row, bucket, slot, gap)
    visit.cost = cost + price_haste(data, label.phase, label.progress, label.day, visit.day)
    if data.team_days[slot].most_days_running < NEVER and not _may_work_another_day(data, solution, space, label):
        return
    begun = visit.progress > data.phases[visit.phase].begin
    if begun and fixed_phase_pauses(data, space.crew, visit.phase, label.day, visit.day):
        return
    while _try_piece(data, solution, space) and visit.progress < space.task.goal:
        if not may_follow_on_same_day(data, visit.phase):
            return
        if not may_work_on(data, visit.phase, visit.progress, visit.day, visit.day):
            return
        work_data = data.works[space.task.work]
        if work_data.linked and not may_begin_on(data, space, visit.phase, visit.day, visit.day):
            return
        if work_data.several_sites:
            _go_to_site(data, solution, space)
        visit.cost += price_haste(data, visit.phase, visit.progress, visit.day, visit.day)


@kernel
def _go_to_site(data: Data, solution: Solution, space: InsertionSpace) -> None:
    """Bring the teams that have joined, and are needed, to the site of the piece in hand."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    space.task.site = phase_data.site
    for role in range(min(visit.members, phase_data.teams)):
        member = space.members[role]
        if member.site != phase_data.site:
            visit.length = max(visit.length, member.leaves + move_on(data, solution, space, member))


@kernel
def _may_work_another_day(data: Data, solution: Solution, space: InsertionSpace, label: Label) -> bool:
    """Count the lead's days in a row, with those that the path adds, and return whether they keep rule 12."""
    visit = space.visit
    slot = space.members[0].slot
    before = days_run_before(data, solution, slot)
    if label.day != NONE and label.day >= visit.day - 1 - before:
        before = label.days_running + visit.day - 1 - label.day
    visit.days_running = before + 1
    return visit.days_running + days_run_after(data, solution, slot) <= data.team_days[slot].most_days_running


@kernel
def _begin_visit(
    data: Data, solution: Solution, space: InsertionSpace, row: int, bucket: int, slot: int, gap: int
) -> None:
    """Start a visit where a label left off, with only the lead on site."""
    label = space.labels[row, bucket]
    team_day = data.team_days[slot]
    visit = space.visit
    visit.day = team_day.day
    visit.row = row
    visit.bucket = bucket
    visit.phase = label.phase
    visit.progress = label.progress
    visit.pieces_left = label.pieces_left
    visit.length = 0
    visit.members = 1
    visit.known_roles = label.known_roles
    is_fixed = data.phases[label.phase].fixed_day != NONE
    visit.moves_reserve = is_fixed or next_fixed_day(data, label.phase, label.progress) == visit.day
    for role in range(label.known_roles):
        space.crew[role] = space.placements[label_index(space, row, bucket), role].team

    lead = space.members[0]
    lead.slot = slot
    lead.gap = gap
    lead.site = space.task.site
    lead.joins = 0
    lead.leaves = 0
    set_limits(data, solution, space, lead, label.added_to_week if label.week == team_day.week else 0)
    visit.earliest = arrival(data, solution, space, lead)
    visit.latest = NEVER
    if label.day == visit.day - 1:
        leaves = first_start(solution.routes[slot], team_day.break_minutes, label.rested_at)
        visit.earliest = max(visit.earliest, leaves + space.gaps[slot, gap].head)


@kernel
def _try_piece(data: Data, solution: Solution, space: InsertionSpace) -> bool:
    """Offer the sensible lengths for the piece in hand. If it can end its phase, go on to the next and return True."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    teams = phase_data.teams
    left = min(phase_data.end, space.task.goal) - visit.progress
    least = MIN_PIECE
    if phase_data.pulled_day < NEVER:
        visit.cost += price_holding_up(data, space, visit.phase, visit.day)
    # Where all teams have the same hours, the lead's alone tell whether this must be the last piece.
    if (
        left < 2 * MIN_PIECE
        or phase_data.one_piece
        or (data.base.same_hours and _count_pieces_left(data, space, 1) == 1)
    ):
        least = left
    if not assemble(data, solution, space, left, least):
        return False
    if not all_may_be_called(data, space.crew, visit.phase, visit.day):
        return False

    visit.pieces_left = _count_pieces_left(data, space, teams)
    normal, valid, utmost = longest_pieces(data, solution, space, teams)
    if phase_data.optional:
        even_share = (left + visit.pieces_left - 1) // visit.pieces_left
        visit.forced_overtime = _overtime_in_empty_day(data, solution, space, max(least, even_share))
        normal = min(valid, normal + visit.forced_overtime)
        valid = normal
        utmost = normal
    later_pins = pins_after(data, visit.phase, visit.day)
    worth_splitting = normal < left or space.style.split_share > 0 or later_pins > 0 or data.base.replanning
    if visit.pieces_left > 1 and worth_splitting:
        _offer_splits(data, solution, space, left, later_pins, normal, valid, utmost)
    if left > utmost or later_pins or not _offer(data, solution, space, left):
        return False

    visit.cost += _price_change(data, space, left)
    if phase_data.outage_group != NONE:
        visit.cost += price_window(data, solution, space, _last_start(data, solution, space, left), left)
    visit.latest = _last_start(data, solution, space, left)
    visit.length += left
    for role in range(teams):
        space.members[role].leaves = visit.length
    visit.phase += 1
    visit.progress += left
    return True


@inlined
def _last_start(data: Data, solution: Solution, space: InsertionSpace, minutes: int) -> int:
    """Return the visit's last possible start, if the piece in hand lasts `minutes`."""
    visit = space.visit
    must_end = latest_end(data, solution, space, data.phases[visit.phase].teams)
    return min(visit.latest, must_end - visit.length - minutes)


@kernel
def _count_pieces_left(data: Data, space: InsertionSpace, roles: int) -> int:
    """Return how many pieces the phase in hand may still have, going by the teams in the first `roles`."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    if not phase_data.kept_whole:
        return NEVER
    if visit.progress > phase_data.begin:
        return visit.pieces_left
    return most_pieces(data, space.crew, roles, visit.phase, visit.day)


@kernel
def _overtime_in_empty_day(data: Data, solution: Solution, space: InsertionSpace, minutes: int) -> int:
    """Return the overtime that the piece in hand needs even with nothing else to do, for its length or its hours."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    site = space.task.site
    shift_opens = times_of(data, visit.phase, visit.day).shift_opens if visit.progress == phase_data.begin else 0
    overtime = 0
    for role in range(phase_data.teams):
        slot = space.members[role].slot
        route = solution.routes[slot]
        team_day = data.team_days[slot]
        start = max(
            team_day.opens + drive_out(data, slot, site), first_start(route, team_day.break_minutes, shift_opens)
        )
        if covers_break(route, start, unbroken_minutes(phase_data.outage, minutes)):
            start = route.break_opens
        after_shift = start + minutes + drive_back(data, slot, site) - team_day.shift_ends
        overtime = max(overtime, minutes + round_trip(data, slot, site) - team_day.normal, after_shift)
    return overtime


@kernel
def _offer_splits(
    data: Data,
    solution: Solution,
    space: InsertionSpace,
    left: int,
    later_pins: int,
    normal: int,
    valid: int,
    utmost: int,
) -> None:
    """Offer pieces that leave some of the phase: to the end of normal hours, to the limit, and one other length."""
    visit = space.visit
    style = space.style
    longest = left - MIN_PIECE * max(1, later_pins)  # each later piece needs its hour
    if data.base.replanning and data.former_pieces[visit.phase, visit.day].minutes:
        other = data.former_pieces[visit.phase, visit.day].minutes
    elif style.split_share:
        other = MIN_PIECE + int(style.split_share * (min(valid, longest) - MIN_PIECE))
    else:
        other = valid + int(style.overrun_share * (utmost - valid))
    offered = 0
    for room in (normal, valid, min(other, utmost)):
        minutes = min(room, longest)
        must_split = room < left or later_pins > 0
        if must_split and minutes >= MIN_PIECE and minutes != offered and _rest_fits(data, space, minutes):
            _offer(data, solution, space, minutes)
            offered = minutes


@kernel
def _rest_fits(data: Data, space: InsertionSpace, minutes: int) -> bool:
    """Return whether what a piece of `minutes` leaves of its phase fits in the pieces that rule 7 still allows."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    if not phase_data.kept_whole:
        return True
    slot = space.members[0].slot
    minutes_a_day = data.team_days[slot].longest_of_week - round_trip(data, slot, phase_data.site)
    return phase_data.end - visit.progress - minutes <= (visit.pieces_left - 1) * minutes_a_day


@kernel
def _price_change(data: Data, space: InsertionSpace, minutes: int) -> float:
    """Return what the piece in hand costs for differing from the previous schedule."""
    work = space.task.work
    if not data.works[work].former_pieces:
        return 0.0
    visit = space.visit
    former = data.former_pieces[visit.phase, visit.day]
    teams = data.phases[visit.phase].teams
    same = former.minutes > 0
    for role in range(teams):
        same &= was_in_crew(data, work, teams, space.crew[role])
    if not same:
        return data.weights.change
    if minutes != former.minutes:
        return data.weights.change * RETIMING_SHARE
    return 0.0


@kernel
def _offer(data: Data, solution: Solution, space: InsertionSpace, minutes: int) -> bool:
    """Price the visit as ending with a piece of `minutes`, and record it. Return whether it may yet be the best."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    length = visit.length + minutes
    latest = _last_start(data, solution, space, minutes)
    cost = visit.cost + _price_change(data, space, minutes)
    if phase_data.outage_group != NONE:
        cost += price_window(data, solution, space, latest, minutes)
    lead_away = 0
    for role in range(visit.members):
        member = space.members[role]
        until = length if role < phase_data.teams else member.leaves
        away, overtime, price = price_stay(data, solution, space, member, visit.earliest, latest, until)
        if phase_data.optional and overtime > visit.forced_overtime:
            return False
        cost += space.gaps[member.slot, member.gap].price + price
        if not role:
            lead_away = away
    if cost + space.task.ending_floor >= space.task.to_beat:
        return False
    # A visit that has taken the reserve's time for a fixed phase later that day may not end before that phase.
    if phase_data.fixed_day != NONE or phase_data.fixed_day_from_here != visit.day:
        record_visit(data, solution, space, minutes, cost, lead_away)
    return True
