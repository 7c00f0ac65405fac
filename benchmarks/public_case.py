"""Turn a public routing instance into a case of one day.

    python benchmarks/public_case.py INSTANCE FOLDER

The file's ending tells its format: .txt is Solomon's, .vrp is VRPLIB's with the clients that each vehicle may serve,
and .dat is an AMPL file with pairs of visits that must start together. docs/benchmarks.md says where to get them.
Loads and limits on a route's duration are dropped, and distances are rounded to whole minutes, so the results cannot
be compared with published tables.
"""

import argparse
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from case_folder import clock, write_case

DAY = "2027-03-01"
SETTINGS = """start = {day}
schedule_until = {day}

[calendar]
day_start = "00:00"
day_hours = "{horizon} min"
overtime_hours = 0
break_minutes = 0

[weights]
early_finish = 0
lead_time = 0
balance = 0
region = 0
"""


class Job(NamedTuple):
    minutes: int
    opens: int
    closes: int
    teams: int = 1
    skill: str = ""


class Instance(NamedTuple):
    horizon: int
    team_skills: list[str]  # one entry a team
    jobs: list[Job]
    drives: list[list[int]]  # the depot first, and then the jobs


class SolomonRow(NamedTuple):
    number: int
    x: int
    y: int
    demand: int
    opens: int
    closes: int
    minutes: int


def read_solomon(text: str) -> Instance:
    lines = [line.split() for line in text.splitlines()]
    rows = [SolomonRow(*map(int, cells)) for cells in lines if len(cells) == 7 and cells[0].isdigit()]
    teams = int(_find(r"CAPACITY\s+(\d+)", text))  # the line under "NUMBER CAPACITY" begins with the number
    jobs = [Job(row.minutes, row.opens, row.closes) for row in rows[1:]]
    return Instance(rows[0].closes, [""] * teams, jobs, _straight_lines([(row.x, row.y) for row in rows]))


def read_vrplib(text: str) -> Instance:
    """Each set of vehicles that some client allows becomes a skill, which those vehicles have."""
    sections = {}
    for name, body in re.findall(r"(\w+)_SECTION\s*\n([-\d\s.]+)", text):
        sections[name] = [line.split()[1:] for line in body.strip().splitlines()]
    points = [(float(x), float(y)) for x, y in sections["NODE_COORD"]]
    windows = [(int(opens), int(closes)) for opens, closes in sections["TIME_WINDOW"]]
    allowed = [set(map(int, row)) for row in sections["VEHICLES_ALLOWED_CLIENTS"]]

    skills: dict[tuple[bool, ...], str] = {}
    jobs = []
    for index in range(1, len(points)):
        able = tuple(index + 1 in nodes for nodes in allowed)  # nodes are numbered from 1
        skill = skills.setdefault(able, f"s{len(skills) + 1}")
        jobs.append(Job(int(sections["SERVICE_TIME"][index][0]), *windows[index], skill=skill))
    team_skills = [";".join(skill for able, skill in skills.items() if able[team]) for team in range(len(allowed))]
    return Instance(windows[0][1], team_skills, jobs, _straight_lines(points))


def read_ampl(text: str) -> Instance:
    """A pair of visits that must start together becomes one job for two teams."""

    def table(name: str) -> dict[int, list[int]]:
        lines = _find(rf"param {name}:[^=]*:=(.*?);", text).strip().splitlines()
        return {int(first): list(map(int, rest)) for first, *rest in map(str.split, lines)}

    horizon = int(_find(r"param T:=\s*(\d+)", text))
    teams = int(_find(r"param kn:=\s*(\d+)", text))
    twins = {int(first): int(second) for first, second in re.findall(r"\((\d+),(\d+)\)", text)}
    minutes = table("s_id")
    opens = table("e_id")
    closes = table("l_id")
    drives = table("t_ij")
    sites = [site for site in minutes if site not in twins.values()]
    jobs = [Job(minutes[site][0], opens[site][0], closes[site][0], 2 if site in twins else 1) for site in sites[1:]]
    between = [[0 if origin == to else drives[origin][to] for to in sites] for origin in sites]
    return Instance(horizon, [""] * teams, jobs, between)


READERS = {".txt": read_solomon, ".vrp": read_vrplib, ".dat": read_ampl}


def _find(pattern: str, text: str) -> str:
    found = re.search(pattern, text, re.DOTALL)
    if not found:
        raise ValueError(f"the instance has nothing like {pattern}")
    return found[1]


def _straight_lines(points: Sequence[tuple[float, float]]) -> list[list[int]]:
    return [[round(math.dist(origin, to)) for to in points] for origin in points]


def public_case(path: Path, folder: Path) -> None:
    """Write the case of the instance in a file."""
    instance = READERS[path.suffix](path.read_text(encoding="utf-8"))
    sites = ["Base", *(f"W{n}" for n in range(1, len(instance.drives)))]
    works = [
        {
            "work": name,
            "deadline": DAY,
            "hours": f"{job.minutes * job.teams} min",
            "teams": job.teams,
            "fixed_date": DAY,
            "shift": "-".join(map(clock, sorted({job.opens, job.closes}))),
            "outage": "false",
            "skills": job.skill,
        }
        for name, job in zip(sites[1:], instance.jobs, strict=True)
    ]
    teams = [{"team": f"T{n}", "base": "Base", "skills": skills} for n, skills in enumerate(instance.team_skills, 1)]
    travel = [
        {"site": site} | dict(zip(sites, row, strict=True)) for site, row in zip(sites, instance.drives, strict=True)
    ]
    tables = {"bases": [{"base": "Base"}], "teams": teams, "works": works, "travel": travel}
    write_case(folder, SETTINGS.format(day=DAY, horizon=instance.horizon), tables)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("instance", type=Path)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    if arguments.instance.suffix not in READERS:
        parser.error(f"an instance's name must end in one of {', '.join(READERS)}")
    public_case(arguments.instance, arguments.folder)


if __name__ == "__main__":
    main()
