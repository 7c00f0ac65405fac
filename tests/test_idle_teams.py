"""Time and size follow the pieces, not the days on which teams have nothing to do."""

from datetime import date, timedelta

from geo_scheduler import pipeline
from geo_scheduler.cli.budget import Budget
from geo_scheduler.maps import map_html
from geo_scheduler.maps.all_days import AllDays
from geo_scheduler.maps.day_sheet import Sheets
from geo_scheduler.model import Schedule
from geo_scheduler.scheduling.optimise.encode.spare_teams import without_spare_teams
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.reading.reader import read_files


def problem(teams, days, **more):
    files = {
        "works.csv": "work,hours,travel_hours,lead_team,skills\nA,4,0.5,,\nB,4,0.5,T58,\nC,4,0.5,,live\n",
        "teams.csv": "team,base,skills\n" + "".join(f"T{n},Centro,{'live' * (n == 59)}\n" for n in range(teams)),
        "bases.csv": "base\nCentro\n",
        "settings.toml": f"start = 2027-03-01\nschedule_until = {date(2027, 3, 1) + timedelta(days)}\n",
    } | {f"{name}.csv": text for name, text in more.items()}
    return build_problem(read_files({name: text.encode() for name, text in files.items()}).tables)


def test_an_idle_team_day_takes_no_room_in_the_map():
    def size(teams, days):
        return len(map_html(pipeline.solve(problem(teams, days), method="classic"), None))

    assert size(200, 60) - size(200, 10) <= size(60, 60) - size(60, 10) + 100


def test_the_rows_that_are_left_out_can_be_filled_in():
    absences = "team,first_day,last_day\nT7,2027-03-02,2027-03-03\nT8,2027-03-04 10:00,2027-03-04 12:00\n"
    sheets = Sheets(pipeline.solve(problem(60, 7, absences=absences), method="classic"), "en")
    data = AllDays(sheets).data()
    for day, packed in zip(sheets.days, data["sheets"], strict=True):
        busy = {row["key"]: row for row in packed["teams"]}
        rows = [
            busy.get(team["key"]) or team | data["idle"][packed["away"].get(place, packed["usual"][team["kind"]])]
            for place, team in enumerate(data["roster"])
        ]
        whole = sheets.sheet(day)
        assert [{name: row[name] for name in whole["teams"][0]} for row in rows] == whole["teams"]
        assert packed["summary"] == whole["summary"]


def test_the_search_keeps_the_teams_that_are_named_or_differ():
    given = problem(60, 7, absences="team,first_day,last_day\nT40,2027-03-02,2027-03-03\n")
    kept = without_spare_teams(pipeline.prepare(given), Schedule()).problem.teams
    assert list(kept) == [f"T{n}" for n in (*range(20), 40, 58, 59)]
    result = pipeline.solve(given, iterations=50)
    teams = {piece.work: piece.teams for piece in result.schedule.pieces}
    assert (len(teams), teams["B"], teams["C"], result.review.breaches) == (3, ("T58",), ("T59",), ())


def test_the_search_gives_up_time_only_to_a_large_case(monkeypatch):
    monkeypatch.setattr("geo_scheduler.cli.budget._slowdown", lambda: 2)
    small, large, huge = (Budget(60).for_the_search(phases) for phases in (100, 3000, 10**6))
    assert (small, huge) == (60, 30)
    assert 46 < large < 48
