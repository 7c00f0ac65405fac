"""Sharing a schedule's uses among the machines."""

import random
from dataclasses import replace
from itertools import pairwise, product

from geo_scheduler.exports.equipment import equipment_listing
from geo_scheduler.model import Base, Calendar, Equipment, Piece, Schedule, Team, clock
from geo_scheduler.model.machines import machine_legs, machines_of
from tests.builders import day, phase, piece, work
from tests.linked import elsewhere, on_a_road

LIFT = phase(2, equipment=("Crane",))
PLACES = {"A": 10, "B": 40, "C": 50, "D": 100}


def cranes(count=1, base="", places=PLACES):
    return on_a_road(
        *(work(name, LIFT) for name in places), places=places, equipment=(Equipment("Crane", count, base),)
    )


def shared(made, *pieces):
    return {
        machine.name: [f"{use.origin}>{use.piece.site}{'!' * use.is_clash}" for use in machine.uses]
        for machine in machines_of(made, Schedule(pieces))
    }


def test_a_machine_goes_home_overnight_only_if_it_has_a_base():
    pieces = (
        piece("A", 1, 0, "T1", "08:00", "10:00"),
        piece("B", 1, 0, "T2", "10:30", "12:30"),
        piece("C", 1, 1, "T1", "09:00", "11:00"),
    )
    assert shared(cranes(), *pieces) == {"Crane": [">A", "A>B", "B>C"]}
    assert shared(cranes(base="Base"), *pieces) == {"Crane": ["Base>A", "A>B", "Base>C"]}
    legs = {("Base", "A"), ("A", "B"), ("B", "Base"), ("Base", "C"), ("C", "Base")}
    assert machine_legs(cranes(base="Base"), Schedule(pieces)) == legs


def test_after_a_night_it_goes_straight_on_if_its_base_is_too_far():
    night = Piece("D", 1, day(0), ("T1",), 120, 28 * 60, 30 * 60)
    assert shared(cranes(base="Base"), night, piece("C", 1, 1, "T2", "07:00", "09:00")) == {"Crane": ["Base>D", "D>C"]}


def test_each_machine_stays_at_its_site_and_a_spare_one_is_listed():
    pieces = (
        piece("A", 1, 0, "T1", "08:00", "09:00"),
        piece("B", 1, 0, "T2", "08:30", "09:30"),
        piece("B", 1, 0, "T2", "11:00", "12:00"),
        piece("A", 1, 0, "T1", "11:30", "12:30"),
    )
    assert shared(cranes(3, "Base"), *pieces) == {
        "Crane 1": ["Base>A", "A>A"],
        "Crane 2": ["Base>B", "B>B"],
        "Crane 3": [],
    }


def test_a_schedule_that_breaks_the_rule_shows_each_use_that_has_no_machine():
    pieces = (
        piece("A", 1, 0, "T1", "08:00", "16:00"),
        piece("B", 1, 0, "T2", "09:00", "10:00"),
        piece("C", 1, 0, "T2", "12:00", "13:00"),
        Piece("D", 1, day(0), ("T2",), 120),
        piece("Gone", 1, 0, "T1", "08:00", "09:00"),
    )
    assert shared(cranes(), *pieces) == {"Crane": [">A", "A>B!", "A>C!", "A>D"]}


def test_bases_in_different_time_zones_share_by_real_time():
    lisbon = Calendar(timezone="Europe/Lisbon")
    madrid = Calendar(timezone="Europe/Madrid")
    made = cranes()
    problem = replace(
        made.problem,
        bases={"Base": Base("Base", lisbon), "East": Base("East", madrid)},
        teams={"T1": Team("T1", "Base", lisbon), "T2": Team("T2", "East", madrid)},
        works={**made.problem.works, "B": replace(made.problem.works["B"], base="East")},
    )
    made = replace(made, problem=problem)
    first = piece("A", 1, 0, "T1", "08:00", "10:00")
    assert shared(made, first, piece("B", 1, 0, "T2", "11:00", "13:00"))["Crane"][1] == "A>B!"
    assert shared(made, first, piece("B", 1, 0, "T2", "11:30", "13:30"))["Crane"][1] == "A>B"


def test_no_other_sharing_has_fewer_clashes_or_moves():
    made = cranes(2)

    def cost(chains):
        pairs = [pair for chain in chains for pair in pairwise(chain)]
        clashes = sum(one.end + abs(PLACES[one.work] - PLACES[other.work]) > other.start for one, other in pairs)
        return clashes, sum(map(bool, chains)) + sum(one.work != other.work for one, other in pairs)

    chance = random.Random(1)
    feasible = 0
    for _ in range(40):
        starts = sorted(chance.sample(range(480, 1080, 10), 6))
        pieces = [Piece(chance.choice("ABCD"), 1, day(0), ("T1",), 60, start, start + 60) for start in starts]
        ways = product((0, 1), repeat=len(pieces))
        best = min(cost([[p for p, n in zip(pieces, way, strict=True) if n == own] for own in (0, 1)]) for way in ways)
        found = cost([[use.piece for use in machine.uses] for machine in machines_of(made, Schedule(tuple(pieces)))])
        assert found[0] == best[0]
        assert best[0] or found == best
        feasible += not best[0]
    assert 10 < feasible < 40


def test_the_listing_has_each_use_at_its_phases_own_site():
    works = work("A", LIFT, elsewhere(LIFT, "A/2", "Hilltop", "1 High St"))
    made = on_a_road(works, places={"A": 10, "A/2": 40}, equipment=(Equipment("Crane", 1, "Base"),))
    pieces = piece("A", 1, 0, "T1", "08:00", "10:00"), piece("A", 2, 0, "T1", "11:00", "13:00")
    listing = equipment_listing(made, Schedule(pieces))
    row = dict(zip(listing.columns, listing.rows[1], strict=True))
    wanted = {"town": "Hilltop", "address": "1 High St", "comes_from": "A", "leave_by": clock(630), "move_hours": 0.5}
    assert {name: row[name] for name in wanted} == wanted
