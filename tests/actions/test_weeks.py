"""What goes wrong in months of use, each case through the actions that the dashboard and the commands call."""

import os
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime, time

import pytest

from geo_scheduler.actions import by_hand, following, history, importing, mishaps, planning, reporting
from geo_scheduler.actions.intake import Options
from geo_scheduler.actions.project import open_project
from geo_scheduler.actions.surveying import local_time, present
from geo_scheduler.model import InputError
from geo_scheduler.operations.emergencies import Emergency
from geo_scheduler.planning.materials import purchases
from geo_scheduler.scheduling.moving import Edit
from geo_scheduler.server.field.agenda import now_at
from geo_scheduler.tables import tables_files, write_files
from geo_scheduler.tables.checking import problem as checking
from geo_scheduler.tables.editing import followed_through, with_settings
from geo_scheduler.tables.schema import TABLES, Column
from geo_scheduler.workspace import OvertakenError, Workspace, register, schedules
from tests import small_utility
from tests.actions.office import MONDAY, Office, day, job, tables_of

EMERGENCIES = {"types.EM.emergency": True}


def on(n, name, hours=4, **more):
    """A job that must be done on day `n`, so that a test need not hang on the optimiser's choice."""
    return job(name, hours, **{"due": n, "materials_date": day(n)} | more)


def orders(office):
    result = office.standing().result
    return [(order.item, order.quantity) for order in purchases(result.case, result.schedule).orders]


def emergency(office, place, hours=2):
    when = office.now.replace(tzinfo=None)
    call = mishaps.rank(office.workspace, Emergency(place, when, hours), office.workspace.published().schedule)
    mishap, settled = mishaps.send(office.workspace, call, call.ranking.choices[0])
    return call.ranking.name, office.draft(previous=settled, replan_from=settled.replanned_from, mishaps=[mishap])


@pytest.mark.parametrize("method", ["optimise", "classic"])
def test_1_a_work_added_in_the_evening_does_not_go_to_that_morning(tmp_path, method):
    office = Office(tmp_path, job("A"))
    office.publish()
    office.at(2, "18:00").send(job("Urgent", 2, due=2, importance=1))
    office.publish(method=method)
    assert office.days("Urgent") == [3]
    assert office.at(3, "06:00").state("Urgent") == "late"
    assert office.at(4).state("Urgent") == "unconfirmed"


@pytest.mark.parametrize(("clock", "first"), [("07:30", 2), ("07:31", 3)])
def test_a_day_is_open_until_its_teams_may_leave(tmp_path, clock, first):
    office = Office(tmp_path, job("A", due=2)).at(2, clock)
    office.publish()
    assert office.days("A") == [first]


def test_a_dawn_outage_is_not_put_at_an_hour_gone_by(tmp_path):
    office = Office(tmp_path, job("A", 2, due=2, shift="05:00")).at(2, "06:00")
    office.publish()
    assert office.days("A") == [3]


def test_2_an_old_start_does_not_put_new_works_in_the_past(tmp_path):
    office = Office(tmp_path, job("A", due=25), job("B", due=25), settings={"start": str(MONDAY)}).at(14, "06:00")
    office.publish()
    assert min(office.days("A") + office.days("B")) >= 14


def test_3_the_horizon_rolls_past_an_explicit_end_and_says_so(tmp_path):
    office = Office(tmp_path, job("A"), settings={"start": str(MONDAY), "schedule_until": str(day(20))})
    office.publish()
    office.at(63, "06:00").send(job("B", due=70))
    office.publish()
    assert office.days("B")[0] >= 63
    assert office.result().case.problem.settings.schedule_until == day(83)
    assert any("The horizon rolls on" in note for note in office.result().notes)


@pytest.mark.parametrize("how", ["a stale draft", "restoring"])
def test_4_publishing_never_replaces_the_days_that_were_worked(tmp_path, how):
    office = Office(tmp_path, on(0, "A"), job("B", due=10, materials_date=day(1)), teams=["T1"])
    other = office.publish() if how == "restoring" else office.draft()
    assert office.days("B", other) == [1]
    office.send(job("B", due=10, materials_date=day(7)), on(1, "C"))
    office.publish()
    told = office.at(2).told()
    assert [piece.work for piece in told] == ["A", "C"]
    with pytest.raises(OvertakenError):
        office.workspace.publish(other)
    assert office.publish(other) != other
    assert office.told() == told
    assert (office.state("B"), office.days("B")) == ("scheduled", [7])


def test_4_a_first_draft_that_is_published_late_has_no_past(tmp_path):
    office = Office(tmp_path, on(0, "A", due=9))
    draft = office.draft()
    assert office.at(2).state("A") == "blocked"
    office.publish(draft)
    assert (office.state("A"), office.days("A"), office.told()) == ("scheduled", [3], ())


def test_the_summary_stays_green_as_the_horizon_rolls_and_not_once_a_work_is_called_off(tmp_path):
    settings = EMERGENCIES | {"start": str(MONDAY), "schedule_until": str(day(11))}
    reserves = [{"type": "EM", "month": "2027-03", "hours": 40}]
    office = Office(tmp_path, on(0, "A"), on(10, "B"), settings=settings, reserves=reserves)
    office.publish()
    office.at(0).finish("A")
    assert office.at(8).standing().verdict == ("good", "No work is late or blocked.")
    by_hand.set_status(office.workspace, "B", "cancelled")
    assert office.standing().verdict[0] == "doubtful"
    office.publish()
    assert office.standing().verdict[0] == "good"


def test_a_draft_that_nothing_has_overtaken_is_published_as_it_is(tmp_path):
    office = Office(tmp_path, on(0, "A"), on(3, "B"))
    office.publish()
    draft = office.at(0, "17:00").draft()
    office.finish("A")  # as the draft assumed
    assert office.at(1, "06:00").publish(draft) == draft


def test_a_report_of_trouble_makes_a_draft_stale(tmp_path):
    office = Office(tmp_path, job("A", due=4), teams=["T1"])
    office.publish()
    draft = office.at(0, "17:00").draft()
    office.report(office.pieces("A")[0], "not_done")
    office.publish(draft)
    assert office.days("A") == [0, 1]


def test_5_a_missed_stop_is_listed_until_someone_says(tmp_path):
    office = Office(tmp_path, on(0, "A", due=9), on(0, "B", due=9))
    office.publish()
    assert office.at(0, "18:00").state("A") == "scheduled"  # the day's reports may still come
    now = office.at(1).standing()
    assert (now.counts["unconfirmed"], {stop.work for stop in now.unconfirmed}) == (2, {"A", "B"})
    assert now.result.review.figures.works_on_time == 0
    assert "no report: A, B" in office.send(on(0, "A", due=9), on(0, "B", due=9), whole=True).notes[0]
    reporting.report_stops(office.workspace, office.pieces("A"), "not_done")
    reporting.report_stops(office.workspace, office.pieces("B"), "done")
    assert (office.state("A"), office.state("B")) == ("blocked", "done")
    office.publish()
    assert (office.state("A"), office.days("A")) == ("scheduled", [0, 2])


@pytest.mark.parametrize("weeks_later", [0, 3])
@pytest.mark.parametrize("answer", ["new", "same"])
def test_5_a_name_that_returns_is_asked_about(tmp_path, answer, weeks_later):
    office = Office(tmp_path, on(0, "A"), job("B", due=50, materials_date=day(42)))
    office.publish()
    office.at(0).finish("A")
    office.at(1 + 7 * weeks_later).publish()
    again = job("A", 6, due=40)
    assert office.send(again).asked == ("A",)
    assert (office.state("A"), "Is it a new job?" in office.states()["A"].reason) == ("blocked", True)
    importing.answer(office.workspace, {"A": answer})
    office.publish()
    states = {name: (state.state, state.hours_left) for name, state in office.states().items() if name != "B"}
    assert states == ({"A": ("scheduled", 6), "A (2027-03-01)": ("done", 0)} if answer == "new" else {"A": ("done", 0)})
    assert office.send(again).asked == ()


def test_the_old_jobs_progress_rows_do_not_finish_the_new_one(tmp_path):
    office = Office(tmp_path, on(0, "A"))
    office.publish()
    done = [{"date": MONDAY, "work": "A", "phase": 1, "status": "done"}]
    office.at(0).send(progress=done)
    office.at(3).send(job("A", 6), answers={"A": "new"}, progress=done)
    assert office.states()["A"].hours_left == 6


def test_a_finished_work_that_the_office_is_slow_to_strike_off_stays_done(tmp_path):
    office = Office(tmp_path, on(0, "A"), job("B"))
    office.publish()
    office.at(0).finish("A")
    for n in (1, 12, 13):
        outcome = office.at(n).send(on(0, "A"), job("B"), whole=True)
        assert (office.state("A"), outcome.asked) == ("done", ())
        assert "Done here, but still open on the list: A." in outcome.notes


@pytest.mark.parametrize("missed_for", [1, 20])
def test_5_a_work_that_misses_an_import_comes_back_with_its_past(tmp_path, missed_for):
    long, other = job("A", 20, due=40, lead_team="T1"), job("B", due=50, materials_date=day(42))
    office = Office(tmp_path, long, other)
    office.publish()
    first = office.pieces("A")[0]
    office.at((first.day - MONDAY).days).report(first)
    assert office.send(other, whole=True).closed == ("A",)
    office.publish()
    office.at((first.day - MONDAY).days + missed_for).publish()
    assert office.state("A") == "closed"
    assert office.send(long, other, whole=True).reopened == ("A",)
    office.publish()
    assert (office.state("A"), office.states()["A"].minutes_left) == ("scheduled", 1200 - first.minutes)


def test_6_a_teams_word_beats_the_assumption_about_a_stop_that_has_moved(tmp_path):
    office = Office(tmp_path, on(2, "A"), teams=["T1"])
    office.publish()
    (as_the_tablet_has_it,) = office.pieces("A")
    office.send(on(1, "A"))
    office.publish()
    assert office.days("A") == [1]
    office.at(2).report(as_the_tablet_has_it, "not_done", publication=1)
    office.publish()
    assert (office.state("A"), office.days("A")[-1], office.states()["A"].hours_left) == ("late", 3, 4)


def test_work_done_ahead_of_its_day_is_not_counted_again_on_it(tmp_path):
    office = Office(tmp_path, on(1, "A", 6), teams=["T1"])
    office.publish()
    office.at(0).report(office.pieces("A")[0], "partly", left=120)
    office.publish()
    assert [(piece.day, piece.minutes) for piece in office.pieces("A")] == [(day(1), 120)]
    assert office.at(2).state("A") == "unconfirmed"
    office.finish("A")
    assert office.state("A") == "done"


POLES = {"items": [{"item": "pole", "lead_days": 2}], "stock": [{"item": "pole", "quantity": 10}]}


def poles(*works):
    return [{"work": work, "item": "pole", "quantity": 10} for work in works]


@pytest.mark.parametrize("later", [1, 21])
def test_7_what_a_finished_work_drew_stays_drawn(tmp_path, later):
    office = Office(tmp_path, on(0, "A"), needs=poles("A"), **POLES)
    office.publish()
    office.at(0).finish("A")
    office.at(later).send(job("B", due=later + 14), whole=True, needs=poles("B"), **POLES)
    office.publish()
    assert (office.state("A"), orders(office)) == ("done", [("pole", 10)])


@pytest.mark.parametrize("dated", [True, False])
def test_7_a_recount_holds_the_receipts_before_it(tmp_path, dated):
    receipts = [{"item": "pole", "date": day(1), "quantity": 5}]
    office = Office(tmp_path, job("A", materials_date=day(14)), needs=poles("A"), receipts=receipts, **POLES)
    office.publish()
    assert orders(office) == []
    office.at(7).send(stock=[{"item": "pole", "quantity": 7} | ({"date": day(7)} if dated else {})])
    assert orders(office) == [("pole", 3)]


def test_8_a_followed_folder_may_drop_a_work_that_was_reported_on(tmp_path, monkeypatch):
    def write(*works):
        tables = tables_of(works=works, bases=[{"base": "Base"}], teams=[{"team": "T1", "base": "Base"}])
        write_files(tmp_path / "in", tables_files(with_settings(tables, {"calendar.timezone": "America/Sao_Paulo"})))

    write(on(0, "A"), job("B"), job("Dropped"))
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2027-03-01T06:00-03:00")
    office = Office(tmp_path, job("unused"))
    office.workspace = Workspace(open_project(tmp_path / "in")).at(office.now)
    office.publish()
    office.at(0).finish("A")
    write(job("B"), job("C"))
    assert following.follow(office.workspace) == []
    states = office.states()
    assert (states["A"].state, states["Dropped"].state, states["C"].hours_left) == ("done", "closed", 4)


def test_9_the_offices_list_leaves_emergencies_reports_and_other_columns(tmp_path):
    works = [on(0, "A", 2, description="Ours"), job("B", due=11, materials_date=day(9), description="Kept")]
    reserves = [{"type": "EM", "month": "2027-03", "hours": 92}]
    office = Office(tmp_path, *works, settings=EMERGENCIES, reserves=reserves, teams=["T1"])
    office.send(pins=[{"work": "B", "phase": 1, "date": day(10)}], corrections=[{"site": "B", "lat": 1, "lon": 2}])
    office.publish()
    office.at(0).finish("A")
    name, draft = emergency(office.at(1, "10:00"), "A")
    office.publish(draft)
    held = office.result().case.reserve_weeks[0]
    office.send(job("B", due=11), whole=True)
    office.publish()
    assert (office.state("A"), office.state(name), office.days("B")) == ("done", "scheduled", [10])
    assert office.result().case.reserve_weeks[0] == held
    assert held.minutes == 3 * 240 - 180  # three days' share, less the call-out and its driving
    assert office.result().case.problem.works["B"].description == "Kept"
    assert len(office.workspace.rows("corrections")) == 1
    assert (office.result().review.figures.works_on_time, office.result().review.figures.works_due) == (3, 3)


def test_10_three_new_works_leave_the_other_forty(tmp_path):
    office = Office(tmp_path, *(job(f"W{n}", 1) for n in range(40)))
    outcome = office.send(job("X"), job("Y"), job("Z"))
    office.publish()
    assert (outcome.added, outcome.closed, office.standing().counts["scheduled"]) == (("X", "Y", "Z"), (), 43)


def test_11_a_team_that_has_reported_can_be_removed(tmp_path):
    office = Office(tmp_path, on(0, "A", lead_team="T2"), job("B", lead_team="T2", materials_date=day(7)), job("C"))
    office.publish()
    office.at(0).finish("A")
    office.at(1).send(whole=True, teams=[{"team": "T1", "base": "Base"}])
    office.publish()
    assert (office.state("A"), office.state("B")) == ("done", "blocked")
    assert '"T2" is not in the teams table' in office.states()["B"].reason
    assert history.grouped(history.history(office.workspace), "team")["T2"].reported == 240


def test_a_removed_teams_absence_still_explains_its_missed_stop(tmp_path):
    office = Office(tmp_path, on(0, "A", due=9))
    office.publish()
    (team,) = office.pieces("A")[0].teams
    mishaps.record_absence(office.at(0, "08:00").workspace, team, day(0), day(0))
    office.at(1).send(whole=True, teams=[{"team": "T9", "base": "Base"}])
    assert (office.state("A"), office.states()["A"].hours_left) == ("blocked", 4)


def rename_in_the_editor(office, table, old, new):
    before = office.workspace.tables()
    key = TABLES[table].key[0]
    rows = [{**row, key: new} if row[key] == old else row for row in before.rows(table)]
    office.workspace.save(followed_through(before.with_rows(table, rows), table, {old: new}, set()), based_on=before)


@pytest.mark.parametrize("how", ["in the editor", "with the import", "after the import"])
def test_12_a_renamed_work_keeps_its_past(tmp_path, how):
    office = Office(tmp_path, job("A", 44, due=8), teams=["T1"])
    office.publish()
    first, second, third, *_ = office.pieces("A")
    office.at((third.day - MONDAY).days)
    office.report(first)
    office.report(second)
    if how == "in the editor":
        rename_in_the_editor(office, "works", "A", "Z")
    if how == "after the import":
        assert "Z looks like A" in office.send(job("Z", 44, due=8), whole=True).notes[-1]
    if how != "in the editor":
        office.send(job("Z", 44, due=8), whole=True, renamed={"A": "Z"})
    office.report(third)  # from a tablet that still calls it A
    office.publish()
    assert "A" not in office.states()
    assert (office.state("Z"), office.states()["Z"].unconfirmed) == ("scheduled", ())
    assert office.states()["Z"].minutes_left == 44 * 60 - first.minutes - second.minutes - third.minutes


def test_a_renamed_team_keeps_its_started_work_and_its_history(tmp_path):
    office = Office(tmp_path, job("A", 14, due=1), teams=["T1"])
    office.publish()
    office.at(0).report(office.pieces("A")[0])
    rename_in_the_editor(office, "teams", "T1", "Norte")
    office.publish()
    assert [(piece.teams, piece.took_over) for piece in office.pieces("A")] == [(("Norte",), {})] * 2
    assert list(history.grouped(history.history(office.workspace), "team")) == ["Norte"]


@pytest.mark.parametrize("take_back", [True, False])
def test_13_discarding_a_draft_offers_to_take_back_its_absence(tmp_path, take_back):
    office = Office(tmp_path, job("Outage", fixed_date=day(3)), teams=["T1"])
    published = office.publish()
    draft = office.draft(mishaps=[mishaps.record_absence(office.workspace, "T1", day(3), day(3))])
    later = office.draft(previous=draft, mishaps=[mishaps.call_off_day(office.workspace, day(4))])
    assert [mishaps.words_of(one) for one in office.workspace.saved(later).mishaps] == ["T1 off", "Rain on Fri 5 Mar"]
    mishaps.discard(office.workspace, later, take_back=take_back)
    assert office.state("Outage") == ("scheduled" if take_back else "blocked")
    assert planning.is_out_of_date(office.workspace, published) != take_back
    assert office.days("Outage", office.draft()) == ([3] if take_back else [])


def test_an_emergency_is_in_the_record_at_once_and_can_be_taken_back(tmp_path):
    office = Office(tmp_path, on(0, "A", 6, due=4), teams=["T1"])
    office.publish()
    before = office.at(0, "10:00").told()
    name, draft = emergency(office, "A")
    assert [(piece.work, piece.minutes) for piece in office.told()] == [("A", 120), (name, 120), ("A", 180)]
    assert [(piece.day, piece.minutes) for piece in office.pieces("A", draft)] == [
        (day(0), 120),
        (day(0), 180),
        (day(1), 60),
    ]
    mishaps.discard(office.workspace, draft, take_back=True)
    assert (office.told(), office.state(name)) == (before, "cancelled")


def test_no_route_puts_anything_before_now(tmp_path):
    office = Office(tmp_path, on(0, "A"), job("B", materials_date=day(7)), teams=["T1"])
    published = office.publish()
    office.at(2, "11:00")
    (piece,) = office.pieces("B")
    with pytest.raises(InputError, match="have begun"):
        by_hand.save_edit(office.workspace, published, Edit(piece, day(2), piece.teams))
    call = mishaps.rank(office.workspace, Emergency("A", datetime.combine(day(2), time(8)), 1), published)
    assert call.ranking.choices[0].arrival == 11 * 60 + 30
    office.send(job("C", due=2), job("Fixed", fixed_date=day(1)))
    draft = office.draft(replan_from=day(0), afresh=True)
    assert (office.days("C", draft), office.days("Fixed", draft)) == ([3], [])


def test_14_each_base_goes_by_its_own_clock(tmp_path, monkeypatch):
    bases = [{"base": "Auckland", "timezone": "Pacific/Auckland"}, {"base": "Lima", "timezone": "America/Lima"}]
    teams = [{"team": "Kiwi", "base": "Auckland"}, {"team": "Llama", "base": "Lima"}]
    office = Office(tmp_path, job("N", due=0, base="Auckland"), job("P", due=0, base="Lima"), bases=bases, teams=())
    office.send(teams=teams)
    moment = datetime(2027, 3, 2, 21, tzinfo=UTC)  # Wednesday 10:00 in Auckland, Tuesday 16:00 in Lima
    office.workspace = office.workspace.at(moment)
    office.publish()
    assert (office.days("N"), office.days("P")) == ([3], [2])
    office.workspace.update(lambda tables: with_settings(tables, {"calendar.timezone": None}))
    monkeypatch.setenv("GEO_SCHEDULER_NOW", moment.isoformat())
    assert local_time(office.workspace.tables(), moment).date() == now_at(office.result(), "Kiwi").date() == day(2)


def test_one_bases_begun_day_is_kept_while_anothers_is_replanned(tmp_path):
    bases = [{"base": "East", "timezone": "Europe/Lisbon"}, {"base": "West"}]
    office = Office(tmp_path, on(1, "E", base="East"), bases=bases, teams=())
    office.send(teams=[{"team": "TE", "base": "East"}, {"team": "TW", "base": "West"}])
    office.publish()
    office.at(1, "06:00").send(on(1, "E2", 1, base="East"), on(1, "W", base="West"))  # it is 09:00 in Lisbon
    office.publish()
    assert (office.days("E"), office.days("E2"), office.days("W")) == ([1], [2], [1])
    assert office.result().review.breaches == ()


def test_15_reserves_carry_on_from_the_year_before_or_the_last_month(tmp_path):
    months = {"2026-04": 50, "2027-01": 10, "2027-02": 20}
    reserves = [{"type": "EM", "month": month, "hours": hours} for month, hours in months.items()]
    office = Office(tmp_path, job("A"), settings=EMERGENCIES, reserves=reserves)
    office.publish()
    held = {month: sum(h.minutes for h in office.result().schedule.holds if h.day.month == month) for month in (3, 4)}
    assert sum(held.values()) == pytest.approx(70 * 60, abs=10)
    assert [load.reserved // 60 for load in office.result().case.plan.months[:3]] == [20, 50, 20]
    assert any("reserves of EM end in 2027-02" in note for note in office.result().notes)


def test_16_reports_during_and_after_an_import_stop_neither_it_nor_its_undo(tmp_path, monkeypatch):
    office = Office(tmp_path, on(0, "A"), on(0, "B"), job("C", materials_date=day(7)))
    office.publish()
    before, look = office.at(0).workspace.tables(), importing.faults_brought

    def with_a_report_meanwhile(intake):
        office.finish("A")
        return look(intake)

    monkeypatch.setattr(importing, "faults_brought", with_a_report_meanwhile)
    outcome = office.send(on(0, "A"), on(0, "B"), job("D"), whole=True)
    assert (outcome.added, outcome.closed) == (("D",), ("C",))
    office.finish("B")
    importing.undo_import(office.workspace)
    assert office.workspace.tables() == before
    assert [office.state(name) for name in "ABCD"] == ["done", "done", "scheduled", "closed"]


@pytest.mark.parametrize("order", [1, -1])
def test_17_two_teams_that_disagree_are_both_shown(tmp_path, order):
    office = Office(tmp_path, on(0, "A", 6, teams=2, due=9))
    office.publish()
    (piece,) = office.at(0).pieces("A")
    for team, outcome in [("T1", "done"), ("T2", "not_done")][::order]:
        office.report(piece, outcome, team=team)
    (words,) = office.standing().disputes
    assert {(word.team, word.status) for word in words} == {("T1", "done"), ("T2", "not_done")}
    assert (office.state("A"), office.states()["A"].hours_left) == ("blocked", 6)
    reporting.report_stops(office.workspace, [piece], "done")
    assert (office.standing().disputes, office.state("A")) == ((), "done")


@pytest.fixture
def on_roads(tmp_path):
    tables = small_utility.tables(roads=True)
    shutil.copytree(tables.folder, tmp_path / "maps")
    workspace = Workspace.create(tmp_path / "w.sqlite", replace(tables, folder=tmp_path / "maps"))
    return workspace, planning.replan(workspace, method="classic"), tmp_path / "maps" / "coquimbo.osm.pbf"


@pytest.mark.parametrize("spoilt", [lambda data: data[:100_000], lambda data: b"", lambda data: data[::-1]])
def test_18_a_damaged_road_file_never_replaces_the_good_copy(on_roads, spoilt):
    workspace, _, file = on_roads
    good = file.read_bytes()
    file.write_bytes(spoilt(good))
    importing.take_in(workspace, tables_of(works=[{"work": "Pole 17", "description": "New"}]), Options())
    result = workspace.load(planning.replan(workspace, method="classic"))
    assert result.case.problem.settings.roads.file.read_bytes() == good
    assert any("coquimbo.osm.pbf is damaged" in note for note in result.notes)
    file.write_bytes(good)
    assert present(workspace).problem.settings.roads.file == file


def test_18_a_newer_road_file_puts_the_schedule_out_of_date(on_roads):
    import osmium

    workspace, draft, file = on_roads
    os.utime(file)
    assert not planning.is_out_of_date(workspace, draft)
    with osmium.SimpleWriter(file.with_name("newer.osm.pbf")) as writer:
        for number, item in enumerate(osmium.FileProcessor(file)):
            if not item.is_way() or number % 500:
                writer.add(item)
    file.with_name("newer.osm.pbf").replace(file)
    assert planning.is_out_of_date(workspace, draft)


def test_19_a_published_schedule_loads_whatever_validation_comes_to_say(tmp_path, monkeypatch):
    office = Office(tmp_path, job("A", colour="red"))
    as_published = office.result(office.publish())
    stricter = replace(TABLES["works"], columns=(*TABLES["works"].columns, Column("colour", "", required=True)))
    monkeypatch.setitem(TABLES, "works", stricter)
    monkeypatch.setattr(checking, "build_works", lambda *_, **__: 1 / 0)
    schedules._loaded.clear()
    loaded = office.result()
    assert loaded is not as_published
    assert (loaded.schedule, loaded.review) == (as_published.schedule, as_published.review)
    assert loaded.case.problem.works["A"].extra == {"colour": "red"}
    office.at(0).finish("A")


def test_20_what_is_read_for_a_page_does_not_grow_with_the_past(tmp_path):
    office = Office(tmp_path, job("Always", due=400, materials_date=day(390)), teams=["T1"])
    sizes = []
    for week in range(8):
        office.at(7 * week, "06:00").send(*(on(7 * week + n, f"W{week}-{n}") for n in range(5)))
        office.publish(method="classic")
        office.at(7 * week + 4).finish(*(f"W{week}-{n}" for n in range(5)))
        tables = office.workspace.tables()
        sizes.append((len(tables.rows("works")), len(tables.record.reports), len(office.result().schedule.pieces)))
    assert sizes[2] == sizes[7] == (11, 10, 10)
    assert office.standing().counts["done"] == 40
    whole = office.workspace.whole_tables()
    assert (len(whole.rows("works")), len(whole.rows("progress"))) == (41, 40)


def test_21_a_report_validates_nothing_and_is_taken_during_a_search(tmp_path, monkeypatch):
    office = Office(
        tmp_path, *(on(0, f"W{n}", 1, lead_team=f"T{n}") for n in range(50)), teams=[f"T{n}" for n in range(50)]
    )
    office.publish(method="classic")
    pieces = office.at(0).result().schedule.pieces
    searching, reported, solve = threading.Event(), threading.Event(), planning.pipeline.solve

    def slow_search(*given, **options):
        searching.set()
        assert reported.wait(60)
        return solve(*given, **options)

    monkeypatch.setattr(planning.pipeline, "solve", slow_search)
    with ThreadPoolExecutor(51) as pool:
        search = pool.submit(office.draft, method="classic")
        assert searching.wait(60)
        with monkeypatch.context() as patch:
            patch.setattr(checking, "build_works", lambda *_, **__: 1 / 0)
            try:
                list(pool.map(office.report, pieces))
            finally:
                reported.set()
        search.result()
    assert office.standing().counts["done"] == 50


def test_the_record_cannot_be_changed_and_a_correction_is_a_new_entry(tmp_path):
    office = Office(tmp_path, on(0, "A"))
    office.publish()
    office.at(0).finish("A")
    office.report(office.pieces("A")[0], "not_done")
    by_hand.set_status(office.workspace, "A", "on_hold")
    office.publish()
    assert [report.status for report in office.workspace.tables().record.reports] == ["done", "not_done"]
    with office.workspace.transaction() as db:
        assert [event.what for event in register.events(db, "A")] == ["open", "on_hold"]
    for change in ("DELETE FROM report_entries", "UPDATE day_entries SET team = ''", "DELETE FROM work_entries"):
        with (
            pytest.raises(sqlite3.IntegrityError, match="only added to"),
            office.workspace.transaction(write=True) as db,
        ):
            db.execute(change)


def test_a_late_correction_brings_an_archived_work_back(tmp_path):
    office = Office(tmp_path, on(0, "A"), job("B", due=50, materials_date=day(42)))
    office.publish()
    (piece,) = office.pieces("A")
    office.at(0).report(piece)
    office.at(21).publish()
    assert [row["work"] for row in office.workspace.rows("works")] == ["B"]
    office.report(piece, "partly", left=60, publication=1)
    office.publish()
    assert (office.state("A"), office.states()["A"].hours_left) == ("late", 1)


def test_a_work_deleted_in_the_editor_is_closed_and_not_lost(tmp_path):
    office = Office(tmp_path, job("A"), job("B"))
    office.workspace.update(lambda tables: tables.with_rows("works", tables.rows("works")[1:]))
    assert office.state("A") == "closed"
    assert office.send(job("A", 5)).reopened == ("A",)
