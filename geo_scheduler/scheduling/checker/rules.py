"""The rules of a valid schedule, one function each. No scheduler shares this code."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations, pairwise
from math import ceil

from geo_scheduler.model import (
    DAY,
    MIN_PIECE,
    Breach,
    Case,
    Phase,
    Piece,
    Schedule,
    TeamDay,
    Text,
    Window,
    Work,
    clock,
    days_between,
)
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.planning.crews import nested

SLACK = 1  # minutes forgiven at each end of a piece or a day, for rounding to the clock
RESERVE_SLACK = 4
Found = Iterator[Breach]


def breaches(case: Case, schedule: Schedule, days: Sequence[TeamDay]) -> list[Breach]:
    found: list[Breach] = []
    for name, pieces in schedule.by_work.items():
        work = case.problem.works[name]
        found += [*phases_in_order(work, pieces), *same_teams(case, work, pieces)]
        for phase in work.phases:
            if own := [piece for piece in pieces if piece.phase == phase.number]:
                for rule in (right_length, all_teams_together, not_too_soon, on_its_date, on_working_days, kept_whole):
                    found += rule(case, work, phase, own)
                found += in_its_shift(case, work, phase, own[0], pieces)
    for day in days:
        found += [*time_to_drive(case, day), *within_hours(case, schedule, day), *within_load(case, day)]
    found += [*pins_held(case, schedule), *nights_apart(days), *reserves_held(case, schedule)]
    return sorted(dict.fromkeys(found), key=lambda breach: (breach.day or date.min, breach.rule))


def is_done(phase: Phase, pieces: Sequence[Piece]) -> bool:
    own = [piece.minutes for piece in pieces if piece.phase == phase.number]
    return bool(own) and sum(own) >= phase.on_site - SLACK * len(own)


def _at(rule: int, piece: Piece, words: str, team: str = "") -> Breach:
    message = Text("{work}, phase {phase}, on {day}: {words}", **_names(piece), words=words)
    return Breach(rule, message, piece.work, team or piece.teams[0], piece.day)


def _names(piece: Piece) -> dict[str, str | int | date]:
    return {"work": piece.work, "phase": piece.phase, "day": piece.day}


def _on(rule: int, team: str, day: date, words: str) -> Breach:
    return Breach(rule, Text("Team {team}, on {day}: {words}", team=team, day=day, words=words), "", team, day)


def phases_in_order(work: Work, pieces: Sequence[Piece]) -> Found:
    for a, b in pairwise(pieces):
        if b.day < a.day or (a.end is not None and b.start is not None and a.end > _since(a, b) + b.start):
            yield _at(
                1, b, Text("it starts before the piece of phase {phase} on {day} ends.", phase=a.phase, day=a.day)
            )
    undone = next((phase.number for phase in work.phases if not is_done(phase, pieces)), None)
    if undone and (early := next((piece for piece in pieces if piece.phase > undone), None)):
        yield _at(1, early, Text("it starts although phase {phase} is never finished.", phase=undone))


def _since(a: Piece | TeamDay, b: Piece | TeamDay) -> int:
    return (b.day - a.day).days * MINUTES_A_DAY


def right_length(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    done = sum(piece.minutes for piece in pieces)
    if done > phase.on_site + SLACK * len(pieces):
        words = Text(
            "the phase gets {done} h on site, but needs {needed} h.", done=done / 60, needed=phase.on_site / 60
        )
        yield _at(1, pieces[-1], words)
    for piece in pieces:
        if piece.start is not None and piece.end is not None:
            timed = piece.end - piece.start - case.problem.break_on(work.base, piece.day).within(piece.start, piece.end)
            if abs(timed - piece.minutes) > SLACK:
                words = Text(
                    "its clock times give {timed} h, not {hours} h.", timed=timed / 60, hours=piece.minutes / 60
                )
                yield _at(1, piece, words)


def all_teams_together(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        if (count := len(set(piece.teams))) != phase.teams or count != len(piece.teams):
            yield _at(
                2, piece, Text("teams on site together: {count}; needed: {needed}.", count=count, needed=phase.teams)
            )


def same_teams(case: Case, work: Work, pieces: Sequence[Piece]) -> Found:
    crews = {frozenset(piece.teams): piece for piece in reversed(pieces)}
    for later, earlier in combinations(crews.values(), 2):
        if not nested(earlier.teams, later.teams):
            yield changed_teams(later, earlier.teams)
    for piece in crews.values():
        for name in work.crew[: len(piece.teams)]:
            if name not in piece.teams:
                yield _at(3, piece, Text("team {team} is set for this work, and is missing.", team=name))
        for team in (case.problem.teams[name] for name in piece.teams):
            if team.base != work.base:
                yield _at(
                    3, piece, Text("team {team} is not from base {base}.", team=team.name, base=work.base), team.name
                )
            if lacking := ", ".join(sorted(work.skills - team.skills)):
                yield _at(3, piece, Text("team {team} lacks {skills}.", team=team.name, skills=lacking), team.name)


def changed_teams(piece: Piece, before: Sequence[str]) -> Breach:
    old, new = ", ".join(before), ", ".join(piece.teams)
    return _at(3, piece, Text("the work changes teams, from {old} to {new}.", old=old, new=new))


def not_too_soon(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    settings, first = case.problem.settings, pieces[0]
    if first.day < settings.start:
        yield _at(4, first, Text("the schedule only begins on {day}.", day=settings.start))
    elif work.materials_date and first.day < work.materials_date:
        yield _at(4, first, Text("its materials only arrive on {day}.", day=work.materials_date))
    elif first.day < case.problem.earliest_day(work, phase):
        yield _at(4, first, Text("customers need {days} days' notice of the outage.", days=phase.notice_days))
    if pieces[-1].day > settings.schedule_until:
        yield _at(4, pieces[-1], Text("the schedule ends on {day}.", day=settings.schedule_until))


def on_its_date(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    if not phase.fixed_date:
        return
    if pieces[0].day != phase.fixed_date:
        yield _at(5, pieces[0], Text("it must start on its fixed date, {day}.", day=phase.fixed_date))
    calendars = [case.problem.teams[team].calendar for team in pieces[0].teams]
    resumes = [piece.day for piece in pieces[1:]]
    if not is_done(phase, pieces) and not phase.begun:
        resumes.append(case.problem.settings.schedule_until + DAY)
    for piece, resumed in zip(pieces, resumes, strict=False):
        between = days_between(piece.day + DAY, resumed - DAY)
        if idle := next((day for day in between if all(c.is_workday(day) for c in calendars)), None):
            yield _at(5, piece, Text("a fixed phase must run on, but this one pauses on {day}.", day=idle))


def in_its_shift(case: Case, work: Work, phase: Phase, first: Piece, pieces: Sequence[Piece]) -> Found:
    noon, shift, start = case.problem.bases[work.base].calendar.afternoon_start, phase.shift, first.start
    last_day = max(piece.day for piece in pieces if piece.phase == phase.number)
    if shift == "morning":
        preceded = any(piece.phase < phase.number and piece.day == first.day for piece in pieces)
        if preceded or (start is not None and start >= noon):
            yield _at(5, first, Text("it must start before {time}, with no earlier phase that day.", time=clock(noon)))
    elif shift == "afternoon":
        followed = any(piece.phase > phase.number and piece.day == last_day for piece in pieces)
        if followed or (start is not None and start < noon):
            yield _at(
                5, first, Text("it must start at {time} or later, with no later phase that day.", time=clock(noon))
            )
    elif shift and start is not None and not shift.earliest <= start <= shift.latest:
        times = "–".join(dict.fromkeys(map(clock, shift)))
        yield _at(5, first, Text("it must start at {time}.", time=times))


def holds_pin(schedule: Schedule, work: str, phase: int, day: date, teams: Sequence[str]) -> bool:
    pieces = schedule.by_work.get(work, ())
    return any((piece.phase, piece.day) == (phase, day) and set(teams) <= set(piece.teams) for piece in pieces)


def pins_held(case: Case, schedule: Schedule) -> Found:
    for pin in case.problem.pins:
        own = [piece for piece in schedule.by_work.get(pin.work, ()) if piece.phase == pin.phase]
        within = pin.day <= case.problem.settings.schedule_until
        if own and within and not holds_pin(schedule, pin.work, pin.phase, pin.day, pin.teams):
            pinned = Text("{day} ({teams})", day=pin.day, teams=", ".join(pin.teams)) if pin.teams else pin.day
            yield _at(5, own[0], Text("it is pinned to {pinned}.", pinned=pinned))


def on_working_days(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        for team in (case.problem.teams[name] for name in piece.teams):
            if piece.day in team.absent:
                yield _at(6, piece, Text("team {team} is absent.", team=team.name), team.name)
            elif not team.calendar.is_workday(piece.day) and piece.day != phase.fixed_date:
                yield _at(6, piece, Text("it is a day off for team {team}.", team=team.name), team.name)


def kept_whole(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        if piece.minutes < min(MIN_PIECE, phase.on_site) - SLACK:
            yield _at(7, piece, Text("a piece of {minutes} minutes is shorter than an hour.", minutes=piece.minutes))
    if phase.kept_whole and not phase.begun:
        fewest, count = _fewest_days(case, work, phase, pieces[0]), len(pieces) + (not is_done(phase, pieces))
        if fewest == 1 and count > 1:
            yield _at(7, pieces[0], Text("the phase fits in one day, and must not be split."))
        elif count > fewest + 1:
            yield _at(
                7, pieces[0], Text("the phase fits in {days} days, and is in {count} pieces.", days=fewest, count=count)
            )


def _fewest_days(case: Case, work: Work, phase: Phase, first: Piece) -> int:
    """Count the days that the phase needs with its teams' hours, starting each as its shift does."""
    calendars = [case.problem.teams[team].calendar for team in first.teams]
    rest = case.problem.break_on(work.base, first.day)
    opens = max(rest.to_working(c.day_start) for c in calendars) + case.travel.between(work.base, work.name)
    closes = min(rest.to_working(c.day_start) + c.longest for c in calendars) - case.travel.between(
        work.name, work.base
    )
    noon = case.problem.bases[work.base].calendar.afternoon_start
    asked = phase.shift.earliest if isinstance(phase.shift, Window) else noon * (phase.shift == "afternoon")
    starts = max(opens, rest.to_working(asked)) if rest.to_working(asked) + MIN_PIECE <= closes else opens
    return ceil(phase.on_site / max(1, closes - starts - 2 * SLACK))


def time_to_drive(case: Case, day: TeamDay) -> Found:
    rest = case.problem.break_on(day.base, day.day)
    for (a, b), drive in zip(pairwise(day.stops), day.drives[1:], strict=False):
        if a.end is not None and b.start is not None:
            gap = rest.to_working(b.start) - rest.to_working(a.end)
            if gap < drive - SLACK * bool(drive):
                words = Text(
                    "it leaves {a} at {end} and is due at {b} at {start}, but the drive takes {drive} minutes.",
                    a=a.work,
                    b=b.work,
                    end=clock(a.end),
                    start=clock(b.start),
                    drive=drive,
                )
                yield _on(8, day.team, day.day, words)
    if untimed := ", ".join(dict.fromkeys(stop.work for stop in day.stops if stop.start is None)):
        yield _on(8, day.team, day.day, Text("the day has no clock times for {works}.", works=untimed))


def within_hours(case: Case, schedule: Schedule, day: TeamDay) -> Found:
    if day.leaves is None or day.returns is None:
        return
    calendar, rest = case.problem.teams[day.team].calendar, case.problem.break_on(day.base, day.day)
    opens = rest.to_working(calendar.day_start)
    closes = opens + calendar.longest
    for stop in day.stops:
        shift = case.problem.works[stop.work].phase(stop.phase).shift
        if isinstance(shift, Window) and stop is next(p for p in schedule.by_work[stop.work] if p.phase == stop.phase):
            out = rest.to_working(shift.latest) - case.travel.between(day.base, stop.work)
            back = rest.to_working(shift.earliest) + stop.minutes + case.travel.between(stop.work, day.base)
            if out < opens or back > closes:
                return  # the start time moves this team's day
    if rest.to_working(day.leaves) < opens - SLACK:
        words = Text("it leaves at {time}, before {limit}.", time=clock(day.leaves), limit=clock(calendar.day_start))
        yield _on(8, day.team, day.day, words)
    if rest.to_working(day.returns) > closes + SLACK:
        limit = clock(rest.to_clock(closes, ending=True))
        yield _on(
            8, day.team, day.day, Text("it is back at {time}, after {limit}.", time=clock(day.returns), limit=limit)
        )


def nights_apart(days: Sequence[TeamDay]) -> Found:
    last: dict[str, TeamDay] = {}
    for day in days:
        before, last[day.team] = last.get(day.team), day
        if before and before.returns and day.leaves is not None and before.returns > _since(before, day) + day.leaves:
            yield _on(8, day.team, day.day, Text("it leaves before it is back from the night's work."))


def within_load(case: Case, day: TeamDay) -> Found:
    longest = case.problem.teams[day.team].calendar.longest
    if day.load > longest + 2 * SLACK:
        words = Text("its load is {hours} h, and the limit is {limit} h.", hours=day.load / 60, limit=longest / 60)
        yield _on(9, day.team, day.day, words)


def reserves_held(case: Case, schedule: Schedule) -> Found:
    works, held = case.problem.works, Counter[tuple[str, date]]()
    for hold in schedule.holds:
        held[hold.team, hold.day] += hold.minutes
        if hold.minutes and not case.problem.teams[hold.team].works_on(hold.day):
            yield _on(10, hold.team, hold.day, Text("it holds a reserve on a day when it does not work."))
    fixed = {(t, p.day) for p in schedule.pieces if works[p.work].phase(p.phase).fixed_date for t in p.teams}
    for week in case.reserve_weeks:
        total, key = sum(held[week.team, day] for day in week.days), (week.team, week.days[0])
        due = min(week.minutes, case.problem.teams[week.team].calendar.day_minutes)
        if total < week.minutes - RESERVE_SLACK:
            words = Text(
                "it holds {held} h of the week's {due} h for emergencies.", held=total / 60, due=week.minutes / 60
            )
            yield _on(10, *key, words)
        elif held[key] < due - RESERVE_SLACK and key not in fixed:
            yield _on(10, *key, Text("it must hold {due} h for emergencies on this day.", due=due / 60))
