"""Finding a visit a place on the board. The whole checker is the judge of every place that lights up."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from geo_scheduler.model import Announced, Break, Calendar, Hold, Result, Schedule, Team, clock, days_between
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from geo_scheduler.scheduling.placing import Fit, Placer, best_slots, with_room
from tests.builders import at, case, day, phase, piece, work
from tests.scheduling.optimise.random_cases import announced, random_case

LUNCH = Calendar(break_minutes=60)


def placer_of(made, *pieces, holds=()):
    schedule = Schedule(pieces, holds)
    return Placer(Result(made, schedule, review(made, schedule), "optimise"))


def times(placer, fit):
    """Return each work's days and times after a change, having seen that no rule is broken."""
    schedule = placer.schedule_of(fit)
    assert review(placer.result.case, schedule).breaches == ()
    return {
        name: [f"{(p.day - day(0)).days} {' '.join(p.teams)} {clock(p.start)}-{clock(p.end)}" for p in pieces]
        for name, pieces in schedule.by_work.items()
    }


def test_the_day_that_is_left_closes_up_and_the_cost_is_what_the_checker_counts():
    made = case(work("A", 2), work("B", 2))
    first, second = piece("A", 1, 0, "T1", "08:00", "10:00"), piece("B", 1, 0, "T1", "11:00", "13:00")
    placer = placer_of(made, first, second)
    fit = placer.place(first, ["T2"], day(1))
    assert times(placer, fit) == {"A": ["1 T2 08:00-10:00"], "B": ["0 T1 08:00-10:00"]}
    after = review(made, placer.schedule_of(fit)).figures
    assert fit.driving == round(60 * (after.travel_hours - placer.result.review.figures.travel_hours))


def test_stops_make_way_but_an_announced_outage_keeps_its_time():
    made = case(work("Cut", phase(2, outage=True)), work("A", 1), work("B", 2), calendar=LUNCH)
    outage = replace(piece("Cut", 1, 0, "T1", "14:00", "16:00"), announced=Announced(at("14:00"), at("16:30")))
    held = piece("B", 1, 1, "T2", "08:00", "10:00")
    placer = placer_of(made, piece("A", 1, 0, "T1", "08:00", "09:00"), outage, held)
    found = times(placer, placer.place(held, ["T1"], day(0)))
    assert found == {"A": ["0 T1 08:00-09:00"], "B": ["0 T1 10:00-12:00"], "Cut": ["0 T1 14:00-16:00"]}


def test_a_work_takes_its_other_days_with_it_to_another_team():
    made = case(work("A", 2, phase(4, 2)), teams=3)
    pieces = piece("A", 1, 0, "T1", "08:00", "10:00"), piece("A", 2, 2, "T1 T2", "08:00", "10:00")
    placer = placer_of(made, *pieces)
    assert times(placer, placer.place(pieces[0], ["T3"], day(1))) == {"A": ["1 T3 08:00-10:00", "2 T3 T2 08:00-10:00"]}


def test_two_parts_of_a_phase_on_one_day_become_one_visit():
    pieces = piece("A", 1, 0, "T1", "08:00", "11:00"), piece("A", 1, 1, "T1", "08:00", "10:00")
    placer = placer_of(case(work("A", 5)), *pieces)
    assert times(placer, placer.place(pieces[1], ["T1"], day(0))) == {"A": ["0 T1 08:00-13:00"]}


def test_a_place_past_the_deadline_fits_and_says_so():
    held = piece("A", 1, 0, "T1", "08:00", "10:00")
    placer = placer_of(case(work("A", 2, due=1)), held)
    assert [placer.place(held, ["T1"], day(n)).late for n in (1, 2)] == [(), ("A",)]


TEAMS = [
    Team("T1", "Base", skills=frozenset({"live"})),
    Team("T2", "Base"),
    Team("T3", "Base", skills=frozenset({"live"}), absent=frozenset({day(3)})),
    Team("Far", "Far", skills=frozenset({"live"})),
]


@pytest.mark.parametrize(
    ("more", "team", "n", "label", "yields"),
    [
        ({}, "T2", 2, "Lacks a skill", False),
        ({}, "Far", 2, "Another base", False),
        ({}, "T3", 3, "Team away", False),
        ({}, "T1", 5, "Day off", False),
        ({}, "T1", 4, "Kept for emergencies", False),
        ({}, "T3", 1, "Full: 1 h 12 over", True),
        ({"materials_date": day(2)}, "T1", 1, "No materials yet", False),
        ({"crew": ("T1",)}, "T3", 2, "Another team's", False),
        ({"phase": {"fixed_date": day(2)}}, "T1", 3, "Fixed date", False),
        ({"phase": {"outage": True, "notice_days": 2}}, "T1", 1, "Too soon for notice", False),
        ({"after": ("Long",)}, "T1", 0, "Waits for other work", True),
    ],
)
def test_a_place_that_does_not_fit_says_why(more, team, n, label, yields):
    own = work("A", phase(2, **more.get("phase", {})), skills=frozenset({"live"}))
    own = replace(own, **{name: value for name, value in more.items() if name != "phase"})
    held = piece("A", 1, 2, "T1", "08:00", "10:00")
    full = piece("Long", 1, 1, "T3", "08:00", "16:00")
    placer = placer_of(case(own, work("Long", 8), teams=TEAMS), held, full, holds=(Hold("T1", day(4), 528),))
    misfit = placer.place(held, [team], day(n))
    assert (misfit.label, misfit.yields) == (label, yields)


def test_an_announced_outage_may_change_teams_inside_its_window_but_never_its_day():
    window = Announced(at("10:00"), at("12:30"))
    outage = replace(piece("Cut", 1, 0, "T1", "10:00", "12:00"), announced=window)
    placer = placer_of(case(work("Cut", phase(2, outage=True))), outage)
    moved = placer.place(outage, ["T2"], day(0)).piece
    assert (moved.start, moved.announced) == (at("10:00"), window)
    assert "Mon 1 Feb, 10:00–12:30" in placer.place(outage, ["T1"], day(1)).why


def test_teams_that_work_together_take_their_break_together():
    joint = replace(
        piece("A", 1, 0, "T1 T2", "08:00", "16:00", 420), breaks=dict.fromkeys(("T1", "T2"), Break(720, 780))
    )
    placer = placer_of(case(work("A", phase(14, 2)), teams=3, calendar=LUNCH), joint)
    fit = placer.place(joint, placer.crew_for(joint, "T2", "T3", day(1)), day(1))
    assert times(placer, fit) == {"A": ["1 T1 T3 08:00-16:00"]}


def busy_week():
    """One team, whose first two days are full. Tight is due at once, and Easy can wait."""
    works = work("Tight", 4, due=0), work("Easy", 4), work("Next", 8, due=1), work("New", 3, due=1)
    pieces = (
        piece("Tight", 1, 0, "T1", "08:00", "12:00"),
        piece("Easy", 1, 0, "T1", "13:00", "17:00"),
        piece("Next", 1, 1, "T1", "08:00", "16:00"),
    )
    return placer_of(case(*works, teams=1), *pieces)


def test_room_is_made_by_putting_off_the_work_that_can_wait():
    placer = busy_week()
    fit = with_room(placer, placer.unplaced("New"), ["T1"], day(0))
    assert [(old.work, new.day) for old, new in fit.put_off] == [("Easy", day(2))]
    assert times(placer, fit)["Tight"] == ["0 T1 08:00-12:00"]
    assert fit.late == ()


def test_an_urgent_work_is_offered_the_soonest_slot_that_makes_nothing_late_first():
    placer = busy_week()
    slots = best_slots(placer, placer.unplaced("New"), is_urgent=True)
    found = [((slot.piece.day - day(0)).days, [old.work for old, _ in slot.put_off], slot.late) for slot in slots]
    assert found[0] == (0, ["Easy"], ())
    assert sorted(found[1:]) == [(1, ["Next"], ()), (2, [], ("New",))]


def test_a_work_longer_than_a_day_is_offered_its_first_day():
    placer = placer_of(case(work("Long", 20)))
    assert placer.unplaced("Long").minutes == 528 - 60
    assert len(best_slots(placer, placer.unplaced("Long"), is_urgent=False)) == 3


def minutes_of(pieces):
    found = Counter()
    for one in pieces:
        found[one.work, one.phase] += one.minutes
    return found


def try_random_moves(seed):
    """Return how many places fitted, having held each to the whole checker. Pins follow a card, so there are none."""
    rng = Random(seed)
    made = random_case(rng)
    made = replace(made, problem=replace(made.problem, pins=()))
    schedule = optimise(made, iterations=30, seed=1)
    made = announced(made, schedule) if seed % 2 else made
    before = review(made, schedule)
    placer = Placer(Result(made, schedule, before, "optimise"))
    days = days_between(made.problem.settings.start, made.problem.settings.schedule_until)
    fitted = 0
    for held in rng.sample(schedule.pieces, min(4, len(schedule.pieces))):
        for _ in range(8):
            team, to = rng.choice(made.problem.teams_of(made.problem.works[held.work].base)), rng.choice(days)
            fit = with_room(placer, held, placer.crew_for(held, held.teams[0], team.name, to), to)
            if isinstance(fit, Fit) and all(new for _, new in fit.put_off):
                after = placer.schedule_of(fit)
                judged = review(made, after)
                assert set(judged.breaches) <= set(before.breaches), (seed, held, team.name, to)
                assert minutes_of(after.pieces) == minutes_of(schedule.pieces)
                assert fit.piece in after.pieces
                assert fit.overtime == sum(d.overtime for d in judged.days) - sum(d.overtime for d in before.days)
                newly_late = {d.work for d in judged.delays if d.late} - {d.work for d in before.delays if d.late}
                assert newly_late <= set(fit.late)
                fitted += 1
    return fitted


def test_every_place_that_fits_keeps_every_rule():
    assert sum(map(try_random_moves, range(40))) > 100
