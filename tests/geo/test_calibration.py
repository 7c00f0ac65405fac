"""`calibrate`, on invented trips whose true speeds are known."""

import csv
import random
import tomllib

import numpy as np
import pytest
from pytest import approx

from geo_scheduler.cli import main
from geo_scheduler.geo.roads import open_roads
from geo_scheduler.geo.speed_fit import Speeds, fit, unseen_minutes
from geo_scheduler.model import RoadSettings
from tests.actions.taught import slow_drives
from tests.geo.roads.tiny import at
from tests.geo.roads.towns import town_and_country

HEADER = "start,from_lat,from_lon,to_lat,to_lon,minutes\n"
TRUTH = RoadSettings(speed_factor=0.8, town_minutes_per_km=2.0)


@pytest.fixture(scope="module")
def roads(tmp_path_factory):
    return town_and_country().write(tmp_path_factory.mktemp("map") / "town.osm")


@pytest.fixture
def run(capsys):
    def run(*arguments, code=0):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        printed = capsys.readouterr()
        assert ended.value.code == code, printed
        return printed.err if code else printed.out

    return run


def trips(roads, count=200, country=0.5, scatter=0.15, hour=9):
    """Rows of trips that took the true time, give or take, and one in twenty five times as long."""
    chance = random.Random(1)

    def place():
        return (
            at(chance.uniform(5, 24), 0)
            if chance.random() < country
            else at(chance.uniform(0, 4), chance.uniform(-2, 2))
        )

    starts, ends = [place() for _ in range(count)], [place() for _ in range(count)]
    true = np.diag(open_roads(roads, TRUTH, ()).minutes(starts, ends)) + 2
    real = [own * chance.lognormvariate(0, scatter) * (5 if n % 20 == 7 else 1) for n, own in enumerate(true.tolist())]
    return [
        f"2027-03-01T{hour:02}:00-03:00,{a.lat},{a.lon},{b.lat},{b.lon},{minutes:.2f}\n"
        for a, b, minutes in zip(starts, ends, real, strict=True)
    ]


def written(folder, rows, header=HEADER):
    (folder / "trips.csv").write_text(header + "".join(rows), "utf-8")
    return folder / "trips.csv"


def test_it_finds_the_true_speeds_and_what_it_prints_gives_the_result_that_it_claims(tmp_path, roads, run):
    rows = trips(roads)
    printed = run("calibrate", written(tmp_path, rows), "--roads", roads)
    found = tomllib.loads(printed)["roads"]
    assert found["speed_factor"] == approx(0.8, abs=0.05)
    assert found["town_minutes_per_km"] == approx(2, abs=0.4)
    assert found["trip_minutes"] == approx(2, abs=1.2)

    (tmp_path / "settings.toml").write_text(printed, "utf-8")
    cells = [row.strip().split(",") for row in rows]
    sites = (f"{end}{n},{row[k]},{row[k + 1]}\n" for n, row in enumerate(cells) for end, k in (("A", 1), ("B", 3)))
    (tmp_path / "sites.csv").write_text("site,lat,lon\n" + "".join(sites), "utf-8")
    out = tmp_path / "travel.csv"
    run("matrix", tmp_path / "sites.csv", "--roads", roads, "--settings", tmp_path / "settings.toml", "--out", out)
    table = {row["site"]: row for row in csv.DictReader(out.read_text("utf-8").splitlines())}
    ratios = np.array([float(row[5]) / float(table[f"A{n}"][f"B{n}"]) for n, row in enumerate(cells)])
    claimed = next(line for line in printed.splitlines() if "settings below" in line).split()[-3:]
    assert float(claimed[0]) == approx(np.median(ratios), abs=0.01)
    assert np.median(ratios) == approx(1, abs=0.03)
    assert int(claimed[1].rstrip("%")) == approx(100 * np.median(abs(ratios - 1)), abs=1)
    assert "about as well" in run(
        "calibrate", tmp_path / "trips.csv", "--roads", roads, "--settings", tmp_path / "settings.toml"
    )


def test_trips_in_town_alone_leave_the_country_roads_as_they_are(tmp_path, roads, run):
    printed = run("calibrate", written(tmp_path, trips(roads, country=0)), "--roads", roads)
    assert (tomllib.loads(printed)["roads"]["speed_factor"], "little about country roads" in printed) == (1, True)


def test_the_error_on_unseen_trips_is_not_the_fits_own():
    chance, in_use, seen, unseen = np.random.default_rng(1), Speeds(1, 0.75, 0), [], []
    for _ in range(15):
        by_delay = chance.uniform(3, 30, (20, 1)) * (1 + chance.uniform(0, 0.25, (20, 1)) * [0, 0.75, 3])
        real = by_delay[:, 1] * chance.lognormal(0, 0.25, 20)
        seen += list(np.log(real / fit(by_delay, real, in_use).minutes(by_delay)))
        unseen += list(np.log(real / unseen_minutes(by_delay, real, in_use)))
    assert np.std(seen) < 0.95 * np.std(unseen)


def test_night_trips_are_pointed_out_and_can_be_left_out(tmp_path, roads, run):
    by_day = trips(roads, 40)
    by_night = [
        f"{row.rpartition(',')[0]},{float(row.rpartition(',')[2]) / 2:.2f}\n" for row in trips(roads, 40, hour=3)
    ]
    file = written(tmp_path, by_day + by_night)
    assert "Fit only to the hours" in run("calibrate", file, "--roads", roads)
    chosen = run("calibrate", file, "--roads", roads, "--hours", "07:00-18:00")
    assert chosen == run("calibrate", written(tmp_path, by_day), "--roads", roads)


def test_trips_off_the_map_are_named_and_left_out(tmp_path, roads, run):
    printed = run("calibrate", written(tmp_path, ["x,-31,-51,-30,-51,9\n", *trips(roads, 30)]), "--roads", roads)
    assert "no road on this map joins their ends: 1. Rows: 2" in printed


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("x,-30,-51,-30,-50.99,soon\n", 'row 2, column minutes: "soon" is not a number. Write'),
        ("x,-30,-51,-30,-50.99,0\n", "row 2, column minutes: A trip cannot take no time. Give"),
        ("x,-30,-51,-30,-50.99,-4\n", "row 2, column minutes: -4 is negative. Give"),
        ("x,-130,-51,-30,-50.99,4\n", "row 2, column from_lat: -130 is too small. Give"),
        ("x,-30,-51,-30,,4\n", "row 2, column to_lon: This cell is empty. Fill"),
    ],
)
def test_a_bad_cell_is_named_with_its_cure(tmp_path, roads, run, row, fault):
    printed = run("calibrate", written(tmp_path, [row, *trips(roads, 30)]), "--roads", roads, code=2)
    assert (f"trips.csv, {fault}" in printed, "1 fault to mend" in printed) == (True, True)


def test_a_file_that_cannot_be_fitted_says_why(tmp_path, roads, run):
    def refusal(rows, *flags, header=HEADER):
        return run("calibrate", written(tmp_path, rows, header), "--roads", roads, *flags, code=2)

    rows = trips(roads, 30)
    assert "has no rows" in refusal([])
    assert "too few trips" in refusal(rows[:19])
    assert "column minutes: This column is missing" in refusal(rows, header=HEADER.replace("minutes", "seconds"))
    assert "not swapped" in refusal(rows, header="start,from_lon,from_lat,to_lon,to_lat,minutes\n")
    assert "not seconds or hours" in refusal([f"{row.rpartition(',')[0]},600\n" for row in rows])
    assert "row 2, column start" in refusal(["Monday" + rows[0][22:], *rows], "--hours", "07:00-18:00")
    assert "no road map" in run("calibrate", tmp_path / "trips.csv", code=2)


def test_a_workspace_is_fitted_to_its_tablets_and_is_not_changed(tmp_path, run, monkeypatch):
    office = slow_drives(tmp_path)
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    basis = office.workspace.basis()
    printed = run("calibrate", office.workspace.path)
    assert tomllib.loads(printed)["roads"]["town_minutes_per_km"] > 1.2
    assert office.workspace.basis() == basis
