"""Which outages are suggested for grouping, and what that is said to save."""

from dataclasses import replace

import pytest

from geo_scheduler.exports import result_files
from geo_scheduler.model import Promise, Schedule
from geo_scheduler.operations.groupings import suggested_groups
from geo_scheduler.tables import write_files
from tests.builders import at, day, phase, piece, work
from tests.linked import assessed, on_a_road

CUT = phase(2, outage=True, notice_days=3, customers=100)
A = piece("A", 1, 7, "T1", "08:00", "10:00")
B = piece("B", 1, 15, "T1", "08:00", "11:00")
LONGER = replace(CUT, minutes=180, customers=80)


def pair(a=CUT, b=LONGER, *, apart=2, of_a=None, of_b=None, **more):
    return on_a_road(work("A", a, **of_a or {}), work("B", b, **of_b or {}), places={"A": 30, "B": 30 + apart}, **more)


def suggested(made, *pieces):
    return suggested_groups(made, Schedule(pieces or (A, B)))


def test_two_outages_a_street_apart_are_suggested_with_what_that_saves():
    (found,) = suggested(pair())
    assert (found.works, found.day, found.minutes_before, found.minutes_after) == ("A + B", day(7), 300, 180)
    assert (found.customer_hours_before, found.customer_hours_after) == (440, 300)


def test_one_team_does_them_in_turn():
    (found,) = suggested(pair(b=replace(LONGER, customers=100), teams=1))
    assert found.minutes_after == 302


def test_outages_that_already_overlap_save_a_notice_and_no_more_time_than_they_take():
    (found,) = suggested(pair(), A, piece("B", 1, 7, "T2", "09:00", "12:00"))
    assert (found.minutes_before, found.minutes_after) == (240, 180)


def test_a_fixed_date_that_would_change_is_named():
    (found,) = suggested(pair(replace(CUT, fixed_date=day(7)), replace(LONGER, fixed_date=day(15))))
    assert found.saving.endswith("The fixed date of B would change to that day.")
    (found,) = suggested(pair(b=replace(LONGER, fixed_date=day(15))))
    assert (found.day, found.redated) == (day(15), ())


def test_an_announced_outage_stays_and_the_other_comes_to_it():
    (found,) = suggested(pair(promises=(Promise("B", 1, day(15), at("08:00"), at("11:30")),)))
    assert found.day == day(15)


@pytest.mark.parametrize(
    "unlike",
    [
        {"apart": 20},
        {"of_a": {"due": 8}, "of_b": {"materials_date": day(14)}},
        {"of_b": {"after": ("A",)}},
        {"a": replace(CUT, outage=False)},
        {"a": replace(CUT, outage_group="Feeder"), "b": replace(LONGER, outage_group="Feeder")},
        {"promises": (Promise("A", 1, day(7), at("08:00"), at("10:30")),)},  # too short for B
        {"a": replace(CUT, customers=5000), "b": replace(LONGER, customers=2)},  # many would wait for a few
    ],
)
def test_what_could_not_be_one_or_would_save_nothing_is_not_suggested(unlike):
    assert suggested(pair(**unlike)) == []


def test_outages_over_three_weeks_apart_are_not_suggested():
    assert suggested(pair(of_b={"due": 39}, days=40), A, replace(B, day=day(29))) == []


def test_an_outage_whose_notice_is_due_is_not_moved():
    soon = replace(A, day=day(1))
    assert suggested(pair(replace(CUT, fixed_date=day(1)), replace(LONGER, fixed_date=day(15))), soon, B) == []


def test_the_outputs_list_the_suggestion_and_group_nothing():
    files = result_files(assessed(pair(), A, B))
    _, first, second = files["outage_suggestions.csv"].decode("utf-8-sig").splitlines()
    assert first.startswith(f"1,A,1,{day(7)},,,{day(7)},1,5,3,440,300,")
    assert second == f"1,B,1,{day(15)},,,{day(7)},,,,,,"
    assert b"outage_group" not in files["outages.csv"]


def test_with_nothing_to_suggest_no_list_is_written_but_an_old_one_is_emptied(tmp_path):
    nothing = result_files(assessed(pair(), A))
    assert {"outage_suggestions.csv", "neighbours.csv"}.isdisjoint(write_files(tmp_path, nothing))
    listed = tmp_path / "outage_suggestions.csv"
    assert not listed.exists()
    write_files(tmp_path, result_files(assessed(pair(), A, B)))
    assert len(listed.read_text().splitlines()) == 3
    write_files(tmp_path, nothing)
    assert len(listed.read_text().splitlines()) == 1
