"""Addresses as a distributor's office sends them, on an invented map of a town and its countryside."""

from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.geo.geocoding import locate, position_faults
from geo_scheduler.geo.geocoding.finder import Finder
from geo_scheduler.geo.geocoding.towns import metres
from geo_scheduler.geo.geocoding.typed import read_typed
from geo_scheduler.geo.roads import store
from geo_scheduler.model import QUIET, Location, Point
from tests.geo.roads.tiny import TinyMap, at

MAP = Path(__file__).with_name("vale_sereno.osm")
CENTRE, LINHA_BONITA = Point(-29.68, -51.46), Point(-29.73, -51.56)


def find(address, town="Vale Sereno", file=MAP, **more):
    return locate({"A": Location(address=address, town=town, **more)}, road_file=file)["A"]


def is_at(found, point, precision, within=15):
    return found.precision == precision and metres(found.point, point)[0] <= within


@pytest.mark.parametrize(
    "address",
    [
        "Localização: https://maps.google.com/?q=-29.73,-51.56",
        "See https://maps.google.com/?q=-29.73,-51.56. Blue gate",
        "Ubicación (https://www.google.com/maps/search/-29.73, -51.56)",
        "ver google.com/maps/@-29.73,-51.56,15z",
        "Lat: -29.73 Long: -51.56",
        "latitude -29,73, longitude -51,56",
        "Longitud: 51.56 O y latitud: 29.73 S",
        "lat=-29.73;lng=-51.56",
        "Linha Bonita (-29.73, -51.56)",
        "Rua das Acácias, 12, -29.7300 -51.5600, portão azul",
        "Poste caído em -29,73; -51,56 perto da ponte",
        "GPS 29.73, 51.56",
        "Casa en 29°43'48\"S 51°33'36\"O junto al río",
        "Farm gate at S 29°43.8' W 51°33.6'",
        "Sítio, UTM 22J 445843 6710994",
    ],
)
def test_coordinates_inside_a_sentence(address):
    assert is_at(find(address), LINHA_BONITA, "coordinates")


@pytest.mark.parametrize("address", ["Rua 5, 1º, 2º andar", "Rua 5, 1.234, 5.678", "Rua 5, km 12,5 - 13,5"])
def test_other_numbers_are_no_coordinates(address):
    assert find(address).precision in ("street", "house")


GOOGLE = "https://www.google.com/maps/dir/"
FROM_BASE = "!4m13!4m12!1m5!1m1!1s0x1:0x1!2m2!1d-51.46!2d-29.68"


@pytest.mark.parametrize(
    "link",
    [
        f"{GOOGLE}-29.68,-51.46/-29.73,-51.56/@-29.705,-51.51,13z",
        f"{GOOGLE}Base/Linha+Bonita/@-29.705,-51.51,13z/data={FROM_BASE}!1m5!1m1!1s0x2:0x2!2m2!1d-51.56!2d-29.73",
        f"{GOOGLE}Base/-29.73,-51.56/@-29.705,-51.51,13z/data={FROM_BASE}!1m0!3e0",
        f"{GOOGLE}/'-29.73,+-51.56'/@-29.705,-51.51,13z",
        f"{GOOGLE}?api=1&origin=-29.68,-51.46&destination=-29.73%2C-51.56&waypoints=-29.7,-51.5",
        "https://maps.google.com/maps?saddr=-29.68,-51.46&daddr=-29.7,-51.5+to:-29.73,-51.56&ll=-29.705,-51.51",
        "https://maps.apple.com/?saddr=-29.68,-51.46&daddr=-29.73,-51.56",
        "https://www.openstreetmap.org/directions?route=-29.68%2C-51.46%3B-29.73%2C-51.56#map=13/-29.705/-51.51",
        "https://www.waze.com/live-map/directions?from=ll.-29.68%2C-51.46&to=ll.-29.73%2C-51.56",
        "https://www.bing.com/maps?rtp=pos.-29.68_-51.46~pos.-29.73_-51.56&cp=-29.705~-51.51",
    ],
)
def test_directions_lead_to_their_destination(link):
    assert find(link).point == LINHA_BONITA


@pytest.mark.parametrize(
    "link",
    [
        f"{GOOGLE}-29.68,-51.46/Linha+Bonita/@-29.705,-51.51,13z",
        f"{GOOGLE}Base/Linha+Bonita/@-29.705,-51.51,13z/data={FROM_BASE}!1m0",
        f"{GOOGLE}-29.68,-51.46//@-29.705,-51.51,13z",
        "https://maps.google.com/maps?daddr=Linha+Bonita&ll=-29.705,-51.51",
    ],
)
def test_directions_that_do_not_hold_their_destination_are_refused(link):
    found = find(link)
    assert found.point is None and "holds no coordinates" in found.note


def test_a_short_link_gives_way_to_the_address_beside_it():
    found = find("Rua das Acácias, 600 https://maps.app.goo.gl/abc")
    assert found.precision == "house" and "holds no coordinates" in found.note


@pytest.mark.parametrize(
    ("address", "town"),
    [
        ("582C7C9Q+XX", "Vale Sereno"),
        ("7C9Q+XX Vale Sereno", "Vale Sereno"),
        ("7c9q+xx, Vale Sereno - RS, 95780-000", ""),
        ("Portão azul, 7C9Q+XX", "Vale Sereno"),
        ("2C7C9Q+XX", "Vale Sereno"),
        ("https://plus.codes/582C7C9Q+XX", ""),
    ],
)
def test_plus_codes(address, town):
    assert is_at(find(address, town), (-29.7301, -51.5601), "coordinates", within=8)


def test_a_plus_code_with_a_finer_digit_and_a_short_one_across_a_whole_degree(tmp_path):
    assert find("8FVC2222+22G", "", None).point == pytest.approx((47 + 2.5 / 40_000, 8 + 2.5 / 32_000), abs=1e-7)
    file = TinyMap().node("t", (0, 1), place="town", name="Alto").write(tmp_path / "m.osm")
    assert is_at(find("XXXX+XX", "Alto", file), (-30.00006, -51.00006), "coordinates")


def test_a_short_plus_code_needs_its_town():
    found = find("7C9Q+XX", "")
    assert found.point is None and "needs a town" in found.note


@pytest.mark.parametrize("cells", [("0", "0"), ("0.000000", "0,0"), ("0, 0", ""), ("-0.0", "")])
def test_zeros_are_empty(cells):
    found = find("Rua das Acácias, 1234", lat=cells[0], lon=cells[1])
    assert is_at(found, (-29.6781, -51.4472), "house")
    assert found.note == "The coordinates 0, 0 were taken as empty."


def test_zeros_alone_are_named_as_the_cause_and_the_equator_is_a_place():
    assert "what programs write for none" in find("", "", lat="0", lon="0").note
    assert find("", "", None, lat="0", lon="-51.07").point == (0, -51.07)


@pytest.mark.parametrize(
    "address",
    [
        "Linha Bonita, interior",
        "Linha Bonita, s/n, zona rural",
        "Localidade de Linha Bonita",
        "Linha Bonita s/n",
        "LINHA BONITA ZONA RURAL",
        "Interior - Comunidade Linha Bonita, SN",
        "Lin. Bonita, 0, Área Rural, 95780-000",
        "Linha Bonita, interior de Vale Sereno",
        "Localidad de Linha Bonita, sector rural, sin número",
        "Paraje Linha Bonita",
        "Hamlet of Linha Bonita (rural area)",
    ],
)
def test_a_rural_locality(address):
    found = find(address)
    assert (found.point, found.precision, found.note) == (LINHA_BONITA, "locality", "")


@pytest.mark.parametrize(
    "address",
    [
        "Linha Bonita, 120",
        "Estrada Geral Linha Bonita, s/n",
        "Estrada Geral, s/n, Linha Bonita",
        "Linha Bonita, casa azul",
        "Cerca de la escuela de Linha Bonita",
        "Second farm past Linha Bonita",
    ],
)
def test_a_locality_is_better_than_the_town_for_what_is_not_found(address):
    found = find(address)
    assert found.point == LINHA_BONITA and "was not found in Linha Bonita" in found.note


@pytest.mark.parametrize("address", ["Rua Linha Bonita, 12", "Interior", "Zona rural, s/n"])
def test_a_street_named_after_a_locality_or_the_bare_countryside_is_said_not_to_be_found(address):
    found = find(address)
    assert found.point == CENTRE and "was not found in Vale Sereno" in found.note


def test_a_locality_that_comes_close_is_offered():
    assert "Closest: Passo Fundo Alto" in find("Passo Fundo, interior").note


def test_a_town_column_may_be_rural_too():
    assert find("", "Linha Bonita - zona rural").point == LINHA_BONITA


def at_km(km):
    return Point(-29.68, -51.46 - km * 0.0103391)


@pytest.mark.parametrize(
    ("address", "km"),
    [
        ("ERS-124, km 24", 24),
        ("RS-124 km 12", 12),
        ("Rodovia ERS 124, Km 24, s/n", 24),
        ("Rod. RSC124 KM12 lado direito, interior", 12),
        ("Km 24 da RS 124", 24),
        ("Rodovia Otto Brenner, quilômetro 6", 6),
        ("Margens da RS-124, altura do km 12", 12),
        ("Trevo RS 124 K 12", 12),
        ("ERS-124, 24 km", 24),
        ("Ruta 124, kilómetro 10", 10),
        ("Carretera ERS-124, p.k. 10", 10),
        ("Highway 124, kilometre 10", 10),
    ],
)
def test_a_highway_at_a_milestone(address, km):
    found = find(address)
    assert is_at(found, at_km(km), "street")
    assert "milestone" not in found.note


@pytest.mark.parametrize(("typed", "km"), [("13", 13), ("12,5", 12.5), ("12+300", 12.3), ("28.8", 28.8)])
def test_a_kilometre_between_or_beyond_milestones_is_measured_along_the_road(typed, km):
    found = find(f"ERS-124 km {typed}")
    assert is_at(found, at_km(km), "street", within=50)
    assert "Measured along the road" in found.note


@pytest.mark.parametrize(
    ("address", "axis", "value"), [("Rodovia BR-470, km 8", 1, -51.46), ("ERS-124 km 90", 0, -29.68)]
)
def test_a_kilometre_that_no_milestone_tells_is_said_to_be_unused(address, axis, value):
    found = find(address)
    assert (found.precision, found.point[axis]) == ("street", value)
    assert "no milestones that tell where km" in found.note


def test_a_distance_from_a_landmark_is_no_milestone():
    assert "Placed midway" in find("ERS-124, 12 km depois da ponte").note


def test_a_federal_road_is_not_the_states_of_that_number():
    assert find("BR-124 km 12").point == CENTRE


def test_milestones_on_a_winding_road_in_miles_and_a_count_that_begins_anew(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(0, 3.2187), c=(3.2187, 3.2187), d=(200, 0), e=(200, 6.4374))
    tiny.way("a b c", ref="US 31").way("c d e", ref="US 31")
    for name, distance in {"a": "10", "c": "14", "d": "10", "e": "14"}.items():
        tiny.node(name, highway="milestone", distance=distance)
    file = tiny.node("t", (1, 1), place="town", name="Prattville").write(tmp_path / "m.osm")
    assert is_at(find("US-31 mile marker 12", "Prattville", file), at(0, 3.2187), "street", within=80)
    assert find("US-31 milepost 12", "", file).precision == "ambiguous"


def test_a_highway_whose_number_has_no_letters(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(10, 0)).way("a b", highway="trunk", ref="5")
    tiny.node("a", highway="milestone", distance="470").node("b", highway="milestone", distance="480")
    file = tiny.write(tmp_path / "m.osm")
    assert is_at(find("Ruta 5 Norte km 473", "", file), at(3, 0), "street", within=50)
    assert find("Calle 5", "", file).point is None


@pytest.mark.parametrize(
    ("address", "point", "precision"),
    [
        ("Rua das Acácias, 1800", (-29.6781, -51.4414), "house"),
        ("Rua das Acácias, 1800, Centro, 95780-120", (-29.6781, -51.4414), "house"),
        ("Rua dos Ipês, 40, Panorama", (-29.64, -51.455), "street"),
        ("Rua dos Ipês, s/n, Bairro Timbaúva, 95780-000", (-29.66, -51.455), "street"),
        ("Rua dos Ipês, 40, Colonia Panorama", (-29.64, -51.455), "street"),
        ("Rua das Acácias, 1800 e 1802", (-29.6781, -51.4414), "house"),
        ("Linha Bonita", LINHA_BONITA, "locality"),
        ("Rua dos Ipês, 40, 95782-500", (-29.64, -51.455), "street"),
        ("Rua dos Ipês 40 CEP 95781010", (-29.66, -51.455), "street"),
        ("Rua dos Ipês, 95782500", (-29.64, -51.455), "street"),
    ],
)
def test_number_district_and_postcode(address, point, precision):
    assert is_at(find(address), point, precision, within=60)


@pytest.mark.parametrize("cells", [("95780-120",), ("CEP: 95.780-120", ""), ("Rua Nova, 3, 95780-120",)])
def test_a_postcode_stands_in_for_its_street(cells):
    found = find(*cells)
    assert is_at(found, (-29.6781, -51.4538), "street")
    assert "Placed by its postcode, 95780-120" in found.note and "Rua das Acácias" in found.note


@pytest.mark.parametrize(
    ("address", "mapped"),
    [("Calle Mayor 3, 28013", "28013"), ("3 High St, LE15 6AH", "LE15 6AH"), ("Rua Nova 3, 4000-123", "4000-123")],
)
def test_postcodes_of_other_countries_tell_streets_apart(tmp_path, address, mapped):
    tiny = TinyMap(a=(0, 0), b=(0.2, 0), c=(9, 0), d=(9.2, 0)).node("x", (9.1, 0.05), addr__postcode=mapped)
    names = {"name": "Calle Mayor", "alt_name": "High Street", "old_name": "Rua Nova"}
    file = tiny.way("a b", **names).way("c d", **names).write(tmp_path / "m.osm")
    assert is_at(find(address, "", file), at(9.1, 0), "street", within=60)


def test_a_postcode_that_disagrees_is_said():
    assert "The map has its postcode, 95781-010, 2.2 km away." in find("Rua dos Ipês, Panorama, 95781-010").note


def test_a_district_named_as_the_next_town_does_not_move_the_site_there(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(0.2, 0), c=(9, 0), d=(9.2, 0)).way("a b", name="Rua A").way("c d", name="Rua A")
    tiny.node("t", (0, 0.1), place="town", name="Alto").node("u", (9, 0.1), place="town", name="Santa Maria")
    assert is_at(find("Rua A, 3, Santa Maria", "Alto", tiny.write(tmp_path / "m.osm")), at(0.1, 0), "street", within=60)


@pytest.mark.parametrize(
    "numbers", ["600-1234", "600 a 1234", "do nº 600 ao 1.234", "entre 600 y 1234", "del 600 al 1234", "600 to 1234"]
)
def test_a_range_of_numbers_is_placed_at_its_middle(numbers):
    found = find(f"Rua das Acácias, {numbers}")
    assert is_at(found, (-29.678, -51.4505), "street", within=30)
    assert found.note == "Numbers 600 to 1234 are a stretch: placed at 916."


@pytest.mark.parametrize("address", ["Rua das Acácias, 12-14", "Rua das Acácias 12-301", "Rua 5 - 7", "Rua 5, 7 a 9"])
def test_one_building_or_a_flat_is_no_stretch(address):
    assert find(address).precision == "house"


def test_a_crossing_bears_out_a_name_that_would_not_do_alone(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(1, 0), c=(2, 0), d=(1, 1), e=(2, 1), f=(0, 1)).way("a b c", name="Avenida Mauá")
    tiny.way("b d", name="Rua Leonardo Truda").way("c e", name="Rua Vinte e Quatro de Maio").way("a f", name="Rua 40")
    file = tiny.write(tmp_path / "m.osm")
    for typed in ("Av Leonardo Truda", "R Francisco de Leonardo Truda"):
        assert find(f"Av Maua & {typed}", "", file).note == "Read as Avenida Mauá & Rua Leonardo Truda."
        assert find(typed, "", file).point is None
    assert find("Av Maua & R Vinte Quatro de Maio", "", file).point == at(2, 0)
    assert find("Av Maua & Rua 41", "", file).point is None


def test_streets_that_run_together_meet_at_both_ends(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(0.15, 0), c=(0.3, 0), d=(0.45, 0)).way("a b c d", name="Rua A", alt_name="Rua B")
    found = find("Rua A & Rua B", "", tiny.write(tmp_path / "m.osm"))
    assert {offer.point for offer in found.candidates} == {at(0, 0), at(0.45, 0)}


@pytest.mark.parametrize("address", ["95780-120", "ERS-124 km 13", "7C9Q+XX Vale Sereno", "Linha Bonita, interior"])
def test_these_are_found_on_a_large_map_with_no_town(address, monkeypatch):
    on_the_whole = find(address, "")
    monkeypatch.setattr(store, "WHOLE_BYTES", 0)
    assert on_the_whole.point and find(address, "") == on_the_whole


PIECES = """Rua_das_Acácias ERS-124 BR 470 km 12 12,5 + 0 0,0 -29.73 -51.56 29°43' S O lat: long: a ao entre e
    , - ( ) / # 95780-120 CEP 7C9Q+XX 582C7C9Q+XX interior zona_rural
    Linha_Bonita Vale_Sereno x Ruta mile UTM 22J 445843 6710994
    https://maps.google.com/?q= /maps/dir/ !2m2!1d geo: 99999999999999999999 1e400 ² ٣ ½ İ ſ \0 poste"""
WORDS = st.sampled_from([piece.replace("_", " ") for piece in PIECES.split()]) | st.text(max_size=3)
TEXTS = st.builds(str.join, st.sampled_from([" ", "", ", "]), st.lists(WORDS, max_size=7))


@given(TEXTS, TEXTS, TEXTS, st.sampled_from(["", "22S", "EPSG:31982", "x"]))
@settings(max_examples=400)
def test_any_coordinates_give_a_point_an_address_or_a_reason(lat, lon, address, crs):
    for location in (Location(lat, lon, crs, address), Location(lat, crs=crs), Location(crs=crs, address=address)):
        typed = read_typed(location, "")
        assert typed.point or typed.left is not None or typed.note


@pytest.fixture(scope="module")
def finder():
    return Finder(MAP, (), QUIET)


@given(TEXTS.filter(str.strip), st.sampled_from(["", "Vale Sereno"]) | TEXTS)
@settings(max_examples=400)
def test_any_address_gives_a_point_or_a_reason(finder, address, town):
    found = finder.find(Location(address=address, town=town))
    assert found.point or found.note


@given(st.builds(Location, st.just("") | TEXTS, st.just("") | TEXTS, address=TEXTS, town=st.just("") | TEXTS))
@settings(max_examples=100)
def test_any_location_gives_a_point_on_the_globe_or_a_fault(location):
    found = locate({"A": location}, road_file=MAP)
    points = [position.point for position in found.values() if position.point]
    assert len(points) + len(position_faults({"A": location}, found)) == bool(location)
    assert all(abs(lat) <= 90 and abs(lon) <= 180 for lat, lon in points)
