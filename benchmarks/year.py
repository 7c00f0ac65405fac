"""Fifty teams through a simulated year: do the pages, a replan and an import cost what they did in the first week?

    python benchmarks/year.py live FOLDER      # lives the year, and keeps the workspace of each end in FOLDER
    python benchmarks/year.py compare FOLDER   # times them, turn and turn about
    python benchmarks/year.py tablets FOLDER   # 50 tablets report to the year-old one while it is replanned

The works are invented, and lie on the example's roads. Each Monday the office's whole list is imported, and a
schedule is made and published. Each evening the teams report: 2% of the stops never are, and 8% are not finished.
"""

import argparse
import http.client
import json
import os
import random
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from statistics import median, quantiles

import osmium

from geo_scheduler.actions import importing, planning, reporting, status
from geo_scheduler.actions.intake import Options
from geo_scheduler.dashboard.navigation import PAGES
from geo_scheduler.model import Progress, Tables
from geo_scheduler.tables import tables_files, write_files
from geo_scheduler.workspace import VARIABLE, Workspace

ROADS = Path(__file__).parents[1] / "maps" / "coquimbo.osm.pbf"
START = date(2027, 3, 1)
BASES, TEAMS_A_BASE = 5, 10
WORKS_A_WEEK, WEEKS_AHEAD = 105, 8
ITEMS = ("Pole", "Crossarm", "Conductor")
ENDS = {"first": 1, "sixth": 6, "year": 52}  # the weeks lived before each is kept. By the sixth, the queue is steady
COMMAND = [sys.executable, "-m", "geo_scheduler"]
ITERATIONS = 2000  # the same search at both ends
ROUNDS, SECONDS_BETWEEN_ROUNDS = 40, 2

Row = dict[str, str]


def moment(week: int, day: int, hour: int) -> datetime:
    return datetime(START.year, START.month, START.day, hour, tzinfo=UTC) + timedelta(weeks=week, days=day)


class Office:
    """The invented utility's list of open works, which gains a week's worth each week."""

    def __init__(self) -> None:
        self.chance = random.Random(1)
        ways = (
            osmium.FileProcessor(ROADS).with_locations().with_filter(osmium.filter.TagFilter(("highway", "tertiary")))
        )
        self.spots = [(node.lat, node.lon) for way in ways if way.is_way() for node in way.nodes]
        self.rows: dict[str, dict[str, list[Row]]] = {}
        self.count = 0

    def place(self) -> Row:
        lat, lon = self.chance.choice(self.spots)
        return {"lat": f"{lat:.6f}", "lon": f"{lon:.6f}"}

    def setting_up(self) -> Tables:
        settings = {
            "start": str(START),
            "schedule_until": str(START + timedelta(weeks=WEEKS_AHEAD, days=-1)),
            "calendar": {"timezone": "UTC"},
            "types": {"EM": {"emergency": True}},
            "roads": {"file": str(ROADS)},
        }
        bases = [{"base": f"B{n}", **self.place()} for n in range(BASES)]
        teams = [{"team": f"B{n}-T{k}", "base": f"B{n}"} for n in range(BASES) for k in range(TEAMS_A_BASE)]
        stock = [{"item": item, "base": base["base"], "quantity": "9000"} for item in ITEMS for base in bases]
        tables = Tables(settings=settings).with_rows("bases", bases).with_rows("teams", teams).with_rows("stock", stock)
        tables = tables.with_rows("reserves", [{"type": "EM", "month": "2027-03", "hours": "150"}])
        return tables.with_rows("items", [{"item": item, "lead_days": "7"} for item in ITEMS])

    def add_week(self, week: int) -> None:
        chance = self.chance
        for _ in range(WORKS_A_WEEK):
            self.count += 1
            name, ready = f"W{self.count}", START + timedelta(weeks=week, days=chance.randrange(5))
            dates = {"materials_date": str(ready), "deadline": str(ready + timedelta(chance.randrange(7, 21)))}
            work = {"work": name, "type": chance.choice(["MP", "PT", "MC"]), "base": f"B{self.count % BASES}"}
            phases = [{"work": name, "phase": "1", "hours": str(chance.randint(2, 20)), "teams": "1"}]
            if chance.random() < 0.6:
                phases.append({"work": name, "phase": "2", "hours": str(2 * chance.randint(2, 5)), "teams": "2"})
            needs = [{"work": name, "item": chance.choice(ITEMS), "quantity": str(chance.randint(1, 9))}]
            self.rows[name] = {"works": [work | dates | self.place()], "phases": phases, "needs": needs}

    def strike_off(self, workspace: Workspace) -> None:
        for state in status.standing(workspace).states:
            if state.state in ("done", "unconfirmed"):
                self.rows.pop(state.work, None)

    def whole_list(self) -> Tables:
        tables = Tables()
        for name in ("works", "phases", "needs"):
            tables = tables.with_rows(name, [row for own in self.rows.values() for row in own[name]])
        return tables


def live(folder: Path) -> None:
    office = Office()
    workspace = Workspace.create(folder / "living.sqlite", Tables()).at(moment(0, 0, 5))
    importing.take_in(workspace, office.setting_up(), Options())
    for week in range(WEEKS_AHEAD):
        office.add_week(week)
    for week in range(max(ENDS.values())):
        monday = workspace.at(moment(week, 0, 5))
        importing.take_in(monday, office.whole_list(), Options(whole_list=True))
        schedule = planning.publish(monday, planning.replan(monday, iterations=ITERATIONS))
        work_the_week(workspace, week, schedule, office.chance)
        office.strike_off(workspace.at(moment(week + 1, 0, 5)))
        office.add_week(week + WEEKS_AHEAD)
        for end in (end for end, weeks in ENDS.items() if weeks == week + 1):
            workspace.backup(folder / f"{end}.sqlite")
            write_files(folder / f"{end}-list", tables_files(office.whole_list()))
            counts = status.standing(workspace.at(moment(week + 1, 0, 5))).counts
            size = (folder / f"{end}.sqlite").stat().st_size / 1e6
            print(f"{end}: {size:.0f} MB, {len(workspace.rows('works'))} works in the tables, {counts}", flush=True)


def work_the_week(workspace: Workspace, week: int, schedule: int, chance: random.Random) -> None:
    publication = workspace.publications(1)[0].number
    monday = moment(week, 0, 0).date()
    for number, piece in enumerate(workspace.load(schedule).schedule.pieces):
        day, luck = (piece.day - monday).days, chance.random()
        if not 0 <= day < 7 or luck < 0.02:
            continue
        stop = piece.work, piece.phase, piece.day
        report = Progress(*stop, "done", team=piece.teams[0])
        if luck < 0.10:
            report = Progress(*stop, "partly", 60, chance.choice(["Rain", "Rock", "No access"]), piece.teams[0])
        reporting.report_from_tablet(workspace.at(moment(week, day, 19)), f"{week}-{number}", publication, report)


def environment(end: str) -> dict[str, str]:
    """The Monday after an end's last week, before the teams leave."""
    return os.environ | {"GEO_SCHEDULER_NOW": moment(ENDS[end], 0, 5).isoformat()}


def timed(command: list[str | Path], end: str) -> float:
    began = time.perf_counter()
    subprocess.run(command, env=environment(end), check=True, capture_output=True)
    return time.perf_counter() - began


def one_turn(folder: Path, end: str) -> dict[str, float]:
    """Time everything once, each in a process of its own, on a fresh copy."""
    copy = Path(shutil.copy(folder / f"{end}.sqlite", folder / "copy.sqlite"))
    run = subprocess.run(
        [sys.executable, __file__, "pages", copy], env=environment(end), check=True, capture_output=True
    )
    seconds: dict[str, float] = json.loads(run.stdout.splitlines()[-1])
    seconds["status"] = timed([*COMMAND, "status", copy, "--out", folder / "status.csv"], end)
    seconds["import"] = timed([*COMMAND, "import", folder / f"{end}-list", "--into", copy, "--whole-list"], end)
    seconds["replan"] = timed([*COMMAND, "replan", copy, "--iterations", str(ITERATIONS), "--publish"], end)
    return seconds


def pages(path: Path) -> None:
    """Time each page as a click finds it, and as it is after a tablet's report has put all its sums out of date."""
    from streamlit.testing.v1 import AppTest
    from streamlit.util import calc_hash

    from geo_scheduler.server import DASHBOARD

    os.environ[VARIABLE] = str(path)
    workspace, seconds = Workspace(path), {}
    publication = workspace.publications(1)[0]
    stop = status.standing(workspace).unconfirmed[-1]

    def run(app: AppTest) -> float:
        began = time.perf_counter()
        app.run()
        assert not app.exception and not [error for error in app.error if "bug_report" in error.icon]
        return time.perf_counter() - began

    def after_a_report(app: AppTest, identity: str) -> float:
        report = Progress(stop.work, stop.phase, stop.day, "done", team=stop.teams[0])
        assert reporting.report_from_tablet(workspace, f"page-{identity}", publication.number, report)
        return run(app)

    for name in PAGES:
        app = AppTest.from_file(DASHBOARD, default_timeout=300)
        app._page_hash = calc_hash(name)
        run(app)
        seconds[f"{name}, a click"] = median(run(app) for _ in range(3))
        seconds[f"{name}, after a report"] = median(after_a_report(app, f"{name}-{n}") for n in range(3))
    print(json.dumps(seconds))


def compare(folder: Path, turns: int) -> None:
    runs: dict[str, list[dict[str, float]]] = {end: [] for end in ENDS}
    for _ in range(turns):
        for end, own in runs.items():
            own.append(one_turn(folder, end))
    print(f"{'':30}{'first week':>12}{'sixth week':>12}{'a year on':>12}{'to the first':>14}{'to the sixth':>14}")
    for name in runs["first"][0]:
        first, sixth, year = (median(run[name] for run in own) for own in runs.values())
        print(f"{name:30}{first:12.3f}{sixth:12.3f}{year:12.3f}{year / first:14.2f}{year / sixth:14.2f}")


def tablets(folder: Path, spread: float) -> None:
    """All fifty send a report within `spread` seconds and then fetch their days, again and again, during a replan."""
    copy = Path(shutil.copy(folder / "year.sqlite", folder / "copy.sqlite"))
    workspace = Workspace(copy)
    publication = workspace.publications(1)[0]
    pieces = workspace.load(publication.schedule).schedule.pieces
    stops = {team: piece for piece in pieces if piece.day < moment(ENDS["year"], 0, 0).date() for team in piece.teams}
    links = {team: workspace.link(team) for team in stops}
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def ask(team: str, part: str, body: str | None = None) -> float:
        began = time.perf_counter()
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("POST" if body else "GET", f"/field/{links[team]}/{part}", body)
        response = connection.getresponse()
        assert response.read() and response.status == 200, response.status
        connection.close()
        return time.perf_counter() - began

    def tablet(team: str, number: int) -> tuple[float, float]:
        stop = stops[team]
        time.sleep(spread * random.Random(f"{team} {number}").random())
        report = {"id": f"round-{number:03}", "publication": publication.number, "date": str(stop.day)}
        body = json.dumps(report | {"work": stop.work, "phase": stop.phase, "status": "done"})
        return ask(team, "reports", body), ask(team, "days.json")

    serving = [*COMMAND, "app", str(copy), "--port", str(port), "--no-browser"]
    with subprocess.Popen(serving, env=environment("year"), stdout=subprocess.PIPE) as server:
        try:
            server.stdout.readline()
            ask(next(iter(links)), "days.json")
            replanning = [*COMMAND, "replan", str(copy), "--seconds", "30", "--afresh", "--publish"]
            waits: list[tuple[float, float]] = []
            search = subprocess.Popen(replanning, env=environment("year"), stdout=subprocess.DEVNULL)
            with search, ThreadPoolExecutor(len(links)) as pool:
                for number in range(ROUNDS):
                    waits += pool.map(tablet, links, [number] * len(links))
                    time.sleep(SECONDS_BETWEEN_ROUNDS)
                    if search.poll() is not None:
                        break
            assert search.returncode == 0
        finally:
            server.terminate()
    for name, own in zip(("reports", "days"), zip(*waits, strict=True), strict=True):
        within = sum(wait <= 1 for wait in own) / len(own)
        figures = (
            f"median {median(own):.2f} s, 99th percentile {quantiles(own, n=100)[98]:.2f} s, slowest {max(own):.2f} s"
        )
        print(f"{len(links)} tablets, {len(own)} {name}: {within:.1%} within a second; {figures}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("step", choices=["live", "compare", "tablets", "pages"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--turns", type=int, default=3)
    parser.add_argument("--spread", type=float, default=2, help="the seconds within which all the tablets report")
    given = parser.parse_args()
    if given.step == "compare":
        compare(given.folder, given.turns)
    elif given.step == "tablets":
        tablets(given.folder, given.spread)
    else:
        {"live": live, "pages": pages}[given.step](given.folder)
