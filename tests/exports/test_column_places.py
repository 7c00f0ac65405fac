"""Users' own columns stay where their spreadsheets and scripts have always found them."""

from dataclasses import replace

import pytest

from geo_scheduler.exports.listings import full_schedule_table, outage_table
from geo_scheduler.model import Announced, Break, Schedule
from geo_scheduler.tables.schedule import parse_schedule
from tests.builders import at, case, day, phase, piece, work

SCHEDULE = ("date", "team", "kind", "work", "phase", "start", "end", "hours")
OUTAGES = (
    *("date", "start", "end", "town", "address", "description"),
    *("work", "phase", "teams", "fixed", "notify_by", "lat", "lon"),
)
WINDOW = ("announced_start", "announced_end")
STOP = piece("A", 1, 0, "T1", "08:00", "15:00", minutes=360)


def test_breaks_and_windows_follow_the_users_columns_in_the_schedule():
    made = case(work("A", phase(6, outage=True, extra={"step": "raise"}), extra={"feeder": "F7"}))
    stop = replace(STOP, took_over={"T1": "T2"}, announced=Announced(at("08:00"), at("15:30")))
    stop = replace(stop, breaks={"T1": Break(at("12:00"), at("13:00"))})
    table = full_schedule_table(made, Schedule((stop,), replanned_from=day(0)))
    released = (*SCHEDULE, "took_over_from", "replanned_from", "feeder", "step")
    assert table.columns == (*released, "break_start", "break_end", *WINDOW)
    assert list(table.rows[0].values())[10:] == ["F7", "raise", "12:00", "13:00", "08:00", "15:30"]
    assert parse_schedule(table).pieces[0].announced == stop.announced


@pytest.mark.parametrize(
    ("theirs", "read", "columns", "cells"),
    [
        ({}, {}, ("feeder", *WINDOW, "customers", "announced", "customer_hours"), ["F7", "08:00"]),
        (
            {"customers": "40"},
            {"customers": 40},
            ("customers", "feeder", *WINDOW, "announced", "customer_hours"),
            ["40", "F7"],
        ),
        (
            {"customers": "the dairy"},
            {},
            ("customers (2)", "feeder", *WINDOW, "customers", "announced", "customer_hours"),
            ["the dairy", "F7"],
        ),
        (
            {"outage_group": "G"},
            {"outage_group": "G"},
            ("outage_group", "feeder", *WINDOW, "customers", "announced", "customer_hours"),
            ["G", "F7"],
        ),
    ],
)
def test_the_notices_columns_follow_the_users_in_the_outages(theirs, read, columns, cells):
    made = case(work("A", phase(6, outage=True, **read), extra=theirs | {"feeder": "F7"}))
    table = outage_table(made, Schedule((STOP,)))
    assert table.columns == (*OUTAGES, *columns)
    assert list(table.rows[0].values())[13:15] == cells
