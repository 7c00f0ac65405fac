"""The workspace's speed, and the field page's weight and its wait on a weak signal.

    python benchmarks/field.py CASE

CASE is a folder of tables. Saving and loading are set beside making its classic schedule again; the field page,
for the team with the most stops, beside the dashboard. Needs Playwright and Chromium.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from playwright.sync_api import sync_playwright

from geo_scheduler import pipeline
from geo_scheduler.actions import planning
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.workspace import Workspace

WEAK_SIGNAL = {"offline": False, "latency": 400, "downloadThroughput": 50_000, "uploadThroughput": 50_000}
ONLY_HERE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


def timed(function):
    start = time.perf_counter()
    return function(), time.perf_counter() - start


def measure_workspace(case, path):
    def solve():
        return pipeline.solve(build_problem(read_tables(case)), method="classic")

    solve()  # imports and the roads' cache are not what is measured
    (result, peer), tables = timed(solve), read_tables(case)
    print(f"{len(result.case.problem.teams)} teams, {len(result.case.problem.works)} works; classic: {peer:.2f} s")
    workspace = Workspace.create(path, tables)
    steps = {
        "save a schedule": lambda: workspace.save_schedule(result, tables),
        "save it again": lambda: workspace.save_schedule(result, tables),
        "load it": lambda: workspace.load(1),
        "read the tables": workspace.tables,
        "save one table": lambda: workspace.update(lambda stored: stored.with_rows("pins", [])),
    }
    for name, step in steps.items():
        seconds = timed(step)[1]
        print(
            f"{name}: {seconds:.2f} s, {seconds / peer:.2f} of classic; the file is {path.stat().st_size / 1e6:.2f} MB"
        )
    planning.publish(workspace, planning.replan(workspace, method="classic"))  # from now on, as a publication must be
    return workspace, Counter(team for piece in result.schedule.pieces for team in piece.teams).most_common(1)[0][0]


def first_visit(browser, url, useful):
    """Return the seconds until `useful` shows, and the kB on the wire and unpacked once all has come."""
    page = browser.new_page(viewport={"width": 768, "height": 1024}, locale="en-GB", service_workers="block")
    network, sizes = page.context.new_cdp_session(page), Counter()
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", WEAK_SIGNAL)
    network.on("Network.loadingFinished", lambda event: sizes.update(wire=event["encodedDataLength"] / 1000))
    network.on("Network.dataReceived", lambda event: sizes.update(unpacked=event["dataLength"] / 1000))
    page.set_default_timeout(180_000)
    seconds = timed(lambda: (page.goto(url, wait_until="commit"), page.wait_for_selector(useful)))[1]
    page.wait_for_timeout(6000)
    page.close()
    return seconds, sizes


def measure_pages(workspace, team):
    command = [Path(sys.executable).with_name("geo-scheduler"), "app", workspace.path, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address = next(word for word in server.stdout.readline().split() if "://" in word).rstrip(".")
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[ONLY_HERE])
            link = f"{address}/field/{workspace.link(team)}/"
            playwright.request.new_context().get(f"{link}map.json")  # the server has loaded the schedule before
            week = playwright.request.new_context().get(f"{link}week.pdf").body()
            print(f"the week as a PDF: {len(week) / 1000:.0f} kB")
            for name, url, useful in (
                ("field page", link, "#summary h2"),
                ("dashboard", f"{address}/routes", "iframe"),
            ):
                seconds, sizes = first_visit(browser, url, useful)
                print(
                    f"{name}: {seconds:.1f} s, {sizes['wire']:.0f} kB on the wire, {sizes['unpacked']:.0f} kB unpacked"
                )
        finally:
            server.terminate()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("case", type=Path)
    with tempfile.TemporaryDirectory() as folder:
        measure_pages(*measure_workspace(parser.parse_args().case, Path(folder, "workspace.sqlite")))
