"""Words for users, kept with their template so that any screen can translate them later."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, Self, TypeAlias

Value: TypeAlias = str | int | float | date


class Text(str):
    """An English sentence that remembers how it was made.

    `Text("{work} is late.", work="A1")` is the string "A1 is late.". The template is always a
    literal, and is the key of its translation. Values are inserted as they are, never parsed.
    """

    template: str
    values: dict[str, Value]

    def __new__(cls, template: str, /, **values: Value) -> Self:
        self = super().__new__(cls, template.format_map({k: _plain(v) for k, v in values.items()}))
        self.template, self.values = template, values
        return self

    def __reduce__(self) -> tuple[Callable[[Any], Value], tuple[Any]]:
        return from_json, (to_json(self),)


def _plain(value: Value) -> str:
    return f"{round(value, 2):.10g}" if isinstance(value, float) else str(value)


def to_json(value: Value) -> Any:
    """Return a JSON-ready form of a text, from which `from_json` rebuilds it."""
    if isinstance(value, Text):
        return {"text": value.template, "values": {k: to_json(v) for k, v in value.values.items()}}
    return {"date": value.isoformat()} if isinstance(value, date) else value


def from_json(stored: Mapping[str, Any] | Value) -> Value:
    if not isinstance(stored, Mapping):
        return stored
    if "date" in stored:
        return date.fromisoformat(stored["date"])
    return Text(stored["text"], **{k: from_json(v) for k, v in stored["values"].items()})


def clock(minute: int) -> str:
    """Return a minute of the day as `07:30`; past midnight the clock starts again."""
    return f"{minute // 60 % 24:02}:{minute % 60:02}"
