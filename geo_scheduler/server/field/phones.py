"""The telephone numbers in a contact as it was typed, such as "Sra. Rojas (51) 221-3344 / 9 8765 4321"."""

import re

DIGITS = range(7, 16)  # no number in the world has more than 15
RUN = re.compile(r"(?<!\w)\+?\(?\d[\d ().\u2010-\u2013-]*\d", re.ASCII)
DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d[.-]\d\d[.-]\d{4}")
DASH_BETWEEN = re.compile(r" [\u2010-\u2013-] ")
TIMES = re.compile(r"\d{1,2}(:\d\d|h\b|h\d\d)")


def phones_in(contact: str) -> list[tuple[str, str]]:
    """Return each number as it was typed, and as it is dialled. What cannot be told apart is left to be read."""
    runs = RUN.findall(TIMES.sub(";", contact))
    numbers = [number for run in runs for number in _numbers_in(run) if not DATE.fullmatch(number)]
    return [(number, _dialled(number)) for number in dict.fromkeys(numbers)]


def _numbers_in(run: str) -> list[str]:
    for parts in (DASH_BETWEEN.split(run), run.split()):
        if all(map(_is_number, parts)):
            return parts
    return [run] if _is_number(run) else []


def _is_number(text: str) -> bool:
    return len(_dialled(text).lstrip("+")) in DIGITS


def _dialled(number: str) -> str:
    """The "(0)" of "+44 (0)20 …" is dialled only without the country's code."""
    return re.sub(r"[^\d+]", "", number.replace("(0)", "") if number.startswith("+") else number)
