from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from geo_scheduler.geo.regions import (
    accepting,
    derive_regions,
    outlines,
    pinning,
    region_changes,
    renaming,
    towns_by_region,
    with_places,
)
from geo_scheduler.model import InputError, Place, Position, Regions, Travel
from geo_scheduler.pipeline import survey
from geo_scheduler.tables import build_problem
from tests import builders
from tests.geo.regions import valleys
from tests.geo.roads.tiny import TinyMap, at

VALLEYS = {"Alta": ["Alta", "Altinha"], "Bela": ["Bela", "Belinha"]}


@pytest.fixture(scope="module")
def road_file(tmp_path_factory):
    return valleys.draw(tmp_path_factory.mktemp("map") / "valleys.osm")


def derived(tables, count=None):
    problem = build_problem(tables)
    return survey(replace(problem, settings=replace(problem.settings, region_count=count)))


def towns(known):
    return towns_by_region(known.regions, with_places(known.problem, known.positions))


def on_a_plane(spots, *, count=None, town=lambda n: "", **more):
    """Derive the regions of works W0, W1... whose times are their distances; the base is at the origin."""
    problem = builders.problem(*(builders.work(f"W{n}", 1) for n in range(len(spots))), **more)
    xy = np.array([(0, 0), *spots], float)
    travel = Travel(tuple(problem.locations), np.linalg.norm(xy[:, None] - xy, axis=2).astype(np.float32))
    positions = {f"W{n}": Position(at(*spot), "town", town=town(n)) for n, spot in enumerate(spots)}
    return derive_regions(replace(problem, travel=travel), positions, travel, None, count=count), travel, positions


def test_valleys_that_are_neighbours_only_as_the_crow_flies_are_two_regions_named_after_their_main_towns(road_file):
    assert towns(derived(valleys.tables(road_file))) == VALLEYS


def test_a_town_halfway_goes_with_those_that_share_its_road(tmp_path):
    """M is 3.05 km from A, up its own road, and 3 km from B, over a link that no route from the base takes."""
    tiny = TinyMap(base=(0, 0), A=(0, 13.05), M=(0, 10), B=(3, 10)).way("base M A").way("base B").way("M B")
    works = [
        {"work": f"{name}{n}", "lat": str(tiny[name].lat), "lon": str(tiny[name].lon), "deadline": "2041-03-01"}
        for name, count in {"A": 3, "B": 3, "M": 1}.items()
        for n in range(count)
    ]
    works = [work | {"hours": "1"} for work in works]
    bases = [{"base": "Depot", "lat": str(tiny["base"].lat), "lon": str(tiny["base"].lon)}]
    known = derived(valleys.tables(tiny.write(tmp_path / "map.osm"), works=works, bases=bases), count=2)
    of_site = known.regions.of_site
    assert of_site["M0"] == of_site["A0"] != of_site["B0"]
    by_time_alone = derive_regions(
        replace(known.problem, travel=known.travel), known.positions, known.travel, None, count=2
    )
    assert by_time_alone.of_site["M0"] == by_time_alone.of_site["B0"]


@pytest.mark.parametrize("seed", range(6))
def test_the_drive_to_the_centres_is_within_a_hundredth_of_the_best_by_enumeration(seed):
    regions, travel, _ = on_a_plane(np.random.default_rng(seed).uniform(-60, 60, (16, 2)), count=4)
    minutes, labels = travel.minutes[1:, 1:], np.array(list(regions.of_site.values()))
    ours = sum(minutes[labels == name][:, labels == name].sum(axis=0).min() for name in regions.proximity)
    assert len(regions.proximity) == 4
    assert ours <= 1.01 * min(minutes[:, centres].min(axis=1).sum() for centres in combinations(range(16), 4))


@pytest.mark.parametrize(("clusters", "each"), [(1, 9), (3, 1), (5, 8), (4, 250)])
def test_the_number_follows_the_clusters(clusters, each):
    middles = [(40 * np.cos(n * 1.2), 40 * np.sin(n * 1.2)) for n in range(clusters)]
    spots = np.repeat(middles, each, axis=0) + np.random.default_rng(1).uniform(-3, 3, (clusters * each, 2))
    labels = np.array(list(on_a_plane(spots)[0].of_site.values())).reshape(clusters, each)
    assert [len(set(row)) for row in labels] == [1] * clusters
    assert len(set(labels.flat)) == clusters


def test_a_town_stays_whole_unless_it_is_too_large():
    spots = [(20, 0)] * 5 + [(24, 0), (36, 0)] + [(40, 0)] * 5
    names = ["A"] * 5 + ["Middle"] * 2 + ["B"] * 5
    of_site = on_a_plane(spots, count=2, town=names.__getitem__)[0].of_site
    assert of_site["W5"] == of_site["W6"]
    assert set(on_a_plane(spots, town=lambda n: "City")[0].proximity) == {"City E", "City W"}


def test_a_count_above_the_towns_splits_them_as_far_as_there_are_spots():
    spots = [(20, 0), (21, 0), (21, 0), (40, 0)]
    assert [len(on_a_plane(spots, count=n, town=lambda n: "AAAB"[n])[0].proximity) for n in (1, 3, 9)] == [1, 3, 3]


def test_proximity_is_near_for_neighbours_and_far_beyond_an_hour():
    spots = [(10, 0), (30, 0), (50, 0), (95, 0), (200, 0)]
    proximity = on_a_plane(spots, count=5, town="ABCDE".__getitem__)[0].proximity
    assert ["".join(map(str, row.values())) for row in proximity.values()] == [
        "01222",
        "10122",
        "21012",
        "22102",
        "22220",
    ]


def test_added_towns_join_a_region_or_get_their_own_and_nothing_else_moves(road_file):
    before = derived(valleys.tables(road_file)).regions
    after = derived(accepting(valleys.tables(road_file, towns=valleys.TOWNS), before))
    assert towns(after) == {"Alta": ["Alta", "Altinha", "Nova"], "Bela": ["Bela", "Belinha"], "Longe": ["Longe"]}
    assert region_changes(before, after.regions) == [
        "New region: Longe.",
        "Added to Alta: Nova 1, Nova 2.",
        "Added to Longe: Longe 1, Longe 2.",
    ]
    assert region_changes(after.regions, after.regions) == []


def test_a_town_with_no_work_gets_a_region_and_keeps_it_for_its_first_work(road_file):
    places = [valleys.place("Sítio", 1, 21), valleys.place("Off the map", 300, 300)]
    known = derived(valleys.tables(road_file, places=places))
    assert (known.regions.of_site["Sítio"], "Off the map" in known.regions.of_site) == ("Bela", False)
    moved = Regions({**known.regions.of_site, "Sítio": "Alta"})
    later = valleys.tables(road_file, towns=("Alta", "Bela", "Sítio"), places=places)
    assert derived(accepting(later, moved)).regions.of_site["Sítio 1"] == "Alta"


def test_another_count_keeps_the_names_that_it_can(road_file):
    tables = valleys.tables(road_file, towns=("Alta", "Altinha", "Nova", "Bela"))
    tables = renaming(tables, derived(tables).regions, "Alta", "West")
    assert list(towns(derived(tables, count=1))) == ["West"]
    assert towns(derived(tables, count=3)).keys() > {"West", "Bela"}


def test_a_pin_holds_with_or_without_a_fresh_start_and_a_typed_region_beats_it(road_file):
    tables = valleys.tables(road_file)
    pinned = pinning(tables, "ALTINHA", "Bela")
    expected = {"Alta": ["Alta"], "Bela": ["Altinha", "Bela", "Belinha"]}
    assert towns(derived(pinned)) == towns(derived(accepting(pinned, derived(tables).regions))) == expected
    assert towns(derived(pinning(pinned, "Altinha", ""))) == VALLEYS
    typed = pinned.with_rows(
        "works", [{**row, "region": "X" * (row["work"] == "Altinha 1")} for row in tables.rows("works")]
    )
    assert [derived(typed).regions.of_site[f"Altinha {n}"] for n in (1, 2)] == ["X", "Bela"]


def test_renaming_reaches_every_table_that_names_the_region(road_file):
    matrix = [{"region": "Bela", "Bela": "0", "Alta": "1"}, {"region": "Alta", "Bela": "1", "Alta": "0"}]
    tables = pinning(valleys.tables(road_file, proximity=matrix), "Belinha", "Bela")
    before = derived(tables).regions
    after = derived(renaming(tables, before, "Bela", " East  bank")).regions
    assert after.proximity == {"East bank": {"East bank": 0, "Alta": 1}, "Alta": {"East bank": 1, "Alta": 0}}
    assert region_changes(before, after) == ["The region Bela is now called East bank."]
    for name in ("alta", " "):
        with pytest.raises(InputError):
            renaming(tables, before, "Bela", name)


def test_the_thesis_regions_and_their_order_are_kept():
    known = survey(builders.ely())
    assert all(known.regions.of_site[name] == (work.region or "Base") for name, work in known.problem.works.items())
    assert list(known.regions.proximity)[:4] == ["1", "2", "3", "4"]
    assert list(known.regions.proximity["1"].values())[:4] == [0, 2, 1, 1]


def test_with_no_times_each_base_is_one_region():
    problem = builders.problem(builders.work("A", 1), builders.work("B", 1, drive=200), places=(Place("P", at(0, 0)),))
    assert survey(problem).regions == Regions({"A": "Base", "B": "Base"}, {"Base": {"Base": 0}})


def test_changes_name_moves_losses_and_proximity():
    before = Regions({"a": "A", "b": "B", "c": "C", "d": "A"}, {"A": {"B": 2}, "B": {"A": 2}})
    after = Regions({"a": "A", "b": "B", "c": "B"}, {"A": {"B": 1}, "B": {"A": 1}})
    assert region_changes(before, after) == [
        "The region C is gone.",
        "Moved from C to B: c.",
        "No longer in A: d.",
        "A and B are now near each other.",
    ]


@pytest.mark.parametrize(
    "spots", [[(5, 5)], [(5, 5), (5, 5), (40, 5)], np.random.default_rng(2).uniform(0, 50, (80, 2))]
)
def test_outlines_hold_their_own_sites_and_do_not_overlap(spots):
    regions, _, positions = on_a_plane(spots)
    frame = outlines(regions, positions)
    shapes = dict(zip(frame["region"], frame.geometry, strict=True))
    assert frame.is_valid.all()
    assert frame["sites"].sum() == len(spots)
    for site, found in positions.items():
        inside = [
            name for name, shape in shapes.items() if shapely.contains_xy(shape, found.point.lon, found.point.lat)
        ]
        assert inside == [regions.of_site[site]]
    assert all(a.intersection(b).area < 1e-4 * a.area for a, b in combinations(shapes.values(), 2))
    assert outlines(regions, {}).empty


def test_works_with_no_place_on_the_map_join_their_bases_busiest_region(road_file):
    tables = valleys.tables(road_file, towns=("Alta", "Altinha", "Bela")).adding(
        "works",
        [
            {"work": "Forecast", "deadline": "2041-09-01", "estimated_hours": "9"},
            {"work": "Timed", "deadline": "2041-03-01", "hours": "1", "travel_hours": "2"},
        ],
    )
    regions = derived(tables).regions
    assert (regions.of_site["Forecast"], regions.of_site["Timed"], list(regions.proximity)) == (
        "Alta",
        "Alta",
        [*VALLEYS],
    )


def test_among_many_sites_a_few_new_ones_far_away_still_get_a_region():
    spots = [*np.random.default_rng(3).uniform(20, 40, (300, 2)), (30, 85), (31, 85), (30, 86)]
    before = on_a_plane(spots[:300])[0]
    after = on_a_plane(spots, regions=before)[0]
    assert after.of_site.items() >= before.of_site.items()
    assert [after.of_site[f"W{n}"] for n in (300, 301, 302)] == [*after.proximity.keys() - before.proximity.keys()] * 3


def test_a_new_site_beside_a_regions_outermost_one_joins_it():
    spots = [(20, 0)] * 5 + [(45, 0), (48, 0)]
    before = Regions({f"W{n}": "Old" for n in range(6)})
    assert on_a_plane(spots, regions=before)[0].of_site["W6"] == "Old"


def test_a_town_whose_roads_are_cut_off_from_the_sites_gets_no_region(tmp_path):
    tiny = TinyMap(a=(0.5, 0), b=(0.5, 9), c=(8, 4), d=(8, 5)).way("a b").way("c d")
    places = [valleys.place("Alta", 0.5, 9), valleys.place("Island", 8, 4)]
    for towns_given in (places, places[1:]):
        tables = valleys.tables(tiny.node("b", place="town", name="Alta").write(tmp_path / "m.osm"), ["Alta"])
        assert set(derived(tables.with_rows("places", towns_given)).regions.proximity) == {"Alta"}
