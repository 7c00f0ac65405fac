"""A base's works and phases as records, with the order of preferences turned into one scale of tardiness.

A day late counts a work's `weight`. An unfinished work counts more than it could by finishing on any day, a missed
fixed date more than all lateness together, and a missed call-out more than thousands of those.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import MIN_PIECE, SHORT_PHASE, Phase, Work
from geo_scheduler.model.calendar import MINUTES_A_DAY

from ..evaluate.work_costs import LABOUR_A_DAY
from ..records import NEVER, NONE, WINDOW, PhaseRecord, Rows, WorkRecord, table
from .phase_times import shift_of
from .scope import Scope

IMPORTANCE_STEPS = 12  # beyond so many doublings, importance counts no further
CALL_OUT_FACTOR = 4096  # a call-out outweighs this many fixed dates
LEAST_OUTAGE_PRICE = 0.004  # of a minute more without power, where the customers are not known
PROMISE_FACTOR = 8  # and a work that customers have been told of, this many
SMALL_WORK = 4 * MIN_PIECE  # the most minutes

# The price of a minute of labour left undone, in minutes of overtime. It stays below 1, so that it buys none.
LEAST_UNDONE_PRICE = 0.75
IMPORTANCE_UNDONE_PRICE = 0.2  # added for the most important work
BACKLOG_SHARE = 0.5  # of that price, for a work with no deadline


def work_records(scope: Scope) -> Rows[WorkRecord]:
    """Describe the works. `previous` adds what they had in the previous schedule."""
    days = len(scope.days)
    weights = _weights(scope)
    heaviest = max(weights)
    overtime_price = max(1.0, scope.case.problem.settings.weights.overtime)
    regions: dict[str, int] = {}
    entries = []
    first_phase = 0
    for work, weight in zip(scope.works, weights, strict=True):
        minutes = sum(phase.on_site for phase in work.phases)
        small = work.crew_size == 1 and minutes <= SMALL_WORK
        deadline = scope.day_index(work.deadline)
        last_trips = work.phases[-1].teams * min(scope.round_trip(work, work.phases[-1]), MINUTES_A_DAY)
        region = scope.case.regions.of_site.get(work.name, "")
        undone_price = (LEAST_UNDONE_PRICE + IMPORTANCE_UNDONE_PRICE * weight / heaviest) * overtime_price
        own_teams = scope.case.problem.teams_of(work.base)
        has_window = any(shift_of(scope, work, phase)[0] == WINDOW for phase in work.phases)
        has_set_time = has_window or any(phase.fixed_date for phase in work.phases)
        has_whole_phase = any(phase.kept_whole for phase in work.phases)
        entries.append(
            {
                "first_phase": first_phase,
                "last_phase": first_phase + len(work.phases) - 1,
                "minutes": minutes,
                "crew_size": work.crew_size,
                "given_roles": len(scope.given_roles(work)),
                "first_team": scope.team_index[own_teams[0].name],
                "base_teams": len(own_teams),
                "several_sites": len(work.sites) > 1,
                "deadline": deadline,
                "pulled_deadline": deadline,
                "weight": weight,
                "unfinished_tardiness": weight * (2 * days - deadline) if deadline < days else 0,
                "undone_price": undone_price if work.due else _backlog_price(scope, work, undone_price),
                "unfinished_price": 0 if small else last_trips,
                "region": regions.setdefault(region, len(regions)),
                "shortest_piece": min(map(_shortest_piece, work.phases)),
                "has_set_time": has_set_time,
                "has_window": has_window,
                "may_free_reserve": has_set_time or (scope.holds_reserve_daily and has_whole_phase),
                "small": small,
            }
        )
        first_phase += len(work.phases)
    return table(WorkRecord, entries)


def _backlog_price(scope: Scope, work: Work, full_price: float) -> float:
    """Backlog is worth its own driving and a little more: enough to fill idle time, too little to make any."""
    trip = scope.round_trip(work, work.phases[0])
    on_site_a_day = max(MIN_PIECE, max(hours.day_minutes for hours in scope.all_hours) - trip)
    return min(full_price, BACKLOG_SHARE * full_price + trip / on_site_a_day)


def _weights(scope: Scope) -> list[int]:
    """Return each work's tardiness for a day late. Each step of importance counts double the next."""
    least_important = max(work.importance for work in scope.works)
    return [2 ** min(least_important - work.importance, IMPORTANCE_STEPS) for work in scope.works]


def _shortest_piece(phase: Phase) -> int:
    return phase.on_site if phase.on_site < 2 * MIN_PIECE else MIN_PIECE


def missed_date_tardiness(scope: Scope) -> int:
    """Return more tardiness than all the works together can gain by being late or unfinished."""
    total = 1
    for work, weight in zip(scope.works, _weights(scope), strict=True):
        labour = sum(phase.minutes for phase in work.phases)
        total += weight * (2 * len(scope.days) + labour // LABOUR_A_DAY)
    return total


def phase_records(scope: Scope) -> Rows[PhaseRecord]:
    least = missed_date_tardiness(scope)
    entries = []
    for work, weight in zip(scope.works, _weights(scope), strict=True):
        date_tardiness = least + weight * len(scope.days)
        if work.call_out:
            date_tardiness *= CALL_OUT_FACTOR
        elif any(scope.case.problem.promises_of(work.name, phase.number) for phase in work.phases):
            date_tardiness *= PROMISE_FACTOR
        entries += _phases_of(scope, work, date_tardiness)
    return table(PhaseRecord, entries)


def _phases_of(scope: Scope, work: Work, date_tardiness: int) -> list[dict[str, Any]]:
    """Describe a work's phases. Much of it depends on those that follow, so this goes from the last."""
    due_later = scope.day_index(work.deadline) >= len(scope.days)
    end = sum(phase.on_site for phase in work.phases)
    labour = 0
    tardiness = 0
    next_fixed_day = NEVER
    entries = []
    for phase in reversed(work.phases):
        entry = _own_fields(scope, work, phase)
        entry["end"] = end
        entry["tardiness_after"] = tardiness
        entry["fixed_day_after"] = next_fixed_day

        end -= phase.on_site
        labour += phase.on_site * phase.teams
        if entry["due_day"] != NONE:
            tardiness += date_tardiness
        if entry["fixed_day"] != NONE:
            next_fixed_day = min(next_fixed_day, entry["fixed_day"])

        entry["begin"] = end
        entry["labour"] = labour
        entry["tardiness_from_here"] = tardiness
        entry["fixed_day_from_here"] = next_fixed_day
        entry["optional"] = due_later and not tardiness
        entries.append(entry)
    return entries[::-1]


def _own_fields(scope: Scope, work: Work, phase: Phase) -> dict[str, Any]:
    """Return the fields of a phase that do not depend on the others."""
    first_day = len(scope.days)
    if _is_possible(scope, work, phase):
        first_day = scope.day_index(scope.case.problem.earliest_day(work, phase))
    pinned_days = scope.pinned_days(work, phase)
    fixed_day = NONE
    due_day = pinned_days[0] if pinned_days else NONE
    if phase.fixed_date and scope.covers(phase.fixed_date):
        fixed_day = scope.day_index(phase.fixed_date)
        due_day = fixed_day
    longest_stay = scope.longest_day - scope.round_trip(work, phase)
    shift, _ = shift_of(scope, work, phase)
    weights = scope.case.problem.settings.weights
    outage_price = LEAST_OUTAGE_PRICE + weights.customer_hour * phase.customers / 60
    return {
        "site": scope.site_index[work.site_of(phase)],
        "teams": phase.teams,
        "first_day": first_day,
        "fixed_day": fixed_day,
        "due_day": due_day,
        "pinned": bool(pinned_days),
        "shift": shift,
        "ends_its_day": phase.shift == "afternoon",
        "first_piece": phase.on_site if phase.on_site <= longest_stay else MIN_PIECE,
        "outage": phase.outage,
        "outage_price": outage_price if phase.outage else 0.0,
        "one_piece": shift == WINDOW and phase.shift == "afternoon",
        "begun": phase.begun,
        "short": phase.on_site <= SHORT_PHASE and weights.split > 0,
        "kept_whole": phase.kept_whole and not phase.begun,
    }


def _is_possible(scope: Scope, work: Work, phase: Phase) -> bool:
    """Return False where a phase's date, pins or teams rule it out, whatever else is scheduled."""
    crew = scope.given_crew(work)[: phase.teams]
    if not all(scope.is_able(work, team) for team in crew):
        return False
    if len(scope.case.problem.teams_for(work)) < phase.teams:
        return False
    if phase.fixed_date and not scope.covers(phase.fixed_date):
        return False
    pins = scope.pins_of(work, phase)
    if any(scope.day_index(pin.day) < 0 or not set(pin.teams) <= set(crew) for pin in pins):
        return False
    return not pins or bool(scope.pinned_days(work, phase))


def pins_from(scope: Scope) -> NDArray[np.int32]:
    """Count, by phase and day, the pinned days from that day on. There is a column for the day after the horizon."""
    counts = np.zeros((len(scope.phases), len(scope.days) + 1), np.int32)
    for row, (work, phase) in enumerate(scope.phases):
        for day in scope.pinned_days(work, phase):
            counts[row, : day + 1] += 1
    return counts
