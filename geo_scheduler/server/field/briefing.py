"""A team's day in words, for the forms of it that need no tablet: the day sheet, the message and the week's file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple, Self
from urllib.parse import quote

from geo_scheduler.actions.job_details import chosen_columns
from geo_scheduler.locale import translate
from geo_scheduler.maps.day_sheet import absence_words
from geo_scheduler.model import Result, Text, clock
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.text import Value
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.workspace import Publication, Workspace

from .agenda import Json, agenda, now_at, work_of
from .words import templates

DIRECTIONS = "https://www.google.com/maps/dir/?api=1&destination="


class Line(NamedTuple):
    """A `danger` must not be missed, and a `caution` is to be read before starting."""

    tone: Literal["danger", "caution", "strong", "plain", "quiet"]
    text: str


@dataclass(frozen=True)
class StopWords:
    """`phones` are each number as typed and as dialled. A stop that is `resumed` later in the day is reported then."""

    title: str
    is_emergency: bool
    lines: list[Line]
    phones: list[tuple[str, str]]
    point: Sequence[float] | None
    directions: str
    resumed: bool


@dataclass(frozen=True)
class DayWords:
    title: str
    facts: list[str]
    load: list[str]
    stops: list[StopWords]


@dataclass(frozen=True)
class Briefing:
    """A publication, in one language and with the columns that the supervisor chose."""

    result: Result
    publication: Publication
    language: str
    columns: Sequence[str] = ()

    @classmethod
    def of(cls, workspace: Workspace, publication: Publication, language: str) -> Self:
        return cls(workspace.load(publication.schedule), publication, language, chosen_columns(workspace))

    @cached_property
    def _words(self) -> dict[str, str]:
        return templates()[self.language]

    def say(self, key: str, **values: object) -> str:
        """Return one of the field page's sentences."""
        return self._words[key].format_map(values)

    def write(self, value: Value) -> str:
        return translate(value, self.language)

    def agenda(self, team: str, days: Sequence[date]) -> Json:
        return agenda(self.result, team, days, self.columns)

    def published(self, team: str) -> str:
        when = self.publication.published_at.astimezone(now_at(self.result, team).tzinfo)
        moment = Text("{day}, {time}", day=day_name(when.date()), time=f"{when:%H:%M}")
        return self.say("published", when=self.write(moment))

    def day(self, own: Json, day: Json) -> DayWords:
        """Put one day of an agenda into words."""
        return DayWords(
            title=self.write(day_name(date.fromisoformat(day["date"]), year=True)),
            facts=list(self._facts(day)),
            load=list(map(self._item, day.get("load", ()))),
            stops=[self._stop(own, day, stop) for stop in day["stops"]],
        )

    def _time(self, minute: int) -> str:
        if 0 <= minute < MINUTES_A_DAY:
            return clock(minute)
        return self.say("next_day" if minute > 0 else "day_before", time=clock(minute))

    def _between(self, key: str, times: Sequence[int]) -> str:
        return self.say(key, first=self._time(times[0]), last=self._time(times[1]))

    def _facts(self, day: Json) -> Iterator[str]:
        if day["leaves"] is not None:
            yield f"{self.say('leave')} {self._time(day['leaves'])}"
            yield self.say("back", time=self._time(day["returns"]))
        elif day["stops"] or not day["reserve"]:
            yield self.say("no_times" if day["stops"] else day["duty"])
        if day["pause"]:
            yield self._between("pause", day["pause"])
        yield from (self.write(absence_words(first, last)) for first, last in day["away"])
        yield from (self.say(key, time=duration(day[key])) for key in ("overtime", "reserve") if day[key])

    def _item(self, load: Json) -> str:
        if load["quantity"] is None:
            return str(load["item"])
        quantity = f"{load['quantity']:f}".rstrip("0").rstrip(".")
        written = quantity if self.language == "en" else quantity.replace(".", ",")
        return f"{load['item']}: {written} {load['unit']}".strip()

    def _stop(self, own: Json, day: Json, stop: Json) -> StopWords:
        work = work_of(own, stop)
        when = duration(stop["minutes"])
        if stop["start"] is not None:
            when = f"{self._time(stop['start'])}–{self._time(stop['end'])}"
        place = "{:.6f},{:.6f}".format(*work["point"]) if work["point"] else quote(work["address"], safe="")
        follows = Line("plain", self._what_follows(day, stop))
        lines = [*self._warnings(work, stop), *self._particulars(work, stop), follows, *self._crew(own["team"], stop)]
        return StopWords(
            title=f"{when} · {work['name']}",
            is_emergency="emergency" in work,
            lines=[line for line in lines if line.text],
            phones=[tuple(phone) for contact in work.get("contacts", ()) for phone in contact["phones"]],
            point=work["point"],
            directions=place and DIRECTIONS + place,
            resumed="resumed" in stop,
        )

    def _warnings(self, work: Json, stop: Json) -> Iterator[Line]:
        if stop["outage"]:
            window = self._between("window", stop["window"]) if "window" in stop else ""
            yield Line("danger", _joined(self.say("outage"), window))
        for note in stop.get("notes", ()):
            yield Line("danger" if note["kind"] == "shared" else "caution", note["words"][self.language])
        yield from (Line("caution", remark) for remark in work.get("remarks", ()))

    def _particulars(self, work: Json, stop: Json) -> Iterator[Line]:
        phase = self.say("phase", phase=stop["phase"], phases=work["phases"]) if work["phases"] > 1 else ""
        part = ""
        if "part" in stop:
            number, count = stop["part"]
            part = self.say("part" if count else "part_of_more", part=number, parts=count)
        yield Line("plain", work["description"])
        yield Line("strong", work["address"])
        yield Line("quiet", self.say("roughly") if work["roughly"] else "")
        yield from (Line("plain", f"{self.say('contact')}: {one['text']}") for one in work.get("contacts", ()))
        yield from (Line("plain", f"{heading}: {cell}") for heading, cell in work.get("others", ()))
        yield Line("quiet", _joined(phase, part, work["type"], self.say("drive", time=duration(stop["drive"]))))

    def _what_follows(self, day: Json, stop: Json) -> str:
        if "goes_on" not in stop:
            return ""
        if stop["goes_on"] in (None, day["date"]):
            return self.say("goes_on_today" if stop["goes_on"] else "goes_on_later")
        return self.say("goes_on", day=self.write(day_name(date.fromisoformat(stop["goes_on"]))))

    def _crew(self, team: str, stop: Json) -> Iterator[Line]:
        if stop["partners"]:
            lead = self.say("you_lead") if stop["lead"] == team else self.say("lead", team=stop["lead"])
            yield Line("plain", _joined(self.say("partners", teams=", ".join(stop["partners"])), lead))
        if stop["took_over_from"]:
            yield Line("plain", self.say("took_over", team=stop["took_over_from"]))
        if "resumed" in stop:
            yield Line("plain", self.say("resumed"))


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
