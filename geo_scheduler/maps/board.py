"""The route board: a map beside the teams' timelines. `map.html` holds every day; the dashboard feeds it one."""

from typing import TYPE_CHECKING

import folium

from geo_scheduler.locale import translate
from geo_scheduler.model import Case, Result, Text, points_of

from .all_days import AllDays
from .day_sheet import Sheets
from .layers import Mark, region_layer, site_layer
from .lines import pack_roads
from .page import as_json, map_page

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


WORDS = {
    "previous": Text("Previous day"),
    "next": Text("Next day"),
    "day": Text("Day"),
    "base": Text("Base"),
    "allBases": Text("All bases"),
    "attention": Text("Needs attention"),
    "calm": Text("Nothing needs attention on this day."),
    "more": Text("Show all"),
    "work": Text("On site"),
    "drive": Text("Driving"),
    "reserve": Text("Reserve"),
    "overtime": Text("Overtime"),
    "pause": Text("Break"),
    "away": Text("Absent"),
    "load": Text("Load"),
    "home": Text("Back to base"),
    "straight": Text("Dashed lines are straight lines, not roads."),
    "noMap": Text(
        "No site has a location, so there is no map. Give the bases and works coordinates or a town to see one."
    ),
    "equipment": Text("Equipment"),
    "unplaced": Text("Not on the map"),
}


def empty_board(result: Result, background: "GeoDataFrame | None", language: str) -> str:
    """Return the board with its roads, regions and bases, waiting for `showSheet`."""
    return _board(result.case, background, language, "")


def whole_board(result: Result, background: "GeoDataFrame | None", language: str) -> str:
    figures = result.review.figures
    verdict = Text(
        "On time: {on_time} of {due} works due · Rules broken: {broken}",
        on_time=figures.works_on_time,
        due=figures.works_due,
        broken=figures.rules_broken,
    )
    everything = AllDays(Sheets(result, language)).data() | {"verdict": translate(verdict, language)}
    return _board(result.case, background, language, f"offerDays({as_json(everything)});")


def case_layers(case: Case) -> list[folium.GeoJson]:
    """Return the regions' outlines and the bases."""
    points = points_of(case.positions)
    if not points:
        return []
    from geo_scheduler.geo.regions import outlines  # it loads geopandas

    bases = [Mark(base, points[base], colour="#1F2933", kind="base") for base in case.problem.bases if base in points]
    return [region_layer(outlines(case.regions, case.positions)), site_layer(bases)]


def _board(case: Case, background: "GeoDataFrame | None", language: str, then: str) -> str:
    words = {key: translate(text, language) for key, text in WORDS.items()}
    around = [found.point for found in case.positions.values() if found.point]
    return map_page(
        case_layers(case),
        pack_roads(background),
        around,
        language,
        title=case.problem.settings.name or translate(Text("Routes"), language),
        assets=("routes", "board"),
        then=f"setUpBoard({as_json(words)}, {as_json(bool(around))}); {then}",
    )
