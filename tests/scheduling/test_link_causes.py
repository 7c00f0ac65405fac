"""What is said of a work that a link holds, and whether the cure that is offered works."""

from dataclasses import replace

import pytest

from geo_scheduler.model import NO_DEADLINE, Equipment, Schedule, Team
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import day, phase, piece, work
from tests.scheduling.hand_made import EIGHT, fixed
from tests.scheduling.linked import linked_case, two_bases

CRANE = {"equipment": ("Crane",)}
FEEDER = {"outage": True, "outage_group": "Feeder"}
LIVE = frozenset(["live line"])


def reviewed(*works, pieces=None, **more):
    """Review the given pieces, or else the optimiser's. Every work is in scope, whenever it is due."""
    case = replace(linked_case(*works, **more), kept=frozenset(one.name for one in works))
    found = review(case, optimise(case, iterations=200) if pieces is None else Schedule(tuple(pieces)))
    assert found.breaches == ()
    return found


def delay(name, *works, **more):
    return next(one for one in reviewed(*works, **more).delays if one.work == name)


def states(*works, **more):
    return {one.work: (one.state, one.reason) for one in reviewed(*works, **more).states}


def all_in_time(*works, **more):
    return {state for state, _ in states(*works, **more).values()} == {"scheduled"}


def chain(materials, due=4):
    first = work("A", 4, materials_date=day(materials))
    return first, work("B", 4, after=("A",)), work("C", 4, due=due, after=("B",))


def test_a_chain_is_followed_to_its_root_and_both_cures_work():
    found = delay("C", *chain(9))
    assert found.kind == "order"
    assert found.cause.startswith("It must follow B, which ends on 2021-02-1")
    assert found.cause.endswith("The chain is held by A: Its materials arrive on 2021-02-10.")
    assert found.cure.endswith(f"Have them there by {day(3)}. Or: Move the deadline of C to {day(10)}.")
    assert all_in_time(*chain(3))
    assert not all_in_time(*chain(4))
    assert all_in_time(*chain(9, due=10))


def test_every_predecessor_that_ends_too_late_is_named():
    works = [work(name, 4, materials_date=day(n)) for name, n in (("A", 9), ("B", 8), ("C", 0))]
    found = delay("D", *works, work("D", 4, due=4, after=("C", "B", "A")))
    assert found.cause.startswith("It must follow A,")
    assert found.cause.endswith("D also waits too long for B.")


def test_sooner_materials_are_not_offered_where_a_predecessor_would_still_be_too_late():
    found = delay("B", work("A", 4, materials_date=day(8)), work("B", 4, due=4, after=("A",), materials_date=day(9)))
    assert (found.kind, "It must follow A" in found.cause) == ("materials", True)
    assert found.cure == f"Move the deadline of B to {day(9)}."


def test_a_predecessor_that_ends_in_time_is_not_blamed():
    works = work("A", 2, due=0), work("B", 16, due=1, importance=1), work("C", 8, due=2, after=("A",), importance=3)
    pieces = [piece("A", 1, 0, "T1", "08:30", "10:30"), piece("C", 1, 7, "T1", "08:30", "16:30")]
    assert delay("C", *works, pieces=pieces, teams=1).kind == "capacity"


def test_a_fixed_date_that_a_predecessor_rules_out():
    found = delay("B", work("A", 4, materials_date=day(9)), work("B", fixed(4, 3), after=("A",)))
    assert found.cause.startswith(f"Phase 1 cannot start on {day(3)}: It must follow A")
    assert found.cure.endswith(f"Move the date of B to {day(9)} or later.")
    assert all_in_time(work("A", 4, materials_date=day(9)), work("B", fixed(4, 9), after=("A",)))


@pytest.mark.parametrize(
    "works",
    [
        [work("B", 4, phase(2, wait_days=7), due=4)],
        [work("A", 4), work("B", phase(2, wait_days=7), due=4, after=("A",))],
        [work("B", phase(2, wait_days=7, not_before=day(7)), due=4)],
    ],
)
def test_a_wait_that_leaves_too_little_time(works):
    found = delay("B", *works)
    assert found.kind == "wait"
    assert found.cure.startswith("Shorten the wait")
    assert found.cure.endswith(f"to {day(7)}.")


def test_a_shorter_wait_is_not_offered_where_none_at_all_would_do():
    found = delay("B", work("A", 4, materials_date=day(9)), work("B", phase(2, wait_days=7), due=4, after=("A",)))
    assert (found.kind, "wait" in found.cure) == ("order", False)


def lifts(count):
    return {"equipment": (Equipment("Crane", count),)}


def test_a_crane_that_others_have_is_named_with_them_and_another_would_do():
    works = [work(name, phase(8, **CRANE), due=1, importance=1 + 2 * (name == "C")) for name in "ABC"]
    found = delay("C", *works, **lifts(1))
    assert found.kind == "equipment"
    assert all(words in found.cause for words in ("Crane", "A on 2021-02-0", "B on 2021-02-0"))
    assert all_in_time(*works, **lifts(2))


def test_a_crane_is_not_blamed_where_it_is_the_teams_that_are_full():
    works = work("A", 16, due=1, importance=1), work("B", phase(8, **CRANE), due=1, importance=3)
    assert delay("B", *works, teams=1, **lifts(1)).kind == "capacity"


def test_two_fixed_dates_that_need_one_crane():
    works = [work(name, fixed(7, 1, **CRANE)) for name in "AB"]
    found = delay("B", *works, pieces=[piece("A", 1, 1, "T1", "08:30", "15:30")], **lifts(1))
    assert (found.kind, f"A on {day(1)}" in found.cause) == ("equipment", True)


def test_a_shared_outage_names_its_slowest_member():
    def members(materials):
        slow = work("B", phase(2, **FEEDER), materials_date=day(materials))
        return work("A", phase(2, **FEEDER), due=3), slow, work("C", phase(2, **FEEDER), materials_date=day(2))

    found = delay("A", *members(9))
    assert found.kind == "outage_group"
    assert f"with B, which is not ready by {day(3)}" in found.cause
    assert found.cure.startswith(f"For B: Have them there by {day(3)}.")
    assert all_in_time(*members(3))


@pytest.mark.parametrize("due", [3, 90, (NO_DEADLINE - day(0)).days])
def test_a_member_that_is_left_out_is_blocked_whenever_it_is_due(due):
    works = work("A", phase(2, **FEEDER)), work("B", phase(2, **FEEDER), due=due)
    found = reviewed(*works, pieces=[piece("A", 1, 0, "T1", "09:00", "11:00")])
    left_out = next(state for state in found.states if state.work == "B")
    assert left_out.state == "blocked"
    assert left_out.reason.startswith(f"It misses the shared outage Feeder, which is on {day(0)} for A. Schedule it")
    assert found.notes == (f"These works miss their shared outage, and will need another: B (Feeder, on {day(0)}).",)


def test_a_member_that_is_left_out_does_not_hold_those_that_went_ahead():
    went = work("A", phase(2, **FEEDER), phase(2, wait_days=30), due=40)
    slow = work("B", phase(2, **FEEDER), due=90, materials_date=day(60))
    found = states(went, slow, pieces=[piece("A", 1, 0, "T1", "09:00", "11:00")])
    assert (found["A"][0], found["B"][0]) == ("later", "blocked")
    assert "Its materials arrive on" in found["B"][1]


@pytest.mark.parametrize(("due", "state"), [(90, "later"), (50, "blocked"), ((NO_DEADLINE - day(0)).days, "later")])
def test_a_chain_beyond_the_horizon_is_for_later_only_if_it_can_be_in_time(due, state):
    found = states(work("A", 4, due=90, materials_date=day(60)), work("B", 4, due=due, after=("A",)))
    assert (found["A"][0], found["B"][0]) == ("later", state)


def test_what_follows_a_work_that_cannot_be_done_is_blocked_however_far_off():
    backlog = replace(work("C", 4, after=("B",)), deadline=NO_DEADLINE)
    state, reason = states(work("A", 4, due=90, skills=LIVE), work("B", 4, due=90, after=("A",)), backlog)["C"]
    assert state == "blocked"
    assert "The chain is held by A: Teams needed with live line" in reason


@pytest.mark.parametrize(("wait", "state"), [(20, "blocked"), (2, "later")])
def test_predecessors_that_are_needed_now_are_not_for_later(wait, state):
    last = work("C", phase(4, wait_days=wait), due=35, after=("B",))
    found = states(work("A", 4, due=90), work("B", 4, due=90, after=("A",)), last, pieces=[])
    assert [found[name][0] for name in "ABC"] == [state] * 3
    assert found["B"][1].startswith(f"It must end by {day(15)}, for C to be in time.") == (state == "blocked")


def test_a_predecessor_is_needed_now_by_a_work_that_is_already_overdue():
    state, reason = states(work("A", 4, due=90), work("B", 4, due=-3, after=("A",)), pieces=[])["A"]
    assert (state, reason.startswith("B waits for it, and cannot be in time.")) == ("blocked", True)


def test_the_cure_names_a_free_base_and_it_works():
    first = work("A", 16, due=1, importance=1)
    found = delay("B", first, work("B", 16, due=1, importance=3), teams=two_bases())
    assert found.cure.startswith("The teams of Far are free to do it in time")
    assert all_in_time(first, work("B", 16, due=1, base="Far"), teams=two_bases())


def test_a_free_base_is_also_named_for_the_root_of_a_chain():
    works = work("A", 16, due=1, importance=1), work("B", 8), work("C", 1, due=1, after=("B",), importance=3)
    assert "The teams of Far are free" in delay("C", *works, teams=two_bases()).cure


@pytest.mark.parametrize(
    ("far_team", "more"),
    [
        (Team("F1", "Far", EIGHT, absent=frozenset([day(1)])), []),
        (Team("F1", "Far", EIGHT), [work("C", 16, due=1, base="Far")]),
    ],
)
def test_a_base_that_is_away_or_busy_is_not_named(far_team, more):
    works = work("A", 16, due=1, importance=1), work("B", 16, due=1, importance=3), *more
    assert "Far" not in delay("B", *works, teams=[Team("T1", "Base", EIGHT), far_team]).cure
