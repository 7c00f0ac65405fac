"""Random cases with every feature that the optimiser must honour. Many cannot be met in full."""

from dataclasses import replace

import numpy as np

from geo_scheduler.model import (
    Calendar,
    Case,
    Phase,
    Pin,
    Plan,
    Regions,
    ReserveWeek,
    Team,
    Travel,
    Window,
    Work,
    monday_of,
)
from tests.builders import day, problem


def random_case(rng):
    days = rng.choice([1, 3, 8, 12, 19])
    calendar = Calendar(
        day_minutes=rng.choice([420, 528]),
        overtime_minutes=rng.choice([0, 120, 120]),
        break_minutes=rng.choice([0, 60, 90]),
        holidays=frozenset(day(rng.randrange(days)) for _ in range(rng.randrange(2))),
    )
    bases = ["Base", "Far"][: rng.choice([1, 1, 2])]
    teams = [_team(rng, f"{base}{n}", base, calendar, days) for base in bases for n in range(rng.randint(1, 4))]
    works = [_work(rng, f"W{n}", rng.choice(bases), teams, days) for n in range(rng.randint(1, 14))]
    pins = tuple(_pin(rng, rng.choice(works), teams, days) for _ in range(rng.choice([0, 0, 1, 3])))
    whole = problem(*works, teams=teams, days=days, calendar=calendar, pins=pins)
    regions = Regions({work.name: rng.choice("NSEW") for work in works})
    travel = _travel(rng, [*whole.bases, *whole.works])
    return Case(whole, travel, regions, Plan(), _reserves(rng, teams, days), kept=frozenset(whole.works))


def _team(rng, name, base, calendar, days):
    if rng.random() < 0.25:
        calendar = replace(
            calendar,
            day_start=rng.choice([360, 450, 540, 810]),
            day_minutes=rng.choice([360, 528]),
            workdays=frozenset(rng.choice([range(5), range(1, 6), range(4), range(7)])),
        )
    absent = frozenset(day(rng.randrange(days)) for _ in range(rng.choice([0, 0, 1, 3])))
    return Team(name, base, calendar, frozenset(["live"] * (rng.random() < 0.6)), absent)


def _work(rng, name, base, teams, days):
    own = [team.name for team in teams if team.base == base]
    phases, first, dated = [], rng.choice([1, 1, 3]), rng.randrange(-1, days)
    for number in range(first, first + rng.choice([1, 1, 2, 3, 4])):
        dated += rng.randrange(4)
        phases.append(_phase(rng, number, min(rng.choice([1, 1, 1, 2, 3]), len(own) + (rng.random() < 0.05)), dated))
    return Work(
        name,
        day(rng.randrange(-2, days + 8)),
        tuple(phases),
        importance=rng.randint(1, 4),
        materials_date=day(rng.randrange(days)) if rng.random() < 0.3 else None,
        base=base,
        crew=tuple(rng.sample(own, min(len(own), rng.choice([0, 0, 0, 1, 2])))),
        skills=frozenset(["live"] * (rng.random() < 0.15)),
        call_out=bool(phases[0].fixed_date) and rng.random() < 0.2,
    )


def _phase(rng, number, teams, dated):
    minutes = rng.choice([rng.randint(5, 130), rng.randint(60, 400), rng.randint(60, 400), rng.randint(400, 1300)])
    opens = rng.choice([rng.randrange(480, 960, 15), rng.randrange(0, 1440, 15)])
    window = Window(opens, min(1439, opens + rng.choice([0, 0, 30, 180])))
    return Phase(
        number,
        minutes * teams + rng.randrange(teams),
        teams,
        fixed_date=day(dated) if rng.random() < 0.2 else None,
        shift=rng.choice(["morning", "afternoon", window, window]) if rng.random() < 0.3 else None,
        outage=rng.random() < 0.1,
        notice_days=rng.choice([0] * 9 + [3]),
    )


def _pin(rng, work, teams, days):
    phase, own = rng.choice(work.phases), [team.name for team in teams if team.base == work.base]
    named = rng.sample(own, min(len(own), rng.choice([0, phase.teams])))
    return Pin(work.name, phase.number, day(rng.randrange(days + 1)), tuple(named))


def _travel(rng, sites):
    """Drives differ by direction, a detour may be quicker than the direct road, and some roads are missing."""
    points = np.array([(rng.uniform(0, 60), rng.uniform(0, 60)) for _ in sites])
    factors = [[rng.choice([1, 1, 1, 1.2, 3, np.inf if rng.random() < 0.1 else 1]) for _ in sites] for _ in sites]
    minutes = (np.linalg.norm(points[:, None] - points, axis=2) + 0.1) * factors
    np.fill_diagonal(minutes, 0)
    return Travel(tuple(sites), minutes.astype(np.float32))


def _reserves(rng, teams, days):
    share, weeks = rng.choice([0, 40, 90, 200]), []
    for team in teams if share else ():
        for monday in sorted({monday_of(day(n)) for n in range(days)}):
            present = [day(n) for n in range(days) if monday_of(day(n)) == monday and team.works_on(day(n))]
            if present:
                weeks.append(ReserveWeek(team.name, tuple(present[::-1]), share * len(present)))
    return tuple(weeks)


def disturbed(rng, case):
    """Return the case after some of what a week brings: absences, overruns, late materials, works cancelled."""
    whole, days = case.problem, (case.problem.settings.schedule_until - day(0)).days + 1
    teams, works = dict(whole.teams), dict(whole.works)
    ill = rng.choice(list(teams.values()))
    teams[ill.name] = replace(ill, absent=ill.absent | {day(rng.randrange(days)) for _ in range(2)})
    for work in rng.sample(list(works.values()), min(3, len(works))):
        longer = tuple(replace(p, minutes=max(5, p.minutes + rng.choice([-70, 0, 30, 200]))) for p in work.phases)
        shifted = tuple(
            replace(p, shift=rng.choice([None, "morning", "afternoon", Window(600, 600)])) for p in work.phases
        )
        dated = tuple(replace(p, fixed_date=day(rng.randrange(days))) for p in work.phases[:1]) + work.phases[1:]
        changes = [{"phases": longer}, {"phases": shifted}, {"phases": dated}, {"phases": work.phases[1:]}]
        changes += [{"materials_date": day(rng.randrange(days))}, {"skills": frozenset(["live"])}]
        works[work.name] = replace(work, **rng.choice(changes))
    changed = replace(whole, teams=teams, works={name: work for name, work in works.items() if work.phases})
    changed = replace(changed, pins=tuple(p for p in whole.pins if works[p.work].phases == whole.works[p.work].phases))
    return replace(case, problem=changed, reserve_weeks=_reserves(rng, list(teams.values()), days))
