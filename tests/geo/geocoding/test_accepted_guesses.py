"""What a supervisor is told of a doubtful site, and what becomes of it once they accept the guess."""

import pytest

from geo_scheduler.geo.geocoding import locate, spelt_out
from geo_scheduler.geo.geocoding.street_names import Fit, StreetNames
from geo_scheduler.geo.geocoding.words import words_of
from geo_scheduler.model import Location, Point
from tests.geo.geocoding.test_as_offices_write import MAP, find


def corrected(address, point):
    where = {"A": Location(address=address, town="Vale Sereno")}
    return locate(where, road_file=MAP, corrections={"A": Point(round(point.lat, 6), round(point.lon, 6))})["A"]


@pytest.mark.parametrize(("address", "precision"), [("Rua das Acácias, 9999", "street"), ("Rua Nenhuma, 1", "town")])
def test_an_accepted_guess_is_no_more_exact_than_it_was_but_a_click_is(address, precision):
    guess = find(address)
    accepted = corrected(address, guess.stop or guess.point)
    assert (accepted.precision, accepted.source, accepted.note) == (precision, "correction", "")
    assert corrected(address, Point(guess.point.lat + 0.0002, guess.point.lon)).precision == "coordinates"


def test_coordinates_are_given_only_where_there_is_no_map_to_choose_on():
    found = find("Passo Fundo, interior")
    point = found.candidates[0].point
    assert "[" not in found.note
    assert f"[{point.lat:.4f}, {point.lon:.4f}]" in spelt_out({"A": found})["A"].note


@pytest.mark.parametrize(
    ("typed", "mapped"),
    [
        *((typed, "Autauga County 14") for typed in ("CR 14", "Co. Rd. 14", "County Rd 14 S", "County Road 14")),
        *((typed, "SR 14") for typed in ("Hwy 14 W", "Highway 14 West")),
    ],
)
def test_a_countys_road_is_told_from_the_states_of_the_same_number(typed, mapped):
    names = ["Autauga County 14", "SR 14", "Autauga County 41"]
    fits = StreetNames(names).matching(words_of(typed))
    assert [names[number] for number, fit in fits.items() if fit <= Fit.NO_KIND] == [mapped]
