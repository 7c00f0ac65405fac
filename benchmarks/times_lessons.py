"""Simulated weeks in which one type of work truly takes 30% longer than its typed hours. All of it is invented.

The depot lives some weeks, and the record makes its proposals. It then lives the same further weeks twice: once with
the correction of hours accepted, and once without.
"""

import argparse
import random
import tempfile
import time
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from geo_scheduler.actions import importing, lessons, planning, proposals, reporting
from geo_scheduler.actions.intake import Options
from geo_scheduler.model import Break, Progress, Tables
from geo_scheduler.workspace import Workspace

MONDAY = date(2027, 3, 1)
SLOW, TRUTH = "MP", {"MP": 1.3, "PT": 1.0, "MC": 1.0}
SCATTER = 0.15  # of a job's true length about its type's, as a share
HOURS = (1.5, 2, 2, 2.5, 3, 3, 4, 5)
WORKS_A_TEAM = 13  # each week, which is about as much as it can do
UNREPORTED, RAINED_ON, TAPPED_LATE = 0.03, 0.03, 0.03  # chances, for each stop
GRACE = 15  # minutes that a team stays on to finish


class Crews(NamedTuple):
    """`tapping` is the share of stops with real times. Teams that `stay` finish a job at the cost of the next."""

    tapping: float
    stay: bool


CREWS = {
    "tap four stops in five, and stay to finish": Crews(0.8, stay=True),
    "never tap, and leave when the time is up": Crews(0.0, stay=False),
    "never tap, and stay to finish": Crews(0.0, stay=True),
}


@dataclass
class Depot:
    workspace: Workspace
    seed: int
    teams: int
    crews: Crews
    left: dict  # each work's true minutes still to do
    week: int = 0

    @classmethod
    def open(cls, path, seed, teams, crews):
        calendar = {"timezone": "UTC", "day_hours": 8, "break_minutes": 60, "overtime_hours": 0}
        settings = {"calendar": calendar, "start": str(MONDAY), "schedule_until": str(MONDAY + timedelta(6))}
        tables = Tables(settings=settings).with_rows("bases", [{"base": "Base"}])
        tables = tables.with_rows("teams", [{"team": f"T{n}", "base": "Base"} for n in range(teams)])
        return cls(Workspace.create(path, tables), seed, teams, crews, {})

    def copy(self, path):
        self.workspace.backup(path)
        return Depot(Workspace(path), self.seed, self.teams, self.crews, dict(self.left), self.week)

    def at(self, day, hour):
        return self.workspace.at(datetime(day.year, day.month, day.day, hour, tzinfo=UTC))

    @property
    def monday(self):
        return self.at(MONDAY + timedelta(weeks=self.week), 5)

    def live(self, weeks):
        """Return how many stops the teams were sent to, and how many of those they did not finish."""
        outcomes = []
        for _ in range(weeks):
            chance = random.Random(f"{self.seed} {self.week}")
            importing.take_in(self.monday, Tables().with_rows("works", self._new_works(chance)), Options())
            schedule = planning.publish(self.monday, planning.replan(self.monday, iterations=100))
            for day in self.workspace.load(schedule).review.days:
                if day.stops and day.day >= self.monday.now().date():
                    outcomes += self._work(day, chance)
            self.week += 1
        return len(outcomes), outcomes.count(False)

    def _new_works(self, chance):
        for number in range(WORKS_A_TEAM * self.teams):
            name, kind, hours = f"W{self.week}-{number}", chance.choice(list(TRUTH)), chance.choice(HOURS)
            self.left[name] = round(60 * hours * TRUTH[kind] * chance.lognormvariate(0, SCATTER))
            due = str(MONDAY + timedelta(weeks=self.week + 3))
            yield {"work": name, "type": kind, "hours": str(hours), "deadline": due, "travel_hours": "0.15"}

    def _work(self, day, chance):
        """Yield whether each of a day's stops was finished. Times are on a clock that stands still for the break."""
        pause = day.stops[0].breaks.get(day.team) or Break(0, 0)
        planned = self.workspace.load(self.workspace.published().schedule).schedule.by_work
        closes, clock = pause.to_working(day.stops[-1].end), 0
        for stop, drive in zip(day.stops, day.drives, strict=False):
            arrived = max(clock + drive, pause.to_working(stop.start)) if clock else pause.to_working(stop.start)
            later = sum(piece.minutes for piece in planned[stop.work] if piece.when > stop.when)
            needs = max(10, min(self.left[stop.work], stop.minutes) if later else self.left[stop.work])
            has = (closes - arrived if self.crews.stay else stop.minutes) + GRACE
            is_rainy = chance.random() < RAINED_ON
            worked = needs // 2 if is_rainy else needs if needs <= has else has - GRACE
            if has < 30 + GRACE and worked < needs:
                self._report(day, stop, chance, "not_done", reason="No time")
            else:
                self.left[stop.work] -= worked
                clock = arrived + (worked if self.crews.stay else min(worked, stop.minutes))
                taps = {"arrived": pause.to_clock(arrived), "done": pause.to_clock(arrived + worked, ending=True)}
                guess = max(15, 15 * round((needs - worked) * chance.lognormvariate(0, 0.2) / 15))
                outcome = ("done", 0) if worked == needs else ("partly", guess)
                self._report(day, stop, chance, *outcome, reason="Rain" * (is_rainy and worked < needs), taps=taps)
            if not is_rainy:
                yield worked == needs

    def _report(self, day, stop, chance, status, left=0, reason="", taps=None):
        if status == "done" and chance.random() < UNREPORTED:
            return
        if taps and chance.random() < TAPPED_LATE:
            taps = taps | {"done": 19 * 60}
        remarks = taps if taps and chance.random() < self.crews.tapping else {}
        report = Progress(stop.work, stop.phase, stop.day, status, left, reason, day.team)
        publication = self.workspace.published().number
        reporting.report_from_tablet(self.at(day.day, 19), f"{stop.work} {stop.when}", publication, report, remarks)


class Outcome(NamedTuple):
    proposed: dict  # the factor of each type that has a proposal
    phases: int  # of the slow type, that it rests on
    without: tuple  # the stops of the further weeks, and the unfinished ones
    accepted: tuple
    proposed_again: list


def proposals_of_hours(depot):
    return [one for one in lessons.lessons(depot.monday).proposals if one.kind == "hours"]


def trial(folder, seed, crews, teams=6, weeks=6, further=3):
    depot = Depot.open(folder / "depot.sqlite", seed, teams, crews)
    depot.live(weeks)
    found = proposals_of_hours(depot)
    phases = lessons.lessons(depot.monday).paces[SLOW].phases
    corrected = depot.copy(folder / "corrected.sqlite")
    for proposal in found:
        proposals.accept(corrected.monday, proposal)
    factors = {one.subject: one.after[f"types.{one.subject}.hours_factor"] for one in found}
    without, accepted = depot.live(further), corrected.live(further)
    return Outcome(factors, phases, without, accepted, [one.subject for one in proposals_of_hours(corrected)])


def main(seeds):
    for name, crews in CREWS.items():
        print(f"Teams that {name}")
        for seed in range(1, seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                began, found = time.process_time(), trial(Path(folder), seed, crews)
            shares = [f"{unfinished} of {stops}" for stops, unfinished in (found.without, found.accepted)]
            print(
                f"  seed {seed}: proposed {found.proposed} from {found.phases} phases; unfinished {shares[0]} without, "
                f"{shares[1]} with; proposed again {found.proposed_again} ({time.process_time() - began:.0f} s)",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=8)
    main(parser.parse_args().seeds)
