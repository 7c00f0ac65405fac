"""Whether a what-if is better than things as they are, and why, in a supervisor's words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from geo_scheduler.model import Text
from geo_scheduler.tables.words import listed

from .what_if import Outcome

NOISE = 0.05  # two searches of one problem may differ by this share of their driving and overtime
LEAST_HOURS = 1.0  # that are worth a word
Level = Literal["better", "worse", "mixed", "same"]
HEADLINES: dict[Level, Text] = {
    "better": Text("Better than now"),
    "worse": Text("Worse than now"),
    "mixed": Text("Better in some ways, worse in others"),
    "same": Text("No real difference"),
}


@dataclass(frozen=True)
class Verdict:
    gains: tuple[Text, ...]
    losses: tuple[Text, ...]

    @property
    def level(self) -> Level:
        if self.gains:
            return "mixed" if self.losses else "better"
        return "worse" if self.losses else "same"


def verdict_on(outcome: Outcome, as_it_is: Outcome) -> Verdict:
    """Weigh deadlines, dates and work done; and then driving and overtime, but only where as much work is done."""
    found = [*_of_promises(outcome, as_it_is), *_of_hours(outcome, as_it_is)]
    return Verdict(
        gains=tuple(words for is_gain, words in found if is_gain),
        losses=tuple(words for is_gain, words in found if not is_gain),
    )


def _of_promises(outcome: Outcome, as_it_is: Outcome) -> Iterator[tuple[bool, Text]]:
    late, was_late = ([delay.work for delay in one.delays if delay.late] for one in (outcome, as_it_is))
    if saved := [work for work in was_late if work not in late]:
        yield True, Text("No longer late: {works}.", works=listed(saved, 8))
    if lost := [work for work in late if work not in was_late]:
        yield False, Text("Would be late: {works}.", works=listed(lost, 8))
    now, was = outcome.figures, as_it_is.figures
    if not saved and not lost and now.days_late != was.days_late:
        words = Text("Days late in all: {now}, instead of {was}.", now=now.days_late, was=was.days_late)
        yield now.days_late < was.days_late, words
    if now.fixed_missed != was.fixed_missed:
        words = Text("Fixed dates missed: {now}, instead of {was}.", now=now.fixed_missed, was=was.fixed_missed)
        yield now.fixed_missed < was.fixed_missed, words
    if now.rules_broken != was.rules_broken:
        words = Text("Rules broken: {now}, instead of {was}.", now=now.rules_broken, was=was.rules_broken)
        yield now.rules_broken < was.rules_broken, words


def _of_hours(outcome: Outcome, as_it_is: Outcome) -> Iterator[tuple[bool, Text]]:
    now, was = outcome.figures, as_it_is.figures
    if abs(short := outcome.hours_to_find - as_it_is.hours_to_find) >= LEAST_HOURS:
        hours = {"now": round(outcome.hours_to_find), "was": round(as_it_is.hours_to_find)}
        yield short < 0, Text("Hours short in busy months: {now}, instead of {was}.", **hours)
    more_work = now.work_hours - was.work_hours
    has_other_work = abs(more_work) >= max(LEAST_HOURS, NOISE * was.work_hours)
    if has_other_work:
        hours = {"now": round(now.work_hours), "was": round(was.work_hours)}
        yield more_work > 0, Text("Hours of work done: {now}, instead of {was}.", **hours)
    dearer = now.score - was.score
    is_explained = has_other_work and (dearer > 0) == (more_work > 0)
    if abs(dearer) >= max(LEAST_HOURS, NOISE * was.score) and not is_explained:
        hours = {"now": round(now.score), "was": round(was.score)}
        yield dearer < 0, Text("Hours of driving and overtime: {now}, instead of {was}.", **hours)
