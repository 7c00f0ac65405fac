"""Rules 14 to 16 and phases' own sites, kept and broken by hand-made schedules."""

import random
from dataclasses import replace
from itertools import pairwise, product

import pytest

from geo_scheduler.model import Equipment, Promise, Schedule, clock
from geo_scheduler.scheduling.checker import rules
from geo_scheduler.scheduling.checker.days import team_days
from geo_scheduler.scheduling.checker.last_duties import last_duties
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.checker.roster import Roster
from geo_scheduler.scheduling.classic import classic
from tests.builders import at, day, phase, piece, work
from tests.scheduling.hand_made import BERLIN, EIGHT, LUNCH, fixed, starting, with_break
from tests.scheduling.linked import linked_case, two_bases

LISBON = replace(EIGHT, timezone="Europe/Lisbon")  # an hour behind Berlin
CRANE = {"equipment": ("Crane",)}
FEEDER = {"outage": True, "outage_group": "Feeder"}


def breaches(case, *pieces):
    schedule = Schedule(pieces)
    days = team_days(case, schedule)
    return [(one.rule, one.message) for one in rules.breaches(case, schedule, days, Roster.of(case, days))]


def only(rule, case, *pieces):
    """Return the words of the one breach, which must be of this rule."""
    ((broken, message),) = breaches(case, *pieces)
    assert broken == rule
    return message.split(": ", 1)[1]


def a(start, end, n=0, team="T1", number=1):
    return piece("A", number, n, team, start, end)


def b(start, end, n=0, team="T2", number=1):
    return piece("B", number, n, team, start, end)


def c(start, end, n=0, team="T3"):
    return piece("C", 1, n, team, start, end)


def test_a_work_may_start_the_minute_that_its_predecessor_ends_and_no_sooner():
    case = linked_case(work("A", 2), work("B", 2, after=("A",)))
    assert breaches(case, a("09:00", "11:00"), b("11:00", "13:00")) == []
    words = "it must follow A, which only ends on 2021-02-01 at 11:00."
    assert only(14, case, a("09:00", "11:00"), b("10:59", "12:59")) == words
    assert "2021-02-02" in only(14, case, a("09:00", "11:00", 1), b("13:00", "15:00"))


@pytest.mark.parametrize("begun", [[], [a("09:00", "11:00")]])
def test_every_predecessor_must_be_finished(begun):
    case = linked_case(work("A", 2, 1), work("C", 1), work("B", 2, after=("C", "A")))
    words = only(14, case, *begun, c("09:00", "10:00"), b("09:00", "11:00", 1))
    assert words == "it must follow A, which this schedule does not finish."


def test_order_goes_by_real_time_through_the_night_and_across_time_zones():
    night = linked_case(work("A", fixed(10, 0, starting("23:00"))), work("B", 2, after=("A",)), drives={"Base A": 0})
    assert "2021-02-02 at 09:00" in only(14, night, a("23:00", "33:00"), b("08:30", "10:30", 1))
    zones = linked_case(work("A", 2), work("B", 2, base="Far", after=("A",)), teams=two_bases(LISBON, BERLIN))
    assert only(14, zones, a("09:00", "11:00"), b("11:30", "13:30", team="F1"))
    assert breaches(zones, a("09:00", "11:00"), b("12:00", "14:00", team="F1")) == []


def test_a_wait_counts_calendar_days_from_the_last_piece_of_the_phase_before():
    case = linked_case(work("A", 4, phase(2, wait_days=7)))
    poured = a("09:00", "11:00"), a("09:00", "11:00", 1)
    assert breaches(case, *poured, a("09:00", "11:00", 8, number=2)) == []
    words = "it must wait until 2021-02-09, since phase 1 ends on 2021-02-02. Days to wait: 7."
    assert only(14, case, *poured, a("14:00", "16:00", 7, number=2)) == words


def test_a_first_phase_waits_for_each_predecessor_and_a_night_counts_as_its_evening():
    works = work("A", fixed(4, 1, starting("23:00"))), work("C", 1), work("B", phase(2, wait_days=2), after=("C", "A"))
    before = a("23:00", "27:00", 1), c("09:00", "10:00")
    assert breaches(linked_case(*works), *before, b("09:00", "11:00", 3)) == []
    assert "since A ends on 2021-02-02" in only(14, linked_case(*works), *before, b("09:00", "11:00", 2))


def test_a_wait_from_the_past_is_not_taken_for_a_notice():
    case = linked_case(work("A", phase(2, wait_days=7, not_before=day(2))))
    assert breaches(case, a("09:00", "11:00", 2)) == []
    assert only(14, case, a("09:00", "11:00", 1)) == "it must wait until 2021-02-03, after the work done before it."


def test_a_shared_outage_is_on_one_day_and_may_leave_a_member_out():
    case = linked_case(*(work(name, phase(2, **FEEDER)) for name in "ABC"))
    assert breaches(case, a("09:00", "11:00"), b("13:00", "15:00")) == []
    words = only(15, case, a("09:00", "11:00"), b("09:00", "11:00", 1), c("09:00", "11:00", 1))
    assert words == "it shares the outage Feeder with B, C, on 2021-02-02, and must be on the same day."


@pytest.mark.parametrize("rest", [[], [a("09:00", "15:00", 1)]])
def test_a_member_of_a_shared_outage_is_done_in_one_go(rest):
    case = linked_case(work("A", phase(12, **FEEDER)), work("B", phase(2, **FEEDER)))
    words = only(15, case, a("09:00", "15:00"), *rest, b("09:00", "11:00"))
    assert words == "it is part of the shared outage Feeder, and must be done in one go."


def test_what_was_announced_for_one_member_binds_the_others():
    told = Promise("A", 1, day(0), at("09:00"), at("13:00"))
    case = linked_case(*(work(name, phase(2, **FEEDER)) for name in "ABC"), promises=(told,))
    assert breaches(case, a("09:00", "11:00"), b("11:00", "13:00")) == []
    assert "announced for 09:00–13:00" in only(13, case, a("09:00", "11:00"), b("11:30", "13:30"))


def shared(*pieces, calendar=EIGHT):
    works = work("A", phase(2, customers=100, **FEEDER)), work("B", phase(2, customers=40, **FEEDER))
    alone = work("C", phase(1, outage=True, customers=7))
    found = review(linked_case(*works, alone, calendar=calendar), Schedule((*pieces, c("09:00", "10:00"))))
    assert found.breaches == ()
    return found


def test_a_groups_customers_count_once_over_its_whole_window():
    assert shared(a("09:00", "11:00"), b("09:00", "11:00")).figures.customer_hours == 2 * 100 + 7
    assert shared(a("09:00", "11:00"), b("11:30", "13:30")).figures.customer_hours == 4.5 * 100 + 7


def test_a_long_gap_in_a_shared_outage_gets_a_note():
    assert shared(a("09:00", "11:00"), b("11:30", "13:30")).notes == ()
    (note,) = shared(a("09:00", "11:00"), b("12:30", "14:30")).notes
    assert note.endswith("Feeder on 2021-02-01, for 1 h 30 between two works.")


def test_a_break_gets_a_note_only_where_customers_wait_for_it():
    first = with_break(a("10:00", "12:00"), "12:00")
    (note,) = shared(first, with_break(b("13:30", "15:30", team="T1"), "12:00"), calendar=LUNCH).notes
    assert note.endswith(": Feeder on 2021-02-01, for team T1's break at 12:00.")
    assert shared(first, with_break(b("11:00", "13:00"), "13:00"), calendar=LUNCH).notes == ()
    meanwhile = with_break(a("11:00", "13:00"), "13:00"), with_break(b("12:30", "14:30"), "11:00")
    assert shared(*meanwhile, calendar=LUNCH).notes == ()


def lifts(names, count=1, base="", **more):
    works = (work(name, phase(2, **CRANE)) for name in names)
    return linked_case(*works, equipment=(Equipment("Crane", count, base),), **more)


def test_a_machine_serves_one_site_at_a_time_and_needs_time_to_move():
    case = lifts("AB", drives={"A B": 45})
    assert breaches(case, a("09:00", "11:00"), b("11:45", "13:45")) == []
    busy = "it needs Crane, which is at A until 11:00."
    assert only(16, case, a("09:00", "11:00"), b("10:00", "12:00")) == busy
    assert only(16, case, a("09:00", "11:00"), b("11:30", "13:30")) == f"{busy} The move takes 45 minutes."


def test_a_move_may_take_longer_than_the_night():
    words = only(16, lifts("AB", drives={"A B": 17 * 60}), a("15:00", "17:00"), b("09:00", "11:00", 1))
    assert words == "it needs Crane, which is at A until 2021-02-01 at 17:00. The move takes 1020 minutes."


def test_two_machines_serve_two_sites_but_not_three():
    case = lifts("ABC", 2)
    assert breaches(case, a("09:00", "11:00"), b("09:00", "11:00"), c("11:30", "13:30")) == []
    words = only(16, case, a("09:00", "11:00"), b("09:00", "11:00"), c("11:15", "13:15"))
    assert words == "it needs Crane, and all 2 are in use or too far away, at A, B."


def test_machines_are_shared_out_as_well_as_trying_every_way_would():
    rng = random.Random(1)
    names = "ABCDE"
    verdicts = set()
    for _ in range(150):
        drives = {f"{x} {y}": rng.choice([10, 10, 200]) for x in names for y in names if x < y}
        case = lifts(names, 2, drives=drives, teams=5)
        starts = sorted(rng.randrange(at("08:30"), at("15:30"), 15) for _ in names)
        stops = [piece(x, 1, 0, f"T{n + 1}", clock(starts[n]), clock(starts[n] + 60)) for n, x in enumerate(names)]
        is_possible = any(
            all(
                x.end + case.travel.between(x.work, y.work) <= y.start
                for crane in (0, 1)
                for x, y in pairwise(stop for stop, own in zip(stops, way, strict=True) if own == crane)
            )
            for way in product((0, 1), repeat=len(stops))
        )
        assert (breaches(case, *stops) == []) == is_possible
        verdicts.add(is_possible)
    assert verdicts == {True, False}


def test_each_base_draws_on_its_own_machines_and_each_kind_counts_apart():
    works = work("A", phase(2, equipment=("Crane", "Digger"))), work("B", phase(2, **CRANE), base="Far")
    kinds = Equipment("Crane", base="Base"), Equipment("Crane", base="Far"), Equipment("Digger")
    at_once = a("09:00", "11:00"), b("09:00", "11:00", team="F1")
    assert breaches(linked_case(*works, teams=two_bases(), equipment=kinds), *at_once) == []
    digging = work("B", phase(2, equipment=("Digger",)), base="Far")
    assert "Digger" in only(16, linked_case(works[0], digging, teams=two_bases(), equipment=kinds), *at_once)


def test_a_machine_of_another_base_must_get_there_unless_a_start_time_is_set():
    far = {"teams": two_bases(BERLIN, LISBON), "drives": {"Far A": 90}, "equipment": (Equipment("Crane", base="Far"),)}
    case = linked_case(work("A", phase(2, **CRANE)), **far)
    assert breaches(case, a("10:30", "12:30")) == []
    assert only(16, case, a("10:00", "12:00")) == "Crane comes from base Far, and cannot be there before 10:30."
    assert (
        breaches(linked_case(work("A", phase(2, shift=starting("09:00"), **CRANE)), **far), a("09:00", "11:00")) == []
    )


def test_an_outage_may_take_two_days_where_its_machine_comes_too_late_for_one():
    halves = a("12:00", "16:00"), a("12:00", "16:00", 1)
    for base, broken in (("Far", []), ("Base", [7])):
        more = {"teams": two_bases(), "drives": {"Far A": 240}, "equipment": (Equipment("Crane", base=base),)}
        case = linked_case(work("A", phase(8, outage=True, **CRANE)), **more)
        assert [rule for rule, _ in breaches(case, *halves)] == broken


def test_where_classic_ignores_a_link_the_checker_says_so():
    works = [work(name, fixed(6, 1, **CRANE), crew=(team,)) for name, team in (("A", "T1"), ("B", "T2"))]
    works += [work("C", 2, due=2, after=("D",)), work("D", 2, materials_date=day(7))]
    works += [work("E", phase(2, **FEEDER), due=4), work("F", phase(2, **FEEDER), materials_date=day(14))]
    case = linked_case(*works, equipment=(Equipment("Crane"),))
    assert {rule for rule, _ in breaches(case, *classic(case).pieces)} == {14, 15, 16}


def two_sites(second, drive=60):
    return linked_case(work("A", 2, replace(second, site="A/2")), drives={"A A/2": 45, "Base A/2": drive})


def test_each_stop_is_driven_to_where_its_phase_is_whatever_the_schedule_says():
    case = two_sites(phase(2))
    first = replace(a("09:00", "11:00"), own_site="A/2")
    schedule = Schedule((first, a("11:45", "13:45", number=2)))
    (out,) = team_days(case, schedule)
    assert (out.sites, out.drives) == (("Base", "A", "A/2", "Base"), (30, 45, 60))
    assert last_duties(case, schedule)["T1"].returns.strftime("%H:%M") == "14:45"
    words = "it leaves A at 11:00 and is due at A/2 at 11:00, but the drive takes 45 minutes."
    assert only(8, case, first, a("11:00", "13:00", number=2)) == words


def test_a_phases_own_site_decides_whether_it_fits_a_day_or_moves_one():
    first = a("09:00", "11:00")
    halves = a("10:00", "14:00", 1, number=2), a("10:00", "14:00", 2, number=2)
    assert only(7, two_sites(phase(8, outage=True), 30), first, *halves)
    assert breaches(two_sites(phase(8, outage=True), 120), first, *halves) == []
    early = fixed(2, 1, starting("09:00"))
    assert breaches(two_sites(early, 120), first, a("09:00", "11:00", 1, number=2)) == []
