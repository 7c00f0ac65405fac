import html
import json
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

import icalendar
import numpy as np
import pytest
import shapely
from geopandas import GeoDataFrame

from geo_scheduler.maps import team_colours
from geo_scheduler.model import Schedule
from geo_scheduler.server.field import days as field_days
from geo_scheduler.server.field.agenda import days_around, next_working_day
from geo_scheduler.server.field.drawing import drawing, nearest_roads
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace.database import dumps
from tests.serving import ask
from tests.small_utility import ODD, ODD_TEAM, SCHEDULE, START, edited, moved, piece, publish

REPORT = {"id": "report-1", "publication": 1, "date": "2041-02-05", "work": "Pole 17", "phase": 1, "status": "done"}
PARTS = ["", "days.json", "map.json", "calendar.ics", "sheet?day=2041-02-05", "manifest.json", "worker.js", "week.pdf"]


@pytest.fixture
def link(site, workspace):
    return f"{site}/field/{workspace.link('Alfa')}/"


def days_at(link, query=""):
    return {day["date"][-2:]: day for day in json.loads(ask(f"{link}days.json?{query}").text)["days"]}


def send(link, **changes):
    response = ask(f"{link}reports", json.dumps(REPORT | changes))
    return response.status, json.loads(response.text)


def marks(link, query=""):
    days = days_at(link, query).items()
    return {(day, stop["work"]): stop["change"] for day, own in days for stop in own["stops"] if "change" in stop}


def test_a_day_has_its_times_stops_outages_and_partners(link, workspace):
    days = days_at(link)
    assert [days[day]["duty"] for day in ("06", "07", "09")] == ["working", "absent", "off"]
    assert (days["05"]["leaves"], days["05"]["returns"], days["08"]["reserve"]) == (7 * 60 + 45, 16 * 60 + 15, 240)
    stops = [(s["work"], s["start"], s["outage"], s["partners"]) for s in days["05"]["stops"]]
    assert stops == [("Pole 17", 480, False, []), ("Feeder 4", 780, True, ["Bravo"])]
    bravo = json.loads(ask(link.replace(workspace.link("Alfa"), workspace.link("Bravo")) + "days.json").text)
    assert bravo["colour"] == team_colours(["Alfa", "Bravo"])["Bravo"]


def test_the_break_shows_on_days_that_span_it(link, workspace):
    calendar = {"break_start": "12:00", "break_minutes": 45}
    workspace.update(lambda tables: replace(tables, settings={**tables.settings, "calendar": calendar}))
    publish(workspace)
    assert [days_at(link)[day]["pause"] for day in ("04", "05", "06")] == [None, [720, 765], None]


def test_a_link_shows_only_its_teams_work_until_it_is_revoked(link, workspace):
    publish(workspace, moved("Bravo's own", 1, 3, "08:00", "10:00"))
    answers = [ask(link + part) for part in PARTS]
    assert {(answer.status, answer.headers["referrer-policy"]) for answer in answers} == {(200, "same-origin")}
    everything = "".join(answer.text for answer in answers)
    assert "Calle Uno" in everything and not re.search(r"s own|Calle Cuatro|s eyes", everything)
    workspace.revoke("Alfa")
    assert {ask(link + part).status for part in PARTS} == {404}
    assert send(link) == (404, {"gone": True})
    assert "Ask your supervisor for a new one" in ask(link, accept="text/html").text


def test_a_draft_is_not_shown_and_an_unchanged_schedule_is_not_sent_again(link, workspace):
    tag = ask(f"{link}days.json").headers["etag"]
    draft = workspace.save_schedule(replace(workspace.load(1), schedule=Schedule()), workspace.tables())
    assert ask(f"{link}days.json", if_none_match=tag).status == 304
    workspace.publish(draft)
    assert ask(f"{link}days.json", if_none_match=tag).status == 200


def test_a_team_that_the_published_schedule_lacks_is_told_so(site, workspace):
    link = f"{site}/field/{workspace.link('Delta')}/"
    assert json.loads(ask(f"{link}days.json").text)["days"] is None
    assert all("No schedule has been published" in ask(link + part).text for part in ("sheet", "calendar.ics"))


def test_what_changed_since_the_last_publication_is_marked(link, workspace):
    assert marks(link) == {}
    workspace.update(lambda tables: edited(tables, "works", "Feeder 4", address="Calle Dos 400"))
    schedule = moved("Meter 9", 1, 2, "08:30", "11:30")
    schedule = moved("Pole 17", 1, 1, "10:30", "12:30", teams=("Bravo",), schedule=schedule)
    schedule = moved("Bravo's own", 1, 1, "09:00", "11:00", teams=("Alfa",), schedule=schedule)
    publish(workspace, moved("Feeder 4", 2, 7, "09:00", "11:00", schedule=schedule))
    assert marks(link) == {
        ("05", "Bravo's own"): {"kind": "new"},
        ("05", "Feeder 4"): {"kind": "changed", "what": ["place"], "start": 780, "end": 960},
        ("06", "Meter 9"): {"kind": "moved", "from": "2041-02-04"},
        ("11", "Feeder 4"): {"kind": "changed", "what": ["time", "place"], "start": 480, "end": 600},
    }
    days = days_at(link)
    assert [(gone["work"], gone.get("moved_to")) for day in days.values() for gone in day["removed"]] == [
        ("Meter 9", "2041-02-06"),
        ("Pole 17", None),
    ]
    assert (days["05"]["left_at"], days["05"]["leaves"]) == (7 * 60 + 45, 8 * 60 + 45)


def test_a_released_page_that_missed_a_publication_is_shown_all_that_changed(link, workspace):
    for _ in range(2):
        publish(workspace, moved("Meter 9", 1, 2, "08:30", "11:30"))
    assert marks(link) == marks(link, "held=2") == marks(link, "held=nonsense") == {}
    assert list(marks(link, "held=1")) == list(marks(link, "held=3&compared_with=1")) == [("06", "Meter 9")]


def test_a_report_sent_many_times_at_once_arrives_once(link, workspace):
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: send(link, status="partly", minutes_left=50, reason="=Rain\n"), range(6)))
    assert answers == [(200, {"received": "report-1"})] * 6
    (report,) = build_problem(workspace.tables()).progress
    assert (report.day, report.work, report.phase, report.team) == (date(2041, 2, 5), "Pole 17", 1, "Alfa")
    assert (report.status, report.minutes_left, report.minutes, report.reason) == ("partly", 50, 120, "=Rain")


def test_a_correction_counts_even_if_the_first_report_comes_again(link):
    send(link)
    send(link, id="report-2", status="not_done", reason=ODD)
    send(link)
    assert days_at(link)["05"]["stops"][0]["report"] == {"status": "not_done", "hours_left": "", "reason": ODD}


def test_a_report_that_waited_is_taken_after_its_stop_has_moved(link, workspace):
    publish(workspace, moved("Pole 17", 1, 2, "08:00", "10:00", teams=("Bravo",)))
    assert [send(link, publication=number)[0] for number in (2, 1)] == [422, 200]


def test_a_bad_report_is_refused_in_words_and_stores_nothing(link, workspace):
    unreadable = [{"id": None}, {"status": "maybe"}, {"status": ["done"]}, {"reason": 7}, {"reason": "x" * 501}]
    not_ours = [{"work": "Bravo's own"}, {"date": "2041-02-06"}, {"phase": 2}, {"publication": 9}, {"work": {}}]
    no_hours = [{"status": "partly", "minutes_left": left} for left in (None, 0, -5, True, "60", 1.5, 10**9)]
    for words, bad in {
        "could not be read": [*unreadable, {"padding": "x" * 20_000}],
        "not in your team's schedule": not_ours,
        "Give the hours left": no_hours,
        "Say why": [{"status": "not_done", "reason": " "}],
    }.items():
        for changes in bad:
            status, answer = send(link, **changes)
            assert status == 422 and words in answer["refused"]["en"], changes
    assert {ask(f"{link}reports", body).status for body in (b"\xff", b"[]", b"[" * 9000)} == {422}
    assert workspace.tables().record.reports == ()


def test_a_report_on_a_deleted_work_is_kept_and_does_not_spoil_the_tables(link, workspace):
    workspace.update(lambda t: t.with_rows("works", t.rows("works")[1:]).with_rows("phases", t.rows("phases")[1:]))
    assert send(link) == (200, {"received": "report-1"})
    assert [report.work for report in build_problem(workspace.tables()).progress] == ["Pole 17"]
    assert (
        send(link, id="report-2", phase=2)[1]["refused"]["pt_BR"]
        == "Esta parada não está na programação da sua equipe."
    )


def test_the_calendar_feed_follows_the_publications(link, workspace):
    def meter():
        events = icalendar.Calendar.from_ical(ask(f"{link}calendar.ics").text).walk("VEVENT")
        return next(
            (event["uid"], event["sequence"], str(event.start)) for event in events if "Meter" in event["summary"]
        )

    uid, *first = meter()
    publish(workspace, moved("Meter 9", 1, 2, "08:30", "11:30"))
    assert (first, meter()) == ([1, "2041-02-04 11:30:00+00:00"], (uid, 2, "2041-02-06 11:30:00+00:00"))


def test_day_sheets_show_names_as_typed_and_a_night_past_midnight(site, link, workspace):
    publish(workspace, moved(ODD, 1, 2, "23:00", "25:00"))
    sheets = ask(f"{site}/sheets?day=2041-02-06&lang=pt_BR").text
    assert sheets.count("<article>") == 3 and "<script>alert" not in sheets
    for words in (f"<h1>{ODD_TEAM}</h1>", f"23:00–01:00 (dia seguinte) · {ODD}", f"D {ODD}", f"Com {ODD_TEAM}"):
        assert words in html.unescape(sheets)
    assert "Meter 9" in ask(f"{link}sheet").text
    assert {ask(f"{link}sheet?day={day}").status for day in ("soon", "2041-03-01")} == {404}


def test_the_next_working_day_skips_absences_and_weekends_but_not_a_sunday_outage(workspace):
    result = workspace.load(1)
    days = [next_working_day(result, "Alfa", date(2041, 2, today)).day for today in (1, 4, 6, 8, 28)]
    assert days == [4, 5, 8, 11, 22]
    sunday = replace(SCHEDULE, pieces=(piece("Pole 17", 1, 6, ("Alfa",), "08:00", "10:00"),))
    assert next_working_day(replace(result, schedule=sunday), "Alfa", date(2041, 2, 8)).day == 10


@pytest.mark.parametrize(
    ("today", "first", "last"), [((2030, 1, 1), 4, 17), ((2041, 2, 19), 11, 22), ((2050, 1, 1), 11, 22)]
)
def test_the_days_sent_are_those_nearest_to_today(workspace, today, first, last):
    days = days_around(workspace.load(1), date(*today), weeks=1)
    assert (days[0], days[-1]) == (date(2041, 2, first), date(2041, 2, last))


def test_a_crowded_agenda_is_cut_to_fewer_weeks(link, monkeypatch):
    assert list(days_at(link))[-1] == "22"
    monkeypatch.setattr(field_days, "AGENDA_BYTES", 1000)
    assert list(days_at(link))[-1] == "17"


def test_a_dense_map_keeps_main_roads_and_the_streets_by_the_stops_within_its_budget():
    corners = np.random.default_rng(1).uniform(0, 0.2, (5000, 2))
    ranks = np.where(np.arange(5000) < 50, 0, 3)
    background = GeoDataFrame({"rank": ranks}, geometry=shapely.linestrings(np.stack([corners, corners + 1e-3], 1)))
    roads = nearest_roads(background, np.array([[0.05, 0.15]]), 10_000)
    assert 9000 < len(dumps(roads)) <= 10_000 and len(roads[0]) == 50
    assert max(np.hypot(line[0] - 5000, line[1] - 15_000) for line in roads[3]) < 4000


def test_many_main_roads_do_not_crowd_out_the_streets_by_the_stops():
    corners = np.random.default_rng(1).uniform(0, 0.2, (5000, 2))
    lines = shapely.linestrings(np.stack([corners, corners + 1e-3], 1))
    roads = nearest_roads(GeoDataFrame({"rank": [0, 3] * 2500}, geometry=lines), np.array([[0.1, 0.1]]), 10_000)
    assert len(roads[3]) > len(roads[0]) / 2


def test_long_winding_routes_are_simplified_to_fit(workspace):
    winding = tuple(map(tuple, np.random.default_rng(1).normal(0, 3e-4, (5000, 2)).cumsum(axis=0)))
    result = replace(workspace.load(1), lines={("La Serena", "Meter 9"): winding})
    drawn = drawing(result, "Alfa", [START], 3000)
    assert len(dumps(drawn)) < 3000 and len(drawn["legs"][0][2]) > 100
