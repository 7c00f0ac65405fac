"""Weeks of imports, reports, replans, stale drafts, restores and undo in any order, beside a plain model of them.

The model knows nothing of the record. It watches what is published as each day begins, and remembers who said what.
"""

import random
from collections import Counter, defaultdict
from datetime import datetime, time, timedelta

import pytest

from geo_scheduler.actions import history, importing, mishaps, planning, reporting
from geo_scheduler.model import Schedule
from geo_scheduler.planning.progress import as_of
from tests.actions.office import MONDAY, Office, job

TEAMS = ("T1", "T2", "T3")
STOCK = 400
DAY_STARTS = time(7, 30)


class Model:
    def __init__(self):
        self.phases = {}  # each work's minutes on site and teams, by phase
        self.poles = {}
        self.status = {}  # the office's word
        self.told = []  # the pieces of the days that have begun
        self.said = defaultdict(dict)  # by stop and voice: the minutes done, and the minutes left over
        self.absent = set()

    def word_on(self, piece):
        """Return what is left of a stop by the gloomiest voice and whether it was worked on, or None if none spoke."""
        return max(self.said[piece.work, piece.phase, piece.day].values(), default=None)

    def account(self, work):
        """Return a work's team minutes left, its stops that are only assumed done, and whether it has begun."""
        total, assumed, begun, unfinished = 0, [], False, False
        stops = sorted((piece for piece in self.told if piece.work == work), key=lambda piece: piece.when)
        reached = max((p.phase for p in stops if (word := self.word_on(p)) and not word[1]), default=0)
        for number, (minutes, teams) in enumerate(self.phases[work], 1):
            own = [piece for piece in stops if piece.phase == number]
            left, by_word, silent = minutes, minutes, []
            for piece in own:
                word = self.word_on(piece)
                if word and not word[1]:
                    left, by_word = (max(0, rest - piece.minutes) + word[0] for rest in (left, by_word))
                    begun = True
                elif not word and not unfinished and not {(team, piece.day) for team in piece.teams} & self.absent:
                    left, begun = max(0, left - piece.minutes), True
                    silent.append(piece)
            if number >= reached and by_word:
                assumed += silent
            total, unfinished = total + left * teams, unfinished or left > 0
        return total, assumed, begun


class Life:
    def __init__(self, folder, seed):
        self.chance, self.model, self.listed, self.seen = random.Random(seed), Model(), {}, Counter()
        stock = {"items": [{"item": "pole", "lead_days": 1}], "stock": [{"item": "pole", "quantity": STOCK}]}
        settings = {"start": str(MONDAY), "schedule_until": str(MONDAY + timedelta(20)), "calendar.break_minutes": 60}
        self.office = Office(folder, teams=TEAMS, settings=settings, **stock)
        self.drafts, self.publications, self.sent, self.undo = [], [], [], None
        self.first_open = MONDAY
        self.import_some()
        self.undo = None
        self.replan()

    @property
    def today(self):
        return self.office.now.date()

    def time_passes(self):
        self.office.now += timedelta(minutes=self.chance.randrange(30, 40 * 60))
        self.office.workspace = self.office.workspace.at(self.office.now)
        opens = self.today + timedelta(self.office.now.time() > DAY_STARTS)
        pieces = self.office.result().schedule.pieces
        self.model.told += [piece for piece in pieces if self.first_open <= piece.day < opens]
        self.first_open = opens

    def import_some(self, whole=False):
        before = dict(self.listed), dict(self.model.status)
        new = [f"W{len(self.model.phases) + n}" for n in range(self.chance.randint(2, 5))]
        for name in new:
            phases = [(60 * self.chance.randint(1, 14), 1), (60 * self.chance.randint(1, 3), 2)]
            self.model.phases[name] = phases[: self.chance.randint(1, 2)]
            self.model.poles[name], self.model.status[name] = self.chance.randint(1, 3), "open"
            due = self.chance.choice([None, 1, 6, 12, 40])
            self.listed[name] = job(name, "", due and (self.today - MONDAY).days + due)
        if whole:
            self.listed = {name: row for name, row in self.listed.items() if name in new or self.chance.random() < 0.85}
            dropped = [name for name in self.model.phases if name not in self.listed]
            self.model.status |= {name: "closed" for name in dropped if not self.is_done(name)}
        names = list(self.listed) if whole else new
        phases = [
            {"work": name, "phase": number, "hours": minutes * teams / 60, "teams": teams}
            for name in names
            for number, (minutes, teams) in enumerate(self.model.phases[name], 1)
        ]
        needs = [{"work": name, "item": "pole", "quantity": self.model.poles[name]} for name in names]
        self.office.send(*(self.listed[name] for name in names), whole=whole, phases=phases, needs=needs)
        self.undo = before, new

    def import_the_whole_list(self):
        self.import_some(whole=True)

    def undo_the_import(self):
        if self.undo:
            (self.listed, statuses), new = self.undo
            self.model.status |= statuses | dict.fromkeys(new, "closed")
            importing.undo_import(self.office.workspace)
            self.undo = None
            self.seen["undone"] += 1

    def report(self):
        """Teams report late, twice, wrongly or not at all."""
        for piece in self.model.told[-12:]:
            for team in piece.teams:
                voices = self.model.said[piece.work, piece.phase, piece.day]
                if self.chance.random() < (0.03 if team in voices else 0.75):
                    outcome = self.chance.choice(["done"] * 8 + ["partly", "not_done"])
                    left = {"done": 0, "partly": 30, "not_done": piece.minutes}[outcome]
                    shown = next(number for number, pieces in self.publications if piece in pieces)
                    self.sent.append(
                        (piece, outcome, left * (outcome == "partly"), team, shown, f"id-{len(self.sent)}")
                    )
                    self.office.report(*self.sent[-1])
                    voices.pop("office", None)
                    voices[team] = left, outcome == "not_done"
        for report in self.chance.sample(self.sent, min(2, len(self.sent))):
            self.office.report(*report)

    def settle_a_day(self):
        if stops := self.office.standing().unconfirmed:
            stops = [stop for stop in stops if stop.day == stops[0].day]
            outcome = self.chance.choice(["done", "not_done"])
            reporting.report_stops(self.office.workspace, stops, outcome)
            for stop in stops:
                is_undone = outcome == "not_done"
                self.model.said[stop.work, stop.phase, stop.day] = {"office": (stop.minutes * is_undone, is_undone)}
            self.seen["settled"] += 1

    def a_team_is_off(self):
        team, day = self.chance.choice(TEAMS), self.today + timedelta(self.chance.randint(0, 3))
        absent_anyway = set(self.model.absent)
        self.model.absent.add((team, day))
        draft = self.draft(mishaps=[mishaps.record_absence(self.office.workspace, team, day, day)])
        if self.chance.random() < 0.5:
            mishaps.discard(self.office.workspace, self.drafts.pop(), take_back=True)
            self.model.absent = absent_anyway
        else:
            self.publish(draft)

    def draft(self, **options):
        draft = self.office.draft(iterations=20, afresh=self.chance.random() < 0.2, **options)
        self.drafts.append(draft)
        self.check_schedule(draft)
        return draft

    def replan(self):
        self.publish(self.draft())

    def publish_an_old_draft(self):
        if self.drafts:
            self.publish(self.chance.choice(self.drafts))

    def restore(self):
        self.publish(self.chance.choice(self.office.workspace.publications()).schedule)

    def publish(self, schedule):
        self.drafts = [draft for draft in self.drafts if draft != schedule]
        published = planning.publish(self.office.workspace, schedule, iterations=20)
        self.seen["brought up to date"] += published != schedule
        self.publications.insert(
            0, (self.office.workspace.published().number, set(self.office.result().schedule.pieces))
        )
        self.check_schedule(published)

    def is_done(self, name):
        left, assumed, _ = self.model.account(name)
        return not left and not assumed

    def check_schedule(self, schedule):
        """Nothing is new on a day that has begun, and each open work has just its hours or is said not to."""
        result = self.office.result(schedule)
        assert result.review.breaches == ()
        ahead = Counter()
        for piece in result.schedule.pieces:
            if piece.day < self.first_open:
                assert piece in self.model.told
            else:
                assert datetime.combine(piece.day, time()) + timedelta(minutes=piece.start) > self.office.now.replace(
                    tzinfo=None
                )
                ahead[piece.work] += piece.minutes * len(piece.teams)
        states = {state.work: state.state for state in result.review.states}
        for name, status in self.model.status.items():
            left = self.model.account(name)[0] * (status == "open")
            assert ahead[name] == left or (ahead[name] < left and states[name] in ("blocked", "later")), name

    def check(self):
        states, model = self.office.states(), self.model
        assert states.keys() == model.phases.keys()
        assert sum(self.office.standing().counts.values()) == len(states)
        drawn = 0
        for name, state in states.items():
            left, assumed, begun = model.account(name)
            today = sum(piece.minutes * len(piece.teams) for piece in assumed if piece.day >= self.today)
            drawn += model.poles[name] * begun
            self.seen[state.state] += 1
            if self.is_done(name):
                assert state.state == "done", name
            elif model.status[name] == "closed":
                assert state.state == "closed", name
            else:
                assert (state.state == "unconfirmed") == (left + today == 0), name
                assert state.state not in ("done", "closed") and state.minutes_left == left + today, name
                assert set(state.unconfirmed) == {piece for piece in assumed if piece.day < self.today}, name
        problem = self.office.standing().result.case.problem
        (in_hand,) = as_of(problem, Schedule(), self.today).materials.supplies
        assert in_hand.quantity == STOCK - drawn

    def check_history(self):
        months = history.grouped(history.history(self.office.workspace), "month").values()
        assert sum(month.planned for month in months) == sum(p.minutes * len(p.teams) for p in self.model.told)
        assert all(month.planned == month.reported + month.undone + month.unreported for month in months)
        assert sum(month.works_done for month in months) == sum(map(self.is_done, self.model.phases))


STEPS = {
    Life.time_passes: 8,
    Life.report: 5,
    Life.replan: 3,
    Life.import_some: 1,
    Life.import_the_whole_list: 2,
    Life.undo_the_import: 1,
    Life.draft: 1,
    Life.publish_an_old_draft: 1,
    Life.restore: 1,
    Life.settle_a_day: 1,
    Life.a_team_is_off: 1,
    Life.check_history: 1,
}


@pytest.mark.parametrize("seed", range(4))
def test_no_work_is_lost_put_in_the_past_or_done_without_a_word(tmp_path, seed):
    life = Life(tmp_path, seed)
    for step in life.chance.choices(list(STEPS), list(STEPS.values()), k=110):
        step(life)
        life.check()
    life.check_history()
    happened = ("done", "unconfirmed", "blocked", "closed", "brought up to date")
    assert [what for what in happened if not life.seen[what]] == []
