"""A file's habits: its order of day and month, and its decimal mark. Each is decided for the whole file."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from geo_scheduler.model import Text

from ..checking.values import BadValue
from ..words import shown
from .cells import Reading
from .dates import DAY_FIRST, MONTH_FIRST
from .numbers import COMMA, POINT

DATE_ORDER, DECIMAL_MARK = "files.date_order", "files.decimal_mark"
SETTING_OF = {DAY_FIRST: DATE_ORDER, MONTH_FIRST: DATE_ORDER, COMMA: DECIMAL_MARK, POINT: DECIMAL_MARK}
WORDS = {
    DAY_FIRST: Text("the day first"),
    MONTH_FIRST: Text("the month first"),
    COMMA: Text("decimal commas"),
    POINT: Text("decimal points"),
}


class Ambiguous(BadValue):
    """A cell has two readings, and nothing says which is meant. The third argument is the setting that would."""


@dataclass
class Habits:
    """`evidence` counts the distinct cells that make sense in one way only. `doubts` are the settings needed."""

    file: str
    delimiter: str
    evidence: Counter[str] = field(default_factory=Counter)
    doubts: set[str] = field(default_factory=set)
    chosen: dict[str, str] = field(default_factory=dict)

    def observe(self, reading: Reading) -> None:
        if isinstance(reading, dict) and len(reading) == 1:
            self.evidence.update(reading.keys())
        elif isinstance(reading, dict):
            self.doubts.add(SETTING_OF[next(iter(reading))])

    def observe_heading(self, heading: str) -> None:
        """A heading such as `Prazo (dd/mm/aaaa)` gives the order, as one date would."""
        if order := re.search(r"\b(dd?[./-]mm?|mm?[./-]dd?)[./-][ay]{2}", heading.lower()):
            self.evidence[DAY_FIRST if order[1].startswith("d") else MONTH_FIRST] += 1

    def _shown(self, setting: str) -> list[str]:
        return [habit for habit, _ in self.evidence.most_common() if SETTING_OF[habit] == setting]

    def decide(self, settings: Mapping[str, str], files: Sequence["Habits"]) -> dict[str, str]:
        """Go by the setting, else this file, else the files read with it. Return a note by setting for the last."""
        notes: dict[str, str] = {}
        for setting in (DATE_ORDER, DECIMAL_MARK):
            own = self._shown(setting)
            alike = [other for other in files if setting == DATE_ORDER or other.delimiter == self.delimiter]
            others = {habit: other.file for other in alike for habit in other._shown(setting)}
            if setting in settings:
                self.chosen[setting] = settings[setting]
            elif len(own) == 1 or (own and setting == DATE_ORDER):
                self.chosen[setting] = own[0]
            elif len(others) == 1 and setting in self.doubts:
                self.chosen[setting], like = others.popitem()
                if (self.chosen[setting], self.delimiter) != (POINT, ","):
                    notes[setting] = Text(
                        "{file} was read with {habit}, like {other}. If that is wrong, set {setting}.",
                        file=self.file,
                        habit=WORDS[self.chosen[setting]],
                        other=like,
                        setting=setting,
                    )
        return notes

    def settle(self, reading: Reading, typed: str) -> str:
        """Return the reading that suits the file, or raise `BadValue`."""
        if isinstance(reading, str):
            return reading
        habit = next(iter(reading))
        setting = SETTING_OF[habit]
        chosen = self.chosen.get(setting, "")
        if chosen in reading:
            return reading[chosen]
        if len(reading) == 1 and (
            setting == DECIMAL_MARK or not chosen
        ):  # 8.5 among decimal commas can mean nothing else
            return reading[habit]
        if len(reading) == 1:
            problem = Text(
                '"{text}" has {habit}, but this file is read with {chosen}.',
                text=shown(typed),
                habit=WORDS[habit],
                chosen=WORDS[chosen],
            )
            raise BadValue(problem, Text("Write all its dates in one order, and check the setting files.date_order."))
        if setting == DECIMAL_MARK and self.delimiter == "," and "," not in typed and not self.evidence[COMMA]:
            return reading[POINT]  # commas between cells and points within them: the clean form
        raise _ambiguous(setting, typed)


def _ambiguous(setting: str, typed: str) -> Ambiguous:
    if setting == DECIMAL_MARK:
        problem = Text(
            '"{text}" is ambiguous: its mark may be the decimal one, or set off thousands.', text=shown(typed)
        )
        return Ambiguous(problem, Text('Set files.decimal_mark to "comma" or "point".'), setting)
    problem = Text('"{text}" is ambiguous: the day or the month may come first.', text=shown(typed))
    cure = Text('Set files.date_order to "day-first" or "month-first", or write dates as 2027-03-31.')
    return Ambiguous(problem, cure, setting)
