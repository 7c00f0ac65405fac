from dataclasses import replace

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Calendar, Hold, InputError, Progress, Reserve, Schedule, Team, Window
from geo_scheduler.scheduling.changes import changes
from tests.builders import START, day, phase, piece, problem, work

# T1 prepares A on Monday and Tuesday. T2 does B on Wednesday.
OLD = Schedule(
    (
        piece("A", 1, 0, "T1", "08:00", "15:00"),
        piece("A", 1, 1, "T1", "08:00", "15:00"),
        piece("B", 1, 2, "T2", "09:00", "11:00"),
    )
)


def teams(*away):
    return [Team("T1", "Base", absent=frozenset(map(day, away))), Team("T2", "Base")]


def replanned(given, n=1, previous=OLD, **more):
    result = pipeline.solve(given, previous=previous, replan_from=None if n is None else day(n), iterations=300, **more)
    assert result.review.breaches == ()
    assert [
        p for p in previous.pieces if p.day < result.schedule.replanned_from and p not in result.schedule.pieces
    ] == []
    return result


def slots(result, name):
    return [((p.day - START).days, *p.teams) for p in result.schedule.by_work[name]]


def test_with_nothing_changed_nothing_moves():
    reserves = (Reserve("EM", START, "Base", 40 * 60),)
    old = replace(OLD, holds=(Hold("T1", day(4), 300), Hold("T2", day(4), 300)))
    result = replanned(problem(work("A", 14), work("B", 2), days=5, reserves=reserves), previous=old)
    assert (set(result.schedule.pieces), set(result.schedule.holds)) == (set(old.pieces), set(old.holds))


def test_a_started_work_waits_for_its_sick_team_while_it_can():
    result = replanned(problem(work("A", 14, due=4), work("B", 2), teams=teams(1, 2)))
    assert slots(result, "A") == [(0, "T1"), (3, "T1")]
    assert [change.work for change in changes(OLD, result.schedule)] == ["A"]


def test_another_team_takes_over_where_waiting_would_cost_the_deadline():
    result = replanned(problem(work("A", 14, due=1), work("B", 2), teams=teams(1, 2)))
    assert slots(result, "A") == [(0, "T1"), (1, "T2")]
    assert changes(OLD, result.schedule)[0].message.endswith("Team T2 takes over from team T1.")
    again = replanned(result.case.problem, previous=result.schedule)
    assert again.schedule.pieces == result.schedule.pieces


def test_another_team_takes_over_to_keep_an_outage():
    old = Schedule((piece("A", 1, 0, "T1", "08:00", "10:00"), piece("A", 2, 2, "T1", "08:00", "10:00")))
    result = replanned(problem(work("A", 2, phase(2, fixed_date=day(2))), teams=teams(2)), previous=old)
    assert [(p.day, p.took_over) for p in result.schedule.pieces] == [(day(0), {}), (day(2), {"T2": "T1"})]


def test_an_announced_outage_keeps_its_day_and_time_with_another_team():
    old = Schedule((piece("A", 1, 7, "T1", "10:00", "12:00"),))
    result = replanned(problem(work("A", phase(2, outage=True, notice_days=5)), teams=teams(7)), 4, old)
    assert result.schedule.pieces == (replace(old.pieces[0], teams=("T2",)),)


def test_an_announced_outage_that_cannot_be_kept_gets_fresh_notice():
    old = Schedule((piece("A", 1, 7, "T1", "10:00", "12:00"),))
    result = replanned(problem(work("A", phase(2, outage=True, notice_days=5)), teams=teams(7)[:1]), 4, old)
    assert result.schedule.pieces[0].day >= day(9)


def test_the_break_stays_where_it_was_once_the_phase_that_moved_it_is_done():
    works = work("A", phase(2, shift=Window(750, 750))), work("B", 4)  # 12:30 puts the break at 11:30
    old = Schedule((piece("A", 1, 0, "T1", "12:30", "14:30"), piece("B", 1, 2, "T2", "12:30", "16:30")))
    assert replanned(problem(*works, calendar=Calendar(break_minutes=60)), previous=old).schedule.pieces == old.pieces


def test_an_announced_time_does_not_move_the_day_of_the_team_that_takes_over():
    old, later = Schedule((piece("A", 1, 7, "T1", "08:00", "10:00"),)), Team("T2", "Base", Calendar(day_start=540))
    given = problem(work("A", phase(2, outage=True, notice_days=5)), teams=[teams(7)[0], later])
    result = replanned(given, 4, old)
    assert [lost.day for lost in result.lost_outages] == [day(7)]
    assert result.schedule.pieces[0].day >= day(9)


def test_a_long_outage_that_is_interrupted_takes_up_again_when_it_can():
    old = Schedule(tuple(piece("A", 1, n, "T1", "08:00", "17:00") for n in range(3)))
    given = problem(work("A", phase(27, fixed_date=day(0))), teams=teams(1, 3)[:1])
    assert slots(replanned(given, previous=old), "A") == [(0, "T1"), (2, "T1"), (4, "T1")]


def test_a_phase_done_early_comes_off_the_schedule():
    reports = Progress("B", 1, day(2), "done"), Progress("A", 1, day(1), "partly", 60)
    result = replanned(problem(work("A", 14), work("B", 2), progress=reports))
    assert (list(result.schedule.by_work), result.review.figures.works_on_time) == (["A"], 2)
    assert result.notes[0].endswith("only counts in a replan after its day: A.")


def test_reports_move_the_day_of_replanning_and_give_back_hours():
    reports = (Progress("A", 1, day(1), "partly", 180),)
    result = replanned(problem(work("A", 14), work("B", 2), progress=reports), None)
    assert result.schedule.replanned_from == day(2)
    assert [(p.teams, p.minutes) for p in result.schedule.by_work["A"][2:]] == [(("T1",), 180)]


def test_an_outage_that_was_not_done_asks_for_a_new_date():
    old = Schedule((piece("A", 1, 0, "T1", "08:00", "10:00"),))
    given = problem(work("A", phase(2, fixed_date=day(0))), progress=(Progress("A", 1, day(0), "not_done"),))
    assert "Give it a new date" in replanned(given, previous=old).review.delays[0].cure


def test_work_done_before_a_later_start_is_neither_planned_nor_scheduled_again():
    result = replanned(problem(work("A", 14), work("B", 2), settings={"start": day(2)}), None, afresh=True)
    assert [allocation.work for allocation in result.case.plan.allocations] == ["B"]
    assert (len(result.schedule.by_work["A"]), result.review.figures.works_on_time) == (2, 2)


def test_a_day_past_the_horizon_is_refused():
    with pytest.raises(InputError, match="nothing to replan"):
        replanned(problem(work("A", 14), work("B", 2)), 40)
