"""Outages in a workspace, where only what was published can have been announced."""

import random
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from geo_scheduler.actions import by_hand, mishaps, outages, planning, status
from geo_scheduler.actions.surveying import present
from geo_scheduler.cli import app
from geo_scheduler.exports import outage_table
from geo_scheduler.model import InputError
from geo_scheduler.model.outages import announced_window, is_marked, notify_by
from geo_scheduler.scheduling.moving import Edit
from geo_scheduler.workspace import schedules
from tests.actions.office import Office, day, job


def office_with(folder, **outage):
    cut = job("Cut", 2, outage="true", **{"notice_days": 3} | outage)
    office = Office(folder, cut, job("Other"), teams=("T1",))
    office.publish()
    return office


def window(office, schedule=None):
    (piece,) = office.pieces("Cut", schedule)
    return piece.day, announced_window(office.result(schedule).case.problem, piece)


def mark(office):
    now = office.standing().result
    coming = outages.coming_outages(now.case.problem, now.schedule)
    outages.mark_announced(office.workspace, now.case.problem, coming["Cut", 1])


def moved_by_hand(office, n):
    (piece,) = office.pieces("Cut")
    return by_hand.save_edit(office.workspace, office.workspace.published().schedule, Edit(piece, day(n), piece.teams))


def test_a_drafts_outage_is_no_promise(tmp_path):
    office = Office(tmp_path, job("Cut", 2, due=3, outage="true", notice_days=3))
    draft = office.draft()
    assert office.days("Cut", draft) == [3]
    later = office.at(1).draft(previous=draft)
    assert office.days("Cut", later)[0] >= 5
    assert office.result(later).lost_outages == ()


def test_replanning_from_a_draft_keeps_the_published_window(tmp_path):
    office = office_with(tmp_path, deadline=day(3)).at(1)
    told = window(office)
    edited = moved_by_hand(office, 9)
    assert status.standing(office.workspace, edited).verdict[1].startswith("Announced outages that are not kept: 1.")
    assert window(office, office.draft(previous=edited)) == told


def test_a_mark_keeps_a_window_far_ahead_until_it_is_undone(tmp_path):
    office = office_with(tmp_path)
    office.publish(moved_by_hand(office, 16))
    told = window(office)
    mark(office)
    office.publish(afresh=True)
    assert window(office) == told
    outages.unmark(office.workspace, "Cut", 1)
    assert office.days("Cut", office.draft(afresh=True))[0] < 16


def test_a_lost_outage_stays_said_on_its_draft_and_until_the_new_window_is_announced(tmp_path):
    office = office_with(tmp_path).at(1)
    (wet,) = office.days("Cut")
    mark(office)
    mishaps.call_off_day(office.workspace, day(wet))
    draft = office.draft()
    schedules._loaded.clear()
    assert [lost.day for lost in office.result(draft).lost_outages] == [day(wet)]
    assert status.standing(office.workspace, draft).verdict[0] == "bad"
    office.publish(draft)
    assert office.standing().verdict[0] == "bad"
    moved = window(office)
    office.at(2, "06:00").publish()
    assert window(office) == moved  # the old mark does not unsettle the new date
    mark(office)
    assert office.standing().lost_outages == ()


def test_a_proposed_date_is_accepted_in_one_step(tmp_path, monkeypatch):
    office = office_with(tmp_path, fixed_date=day(2)).at(2, "09:00")
    mishaps.call_off_day(office.workspace, day(2))
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    command = ["replan", str(office.workspace.path), "--iterations", "60", "--publish"]
    said = CliRunner().invoke(app, command).output
    assert said.startswith("Announced outages that are not kept: 1.")
    assert "Proposed, with full notice: Mon 8 Mar." in said
    assert office.workspace.rows("works")[0]["fixed_date"] == str(day(2))
    assert "proposes no new date for Other" in str(
        CliRunner().invoke(app, [*command, "--accept-date", "Other"]).exception
    )
    assert CliRunner().invoke(app, [*command, "--accept-date", "Cut"]).exit_code == 0
    assert (office.days("Cut")[-1], office.state("Cut"), office.result().proposed_dates) == (7, "scheduled", ())


def test_a_proposal_that_no_longer_gives_full_notice_is_refused(tmp_path):
    office = office_with(tmp_path, fixed_date=day(2)).at(1)
    mishaps.call_off_day(office.workspace, day(2))
    office.draft()
    with pytest.raises(InputError, match="too soon"):
        planning.accept_proposals(office.at(5).workspace, ["Cut"])


def test_a_stale_draft_that_would_now_lose_an_outage_is_shown_first(tmp_path):
    office = office_with(tmp_path, fixed_date=day(2)).at(0)
    draft = office.draft()
    published = office.workspace.published()
    mishaps.call_off_day(office.workspace, day(2))
    with pytest.raises(InputError, match="Nothing was published"):
        planning.publish_as_seen(office.workspace, draft, replacing=published.schedule)
    assert office.workspace.published() == published
    updated = planning.bring_up_to_date(office.workspace, draft, iterations=60)
    assert [lost.work for lost in office.result(updated).lost_outages] == ["Cut"]


@pytest.mark.parametrize("seed", [1, 2])
def test_in_weeks_of_mishaps_no_announced_window_moves_unless_its_teams_are_lost(tmp_path, seed):
    rng = random.Random(seed)
    cuts = [
        job(f"Cut {n}", rng.randint(2, 5), 5 + n, outage="true", notice_days=3, materials_date=day(2 + n))
        | ({"fixed_date": str(day(3 + n))} if n % 7 < 2 else {})
        for n in range(11)
    ]
    settings = {"calendar.break_minutes": 60, "schedule.notice_in_working_days": True}
    office = Office(tmp_path, *cuts, *(job(f"Job {n}", rng.randint(2, 12)) for n in range(8)), settings=settings)
    office.publish()
    kept = 0
    lost_days = set()
    for n in range(11):
        result = office.at(n).result()
        problem = result.case.problem
        told = {
            (piece.work, piece.day): announced_window(problem, piece)
            for piece in result.schedule.pieces
            if piece.work.startswith("Cut") and notify_by(problem, piece) <= day(n) < piece.day
        }
        for piece in (piece for piece in result.schedule.pieces if piece.day == day(n)):
            is_slow = piece.work.startswith("Job") and rng.random() < 0.4
            office.report(piece, "partly" if is_slow else "done", left=90 * is_slow)
        office.send(job(f"Urgent {n}", rng.randint(3, 7), n + 2))
        if n == 1:
            mishaps.record_absence(office.workspace, "T1", day(3), day(3))
        if n == 8:
            mishaps.call_off_day(office.workspace, day(10))
        office.publish(afresh=n % 2 == 1)

        result = office.result()
        assert result.review.breaches == ()
        now = {(piece.work, piece.day): piece for piece in result.schedule.pieces}
        gone = {key for key in told if key not in now or now[key].announced != told[key]}
        assert gone == {(lost.work, lost.day) for lost in result.lost_outages}
        assert all(told[key].start <= now[key].start < now[key].end <= told[key].end for key in told.keys() - gone)
        lost_days |= {lost_day for _, lost_day in gone}
        kept += len(told) - len(gone)
    assert {day(10)} <= lost_days <= {day(3), day(10)}
    assert kept > 15


def test_the_list_has_one_column_of_customers_unless_the_users_own_holds_something_else(tmp_path):
    def columns(name, customers):
        (tmp_path / name).mkdir()
        result = office_with(tmp_path / name, customers=customers).result()
        (row,) = outage_table(result.case, result.schedule).rows
        return {column: text for column, text in row.items() if column.startswith("customers")}

    assert columns("counted", 40) == {"customers": "40"}
    assert columns("named", "the dairy") == {"customers": "", "customers (2)": "the dairy"}


def test_an_outage_that_starts_after_midnight_can_be_marked(tmp_path):
    office = office_with(tmp_path)
    (piece,) = office.pieces("Cut")
    night = replace(piece, start=25 * 60 + 10, end=27 * 60 + 10)
    outages.mark_announced(office.workspace, office.result().case.problem, [night])
    assert is_marked(present(office.workspace).problem, night)
