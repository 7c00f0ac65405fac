"""A stop's own site in a live workspace's record."""

from datetime import datetime, time

import pytest

from geo_scheduler.actions import mishaps
from geo_scheduler.operations.emergencies import Emergency
from geo_scheduler.tables.editing import followed_through
from tests.actions.office import Office, day

BASE = {"base": "Base", "lat": -30, "lon": -51}
WORK = {"work": "A", "deadline": day(4), "lat": -30, "lon": -50.9}
PHASES = [{"work": "A", "phase": 1, "hours": 2}, {"work": "A", "phase": 2, "hours": 2, "lat": -30, "lon": -50.8}]
TRAVEL = [
    {"site": "Base", "Base": 0, "A": 20, "A/2": 45},
    {"site": "A", "Base": 20, "A": 0, "A/2": 30},
    {"site": "A/2", "Base": 45, "A": 30, "A/2": 0},
]


@pytest.fixture
def office(tmp_path):
    office = Office(tmp_path, WORK, teams=("T1",), bases=[BASE], phases=PHASES, travel=TRAVEL)
    office.publish(office.draft(method="classic"))
    assert [(piece.site, piece.day) for piece in office.pieces("A")] == [("A", day(0)), ("A/2", day(0))]
    return office


def sites_told(office):
    return [piece.site for piece in office.told()]


def test_a_past_stop_keeps_its_site_when_its_work_is_renamed(office):
    assert sites_told(office.at(1)) == ["A", "A/2"]

    def renamed(tables):
        rows = [{**row, "work": "B"} for row in tables.rows("works")]
        return followed_through(tables.with_rows("works", rows), "works", {"A": "B"}, ())

    office.workspace.update(renamed)
    assert sites_told(office) == ["B", "B/2"]
    (past,) = (one for one in office.standing().result.review.days if one.stops)
    assert (past.sites, past.driving) == (("Base", "B", "B/2", "Base"), 20 + 30 + 45)


def test_an_emergency_and_taking_it_back_keep_the_days_sites(office):
    office.at(0, "08:30")
    emergency = Emergency("A", datetime.combine(day(0), time(8, 30)), 1)
    call = mishaps.rank(office.workspace, emergency, office.workspace.published().schedule)
    mishap, _ = mishaps.send(office.workspace, call, call.ranking.choices[0])
    assert sites_told(office) == ["A", call.ranking.name, "A", "A/2"]
    mishaps.undo_mishap(office.workspace, mishap)
    assert sites_told(office) == ["A", "A/2"]
