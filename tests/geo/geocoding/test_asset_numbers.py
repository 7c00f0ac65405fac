"""Poles and transformers in the `places` table."""

import pytest

from geo_scheduler import pipeline
from geo_scheduler.geo.geocoding import locate, position_faults
from geo_scheduler.geo.own_places import assets, localities
from geo_scheduler.model import Location, Place, Point, Tables
from geo_scheduler.tables import build_problem
from tests.geo.geocoding.test_as_offices_write import MAP

NAMES = ["P-012345", "P-012346", "TR 4471", "Poste 77", "Trafo 77", "1234", "12-345", "Linha 7"]
PLACES = {name: Place(name, Point(-29.68, -51.5 - n / 100)) for n, name in enumerate(NAMES)}


def find(address="", town=""):
    return locate({"A": Location(address=address, town=town)}, road_file=MAP, places=PLACES.values())["A"]


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("P-012345", "P-012345"),
        ("p 012346", "P-012346"),
        ("tr4471", "TR 4471"),
        ("Transformador nº TR-4471", "TR 4471"),
        ("Troca do poste P012345, Rua das Acácias, 600", "P-012345"),
        ("Linha Bonita - TR 4471", "TR 4471"),
        ("Pole #77", "Poste 77"),
        ("Cambio de transformador 77", "Trafo 77"),
        ("1234", "1234"),
        ("Poste 1234", "1234"),
    ],
)
def test_a_number_is_found_however_it_is_spaced_or_labelled(typed, name):
    found = find(typed, "Vale Sereno")
    assert (found.point, found.precision, found.source) == (PLACES[name].point, "coordinates", "places")
    assert (found.town, found.note) == ("Vale Sereno", "")


def test_it_may_be_given_as_the_town():
    assert find(town="P-012345").point == PLACES["P-012345"].point


@pytest.mark.parametrize(
    "typed", ["P-012347", "P-12345", "P-012354", "P-01234", "TR 447", "Poste 78", "123-45", "12345"]
)
@pytest.mark.parametrize("town", ["", "Vale Sereno"])
def test_a_number_that_is_only_like_one_is_not_found(typed, town):
    found = find(typed, town)
    assert (found.point, found.candidates) == (None, ())
    (fault,) = position_faults({"A": Location(address=typed)}, {"A": found})
    assert "must match exactly" in fault.problem and "Check the number" in fault.cure


def test_other_letters_are_another_asset():
    assert find("TF 4471").point is None and find(town="PP-012345").point is None


def test_a_pole_and_a_transformer_of_one_number_are_ambiguous():
    assert len(find("77").candidates) == 2


def test_a_house_number_is_no_pole_and_an_unknown_pole_gives_way_to_its_address():
    assert find("Rua das Acácias, 1234", "Vale Sereno").precision == "house"
    found = find("Poste 99, Rua das Acácias, 1234", "Vale Sereno")
    assert found.precision == "house" and "“POSTE 99” is not among your own places" in found.note


def test_localities_with_numbers_stay_localities_unless_they_are_hundreds():
    towns = [Place(name, Point(1, 1)) for name in ("Linha 7", "Km 140", "Villa 2000", "Linha 15 de Novembro", "Postes")]
    many = [Place(f"Ponto {n}", Point(1, 1)) for n in range(300)]
    assert (localities(towns + many), assets(towns + many)) == (towns, many)


def test_assets_get_no_region_and_those_at_zero_are_left_out():
    rows = [{"place": name, "lat": str(place.point.lat), "lon": str(place.point.lon)} for name, place in PLACES.items()]
    tables = Tables(settings={"roads": {"file": str(MAP)}})
    tables = tables.with_rows("places", [*rows, {"place": "P-000001", "lat": "0", "lon": "0"}])
    tables = tables.with_rows("bases", [{"base": "B", "town": "Vale Sereno"}])
    tables = tables.with_rows("works", [{"work": "W", "address": "P-012345"}])
    known = pipeline.survey(build_problem(tables, sites_only=True))
    assert set(known.regions.of_site) == {"B", "W", "Linha 7"}
    assert "These places are at 0, 0, and are left out: P-000001." in known.problem.notes
