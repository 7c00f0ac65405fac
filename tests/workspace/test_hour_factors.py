"""A phase keeps the correction of hours that it was begun with, however the setting changes."""

import pytest

from geo_scheduler.tables.editing import with_settings
from tests.actions.office import Office, day, job


def set_factor(office, factor):
    office.workspace.update(lambda tables: with_settings(tables, {"types.MP.hours_factor": factor}))


def hours_left(office):
    return {name: state.minutes_left / 60 for name, state in office.states().items()}


@pytest.mark.parametrize(("first", "then"), [(None, 1.5), (1.5, None), (0.5, None), (1.5, 2)])
def test_only_what_has_not_begun_takes_a_new_factor(tmp_path, first, then):
    today = {"type": "MP", "fixed_date": day(0), "outage": "false"}
    works = [job("Done", 2, **today), job("Rained", 2, **today), job("Long", 40, due=30, **today)]
    works += [job(name, 2, type="MP", materials_date=day(3)) for name in ("Early", "Waiting")]
    office = Office(tmp_path, *works, teams=("T1", "T2", "T3"), settings={"types.MP.hours_factor": first})
    office.publish()
    office.at(0).finish("Done", "Early")
    office.report(*office.pieces("Rained"), "not_done")
    office.report(office.pieces("Long")[0])
    long = 40 * (first or 1) - office.pieces("Long")[0].minutes / 60
    set_factor(office, then)
    expected = {
        "Done": 0,
        "Early": 0,
        "Long": pytest.approx(long),
        "Rained": 2 * (then or 1),
        "Waiting": 2 * (then or 1),
    }
    for _ in range(2):
        office.publish()
        assert hours_left(office) == expected


def test_a_day_that_begins_before_the_replan_was_planned_with_the_old_factor(tmp_path):
    office = Office(tmp_path, job("A", 2, type="MP", materials_date=day(1)))
    office.publish()
    set_factor(office, 1.5)
    office.at(1).finish("A")
    office.publish()
    assert office.state("A") == "done"
