from geo_scheduler.model import Progress, Schedule, Team
from geo_scheduler.planning.progress import as_of
from tests.builders import day, phase, piece, problem, work

# Ten hours of preparation over two days, then two teams for two hours.
A = work("A", 10, phase(4, 2))
SCHEDULE = Schedule(
    (
        piece("A", 1, 0, "T2", "08:00", "14:00"),
        piece("A", 1, 1, "T2", "08:00", "12:00"),
        piece("A", 2, 2, "T1 T2", "08:00", "10:00"),
    )
)


def left(n, *reports, schedule=SCHEDULE, **more):
    rest = as_of(problem(A, progress=reports, **more), schedule, day(n)).works.get("A")
    return rest and {phase.number: phase.on_site for phase in rest.phases}


def test_stops_with_no_report_count_as_done():
    assert [left(n) for n in range(4)] == [{1: 600, 2: 120}, {1: 240, 2: 120}, {2: 120}, None]


def test_a_stop_partly_done_gives_back_its_hours_left_even_past_its_length():
    assert left(1, Progress("A", 1, day(0), "partly", 90)) == {1: 330, 2: 120}
    assert left(2, Progress("A", 1, day(1), "partly", 480)) == {1: 480, 2: 120}


def test_an_unreported_stop_after_an_unfinished_phase_is_not_taken_as_done():
    assert left(3, Progress("A", 1, day(1), "not_done")) == {1: 240, 2: 120}


def test_the_last_report_on_a_stop_counts():
    assert left(1, Progress("A", 1, day(0), "not_done"), Progress("A", 1, day(0), "done")) == {1: 240, 2: 120}


def test_a_stop_on_a_day_of_absence_was_not_done():
    teams = [Team("T1", "Base"), Team("T2", "Base", absent=frozenset([day(0)]))]
    assert left(2, teams=teams) == {1: 360, 2: 120}


def test_with_no_schedule_a_report_speaks_of_its_hours_or_of_the_whole_phase():
    assert left(1, Progress("A", 1, day(0), "done", minutes=360), schedule=Schedule()) == {1: 240, 2: 120}
    assert left(1, Progress("A", 1, day(0), "done"), schedule=Schedule()) == {2: 120}
    assert left(1, Progress("A", 2, day(0), "partly", 30), schedule=Schedule()) == {2: 30}


def test_a_started_work_keeps_only_the_teams_that_have_worked_on_it():
    assert as_of(problem(A), SCHEDULE, day(1)).works["A"].crew == ("T2",)
    not_begun = problem(A, progress=(Progress("A", 1, day(0), "not_done"),))
    assert as_of(not_begun, SCHEDULE, day(1)).works["A"].crew == ()
