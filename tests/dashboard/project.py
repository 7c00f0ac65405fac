"""A small project on tiny roads, in which every name looks like code or markup."""

from datetime import timedelta

from geo_scheduler import pipeline
from geo_scheduler.model import Piece, Schedule, Tables, monday_of
from geo_scheduler.now import now
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace
from tests.geo.roads.tiny import TinyMap

MONDAY = monday_of(now().date()) + timedelta(7)
ANA, BETO, CAIO = "<script>window.ran=1</script>", "{{ 7*7 }} ${7*7}", "`tick` \\n \\"
NORTH, SOUTH = '</script><b>"N"', "*S* :smile: $x$"
POLE, LINE, FAR = "<img src=x onerror=ran=1>", "{% raw %} [a](b) -> &amp;", "${ran=1} {#"
MARKDOWN = (
    "# 1. **a** _b_ `c` \\ $d$ :red[e] :smile: :material/map: :streamlit: <i>f</i> &amp; g -> h -- www.i.com j@k.com"
)
MARKDOWN += " https://l.com [m](n) ![o](p) ~~q~~ | >= {{r}} ${s}"
REGION = "<i>{{r}}</i> `${r}` \\u0041"
# The road to LINE goes round by `bend`, far from the straight line.
ROADS = TinyMap(north=(0, 0), pole=(4, 0), bend=(8, 0), line=(8, 6), south=(0, -9), far=(5, -9))
ROADS.way("north pole bend line", highway="primary").way("north south far")


def on(n):
    return MONDAY + timedelta(n)


def project_tables(folder, *, roads=True):
    def place(node):
        return {"lat": str(ROADS[node].lat), "lon": str(ROADS[node].lon)}

    def work(name, node, team, due, **more):
        return {"work": name, "deadline": str(on(due)), "lead_team": team, "region": REGION, **place(node), **more}

    settings = {"name": POLE, "start": str(MONDAY), "schedule_until": str(on(11)), "planning_months": 2}
    works = [
        work(POLE, "pole", ANA, 4, description=BETO),
        work(LINE, "line", ANA, 9),
        work(FAR, "far", CAIO, 4, materials_date=str(on(7))),  # so it is late
    ]
    phases = [
        {"work": POLE, "phase": "1", "hours": "3"},
        {"work": LINE, "phase": "1", "hours": "4"},
        {"work": LINE, "phase": "2", "hours": "18", "teams": "2", "fixed_date": str(on(2))},
        {"work": FAR, "phase": "1", "hours": "5"},
    ]
    teams = [{"team": ANA, "base": NORTH}, {"team": BETO, "base": NORTH}, {"team": CAIO, "base": SOUTH}]
    if roads:
        settings["roads"] = {"file": ROADS.write(folder / "roads.osm").name}
    else:
        works = [row | {"travel_hours": "0.25"} for row in works]
    tables = Tables(settings=settings, folder=folder).with_rows("works", works).with_rows("phases", phases)
    bases = [{"base": NORTH, **place("north")}, {"base": SOUTH, **place("south")}]
    return tables.with_rows("teams", teams).with_rows("bases", bases)


def result_of(tables):
    """A valid schedule, written out so that tests do not hang on a scheduler's choices."""

    def piece(work, phase, n, teams, start, hours):
        return Piece(work, phase, on(n), teams, 60 * hours, 60 * start, 60 * (start + hours))

    pieces = (
        piece(POLE, 1, 0, (ANA,), 8, 3),
        piece(LINE, 1, 0, (ANA,), 12, 4),
        piece(LINE, 2, 2, (ANA, BETO), 8, 9),
        piece(FAR, 1, 7, (CAIO,), 8, 5),
    )
    return pipeline.assess(pipeline.prepare(build_problem(tables)), Schedule(pieces), method="optimise")


def published_project(folder):
    tables = project_tables(folder)
    workspace = Workspace.create(folder / "project.sqlite", tables)
    workspace.publish(workspace.save_schedule(result_of(tables), tables, MARKDOWN))
    return workspace
