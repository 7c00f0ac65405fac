"""Four weeks of overruns, rain, sickness and emergencies, replanned each day through the files that users keep."""

import random
from collections import Counter
from datetime import datetime, time

import pytest

import geo_scheduler as gs
from geo_scheduler import pipeline
from geo_scheduler.operations.emergencies import accept
from geo_scheduler.tables import build_problem, parse_schedule, schedule_table
from tests.builders import START, day


def utility(rng):
    settings = {"start": str(START), "schedule_until": str(day(53)), "types": {"EM": {"emergency": True}}}
    settings |= {"calendar": {"break_minutes": 60}, "schedule": {"outage_notice_days": 3}}
    works, phases = [], []
    for n in range(22):
        works.append(
            {"work": f"W{n}", "deadline": str(day(rng.randrange(14, 50))), "travel_hours": f"0.{rng.randint(2, 7)}"}
        )
        phases.append({"work": f"W{n}", "phase": "1", "hours": str(rng.randint(2, 20))})
        if n % 2:
            fixed = str(day(7 + n)) if n % 6 == 1 else ""
            phases.append(
                {"work": f"W{n}", "phase": "2", "hours": str(rng.randint(4, 10)), "teams": "2", "fixed_date": fixed}
            )
    tables = gs.Tables(settings=settings).with_rows("bases", [{"base": "Base"}])
    tables = tables.with_rows("teams", [{"team": f"T{n}", "base": "Base"} for n in (1, 2, 3)])
    reserves = [{"type": "EM", "month": month, "hours": "45"} for month in ("2021-02", "2021-03")]
    return tables.with_rows("works", works).with_rows("phases", phases).with_rows("reserves", reserves)


def solve(tables, previous=None, first=None):
    previous = previous and parse_schedule(schedule_table(previous))
    result = pipeline.solve(build_problem(tables), previous=previous, replan_from=first, iterations=150)
    assert [breach.message for breach in result.review.breaches] == []
    return result


@pytest.mark.parametrize("seed", [1, 2])
def test_every_schedule_is_valid_and_every_hour_accounted_for(seed):
    rng = random.Random(seed)
    tables = utility(rng)
    result = solve(tables)
    owed = Counter({(w.name, p.number): p.on_site for w in result.case.problem.works.values() for p in w.phases})
    lived, seen = [], Counter()
    for today in (day(n) for n in range(28)):
        if today in (day(3), day(16)):
            tables = gs.with_rain(tables, today) if today == day(3) else gs.with_absence(tables, "T2", today, day(18))
            result = solve(tables, result.schedule, today)
        if today in (day(2), day(11), day(22)):
            ranking = gs.rank_teams(result, gs.Emergency("W5", datetime.combine(today, time(10, 30)), 3))
            tables, settled = accept(tables, result, ranking, ranking.choices[0])
            result = solve(tables, settled, settled.replanned_from)
            owed[ranking.name, 1] = 180

        # The day is lived, with our own ledger of the minutes on site that each phase is still owed.
        stops, held_up = Counter(), set()
        for piece in sorted(result.schedule.pieces, key=lambda piece: piece.when):
            if piece.day == today:
                lived.append(piece)
                stops[piece.work, piece.phase] += piece.minutes
        for (work, phase), minutes in stops.items():
            status = "not_done" if work in held_up else rng.choice(["done"] * 7 + ["partly"] * 2 + ["not_done"])
            left = {"done": 0, "partly": rng.choice([30, 90, minutes + 60]), "not_done": minutes}[status]
            if work.startswith("EM"):
                status, left = "done", 0
            held_up |= {work} if left else set()
            owed[work, phase] -= minutes - left
            seen[status] += 1
            report = {"date": str(today), "work": work, "phase": str(phase), "status": status}
            tables = tables.adding("progress", [report | {"hours_left": f"{left / 60:.2f}" * (status == "partly")}])

        tomorrow = day((today - START).days + 1)
        result = solve(tables, result.schedule, tomorrow)
        assert {(piece.when, piece.work, piece.minutes) for piece in result.schedule.pieces if piece.day <= today} == {
            (piece.when, piece.work, piece.minutes) for piece in lived
        }
        ahead = Counter()
        for piece in result.schedule.pieces:
            ahead[piece.work, piece.phase] += piece.minutes * (piece.day > today)
        left_out = owed - ahead
        assert not ahead - owed
        assert {work for work, _ in left_out} == {delay.work for delay in result.review.delays if delay.finish is None}
        teams = {key: result.case.problem.works[key[0]].phase(key[1]).teams for key in left_out}
        unscheduled = sum(minutes * teams[key] for key, minutes in left_out.items()) / 60
        assert result.review.figures.unscheduled_hours == round(unscheduled, 1)
    assert min(seen[status] for status in ("done", "partly", "not_done")) >= 3
