"""Days, months and durations as a supervisor says them. Each is a `Text`, to be translated."""

from datetime import date

from .text import Text

WEEKDAYS = (Text("Mon"), Text("Tue"), Text("Wed"), Text("Thu"), Text("Fri"), Text("Sat"), Text("Sun"))
MONTHS = (
    *(Text("Jan"), Text("Feb"), Text("Mar"), Text("Apr"), Text("May"), Text("Jun")),
    *(Text("Jul"), Text("Aug"), Text("Sep"), Text("Oct"), Text("Nov"), Text("Dec")),
)


def day_name(day: date, *, year: bool = False) -> Text:
    """Return `Mon 5 Feb`, or `Mon 5 Feb 2001`."""
    short = Text("{weekday} {day}", weekday=WEEKDAYS[day.weekday()], day=short_day(day))
    return Text("{day} {year}", day=short, year=day.year) if year else short


def short_day(day: date) -> Text:
    return Text("{day} {month}", day=day.day, month=MONTHS[day.month - 1])


def month_name(month: date) -> Text:
    return Text("{month} {year}", month=MONTHS[month.month - 1], year=month.year)


def duration(minutes: int) -> str:
    """Return `45 min`, `8 h` or `8 h 48`, which read the same in every language."""
    hours, rest = divmod(minutes, 60)
    return f"{rest} min" if not hours else f"{hours} h {rest:02}" if rest else f"{hours} h"
