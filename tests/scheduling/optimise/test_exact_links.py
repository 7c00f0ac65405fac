"""Tiny cases with each kind of link, whose optimum CP-SAT proves."""

import random
from dataclasses import replace

import numpy as np
import pytest

from geo_scheduler.model import Base, Calendar, Case, Equipment, Plan, Regions, Travel
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import phase, problem, work
from tests.scheduling.optimise.exact import least_score
from tests.scheduling.optimise.test_exact import SCORE_ALONE, score_of

SITES = ("Base", "Far", "A", "B", "C", "D", "A/2")
FEEDER = {"outage": True, "outage_group": "Feeder"}
CRANE = {"equipment": ("Crane",)}
# What each kind sets on a work, by its name, or on a phase, by work and number.
KINDS = {
    "none": {},
    "order": {"B": {"after": ("A",)}, "C": {"after": ("B",)}},
    "wait": {("A", 2): {"wait_days": 1}, "C": {"after": ("B",)}, ("C", 1): {"wait_days": 1}},
    "group": {("A", 2): FEEDER, ("B", 1): FEEDER, ("C", 1): FEEDER},
    "crane": {("A", 2): CRANE, ("B", 1): CRANE, ("C", 1): CRANE, ("D", 1): CRANE},
    "site": {("A", 2): {"site": "A/2"}},
    "all": {
        "D": {"after": ("B",)},
        ("A", 2): {"site": "A/2", "wait_days": 1, **FEEDER, **CRANE},
        ("B", 1): CRANE,
        ("C", 1): FEEDER,
    },
}
KINDS["far crane"] = KINDS["crane"]
KINDS["two cranes"] = KINDS["crane"]
MACHINES = {"far crane": Equipment("Crane", base="Far"), "two cranes": Equipment("Crane", 2, "Far")}


def tiny_case(seed, kind):
    """Two teams for two days, with four works. The other base has no teams, and may keep the cranes."""
    rng = random.Random(seed)
    links = KINDS[kind]

    def linked_work(name, count):
        phases = (phase(rng.randrange(4, 20) / 4, **links.get((name, n + 1), {})) for n in range(count))
        return work(name, *phases, due=1, **links.get(name, {}))

    works = [linked_work("A", 2), *(linked_work(name, 1) for name in "BCD")]
    machines = (MACHINES.get(kind, Equipment("Crane")),)
    whole = problem(*works, days=2, settings={"weights": SCORE_ALONE}, equipment=machines)
    whole = replace(whole, bases={**whole.bases, "Far": Base("Far", Calendar())})
    points = np.array([(0, 0), (120, 0), *((rng.uniform(-60, 60), rng.uniform(-60, 60)) for _ in SITES[2:])])
    minutes = np.linalg.norm(points[:, None] - points, axis=2).astype(np.float32)
    return Case(whole, Travel(SITES, minutes), Regions(), Plan())


@pytest.mark.parametrize(
    ("kind", "simpler", "seed"),
    [
        ("order", "none", 0),
        ("order", "none", 2),
        ("wait", "none", 1),
        ("wait", "none", 4),
        ("group", "none", 0),
        ("group", "none", 2),
        ("crane", "none", 4),
        ("crane", "none", 5),
        ("far crane", "crane", 1),
        ("far crane", "crane", 3),
        ("two cranes", "far crane", 1),
        ("two cranes", "far crane", 5),
        ("site", "none", 2),
        ("site", "none", 6),
        ("all", "none", 1),
        ("all", "none", 7),
    ],
)
def test_a_tiny_case_reaches_its_proved_optimum_where_a_link_changes_it(kind, simpler, seed):
    case = tiny_case(seed, kind)
    least = least_score(case)
    assert least not in (None, least_score(tiny_case(seed, simpler)))
    assert score_of(case, optimise(case, iterations=5000)) == least
