"""Weeks at the desk, with cards dragged, works added and steps undone at random, among the teams' reports."""

from random import Random

import pytest

from geo_scheduler.actions import adding, board, by_hand, drafts, mishaps, planning, status
from geo_scheduler.actions.adding import NewWork
from geo_scheduler.actions.consequences import consequences_of
from geo_scheduler.actions.works import edit_work
from geo_scheduler.scheduling.placing import Fit, with_room
from tests.actions.office import Office, day, job

TEAMS = ("T1", "T2", "T3")


def some_works(rng):
    for n in range(16):
        kind = rng.choice(
            [{}, {}, {}, {"outage": "true", "notice_days": 2}, {"teams": 2}, {"after": f"W{n - 1}"} if n else {}]
        )
        yield job(f"W{n}", rng.choice([1, 2, 4, 6, 14]), due=rng.choice([8, 18, 25, None]), **kind)


class Supervisor:
    def __init__(self, folder, seed):
        self.rng = Random(seed)
        self.office = Office(folder, *some_works(self.rng), teams=TEAMS, settings={"calendar.break_minutes": 60})
        self.workspace = self.office.workspace
        self.shown = self.office.publish()
        self.steps = []  # what was shown before each, and the tables then
        self.today = 0

    def take(self, change):
        before = self.shown, self.workspace.tables()
        step = change(board.open_desk(self.workspace, self.shown))
        if step and step.draft != self.shown:
            self.shown = step.draft or self.office.draft(**step.to_replan)
            self.steps.append(before)
        elif step:
            self.steps.clear()

    def some_visit(self, desk):
        return self.rng.choice(desk.placer.future.pieces) if desk.placer.future.pieces else None

    def drag(self, desk):
        held, to = self.some_visit(desk), day(self.today + self.rng.randint(0, 8))
        crew = held and desk.placer.crew_for(held, held.teams[0], self.rng.choice(TEAMS), to)
        fit = held and with_room(desk.placer, held, crew, to)
        return board.move(self.workspace, desk, held, fit) if isinstance(fit, Fit) else None

    def pin(self, desk):
        held = self.some_visit(desk)
        return held and board.Step(board.pin(self.workspace, desk, held, pinned=not board.pins_of(desk, held)))

    def add(self, desk):
        work = NewWork(
            "New", "", self.rng.choice([1, 4, 12]), self.rng.choice([1, 1, 2]), self.rng.random() < 0.6, drive=20
        )
        offer = adding.offer_slots(self.workspace, self.shown, work)
        return adding.take_slot(self.workspace, offer, self.rng.choice(offer.slots)) if offer.slots else None

    def edit(self, desk):
        if not (held := self.some_visit(desk)):
            return None
        if self.rng.random() < 0.5:
            mishap = by_hand.set_status(self.workspace, held.work, self.rng.choice(["on_hold", "cancelled", "done"]))
        else:
            mishap = edit_work(self.workspace, held.work, {"deadline": str(day(self.today + 12))}, {})
        return board.Step(to_replan={"name": mishaps.words_of(mishap), "previous": self.shown, "mishaps": [mishap]})

    def undo(self):
        if self.steps:
            earlier, tables = self.steps.pop()
            self.shown = drafts.undo_last_step(self.workspace, self.shown)
            assert self.shown == earlier
            assert essence(self.workspace.tables()) == essence(tables)

    def publish(self):
        if planning.needs_updating(self.workspace, self.shown):
            self.shown = planning.bring_up_to_date(self.workspace, self.shown, iterations=60)
        read = status.standing(self.workspace, self.shown)
        consequences_of(self.workspace, read)
        planning.publish_as_seen(self.workspace, self.shown, replacing=self.workspace.published().schedule)
        now = self.office.standing()
        assert not now.is_behind
        assert now.result.review.breaches == ()
        assert now.verdict == read.verdict
        assert all(saved.published_at for saved in self.workspace.schedules())
        self.steps.clear()

    def work_the_day(self):
        self.workspace = self.office.at(self.today, "17:30").workspace
        for piece in self.office.result().schedule.pieces:
            if piece.day == day(self.today) and self.rng.random() < 0.9:
                self.office.report(piece, *self.rng.choice([("done",)] * 6 + [("partly", 90), ("not_done",)]))
        self.today += 1


def essence(tables):
    """A work that is opened again says so in its cell, where that was empty."""
    rows = {
        name: [{c: t for c, t in row.items() if t not in ("", "open")} for row in tables.rows(name)]
        for name in ("works", "pins")
    }
    return rows["works"], sorted(map(str, rows["pins"]))


def live_through(folder, seed, days):
    supervisor = Supervisor(folder, seed)
    for _ in range(days):
        for _ in range(5):
            change = supervisor.rng.choice(["drag", "drag", "drag", "pin", "add", "edit", "undo"])
            supervisor.undo() if change == "undo" else supervisor.take(getattr(supervisor, change))
        supervisor.publish()
        supervisor.work_the_day()
    assert {f"W{n}" for n in range(16)} <= supervisor.office.states().keys()


@pytest.mark.parametrize("seed", [1, 2])
def test_what_is_published_is_what_was_read_and_keeps_every_rule(tmp_path, seed):
    live_through(tmp_path, seed, 4)
