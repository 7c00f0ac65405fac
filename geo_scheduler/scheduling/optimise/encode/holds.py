"""Laying each week's reserve on its days, around the pieces (rule 10)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from geo_scheduler.model import Calendar, Case, Hold, Piece, ReserveWeek

TeamAndDay = tuple[str, date]


def holds_of(
    case: Case, pieces: Sequence[Piece], away: Mapping[TeamAndDay, int], former: Sequence[Hold]
) -> Iterator[Hold]:
    """Hold each week's reserve, on the days that it had before if they still do as well."""
    stops = defaultdict(list)
    for piece in pieces:
        for team in piece.teams:
            stops[team, piece.day].append(piece)
    held_before: Counter[TeamAndDay] = Counter()
    for hold in former:
        held_before[hold.team, hold.day] += hold.minutes

    for week in case.reserve_weeks:
        hours = [case.problem.teams[week.team].calendar.on(day) for day in week.days]
        loads = [away.get((week.team, day), 0) for day in week.days]
        shares = week.shares or (min(week.minutes, hours[0].day_minutes), *[0] * (len(hours) - 1))
        due = [
            0 if any(_frees(case, week, piece, own, share) for piece in stops[week.team, day]) else share
            for day, own, share in zip(week.days, hours, shares, strict=True)
        ]
        held = [held_before[week.team, day] for day in week.days]
        fits = all(due[n] <= held[n] <= hours[n].longest - loads[n] for n in range(len(held)))
        if not fits or sum(held) != week.minutes:
            held = _spread(week, hours, loads, due)
        yield from (Hold(week.team, day, minutes) for day, minutes in zip(week.days, held, strict=True) if minutes)


def _frees(case: Case, week: ReserveWeek, piece: Piece, hours: Calendar, share: int) -> bool:
    """Whether a piece moves its day's share to the week's other days."""
    work = case.problem.works[piece.work]
    phase = work.phase(piece.phase)
    if phase.fixed_date:
        return True
    if not week.shares or not phase.kept_whole or phase.begun:
        return False
    return (
        min(phase.on_site + case.travel.round_trip(work.base, work.site_of(phase)), hours.longest) + share
        > hours.longest
    )


def _spread(week: ReserveWeek, hours: Sequence[Calendar], loads: Sequence[int], due: Sequence[int]) -> list[int]:
    """Fill idle normal hours first, and then overtime. Days that hold a share of their own come last."""
    held = list(due)
    days = sorted(range(len(held)), key=lambda n: due[n] > 0)
    for limits in ([own.day_minutes for own in hours], [own.longest for own in hours]):
        for n in days:
            held[n] += max(0, min(week.minutes - sum(held), limits[n] - loads[n] - held[n]))
    return held
