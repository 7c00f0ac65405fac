from collections import Counter
from datetime import date, timedelta

import pytest

from geo_scheduler import pipeline
from geo_scheduler.examples import EXAMPLES, example_files, example_tables
from geo_scheduler.model import InputError, month_of
from geo_scheduler.planning.materials import purchases
from geo_scheduler.tables import build_problem, read_tables, write_files

DAYS = {
    "a Sunday": date(2026, 12, 20),
    "New Year's Eve": date(2026, 12, 31),
    "Good Friday": date(2027, 3, 26),
    "the eve of the national holidays": date(2028, 9, 15),
    "a leap day": date(2032, 2, 29),
}


def coquimbo(today):
    return build_problem(example_tables("coquimbo", today))


@pytest.mark.parametrize("today", DAYS.values(), ids=DAYS)
def test_on_any_day_the_example_can_be_done_on_time_and_has_work_tomorrow(today):
    result = pipeline.solve(coquimbo(today), iterations=200)
    figures, problem = result.review.figures, result.case.problem
    assert (figures.rules_broken, figures.fixed_missed, figures.works_on_time) == (0, 0, figures.works_due)
    tomorrow = problem.bases["Base Coquimbo"].calendar.next_workday(today)
    assert {team for piece in result.schedule.pieces if piece.day == tomorrow for team in piece.teams} == {
        *problem.teams
    }
    assert (month_of(today, 4), "Base La Serena") in [(m.month, m.base) for m in result.case.plan.months if m.net < 0]
    assert 1 <= sum(order.late for order in purchases(result.case, result.schedule).orders) <= 3
    assert result.notes == ()


def test_outages_fall_on_working_days_and_forecasts_after_the_horizon_all_year():
    for today in (date(2027, 1, 1) + timedelta(n) for n in range(0, 365, 23)):
        problem = coquimbo(today)
        calendar, works = problem.bases["Base Coquimbo"].calendar, problem.works.values()
        fixed = [phase.fixed_date for work in works for phase in work.phases if phase.fixed_date]
        assert problem.settings.start == today
        assert min(fixed) == calendar.next_workday(today)
        assert all(calendar.is_workday(day) and day <= problem.settings.schedule_until for day in fixed)
        assert all(work.deadline > problem.settings.schedule_until for work in works if not work.phases)


def test_the_example_shows_every_kind_of_work_location_and_lot_rule():
    case = pipeline.prepare(coquimbo(date(2027, 3, 1)))
    assert {work.type for work in case.problem.works.values()} == {"EM", "PT", "MP", "MC60", "MC180", "A"}
    precisions = Counter(position.precision for position in case.positions.values())
    assert precisions.keys() == {"coordinates", "crossing", "street", "town"}
    assert len({item.lot_rule for item in case.problem.materials.items.values()}) == 3
    outages = [phase for work in case.problem.works.values() for phase in work.phases if phase.outage]
    assert all(phase.customers and phase.notice_days for phase in outages)
    assert "invented" in case.problem.settings.name


def test_the_example_has_a_chain_a_shared_outage_a_crane_and_a_work_at_two_sites():
    problem = coquimbo(date(2027, 3, 1))
    moved = problem.works["MC60-13"]
    assert (moved.after, problem.works["PT-34"].after) == (("MP-19",), ("MC60-13",))
    assert moved.sites == ("MC60-13", "MC60-13/2")
    assert (moved.phases[1].wait_days, moved.phases[1].equipment) == (7, ("Crane",))
    assert [[work.name for work, _ in members] for members in problem.outage_groups.values()] == [["PT-15", "MC60-05"]]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_examples_folder_stands_alone(name, tmp_path):
    today = date(2027, 6, 9)
    write_files(tmp_path, example_files(name, today))
    assert read_tables(tmp_path).tables == example_tables(name, today).tables
    roads = build_problem(read_tables(tmp_path)).settings.roads.file
    assert roads == (tmp_path / "coquimbo.osm.pbf" if name == "coquimbo" else None)
    assert (tmp_path / "README.md").exists()


def test_the_thesis_keeps_its_dates():
    assert example_tables("ely-2002", date(2030, 1, 1)).settings["start"] == "2001-01-01"


def test_an_unknown_example_lists_the_known_ones():
    with pytest.raises(InputError, match="coquimbo, ely-2002"):
        example_tables("lisbon")
