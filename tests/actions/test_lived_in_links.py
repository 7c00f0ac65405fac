"""Weeks of a depot whose works are linked, with all that a supervisor can do to them in any order.

Whatever happens, what is published keeps its links by a plain count of its own, and no announced window goes unsaid.
"""

import random
from collections import Counter
from datetime import timedelta
from itertools import combinations

import pytest

from geo_scheduler import exports
from geo_scheduler.actions import grouping, mishaps, outages, planning
from geo_scheduler.model import DAY
from geo_scheduler.model.outages import announced_window
from geo_scheduler.operations.emergencies import Emergency
from geo_scheduler.operations.risk import simulate
from tests.actions.office import MONDAY, Office, day, job

TEAMS = ("T1", "T2", "T3")


class Depot:
    def __init__(self, folder, seed):
        self.chance = random.Random(seed)
        self.rows = {}
        self.reported = set()
        self.marked = {}  # each announced work's day and window
        self.seen = Counter()
        settings = {"start": str(MONDAY), "schedule_until": str(day(27)), "calendar.break_minutes": 60}
        works = self.new_works(0) + self.new_works(0) + self.new_works(4)
        self.office = Office(folder, *works, teams=TEAMS, settings=settings, equipment=[{"equipment": "crane"}])
        self.replan()

    @property
    def today(self):
        return (self.office.now.date() - MONDAY).days

    def new_works(self, today):
        """A chain of two or three, and an outage that its last work may share."""
        chance = self.chance
        first = len(self.rows)
        shared = {"outage": "true", "notice_days": 2, "outage_group": f"F{first}" * (chance.random() < 0.8)}
        fixed = {"fixed_date": day(today + chance.randint(6, 12))} if chance.random() < 0.5 else {}
        links = [{}] + [{"after": f"W{first + n}", "wait_days": chance.choice([0, 0, 2])} for n in range(2)]
        links = links[: chance.randint(2, 3)]
        links[-1] |= shared
        links.append(shared)
        chance.choice(links[-2:]).update(fixed)
        for own in links:
            name = f"W{len(self.rows)}"
            hours = chance.randint(1, 3 if "outage" in own else 11)
            crane = "crane" * (chance.random() < 0.4)
            self.rows[name] = job(name, hours, today + chance.randint(8, 20), equipment=crane, **own)
        return list(self.rows.values())[first:]

    def a_day_passes(self):
        self.office.at(self.today + 1, self.chance.choice(["06:00", "10:00", "18:00", "18:00"]))
        for piece in self.office.result().schedule.pieces:
            if piece.day < day(self.today) and piece not in self.reported and self.chance.random() < 0.9:
                outcome = self.chance.choice(["done"] * 6 + ["partly", "not_done"])
                self.office.report(piece, outcome, left=30 * (outcome == "partly"))
                self.reported.add(piece)

    def works_come(self):
        self.office.send(*self.new_works(self.today))

    def the_office_has_a_word(self):
        if names := [name for name, state in self.office.states().items() if state.state != "done"]:
            name = self.chance.choice([name for name in names if name in self.rows] or list(self.rows))
            self.rows[name]["status"] = self.chance.choice(["on_hold", "cancelled", "open"])
            self.marked.pop(name, None)
            self.office.send({"work": name, "status": self.rows[name]["status"]})

    def it_will_rain(self):
        mishaps.call_off_day(self.office.workspace, day(self.today + self.chance.randint(1, 3)))

    def a_team_will_be_off(self):
        off = day(self.today + self.chance.randint(1, 3))
        mishaps.record_absence(self.office.workspace, self.chance.choice(TEAMS), off, off + DAY)

    def announce(self):
        self.replan()
        now = self.office.standing().result
        if coming := list(outages.coming_outages(now.case.problem, now.schedule).values()):
            pieces = self.chance.choice(coming)
            outages.mark_announced(self.office.workspace, now.case.problem, pieces)
            window = announced_window(now.case.problem, pieces[0], now.schedule)
            self.marked |= {piece.work: (piece.day, window) for piece in pieces}

    def accept_the_proposals(self):
        self.replan()
        if proposals := self.office.result().proposed_dates:
            planning.accept_proposals(self.office.workspace, [self.chance.choice(one.works) for one in proposals])
            self.seen["accepted"] += 1
            self.replan()

    def ungroup(self):
        if groups := list(self.office.standing().result.case.problem.outage_groups.values()):
            work, phase = self.chance.choice(self.chance.choice(groups))
            grouping.ungroup_outages(self.office.workspace, [(work.name, phase.number)])
            self.rows[work.name]["outage_group"] = ""

    def an_emergency(self):
        self.replan()
        workspace = self.office.workspace
        problem = self.office.standing().result.case.problem
        place = self.chance.choice(list(problem.works))
        emergency = Emergency(place, self.office.now.replace(tzinfo=None) + timedelta(minutes=5), 2)
        if any(day(self.today) not in team.absent for team in problem.teams.values()):
            call = mishaps.rank(workspace, emergency, workspace.published().schedule)
            mishap, settled = mishaps.send(workspace, call, call.ranking.choices[0])
            self.replan(previous=settled, replan_from=settled.replanned_from, mishaps=[mishap])
            self.seen["emergency"] += 1

    def replan(self, **options):
        self.office.publish(afresh=not options and self.chance.random() < 0.2, **options)
        result = self.office.result()
        assert result.review.breaches == ()
        first_day = result.case.problem.first_day("Base")
        ahead = [piece for piece in result.schedule.pieces if piece.day >= first_day and piece.work in self.rows]
        self.check_links(result, ahead)
        self.check_windows(result, first_day)
        assert exports.result_files(result)
        assert all(0 <= one.chance <= 1 for one in simulate(result.case, result.schedule, runs=20).outages)

    def check_links(self, result, ahead):
        states = self.office.states()
        for piece in ahead:
            row = self.rows[piece.work]
            assert row.get("status", "open") == "open"
            is_fresh = all(own in ahead for own in result.schedule.by_work[piece.work])
            if is_fresh and (before := row.get("after")):
                assert states[before].state not in ("on_hold", "blocked", "later")
                for other in (other for other in ahead if other.work == before):
                    assert (other.day, other.end) <= (piece.day, piece.start)
                    assert other.day + int(row["wait_days"]) * DAY <= piece.day
                    self.seen["in order"] += 1
        for one, other in combinations(ahead, 2):
            if one.day == other.day and self.rows[one.work]["equipment"] and self.rows[other.work]["equipment"]:
                assert one.end <= other.start or other.end <= one.start
        for members in result.case.problem.outage_groups.values():
            names = {work.name for work, _ in members}
            fresh = [piece for piece in ahead if piece.work in names and len(result.schedule.by_work[piece.work]) == 1]
            assert len({piece.day for piece in fresh}) <= 1

    def check_windows(self, result, first_day):
        for name, (when, window) in list(self.marked.items()):
            pieces = [piece for piece in result.schedule.by_work.get(name, ()) if piece.day == when]
            if when < first_day or self.office.states()[name].state in ("done", "unconfirmed"):
                del self.marked[name]
            elif pieces and window.start <= pieces[0].start and pieces[0].end <= window.end:
                self.seen["kept"] += 1
            else:
                assert any(name in lost.message for lost in result.lost_outages), name
                del self.marked[name]
                self.seen["lost"] += 1


STEPS = {
    Depot.a_day_passes: 8,
    Depot.replan: 3,
    Depot.announce: 3,
    Depot.it_will_rain: 2,
    Depot.accept_the_proposals: 2,
    Depot.works_come: 2,
    Depot.the_office_has_a_word: 1,
    Depot.a_team_will_be_off: 1,
    Depot.ungroup: 1,
    Depot.an_emergency: 1,
}


def live(folder, seed):
    depot = Depot(folder, seed)
    for step in depot.chance.choices(list(STEPS), list(STEPS.values()), k=45):
        step(depot)
    return depot.seen


@pytest.mark.parametrize("seed", [17])
def test_links_and_windows_hold_whatever_the_weeks_bring(tmp_path, seed):
    seen = live(tmp_path, seed)
    assert [what for what in ("in order", "kept", "lost", "accepted", "emergency") if not seen[what]] == []
