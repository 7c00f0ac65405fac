"""Two valleys that run side by side, a kilometre apart, and meet only at the base."""

from geo_scheduler.model import Tables
from tests.geo.roads.tiny import TinyMap, at

TOWNS = {
    "Alta": (0, 22, 3000),
    "Altinha": (0, 20, 100),
    "Bela": (1, 20, 2000),
    "Belinha": (1, 22, 100),
    "Nova": (0, 24, 200),
    "Longe": (-40, 0, 300),
}


def draw(path):
    tiny = TinyMap(base=(0.5, 0), **{name: spot[:2] for name, spot in TOWNS.items()})
    for name, (_, _, people) in TOWNS.items():
        tiny.node(name, place="village", name=name, population=str(people))
    tiny.way("base Altinha Alta Nova").way("base Bela Belinha").way("base Longe")
    return tiny.write(path)


def tables(road_file, towns=("Alta", "Altinha", "Bela", "Belinha"), **rows):
    """Two works in each town, called Alta 1, Alta 2 and so on."""
    works = [
        {"work": f"{town} {n}", "town": town, "deadline": "2041-03-01", "hours": "1"} for town in towns for n in "12"
    ]
    base = dict(zip(("base", "lat", "lon"), ("Depot", *map(str, at(0.5, 0))), strict=True))
    made = Tables(settings={"start": "2041-02-04", "roads": {"file": str(road_file), "profile": "car"}})
    for name, content in ({"works": works, "bases": [base], "teams": [{"team": "T", "base": "Depot"}]} | rows).items():
        made = made.with_rows(name, content)
    return made


def place(name, east, north):
    return dict(zip(("place", "lat", "lon"), (name, *map(str, at(east, north))), strict=True))
