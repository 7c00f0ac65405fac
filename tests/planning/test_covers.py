"""A neighbour's spare hours, set against a base's peak. February has 160 h a team."""

from geo_scheduler import pipeline
from geo_scheduler.exports.covers import cover_listing
from tests.several_bases import job, region, team


def plan_of(*works, **more):
    return pipeline.prepare(region(*works, **more)).plan


def peak(count, **more):
    """Each work takes 8 h at B and 8 h 10 at C."""
    return [job(f"A{n}", 22 / 3, due=25, base="B", **more) for n in range(count)]


def test_a_neighbour_covers_a_peak_at_the_cost_of_its_longer_drives():
    plan = plan_of(*peak(23), teams=[team("B1"), team("C1"), team("D1")])
    assert plan.months[0].net == -24 * 60
    (cover,) = plan.covers
    assert (cover.base, cover.neighbour, cover.minutes, cover.minutes_there) == ("B", "C", 24 * 60, 24 * 60 + 30)
    assert "C has the spare hours to take 24 h off B, which would be 24.5 h with its own driving" in cover.message


def test_a_neighbour_gives_only_the_hours_that_it_has_and_the_next_gives_the_rest():
    busy = [job(f"Own{n}", 43 / 6, due=25, base="C") for n in range(18)]
    plan = plan_of(*peak(23), *busy, teams=[team("B1"), team("C1"), team("D1")])
    assert [(cover.neighbour, len(cover.works)) for cover in plan.covers] == [("C", 1), ("D", 2)]


def test_there_is_no_cover_without_a_peak_the_skills_or_the_reach_nor_for_named_teams():
    cable = frozenset({"cable"})
    assert plan_of(*peak(20)).covers == ()
    assert plan_of(*peak(23, skills=cable), teams=[team("B1", skills=cable), team("C1")]).covers == ()
    assert plan_of(*peak(23), drives={"C": 290}).covers == ()
    assert plan_of(*peak(23, crew=("B1",))).covers == ()


def test_a_work_of_two_months_is_offered_only_where_there_is_room_in_both():
    long = job("Long", 370, due=58, base="B")
    teams = [team("B1"), team("C1"), team("C2")]
    (cover,) = plan_of(long, teams=teams).covers
    assert (cover.month.month, cover.works) == (3, ("Long",))
    full_february = [job(f"Own{n}", 140, due=25, base="C") for n in range(2)]
    assert plan_of(long, *full_february, teams=teams).covers == ()


def test_a_cover_is_listed_in_hours_with_its_works():
    rows = cover_listing(pipeline.prepare(region(*peak(22)))).rows
    assert rows == [("2021-02", "B", "C", 16, 16 + 1 / 3, "A0;A1")]
