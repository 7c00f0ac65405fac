"""Units of time, wherever people put them: in a heading, in a number's format or in the cell itself."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias, cast

from geo_scheduler.model import Calendar

from ..words import fold, gist, vocabulary, words_in

Unit: TypeAlias = Literal["seconds", "minutes", "hours", "days", "weeks"]

BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_UNITS = vocabulary(
    {
        "seconds": "sec, secs, second, segundo, segundos",
        "minutes": "min, mins, minute, minuto, minutos",
        "hours": "h, hs, hr, hrs, hour, hora, horas, hra, std",
        "days": "d, day, dia, dias, jornada, jornadas, diária, diárias, workday, workdays",
        "weeks": "week, wk, wks, semana, semanas",
    }
)
_WORKING = ("util", "uteis", "habil", "habiles", "laborable", "laborables", "working", "business")
_OF_A_MOMENT = (
    "hora",
    "hour",
    "dia",
    "day",
    "semana",
    "week",
    "jornada",
    "minuto",
    "segundo",
    "second",
)  # "Hora prevista"
_IN = ("em", "en", "in")
_NUMBERS = vocabulary(
    {
        "1": "um, uma, un, uno, una, one, a, an",
        "2": "dois, duas, dos, two",
        "3": "três, three",
        "4": "quatro, cuatro, four",
        "5": "cinco, five",
    }
)
_HALF = r"(?:mei[oa]|medi[oa]|(?:a )?half|1/2)"
_IDIOMS = (
    (rf"{_HALF}[ -](?:periodo|turno|expediente|shift)", "0.5 d"),
    (
        r"(?:o )?dia (?:todo|inteiro|completo|entero)|todo (?:o|el) dia|jornada completa|(?:all|full|whole)[ -]day",
        "1 d",
    ),
    (rf"(\d+) (?:and {_HALF}|1/2) ?([a-z]+)", r"\1.5 \2"),
    (rf"(\d+) ?([a-z]+) (?:e|y|and) {_HALF}", r"\1.5 \2"),
    (rf"(?:an? )?([a-z]+) (?:e|y|and) {_HALF}", r"1.5 \1"),
    (rf"{_HALF}[ -]?(?:an? )?([a-z]+)", r"0.5 \1"),
)
_TERM = re.compile(r"(\d{1,6}(?:[.,]\d{1,6})?) ?([a-z]+)\.?(?:,? (?:e |y |and )?|(?=\d)|$)", re.ASCII)


class WorkingTime(NamedTuple):
    """What a day and a week of work hold."""

    day_hours: float
    week_days: int

    def hours_in(self, unit: Unit) -> float:
        lengths = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1, "days": self.day_hours}
        return lengths.get(unit, self.day_hours * self.week_days)


USUAL_TIME = WorkingTime(Calendar().day_minutes / 60, len(Calendar().workdays))


def unit_named(text: str) -> Unit | None:
    """Return the unit that a text consists of, such as `min`, `(em dias úteis)` or `H`."""
    words = [word for word in words_in(text) if word not in (*_IN, *_WORKING, "s")]
    return cast(Unit | None, _UNITS.get(words[0])) if len(words) == 1 else None


def unit_of_format(code: str) -> Unit | None:
    """Return the unit that a number format such as `0.0 "dias"` shows."""
    shown = re.sub(r"\[.*?\]|_.|general", "", code.partition(";")[0], flags=re.IGNORECASE)
    letters = re.sub(r'".*?"|\\.', "", shown)
    if re.search("[a-z]", letters, re.IGNORECASE):  # codes of a date or a time
        return None
    return unit_named(re.sub(r'[\\"0#?.,]', "", shown))


@lru_cache(maxsize=2**14)
def split_heading(heading: str) -> tuple[str, Unit | None]:
    """Return the gist of a heading without its unit and its remarks, and that unit."""
    remarked = next(filter(None, map(unit_named, BRACKETS.findall(heading))), None)
    bare = re.sub(r"(/|\b(por|per)\b).*", lambda rate: fold(rate[0]), BRACKETS.sub(" ", heading), flags=re.IGNORECASE)
    words = words_in(bare)
    is_minimum = len(words) > 1 and (words[0] == "min" or re.search(r"\bmín\b", heading.lower()))
    units = [
        word for word in words if word in _UNITS and word not in _OF_A_MOMENT and not (word == "min" and is_minimum)
    ]
    rest = [word for word in words if word not in (*units, *_IN, *_WORKING)]
    return gist(" ".join(rest)), remarked or (cast(Unit, _UNITS[units[-1]]) if units else None)


def amounts_in(text: str) -> dict[Unit, float]:
    """Return the parts of a duration such as `2 dias`, `half a day` or `1d 4h`, or nothing if it is none."""
    rest = _in_figures(text)
    amounts: dict[Unit, float] = {}
    while rest:
        term = _TERM.match(rest)
        unit = unit_named(term[2]) if term else None
        if term is None or unit is None or unit in amounts:
            return {}
        amounts[unit] = _amount(term[1], unit)
        rest = rest[term.end() :]
    return amounts


def _in_figures(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.lower().replace("½", " 1/2")).encode("ascii", "replace").decode()
    plain = re.sub(r"(?<=[a-z])\?|\(s\)", "", plain)  # accents, and the plural of "dia(s)"
    words = [word for word in plain.split() if word not in _WORKING]
    if len(words) > 1 and words[1] != "half":
        words[0] = _NUMBERS.get(words[0], words[0]) if words[0].isalpha() else words[0]
    phrase = " ".join(words)
    for idiom, figures in _IDIOMS:
        if match := re.fullmatch(idiom, phrase):
            return match.expand(figures)
    return phrase


def _amount(digits: str, unit: Unit) -> float:
    """Nobody gives a thousandth of a minute, so there a mark before three digits sets off thousands."""
    if unit in ("seconds", "minutes") and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        return float(re.sub(r"\D", "", digits))
    return float(digits.replace(",", "."))
