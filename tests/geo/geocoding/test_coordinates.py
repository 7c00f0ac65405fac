import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.geo.geocoding import locate, position_faults, position_notes
from geo_scheduler.model import GeocodingSettings, Location, Origin, Point
from tests.geo.roads.tiny import TinyMap

SPOT = (-30.0346, -51.2177)  # in UTM zone 22 south: E 479,011, N 6,677,361


def find(*cells, road_file=None, crs="", **more):
    location = Location(*cells, **more)
    return locate({"A": location}, road_file=road_file, settings=GeocodingSettings(crs=crs))["A"]


@pytest.fixture(scope="module")
def road_file(tmp_path_factory):
    return TinyMap(a=(-30, -10), b=(0, 0)).way("a b").write(tmp_path_factory.mktemp("map") / "map.osm")


@pytest.mark.parametrize(
    "cells",
    [
        ("-30.0346", "-51.2177"),
        (" -30,0346", "−51,2177 "),
        ("30.0346 S", "51.2177 W"),
        ("S30.0346°", "O 51.2177°"),
        ("30°02'04.6\"S", "51°13'03.7\"W"),
        ("30º 2’ 4,6” S", "51º 13’ 3,7'' O"),
        ("-30 02 04.6", "-51:13:03.7"),
        ("30°02.076'S", "51°13.062'W"),
        ("51.2177 W", "30.0346 S"),
        ("-30.0346, -51.2177",),
        ("-30.0346,-51.2177",),
        ("-30,0346 -51,2177",),
        ("-30,0346; -51,2177",),
        ("(-30,0346, -51,2177)",),
        ("30°02'04.6\"S 51°13'03.7\"W",),
        ("S 30 02.076 W 51 13.062",),
        ("https://www.google.com/maps/@-30.0346,-51.2177,17z",),
        ("https://www.google.com/maps/place/X/@-30.1,-51.3,12z/data=!4m5!3m4!8m2!3d-30.0346!4d-51.2177",),
        ("https://maps.google.com/?q=-30.0346%2C-51.2177",),
        ("https://www.google.com/maps/search/-30.0346,+-51.2177",),
        ("https://www.openstreetmap.org/?mlat=-30.0346&mlon=-51.2177#map=9/-30.2/-51.1",),
        ("https://www.openstreetmap.org/#map=17/-30.0346/-51.2177",),
        ("https://waze.com/ul?ll=-30.0346,-51.2177&navigate=yes",),
        ("https://www.bing.com/maps?cp=-30.0346~-51.2177",),
        ("geo:-30.0346,-51.2177",),
    ],
    ids=" ".join,
)
def test_each_way_of_writing_a_point(cells):
    found = find(*cells)
    assert (found.point, found.precision, found.note) == (pytest.approx(SPOT, abs=2e-5), "coordinates", "")
    if len(cells) == 1:
        assert find(address=cells[0]) == found


@given(st.floats(-89, 89).filter(lambda lat: abs(lat) > 0.01), st.floats(-179, 179))
@settings(max_examples=60)
def test_degrees_minutes_and_seconds_read_back(lat, lon):
    def written(angle, letters):
        minutes, seconds = divmod(round(abs(angle) * 360_000), 6000)
        return f"{minutes // 60}°{minutes % 60:02}'{seconds / 100}\"{letters[angle < 0]}"

    assert find(f"{written(lat, 'NS')} {written(lon, 'EW')}").point == pytest.approx((lat, lon), abs=1e-5)


@pytest.mark.parametrize("crs", ["EPSG:31982", "31982", "UTM 22S", "22J", "22 south"])
@pytest.mark.parametrize(
    "cells", [("6677361", "479011"), ("479011", "6677361"), ("6.677.361,0", "479.011"), ("6677361 mN", "E 479011")]
)
def test_utm_in_either_order(cells, crs):
    assert find(*cells, crs=crs).point == pytest.approx(SPOT, abs=1e-4)


def test_a_rows_crs_wins_and_degrees_stay_degrees():
    assert find("6677361", "479011", "EPSG:31982", crs="EPSG:31983").point == pytest.approx(SPOT, abs=1e-4)
    assert find("-30.0346", "-51.2177", crs="EPSG:31982").point == SPOT


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("6677361", "479011"), "UTM needs its crs"),
        (("-23550", "-46633"), "decimal mark is lost"),
        (("6677361", "479011", "EPSG:999999"), "not a known coordinate system"),
        (("99677361", "99479011", "EPSG:31982"), "outside the area"),
        (("4000000", "479011", "22S"), "south or a northern band"),
        (("-30.0346", ""), "not both"),
        (("-30,0346", ""), "not both"),
        (("0", "0"), "not both"),
        (("30 S", "51 N"), "not both"),
        (("30°75'S", "51°W"), "cannot be read"),
        (("nan", "inf"), "cannot be read"),
        (("120", "130"), "latitude cannot be 120"),
        (("https://maps.app.goo.gl/abc",), "holds no coordinates"),
    ],
)
def test_what_cannot_be_read_says_why(cells, words):
    found = find(*cells)
    assert found.point is None
    assert words in found.note


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("-51.2177", "-30.0346"), "were swapped:"),
        (("30.0346", "-51.2177"), "minus sign was missing"),
        (("30.0346", "51.2177"), "minus sign was missing"),
        (("51.2177", "-30.0346"), "swapped, and a minus sign"),
    ],
)
def test_slips_are_mended_against_the_map_and_said(cells, words, road_file):
    found = find(*cells, road_file=road_file)
    assert found.point == SPOT
    assert words in position_notes({"A": found})[0]


def test_with_no_map_the_other_sites_show_the_slip():
    sites = {str(n): Location(str(-30 - n / 10), "-51") for n in range(3)} | {"A": Location("30.1", "-51.1")}
    assert locate(sites, road_file=None)["A"].point == (-30.1, -51.1)


def test_a_far_point_that_no_slip_explains_stays_as_typed(road_file):
    found = find("-23.5", "-46.6", road_file=road_file)
    assert found.point == (-23.5, -46.6)
    assert "far from the map" in found.note


def test_the_wrong_utm_zone_is_named(road_file):
    found = find("6677361", "479011", "EPSG:31983", road_file=road_file)
    assert "UTM zone" in found.note


def test_a_correction_wins_and_empty_locations_are_left_out():
    sites = {"A": Location("junk", "junk"), "B": Location(), "C": Location()}
    found = locate(sites, road_file=None, corrections={"A": Point(1, 2), "C": Point(1, 3)})
    assert {site: (at.point, at.source) for site, at in found.items()} == {
        "A": ((1, 2), "correction"),
        "C": ((1, 3), "correction"),
    }


def test_faults_name_the_file_row_and_column():
    sites = {"A": Location("x", "y", origin=Origin("works.csv", 4)), "B": Location(town="Z"), "C": Location("1", "2")}
    faults = position_faults(sites, locate(sites, road_file=None))
    assert [(fault.file, fault.row, fault.column) for fault in faults] == [("works.csv", 4, "lat"), ("", None, "town")]


@pytest.mark.parametrize(
    ("address", "point"), [("-29.9, -71.25", (-29.9, -71.25)), ("-30, -51", (-30, -51)), ("47.1 9.5", (47.1, 9.5))]
)
def test_an_address_that_is_just_two_short_numbers_is_a_point(address, point):
    assert find(address=address).point == point


@pytest.mark.parametrize("address", ["12, 14", "Km 12,5", "Rua 1.5, 2.5"])
def test_house_numbers_are_no_point(address):
    assert find(address=address).point is None
