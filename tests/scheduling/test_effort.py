import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Hold, Schedule
from geo_scheduler.scheduling.effort import driving_by_work, overtime_cause
from tests.builders import case, day, phase, piece, work

LONG = piece("A", 1, 0, "T1", "08:00", "17:00")


def result(works, pieces, holds=()):
    return pipeline.assess(case(*works), Schedule(tuple(pieces), tuple(holds)))


@pytest.mark.parametrize(
    ("works", "pieces", "holds", "cause"),
    [
        ([work("A", 2)], [piece("A", 1, 5, "T1", "08:00", "10:00")], [], "day off"),
        ([work("A", 12)], [piece("A", 1, 0, "T1", "08:00", "20:00")], [], "more than can be worked: 13 h"),
        ([work("A", phase(9, outage=True))], [LONG], [], "kept whole: 10 h"),
        (
            [work("A", 1, 1)],
            [piece("A", 1, 0, "T1", "08:00", "09:00"), piece("A", 2, 0, "T1", "16:00", "17:00")],
            [],
            "waits 7 h",
        ),
        ([work("A", 5)], [piece("A", 1, 0, "T1", "08:00", "13:00")], [Hold("T1", day(0), 240)], "4 h of reserve"),
        (
            [work("A", 4)],
            [piece("A", 1, 0, "T1", "13:00", "17:00")],
            [],
            "back at 17:30, after its shift ends at 16:18",
        ),
        ([work("A", 9, due=0)], [LONG], [], "no day to spare"),
        ([work("A", 9, due=1)], [LONG], [], "9 h on site and 1 h of driving"),
    ],
)
def test_overtime_is_put_down_to_its_cause(works, pieces, holds, cause):
    found = result(works, pieces, holds)
    (long_day,) = (one for one in found.review.days if one.overtime)
    assert cause in overtime_cause(found, long_day)


def test_every_minute_of_driving_is_given_to_a_work():
    pieces = [
        piece("A", 1, 0, "T1", "08:00", "09:00"),
        piece("B", 1, 0, "T1", "10:00", "11:00"),
        piece("A", 2, 1, "T1", "08:00", "09:00"),
    ]
    # The first day drives 30 + 40 + 10, and the second 30 + 30.
    days = result([work("A", 1, 1, drive=30), work("B", 1, drive=10)], pieces).review.days
    assert driving_by_work(days) == [("A", 2, 30 + 20 + 60), ("B", 1, 20 + 10)]
