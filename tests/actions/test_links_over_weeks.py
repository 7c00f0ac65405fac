"""What a work waits for, as the weeks go by in a workspace."""

from datetime import timedelta

import pytest

from geo_scheduler.model import InputError
from geo_scheduler.planning.progress import as_of
from geo_scheduler.workspace import Workspace
from tests.actions.office import Office, day, job
from tests.small_utility import edited

POUR = job("Pour", due=0)
RAISE = job("Raise", due=25, after="Pour", wait_days=23)  # so it starts on Wednesday, day 23, at the soonest
OTHER = job("Other", due=60)


@pytest.fixture
def office(tmp_path):
    made = Office(tmp_path, POUR, RAISE, OTHER, settings={"start": str(day(0)), "schedule_until": str(day(40))})
    made.publish()
    assert made.days("Pour") == [0]
    return made


def left(office):
    """Return what is left to do, as one who opens the workspace afresh would find it."""
    office.workspace = Workspace(office.workspace.path).at(office.now)
    result = office.standing().result
    problem = result.case.problem
    return as_of(problem, result.schedule, problem.settings.start)


def first_day_of_raise(office):
    problem = left(office)
    work = problem.works["Raise"]
    assert work.after == ()
    assert "Raise" not in problem.blocked
    return problem.earliest_day(work, work.phases[0])


@pytest.mark.parametrize(
    ("is_reported", "still_listed", "state"),
    [
        (True, [POUR], "done"),
        (True, [], "done"),
        (False, [POUR | {"status": "done"}], "done"),
        (False, [POUR], "unconfirmed"),
        (False, [], "closed"),
    ],
)
def test_a_wait_counts_from_the_last_day_week_after_week(office, is_reported, still_listed, state):
    if is_reported:
        office.at(0).finish("Pour")
    for friday in (4, 11, 18):
        office.at(friday).send(*still_listed, RAISE, OTHER, whole=True)
        office.publish()
        assert office.state("Pour") == state
        assert first_day_of_raise(office) == day(23)
        assert 23 <= office.days("Raise")[0] <= 25
    is_archived = "Pour" not in [row["work"] for row in office.workspace.rows("works")]
    assert is_archived == (state != "unconfirmed")


def test_a_slip_pushes_the_wait_back(office):
    office.at(0).report(office.pieces("Pour")[0], "not_done")
    office.publish()
    assert office.days("Pour") == [0, 1]  # the day that was lost is still shown
    office.at(1).report(office.pieces("Pour")[-1])
    assert first_day_of_raise(office) == day(24)


def test_a_work_that_leaves_the_list_unworked_is_taken_as_done_on_that_day(office):
    office.at(0).report(office.pieces("Pour")[0], "not_done")
    for evening in (2, 11, 18):
        office.at(evening).send(RAISE, OTHER, whole=True)
        assert first_day_of_raise(office) == day(2) + timedelta(23)
        assert f"Pour left the office's list and is taken as done, so the wait of Raise counts from {day(2)}." in (
            left(office).notes
        )


def test_a_hold_blocks_the_chain_and_a_cancelling_frees_it_for_good(office):
    string = job("String", due=30, after="Raise")
    office.at(0).report(office.pieces("Pour")[0], "not_done")
    office.send(POUR | {"status": "on_hold"}, string)
    office.publish()
    for name in ("Raise", "String"):
        assert office.state(name) == "blocked"
        assert "Pour is on hold" in office.states()[name].reason
        assert office.days(name) == []
    for evening in (1, 11):
        office.at(evening).send(POUR | {"status": "cancelled"})
        assert first_day_of_raise(office) == day({1: 2, 11: 12}[evening])
        assert "Raise no longer waits for Pour, which is cancelled." in left(office).notes
    assert "Pour" not in [row["work"] for row in office.workspace.rows("works")]


def test_a_renamed_predecessor_keeps_its_successors_and_its_last_day(office):
    office.at(0).finish("Pour")
    office.at(1).send(POUR | {"work": "Footing"}, renamed={"Pour": "Footing"})
    assert {row["work"]: row["after"] for row in office.workspace.rows("works")}["Raise"] == "Footing"
    assert first_day_of_raise(office) == day(23)


def test_an_import_that_closes_a_loop_is_refused_whole(office):
    office.send(RAISE | {"after": "Other"})
    before = office.workspace.tables()
    with pytest.raises(InputError, match="Raise → Other → Raise"):
        office.send(OTHER | {"after": "Raise"})
    assert office.workspace.tables() == before


def test_a_loop_made_by_an_edit_blocks_only_its_works(office):
    office.send(job("Apart"))
    office.workspace.update(lambda tables: edited(tables, "works", "Pour", after="Raise"))
    office.publish()
    assert "Pour → Raise → Pour" in office.states()["Raise"].reason
    assert [office.state(name) for name in ("Pour", "Raise", "Apart")] == ["blocked", "blocked", "scheduled"]


def test_silence_gives_no_credit_to_what_waited_for_an_unfinished_work(tmp_path):
    office = Office(tmp_path, job("Prune", 7, due=0), job("Line", 7, due=1, after="Prune"))
    office.publish()
    assert office.days("Line")[-1] <= 1
    office.at(2).report(office.pieces("Prune")[0], "not_done")
    assert left(office).works["Line"].minutes == 7 * 60
    assert left(office).works["Line"].after == ("Prune",)


def test_a_wait_between_phases_outlasts_a_replan_and_the_site_is_stored(tmp_path):
    phases = [
        {"work": "Pole", "phase": 1, "hours": 3, "fixed_date": day(0), "outage": "false"},
        {"work": "Pole", "phase": 2, "hours": 3, "wait_days": 15, "equipment": "Crane", "town": "Vicuña"},
    ]
    office = Office(tmp_path, job("Pole", "", town="Elqui"), phases=phases, equipment=[{"equipment": "Crane"}])
    office.publish()
    office.at(0).report(office.pieces("Pole")[0])
    office.at(11).publish()
    assert left(office).works["Pole"].phases[0].not_before == day(15)
    stop = office.pieces("Pole")[-1]
    assert (stop.phase, stop.site) == (2, "Pole/2")
    assert stop.day >= day(15)
    assert [machine.name for machine in office.result().case.problem.equipment] == ["Crane"]
