"""`map.html`, opened from a file with no internet."""

import pytest

from geo_scheduler import pipeline
from geo_scheduler.maps import map_html, team_colours
from tests.browser.looking import expect, road_pixels
from tests.builders import ely
from tests.dashboard.project import ANA, BETO, CAIO, LINE, NORTH, POLE, REGION, SOUTH, on, project_tables, result_of


@pytest.fixture
def open_map(page, tmp_path):
    def opened(result):
        roads = pipeline.roads_of(result.case.problem, result.case.positions)
        file = tmp_path / "map.html"
        file.write_text(map_html(result, roads and roads.background()), "utf-8")
        page.goto(file.as_uri())
        return page

    return opened


def test_routes_follow_our_own_roads_with_numbered_stops_and_loads(open_map, tmp_path):
    page = open_map(result_of(project_tables(tmp_path)))
    expect(page.get_by_label("Day", exact=True)).to_have_value(str(on(0)))
    assert page.locator(".visits .number").all_inner_texts() == ["1", "2"]
    assert road_pixels(page) > 500
    # From the first stop to the second the road turns a corner: 4 km east and 6 km north.
    leg = page.locator("path.route").nth(1)
    assert leg.evaluate("path => path.getTotalLength() / path.getBBox().height") == pytest.approx(10 / 6, abs=0.02)
    assert leg.get_attribute("stroke") == team_colours([ANA])[ANA]
    expect(page.locator(".notice")).to_be_hidden()
    assert page.locator(".load").first.inner_text() == "8 h 18"
    expect(page.get_by_role("link", name="OpenStreetMap")).to_be_visible()

    page.get_by_label("Next day").click(click_count=2)
    assert page.locator(".visits .label").all_text_contents() == [ANA, BETO]  # they meet at one site
    expect(page.locator(".attention")).to_contain_text(f"Outage at {LINE} 08:00–17:00")
    page.get_by_label("Base").select_option(SOUTH)
    assert (page.locator(".name").all_inner_texts(), page.locator("path.route").count()) == ([CAIO], 0)
    assert page.outside == []


def test_a_view_that_the_user_chose_is_kept_from_day_to_day(open_map, tmp_path):
    page = open_map(result_of(project_tables(tmp_path)))
    framed = page.evaluate("map.getZoom()")
    page.get_by_role("button", name="Zoom out").click()
    page.wait_for_function("zoom => map.getZoom() === zoom", arg=framed - 1)
    page.get_by_label("Day", exact=True).select_option(str(on(2)))
    assert page.evaluate("map.getZoom()") == framed - 1


def test_names_appear_as_typed_in_labels_lists_and_tooltips(open_map, tmp_path):
    page = open_map(result_of(project_tables(tmp_path)))
    assert page.title() == page.locator("h1").inner_text() == POLE
    assert page.locator(".name").all_inner_texts() == [ANA, BETO, CAIO]
    assert {NORTH, SOUTH, REGION} <= set(page.locator(".label").all_text_contents())
    page.locator(".anchor .base").first.hover()
    expect(page.locator(".leaflet-tooltip")).to_have_text(NORTH)
    page.locator(".visits .number").first.click()
    expect(page.locator(".team.open .stop b")).to_have_text([POLE, LINE])
    page.locator(".visits .number").last.hover()
    expect(page.locator(".leaflet-tooltip").last).to_contain_text(LINE)
    assert page.evaluate("window.ran") is None


def test_with_no_roads_the_lines_are_dashed_and_said_to_be_straight(open_map, tmp_path):
    page = open_map(result_of(project_tables(tmp_path, roads=False)))
    expect(page.get_by_text("Dashed lines are straight lines, not roads.")).to_be_visible()
    assert page.locator("path.route").count() == page.locator("path.route[stroke-dasharray]").count() == 3


def test_with_no_coordinates_the_days_are_listed_and_the_missing_map_is_explained(open_map):
    result = pipeline.solve(ely(), method="classic")
    page = open_map(result)
    expect(page.get_by_text("No site has a location")).to_be_visible()
    expect(page.locator(".map")).to_be_hidden()
    first = [day for day in result.review.days if day.day == result.review.days[0].day]
    assert page.locator(".stop b").all_inner_texts() == [stop.work for day in first for stop in day.stops] != []
