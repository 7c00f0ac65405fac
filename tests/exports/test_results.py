"""What a result is exported as, read back by other programs' readers."""

import io
import json
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from xml.etree.ElementTree import fromstring

import geopandas
import icalendar
import numpy as np
import openpyxl
import pytest

from geo_scheduler import exports, pipeline
from geo_scheduler.model import Calendar, Hold, Item, Location, Materials, Point, Schedule, Team, Travel
from geo_scheduler.tables import csv_bytes, read_regions, read_schedule, write_files
from tests import builders
from tests.builders import day, phase, piece, work
from tests.tables.forms import rows_in

EVIL, TEAM = "=HYPERLINK(1)", "A/B:[1]"
BASE, SITE = Point(-29.9, -71.25), Point(-29.95, -71.3)
PIECES = (
    piece(EVIL, 1, 0, TEAM, "08:00", "10:00"),
    piece(EVIL, 2, 1, f"{TEAM} con", "22:00", "25:00"),
)


def assessed(pieces):
    calendar = Calendar(timezone="America/Sao_Paulo")
    where = Location(str(SITE.lat), str(SITE.lon), address="Rua <b> & 5", town="Feliz")
    outage = phase(6, 2, outage=True, notice_days=1, extra={"Etapa": "erguer"})
    works = work(EVIL, 2, outage, location=where, extra={"Cliente": "@Ana", "start": "x"}), work("Late", 400, due=2)
    teams = [Team(name, "Base", calendar) for name in (TEAM, "con", "a_b__1_")]
    materials = Materials({"pole": Item("pole", 30)}, {EVIL: {"pole": Decimal("2.5")}})
    problem = builders.problem(
        replace(works[0], materials_date=day(0)), works[1], teams=teams, calendar=calendar, materials=materials
    )
    base = replace(problem.bases["Base"], location=Location(str(BASE.lat), str(BASE.lon)))
    case = pipeline.prepare(replace(problem, bases={"Base": base}))
    result = pipeline.assess(case, Schedule(pieces, (Hold(TEAM, day(4), 90),)), method="classic")
    bend = Point(-29.9, -71.3)
    return replace(result, lines={("Base", EVIL): (BASE, bend, SITE), (EVIL, "Base"): (SITE, bend, BASE)})


@pytest.fixture(scope="module")
def result():
    return assessed(PIECES)


@pytest.fixture(scope="module")
def files(result):
    return exports.result_files(result, replace(result, method="other")) | exports.crew_files(result)


def test_the_contracts_files_begin_with_its_columns_and_carry_unknown_ones(files):
    assert rows_in(files["plan.csv"])[0] == ["month", "work", "hours", "base", "Cliente", "start"]
    head, first, second, *_, last = rows_in(files["schedule.csv"])
    assert head[:8] == ["date", "team", "kind", "work", "phase", "start", "end", "hours"]
    assert head[8:] == ["Cliente", "start (2)", "Etapa", "break_start", "break_end"]
    assert first == ["2021-02-01", TEAM, "work", f"'{EVIL}", "1", "08:00", "10:00", "2.00", "'@Ana", "x", "", "", ""]
    assert second[5:] == ["22:00", "01:00", "3.00", "'@Ana", "x", "erguer", "", ""]
    assert last[:8] == ["2021-02-05", TEAM, "reserve", "", "", "", "", "1.50"]
    sites = {row[0]: row[1:4] for row in rows_in(files["sites.csv"])}
    assert (sites["site"], sites[f"'{EVIL}"][:2]) == (["lat", "lon", "region"], ["-29.95", "-71.3"])


def test_what_is_written_reads_back(result, files, tmp_path):
    write_files(tmp_path, files | {"pt.xlsx": exports.result_workbook(result, "pt_BR")})
    for name in ("schedule.csv", "schedule.xlsx", "pt.xlsx"):
        assert read_schedule(tmp_path / name) == result.schedule
    assert read_regions(tmp_path) == result.case.regions


def test_travel_is_written_only_where_roads_were_used(result, files):
    assert rows_in(files["travel.csv"])[1] == ["Base", "0", "30", "30"]
    assert "travel.csv" not in exports.result_files(replace(result, lines={}))


def test_a_travel_table_is_empty_where_no_road_leads():
    travel = Travel(("A", "B"), np.array([[0, 12.46], [np.inf, np.nan]], np.float32))
    assert csv_bytes(exports.travel_table(travel, 1)) == b"site,A,B\nA,0,12.5\nB,,\n"
    assert exports.travel_table(travel, 0).rows[0]["B"] == str(travel.between("A", "B"))


def test_the_summary(result, files):
    summary = json.loads(files["summary.json"])
    assert (summary["method"], summary["beside"]["method"], summary["figures"]["work_hours"]) == ("classic", "other", 8)
    assert len(summary["broken_rules"]) == summary["figures"]["rules_broken"] > 0
    (late,) = summary["late_works"]
    assert (late["work"], late["finish"], bool(late["cause"] and late["cure"])) == ("Late", None, True)
    short = [-load.net / 60 for load in result.case.plan.months if load.net < 0]
    assert [peak["hours_short"] for peak in summary["peaks"]] == pytest.approx(short, abs=0.01)


def test_the_workbook(files):
    book = openpyxl.load_workbook(io.BytesIO(files["schedule.xlsx"]))
    assert book.sheetnames[-3:] == ["A_B__1_", "con", "a_b__1_ (2)"]
    assert {"Plan", "Workload", "Materials", "Warnings"} < set(book.sheetnames)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    first = [cell.value for cell in book["A_B__1_"][2]]
    assert first[:8] == [datetime(2021, 2, 1), "07:30", "08:00", "10:00", "10:30", EVIL, 1, 2]
    order = [cell.value for cell in book["Materials"][2]]
    assert order[:7] == [datetime(2021, 1, 2), datetime(2021, 2, 1), "pole", 2.5, None, "Base", "yes"]
    assert "Late" in [cell.value for cell in book["Warnings"]["C"]]


def test_outages(files):
    head, row = rows_in(files["outages.csv"])
    outage = dict(zip(head, row, strict=True))
    assert row[:5] == ["2021-02-02", "22:00", "01:00", "Feliz", "Rua <b> & 5"]
    assert (outage["notify_by"], outage["Etapa"]) == ("2021-02-01", "erguer")


def test_gdal_opens_the_geojson_and_the_geopackage(files, tmp_path):
    write_files(tmp_path, files)
    layers = geopandas.list_layers(tmp_path / "routes.gpkg").set_index("name").geometry_type.to_dict()
    assert layers == {"regions": "MultiPolygon", "routes": "MultiLineString", "stops": "Point", "sites": "Point"}
    stops = geopandas.read_file(tmp_path / "routes.gpkg", layer="stops")
    assert (stops.crs.to_epsg(), stops.geometry[0].coords[0], stops.Cliente[0]) == (4326, SITE[::-1], "@Ana")
    assert geopandas.read_file(tmp_path / "routes.geojson").layer.value_counts().to_dict() == {"route": 3, "stop": 3}
    assert geopandas.read_file(tmp_path / "regions.geojson").union_all().contains(stops.geometry[0])


def test_gpx(files):
    gpx = fromstring(files["gpx/A_B_1_/2021-02-01.gpx"])
    assert [name.text for name in gpx.iterfind("{*}rte/{*}rtept/{*}name")] == ["Base", f"1. {EVIL}, phase 1", "Base"]
    assert gpx.findall("{*}wpt")[1].find("{*}desc").text == "08:00-10:00, Feliz, Rua <b> & 5"
    assert len(gpx.findall("{*}trk/{*}trkseg/{*}trkpt")) == 6


def test_calendars_are_in_utc_and_a_moved_piece_keeps_its_uid(files):
    assert sorted(name for name in files if name.endswith(".ics")) == [
        "calendars/A_B_1_.ics",
        "calendars/a_b__1_.ics",
        "calendars/con (2).ics",
    ]
    first, night, reserve = icalendar.Calendar.from_ical(files["calendars/A_B_1_.ics"]).walk("VEVENT")
    assert (first.start, night.end) == (datetime(2021, 2, 1, 11, tzinfo=UTC), datetime(2021, 2, 3, 4, tzinfo=UTC))
    assert (reserve.start, "With con." in night["description"]) == (day(4), True)
    feed = exports.calendar_feed(assessed((PIECES[0], replace(PIECES[1], day=day(2)))), TEAM)
    moved = icalendar.Calendar.from_ical(feed).walk("VEVENT")[1]
    assert (moved["uid"], moved.start.day) == (night["uid"], 4)
    assert len({event["uid"] for event in (first, night, reserve)}) == 3
