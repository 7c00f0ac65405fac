"""Making room for a visit by putting other stops off, and finding the best slots for a work that has none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from geo_scheduler.model import DAY, Piece, days_between

from .diary import Diary
from .laying import is_anchored
from .obstacles import Misfit
from .placer import Fit, Placer

REHOUSING_REACH = 14 * DAY  # how far from its day a stop that is put off is given another
SLOTS = 3
DAYS_SEARCHED = 3  # that have any slot, for an urgent work; five times as many for another
SHORTLIST = 8  # slots for which the stops that give way are found new places
DAY_LATER = 5  # minutes of driving that a work's being a day later is worth, where it is not urgent


def with_room(placer: Placer, piece: Piece, teams: Sequence[str], day: date) -> Fit | Misfit:
    """Try a place. If other stops fill it, put off those that can best wait, and find them new places."""
    found = _displacing(placer, piece, teams, day)
    return _rehoused(placer, found) if isinstance(found, Fit) else found


def _displacing(placer: Placer, piece: Piece, teams: Sequence[str], day: date) -> Fit | Misfit:
    plain = placer.place(piece, teams, day)
    if isinstance(plain, Fit) or not plain.yields:
        return plain
    stops = [stop for team in teams for stop in placer.diary.on((team, day)) if _may_give_way(placer, stop, piece)]
    stops.sort(key=lambda stop: (-_days_to_spare(placer, stop), stop.minutes))
    choices = [[stop] for stop in stops] + [stops[:count] for count in range(2, len(stops) + 1)]
    for chosen in sorted(choices, key=lambda chosen: any(_days_to_spare(placer, stop) < 1 for stop in chosen)):
        waiting = {name for stop in chosen for name in (stop.work, *placer.check.followers.get(stop.work, ()))}
        fit = placer.place(piece, teams, day, placer.diary.without(*chosen), waiting=waiting)
        if isinstance(fit, Fit):
            return replace(fit, put_off=tuple((stop, None) for stop in chosen))
    return plain


def _may_give_way(placer: Placer, stop: Piece, to: Piece) -> bool:
    """Nothing is put off that anyone counts on, or that the supervisor has pinned."""
    phase = placer.problem.works[stop.work].phase(stop.phase)
    is_pinned = any((pin.work, pin.phase, pin.day) == (stop.work, stop.phase, stop.day) for pin in placer.problem.pins)
    is_held = is_pinned or phase.outage or phase.fixed_date or is_anchored(placer.check, placer.diary, stop)
    return stop.work != to.work and not is_held


def _days_to_spare(placer: Placer, stop: Piece) -> int:
    """Return the days by which a stop's work could slip, before its deadline or an outage that it prepares."""
    work = placer.problem.works[stop.work]
    pieces = placer.diary.by_work[stop.work]
    spare = (work.deadline - pieces[-1].day).days
    for number, later in enumerate(pieces):
        if later.when > stop.when and (later.announced or work.phase(later.phase).fixed_date):
            return min(spare, (later.day - pieces[number - 1].day).days - 1)
    return spare


def _rehoused(placer: Placer, fit: Fit) -> Fit:
    """Give each stop that was put off the cheapest place that makes nothing late, if there is one nearby."""
    put_off = dict(fit.put_off)
    for stop in put_off:
        unplaced = [other for other, new in put_off.items() if new is None and other != stop]
        waiting = {name for other in unplaced for name in (other.work, *placer.check.followers.get(other.work, ()))}
        places = (new for new in _places_for(placer, fit.diary, stop, waiting) if set(new.late) <= set(fit.late))
        best = min(places, key=lambda new: new.cost + DAY_LATER * abs((new.piece.day - stop.day).days), default=None)
        if best:
            put_off[stop] = best.piece
            fit = replace(fit, diary=best.diary, driving=best.driving, overtime=best.overtime)
    moved = tuple((stop, new and _as_it_ended(fit.diary, new)) for stop, new in put_off.items())
    return replace(fit, piece=_as_it_ended(fit.diary, fit.piece), put_off=moved)


def _as_it_ended(diary: Diary, piece: Piece) -> Piece:
    """A stop that joined its day later may have changed its times."""
    own = (other for other in diary.by_work[piece.work] if (other.phase, other.day) == (piece.phase, piece.day))
    return next(own, piece)


def _places_for(placer: Placer, diary: Diary, stop: Piece, waiting: set[str]) -> Iterator[Fit]:
    problem = placer.problem
    work = problem.works[stop.work]
    is_alone = not diary.by_work.get(stop.work)
    teams = [team.name for team in problem.teams_for(work)] if is_alone else stop.teams
    first = max(problem.first_day(work.base), stop.day - REHOUSING_REACH)
    for day in days_between(first, min(stop.day + REHOUSING_REACH, problem.settings.schedule_until)):
        for team in teams:
            if isinstance(found := placer.place(stop, [team], day, diary, waiting=waiting), Fit):
                yield found


def best_slots(placer: Placer, piece: Piece, *, is_urgent: bool) -> list[Fit]:
    """Return the best few places for a piece that has none: the soonest if it is urgent, or else the cheapest.

    A slot that may cost any work its deadline comes after all those that do not.
    """

    def rank(fit: Fit) -> tuple[object, ...]:
        unplaced = [stop for stop, new in fit.put_off if new is None]
        is_risky = bool(fit.late) or any(_days_to_spare(placer, stop) < 1 for stop in unplaced)
        if is_urgent:
            return is_risky, fit.piece.day, len(unplaced), len(fit.put_off), fit.cost
        wait = DAY_LATER * (fit.piece.day - placer.problem.settings.start).days
        return is_risky, len(unplaced), len(fit.put_off), fit.cost + wait

    by_day = filter(None, _slots_by_day(placer, piece))
    found = [fit for own in islice(by_day, DAYS_SEARCHED * (1 if is_urgent else 5)) for fit in own]
    shortlist = sorted(found, key=rank)[:SHORTLIST]
    return sorted((_rehoused(placer, fit) for fit in shortlist), key=rank)[:SLOTS]


def _slots_by_day(placer: Placer, piece: Piece) -> Iterator[list[Fit]]:
    problem = placer.problem
    work = problem.works[piece.work]
    for day in days_between(problem.first_day(work.base), problem.settings.schedule_until):
        crews = (placer.crew_for(piece, "", team.name, day) for team in problem.teams_for(work))
        distinct = {frozenset(crew): crew for crew in crews}.values()
        yield [fit for crew in distinct if isinstance(fit := _displacing(placer, piece, crew, day), Fit)]
