"""Days that a foreman would accept, worked out by hand. Teams start at 07:30, and sites are 30 minutes away."""

from dataclasses import replace

import pytest

from geo_scheduler.model import Absence, Calendar, Promise, ReserveWeek, Schedule, Team, Weights, Window, moment_of
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, case, day, phase, piece, work
from tests.scheduling.optimise.by_hand import breaks, solved, times

LUNCH = Calendar(break_minutes=60)


def timed(hours, start, teams=1, **more):
    return phase(hours, teams, fixed_date=day(0), shift=Window(at(start), at(start)), outage=True, **more)


def test_a_day_starts_at_its_start_and_waits_just_before_the_outage():
    outage = phase(4, 2, fixed_date=day(0), shift="afternoon")
    assert times(solved(case(work("A", 1, outage))), "A") == [(0, "08:00", "09:00"), (0, "12:00", "14:00")]


def test_the_break_is_at_its_usual_time_where_nothing_is_in_the_way():
    assert breaks(solved(case(work("A", 7), teams=1, calendar=LUNCH))) == {"T1": "12:00"}


def test_a_short_morning_is_finished_before_the_break():
    schedule = solved(case(work("A", 4.5), teams=1, calendar=LUNCH))
    assert (times(schedule, "A"), breaks(schedule)) == ([(0, "08:00", "12:30")], {"T1": "12:30"})


@pytest.mark.parametrize(
    ("before", "outage", "lunch"),
    [(2.5, ("10:30", "12:30"), "12:30"), (3.75, ("12:45", "14:45"), "11:45")],
)
def test_the_break_goes_to_the_nearer_end_of_an_outage(before, outage, lunch):
    schedule = solved(case(work("A", before, phase(2, outage=True), 2, due=0), teams=1, calendar=LUNCH))
    assert (times(schedule, "A")[1], breaks(schedule)) == ((0, *outage), {"T1": lunch})


def test_an_outage_that_would_cover_the_window_waits_for_an_early_break():
    schedule = solved(case(work("A", 2, phase(4.5, outage=True), due=0), teams=1, calendar=LUNCH))
    assert (times(schedule, "A")[1], breaks(schedule)) == ((0, "12:00", "16:30"), {"T1": "11:00"})


def test_the_teams_of_a_long_outage_break_together_inside_it():
    schedule = solved(case(work("A", phase(15, 2, outage=True)), calendar=LUNCH))
    assert (times(schedule, "A"), breaks(schedule)) == ([(0, "08:00", "16:30")], {"T1": "12:00", "T2": "12:00"})


@pytest.mark.parametrize(("customers", "start", "end"), [(20, "08:00", "15:15"), (2000, "12:00", "18:15")])
def test_overtime_is_worked_to_spare_many_customers_the_hour_of_the_break(customers, start, end):
    given = case(work("A", phase(6.25, outage=True, customers=customers), due=0), teams=1, calendar=LUNCH)
    assert times(solved(given), "A") == [(0, start, end)]


def test_a_start_time_that_leaves_the_break_no_place_puts_it_as_near_as_it_can():
    schedule = solved(case(work("A", timed(5.5, "09:00")), teams=1, calendar=LUNCH))
    assert (times(schedule, "A"), breaks(schedule)) == ([(0, "09:00", "14:30")], {"T1": "14:30"})


def visits(*starts):
    return [work(f"V{start}", timed(0.75, start), drive=5) for start in starts]


def test_one_team_keeps_visits_that_fill_the_whole_window():
    schedule = solved(
        case(*visits("09:00", "10:00", "11:00", "12:00", "13:00", "14:00", "15:00"), teams=1, calendar=LUNCH)
    )
    assert (len(schedule.pieces), breaks(schedule)) == (7, {"T1": "15:45"})


def test_two_teams_share_such_visits_so_that_both_have_their_break_in_the_window():
    schedule = solved(case(*visits("09:00", "10:00", "11:00", "12:00", "13:00", "14:00", "15:00"), calendar=LUNCH))
    assert len(schedule.pieces) == 7
    assert all(start is None or "11:00" <= start <= "14:00" for start in breaks(schedule).values())


def test_a_long_night_has_its_break_in_the_night():
    schedule = solved(case(work("A", timed(8, "22:00")), teams=1, calendar=LUNCH))
    assert times(schedule, "A") == [(0, "22:00", "07:00")]
    assert "00:00" <= breaks(schedule)["T1"] <= "04:00"


def test_a_day_job_does_not_go_to_the_night_team():
    teams = [Team("Night", "Base", Calendar(day_start=at("22:00"))), Team("Day", "Base")]
    assert solved(case(work("A", timed(3, "09:00")), teams=teams)).pieces[0].teams == ("Day",)


def test_an_evening_team_meets_a_day_team_that_has_had_its_break():
    teams = [Team("Day", "Base", LUNCH), Team("Evening", "Base", replace(LUNCH, day_start=at("14:00")))]
    assert times(solved(case(work("A", phase(8, 2)), teams=teams)), "A") == [(0, "14:30", "18:30")]


def test_a_seven_day_team_has_a_day_off_after_six():
    every_day = Calendar(workdays=frozenset(range(7)))
    schedule = solved(case(work("A", 8 * 7.8, due=8), teams=1, calendar=every_day))
    assert len({one.day for one in schedule.pieces}) == 8
    assert schedule.pieces[-1].day == day(8)


def test_the_morning_before_an_absence_is_used_and_the_team_is_back_for_it():
    away = Absence(moment_of(day(0), at("13:00")), moment_of(day(0), at("18:00")))
    given = case(work("A", 4.5, due=0), teams=[Team("T1", "Base", LUNCH, part_absences=(away,))])
    assert times(solved(given), "A") == [(0, "08:00", "12:30")]


def test_a_work_that_cannot_meet_its_hour_is_still_done_that_day():
    works = [work(name, 2, due=0, deadline_time=at("10:00"), importance=n) for n, name in enumerate("BA", 1)]
    schedule = solved(case(*works, teams=1))
    assert (times(schedule, "B"), times(schedule, "A")) == ([(0, "08:00", "10:00")], [(0, "11:00", "13:00")])


@pytest.mark.parametrize(("split", "pieces"), [(120, 1), (0, 2)])
def test_a_short_job_is_done_in_one_visit_unless_the_weight_is_zero(split, pieces):
    # Each day has two idle hours beside a fixed job. Two hours' overtime cost less than a split.
    fixed = [work(f"F{n}", phase(6.8, fixed_date=day(n)), drive=0) for n in range(2)]
    short = work("Short", 3.5, due=1, drive=0)
    schedule = solved(case(*fixed, short, teams=1, settings={"weights": Weights(split=split)}))
    assert len(schedule.by_work["Short"]) == pieces


def test_a_begun_phase_is_carried_on_with_before_other_work():
    begun = work("Begun", phase(7, begun=True))
    assert times(solved(case(*(work(f"W{n}", 7) for n in range(5)), begun, teams=1)), "Begun")[0][0] == 0


@pytest.mark.parametrize(("pessimistic", "last_day"), [(None, 2), (60 * 9, 1)])
def test_only_an_uncertain_preparation_is_done_a_day_ahead_of_its_outage(pessimistic, last_day):
    preparation = phase(3, optimistic=pessimistic and 150, pessimistic=pessimistic)
    outage = phase(2, fixed_date=day(2), shift="afternoon", outage=True)
    schedule = solved(case(work("A", preparation, outage, drive=10, materials_date=day(1)), teams=1))
    assert times(schedule, "A")[0][0] == last_day


def test_a_promise_holds_an_outage_to_its_window_even_against_a_fixed_date():
    promise = Promise("Told", 1, day(0), at("09:00"), at("15:30"))
    told = work("Told", phase(6, outage=True, notice_days=5), importance=5)
    fixed = work("Fixed", phase(6, fixed_date=day(0)), importance=1)
    schedule = solved(case(fixed, told, teams=1, promises=(promise,)))
    assert (times(schedule, "Told"), times(schedule, "Fixed")) == ([(0, "09:00", "15:00")], [])


def test_a_daily_reserve_shortens_every_day_but_does_not_block_a_long_outage():
    days = tuple(day(n) for n in range(4, -1, -1))
    given = case(work("Job", 3 * 6.8, due=4), work("Outage", phase(9.5, outage=True), due=4), teams=1)
    given = replace(given, reserve_weeks=(ReserveWeek("T1", days, 300, (60,) * 5),))
    schedule = solved(given)
    assert review(given, schedule).figures.works_on_time == 2
    assert [one.minutes for one in schedule.by_work["Job"]] == [408] * 3


def test_a_day_that_loses_a_stop_closes_up_but_for_its_outage():
    previous = Schedule(
        (
            piece("Gone", 1, 0, "T1", "08:00", "10:00"),
            piece("Job", 1, 0, "T1", "11:00", "12:00"),
            piece("Outage", 1, 0, "T1", "13:00", "15:00"),
        )
    )
    schedule = solved(case(work("Job", 1), work("Outage", phase(2, outage=True)), teams=1), previous=previous)
    assert times(schedule, "Job") + times(schedule, "Outage") == [(0, "08:00", "09:00"), (0, "13:00", "15:00")]


def test_another_teams_outage_does_not_choose_the_part_of_the_day_in_which_a_team_works():
    dentist = Absence(moment_of(day(0), at("13:00")), moment_of(day(0), at("14:00")))
    teams = [Team("T1", "Base", Calendar(), part_absences=(dentist,)), Team("T2", "Base", Calendar())]
    told = Promise("A", 1, day(0), at("14:30"), at("17:00")), Promise("B", 1, day(0), at("08:00"), at("17:00"))
    given = case(work("A", phase(2, outage=True)), work("B", phase(4, outage=True)), teams=teams, promises=told)
    published = Schedule((piece("B", 1, 0, "T2", "08:00", "12:00"), piece("A", 1, 0, "T1", "14:30", "16:30")))
    assert solved(given, previous=published).pieces == published.pieces


def test_announcing_a_dawn_outage_leaves_its_team_the_early_start_that_it_had():
    dawn = phase(4, fixed_date=day(0), shift=Window(at("05:00"), at("07:00")), outage=True)
    told = (Promise("A", 1, day(0), at("07:00"), at("11:30")),)
    given = case(work("A", dawn), work("B", 1), teams=1, promises=told)
    published = Schedule((piece("B", 1, 0, "T1", "05:00", "06:00"), piece("A", 1, 0, "T1", "07:00", "11:00")))
    assert solved(given, previous=published).pieces == published.pieces
