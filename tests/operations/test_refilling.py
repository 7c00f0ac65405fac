"""A team's day after an emergency. Every site is half an hour from the base, and the shift is 07:30 to 17:18."""

from dataclasses import replace
from datetime import datetime

import pytest

import geo_scheduler as gs
from geo_scheduler.model import Announced, Break, Hold, Schedule, clock
from geo_scheduler.operations.emergencies import accept
from tests.actions.office import tables_of
from tests.builders import START, at, day, piece

NOON = Break(at("12:00"), at("13:00"))


def tables(*works, phases=(), **rows):
    """`works` are names with their hours or, where `phases` has those, with their other cells."""
    cells = [{"work": name, "deadline": day(11), "travel_hours": 0.5} | more for name, more in works]
    given = tables_of(
        bases=[{"base": "Base"}],
        teams=[{"team": team, "base": "Base"} for team in ("T1", "T2")],
        works=cells,
        **({"phases": phases} if phases else {}),
        **rows,
    )
    calendar = {"break_minutes": 60}
    return replace(given, settings={"start": str(START), "schedule_until": str(day(11)), "calendar": calendar})


def lunching(*stop):
    planned = piece(*stop)
    return replace(
        planned,
        minutes=planned.minutes - NOON.within(planned.start, planned.end),
        breaks=dict.fromkeys(planned.teams, NOON),
    )


def choose(given, pieces, place, time, hours, n=0, holds=()):
    result = gs.check(given, Schedule(tuple(pieces), holds))
    ranking = gs.rank_teams(result, gs.Emergency(place, datetime.fromisoformat(f"{day(n)} {time}"), hours))
    return result, ranking, next(choice for choice in ranking.choices if choice.teams == ("T1",))


def day_of(choice, team="T1"):
    stops = sorted((p for p in choice.day_after if team in p.teams), key=lambda p: p.when)
    (pause,) = {p.breaks[team] for p in stops}
    return [f"{p.work[:2]} {clock(p.start)}-{clock(p.end)}" for p in stops] + (
        [f"break {clock(pause.start)}"] if pause else []
    )


def test_the_team_goes_back_to_its_job_and_only_the_rest_is_replanned():
    given = tables(("A", {"hours": 7}))
    result, ranking, choice = choose(given, [lunching("A", 1, 0, "T1", "08:00", "16:00")], "A", "10:00", 2.5)
    assert day_of(choice) == ["A 08:00-10:00", "EM 10:00-12:30", "A 13:30-16:48", "break 12:30"]
    assert choice.warnings == ("Team T1 would have to take its break at another time.",)
    _, after = gs.accept_emergency(given, result, ranking, choice, seconds=0.2)
    assert [(p.day, p.minutes) for p in after.schedule.by_work["A"]] == [(day(0), 120), (day(0), 198), (day(1), 102)]
    assert after.review.breaches == ()
    assert (after.review.days[0].drives, after.review.days[0].overtime) == ((30, 0, 0, 30), 0)


def test_a_short_job_is_not_shortened_and_tomorrows_comes_forward_instead():
    given = tables(("A", {"hours": 4}), ("B", {"hours": 1.5}))
    pieces = [lunching("A", 1, 0, "T1", "13:00", "17:00"), piece("B", 1, 1, "T1", "08:00", "09:30")]
    result, ranking, choice = choose(given, pieces, "A", "12:30", 0.75)
    assert day_of(choice) == ["EM 12:30-13:15", "B 15:15-16:45", "break 13:15"]
    assert (choice.displaced_works, choice.next_works) == (("A",), ("B",))
    settled = accept(given, result, ranking, choice)[1]
    assert [p.day for p in settled.by_work["B"]] == [day(0)]


@pytest.mark.parametrize(
    ("cells", "rows"),
    [
        ({"materials_date": day(1)}, {}),
        ({"materials_date": f"{START} 16:00"}, {}),
        ({"outage": "true"}, {}),
        ({"fixed_date": day(1), "outage": "false"}, {}),
        ({"shift": "morning"}, {}),
        ({"shift": "08:00"}, {}),
        ({}, {"pins": [{"work": "B", "phase": 1, "date": day(1)}]}),
        ({}, {"absences": [{"team": "T1", "first_day": f"{START} 15:00", "last_day": START}]}),
        ({}, {"progress": [{"work": "B", "phase": 1, "date": day(1), "status": "done"}]}),
    ],
)
def test_what_is_not_free_to_be_done_today_stays_where_it_is(cells, rows):
    pieces = [piece("B", 1, 1, "T1", "08:00", "10:00")]
    assert choose(tables(("B", {"hours": 2})), pieces, "Base", "13:00", 1)[2].next_works == ("B",)
    assert choose(tables(("B", {"hours": 2} | cells), **rows), pieces, "Base", "13:00", 1)[2].next_works == ()


def test_a_phase_waits_for_the_one_before_it():
    phases = [{"work": "A", "phase": 1, "hours": 4, "teams": 2}, {"work": "A", "phase": 2, "hours": 2, "teams": 1}]
    pieces = [piece("A", 1, 1, "T1 T2", "08:00", "10:00"), piece("A", 2, 1, "T1", "10:00", "12:00")]
    assert choose(tables(("A", {}), phases=phases), pieces, "Base", "08:00", 1)[2].next_works == ()


def test_a_partner_that_is_left_alone_goes_on_with_its_own_work():
    given = tables(("J", {"hours": 14, "teams": 2, "outage": "false"}), ("B", {"hours": 12, "teams": 1}))
    pieces = [
        lunching("J", 1, 0, "T1 T2", "08:00", "16:00"),
        lunching("B", 1, 1, "T2", "08:00", "16:00"),
        lunching("B", 1, 2, "T2", "08:00", "14:00"),
    ]
    result, ranking, choice = choose(given, pieces, "Base", "09:00", 1)
    assert day_of(choice, "T2") == ["J 08:00-09:00", "B 10:00-16:48", "break 12:00"]
    settled = accept(given, result, ranking, choice)[1]
    assert [p.minutes for p in settled.by_work["B"]] == [348, 72, 300]


def test_the_days_reserve_stays_in_hand():
    pieces = [piece("B", 1, 1, "T1", "08:00", "10:00")]
    choice = choose(tables(("B", {"hours": 2})), pieces, "Base", "08:00", 1, holds=(Hold("T1", START, 528),))[2]
    assert choice.next_works == ()


def test_an_announced_outage_is_never_moved_and_its_loss_is_said_first():
    outage = replace(lunching("O", 1, 0, "T1", "13:00", "14:00"), announced=Announced(at("13:00"), at("14:30")))
    choice = choose(tables(("O", {"hours": 1, "outage": "true"})), [outage], "Base", "11:00", 2)[2]
    assert choice.warnings[0] == "The outage of O, announced for 13:00–14:30, would be called off."
    assert choice.next_works == ()


def test_a_lost_break_does_not_push_out_an_outage_that_can_still_be_kept():
    outage = lunching("O", 1, 0, "T1", "13:00", "15:00")
    choice = choose(tables(("O", {"hours": 2, "outage": "true"})), [outage], "O", "10:30", 2)[2]
    assert day_of(choice)[:2] == ["EM 11:00-13:00", "O 13:00-15:00"]
    assert choice.day_after[0].breaks["T1"].start == at("15:00")


def test_a_team_after_a_night_is_first_out_and_then_resting():
    given = tables(("N", {"hours": 5, "fixed_date": START, "shift": "23:00"}))
    night = [replace(piece("N", 1, 0, "T1", "23:00", "28:00"), breaks={"T1": None})]
    choice = choose(given, night, "Base", "02:00", 1, n=1)[2]
    assert (choice.coming_from, choice.arrival) == ("on a night's work until 04:30", at("04:30"))
    choice = choose(given, night, "Base", "09:00", 1, n=1)[2]
    assert choice.warnings == ("Team T1 is resting until 15:30, after work until 04:30.",)


def test_a_team_that_is_away_for_some_hours_comes_when_it_is_back():
    away = [{"team": "T1", "first_day": f"{START} 09:00", "last_day": f"{START} 11:00"}]
    given = tables(("A", {"hours": 1}), absences=away)
    choice = choose(given, [], "A", "10:00", 0.25)[2]
    assert (choice.coming_from, choice.arrival) == ("absent until 11:00", at("11:30"))
    assert "at 09:00, when its absence begins" in choose(given, [], "A", "08:00", 1)[2].warnings[0]


def test_a_late_call_out_puts_off_tomorrows_start():
    given = tables(("A", {"hours": 2, "deadline": day(1), "lead_team": "T1"}))
    result, ranking, choice = choose(given, [piece("A", 1, 1, "T1", "08:00", "10:00")], "A", "21:00", 2)
    assert "would be back at 00:00 and must rest until 11:00" in choice.warnings[-1]
    _, after = gs.accept_emergency(given, result, ranking, choice, seconds=0.2)
    (tomorrow,) = (own for own in after.review.days if own.day == day(1))
    assert tomorrow.leaves >= at("11:00")
    assert after.review.breaches == ()


def test_an_earlier_emergency_that_had_to_wait_is_done_next_even_in_overtime():
    first = ("First", {"hours": 3, "fixed_date": START, "outage": "false", "call_out": "true", "deadline": START})
    pieces = [piece("First", 1, 0, "T1", "14:00", "17:00"), piece("B", 1, 1, "T1", "08:00", "09:00")]
    choice = choose(tables(first, ("B", {"hours": 1})), pieces, "Base", "13:30", 1)[2]
    assert day_of(choice) == ["EM 13:30-14:30", "Fi 15:00-18:00"]
    assert choice.warnings == ("The emergency First would have to wait.",)
