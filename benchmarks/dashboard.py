"""How long a change of day takes on the Routes page, in Chromium, beside a folium map built and loaded anew.

    python benchmarks/dashboard.py CASE [--roads FILE] [--days N]

With `--roads`, the case's sites are moved onto that map, so that every leg has a real road line.
Outside requests are blocked. It needs the `test` extra and Chromium.
"""

import argparse
import shutil
import sys
import tempfile
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import median

import folium
import numpy as np
import shapely
from playwright.sync_api import sync_playwright
from scipy.spatial import KDTree
from xstatic.pkg import leaflet

from geo_scheduler import pipeline
from geo_scheduler.geo.roads import open_roads
from geo_scheduler.maps import map_html
from geo_scheduler.maps.day_sheet import days_to_show
from geo_scheduler.model import RoadSettings
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.workspace import Workspace

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.serving import Server

PAINTED = "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
# From the click until the board has drawn the next day and the browser has painted it.
TIMED_STEP = """async (day) => {
    const began = performance.now();
    document.querySelectorAll(".st-key-day-chooser .stButton button")[1].click();
    while (routeBoard.document.body.dataset.day !== day) await new Promise(requestAnimationFrame);
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - began) / 1000;
}"""


def onto_roads(tables, file):
    """Stretch the sites over the middle of a map, and put each on its nearest through road."""
    roads = open_roads(file, RoadSettings(), ()).background()
    spots = shapely.get_coordinates(roads[roads["rank"] <= 2].geometry)
    rows = [row for name in ("bases", "works") for row in tables.rows(name)]
    given = np.array([[float(row["lon"]), float(row["lat"])] for row in rows])
    low, high = np.quantile(spots, [0.05, 0.95], axis=0)
    stretched = low + (given - given.min(axis=0)) / np.ptp(given, axis=0) * (high - low)
    moved = zip(rows, spots[KDTree(spots).query(stretched)[1]], strict=True)
    sites = [{"site": row.get("work") or row["base"], "lat": str(lat), "lon": str(lon)} for row, (lon, lat) in moved]
    settings = {**tables.settings, "roads": {"file": str(file.resolve())}}
    return replace(tables.with_rows("corrections", sites), settings=settings)


def in_dashboard(page, url, days):
    began = time.perf_counter()
    page.goto(f"{url}/routes")
    page.frame_locator("iframe").locator("body[data-day]").wait_for(timeout=180_000)
    print(f"first page, from a cold server: {time.perf_counter() - began:.1f} s")
    shown = page.evaluate("() => daySheet.sheet.day")
    for day in [day for day in days if day.isoformat() > shown]:
        page.locator('[data-test-script-state="notRunning"]').wait_for()
        yield page.evaluate(TIMED_STEP, day.isoformat())


def with_plain_folium(page, result, background, day, file):
    """The usual way: one folium object for each road layer, leg and stop, and a new page for each day."""
    began = time.perf_counter()
    points = {site: found.point for site, found in result.case.positions.items()}
    chart = folium.Map(tiles=None, prefer_canvas=True)
    chart.default_js = [("leaflet", Path(leaflet.BASE_DIR, "leaflet.js").as_uri())]
    chart.default_css = [("leaflet_css", Path(leaflet.BASE_DIR, "leaflet.css").as_uri())]
    if background is not None:
        folium.GeoJson(background[background["rank"] <= 2]).add_to(chart)
    for team_day in (found for found in result.review.days if found.day == day):
        for leg in pairwise(team_day.sites):
            folium.PolyLine(result.lines.get(leg) or [points[site] for site in leg]).add_to(chart)
        for number, stop in enumerate(team_day.stops, 1):
            folium.Marker(points[stop.work], tooltip=stop.work, icon=folium.DivIcon(str(number))).add_to(chart)
    chart.fit_bounds(list(points.values()))
    chart.save(file)
    page.goto(file.as_uri(), timeout=180_000)
    page.evaluate(PAINTED)
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("case", type=Path)
    parser.add_argument("--roads", type=Path)
    parser.add_argument("--days", type=int, default=20)
    options = parser.parse_args()
    tables = read_tables(options.case)
    tables = onto_roads(tables, options.roads) if options.roads else tables
    result = pipeline.solve(build_problem(tables), method="classic")
    problem, days = result.case.problem, days_to_show(result)[: options.days + 1]
    roads = pipeline.roads_of(problem, result.case.positions)
    background = roads and roads.background()
    print(f"{len(problem.teams)} teams, {len(problem.works)} works, {len(result.lines)} road lines")
    began = time.perf_counter()
    size = len(map_html(result, background).encode())
    print(f"map.html: {size / 1e6:.1f} MB, made in {time.perf_counter() - began:.1f} s")

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        workspace = Workspace.create(Path(folder, "case.sqlite"), tables)
        workspace.publish(workspace.save_schedule(result, tables))
        blocked = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=blocked)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        with Server(workspace.path) as server:
            ours = list(in_dashboard(page, server.url, days))
        peer = [with_plain_folium(page, result, background, day, Path(folder, "peer.html")) for day in days[1:4]]
    print(f"change of day: median {median(ours):.2f} s, slowest {max(ours):.2f} s, over {len(ours)} days")
    print(f"plain folium:  median {median(peer):.2f} s, which is {median(peer) / median(ours):.1f} times as long")


if __name__ == "__main__":
    main()
