"""What teams and the office say of a stop, and whose word decides."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, TypeAlias

from .faults import Origin
from .text import Text

Outcome: TypeAlias = Literal["done", "partly", "not_done"]
Source: TypeAlias = Literal["table", "tablet", "supervisor", "absence"]
Stop: TypeAlias = tuple[str, int, date]  # a work, a phase and a day
OUTCOMES: dict[Outcome, Text] = {"done": Text("Done"), "partly": Text("Partly done"), "not_done": Text("Not done")}


@dataclass(frozen=True)
class Progress:
    """A report on one day's stop; `minutes_left` is the time on site that a `partly` done stop still needs.

    `minutes` is the stop's planned length. Where neither it nor a schedule gives one, the report speaks
    of the whole phase. With no `team` it is the office's word. An `early` one was made before its day.
    """

    work: str
    phase: int
    day: date
    status: Outcome
    minutes_left: int = 0
    reason: str = ""
    team: str = ""
    minutes: int | None = None
    origin: Origin = field(default=Origin(), compare=False)
    source: Source = field(default="table", compare=False)
    early: bool = False

    @property
    def stop(self) -> Stop:
        return self.work, self.phase, self.day


def standing_words(reports: Iterable[Progress]) -> list[Progress]:
    """Return what still stands of the reports on one stop, given in the order in which they came.

    A team corrects only its own word. The office's word settles all before it, and gives way to a team's later one.
    """
    words: dict[str, Progress] = {}
    for report in reports:
        if report.team:
            words.pop("", None)
        else:
            words.clear()
        words[report.team] = report
    return list(words.values())


def by_stop(reports: Iterable[Progress]) -> dict[Stop, list[Progress]]:
    """Return the words that stand on each stop."""
    stops = defaultdict(list)
    for report in reports:
        stops[report.stop].append(report)
    return {stop: standing_words(own) for stop, own in stops.items()}


def disagree(words: Iterable[Progress]) -> bool:
    return len({(word.status, word.minutes_left) for word in words}) > 1


def most_cautious(words: Sequence[Progress]) -> Progress:
    """Return the word that leaves most to do. Planning by it may waste a visit, but cannot lose a work."""

    def left(word: Progress) -> tuple[float, bool]:
        if word.status == "not_done":
            return word.minutes or float("inf"), True
        return word.minutes_left, False

    return max(words, key=left)
