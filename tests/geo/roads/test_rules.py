"""Each road rule, on a map small enough to work out by hand."""

from math import inf

import pytest
from pytest import approx

from geo_scheduler.geo.roads import units
from geo_scheduler.model import InputError
from tests.geo.roads.tiny import TinyMap, at


@pytest.fixture
def drive(tmp_path):
    def drive(tiny, start="a", end="b", **settings):
        return tiny.open(tmp_path, **settings).minutes([tiny[start]], [tiny[end]]).item()

    return drive


def straight(**tags):
    """Ten kilometres from a to b."""
    return TinyMap(a=(0, 0), m=(5, 0), b=(10, 0)).way("a m b", **tags)


def choice(**tags):
    """From a to b is one kilometre by the way with these tags, or nine (13.5 minutes) round by ordinary roads."""
    return TinyMap(a=(0, 0), m=(0.5, 0), b=(1, 0), c=(0, 4), d=(1, 4)).way("a c d b").way("a m b", **tags)


SHORT, ROUND = approx(1.5, abs=0.01), approx(13.5, abs=0.02)


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ({}, True, True),
        *(({"oneway": word}, True, False) for word in ("yes", "true", "1")),
        *(({"oneway": word}, False, True) for word in ("-1", "reverse")),
        ({"oneway": "reversible"}, False, False),
        ({"junction": "roundabout"}, True, False),
        ({"junction": "circular"}, True, False),
        ({"junction": "roundabout", "oneway": "no"}, True, True),
        ({"highway": "motorway"}, True, False),
        ({"highway": "motorway", "oneway": "no"}, True, True),
        ({"oneway": "yes", "oneway:bicycle": "no"}, True, False),
        ({"oneway:motor_vehicle": "yes"}, True, False),
        ({"motor_vehicle:forward": "no"}, False, True),
    ],
)
def test_directions(drive, tags, forward, backward):
    assert (drive(choice(**tags)) < 5, drive(choice(**tags), "b", "a") < 5) == (forward, backward)


CLOSED = [
    *({"highway": kind} for kind in ("footway", "path", "steps", "cycleway", "construction", "proposed", "pedestrian")),
    {"highway": None, "waterway": "river"},
    {"highway": None, "power": "line"},
    {"highway": None, "route": "bus"},
    {"highway": "footway", "access": "yes"},
    {"access": "no"},
    {"access": "yes", "motorcar": "no"},
    {"vehicle": "psv"},
    {"area": "yes"},
    {"smoothness": "impassable"},
    {"construction": "tertiary"},
    {"maxheight": "1.8"},
    {"highway": "service", "service": "emergency_access"},
]


@pytest.mark.parametrize("tags", CLOSED, ids=str)
def test_a_closed_way_is_neither_driven_nor_stopped_on(drive, tags):
    assert drive(choice(**tags)) == ROUND
    assert drive(choice(**tags), "a", "m", max_snap_metres=100) == inf


@pytest.mark.parametrize(
    "tags", [{"access": "no", "motorcar": "yes"}, {"access": "no;permissive"}, {"construction": "minor"}], ids=str
)
def test_the_most_specific_and_generous_access_wins(drive, tags):
    assert drive(choice(**tags)) == SHORT


@pytest.mark.parametrize("profile", ["car", "truck"])
@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "track"},
        {"highway": "track", "access": "agricultural"},
        {"highway": "service"},
        {"highway": "service", "access": "private"},
        {"highway": "pedestrian", "motor_vehicle": "delivery"},
        {"access": "private"},
        {"motor_vehicle": "destination"},
    ],
    ids=str,
)
def test_a_local_road_reaches_a_site_but_is_no_short_cut(drive, tags, profile):
    assert drive(choice(**tags), profile=profile) > 13
    assert 0.7 < drive(choice(**tags), "a", "m", profile=profile) < 4
    assert 0.7 < drive(choice(**tags), "m", "b", profile=profile) < 4


def test_a_private_road_is_driven_through_when_nothing_else_leads_on(drive):
    tiny = TinyMap(a=(0, 0), p=(1, 0), q=(2, 0), b=(4, 0)).way("a p").way("p q", access="private").way("q b")
    assert drive(tiny) == approx(6, abs=0.01)


@pytest.mark.parametrize(
    "tags",
    [
        {"hgv": "no"},
        {"maxweight": "3.5"},
        {"maxheight": "2.8"},
        {"maxheight": "9'6\""},
        {"maxwidth": "2.1"},
        {"maxlength": "6"},
        *({f"{key}:hgv": "3.5"} for key in ("maxweight", "maxweightrating", "maxlength")),
        {"maxheight:hgv": "3"},
        {"maxweight": "3.5", "maxweightrating": "12"},
        {"maxweight": "12", "maxweightrating": "3.5"},
        {"maxweight": "3.5", "maxweight:hgv": "none"},
        {"maxheight": "2.8", "maxheight:physical": "4"},
        {"maxheight": "4", "maxheight:physical": "2.8"},
        {"maxwidth": "2.1", "maxwidth:physical": "3"},
    ],
    ids=str,
)
def test_a_truck_goes_round_what_a_car_may_pass(drive, tags):
    assert drive(choice(**tags)) == SHORT
    assert drive(choice(**tags), profile="truck") == approx(15, abs=0.02)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        *(({"barrier": kind}, ROUND) for kind in ("bollard", "block", "wall", "cycle_barrier")),
        *(({"barrier": kind}, SHORT) for kind in ("cattle_grid", "toll_booth", "border_control")),
        *(({"barrier": kind}, approx(2.5, abs=0.01)) for kind in ("gate", "lift_gate")),
        ({"barrier": "gate", "access": "yes"}, SHORT),
        ({"barrier": "gate", "access": "no"}, ROUND),
        ({"barrier": "gate", "access": "private"}, ROUND),
        ({"barrier": "gate", "locked": "yes"}, ROUND),
        ({"barrier": "bollard", "motor_vehicle": "yes"}, SHORT),
        ({"barrier": "kerb", "kerb": "lowered"}, SHORT),
        ({"barrier": "height_restrictor", "maxheight": "1.9"}, ROUND),
    ],
    ids=str,
)
def test_barriers(drive, tags, expected):
    assert drive(choice().node("m", **tags)) == expected


@pytest.mark.parametrize("tiny", [straight(hgv="no"), straight(maxweight="3"), straight().node("m", hgv="no")])
def test_a_truck_passes_a_sign_against_lorries_when_nothing_else_leads_to_its_work(drive, tiny):
    assert drive(tiny, profile="truck") == approx(600 / 36, abs=0.02)


def test_a_private_gate_lets_a_crew_in(drive):
    assert drive(straight().node("m", barrier="gate", access="private")) == approx(15, abs=0.02)


def test_a_signal_costs_time_in_the_direction_that_it_faces(drive):
    signalled = straight().node("m", highway="traffic_signals", traffic_signals__direction="forward")
    assert drive(signalled) - drive(straight()) == approx(2 / 60, abs=1e-3)
    assert drive(signalled, "b", "a") == approx(drive(straight()), abs=1e-3)
    assert drive(signalled, profile="truck") - drive(straight(), profile="truck") == approx(8 / 60, abs=1e-3)


@pytest.mark.parametrize(
    ("tags", "kph"),
    [
        ({"highway": "primary"}, 65),
        ({"highway": "residential"}, 25),
        ({"maxspeed": "100"}, 80),
        ({"maxspeed": "0"}, 40),
        ({"maxspeed": "signals"}, 40),
        ({"maxspeed": "100", "maxspeed:forward": "30"}, 24),
        ({"maxspeed": "100", "maxspeed:backward": "30"}, 80),
        ({"source:maxspeed": "DE:rural"}, 80),
        ({"maxspeed": "100", "surface": "gravel"}, 40),
        ({"surface": "mud"}, 10),
        ({"surface": "asphalt"}, 40),
        ({"smoothness": "very_bad"}, 20),
        ({"highway": "track", "maxspeed": "100"}, 15),
        ({"highway": "primary", "lanes": "1"}, 65),
    ],
    ids=str,
)
def test_speeds(drive, tags, kph):
    assert drive(straight(**tags)) == approx(600 / kph, rel=1e-3)


def test_a_truck_is_slower_and_has_limits_of_its_own(drive):
    assert drive(straight(), profile="truck") == approx(600 / 36, rel=1e-3)
    assert drive(straight(maxspeed="130"), profile="truck") == approx(600 / 80, rel=1e-3)
    assert drive(straight(maxspeed="100", maxspeed__hgv="50"), profile="truck") == approx(600 / 36, rel=1e-3)
    assert drive(straight(maxspeed="100", maxspeed__hgv="50")) == approx(600 / 80, rel=1e-3)


def test_speeds_and_the_factor_are_settings(drive):
    assert drive(straight(), speeds={"tertiary": 60}) == approx(10, rel=1e-3)
    assert drive(straight(maxspeed="100"), speeds={"tertiary": 20}) == approx(30, rel=1e-3)
    assert drive(straight(maxspeed="30"), speeds={"tertiary": 60}) == approx(20, rel=1e-3)
    gated = straight().node("m", barrier="gate")
    assert drive(gated, speed_factor=0.5) == approx(2 * drive(gated), rel=1e-3)


def test_every_bad_setting_is_named(drive):
    with pytest.raises(InputError) as caught:
        drive(straight(), profile="bus", speeds={"highway": 50, "primary": 0}, speed_factor=-1)
    assert [fault.column for fault in caught.value.faults] == [
        "roads.profile",
        "roads.speeds",
        "roads.speed_factor",
        "roads.speeds.primary",
    ]


def test_a_narrow_road_is_left_for_a_slightly_longer_wide_one(drive):
    tiny = TinyMap(a=(0, 0), c=(2, 1.5), b=(4, 0)).way("a b", lanes="1").way("a c b")
    assert drive(tiny) == approx(7.5, abs=0.02)


def crossing(**tags):
    tiny = TinyMap(a=(0, 0), p=(2, 0), m=(4, 0), q=(7, 0), b=(9, 0)).way("a p").way("q b")
    return tiny.way("p m q", highway=None, route="ferry", **tags).node("m", highway="stop")


@pytest.mark.parametrize(("tags", "minutes"), [({"duration": "00:20"}, 26), ({}, 66), ({"motor_vehicle": "no"}, inf)])
def test_a_ferry_takes_its_timetabled_time(drive, tags, minutes):
    assert drive(crossing(**tags)) == approx(minutes, abs=0.1)


def test_a_site_is_never_put_on_a_ferry(tmp_path):
    tiny = crossing(duration="10:00")
    assert tiny.open(tmp_path).minutes([tiny["a"]], [at(3, 0)]).item() == approx(3, abs=0.01)


def crossroads():
    return TinyMap(s=(0, -1), x=(0, 0), n=(0, 1), e=(1, 0), w=(-1, 0)).way("s x n").way("w x e")


def test_turns_cost_time_and_most_across_the_traffic(drive):
    ahead, right, left = (drive(crossroads(), "s", end) * 60 - 180 for end in "new")
    assert (ahead, right, left) == approx((0, 2.1, 7.3), abs=0.2)


@pytest.mark.parametrize(("ring", "cheaper", "dearer"), [("n p q r n", "e", "w"), ("n r q p n", "w", "e")])
def test_roundabouts_show_which_side_traffic_keeps_to(drive, ring, cheaper, dearer):
    tiny = crossroads().node("p", (0.02, 1.02)).node("q", (0, 1.04)).node("r", (-0.02, 1.02)).node("far", (0, 2))
    tiny.way(ring, junction="roundabout").way("q far")
    assert drive(tiny, "s", cheaper) < drive(tiny, "s", dearer)


@pytest.mark.parametrize(
    ("text", "kph"),
    {
        "50": 50,
        "50 km/h": 50,
        "50kmh": 50,
        "7,5": 7.5,
        "30 mph": 48.28,
        "30MPH": 48.28,
        "10 knots": 18.52,
        "70;50": 50,
        "50,70": 50,
        "80|60": 60,
        "none": 140,
        "walk": 7,
        "BR:urban": 50,
        "RU:urban": 60,
        "DE:zone30": 30,
        "DE:zone:30": 30,
        "GB:zone20": 32.19,
        "GB:nsl_single": 96.56,
        "DE:motorway": None,
        "0": None,
        "": None,
        "variable": None,
    }.items(),
)
def test_spellings_of_maxspeed(text, kph):
    assert units.speed_kph(text) == approx(kph, abs=0.01)


def test_spellings_of_sizes_and_durations():
    assert [units.metres(t) for t in ("3,5 m", "250cm", "10'", "11'6\"", "none")] == approx(
        [3.5, 2.5, 3.048, 3.5052, None]
    )
    assert [units.tonnes(t) for t in ("7.5t", "3500 kg", "10 st", "")] == approx([7.5, 3.5, 9.0718, None])
    durations = [units.duration_seconds(t) for t in ("25", "1:30", "00:05:30", "PT1H5M", "soon")]
    assert durations == [1500, 5400, 330, 3900, None]
