"""Small problems with bases B, C and D, of which B is the nearest to every work. A day is 8 h, and 2 h of overtime."""

from dataclasses import replace

import numpy as np

from geo_scheduler.model import Base, Calendar, Team, Travel
from tests.builders import at, problem, work

HOURS = Calendar(day_start=at("08:00"), day_minutes=8 * 60, overtime_minutes=2 * 60)
DRIVES = {"B": 20, "C": 25, "D": 40}
BETWEEN_WORKS = 20


def team(name, **more):
    """Team C2 is of base C."""
    return Team(name, name[0], HOURS, **more)


def job(name, *phases, due=0, base="", **more):
    return work(name, *phases, due=due, drive=None, base=base, any_base=not base, **more)


def region(*works, teams=None, drives=None, **more):
    """`drives` changes a base's minutes to every work."""
    teams = teams or [team("B1"), team("C1")]
    bases = {one.base: Base(one.base, HOURS) for one in teams}
    sites = (*bases, *(one.name for one in works))
    minutes = np.full((len(sites), len(sites)), BETWEEN_WORKS, np.float32)
    for n, base in enumerate(bases):
        minutes[n, :] = minutes[:, n] = (DRIVES | (drives or {}))[base]
    given = problem(*works, teams=teams, calendar=HOURS, travel=Travel(sites, minutes), **more)
    return replace(given, bases=bases)
