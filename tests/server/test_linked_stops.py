"""What a day's stops say of their sites and links, on the field page, the route board and the crews' files."""

import json
from dataclasses import replace

import icalendar
import pytest

from geo_scheduler.actions.team_changes import changes_between, days_as_told
from geo_scheduler.exports import calendar_feed, gpx_day, routes_geojson
from geo_scheduler.maps.day_sheet import Sheets
from geo_scheduler.model import Equipment
from geo_scheduler.server.field.agenda import agenda, work_of
from geo_scheduler.server.field.marks import mark_changes
from tests.builders import at, day, phase, piece, work
from tests.linked import assessed, elsewhere, on_a_road

PART = phase(2, outage=True, outage_group="F1", equipment=("Crane",))
PIECES = (
    piece("Trees", 1, 0, "T2", "08:00", "09:00"),
    piece("A", 1, 0, "T1", "09:00", "10:00"),
    piece("B", 1, 0, "T2", "09:30", "11:30"),
    piece("A", 2, 0, "T1", "12:00", "14:00"),
)


def linked(pieces=PIECES, address="1 High St"):
    works = (
        work("Trees", 1),
        work("A", 1, elsewhere(PART, "A/2", "Hilltop", address), after=("Trees",)),
        work("B", PART),
    )
    places = {"Trees": 10, "A": 20, "B": 30, "A/2": 50}
    return assessed(on_a_road(*works, places=places, teams=3, equipment=(Equipment("Crane", 1, "Base"),)), *pieces)


@pytest.fixture(scope="module")
def result():
    return linked()


def stops(own):
    return own["days"][0]["stops"]


def notes(stop):
    return [note["words"]["en"] for note in stop.get("notes", ())]


def test_a_stop_says_what_it_waits_for_needs_and_shares(result):
    first, second = stops(agenda(result, "T1", [day(0)]))
    assert notes(first) == ["Start only once Trees is finished. Team T2 is planned to be on it until 09:00."]
    assert notes(second) == [
        "Shared outage F1, with B (T2). Do not restore power until all of them have finished. "
        "The last is planned to end at 14:00.",
        "Needs Crane, which comes from B (20 min). Team T2 has it until 11:30.",
    ]
    trees, partner = stops(agenda(result, "T2", [day(0)]))
    assert "notes" not in trees
    assert notes(partner)[1] == "Needs Crane, which comes from Base (30 min)."
    assert partner["window"] == second["window"] == [at("09:30"), at("14:30")]


def test_each_stop_is_described_and_drawn_at_its_own_site(result):
    own = agenda(result, "T1", [day(0)])
    places = [(work_of(own, stop)["address"], work_of(own, stop)["point"][1]) for stop in stops(own)]
    assert places == [("", -50.8), ("1 High St, Hilltop", -50.5)]
    event = icalendar.Calendar.from_ical(calendar_feed(result, "T1")).walk("VEVENT")[1]
    assert (event["location"], event["geo"].longitude) == ("1 High St, Hilltop", -50.5)
    assert "Do not restore power" in event["description"]
    assert b'lon="-50.500000"' in gpx_day(result, result.review.days[0])
    feature = json.loads(routes_geojson(result))["features"][1]
    assert (feature["properties"]["town"], feature["geometry"]["coordinates"][0]) == ("Hilltop", -50.5)


def test_a_new_place_or_another_team_in_the_outage_is_marked_on_that_stop_alone(result):
    pieces = [replace(one, teams=("T3",)) if one.work == "B" else one for one in PIECES]
    changed = linked(pieces, "2 Low St")
    after = agenda(changed, "T1", [day(0)])
    mark_changes(after, changes_between(days_as_told(result)["T1"], days_as_told(changed)["T1"], [day(0)]))
    assert [stop.get("change", {}).get("what") for stop in stops(after)] == [None, ["place", "shared"]]


def test_the_board_shows_a_machines_day_beside_the_teams_that_use_it(result):
    sheets = Sheets(result, "en")
    sheet = sheets.sheet(day(0))
    (crane,) = sheet["machines"]
    assert (crane["route"], crane["status"], crane["clash"]) == (["Base", "B", "A/2", "Base"], "09:00–14:50", "")
    assert sheet["teams"][0]["route"] == ["Base", "A", "A/2", "Base"]
    assert [matter["words"] for matter in sheet["attention"]] == ["Shared outage F1 at B, A 09:30–14:00"]
    assert "A/2" in dict(sheets.geography([sheet])["sites"])
    assert sheets.sheet(day(0), ["T3"])["machines"] == sheets.sheet(day(1))["machines"] == []


def test_a_machine_that_is_double_booked_is_not_promised():
    broken = linked((*PIECES[:3], piece("A", 2, 0, "T1", "11:00", "13:00")))
    assert Sheets(broken, "en").sheet(day(0))["machines"][0]["clash"] == "Double-booked"
    assert (
        "cannot be here in time: team T2 has it at B until 11:30" in notes(stops(agenda(broken, "T1", [day(0)]))[1])[1]
    )
