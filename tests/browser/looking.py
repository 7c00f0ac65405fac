"""Ways of looking at a map in the browser."""

import pytest

expect = pytest.importorskip("playwright.sync_api").expect

COUNT_INKED = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
    .filter((value, n) => n % 4 === 3 && value).length"""


def road_pixels(frame):
    """Count the pixels of our own roads in a map's page or frame, once any are drawn."""
    canvas = frame.locator(".leaflet-roads-pane canvas")
    canvas.evaluate("() => new Promise(requestAnimationFrame)")
    return canvas.evaluate(COUNT_INKED)
