"""Marking outages, accepting a new date, and part of a day off."""

from datetime import time

import pytest

from geo_scheduler.actions import mishaps
from tests.actions.office import Office, day, job
from tests.actions.test_linked_weeks import neighbours
from tests.dashboard.apps import click, open_page, sound, tab


@pytest.fixture
def office(tmp_path, monkeypatch):
    office = Office(tmp_path, job("Cut", 2, fixed_date=day(2), notice_days=3, customers=40), teams=("T1",))
    office.publish()
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    return office


def is_said_to_be_behind(monkeypatch, office):
    return any(
        "have changed since" in text.value for text in open_page(monkeypatch, office.workspace, "board").markdown
    )


def test_a_mark_is_saved_and_undone_and_leaves_the_published_schedule_up_to_date(monkeypatch, office):
    app = tab(open_page(monkeypatch, office.workspace, "today"), "today", "Outages")
    assert "40" in [text.value for text in app.markdown]
    click(app, "Mark as announced")
    row = {"work": "Cut", "phase": "1", "date": str(day(2)), "start": "08:00", "end": "10:30"}
    assert office.workspace.rows("announcements") == (row,)
    assert not is_said_to_be_behind(monkeypatch, office)
    click(tab(app, "today", "Outages"), "Undo the mark")
    assert office.workspace.rows("announcements") == ()
    office.send(job("New"))
    assert is_said_to_be_behind(monkeypatch, office)


def test_a_lost_outage_is_said_first_and_its_new_date_is_one_click(monkeypatch, office, at_once):
    mishaps.call_off_day(office.workspace, day(2))
    app = open_page(monkeypatch, office.workspace, "today")
    app.session_state["shown"] = office.draft()
    assert "is not kept" in sound(app.run()).error[0].value
    click(app, "Accept")
    (draft,) = at_once
    assert office.days("Cut", draft) == [3]
    app.session_state["shown"] = draft
    assert "is now on Thu 4 Mar" in sound(app.run()).error[0].value
    assert list(app.success) == []


def test_an_absence_may_be_part_of_a_day(monkeypatch, office, at_once):
    app = tab(open_page(monkeypatch, office.workspace, "today"), "today", "Rain or absence")
    app.time_input[0].set_value(time(13))
    app.time_input[1].set_value(time(9))
    click(tab(app, "today", "Rain or absence"), "Record the absence and replan")
    assert (office.workspace.rows("absences"), at_once) == ((), [])
    tab(app, "today", "Rain or absence").time_input[1].set_value(time(15))
    click(tab(app, "today", "Rain or absence"), "Record the absence and replan")
    (row,) = office.workspace.rows("absences")
    assert (row["first_day"], row["last_day"]) == (f"{day(0)} 13:00", f"{day(0)} 15:00")


def test_a_suggestion_is_grouped_in_one_click_and_then_has_one_mark(tmp_path, monkeypatch, at_once):
    office = neighbours(tmp_path)
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    click(tab(open_page(monkeypatch, office.workspace, "today"), "today", "Outages"), "Group them")
    (draft,) = at_once
    assert office.days("A", draft) == office.days("B", draft)
    office.publish(draft)
    app = tab(open_page(monkeypatch, office.workspace, "today"), "today", "Outages")
    assert [text.value for text in app.markdown].count("50") == 1
    click(app, "Mark as announced")
    assert len({(row["date"], row["start"], row["end"]) for row in office.workspace.rows("announcements")}) == 1
    assert len(office.workspace.rows("announcements")) == 2
