"""Write an invented case, together with a schedule which proves that every deadline can be met.

    python benchmarks/make_case.py FOLDER [--bases 5 --teams 10] [--lunch --skills --windows --absences --links]

The works are made by packing them into the teams' days, so witness.csv is valid, on time and free of overtime, but it
makes no effort to save driving. The places and the travel times are invented too. The same arguments always give the
same case.
"""

import argparse
import random
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from case_folder import clock, write_case
from witness_links import CRANE, PackedWork, Row, add_chains, add_cranes, add_phase_waits, shares_in_words
from witness_packing import (
    BREAK_FROM,
    BREAK_MINUTES,
    DAY_START,
    FRIDAY,
    NOON,
    PackedPiece,
    Packer,
    PhaseSize,
    Point,
    drive,
)

START = date(2027, 2, 1)  # a Monday
RESERVE_A_DAY = 60  # each team's minutes for emergencies

# The geography, in kilometres
BASE_SPACING = 70.0
BASES_A_ROW = 4
TOWNS = 9  # around each base, besides its own
TOWN_REACH = 28
TOWN_SPREAD = 2

# The works
TRIES_A_TEAM_DAY = 12  # works drawn; most do not fit
SIMPLE = 0.35  # the share of those drawn that have one phase
SIMPLE_DROPPED = 0.85  # they would fill every hole, so most are passed over
LONGEST_WORK = 25  # days from first to last
DEADLINE_SLACK = 12  # it has fewer days to spare than this
MATERIALS_SLACK = 21
FIXED = 0.5  # the share of the early joint phases that have a fixed date
LAST_FIXED_DAY = 27
IMPORTANCES = (1, 2, 2, 3, 4)

# The options' shares
SKILLS = ("live-line", "crane", "cable")
TEAM_HAS_SKILL = 0.6
WORK_NEEDS_SKILL = 0.5  # of those whose witness teams have one in common
PHASE_HAS_WINDOW = 0.25
WINDOW_MARGINS = (0, 30, 60, 120)  # minutes before the witness's start, and after it
ABSENT = 0.06  # of the days from Monday to Thursday; an absence on Friday would move the reserve

# The links that shape the packing; witness_links.py draws the others over it
TWO_SITES = 0.08  # the share of the works of several phases whose last is elsewhere
SECOND_SITE_SPREAD = 4  # kilometres
GROUPED = 0.2  # the share of the outages
GROUP_SIZES = (2, 2, 3)
GROUP_SPREAD = 0.7  # kilometres
TRIES_A_MEMBER = 20
MEMBER_LEAD = 6  # its preparation starts fewer working days than this before the outage
LONGEST_WINDOW = 6 * 60

SETTINGS = """name = "Synthetic {profile} case, seed {seed}"
start = {start}
planning_months = {months}
schedule_until = {until}

[calendar]
day_start = "07:30"
afternoon_start = "12:00"
day_hours = 8.8
overtime_hours = {overtime}
break_minutes = {break_minutes}
workdays = ["mon", "tue", "wed", "thu", "fri"]
holidays = []

[types.EM]
emergency = true
"""
TABLES = ("bases", "teams", "works", "phases", "reserves", "absences", "equipment", "travel", "witness")


@dataclass(frozen=True)
class Recipe:
    """What a case is to be like. `parse_arguments` says what each field means."""

    profile: str = "utility"
    bases: int = 1
    teams: int = 6
    weeks: int = 8
    seed: int = 1
    lunch: bool = False
    skills: bool = False
    windows: bool = False
    absences: bool = False
    later: int = 0
    links: bool = False


class CaseMaker:
    """Draws the tables of one case."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.utility = recipe.profile == "utility"
        self.rng = random.Random(recipe.seed)
        self.options_rng = random.Random(f"options {recipe.seed}")  # so that skills and windows change nothing else
        self.links_rng = random.Random(f"links {recipe.seed}")
        self.days = [START + timedelta(n) for n in range(7 * recipe.weeks) if n % 7 <= FRIDAY]
        self.months = sorted({day.replace(day=1) for day in self.days})
        self.tables: dict[str, list[dict[str, object]]] = {name: [] for name in TABLES}
        self.sites: dict[str, Point] = {}
        self.skills: dict[str, set[str]] = {}
        self.works: list[PackedWork] = []
        self.cranes = 0

        for n in range(recipe.bases):
            row, column = divmod(n, BASES_A_ROW)
            self._add_base(f"B{n + 1}", (BASE_SPACING * column, BASE_SPACING * row))
        for name, origin in self.sites.items():
            self.tables["travel"].append({"site": name} | {to: drive(origin, at) for to, at in self.sites.items()})

    @property
    def settings(self) -> str:
        return SETTINGS.format(
            profile=self.recipe.profile,
            seed=self.recipe.seed,
            start=START,
            months=len(self.months),
            until=self.days[-1],
            overtime=2 if self.utility else 0,
            break_minutes=BREAK_MINUTES if self.recipe.lunch else 0,
        )

    def _add_base(self, base: str, home: Point) -> None:
        self.sites[base] = home
        self.tables["bases"].append({"base": base} | _lat_lon(home))
        teams = [f"{base}-T{n + 1}" for n in range(self.recipe.teams)]
        for team in teams:
            self._add_team(team, base)
        friday_reserve = 5 * RESERVE_A_DAY if self.utility else 0
        packer = Packer(home, self.days, self.recipe.lunch, friday_reserve, self._draw_absences(teams))

        towns = [self._near(home) for _ in range(TOWNS)] + [home]
        first_row = len(self.tables["witness"])
        first_work = len(self.works)
        for _ in range(TRIES_A_TEAM_DAY * len(teams) * len(self.days)):
            work = self._try_work(base, teams, self.rng.choice(towns), packer)
            if work and self.recipe.links and self._lacks_groups():
                self._try_group(work, base, teams, packer)
        if self.recipe.links:
            self._add_links(base, self.works[first_work:])
        if self.recipe.lunch:
            for row in self.tables["witness"][first_row:]:
                end = packer.day_end(row["team"], row["date"])
                start = end.break_start or max(end.time, BREAK_FROM)
                row |= {"break_start": clock(start), "break_end": clock(start + BREAK_MINUTES)}
        if self.utility:
            self._add_reserves(base, teams, friday_reserve)

    def _near(self, home: Point) -> Point:
        east = home[0] + self.rng.uniform(-TOWN_REACH, TOWN_REACH)
        north = home[1] + self.rng.uniform(-TOWN_REACH, TOWN_REACH)
        return east, north

    def _add_team(self, team: str, base: str) -> None:
        row: dict[str, object] = {"team": team, "base": base}
        if self.recipe.skills:
            self.skills[team] = {skill for skill in SKILLS if self.options_rng.random() < TEAM_HAS_SKILL}
            row["skills"] = ";".join(sorted(self.skills[team]))
        self.tables["teams"].append(row)

    def _draw_absences(self, teams: Sequence[str]) -> set[tuple[str, date]]:
        if not self.recipe.absences:
            return set()
        possible = [(team, day) for team in teams for day in self.days if day.weekday() != FRIDAY]
        absent = sorted(self.options_rng.sample(possible, max(1, round(ABSENT * len(possible)))))
        self.tables["absences"] += [{"team": team, "first_day": day, "last_day": day} for team, day in absent]
        return set(absent)

    def _try_work(self, base: str, teams: Sequence[str], town: Point, packer: Packer) -> PackedWork | None:
        """Draw a work, and add it if a crew drawn by chance has room for it."""
        site = self.rng.gauss(town[0], TOWN_SPREAD), self.rng.gauss(town[1], TOWN_SPREAD)
        phases = self._draw_phases()
        if self.utility and len(phases) == 1 and self.rng.random() < SIMPLE_DROPPED:
            return None
        if self.recipe.links and len(phases) > 1 and self.links_rng.random() < TWO_SITES:
            phases[-1] = phases[-1]._replace(site=self._beside(site, SECOND_SITE_SPREAD))
        crew = self.rng.sample(teams, len(teams))[: max(phase.teams for phase in phases)]
        packing = packer.try_work(phases, site, crew, first_day=self.rng.randrange(len(self.days)))
        if not packing or (packing.pieces[-1].day - packing.pieces[0].day).days > LONGEST_WORK:
            return None
        packer.keep(packing)
        return self._record(base, phases, crew, packing.pieces)

    def _record(
        self, base: str, phases: Sequence[PhaseSize], crew: Sequence[str], pieces: Sequence[PackedPiece]
    ) -> PackedWork:
        """Put a packed work in the tables and the witness."""
        name = f"W{len(self.works) + 1}"
        self.sites[name] = pieces[0].site
        row = self._add_work(name, base, crew, pieces)
        phase_rows = {number: self._add_phase(name, number, phase, pieces) for number, phase in enumerate(phases, 1)}
        for piece in pieces:
            self._add_to_witness(name, crew, piece)
        self.works.append(PackedWork(name, crew, pieces, row, phase_rows))
        return self.works[-1]

    def _beside(self, site: Point, spread: float) -> Point:
        return self.links_rng.gauss(site[0], spread), self.links_rng.gauss(site[1], spread)

    def _lacks_groups(self) -> bool:
        outages = [row for row in self.tables["phases"] if row["teams"] != 1]
        return sum("outage_group" in row for row in outages) < GROUPED * len(outages)

    def _try_group(self, work: PackedWork, base: str, teams: Sequence[str], packer: Packer) -> None:
        """Add a work or two beside one of a work's outages, which share its window."""
        joint = [piece for piece in work.pieces if piece.teams > 1]
        if not joint:
            return
        members = [work]
        outages = [self.links_rng.choice(joint)]
        size = self.links_rng.choice(GROUP_SIZES)
        for _ in range(TRIES_A_MEMBER * (size - 1)):
            if len(members) < size and (member := self._try_member(outages, base, teams, packer)):
                members.append(member)
                outages.append(member.pieces[-1])
        if len(members) > 1:
            for member, outage in zip(members, outages, strict=True):
                member.phase_rows[outage.phase]["outage_group"] = f"G-{work.name}"

    def _try_member(
        self, outages: Sequence[PackedPiece], base: str, teams: Sequence[str], packer: Packer
    ) -> PackedWork | None:
        """Draw a work of a preparation and an outage, and add it if that outage can join the others."""
        rng = self.links_rng
        day = outages[0].day
        phases = [
            PhaseSize(rng.randrange(120, 600, 30), teams=1),
            PhaseSize(rng.randrange(60, 210, 15), teams=2, not_before=day),
        ]
        crew = rng.sample(teams, 2)
        first_day = max(0, self.days.index(day) - rng.randrange(MEMBER_LEAD))
        packing = packer.try_work(phases, self._beside(outages[0].site, GROUP_SPREAD), crew, first_day)
        if not packing or packing.pieces[-1].day != day:
            return None
        together = [*outages, packing.pieces[-1]]
        if max(piece.end for piece in together) - min(piece.start for piece in together) > LONGEST_WINDOW:
            return None
        packer.keep(packing)
        return self._record(base, phases, crew, packing.pieces)

    def _add_links(self, base: str, works: Sequence[PackedWork]) -> None:
        add_chains(works, self.links_rng)
        add_phase_waits(works, self.links_rng)
        cranes = add_cranes(works, self.recipe.teams, self.links_rng)
        self.tables["equipment"].append({"equipment": CRANE, "count": cranes, "base": base})
        self.cranes += cranes

    def _draw_phases(self) -> list[PhaseSize]:
        """A utility's work is simple, or has up to three rounds of preparation by one team and an outage by several."""
        rng = self.rng
        if not self.utility:
            return [PhaseSize(rng.randrange(20, 75, 5), teams=1)]
        if rng.random() < SIMPLE:
            return [PhaseSize(rng.randrange(60, 300, 15), teams=1)]
        phases = []
        for _ in range(rng.choice([1, 1, 1, 2, 2, 3])):
            phases.append(PhaseSize(rng.randrange(180, 1200, 30), teams=1))
            phases.append(PhaseSize(rng.randrange(90, 300, 15), teams=min(self.recipe.teams, rng.choice([2, 3]))))
        return phases

    def _add_work(self, work: str, base: str, crew: Sequence[str], pieces: Sequence[PackedPiece]) -> Row:
        deadline = self.days[-1]
        materials_date = START
        if self.utility:
            deadline = min(deadline, pieces[-1].day + timedelta(self.rng.randrange(DEADLINE_SLACK)))
            materials_date = max(START, pieces[0].day - timedelta(self.rng.randrange(MATERIALS_SLACK)))
        row = {
            "work": work,
            "type": "MP",
            "deadline": deadline + timedelta(self.recipe.later),
            "importance": self.rng.choice(IMPORTANCES),
            "materials_date": materials_date,
            "base": base,
        } | _lat_lon(self.sites[work])
        if self.recipe.skills:
            shared = sorted(set.intersection(*(self.skills[team] for team in crew)))
            if shared and self.options_rng.random() < WORK_NEEDS_SKILL:
                row["skills"] = self.options_rng.choice(shared)
        self.tables["works"].append(row)
        return row

    def _add_phase(self, work: str, number: int, phase: PhaseSize, pieces: Sequence[PackedPiece]) -> Row:
        """Add a phase, sometimes tied to the date, the shift or the time at which the witness begins it."""
        first = next(piece for piece in pieces if piece.phase == number)
        fixed_date: date | str = ""
        shift = ""
        if phase.teams > 1 and (first.day - START).days <= LAST_FIXED_DAY and self.rng.random() <= FIXED:
            fixed_date = first.day
            shift = _shift_of(first, pieces)
        if self.recipe.windows and not shift and self.options_rng.random() < PHASE_HAS_WINDOW:
            start = first.start
            opens = max(DAY_START, start - self.options_rng.choice(WINDOW_MARGINS))
            closes = start + self.options_rng.choice(WINDOW_MARGINS)
            shift = clock(start) if opens == closes else f"{clock(opens)}-{clock(closes)}"
        hours = round(phase.minutes * phase.teams / 60, 4)
        row = {"work": work, "phase": number, "hours": hours, "teams": phase.teams}
        row |= {"fixed_date": fixed_date, "shift": shift}
        if phase.site:
            self.sites[f"{work}/{number}"] = phase.site
            row |= _lat_lon(phase.site)
        self.tables["phases"].append(row)
        return row

    def _add_to_witness(self, work: str, crew: Sequence[str], piece: PackedPiece) -> None:
        for team in crew[: piece.teams]:
            row = {
                "date": piece.day,
                "team": team,
                "kind": "work",
                "work": work,
                "phase": piece.phase,
                "start": clock(piece.start),
                "end": clock(piece.end),
                "hours": round(piece.minutes / 60, 2),
            }
            self.tables["witness"].append(row)

    def _add_reserves(self, base: str, teams: Sequence[str], friday_reserve: int) -> None:
        for month in self.months:
            dates = (month + timedelta(n) for n in range(31))
            workdays = sum(day.month == month.month and day.weekday() <= FRIDAY for day in dates)
            hours = workdays * len(teams) * RESERVE_A_DAY / 60
            self.tables["reserves"].append({"type": "EM", "month": f"{month:%Y-%m}", "hours": hours, "base": base})
        for day in self.days[FRIDAY::5]:
            held = ({"date": day, "team": team, "kind": "reserve", "hours": friday_reserve / 60} for team in teams)
            self.tables["witness"] += held


def _shift_of(piece: PackedPiece, pieces: Sequence[PackedPiece]) -> str:
    """Return the shift that a packed piece keeps, if any."""
    phases_that_day = [other.phase for other in pieces if other.day == piece.day]
    if piece.start < NOON and piece.phase == min(phases_that_day):
        return "morning"
    if piece.start >= NOON and piece.phase == max(phases_that_day):
        return "afternoon"
    return ""


def _lat_lon(point: Point) -> dict[str, object]:
    """Put the invented plane in the south of Brazil, where a degree is 111 km north and 97 km east."""
    return {"lat": round(-29.2 + point[1] / 111, 6), "lon": round(-52 + point[0] / 97, 6)}


def make_case(folder: Path, recipe: Recipe) -> str:
    """Write a case, and return its size in words."""
    maker = CaseMaker(recipe)
    write_case(folder, maker.settings, maker.tables)
    size = ", ".join(f"{len(maker.tables[name])} {name}" for name in ("works", "phases", "teams"))
    return f"{size}; {shares_in_words(maker.works, maker.cranes)}" if recipe.links else size


def parse_arguments() -> tuple[Path, Recipe]:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--profile",
        choices=["utility", "short"],
        help="works with phases, outages and reserves (the default), or jobs of 20 to 70 minutes",
    )
    parser.add_argument("--bases", type=int)
    parser.add_argument("--teams", type=int, help="at each base")
    parser.add_argument("--weeks", type=int)
    parser.add_argument("--seed", type=int)
    parser.add_argument(
        "--lunch",
        action="store_true",
        help="an hour's break, which each team of the witness starts from 11:00 to 14:00, never inside an outage",
    )
    parser.add_argument("--skills", action="store_true", help="teams differ in skills, and some works need one")
    parser.add_argument("--windows", action="store_true", help="some phases have a start time or a window")
    parser.add_argument("--absences", action="store_true", help="teams are absent on a few days")
    parser.add_argument("--links", action="store_true", help="chains, waits, shared outages, cranes and second sites")
    parser.add_argument("--later", type=int, help="put every deadline this many days later")
    parser.set_defaults(**vars(Recipe()))
    arguments = vars(parser.parse_args())
    if min(arguments["bases"], arguments["teams"], arguments["weeks"]) < 1:
        parser.error("a case needs at least one base, team and week")
    return arguments.pop("folder"), Recipe(**arguments)


if __name__ == "__main__":
    print(make_case(*parse_arguments()))
