"""How long the board takes to open and to show a held card's places, in Chromium, beside checking each place in full.

    python benchmarks/board.py CASE [--roads FILE] [--seconds N] [--cards N]

The case is scheduled by the optimiser and published. Every base is shown at once. The peer is what one place cost
before it could be asked of a few days alone: a move, and a review of the whole schedule.
Outside requests are blocked. It needs the `test` extra and Chromium.
"""

import argparse
import random
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from dashboard import onto_roads
from playwright.sync_api import sync_playwright

from geo_scheduler.actions import planning
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.moving import move_piece
from geo_scheduler.tables import read_tables
from geo_scheduler.workspace import Workspace

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.browser.counting import LAPTOP, settled
from tests.serving import Server

# From a click until the board has something that matches, and the browser has painted it.
TIMED = """async (target, wanted) => {
    const parts = () => [...document.querySelectorAll(".st-key-board *")].map((node) => node.shadowRoot);
    const began = performance.now();
    target.click();
    while (!parts().some((root) => root?.querySelector(wanted))) await new Promise(requestAnimationFrame);
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - began) / 1000;
}"""


def timed(page, target, wanted):
    settled(page)
    return target.evaluate(TIMED, wanted)


def open_board(page):
    menu = page.get_by_test_id("stSidebarNav")
    menu.get_by_role("link", name="Today").click()
    page.locator(".states").wait_for()
    return timed(page, menu.get_by_role("link", name="Board"), ".card")


def hold_cards(page, count):
    handles = page.locator(".grid .handle")
    for number in random.Random(1).sample(range(handles.count()), count):
        yield timed(page, handles.nth(number), ".place")
        page.keyboard.press("Escape")


def move_a_card(page):
    handles = page.locator(".grid .handle")
    for number in range(handles.count()):
        timed(page, handles.nth(number), ".place")
        if (places := page.locator(".place.fits")).count():
            return timed(page, places.first, ".card.changed")
        page.keyboard.press("Escape")
    raise SystemExit("No card fits anywhere else.")


def one_place_in_full(result):
    piece = result.schedule.pieces[len(result.schedule.pieces) // 2]
    began = time.perf_counter()
    review(result.case, move_piece(result.case, result.schedule, piece, day=piece.day, teams=piece.teams))
    return time.perf_counter() - began


def report(name, seconds):
    print(f"{name}: median {median(seconds):.2f} s, slowest {max(seconds):.2f} s, of {len(seconds)}")


def measure(page, url, cards, peer):
    began = time.perf_counter()
    page.goto(url)
    page.locator(".states").wait_for()
    print(f"first screen, from a cold server: {time.perf_counter() - began:.1f} s")
    print(f"the board, the first time: {open_board(page):.2f} s")
    report("the board again", [open_board(page) for _ in range(5)])
    for span in ("Week", "Two weeks"):
        page.get_by_role("radio", name=span, exact=True).click()
        page.wait_for_timeout(1500)
        settled(page)
        places = page.locator(".grid td").count()
        held = list(hold_cards(page, cards))
        report(f"a held card's {places} places", held)
        print(f"  one place checked in full takes {peer:.2f} s, which is {peer / median(held):.1f} times as long")
    print(f"a move, until the draft is drawn: {move_a_card(page):.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("case", type=Path)
    parser.add_argument("--roads", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--cards", type=int, default=20)
    options = parser.parse_args()
    tables = read_tables(options.case)
    tables = onto_roads(tables, options.roads) if options.roads else tables
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        workspace = Workspace.create(Path(folder, "case.sqlite"), tables)
        result = workspace.load(planning.publish(workspace, planning.replan(workspace, seconds=options.seconds)))
        problem = result.case.problem
        print(f"{len(problem.teams)} teams at {len(problem.bases)} bases, {len(problem.works)} works")
        peer = median(one_place_in_full(result) for _ in range(3))
        blocked = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=blocked)
        page = browser.new_page(viewport=LAPTOP, locale="en-GB")
        page.set_default_timeout(180_000)
        with Server(workspace.path) as server:
            measure(page, server.url, options.cards, peer)


if __name__ == "__main__":
    main()
