"""Replanning a workspace whose works are linked: chains, shared outages and a crane."""

import csv
import random

import pytest
from typer.testing import CliRunner

from geo_scheduler.actions import grouping, mishaps, outages
from geo_scheduler.cli import app
from geo_scheduler.model import DAY, InputError
from geo_scheduler.model.outages import announced_window, is_outage, notify_by
from geo_scheduler.operations.groupings import suggested_groups
from tests.actions.office import Office, day, job


def cut(name, hours=2, due=18, **more):
    return job(name, hours, due, **{"outage": "true", "notice_days": 3} | more)


def stops(office):
    return {(piece.work, piece.day, piece.teams, piece.start) for piece in office.result().schedule.pieces}


def window(office, work):
    result = office.result()
    piece = office.pieces(work)[-1]
    return piece.day, announced_window(result.case.problem, piece, result.schedule)


def mark(office, work):
    now = office.standing().result
    coming = outages.coming_outages(now.case.problem, now.schedule).values()
    (pieces,) = (pieces for pieces in coming if any(piece.work == work for piece in pieces))
    outages.mark_announced(office.workspace, now.case.problem, pieces)


def replanned(office, monkeypatch, *options):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    return CliRunner().invoke(app, ["replan", str(office.workspace.path), "--iterations", "60", "--publish", *options])


def test_a_slip_pushes_its_chain_back_and_nothing_else(tmp_path):
    chain = job("Dig", 8, due=0), job("Pole", after="Dig", wait_days=2), job("Wire", after="Pole", wait_days=1)
    office = Office(tmp_path, *chain, job("Other", materials_date=day(8)))
    office.publish()
    before = stops(office)
    assert [office.days(name) for name in ("Dig", "Pole", "Wire")] == [[0], [2], [3]]
    office.publish()
    assert stops(office) == before

    other = office.pieces("Other")
    office.at(0).report(office.pieces("Dig")[0], "partly", left=240)
    office.publish()
    assert [office.days(name) for name in ("Dig", "Pole", "Wire")] == [[0, 1], [3], [4]]
    assert (office.pieces("Other"), office.result().review.breaches) == (other, ())


def test_a_new_link_is_honoured(tmp_path):
    office = Office(tmp_path, job("Wire"), job("Trees", materials_date=day(7)))
    office.publish()
    assert office.days("Wire") < office.days("Trees")
    trees = office.days("Trees")
    office.send(job("Wire", after="Trees", wait_days=1))
    office.publish()
    assert office.days("Wire") > office.days("Trees") == trees
    assert office.result().review.breaches == ()


def test_a_window_that_a_slip_makes_impossible_is_said_first_and_once(tmp_path, monkeypatch):
    members = (
        cut("A", after="Dig", wait_days=3, outage_group="F"),
        cut("B", after="Trees", wait_days=3, outage_group="F"),
    )
    office = Office(tmp_path, job("Dig", 8, due=0), job("Trees", 8, due=0), *members)
    office.publish()
    assert office.days("A") == office.days("B") == [3]
    for name in ("Dig", "Trees"):
        office.at(0).report(office.pieces(name)[0], "partly", left=240)
    verdict, message, *_ = replanned(office, monkeypatch).output.splitlines()
    assert verdict.startswith("Announced outages that are not kept: 1.")
    assert "The shared outage F (A, B), announced for Thu 4 Mar" in message
    assert "It must follow Dig, which now ends on Tue 2 Mar, and then wait until Fri 5 Mar." in message
    assert window(office, "A") == window(office, "B")
    assert (office.days("A"), office.result().review.breaches) == ([4], ())


def test_one_members_slip_leaves_the_others_their_window(tmp_path):
    members = cut("A", after="Dig", wait_days=3, outage_group="F"), cut("B", outage_group="F")
    office = Office(tmp_path, job("Dig", 8, due=0), *members)
    office.publish()
    told = window(office, "B")
    office.at(0).report(office.pieces("Dig")[0], "partly", left=240)
    office.publish()
    (lost,) = office.result().lost_outages
    assert (lost.work, lost.left_out, window(office, "B")) == ("A", True, told)
    assert "It must follow Dig" in lost.message
    grouping.ungroup_outages(office.workspace, [("A", 1)])
    office.publish()
    assert (office.state("A"), window(office, "B")) == ("scheduled", told)


@pytest.mark.parametrize("afresh", [False, True])
def test_a_member_that_joins_takes_no_other_outages_team(tmp_path, afresh):
    at_eight = {"fixed_date": day(3), "shift": "08:00"}
    office = Office(tmp_path, cut("A", outage_group="F", **at_eight), cut("Alone", 1, due=3))
    office.publish()
    told = [window(office, name) for name in ("A", "Alone")]
    office.at(1).send(cut("New", due=3, outage_group="F"))
    office.publish(afresh=afresh)
    assert [window(office, name) for name in ("A", "Alone")] == told
    assert all((lost.work, lost.left_out) == ("New", True) for lost in office.result().lost_outages)


@pytest.mark.parametrize("dated", ["A", "B"])
def test_a_rained_off_group_has_one_proposal_which_any_member_accepts(tmp_path, monkeypatch, dated):
    dates = {"A": {}, "B": {}} | {dated: {"fixed_date": day(2)}}
    members = (
        cut("A", outage_group="F", customers=30, **dates["A"]),
        cut("B", outage_group="F", customers=80, **dates["B"]),
    )
    office = Office(tmp_path, *members)
    office.publish()
    mishaps.call_off_day(office.at(1).workspace, day(2))
    office.publish()
    result = office.result()
    assert (len(result.lost_outages), [one.works for one in result.proposed_dates]) == (1, [("A", "B")])
    replanned(office, monkeypatch, "--accept-date", "B", "--out", str(tmp_path / "out"))
    with (tmp_path / "out" / "outages.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len({(row["date"], row["announced_start"], row["announced_end"], row["notify_by"]) for row in rows}) == 1
    assert [(row["date"], row["customers"]) for row in rows] == [(str(day(7)), "80"), (str(day(7)), "")]


def neighbours(folder, *more):
    place = {"lat": -30.0, "lon": -51.0, "travel_hours": 0.5}
    works = cut("A", customers=50, **place), cut("B", customers=50, materials_date=day(9), **place)
    office = Office(folder, *works, *more, bases=[{"base": "Base", "lat": -30.1, "lon": -51.0}])
    office.publish()
    return office


def test_a_suggestion_is_only_taken_up_when_asked_and_can_be_undone(tmp_path, monkeypatch):
    office = neighbours(tmp_path, job("Other", lat=-30.0, lon=-51.0))
    rows = office.workspace.rows("works")
    assert "A + B: One outage and one notice instead of 2" in replanned(office, monkeypatch).output
    assert "suggests no outage" in str(replanned(office, monkeypatch, "--group", "Other").exception)
    assert office.workspace.rows("works") == rows
    assert office.result().review.figures.customer_hours == 200

    assert "could be one" not in replanned(office, monkeypatch, "--group", "B").output
    assert window(office, "A") == window(office, "B")
    assert office.result().review.figures.customer_hours == 100
    grouping.ungroup_outages(office.workspace, [("A", 1), ("B", 1)])
    assert office.workspace.rows("works") == rows


def test_grouping_keeps_the_window_that_was_announced(tmp_path):
    office = neighbours(tmp_path)
    mark(office, "B")
    told = window(office, "B")
    result = office.standing().result
    (found,) = suggested_groups(result.case, result.schedule)
    grouping.group_outages(office.workspace, found)
    with pytest.raises(InputError, match="has changed since"):
        grouping.group_outages(office.workspace, found)
    office.publish()
    assert (window(office, "A"), window(office, "B"), office.result().lost_outages) == (told, told, ())


def linked_depot(folder, rng):
    works = [job(f"Job {n}", rng.randint(2, 10), equipment="crane" * (n < 2)) for n in range(5)]
    for n in range(4):
        ready = {"materials_date": day(2 + 2 * n), "outage_group": f"Feeder {n}"}
        works += [
            job(f"Dig {n}", rng.randint(3, 8), materials_date=day(2 * n)),
            cut(f"Pole {n}", rng.randint(1, 3), after=f"Dig {n}", wait_days=2, equipment="crane", **ready),
            cut(f"Wire {n}", rng.randint(1, 3), **ready),
            cut(f"Alone {n}", rng.randint(1, 3), materials_date=day(3 + 2 * n)),
        ]
    return Office(folder, *works, teams=("T1", "T2", "T3"), equipment=[{"equipment": "crane"}])


@pytest.mark.parametrize("seed", [5, 13])
def test_in_weeks_of_mishaps_a_window_is_lost_only_with_its_teams_or_to_a_link(tmp_path, seed):
    rng = random.Random(seed)
    office = linked_depot(tmp_path, rng)
    office.publish()
    kept = 0
    wet = None
    for n in (0, 1, 2, 3, 4, 7, 8, 9):
        before = office.at(n).result()
        problem = before.case.problem
        told = {
            piece: window(office, piece.work)
            for piece in before.schedule.pieces
            if is_outage(problem, piece) and notify_by(problem, piece) <= day(n) < piece.day
        }
        for piece in (piece for piece in before.schedule.pieces if piece.day == day(n)):
            is_slow = not is_outage(problem, piece) and rng.random() < 0.4
            office.report(piece, "partly" if is_slow else "done", left=90 * is_slow)
        office.send(job(f"Urgent {n}", rng.randint(3, 7), n + 3, equipment="crane" * (n % 2)))
        if n == 1:
            mishaps.record_absence(office.workspace, "T1", day(3), day(4))
        if n >= 4 and told and not wet:
            wet = min(piece.day for piece in told)
            mishaps.call_off_day(office.workspace, wet)
        office.publish(afresh=n % 3 == 2)

        result = office.result()
        assert result.review.breaches == ()
        for piece, announced in told.items():
            if office.pieces(piece.work) and window(office, piece.work) == announced:
                kept += 1
                continue
            (said,) = (one.message for one in result.lost_outages if one.day == piece.day and piece.work in one.message)
            dig = piece.work.replace("Pole", "Dig")
            if piece.day == wet:
                assert "The teams that could do it are off that day." in said
            elif dig != piece.work and office.pieces(dig)[-1].day + 2 * DAY > piece.day:
                assert f"It must follow {dig}" in said
            else:
                assert (piece.teams, piece.day in (day(3), day(4))) == (("T1",), True)
                assert "Off that day: T1." in said
    assert wet
    assert kept > 10


def test_check_names_a_member_that_a_file_leaves_out_of_its_outage(tmp_path):
    office = Office(tmp_path, cut("A", outage_group="F"), cut("B", due=90, outage_group="F"))
    file = tmp_path / "by hand.csv"
    file.write_text(f"date,team,work,phase,start,end,hours\n{day(7)},T1,A,1,08:00,10:00,2\n")
    command = ["check", str(office.workspace.path), str(file)]
    said = CliRunner().invoke(app, command, env={"GEO_SCHEDULER_NOW": office.now.isoformat()}).output
    assert "Blocked (1)\n  B: " in said
