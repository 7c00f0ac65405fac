"""Cases with links between their works, whose drives are given outright."""

from dataclasses import replace

import numpy as np

from geo_scheduler.model import Case, Plan, Regions, Team, Travel
from tests.builders import problem
from tests.scheduling.hand_made import EIGHT


def linked_case(*works, drives=None, teams=3, calendar=EIGHT, **more):
    """Every drive takes 30 minutes, but for `drives`, such as `{"A B": 45}`, which hold both ways."""
    whole = problem(*works, teams=teams, calendar=calendar, **more)
    bases = {name: replace(base, calendar=_calendar_at(whole, base)) for name, base in whole.bases.items()}
    sites = tuple(whole.locations)
    minutes = 30 * (1 - np.eye(len(sites), dtype=np.float32))
    for pair, drive in (drives or {}).items():
        a, b = map(sites.index, pair.split())
        minutes[a, b] = minutes[b, a] = drive
    return Case(replace(whole, bases=bases), Travel(sites, minutes), Regions(), Plan())


def _calendar_at(whole, base):
    return next((team.calendar for team in whole.teams_of(base.name)), base.calendar)


def two_bases(here=EIGHT, there=EIGHT):
    """T1 is at Base, and F1 at Far."""
    return [Team("T1", "Base", here), Team("F1", "Far", there)]
