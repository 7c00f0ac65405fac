"""Random cases with every feature that the optimiser must honour. Many cannot be met in full."""

from dataclasses import replace

import numpy as np

from geo_scheduler.model import (
    DAY,
    Absence,
    Calendar,
    Case,
    LastDuty,
    Phase,
    Pin,
    Plan,
    Promise,
    Regions,
    ReserveWeek,
    Team,
    Travel,
    WeekdayHours,
    Window,
    Work,
    days_between,
    moment_of,
    monday_of,
)
from geo_scheduler.model.outages import announced_window
from tests.builders import day, problem
from tests.scheduling.optimise.random_links import linked, relinked

MONDAYS = (day(0), day(0), day(49), day(266))  # in Berlin, the last two weeks end with a change of clocks
SATURDAY = 5


def random_case(rng):
    first = rng.choice(MONDAYS)
    days = [first + n * DAY for n in range(rng.choice([1, 3, 8, 12, 19]))]
    calendar = _calendar(rng, days)
    bases = ["Base", "Far"][: rng.choice([1, 1, 2])]
    teams = [_team(rng, f"{base}{n}", base, calendar, days) for base in bases for n in range(rng.randint(1, 4))]
    works = [_work(rng, f"W{n}", rng.choice(bases), teams, days) for n in range(rng.randint(1, 14))]
    works += [_night_job(rng, f"N{n}", rng.choice(bases), days) for n in range(rng.choice([0, 0, 1, 2]))]
    pins = tuple(_pin(rng, rng.choice(works), teams, days) for _ in range(rng.choice([0, 0, 1, 3])))
    settings = {
        "start": first,
        "schedule_until": days[-1],
        "notice_in_working_days": rng.random() < 0.3,
        "daily_reserve": rng.random() < 0.4,
    }
    promises = _promises(rng, works, days)
    whole = problem(*works, teams=teams, calendar=calendar, settings=settings, pins=pins, promises=promises)
    if rng.random() < 0.7:
        whole = linked(rng, whole)
    regions = Regions({site: rng.choice("NSEW") for site in whole.locations if site not in whole.bases})
    travel = _travel(rng, list(whole.locations))
    duties = {team.name: _last_duty(rng, first) for team in teams if rng.random() < 0.2}
    return Case(whole, travel, regions, Plan(), _reserves(rng, whole), kept=frozenset(whole.works), last_duties=duties)


def _calendar(rng, days):
    calendar = Calendar(
        day_minutes=rng.choice([420, 528]),
        overtime_minutes=rng.choice([0, 120, 120]),
        break_minutes=rng.choice([0, 60, 60, 90]),
        break_window=rng.choice([None, None, Window(690, 780), Window(720, 720)]),
        holidays=frozenset(rng.choice(days) for _ in range(rng.randrange(2))),
        timezone="Europe/Berlin",
        flexible_start=rng.random() < 0.3,
        rest_minutes=rng.choice([0, 660, 660, 840]),
        max_days_running=rng.choice([0, 3, 6, 6]),
    )
    if rng.random() < 0.3:
        short = WeekdayHours(
            rng.choice([2, SATURDAY, SATURDAY]), rng.choice([450, 480]), 240, rng.choice([0, 120, 180])
        )
        return replace(calendar, workdays=frozenset(range(6)), weekday_hours=(short,))
    return calendar


def _team(rng, name, base, calendar, days):
    if rng.random() < 0.25:
        calendar = replace(
            calendar,
            day_start=rng.choice([360, 450, 540, 810, 1320]),
            day_minutes=rng.choice([360, 528]),
            workdays=frozenset(rng.choice([range(5), range(1, 6), range(4), range(7), range(7)])),
            break_start=rng.choice([720, 720, 660, 780]),
        )
    absent = frozenset(rng.choice(days) for _ in range(rng.choice([0, 0, 1, 3])))
    parts = tuple(sorted(_part_absence(rng, days) for _ in range(rng.choice([0, 0, 1, 2]))))
    return Team(name, base, calendar, frozenset(["live"] * (rng.random() < 0.6)), absent, part_absences=parts)


def _part_absence(rng, days):
    on = rng.choice(days)
    start = rng.choice([0, rng.randrange(420, 1080, 30), rng.randrange(420, 1080, 30)])
    return Absence(moment_of(on, start), moment_of(on, min(1440, start + rng.choice([60, 240, 720]))))


def _last_duty(rng, first):
    last = first - rng.choice([1, 1, 2]) * DAY
    return LastDuty(last, moment_of(last, rng.choice([1020, 1380, 1620, 1890])), rng.choice([1, 2, 5, 6]))


def _work(rng, name, base, teams, days):
    own = [team.name for team in teams if team.base == base]
    phases = []
    first = rng.choice([1, 1, 3])
    dated = rng.choice(days) - DAY
    for number in range(first, first + rng.choice([1, 1, 2, 3, 4])):
        dated += rng.randrange(4) * DAY
        phases.append(_phase(rng, number, min(rng.choice([1, 1, 1, 2, 3]), len(own) + (rng.random() < 0.05)), dated))
    materials_date = rng.choice(days) if rng.random() < 0.3 else None
    return Work(
        name,
        days[0] + rng.randrange(-2, len(days) + 8) * DAY,
        tuple(phases),
        importance=rng.randint(1, 4),
        materials_date=materials_date,
        base=base,
        crew=tuple(rng.sample(own, min(len(own), rng.choice([0, 0, 0, 1, 2])))),
        skills=frozenset(["live"] * (rng.random() < 0.15)),
        call_out=bool(phases[0].fixed_date) and rng.random() < 0.2,
        deadline_time=rng.randrange(480, 1080, 30) if rng.random() < 0.2 else None,
        materials_time=rng.randrange(480, 1080, 30) if materials_date and rng.random() < 0.5 else None,
    )


def _phase(rng, number, teams, dated):
    minutes = rng.choice([rng.randint(5, 130), rng.randint(60, 400), rng.randint(60, 400), rng.randint(400, 1300)])
    opens = rng.choice([rng.randrange(480, 960, 15), rng.randrange(0, 1440, 15)])
    window = Window(opens, min(1439, opens + rng.choice([0, 0, 30, 180])))
    fixed_date = dated if rng.random() < 0.2 else None
    outage = rng.random() < (0.7 if fixed_date or teams > 1 else 0.1)
    return Phase(
        number,
        minutes * teams + rng.randrange(teams),
        teams,
        fixed_date=fixed_date,
        shift=rng.choice(["morning", "afternoon", window, window]) if rng.random() < 0.3 else None,
        outage=outage,
        notice_days=rng.choice([0] * 9 + [3]),
        customers=rng.choice([0, 5, 400]) * outage,
    )


def _night_job(rng, name, base, days):
    """Half of them are on a Saturday, whose night may have the change of clocks."""
    on = days[SATURDAY] if len(days) > SATURDAY and rng.random() < 0.5 else rng.choice(days)
    start = rng.randrange(1200, 1440, 30)
    phase = Phase(1, rng.randrange(120, 500, 10), 1, on, Window(start, start), outage=rng.random() < 0.7)
    return Work(name, on + DAY, (phase,), base=base)


def _pin(rng, work, teams, days):
    phase = rng.choice(work.phases)
    own = [team.name for team in teams if team.base == work.base]
    named = rng.sample(own, min(len(own), rng.choice([0, phase.teams])))
    return Pin(work.name, phase.number, rng.choice([*days, days[-1] + DAY]), tuple(named))


def _promises(rng, works, days):
    promises = []
    for work in works if rng.random() < 0.4 else ():
        for phase in work.phases:
            if phase.outage and rng.random() < 0.4:
                start = phase.shift.earliest if isinstance(phase.shift, Window) else rng.randrange(480, 870, 30)
                end = start + min(phase.on_site, 540) + rng.choice([0, 30, 120])
                end += 60 * (end // 60 == 26)  # no window is announced to end in an hour that the clocks may skip
                promises.append(Promise(work.name, phase.number, phase.fixed_date or rng.choice(days), start, end))
    return tuple(promises)


def _travel(rng, sites):
    """Drives differ by direction, a detour may be quicker than the direct road, and some roads are missing."""
    points = np.array([(rng.uniform(0, 60), rng.uniform(0, 60)) for _ in sites])
    factors = [[rng.choice([1, 1, 1, 1.2, 3, np.inf if rng.random() < 0.1 else 1]) for _ in sites] for _ in sites]
    minutes = (np.linalg.norm(points[:, None] - points, axis=2) + 0.1) * factors
    np.fill_diagonal(minutes, 0)
    return Travel(tuple(sites), minutes.astype(np.float32))


def _days_of(whole):
    return days_between(whole.settings.start, whole.settings.schedule_until)


def _reserves(rng, whole):
    share = rng.choice([0, 40, 90, 200])
    days = _days_of(whole)
    weeks = []
    for team in whole.teams.values() if share else ():
        for monday in sorted({monday_of(one) for one in days}):
            present = tuple(one for one in reversed(days) if monday_of(one) == monday and team.works_on(one))
            shares = tuple(rng.choice([share, share, share // 2]) for _ in present)
            if present:
                weeks.append(ReserveWeek(team.name, present, sum(shares), shares * whole.settings.daily_reserve))
    return tuple(weeks)


def announced(case, schedule):
    """Return the case once customers have been told of every outage in a schedule."""
    windows = {(p.work, p.phase, p.day): announced_window(case.problem, p, schedule) for p in schedule.pieces}
    promises = tuple(Promise(*stop, *window) for stop, window in windows.items() if window)
    return replace(case, problem=replace(case.problem, promises=promises))


def disturbed(rng, case):
    """Return the case after some of what a week brings: absences, overruns, late materials, new links."""
    whole = case.problem
    days = _days_of(whole)
    teams = dict(whole.teams)
    works = dict(whole.works)
    ill = rng.choice(list(teams.values()))
    teams[ill.name] = replace(ill, absent=ill.absent | {rng.choice(days) for _ in range(2)})
    called_away = rng.choice(list(teams.values()))
    teams[called_away.name] = replace(called_away, part_absences=(_part_absence(rng, days),))
    for work in rng.sample(list(works.values()), min(3, len(works))):
        longer = tuple(replace(p, minutes=max(5, p.minutes + rng.choice([-70, 0, 30, 200]))) for p in work.phases)
        shifted = tuple(
            replace(p, shift=rng.choice([None, "morning", "afternoon", Window(600, 600)])) for p in work.phases
        )
        dated = tuple(replace(p, fixed_date=rng.choice(days)) for p in work.phases[:1]) + work.phases[1:]
        changes = [{"phases": longer}, {"phases": shifted}, {"phases": dated}, {"phases": work.phases[1:]}]
        changes += [{"materials_date": rng.choice(days)}, {"skills": frozenset(["live"])}]
        works[work.name] = replace(work, **rng.choice(changes))
    changed = replace(whole, teams=teams, works={name: work for name, work in works.items() if work.phases})
    changed = replace(changed, pins=tuple(p for p in whole.pins if works[p.work].phases == whole.works[p.work].phases))
    changed = relinked(rng, changed)
    return replace(case, problem=changed, reserve_weeks=_reserves(rng, changed))
