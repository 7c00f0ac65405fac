"""The offline geocoder on real maps: the given addresses and crossings, and locations drawn from every extract.

Usage: python benchmarks/geocoding.py ROADS_FOLDER [--maps NAME ...] [--draws N] [--seed N] [--show]

A drawn location is retyped as people type. Its answer is right, declined (ambiguous, not found, or only its town)
or wrong (a house, street or crossing somewhere else). Absent streets are first taken off a copy of the map; an
answer for one is right only within 300 m of where it was, as when the map spells part of it another way.
"""

import argparse
import csv
import random
import re
import tempfile
import time
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import osmium
import shapely
from osmium.filter import KeyFilter

from geo_scheduler.geo.geocoding import locate
from geo_scheduler.geo.geocoding.towns import METRES_A_DEGREE, metres
from geo_scheduler.model import Location, Point

NAME_TAGS = ("name", "addr:street", "addr:place")
PATHS = {"path", "footway", "cycleway", "bridleway", "steps", "proposed", "platform", "track", "raceway"}
ABBREVIATIONS = """
    Rua=R. Avenida=Av. Travessa=Tv. Praça=Pça. Doutor=Dr. Professor=Prof. Coronel=Cel. General=Gen. Santa=Sta. São=S.
    Calle=C/ Pasaje=Pje. Camino=Cno. Carrer=C. Avinguda=Avda. Carretera=Ctra. Plaça=Pl. Sant=St. Street=St Road=Rd
    Avenue=Ave Drive=Dr Lane=Ln Court=Ct Close=Cl Circle=Cir North=N South=S East=E West=W County=Co Saint=St
    Straße=Str. Strasse=Str.
"""
SHORT = dict(pair.split("=") for pair in ABBREVIATIONS.split())


class Extract:
    """What a map holds, read apart from the geocoder."""

    def __init__(self, file):
        self.streets, self.houses, self.towns, corners = defaultdict(list), [], [], defaultdict(set)
        wanted = KeyFilter("highway", "addr:housenumber", "place")
        for item in osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.WAY).with_locations().with_filter(wanted):
            tags, nodes = item.tags, item.nodes if item.is_way() else [item]
            spots = [Point(node.lat, node.lon) for node in nodes if node.location.valid()]
            if spots and "addr:street" in tags and re.fullmatch(r"\d+[a-zA-Z]?", tags.get("addr:housenumber", "")):
                point = Point(*np.mean(spots, axis=0))
                self.houses.append((tags["addr:street"], tags["addr:housenumber"], tags.get("addr:city", ""), point))
            if item.is_node() and "name" in tags and tags.get("place") in ("city", "town", "village"):
                self.towns.append((tags["name"], spots[0]))
            if len(spots) > 1 and "name" in tags and tags.get("highway", "path") not in PATHS:
                self.streets[tags["name"]].append(spots)
                for spot in spots:
                    corners[spot].add(tags["name"])
        self.corners = [(*sorted(names), spot) for spot, names in corners.items() if len(names) == 2]

    def town_near(self, point):
        distances = metres(point, [spot for _, spot in self.towns])
        return self.towns[distances.argmin()][0] if self.towns else ""

    def on_street(self, name, point, near):
        """Whether a point is on a street of this name, and not on a namesake far from `near`."""
        lines = shapely.MultiLineString(self.streets.get(name, []))
        spots = [shapely.Point(house[3]).buffer(1e-3) for house in self.houses if house[0] == name]
        parts = shapely.get_parts(shapely.union_all([lines.buffer(0.003), *spots]))
        on = shapely.dwithin([lines, *spots], shapely.Point(point), 0.0006).any()
        return on and any(part.covers(shapely.MultiPoint([point, near])) for part in parts)


def plain(text):
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def mistyped(text, rng):
    word = max(text.split(), key=len)
    at = rng.randrange(1, max(2, len(word) - 1))
    slips = [word[:at] + word[at + 1 :], word[:at] + word[at - 1 :], word[: at - 1] + word[at : at + 1] + word[at - 1]]
    slips[2] += word[at + 1 :]
    return text.replace(word, rng.choice(slips), 1) if word.isalpha() and len(word) > 4 else text


def retyped(street, number, town, rng):
    """Return a location in one of eight forms."""
    short = " ".join(SHORT.get(word, re.sub("stra(ss|ß)e$", "str.", word)) for word in street.split())
    forms = [
        (f"{street} {number}", town),
        (plain(f"{street} {number}").upper(), plain(town).upper()),
        (f"{number} {short}", town),
        (f"{short}, {number}", town),
        (f"{street}, {number} - {town}", ""),
        (plain(f"{number} {short} {town}").lower(), ""),
        (f"{mistyped(street, rng)} {number}", town),
        (f"{street} {number}", town and mistyped(town, rng)),
    ]
    address, column = rng.choice(forms)
    return Location(address=address.strip(" ,-"), town=column)


def draws(extract, count, rng):
    """Yield the kind of each question, its location, and a test of the point that answers it."""

    def some(items):
        return rng.sample(list(items), min(count, len(items)))

    for street, number, city, point in some(extract.houses):
        location = retyped(street, number, city or extract.town_near(point), rng)
        twins = [house[3] for house in extract.houses if house[:2] == (street, number)]
        twins = [twin for twin in twins if metres(point, twin)[0] < 200]
        yield "house", location, lambda found, twins=twins: metres(found, twins).min() <= 50
    for name in some(extract.streets):
        point = rng.choice(rng.choice(extract.streets[name]))
        location = retyped(name, "", extract.town_near(point), rng)
        yield "street", location, lambda found, name=name, point=point: extract.on_street(name, found, point)
    for one, other, point in some(extract.corners):
        address = f"{one} {rng.choice(['&', 'x', 'con', 'esquina com', 'and', '/'])} {other}"
        twins = [corner[2] for corner in extract.corners if corner[:2] == (one, other)]
        location = Location(address=address, town=extract.town_near(point))
        yield "crossing", location, lambda found, twins=twins: metres(found, twins).min() <= 100
    for name, point in some(extract.towns):
        location = Location(town=rng.choice([name, plain(name).upper(), mistyped(name, rng)]))
        yield "town", location, lambda found, point=point: metres(found, point)[0] <= 500


def absent_streets(file, extract, count, rng, copy):
    """Write a copy of the map without some streets, and yield questions that ask for them."""
    gone = rng.sample(sorted(extract.streets), min(count, len(extract.streets) // 5))
    with osmium.SimpleWriter(copy) as writer:
        for item in osmium.FileProcessor(file).with_filter(KeyFilter(*NAME_TAGS)).handler_for_filtered(writer):
            if not any(item.tags.get(key) in gone for key in NAME_TAGS):
                writer.add(item)
    for name in gone:
        point = extract.streets[name][0][0]
        location = Location(address=f"{name} 12", town=extract.town_near(point))
        spots = [spot for way in extract.streets[name] for spot in way]
        yield "absent", location, lambda found, spots=spots: metres(found, spots).min() <= 300


def judge(file, questions, show):
    positions = locate({str(n): location for n, (_, location, _) in enumerate(questions)}, road_file=file)
    for (kind, location, is_right), position in zip(questions, positions.values(), strict=True):
        answered = position.point and (kind == "town" or position.precision not in ("town", "locality"))
        verdict = "declined" if not answered else "right" if is_right(position.point) else "wrong"
        if show and verdict != ("declined" if kind == "absent" else "right"):
            print(f"    {kind} {verdict}: {location.address} | {location.town} -> {position.precision} {position.note}")
        yield kind, verdict


def rows_of(file):
    with file.open(encoding="utf-8") as opened:
        return {row["site"]: row for row in csv.DictReader(opened)}


def given_crossings(folder, show):
    """Some of the agency's points lie 794 m too far south. An answer that is right but for that is counted apart."""
    typed, expected = (rows_of(folder / f"porto-alegre.crossings{part}.csv") for part in ("", ".expected"))
    locations = {site: Location(address=row["address"], town=row.get("town", "")) for site, row in typed.items()}
    tally = Counter()
    for site, found in locate(locations, road_file=folder / "porto-alegre.osm.pbf").items():
        lat, lon = float(expected[site]["lat"]), float(expected[site]["lon"])
        verdict, error = "declined", 0
        if found.point:
            error, moved = metres(found.point, [(lat, lon), (lat + 794 / METRES_A_DEGREE, lon)])
            verdict = "within 100 m" if error <= 100 else "794 m north" if moved <= 100 else "wrong"
        tally[verdict] += 1
        if show and verdict in ("declined", "wrong"):
            print(f"    {verdict} {error:.0f} m: {locations[site].address} -> {found.precision} {found.note}")
    print(f"Porto Alegre's {len(typed)} crossings: {dict(tally)}")


def given_addresses(folder):
    typed, expected = (rows_of(folder / f"liechtenstein.addresses{part}.csv") for part in ("", ".expected"))
    began = time.process_time()
    locations = {site: Location(address=row["address"], town=row["town"]) for site, row in typed.items()}
    found = locate(locations, road_file=folder / "liechtenstein.osm.pbf")
    seconds = time.process_time() - began
    points = {site: position.point for site, position in found.items() if position.point}
    errors = [metres(point, (expected[site]["lat"], expected[site]["lon"]))[0] for site, point in points.items()]
    near = sum(error <= 50 for error in errors)
    print(f"Liechtenstein: {near} of {len(typed)} within 50 m, furthest {max(errors):.0f} m, {seconds:.1f} CPU s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--maps", nargs="*", help="by default, every extract in the folder")
    parser.add_argument("--draws", type=int, default=100, help="of each kind, on each map")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", action="store_true", help="print each answer that is not the best one")
    options = parser.parse_args()
    if (options.folder / "liechtenstein.addresses.csv").exists():
        given_addresses(options.folder)
    if (options.folder / "porto-alegre.crossings.csv").exists():
        given_crossings(options.folder, options.show)
    print("right/declined/wrong")
    for file in sorted(options.folder.glob("*.osm.pbf")):
        if options.maps is None or file.name.split(".")[0] in options.maps:
            extract, rng = Extract(file), random.Random(options.seed)
            tally = Counter(judge(file, list(draws(extract, options.draws, rng)), options.show))
            with tempfile.TemporaryDirectory() as folder:
                copy = Path(folder, file.name)
                tally.update(judge(copy, list(absent_streets(file, extract, options.draws, rng, copy)), options.show))
            kinds = dict.fromkeys(kind for kind, _ in tally)
            cells = [f"{k} {tally[k, 'right']}/{tally[k, 'declined']}/{tally[k, 'wrong']}" for k in kinds]
            print(f"{file.name}: {', '.join(cells)}")


if __name__ == "__main__":
    main()
