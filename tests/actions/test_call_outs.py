"""An emergency in a live workspace: the record, the accounts and the tablet agree on the day that it leaves."""

from dataclasses import replace
from datetime import datetime

from geo_scheduler import pipeline
from geo_scheduler.actions import mishaps
from geo_scheduler.model import Announced, Break, clock
from geo_scheduler.operations.emergencies import Emergency
from geo_scheduler.server.field.agenda import agenda
from geo_scheduler.tables.editing import followed_through
from tests.actions.office import Office, day, job
from tests.builders import at

LUNCH = {"calendar.break_minutes": 60}


def call_out(office, place, hours):
    """Send the first choice now. Return it, and the draft."""
    emergency = Emergency(place, datetime.combine(office.now.date(), office.now.time()), hours)
    call = mishaps.rank(office.workspace, emergency, office.workspace.published().schedule)
    choice = call.ranking.choices[0]
    mishap, settled = mishaps.send(office.workspace, call, choice)
    return choice, office.draft(previous=settled, mishaps=[mishap])


def minutes(office, work):
    return [((piece.day - day(0)).days, piece.minutes) for piece in office.pieces(work)]


def test_a_job_that_is_left_and_taken_up_again_is_neither_lost_nor_done_twice(tmp_path):
    office = Office(tmp_path, job("A", 7), teams=["T1"], settings=LUNCH)
    office.publish()
    choice, draft = call_out(office.at(0, "10:00"), "A", 2.5)
    assert set(office.told()) == set(choice.day_after)
    office.publish(draft)
    assert minutes(office, "A") == [(0, 120), (0, 198), (1, 102)]

    (shown,) = agenda(office.result(), "T1", [day(0)])["days"]
    assert [(clock(stop["start"]), "resumed" in stop) for stop in shown["stops"]] == [
        ("08:00", True),
        ("10:00", False),
        ("13:30", False),
    ]
    assert (shown["pause"], shown["overtime"]) == ([at("12:30"), at("13:30")], 0)

    office.at(0).report(office.pieces("A")[1], "partly", left=30)
    office.publish()
    assert minutes(office, "A")[2:] == [(1, 102 + 30)]


def test_tomorrows_work_that_is_done_today_leaves_tomorrow_and_comes_back_if_it_is_taken_back(tmp_path):
    works = job("A", 2, fixed_date=day(0), outage="false"), job("B", 2), job("C", 2)
    stock = [{"item": "pole", "quantity": 1}]
    needs = [{"work": name, "item": "pole", "quantity": 1} for name in "BC"]
    items = [{"item": "pole", "lead_days": 1}]
    pins = [{"work": "B", "phase": 1, "date": day(1)}]
    office = Office(tmp_path, *works, teams=["T1"], settings=LUNCH, stock=stock, needs=needs, items=items, pins=pins)
    office.publish()
    office.workspace.update(lambda tables: tables.without("pins"))
    before = [(piece, piece.breaks) for piece in office.at(0, "10:00").told()]

    choice, draft = call_out(office, "A", 1)
    assert choice.next_works == ("B",)  # C's pole has yet to come
    assert (office.days("B", draft), len(office.days("C", draft))) == ([0], 1)
    mishaps.discard(office.workspace, draft, take_back=True)
    assert [(piece, piece.breaks) for piece in office.told()] == before
    office.publish()
    assert minutes(office, "B") == [(1, 120)]


def test_the_record_keeps_breaks_and_windows_under_a_teams_new_name(tmp_path):
    office = Office(tmp_path, job("O", 2, fixed_date=day(0), shift="09:00"), teams=["T1"], settings=LUNCH)
    made = office.result(office.draft())
    pause = Break(at("11:10"), at("12:10"))
    window = Announced(at("08:30"), at("12:00"))
    pieces = tuple(replace(piece, breaks={"T1": pause}, announced=window) for piece in made.schedule.pieces)
    edited = pipeline.assess(made.case, replace(made.schedule, pieces=pieces))
    office.workspace.publish(office.workspace.save_schedule(edited, office.workspace.tables()))
    office.at(1).publish()
    office.workspace.update(
        lambda tables: followed_through(
            tables.with_rows("teams", [{"team": "Alfa", "base": "Base"}]), "teams", {"T1": "Alfa"}, set()
        )
    )
    (told,) = office.workspace.tables().record.told
    assert (told.breaks, told.announced) == ({"Alfa": pause}, window)
