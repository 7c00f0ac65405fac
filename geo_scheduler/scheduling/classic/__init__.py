"""The thesis's programming (section 3.3 and annex 1). It may overload a day; the checker then says so."""

from geo_scheduler.model import Case, Hold, Piece, Schedule

from .clock import with_clock_times
from .days import hold_reserves, place_on_days
from .parts import cut_into_parts
from .priority import in_priority_order
from .teams import assign_teams
from .weeks import group_by_week


def classic(case: Case) -> Schedule:
    pieces: list[Piece] = []
    holds: list[Hold] = hold_reserves(case)
    for base in case.problem.bases:
        parts = [part for work in in_priority_order(case, base) for part in cut_into_parts(case, work)]
        queues, crews = assign_teams(case, base, group_by_week(case, base, parts))
        pieces += with_clock_times(case, base, place_on_days(case, queues, crews, holds))
    return Schedule(tuple(sorted(pieces, key=lambda piece: piece.when)), tuple(holds))
