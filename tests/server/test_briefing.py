"""What a lead is told of a job, on the page and in the forms that need no tablet."""

import html
import json
import re
import subprocess
from dataclasses import replace
from datetime import date
from urllib.parse import parse_qs, urlsplit

import pytest

from geo_scheduler.actions.job_details import choose_columns, is_always_shown
from geo_scheduler.server.field.agenda import agenda, day_to_open, work_of
from geo_scheduler.server.field.briefing import Briefing
from geo_scheduler.server.field.message import day_message, whatsapp_link
from geo_scheduler.server.field.phones import phones_in
from geo_scheduler.server.field.week_file import week_file
from tests.actions.office import Office, day, job
from tests.briefed import IN_TWO_PARTS, briefed_workspace, send_to_an_emergency
from tests.serving import ask, program
from tests.small_utility import ODD, ODD_TEAM, edited, moved, publish

TUESDAY, WEDNESDAY = date(2041, 2, 5), date(2041, 2, 6)


@pytest.fixture
def workspace(tmp_path):
    return briefed_workspace(tmp_path)


def briefing(workspace, language="en"):
    return Briefing.of(workspace, workspace.published(), language)


def text_of(pdf):
    found = subprocess.run([program("pdftotext"), "-raw", "-", "-"], input=pdf, capture_output=True, check=True)
    return " ".join(found.stdout.decode().split())


@pytest.mark.parametrize(
    ("contact", "dialled"),
    [
        ("Sra. Rojas +56 9 5550 0117", ["+56955500117"]),
        ("(51) 99555-0117 / 3555-0118", ["51995550117", "35550118"]),
        ("99555-0117/99555-0118", ["995550117", "995550118"]),
        ("995550117 995550118", ["995550117", "995550118"]),
        ("555 0117 - 555 0118", ["5550117", "5550118"]),
        ("51 - 3555 0118", ["5135550118"]),
        ("+44 (0)20 7946 0958 ext. 12", ["+442079460958"]),
        ("Ana 555-0117 9:00-17:00", ["5550117"]),
        ("Tel.555.0117, from 2027-03-01 or 01/03/2027, flat 12", ["5550117"]),
        ("Ask at the gate", []),
    ],
)
def test_the_numbers_in_a_contact(contact, dialled):
    assert [number for _, number in phones_in(contact)] == dialled


def test_which_headings_are_shown_unasked():
    shown = ["contact", "Tel. cliente", "Nº de teléfono", "Phone2", "customer_phone", "OBSERVAÇÕES", "notes"]
    kept = ["Internal notes", "Nota", "Hotel", "Mobile crane", "Data do contato", "Cost"]
    assert list(filter(is_always_shown, shown + kept)) == shown


def test_of_the_offices_own_columns_a_team_gets_contact_notes_and_the_chosen_ones(site, workspace):
    link = f"{site}/field/{workspace.link('Alfa')}/"

    def every_form():
        sheet = html.unescape(ask(f"{link}sheet?day={TUESDAY}").text)
        week = text_of(ask(f"{link}week.pdf?day={TUESDAY}").body)
        return [ask(f"{link}days.json").text, sheet, week, day_message(briefing(workspace), "Alfa", TUESDAY)]

    for form in every_form():
        assert "+56 9 5550 0117" in form and "Loose dog" in form and "Concrete pole" in form
        assert "Gate" not in form and "Cost" not in form
    choose_columns(workspace, ["Gate"])
    assert all("4711" in form and "Cost" not in form for form in every_form())


def test_a_phases_own_notes_are_on_its_stops_alone_and_a_new_note_is_marked(site, workspace):
    link = f"{site}/field/{workspace.link('Alfa')}/"
    phases = [{**row, "obs": "Live line" * (row["phase"] == "2")} for row in workspace.rows("phases")]
    workspace.update(lambda t: edited(t.with_rows("phases", phases), "works", "Feeder 4", Notes="Steep"))
    publish(workspace, IN_TWO_PARTS)
    own = json.loads(ask(f"{link}days.json?tablet=a").text)
    stops = [stop for one in own["days"] for stop in one["stops"] if stop["work"] == "Feeder 4"]
    assert [work_of(own, stop)["remarks"] for stop in stops] == [["Steep"], ["Steep", "Live line"]]
    assert [stop["change"]["what"] for stop in stops] == [["remarks"]] * 2


def test_materials_are_loaded_once_by_the_lead_team_and_added_up(workspace):
    def load(team, on):
        (one,) = agenda(workspace.load(1), team, [on])["days"]
        return [tuple(item.values()) for item in one.get("load", ())]

    assert load("Alfa", TUESDAY) == [("Concrete pole", 1, "each"), ("Cable", 312.5, "m")]
    assert load("Bravo", TUESDAY) == load("Alfa", WEDNESDAY) == load("Alfa", date(2041, 2, 11)) == []


def parts(office, work):
    days = agenda(office.result(), "T1", [day(n) for n in range(19)])["days"]
    return [
        ((date.fromisoformat(one["date"]) - day(0)).days, stop.get("part"), stop.get("goes_on", "no"), "load" in one)
        for one in days
        for stop in one["stops"]
        if stop["work"] == work
    ]


def test_parts_are_counted_over_replans_and_a_day_lost_is_no_part(tmp_path):
    stock = {"items": [{"item": "Cable"}], "needs": [{"work": "Long", "item": "Cable", "quantity": 5}]}
    office = Office(tmp_path, job("Long", 18), teams=("T1",), stock=[{"item": "Cable", "quantity": 9}], **stock)
    office.publish(method="classic")
    assert parts(office, "Long") == [
        (0, [1, 3], str(day(1)), True),
        (1, [2, 3], str(day(2)), False),
        (2, [3, 3], "no", False),
    ]
    office.at(0).report(office.pieces("Long")[0], "not_done", reason="Rain")
    office.publish(method="classic")
    assert [(n, part, load) for n, part, _, load in parts(office, "Long") if n] == [
        (1, [1, 3], True),
        (2, [2, 3], False),
        (3, [3, 3], False),
    ]


def test_a_job_whose_rest_is_not_planned_does_not_read_as_finished(workspace):
    publish(workspace, replace(IN_TWO_PARTS, pieces=IN_TWO_PARTS.pieces[:-2]))
    message = day_message(briefing(workspace), "Alfa", TUESDAY)
    assert message.count("Not the whole job. The rest is yet to be planned.") == 2
    assert message.count("with more to come") == 1
    assert "Not the whole job" not in day_message(briefing(workspace), "Alfa", date(2041, 2, 4))


def test_a_job_that_continues_on_the_same_day_says_so(workspace):
    publish(workspace, moved("Feeder 4", 2, 1, "16:00", "18:00", schedule=IN_TWO_PARTS))
    assert day_message(briefing(workspace), "Alfa", TUESDAY).count("It continues later in the day.") == 1


def test_the_days_message(workspace):
    send_to_an_emergency(workspace)
    message = day_message(briefing(workspace), "Alfa", TUESDAY)
    heading, load, pole, emergency, feeder, published = message.split("\n\n")
    assert heading == "*Alfa · Tue 5 Feb 2041*\nLeave the base at 07:45\nBack at 16:15\nBreak 12:00–12:45"
    assert load == "*To load before leaving*\n• Concrete pole: 1 each\n• Cable: 312.5 m"
    assert pole.splitlines() == [
        "*1) 08:00–10:00 · Pole 17*",
        "⚠️ Loose dog. Sound the horn.",
        "Replace the pole",
        "Calle Uno 17",
        "Contact: Sra. Rojas +56 9 5550 0117",
        "Part 1 of 2 · Drive 15 min",
        "Not the whole job. It continues on Wed 6 Feb.",
        "https://www.google.com/maps/dir/?api=1&destination=-29.885000,-71.243000",
    ]
    assert emergency.startswith("🚨 *EMERGENCY*\n*2) 10:30–11:30 · Fallen line*")
    assert "Outage · Window for customers: 13:00–16:30" in feeder
    assert published == "Published Mon 21 Dec, 02:00"
    assert parse_qs(urlsplit(whatsapp_link(message)).query) == {"text": [message]}
    assert "Cable: 312,5 m" in day_message(briefing(workspace, "pt_BR"), "Alfa", TUESDAY)
    assert "\nAbsent\n" in day_message(briefing(workspace), "Alfa", date(2041, 2, 7))


def test_the_weeks_file_is_small_and_has_its_maps_and_links_inside(tmp_path):
    workspace = briefed_workspace(tmp_path, roads=True)
    send_to_an_emergency(workspace)
    pdf = week_file(briefing(workspace), "Alfa", WEDNESDAY)
    text = text_of(pdf)
    assert len(pdf) < 200_000 and "Week of 4 Feb to 10 Feb" in text and "EMERGENCY" in text
    assert "Phase 2 of 2" not in text and "Bravo's own" not in text
    assert text.count("© OpenStreetMap contributors") == 3 + 5  # a route for each day, and a map for each stop
    links = re.findall(rb"/URI \((.*?)\)", pdf)
    assert (links.count(b"tel:+56955500117"), sum(b"destination=-29." in link for link in links)) == (2, 5)

    drawn = subprocess.run(
        [program("pdftocairo"), "-svg", "-f", "2", "-l", "2", "-", "-"], input=pdf, capture_output=True
    )
    assert drawn.stdout.count(b"stroke-linejoin") > 300  # the roads


def test_the_weeks_file_keeps_text_as_typed_and_shows_what_its_font_lacks(workspace):
    typed = "Łódź {nb} **x** 電 " + "y" * 300 + " end" * 2000
    workspace.update(lambda tables: edited(tables, "works", ODD, Notes=typed))
    publish(workspace, IN_TWO_PARTS)
    text = text_of(week_file(briefing(workspace, "pt_BR"), ODD_TEAM, TUESDAY))
    assert f"D {ODD}" in text and "Łódź {nb} **x** \ufffd" in text and text.count("end") == 2000


@pytest.mark.parametrize(("now", "opened"), [("05T06:00", 5), ("05T16:10", 5), ("05T16:20", 6), ("07T09:00", 8)])
def test_the_day_to_send_is_today_until_the_team_is_due_back(workspace, monkeypatch, now, opened):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", f"2041-02-{now}-03:00")
    assert day_to_open(workspace.load(1), "Alfa").day == opened
