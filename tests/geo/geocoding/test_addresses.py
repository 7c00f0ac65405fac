import gzip

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.geo.geocoding import locate
from geo_scheduler.geo.geocoding.finder import Finder
from geo_scheduler.geo.geocoding.towns import metres
from geo_scheduler.model import QUIET, InputError, Location, Place
from tests.geo.roads.tiny import TinyMap, at


def drawn():
    """Two towns that share street names, and two Bom Jesus, one of them in a state with a boundary."""
    tiny = TinyMap(a=(0, 0), b=(0.4, 0), c=(0.8, 0), d=(0.4, 0.6), e=(10, 0), f=(10.4, 0), g=(10, 0.4), h=(60, 0))
    tiny.way("a b c", name="Rua Sete de Setembro").way("b d", name="Avenida São João").way("c e", name="Rua Itaara")
    tiny.way("e f", name="Rua Sete de Setembro").way("e g", name="Rua das Flores")
    tiny.node("i", (60.4, 0)).way("h i", name="Rua do Porto")
    towns = {"Mogi das Cruzes": (0.3, 0.2), "Itaara": (10.1, 0.1), "Bom Jesus": (60, 0.1)}
    for name, place in towns.items():
        tiny.node(name, place, place="town", name=name)
    tiny.node("twin", (-50, 0), place="village", name="Bom Jesus", is_in__state="SC")
    tiny.node("suburb", (0.5, 0.5), place="suburb", name="Vila Nova")
    for number, east in {"10": 0.1, "30": 0.3, "30A": 0.34, "41-45": 0.5}.items():
        tiny.node(number, (east, 0.01), addr__street="Rua 7 de Setembro", addr__housenumber=number)
    tiny.node("other 10", (10.3, 0.01), addr__street="Rua Sete de Setembro", addr__housenumber="10")
    for name, place in {"p": (50, -9), "q": (70, -9), "r": (70, 9), "s": (50, 9)}.items():
        tiny.node(name, place)
    return tiny.way("p q r s p", highway=None, boundary="administrative", admin_level="4", name="Rio Grande do Sul")


@pytest.fixture(scope="module")
def road_file(tmp_path_factory):
    return drawn().write(tmp_path_factory.mktemp("map") / "map.osm.pbf")


@pytest.fixture(scope="module")
def find(road_file):
    finder = Finder(road_file, (), QUIET)
    return lambda address="", town="", state="": finder.find(Location(address=address, town=town, state=state))


def is_at(found, east, north, precision, within=15):
    return found.precision == precision and metres(found.point, at(east, north))[0] <= within


@pytest.mark.parametrize(
    "cells",
    [
        ("Rua Sete de Setembro 10", "Mogi das Cruzes"),
        ("R. 7 DE SETEMBRO, Nº 10", "MOGI DAS CRUZES"),
        ("10 Sete de Setembro", "Moji das Cruzes"),
        ("10, Rua Sete de Setembro, Mogi das Cruzes",),
        ("rua 7 de setembro 10 mogi das cruzes",),
        ("Mogi das Cruzes, Rua Sete de Setembro 10",),
        ("Rua Sete de Setembro, 10, apto 301 - Centro, Mogi das Cruzes - SP, 08710-000, Brasil",),
        ("Rua Sete de Setembro 10 - Vila Nova", "Mogi das Cruzes/SP"),
        ("Padaria Sol, Rua Sete de Setmbro 10", "08710 Mogi das Cruzes"),
    ],
    ids=" | ".join,
)
def test_each_way_of_writing_one_house(cells, find):
    found = find(*cells)
    assert is_at(found, 0.1, 0.01, "house")
    assert (found.source, found.town) == ("map", "Mogi das Cruzes")


def test_letters_and_ranges_of_numbers(find):
    assert is_at(find("Rua Sete de Setembro 30 a", "Mogi das Cruzes"), 0.34, 0.01, "house")
    assert is_at(find("Rua Sete de Setembro 43", "Mogi das Cruzes"), 0.5, 0.01, "house")


def test_the_town_tells_streets_of_one_name_apart(find):
    assert is_at(find("Rua Sete de Setembro 10", "Itaara"), 10.3, 0.01, "house")
    found = find("Rua Sete de Setembro 10")
    assert (found.point, found.precision) == (None, "ambiguous")
    assert {offer.point for offer in found.candidates} == {at(0.1, 0.01), at(10.3, 0.01)}


def test_a_house_in_one_town_does_not_settle_a_street_that_is_in_two(find):
    assert find("Rua Sete de Setembro 30").precision == "ambiguous"


def test_a_number_that_the_map_lacks_is_placed_between_its_neighbours_and_said(find):
    found = find("Rua Sete de Setembro 20", "Mogi das Cruzes")
    assert is_at(found, 0.2, 0.01, "street")
    assert found.note == "The map has no number 20: placed between 10 and 30."


def test_a_street_alone_is_placed_midway(find):
    assert is_at(find("Av. S. João", "Mogi das Cruzes"), 0.4, 0.3, "street", within=50)


@pytest.mark.parametrize("joint", ["&", "x", "esquina com", "esq.", "con", "and", "Ecke", "/"])
def test_crossings(joint, find):
    assert is_at(find(f"Sete de Setembro {joint} Av. São João", "Mogi das Cruzes"), 0.4, 0, "crossing")


def test_streets_that_do_not_meet_are_no_crossing(find):
    assert find("Rua das Flores x Avenida São João", "Itaara").precision == "town"


def test_a_guess_is_said(find):
    assert find("Rua das Flroes", "Itaara").note == "Read as Rua das Flores, Itaara."
    assert find(town="Itara").note == "Read as Itaara."
    assert find("RUA DAS FLORES", "itaara").note == ""


def test_a_street_of_another_town_falls_back_on_the_town_and_is_offered(find):
    found = find("Rua das Flores 5", "Mogi das Cruzes")
    assert is_at(found, 0.3, 0.2, "town")
    assert "was not found in Mogi das Cruzes" in found.note
    assert [offer.name for offer in found.candidates] == ["Rua das Flores (Itaara)"]


@pytest.mark.parametrize("cells", [("Rua das Flores 5", "Curitiba"), ("Rua das Flores 5, Curitiba",)])
def test_a_town_that_is_not_on_the_map_is_not_ignored(cells, find):
    found = find(*cells)
    assert (found.point, len(found.candidates)) == (None, 1)


def test_a_town_is_not_mistaken_for_the_street_named_after_it(find):
    assert is_at(find("Rua Nenhuma 5, Itaara"), 10.1, 0.1, "town")
    assert is_at(find("Itaara"), 10.1, 0.1, "town")
    assert find("Rua Mogi das Cruzes").point is None


def test_a_locality_belongs_to_its_town(find):
    found = find("Vila Nova", "Mogi das Cruzes")
    assert is_at(found, 0.5, 0.5, "locality")
    assert found.town == "Mogi das Cruzes"


def test_namesakes_are_ambiguous_until_a_state_or_a_street_tells(find):
    assert {offer.state for offer in find(town="Bom Jesus").candidates} == {"Rio Grande do Sul", "SC"}
    for cells in [("", "Bom Jesus", "RS"), ("", "Bom Jesus - RS"), ("Bom Jesus (Rio Grande do Sul)",)]:
        assert is_at(find(*cells), 60, 0.1, "town")
    assert is_at(find("", "Bom Jesus", "Santa Catarina"), -50, 0, "town")
    assert is_at(find("Rua do Porto", "Bom Jesus"), 60.2, 0, "street", within=50)
    assert find("", "Bom Jesus", "PI").point is None
    assert find("Rua do Porto", "Bom Jesus", "SC").precision == "town"


def test_the_users_places_come_first_and_need_no_map(road_file):
    places = [Place("Itaara", at(30, 30)), Place("Linha 7", at(1, 1), "RS"), Place("Linha 7", at(9, 9), "SC")]
    sites = {"A": Location(town="ITAARA"), "B": Location(town="Linha 7", state="sc"), "C": Location(town="Linha 7")}
    for file in (road_file, None):
        found = locate(sites, road_file=file, places=places)
        assert [(one.point, one.source) for one in found.values()] == [
            (at(30, 30), "places"),
            (at(9, 9), "places"),
            (None, "places"),
        ]


def test_coordinates_get_the_town_that_they_lie_in(road_file):
    sites = {name: Location(*map(str, at(east, 0))) for name, east in {"in": 10.5, "out": 30}.items()}
    assert [found.town for found in locate(sites, road_file=road_file).values()] == ["Itaara", ""]


def test_a_boundary_beats_nearness_and_a_town_with_no_point_is_put_among_its_streets(tmp_path):
    tiny = TinyMap(a=(0.2, 0), b=(0.4, 0), c=(-3, 0), d=(-3.2, 0), p=(0, -9), q=(20, -9), r=(20, 9), s=(0, 9))
    tiny.way("a b", name="High Street").way("c d", name="High Street").node("t", (-0.1, 0), place="town", name="Weston")
    tiny.way("p q r s p", highway=None, boundary="administrative", admin_level="8", name="Easton")
    sites = {"E": Location(address="High St", town="Easton"), "T": Location(town="Easton")}
    found = locate(sites | {"W": Location(address="High St", town="Weston")}, road_file=tiny.write(tmp_path / "m.osm"))
    assert is_at(found["E"], 0.3, 0, "street", within=60)
    assert is_at(found["T"], 0.3, 0, "town", within=110)
    assert is_at(found["W"], -3.1, 0, "street", within=60)


def test_a_map_that_names_no_towns_says_that_the_town_was_not_checked(tmp_path):
    file = TinyMap(a=(0, 0), b=(0.1, 0), c=(1, 1)).way("a b c", name="Rua A").write(tmp_path / "m.osm", without="c")
    found = locate({"A": Location(address="Rua A", town="Porto Alegre")}, road_file=file)["A"]
    assert is_at(found, 0.05, 0, "street", within=60)
    assert "Porto Alegre was not checked" in found.note


def test_a_changed_map_is_read_again_and_a_bad_one_is_a_fault(tmp_path):
    file, site = tmp_path / "m.osm", {"A": Location(town="Alto")}
    for east in (1, 2):
        TinyMap().node("t", (east, 0), place="village", name="Alto").write(file)
        assert locate(site, road_file=file)["A"].point == at(east, 0)
    file.write_text("not a map")
    with pytest.raises(InputError, match=r"m\.osm"):
        locate(site, road_file=file)


PIECES = [
    "Rua",
    "Sete",
    "de",
    "7",
    "10",
    "Itaara",
    "Bom Jesus",
    "RS",
    ",",
    "/",
    "x",
    "²",
    "٣",
    "nº",
    "-",
    "{",
    "é",
    "av",
]


@given(*[st.lists(st.sampled_from(PIECES), max_size=7).map(" ".join)] * 3)
@settings(max_examples=150)
def test_any_text_gets_a_point_or_a_reason(road_file, address, town, state):
    for found in locate({"A": Location(address=address, town=town, state=state)}, road_file=road_file).values():
        assert found.point or found.note


def test_a_name_cut_short_is_not_taken_for_a_slip_of_a_shorter_one():
    places = [Place("Triesen", at(0, 0)), Place("Triesenberg", at(3, 0)), Place("North Luffenham", at(9, 0))]
    found = locate({town: Location(town=town) for town in ("Triesenb.", "N Luffenham")}, road_file=None, places=places)
    assert [one.precision for one in found.values()] == ["ambiguous", "town"]


def test_a_state_that_the_map_does_not_mention_is_said(find):
    assert find("", "Itaara", "Lancashire").note == "The map does not say that it is in Lancashire."


def test_a_file_from_an_editor_unsorted_zipped_and_renamed(tmp_path):
    xml = """<osm version="0.6">
    <way id="-9"><nd ref="-1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="Rua A"/></way>
    <node id="2" lat="-30.001" lon="-51"/><node id="-1" lat="-30" lon="-51"/></osm>"""
    (tmp_path / "map (1)").write_bytes(gzip.compress(xml.encode()))
    found = locate({"A": Location(address="Rua A")}, road_file=tmp_path / "map (1)")["A"]
    assert is_at(found, 0, -0.055, "street", within=30)
