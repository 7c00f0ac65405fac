"""Schedules, sites and regions, and writing to the disk."""

import json
from datetime import date

import geopandas
import pytest
import shapely

from geo_scheduler.model import Hold, InputError, Location, Piece, Place, Point, Regions, Schedule
from geo_scheduler.tables import (
    csv_bytes,
    read_places,
    read_regions,
    read_schedule,
    read_sites,
    schedule_table,
    write_files,
)
from tests.tables.forms import places

DAY = date(2027, 2, 15)


def written(tmp_path, content, name="file.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / name


def refused(read, path):
    with pytest.raises(InputError) as caught:
        read(path)
    return places(caught.value.faults)


def test_a_schedule_reads_back_to_the_minute(tmp_path):
    pieces = (
        *(Piece("untimed", 1, DAY, ("A", "B"), 50) for _ in range(2)),
        *(Piece(f"=W{n}", 1, DAY, ("B", "A"), n, 480, 480 + n) for n in range(1, 121)),
        Piece("night", 1, DAY, ("A",), 240, 1320, 1560, {"A": "C"}),
        Piece("night", 2, DAY, ("A",), 60, 1560, 1620),
    )
    schedule = Schedule(pieces, (Hold("A", DAY, 131),), DAY)
    assert read_schedule(written(tmp_path, csv_bytes(schedule_table(schedule)))) == schedule


def test_a_schedule_edited_in_a_brazilian_spreadsheet(tmp_path):
    text = (
        "date;team;kind;work;phase;start;end;hours;obs\n15/02/2027;A;work;W;1;8:00;10:30:00;2,5;ok\n"
        "15/02/2027;A;Reserva;;;;;1,25\n15/02/2027;B;work;W;1;08:00;10:30;2,50\n15/02/2027;B;;X;2;23:00;01:00;\n"
    )
    pieces = Piece("W", 1, DAY, ("A", "B"), 150, 480, 630), Piece("X", 2, DAY, ("B",), 120, 1380, 1500)
    assert read_schedule(written(tmp_path, text)) == Schedule(pieces, (Hold("A", DAY, 75),))


def test_a_short_schedules_dates_are_told_by_the_start(tmp_path):
    file = written(tmp_path, "date;team;kind;hours\n01/02/2027;A;reserve;1\n05/02/2027;A;reserve;1\n")
    assert refused(read_schedule, file) == [("file.csv", 2, "date")]
    assert [hold.day.day for hold in read_schedule(file, near=date(2027, 2, 1)).holds] == [1, 5]


def test_a_schedules_faults(tmp_path):
    text = "date,team,kind,work,phase,start,end,hours\n2027-02-30,A,work,W,1,8:00,,1\n2027-02-01,,rest,,,,,\n"
    expected = [(2, "date"), (2, "end"), (3, "kind"), (3, "team")]
    assert sorted(place[1:] for place in refused(read_schedule, written(tmp_path, text))) == expected


@pytest.mark.parametrize("text", ["", "work,deadline\n"])
def test_a_file_that_is_no_schedule_is_not_an_empty_one(tmp_path, text):
    assert ("file.csv", None, "date") in refused(read_schedule, written(tmp_path, text))


def test_sites_from_a_table(tmp_path):
    text = 'Nome;Latitude;Longitude;Endereço;Cidade\n007;-29,5;-51,25;;\nB;"29°30\'S";51°W;;\nC;;;Rua A, 5;Feliz\n'
    assert read_sites(written(tmp_path, text)) == {
        "007": Location("-29.5", "-51.25"),
        "B": Location("29°30'S", "51°W"),
        "C": Location(address="Rua A, 5", town="Feliz"),
    }
    assert read_sites(written(tmp_path, "town\nSoma\n")) == {"Soma": Location(town="Soma")}
    assert list(read_sites(written(tmp_path, "site,lat,lon\nTotal Sul,-29,-51\nTotal,-290,-510\n"))) == ["Total Sul"]
    assert refused(read_sites, written(tmp_path, "site,town\nA,X\nA,Y\n")) == [("file.csv", 3, "site")]
    assert refused(read_sites, written(tmp_path, "site,x\nA,1\n")) == [("file.csv", None, "")]


@pytest.mark.parametrize("driver", ["GeoJSON", "GPKG", "KML"])
def test_sites_from_a_gis(tmp_path, driver):
    name = f"sites.{driver.lower()}"
    shapes = [shapely.Point(-51.25, -29.5), shapely.Point(-51, -29)]
    frame = geopandas.GeoDataFrame({"Name": ["007", "São"]}, geometry=shapes, crs=4326)
    frame.to_crs(31982 if name.endswith("gpkg") else 4326).to_file(tmp_path / name, driver=driver)
    assert read_sites(tmp_path / name) == {"007": Location("-29.5", "-51.25"), "São": Location("-29", "-51")}


def test_a_gis_file_that_is_something_else(tmp_path):
    assert refused(read_sites, written(tmp_path, json.dumps({"a": 1}), "x.geojson")) == [("x.geojson", None, "")]


def test_places_and_regions(tmp_path):
    assert read_places(written(tmp_path, "Localidade;Lat;Lon\nFeliz;-29,5;-51\n")) == (
        Place("Feliz", Point(-29.5, -51)),
    )
    written(tmp_path, "site,lat,lon,region\nA,1,2,N\nB,1,2,\n", "sites.csv")
    written(tmp_path, "region,N\nN,0\n", "proximity.csv")
    assert read_regions(tmp_path) == Regions({"A": "N"}, {"N": {"N": 0}})


def test_no_file_is_replaced_unless_all_can_be(tmp_path):
    write_files(tmp_path, {"a.csv": b"old", "inner/b.csv": b"old"})
    with pytest.raises(InputError, match="inner"):
        write_files(tmp_path, {"a.csv": b"new", "c.csv": b"new", "inner": b"a folder is in the way"})
    assert {file.name: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()} == {
        "a.csv": b"old",
        "b.csv": b"old",
    }
