from dataclasses import replace
from datetime import datetime

import pytest

import geo_scheduler as gs
from geo_scheduler.model import Hold, Schedule, clock
from tests.builders import START, at, day, piece
from tests.geo.roads.tiny import TinyMap, at as point


@pytest.fixture
def tables(tmp_path):
    """A road 40 km long. The base is at km 0, West at km 10, and East and Outage at km 30."""
    roads = TinyMap(a=(0, 0), b=(40, 0)).way("a b", highway="primary").write(tmp_path / "line.osm")
    settings = {"start": str(START), "schedule_until": str(day(11)), "types": {"EM": {"emergency": True}}}

    def spot(km):
        return dict(zip(("lat", "lon"), map(str, point(km, 0)), strict=True))

    works = [
        {"work": "West", "hours": "6", **spot(10)},
        {"work": "East", "hours": "5", **spot(30)},
        {"work": "Outage", "hours": "3", "fixed_date": str(day(0)), **spot(30)},
    ]
    teams = [{"team": f"T{n}", "base": "Base", "skills": "live line" * (n == 1)} for n in (1, 2, 3, 4)]
    return (
        gs.Tables(settings=settings | {"roads": {"file": str(roads)}})
        .with_rows("bases", [{"base": "Base", **spot(0)}])
        .with_rows("teams", teams)
        .with_rows("works", [work | {"deadline": str(day(11))} for work in works])
        .with_rows("reserves", [{"type": "EM", "month": "2021-02", "hours": "80"}])
    )


SCHEDULE = Schedule(
    (
        piece("West", 1, 0, "T1", "09:00", "15:00"),
        piece("East", 1, 0, "T2", "09:00", "14:00"),
        piece("Outage", 1, 0, "T3", "09:00", "12:00"),
    ),
    tuple(Hold(f"T{n}", day(friday), 300) for n in (1, 2, 3, 4) for friday in (4, 11)),
)


def rank(tables, time="10:00", km=32, **more):
    place = "{:.6f}, {:.6f}".format(*point(km, 0))
    emergency = gs.Emergency(place, datetime.fromisoformat(f"{START} {time}"), more.pop("hours", 2), **more)
    return gs.rank_teams(gs.check(tables, SCHEDULE), emergency)


def test_teams_are_ranked_by_arrival_from_where_they_are(tables):
    choices = rank(tables).choices
    assert [(c.teams, c.coming_from, c.displaced_works) for c in choices] == [
        (("T2",), "at East", ("East",)),
        (("T1",), "at West", ("West",)),
        (("T4",), "at Base", ()),
        (("T3",), "at Outage, where the power is off until 12:00", ()),
    ]
    near, far, furthest, later = (choice.arrival - at("10:00") for choice in choices)
    assert (far / furthest, later) == (pytest.approx(22 / 32, abs=0.03), 120 + near)


def test_a_team_on_the_road_is_timed_from_where_it_has_got_to(tables):
    drive = gs.check(tables, SCHEDULE).case.travel.between("Base", "East")
    halfway = at("09:00") - drive // 2
    first, second, *_ = rank(tables, clock(halfway), km=15).choices
    assert {first.coming_from, second.coming_from} == {"driving from Base to East", "driving from Base to Outage"}
    assert second.arrival - halfway <= 2
    assert {*first.warnings, *second.warnings} == {"The outage of Outage would be called off."}


def test_several_teams_skills_and_absences(tables):
    assert [c.teams for c in rank(tables, teams=2).choices] == [("T2", "T1"), ("T2", "T4"), ("T2", "T3")]
    assert [c.teams for c in rank(tables, skills=frozenset(["live line"])).choices] == [("T1",)]
    assert ("T4",) not in [c.teams for c in rank(gs.with_absence(tables, "T4", START)).choices]
    with pytest.raises(gs.InputError, match="No base has the teams"):
        rank(tables, teams=5)


def test_a_place_off_the_map_or_unknown_is_refused(tables):
    with pytest.raises(gs.InputError, match="off the road map"):
        rank(tables, km=90)
    with pytest.raises(gs.InputError, match="Nowhere"):
        gs.rank_teams(gs.check(tables, SCHEDULE), gs.Emergency("Nowhere", datetime(2021, 2, 1, 10), 2))


def test_accepting_cuts_the_stop_uses_the_weeks_reserve_and_replans(tables):
    result, ranking = gs.check(tables, SCHEDULE), rank(tables)
    after_tables, after = gs.accept_emergency(tables, result, ranking, ranking.choices[0], seconds=0.3)
    assert after.review.breaches == after.review.delays == ()
    cut, *rest = after.schedule.by_work["East"]
    assert (cut.end, sum(p.minutes for p in rest), {p.teams for p in rest}) == (at("10:00"), 240, {("T2",)})
    used = 120 + after.case.travel.round_trip("Base", ranking.name)
    held = {(hold.team, hold.day): hold.minutes for hold in after.schedule.holds}
    assert (held["T2", day(4)], held["T2", day(11)], held["T1", day(4)]) == (300 - used, 300, 300)
    assert gs.check(after_tables, after).review.breaches == ()
    # Replanning that same day again leaves the call-out where it is.
    again = gs.schedule(
        after_tables, previous=replace(after.schedule, replanned_from=None), replan_from=START, iterations=50
    )
    assert again.schedule.by_work[ranking.name] == after.schedule.by_work[ranking.name]


def test_a_team_whose_drive_spans_the_break_is_not_there_before_it_has_driven(tables):
    tables = replace(tables, settings={**tables.settings, "calendar": {"break_start": "12:00", "break_minutes": 60}})
    drive = gs.check(tables, SCHEDULE).case.travel.between("Base", "East")
    arrives = at("13:00") + drive - 10  # it sets off at 11:50
    schedule = Schedule((piece("East", 1, 0, "T2", clock(arrives), clock(arrives + 300)),))
    emergency = gs.Emergency("East", datetime.fromisoformat(f"{START} 12:50"), 2)
    first = gs.rank_teams(gs.check(tables, schedule), emergency).choices[0]
    assert (first.teams, first.coming_from) == (("T2",), "driving from Base to East")
    assert first.arrival == pytest.approx(at("12:50") + drive - 10, abs=1)
    assert first.warnings == ("Team T2 would have to take its break at another time.",)
