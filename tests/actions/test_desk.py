"""What is done at the desk: moving, undoing, adding, finding, reading before publishing, and the morning's list."""

import json
from dataclasses import replace

import pytest

from geo_scheduler.actions import adding, board, by_hand, drafts, finding, mishaps, morning, outages, planning, status
from geo_scheduler.actions.adding import NewWork
from geo_scheduler.actions.consequences import consequences_of
from geo_scheduler.actions.works import edit_work
from geo_scheduler.model import InputError
from geo_scheduler.scheduling.placing import with_room
from tests.actions.office import Office, day, job


def on(n, name, hours=4, **more):
    """A work that can be on that day, and no sooner."""
    return job(name, hours, materials_date=day(n), **more)


def published(tmp_path, *works, **more):
    office = Office(tmp_path, *works, **more)
    office.publish()
    return office


def live(office):
    return office.workspace.published().schedule


def drag(office, schedule, work, team, n):
    desk = board.open_desk(office.workspace, schedule)
    held = desk.placer.diary.by_work[work][0]
    step = board.move(office.workspace, desk, held, with_room(desk.placer, held, [team], day(n)))
    return step.draft or office.draft(**step.to_replan)


def where(office, work, schedule):
    return [(piece.teams[0], (piece.day - day(0)).days) for piece in office.pieces(work, schedule)]


def test_a_move_days_after_publishing_is_published_as_it_was_seen_with_no_search(tmp_path):
    office = published(tmp_path, on(0, "Past", due=0), on(3, "A"), on(3, "B"))
    first = drag(office.at(1), live(office), "A", "T2", 8)
    second = drag(office, first, "B", "T1", 9)
    planning.publish_as_seen(office.workspace, second, replacing=live(office))
    assert (live(office), where(office, "A", None), where(office, "B", None)) == (second, [("T2", 8)], [("T1", 9)])
    assert first not in [saved.id for saved in office.workspace.schedules()]
    assert office.state("Past") == "unconfirmed"


def test_undo_goes_back_a_step_at_a_time_and_takes_the_pin_back_with_it(tmp_path):
    office = published(tmp_path, on(1, "A"), pins=[{"work": "A", "phase": 1, "date": day(1), "teams": "T1"}])
    pins = office.workspace.rows("pins")
    first = drag(office, live(office), "A", "T2", 2)
    second = drag(office, first, "A", "T1", 3)
    assert [(pin["date"], pin["teams"]) for pin in office.workspace.rows("pins")] == [(str(day(3)), "T1")]
    assert drafts.undo_last_step(office.workspace, second) == first
    assert not planning.needs_updating(office.workspace, first)
    assert drafts.undo_last_step(office.workspace, first) == live(office)
    assert office.workspace.rows("pins") == pins
    assert not office.standing().is_behind


def test_a_pin_on_what_the_teams_have_needs_no_draft_and_holds_through_a_fresh_start(tmp_path):
    office = published(tmp_path, job("A"))
    office.publish(drag(office, live(office), "A", "T2", 9))
    desk = board.open_desk(office.workspace, live(office))
    assert board.pin(office.workspace, desk, office.pieces("A")[0], pinned=True) == live(office)
    assert not office.standing().is_behind
    assert where(office, "A", office.draft(afresh=True)) == [("T2", 9)]


@pytest.mark.parametrize("news", ["a new work", "a report", "a cancelling"])
def test_a_move_by_hand_does_not_pass_for_the_replan_that_news_needs(tmp_path, news):
    office = published(tmp_path, on(0, "Past", due=10), on(3, "A"), on(4, "B"), teams=("T1",))
    office.publish(drag(office, live(office), "Past", "T1", 1))
    assert not office.at(1).standing().is_behind
    if news == "a new work":
        office.send(job("New", due=None))
    elif news == "a report":
        office.report(office.pieces("Past")[0], "not_done")
    else:
        by_hand.set_status(office.workspace, "B", "cancelled")
    assert office.standing().is_behind
    draft = drag(office, live(office), "A", "T1", 8)
    with pytest.raises(InputError, match="Nothing was published"):
        planning.publish_as_seen(office.workspace, draft, replacing=live(office))
    updated = planning.bring_up_to_date(office.workspace, draft, iterations=60)
    assert where(office, "A", updated) == [("T1", 8)]
    assert not status.standing(office.workspace, updated).is_behind


def test_the_days_that_the_horizon_gains_ask_for_no_replan_by_their_reserves_alone(tmp_path):
    reserves = [{"type": "EM", "month": f"2027-0{month}", "hours": 40} for month in (3, 4)]
    settings = {"types.EM.emergency": True, "start": str(day(0)), "schedule_until": str(day(11))}
    office = published(tmp_path, on(9, "A", due=10), reserves=reserves, settings=settings)
    assert not office.at(7).standing().is_behind
    draft = drag(office, live(office), "A", "T2", 10)
    planning.publish_as_seen(office.workspace, draft, replacing=live(office))
    assert office.standing().verdict[0] == "good"
    assert max(hold.day for hold in office.result(office.draft()).schedule.holds) > day(11)


def test_a_move_is_refused_if_the_data_changed_while_the_card_was_held(tmp_path):
    office = published(tmp_path, job("A"))
    desk = board.open_desk(office.workspace, live(office))
    held = office.pieces("A")[0]
    mishaps.record_absence(office.workspace, "T2", day(8), day(8))
    with pytest.raises(InputError, match="Someone else"):
        board.move(office.workspace, desk, held, desk.placer.place(held, ["T2"], day(8)))


def full_days(tmp_path):
    office = Office(tmp_path, job("Tight", 8, due=0), job("Easy", 8, due=15), teams=("T1",))
    office.publish()
    if office.days("Easy") != [1]:
        office.publish(drag(office, live(office), "Easy", "T1", 1))
    return office


URGENT = NewWork("Fallen wire", "", 4, is_urgent=True, drive=30, contact="=1+1")


def test_an_urgent_work_takes_the_slot_that_it_was_offered_and_displaces_just_what_was_said(tmp_path):
    office = full_days(tmp_path)
    offer = adding.offer_slots(office.workspace, live(office), URGENT)
    assert len(office.workspace.rows("works")) == 2
    slot = offer.slots[0]
    ((displaced, new),) = slot.put_off
    assert (len(offer.slots), slot.piece.day, displaced.work) == (3, day(1), "Easy")
    draft = adding.take_slot(office.workspace, offer, slot).draft
    assert (office.pieces("N-270301-1", draft), office.pieces("Easy", draft)) == ([slot.piece], [new])
    row = office.workspace.rows("works")[-1]
    assert (row["deadline"], row["importance"], row["contact"]) == (str(day(1)), "1", "=1+1")
    planning.publish_as_seen(office.workspace, draft, replacing=live(office))
    assert office.standing().verdict[0] == "good"


def test_undoing_an_added_work_leaves_the_tables_as_they_were_and_its_name_free(tmp_path):
    office = full_days(tmp_path)
    before = office.workspace.tables()
    for _ in range(2):
        offer = adding.offer_slots(office.workspace, live(office), replace(URGENT, name="OS 7"))
        drafts.undo_last_step(office.workspace, adding.take_slot(office.workspace, offer, offer.slots[0]).draft)
        assert office.workspace.tables() == before
        assert not office.standing().is_behind


def test_a_work_of_several_days_starts_in_its_slot_and_the_planner_finishes_it_in_time(tmp_path):
    office = full_days(tmp_path)
    offer = adding.offer_slots(office.workspace, live(office), replace(URGENT, hours=20))
    draft = office.draft(**adding.take_slot(office.workspace, offer, offer.slots[0]).to_replan)
    assert office.pieces(offer.work.name, draft)[0].day == offer.slots[0].piece.day
    assert status.standing(office.workspace, draft).verdict[0] == "good"


def test_a_new_outage_of_two_teams_is_offered_only_days_with_full_notice(tmp_path):
    office = published(tmp_path, job("A"), settings={"schedule.outage_notice_days": 3})
    offer = adding.offer_slots(office.workspace, live(office), replace(URGENT, teams=2, is_outage=True))
    assert (offer.slots[0].piece.day, offer.slots[0].piece.minutes) == (day(3), 240)
    assert all(set(slot.piece.teams) == {"T1", "T2"} for slot in offer.slots)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"hours": 0}, "no hours"), ({"description": " "}, "no description"), ({"name": "a"}, "there already")],
)
def test_a_work_that_could_not_be_scheduled_is_not_added_in_silence(tmp_path, change, words):
    office = published(tmp_path, job("A"))
    with pytest.raises(InputError, match=words):
        adding.offer_slots(office.workspace, live(office), replace(URGENT, **change))


def test_a_work_is_found_by_any_of_its_text_however_it_is_typed(tmp_path):
    first = job("OS-1", address="Rua São João, 12", Cliente="Padaria Lúa", contact="(51) 99876-5432")
    office = published(tmp_path, first, job("OS-12", address="Rua Joana, 3", notes="by São Pedro's"))
    index = finding.index_of(office.workspace, office.workspace.tables(), office.standing())
    found = {
        sought: [entry.state.work for entry in finding.find(index, sought)]
        for sought in ("sao joao", "LUA padaria", "998765432", "os 1", "pedro", "?", "nowhere")
    }
    assert list(found.values()) == [["OS-1"], ["OS-1"], ["OS-1"], ["OS-1", "OS-12"], ["OS-12"], [], []]


def test_an_edit_is_undone_without_losing_a_later_change_to_the_same_row(tmp_path):
    office = published(tmp_path, job("A", lat="1", lon="2"), job("B"))
    mishap = json.loads(json.dumps(edit_work(office.workspace, "A", {"address": "New Street"}, {1: {"hours": "6"}})))
    assert (office.workspace.rows("works")[0]["lat"], office.workspace.rows("works")[0]["hours"]) == ("", "6")
    edit_work(office.workspace, "A", {"description": "Later"}, {})
    mishaps.undo_mishap(office.workspace, mishap)
    row = office.workspace.rows("works")[0]
    assert (row["work"], row["lat"], row["hours"], row["description"], row.get("address")) == (
        "A",
        "1",
        "4",
        "Later",
        None,
    )


def test_an_absence_that_an_earlier_release_stored_with_its_draft_is_still_taken_back(tmp_path):
    absence = {"team": "T1", "first_day": str(day(3)), "last_day": str(day(3))}
    office = Office(tmp_path, job("A"), absences=[absence])
    mishaps.undo_mishap(office.workspace, {"words": "T1 off", "absences": [absence]})
    assert office.workspace.rows("absences") == ()


def test_before_publishing_deadlines_and_outages_are_said_and_then_each_teams_changes(tmp_path):
    cut = on(7, "Cut", 2, outage="true", notice_days=2, lead_team="T1")
    office = published(tmp_path, on(1, "A", due=1, description="Fix it", town="Vila"), cut)
    was = office.pieces("A")[0].teams[0]
    other = "T1" if was == "T2" else "T2"
    draft = drag(office, drag(office, live(office), "A", other, 2), "Cut", "T1", 11)
    found = consequences_of(office.workspace, status.standing(office.workspace, draft))
    assert [(line.work, line.about, line.words[:13]) for line in found.at_fault] == [
        ("A", "Fix it · Vila", "Will be late.")
    ]
    (outage,) = found.outages
    assert outage.words.endswith("to Fri 12 Mar, 08:00–10:30. Announce it by Wed 10 Mar.")
    said = {team: [line.words for line in lines if line.work == "A"] for team, lines in found.by_team.items()}
    assert said == {
        was: [f"No longer on Tue 2 Mar, 08:00–12:00. It goes to {other}."],
        other: [f"New on Wed 3 Mar, 08:00–12:00, in place of {was}."],
    }


def test_each_matter_of_the_morning_leaves_the_list_when_it_is_dealt_with(tmp_path):
    works = (
        on(0, "Stuck", due=0),
        job("Soon", 2, fixed_date=day(4), notice_days=2),
        job("Far", 2, fixed_date=day(15), notice_days=2),
    )
    office = published(tmp_path, *works)
    office.at(0).report(office.pieces("Stuck")[0], "partly", 60, reason="Locked gate")

    def listed():
        return morning.morning_of(office.workspace, office.standing())

    office.at(1, "07:00")
    found = listed()
    assert [report.reason for report in found.troubles] == ["Locked gate"]
    assert [(notice.pieces[0].work, notice.due) for notice in found.notices] == [("Soon", day(2))]
    morning.note_as_read(office.workspace, found.troubles[0])
    outages.mark_announced(office.workspace, office.standing().result.case.problem, found.notices[0].pieces)
    assert (listed().troubles, listed().notices) == ([], [])
    office.report(office.pieces("Stuck")[0], "not_done", reason="Flooded")
    assert [report.reason for report in listed().troubles] == ["Flooded"]


def test_a_work_that_is_likely_to_overrun_its_deadline_is_at_risk(tmp_path):
    office = published(tmp_path, job("Shaky", 9, due=0, pessimistic_hours=30), job("Safe", 2))
    assert [chance.work for chance in morning.at_risk(office.standing())] == ["Shaky"]
