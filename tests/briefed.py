"""The small utility with all that a lead can be told: contacts, notes, materials, a job of two days, an emergency.

All of it is invented, the telephone numbers included.
"""

import io
from dataclasses import replace

import numpy as np
from PIL import Image

from geo_scheduler.workspace import Workspace
from tests.small_utility import SCHEDULE, edited, piece, publish, tables

POLE = {"Teléfono": "Sra. Rojas +56 9 5550 0117", "Notes": "Loose dog. Sound the horn.", "Gate": "4711", "Cost": "990"}
ITEMS = [{"item": "Concrete pole", "unit": "each"}, {"item": "Cable", "unit": "m"}]
NEEDS = [("Pole 17", "Concrete pole", "1"), ("Pole 17", "Cable", "12.5"), ("Feeder 4", "Cable", "300")]
IN_TWO_PARTS = replace(SCHEDULE, pieces=(*SCHEDULE.pieces, piece("Pole 17", 1, 2, ("Alfa",), "08:00", "11:00")))
FALLEN_LINE = {
    "work": "Fallen line",
    "deadline": "2041-02-05",
    "lat": "-29.9050",
    "lon": "-71.2350",
    "call_out": "true",
}


def briefed_workspace(folder, *, roads=False):
    made = edited(edited(tables(roads=roads), "works", "Pole 17", **POLE), "phases", "Pole 17", hours="5")
    needs = [dict(zip(("work", "item", "quantity"), need, strict=True)) for need in NEEDS]
    made = made.with_rows("items", ITEMS).with_rows("needs", needs)
    calendar = made.settings["calendar"] | {"break_start": "12:00", "break_minutes": 45}
    workspace = Workspace.create(
        folder / "project.sqlite", replace(made, settings={**made.settings, "calendar": calendar})
    )
    publish(workspace, IN_TWO_PARTS)
    return workspace


def send_to_an_emergency(workspace):
    """Publish an emergency for Alfa, between Tuesday's two stops."""
    near = {"travel_hours": "0.25"} if workspace.rows("works")[0].get("travel_hours") else {}
    phase = {"work": "Fallen line", "phase": "1", "hours": "1"}
    workspace.update(lambda stored: stored.adding("works", [FALLEN_LINE | near]).adding("phases", [phase]))
    call_out = piece("Fallen line", 1, 1, ("Alfa",), "10:30", "11:30")
    publish(workspace, replace(IN_TWO_PARTS, pieces=(*IN_TWO_PARTS.pieces, call_out)))


def picture(width=64, height=48, *, seed=1, kind="JPEG", **options):
    """Return a picture of noise, which is the hardest kind to make small."""
    pixels = np.random.default_rng(seed).integers(0, 256, (height, width, 3), np.uint8)
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind, **options)
    return file.getvalue()
