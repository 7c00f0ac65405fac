"""The rules that go by the hour: absences, weekdays' hours, rest, materials, daily reserves and promises."""

from dataclasses import replace

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Absence, Hold, LastDuty, Promise, ReserveWeek, Schedule, Team, WeekdayHours, moment_of
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, case, day, phase, work
from tests.scheduling.hand_made import (
    AUTUMN,
    BERLIN,
    EIGHT,
    LUNCH,
    SPRING,
    broken,
    fixed,
    one,
    reviewed,
    starting,
    with_break,
)

EVERY_DAY = replace(EIGHT, workdays=frozenset(range(7)))
SHORT_SATURDAY = replace(EIGHT, workdays=frozenset(range(6)), weekday_hours=(WeekdayHours(5, at("07:00"), 240, 0),))


def away(n, start, end):
    absence = Absence(moment_of(day(n), at(start)), moment_of(day(n), at(end)))
    return [Team("T1", "Base", EIGHT, part_absences=(absence,))]


def rules_of(made, *pieces, holds=(), replanned_from=None):
    return [breach.rule for breach in review(made, Schedule(pieces, holds, replanned_from)).breaches]


@pytest.mark.parametrize(
    ("n", "start", "end", "rules"), [(0, "11:00", "13:00", []), (0, "10:59", "12:59", [4]), (1, "09:00", "11:00", [])]
)
def test_nothing_starts_before_the_hour_of_its_materials(n, start, end, rules):
    assert broken(work("A", 2, materials_date=day(0), materials_time=at("11:00")), one(n, start, end)) == rules


@pytest.mark.parametrize(("n", "rules"), [(6, [4]), (7, [])])
def test_notice_can_count_working_days(n, rules):
    stop = one(n, "09:00", "11:00")
    teams = [Team("T1", "Base", EVERY_DAY)]
    assert (
        broken(work("A", phase(2, notice_days=5)), stop, teams=teams, settings={"notice_in_working_days": True})
        == rules
    )


@pytest.mark.parametrize(
    ("start", "end", "rules"), [("10:30", "12:30", []), ("10:45", "12:45", [6]), ("15:30", "17:30", [])]
)
def test_not_even_the_drive_lies_in_an_absence(start, end, rules):
    assert broken(work("A", 2), one(0, start, end), teams=away(0, "13:00", "15:00")) == rules


def test_a_night_job_may_not_run_into_the_next_days_absence():
    teams = [Team("T1", "Base", absent=frozenset([day(1)]))]
    (breach,) = reviewed(work("A", fixed(7, 0, starting("23:00"))), one(0, "23:00", "30:00"), teams=teams).breaches
    assert breach.rule == 6
    assert breach.message.endswith("it is out 22:30–06:30, but is absent all of 2021-02-02.")


@pytest.mark.parametrize(("start", "end", "rules"), [("07:30", "10:30", []), ("08:30", "11:30", [8])])
def test_a_weekday_has_its_own_hours(start, end, rules):
    assert broken(work("A", 3), one(5, start, end), calendar=SHORT_SATURDAY) == rules


def test_a_weekday_has_its_own_limit_on_load():
    assert broken(work("A", 3), one(5, "07:30", "10:30"), holds=[Hold("T1", day(5), 60)], calendar=SHORT_SATURDAY) == [
        9
    ]


def test_an_outage_is_split_only_where_its_day_is_too_short():
    def halves(n, resumed, **more):
        stops = one(n, "08:30", "10:30"), one(resumed, "08:30", "11:30")
        return broken(work("A", fixed(5, n)), *stops, **more)

    assert halves(0, 1, calendar=SHORT_SATURDAY) == [7]
    assert halves(5, 7, calendar=SHORT_SATURDAY) == []
    assert halves(0, 1, teams=away(0, "12:00", "18:00")) == []
    assert halves(0, 1, teams=away(0, "16:00", "18:00")) == [7]


@pytest.mark.parametrize(("days", "rules"), [((4, 5, 7, 8), []), ((1, 2, 3, 4), [7])])
def test_a_long_phase_may_take_a_day_more_over_a_short_one(days, rules):
    stops = [one(n, "08:30", end) for n, end in zip(days, ("14:30", "10:30", "14:30", "11:30"), strict=True)]
    assert broken(work("A", phase(17, outage=True)), *stops, calendar=SHORT_SATURDAY) == rules


def test_an_afternoon_outage_that_is_too_long_for_the_day_moves_it_with_a_note():
    made = case(work("A", fixed(6, 0, "afternoon", outage=True)), calendar=EIGHT)
    result = pipeline.assess(made, Schedule((one(0, "12:00", "18:00"),)))
    assert result.review.breaches == ()
    assert result.notes[-1].endswith("past its longest day: A on 2021-02-01, team T1 back at 18:30.")


def test_an_afternoon_phase_that_could_fit_or_has_no_date_moves_nothing():
    assert broken(work("A", fixed(5, 0, "afternoon")), one(0, "13:00", "18:00"), calendar=EIGHT) == [8]
    assert broken(work("A", phase(6, shift="afternoon")), one(0, "12:00", "18:00"), calendar=EIGHT) == [8]


def test_a_late_break_can_be_what_moves_an_afternoon():
    stop = with_break(one(0, "13:00", "19:00"), "12:00")
    late_lunch = replace(LUNCH, break_window=starting("12:00", "13:00"))
    assert broken(work("A", fixed(6, 0, "afternoon")), stop, calendar=late_lunch) == []
    assert broken(work("A", fixed(6, 0, "afternoon")), stop, calendar=LUNCH) == [8]


def test_a_fixed_outage_that_runs_over_gets_a_note():
    found = reviewed(work("A", fixed(12, 0, outage=True)), one(0, "08:00", "16:00"), one(1, "08:00", "12:00"))
    assert found.breaches == ()
    assert [note.endswith("A runs from 2021-02-01 to 2021-02-02.") for note in found.notes] == [True]


@pytest.mark.parametrize(
    ("start", "end", "rest", "rules"),
    [("13:00", "15:00", 660, []), ("12:55", "14:55", 660, [12]), ("09:00", "11:00", 0, [])],
)
def test_a_team_rests_after_a_night(start, end, rest, rules):
    stops = one(0, "23:00", "25:00"), one(1, start, end, number=2)
    calendar = replace(EIGHT, rest_minutes=rest)
    assert broken(work("A", fixed(2, 0, starting("23:00")), 2), *stops, calendar=calendar) == rules


@pytest.mark.parametrize(
    ("night", "start", "end", "rules"),
    [(SPRING, "09:00", "11:00", [12]), (SPRING, "10:00", "12:00", []), (AUTUMN, "08:30", "10:30", [])],
)
def test_rest_goes_by_the_real_clock(night, start, end, rules):
    the_work = work("A", fixed(1, night, starting("20:00")), fixed(2, night + 1), due=300)
    stops = one(night, "20:00", "21:00"), one(night + 1, start, end, number=2)
    assert broken(the_work, *stops, calendar=BERLIN, days=300) == rules


@pytest.mark.parametrize(("days", "rules"), [(range(6), []), (range(7), [12]), ([0, 1, 2, 3, 4, 5, 7], [])])
def test_a_team_has_a_day_off_in_time_and_a_day_on_call_is_one(days, rules):
    stops = [one(n, "09:00", "10:00") for n in days]
    assert broken(work("A", len(stops)), *stops, holds=[Hold("T1", day(6), 60)], calendar=EVERY_DAY) == rules


@pytest.mark.parametrize(
    ("back", "running", "rules"), [("17:00", 5, []), ("17:00", 6, [12]), ("23:00", 1, [12]), ("33:00", 1, [8])]
)
def test_rest_is_tied_to_the_last_duty(back, running, rules):
    duties = {"T1": LastDuty(day(-1), moment_of(day(-1), at(back)), running)}
    assert rules_of(replace(case(work("A", 2)), last_duties=duties), one(0, "09:00", "11:00")) == rules


def test_a_replan_rests_a_team_after_the_night_that_is_past():
    stops = one(0, "23:00", "27:00"), one(1, "09:00", "11:00")
    assert rules_of(case(work("A", 6)), *stops, replanned_from=day(1)) == [12]


@pytest.mark.parametrize(
    ("the_phase", "end", "held", "rules"),
    [
        (phase(2), "10:30", (120, 60), []),
        (phase(2), "10:30", (0, 180), [10]),
        (phase(2), "10:30", (120, 0), [10]),
        (fixed(2, 0), "10:30", (0, 180), []),
        (fixed(2, 0), "10:30", (0, 60), [10]),
        (phase(8, outage=True), "16:30", (0, 180), []),
        (phase(7, outage=True), "15:30", (0, 180), [10]),
        (phase(8), "16:30", (0, 180), [10]),
    ],
)
def test_each_day_holds_its_share_of_a_daily_reserve(the_phase, end, held, rules):
    week = ReserveWeek("T1", (day(1), day(0)), 180, (60, 120))
    made = replace(case(work("A", the_phase), calendar=EIGHT), reserve_weeks=(week,))
    holds = tuple(Hold("T1", day(n), minutes) for n, minutes in enumerate(held))
    assert rules_of(made, one(0, "08:30", end), holds=holds) == rules


@pytest.mark.parametrize(
    ("stops", "words"),
    [
        ([one(1, "09:30", "11:30", "T2")], None),
        ([one(1, "09:31", "11:31")], "but it is 09:31–11:31 on 2021-02-02."),
        ([one(1, "08:59", "10:59")], "but it is 08:59–10:59 on 2021-02-02."),
        ([one(8, "09:00", "11:00")], "but it is 09:00–11:00 on 2021-02-09."),
        ([], "announced for 09:00–11:30 on 2021-02-02, but it is not in the schedule."),
    ],
)
def test_an_announced_outage_keeps_its_window_and_needs_no_more_notice(stops, words):
    promises = (Promise("A", 1, day(1), at("09:00"), at("11:30")),)
    found = reviewed(work("A", phase(2, outage=True, notice_days=5)), *stops, promises=promises)
    assert [(breach.rule, words in breach.message) for breach in found.breaches] == [(13, True)] * bool(words)


def test_a_promise_is_spent_once_its_phase_is_done():
    made = case(work("A", phase(2, outage=True), 2), promises=(Promise("A", 1, day(1), at("09:00"), at("11:30")),))
    assert rules_of(made, one(0, "09:00", "11:00"), replanned_from=day(1)) == []
