import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from geo_scheduler.geo.geocoding import locate, nominatim
from geo_scheduler.model import GeocodingSettings, Location, Place, Point, Position, Watch


def answer(lat=-30.0, rank=30, state="Rio Grande do Sul"):
    address = {"town": "Itaara", "state": state}
    return {"lat": str(lat), "lon": "-51.0", "place_rank": rank, "display_name": f"At {lat}", "address": address}


@pytest.fixture
def server(monkeypatch, tmp_path):
    """A local Nominatim that plays `replies` in turn: answers, raw bytes, an error's status, or None for silence."""
    monkeypatch.setenv("GEO_SCHEDULER_CACHE", str(tmp_path))
    monkeypatch.setattr(nominatim, "GAP_SECONDS", 0)
    over = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            local.asked.append((urlsplit(self.path).path, parse_qs(urlsplit(self.path).query), self.headers))
            if (reply := local.replies.pop(0)) is None:
                over.wait()
                return
            self.send_response(reply if isinstance(reply, int) else 200)
            self.send_header("Retry-After", "0")
            self.end_headers()
            self.wfile.write(reply if isinstance(reply, bytes) else json.dumps(reply).encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as local:
        local.asked, local.replies, local.url = [], [], f"http://127.0.0.1:{local.server_port}"
        threading.Thread(target=local.serve_forever, args=(0.01,), daemon=True).start()
        yield local
        over.set()
        local.shutdown()


def ask(server, *addresses, town="", state="", **options):
    sites = {str(n): Location(address=address, town=town, state=state) for n, address in enumerate(addresses)}
    return list(locate(sites, road_file=None, settings=GeocodingSettings(server.url), **options).values())


def test_it_asks_once_by_free_text_and_says_who_asks(server):
    server.replies = [[answer()]]
    first, same = ask(server, "Rua A & B 1", "Rua A & B 1", town="Itaara")
    assert (first.point, first.precision, first.source, first.town) == ((-30, -51), "house", "nominatim", "Itaara")
    assert same == first == ask(server, "Rua A & B 1", town="Itaara")[0]
    ((path, query, headers),) = server.asked
    assert (path, query["q"], "street" in query) == ("/search", ["Rua A & B 1, Itaara"], False)
    assert headers["User-Agent"].startswith("geo-scheduler")


def test_it_is_asked_only_about_what_the_places_and_the_map_lack(server):
    places, server.replies = [Place("Itaara", Point(-29, -53))], [[answer(rank=16)], [answer(rank=26)]]
    found = ask(server, "", "Rua A", "Rua B", town="Itaara", places=places)
    assert [(one.precision, one.source) for one in found] == [("town", "places")] * 2 + [("street", "nominatim")]
    assert ask(server, "Rua C", watch=Watch(stopped=lambda: True))[0].point is None
    assert len(server.asked) == 2


def test_requests_are_a_second_apart(server, monkeypatch):
    monkeypatch.setattr(nominatim, "GAP_SECONDS", 1.0)
    monkeypatch.setattr(nominatim.time, "monotonic", lambda: 1e9)
    waits, server.replies = [], [[], []]
    for town in "AB":
        nominatim.Nominatim(server.url, sleep=waits.append).improve(Location(town=town), Position(None, "none"))
    assert waits == [0, 1]


def test_an_empty_reply_means_not_found_and_is_remembered(server):
    server.replies = [[]]
    assert ["did not find it either" in ask(server, "Rua A")[0].note for _ in range(2)] == [True, True]


def test_answers_far_apart_are_ambiguous_and_those_together_are_one(server):
    server.replies = [[answer(-30), answer(-29)], [answer(-30, 26), answer(-30.001, 26)]]
    apart, together = ask(server, "Rua A", "Rua B")
    assert (apart.precision, len(apart.candidates), together.point) == ("ambiguous", 2, (-30, -51))


def test_an_answer_in_another_state_or_a_whole_state_is_dropped(server):
    server.replies = [[answer(-27, state="Santa Catarina"), answer(-28, rank=8), answer(-29)]]
    assert ask(server, "Rua A", state="RS")[0].point == (-29, -51)


def test_a_busy_server_gets_one_more_try(server):
    server.replies = [429, [answer()]]
    assert ask(server, "Rua A")[0].point == (-30, -51)


@pytest.mark.parametrize(
    ("replies", "words"),
    [
        ([403], "usage policy"),
        ([429, 429], "usage policy"),
        ([500], "error 500"),
        ([b"<html>"], "could not be read"),
        ([{"error": "no"}], "could not be read"),
        ([[{"lat": "nan", "lon": "1"}]], "could not be read"),
        ([None], "did not answer"),
    ],
)
def test_after_a_failure_it_stops_asking_and_remembers_nothing(replies, words, server, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(nominatim, "TIMEOUT_SECONDS", 0.2 if replies == [None] else 30)
        server.replies = [*replies, [answer()]]
        assert [(found.point, words in found.note) for found in ask(server, "Rua A", "Rua B")] == [(None, True)] * 2
    assert ask(server, "Rua A")[0].point == (-30, -51)
    assert len(server.asked) == len(replies) + 1


def test_a_county_is_no_town_but_a_city_of_its_rank_is(server):
    server.replies = [[answer(rank=12) | {"addresstype": kind}] for kind in ("county", "city")]
    assert [found.precision for found in ask(server, "A", "B")] == ["none", "town"]


@pytest.mark.parametrize(
    ("typed", "state", "is_taken"),
    [
        ("Magallanes", "Región de Magallanes y de la Antártica Chilena", True),
        ("BA", "Buenos Aires", True),
        ("BA", "Bahia", True),
        ("PE", "Pernambuco", True),
        ("MT", "Mato Grosso", True),
        ("Mato Grosso", "Mato Grosso do Sul", False),
        ("PE", "Bahia", False),
        ("Magallanes", "Región de Coquimbo", False),
    ],
)
def test_a_state_may_be_named_otherwise_than_the_server_does(server, typed, state, is_taken):
    server.replies = [[answer(state=state)]]
    assert bool(ask(server, "Rua A", state=typed)[0].point) == is_taken
