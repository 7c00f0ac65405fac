"""The steps that get the roads, and settle the doubtful sites on them."""

from contextlib import suppress

from geo_scheduler.actions import working_day
from geo_scheduler.actions.road_uploads import road_file_of
from geo_scheduler.actions.starting import Start
from geo_scheduler.model import InputError, Point, Tables, Text
from geo_scheduler.tables.words import listed

from ... import state
from ...progress import is_running
from ...words import language, tr
from ..data import roads, sites
from ..data.located import located, untimed_works
from .steps import ask, go_on, way_on

MAP_HEIGHT = 500  # pixels; the step then fits a laptop's screen


def show_roads(start: Start) -> None:
    ask(tr("Which roads do they drive on?"), tr("The map finds your towns and streets, and gives the driving times."))
    if roads.follow_roads():
        go_on(start)
    tables = state.tables()
    if road_file_of(tables):
        roads.say_which_roads()
    points: list[Point] = []
    with suppress(InputError):  # the next step lists the faults
        points = list(located().points.values())
    roads.offer_roads(points, _home_town(tables))
    problem = state.problem()
    untimed = untimed_works(problem)
    hindrance = remark = ""
    if is_running(roads.JOB):
        hindrance = tr("The map is being read. A whole state can take a few minutes.")
    elif untimed and all(work.travel_minutes is None for work in problem.works.values()):
        hindrance = tr("Give a file, or download the roads.")
    elif untimed:
        remark = Text(
            "Without a map, these have no driving time and are not scheduled: {works}.", works=listed(untimed, 8)
        )
    elif not road_file_of(tables):
        remark = tr("Your sheet gives the driving times, so you can do without a map.")
    if way_on(start, hindrance=hindrance, remark=remark):
        go_on(start)


def _home_town(tables: Tables) -> str:
    town = next((town for row in tables.rows("bases") if (town := row.get("town"))), "")
    country = working_day.countries(language()).get(working_day.given_country(tables), "")
    return ", ".join(filter(None, (town, country))) if town else ""


def show_sites(start: Start) -> None:
    ask(tr("Is every work in the right place?"))
    found = sites.show(MAP_HEIGHT)
    hindrance = remark = ""
    if found is None:
        hindrance = tr("Go back, and mend this first.")
    elif bases := sorted(found.unreachable & found.bases):
        hindrance = Text("Place the base first: {bases}.", bases=listed(bases))
    elif found.unreachable:
        remark = tr("Works with no place are kept, but not scheduled: {count}.", count=len(found.unreachable))
    elif found.doubts and found.background is not None:
        remark = tr("Those in doubt are scheduled where the map shows them.")
    if way_on(start, tr("Make the schedule"), hindrance=hindrance, remark=remark):
        go_on(start)
