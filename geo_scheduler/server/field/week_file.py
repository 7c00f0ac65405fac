"""A team's week as one small PDF, with pages the shape of a phone's screen. It needs no network, even for its maps."""

import re
from collections.abc import Iterator
from datetime import date
from importlib.resources import files
from typing import NamedTuple, cast
from unicodedata import normalize

from fpdf import FPDF
from fpdf.fonts import TTFFont

from geo_scheduler.model import DAY, Text, days_between, monday_of
from geo_scheduler.model.wording import short_day

from .agenda import Json, span_of
from .briefing import Briefing, DayWords, StopWords
from .paper_map import PaperMaps

PAGE = (105, 210)  # millimetres, as are all lengths here
MARGIN = 6
ROUTE_HEIGHT = 62
SITE_HEIGHT = 36
FONTS = {"": "Roboto-Regular.ttf", "B": "Roboto-Bold.ttf"}
LINE_HEIGHT = 0.48  # for each point of the font's size
GAP = 0.6
INK = "#17232b"
LOOKS = {  # by tone: the font's style, its colour, and the colour behind it
    "alarm": ("B", "#ffffff", "#c40000"),
    "danger": ("B", "#8c1d0f", "#fde5e1"),
    "caution": ("B", "#5c4300", "#fff1c9"),
    "strong": ("B", INK, ""),
    "plain": ("", INK, ""),
    "quiet": ("", "#4d5b66", ""),
    "link": ("BU", "#1f5673", ""),
}


class Paragraph(NamedTuple):
    """`link` is an address, or the number of a link within the file."""

    tone: str
    text: str
    size: float = 10
    link: str | int | None = None


def week_file_name(team: str, day: date) -> str:
    return f"{re.sub(r'[^0-9A-Za-zÀ-ÿ]+', '-', team).strip('-')[:40] or 'team'}-{monday_of(day)}.pdf"


def week_file(briefing: Briefing, team: str, day: date) -> bytes:
    """Return the week that holds a day: an outline, and then each day with stops, with its route and its sites."""
    first, last = span_of(briefing.result)
    days = days_between(max(first, monday_of(day)), min(last, monday_of(day) + 6 * DAY))
    own = briefing.agenda(team, days)
    words = [briefing.day(own, one) for one in own["days"]]
    pdf = _WeekFile(briefing, own)
    title = briefing.write(Text("Week of {first} to {last}", first=short_day(days[0]), last=short_day(days[-1])))
    pdf.set_title(f"{team} · {title}")
    links = pdf.outline(title, words)
    for one, said, link in zip(days, words, links, strict=True):
        if said.stops:
            pdf.day(one, said, link)
    return bytes(pdf.output())


class _WeekFile(FPDF):
    def __init__(self, briefing: Briefing, own: Json) -> None:
        super().__init__(format=PAGE)
        self.briefing = briefing
        self.own = own
        for style, name in FONTS.items():
            self.add_font("Roboto", style, str(files("font_roboto") / "files" / name))
        self.alias_nb_pages("")  # or a "{nb}" in a user's text would become a number
        self.set_margins(MARGIN, MARGIN)
        self.set_auto_page_break(True, MARGIN + 5)
        self.set_lang(briefing.language.replace("_", "-"))
        self.set_creation_date(briefing.publication.published_at)
        self.running_title = own["team"]

    def header(self) -> None:
        self.set_fill_color(self.own["colour"])
        self.rect(0, 0, self.w, 3, "F")

    def footer(self) -> None:
        self.set_y(-MARGIN - 3)
        self.set_font("Roboto", "", 7)
        self.set_text_color(LOOKS["quiet"][1])
        self.cell(0, 4, self._printable(f"{self.running_title} · {self.briefing.published(self.own['team'])}"))

    def outline(self, title: str, days: list[DayWords]) -> list[int]:
        """Write the first page. Return a link for each day, which a tap on its title follows."""
        self.add_page()
        caveat = self.briefing.write(Text("This file does not update. A newer one replaces it."))
        self._write(
            Paragraph("strong", self.own["team"], 17), Paragraph("plain", title, 12), Paragraph("quiet", caveat)
        )
        links = [self.add_link(page=self.page) for _ in days]
        for day, link in zip(days, links, strict=True):
            self.ln(2.5)
            self._write(Paragraph("link", day.title, 11, link) if day.stops else Paragraph("quiet", day.title, 11))
            self._write(Paragraph("quiet", " · ".join(day.facts), 9))
            for stop in day.stops:
                alarm = f"{self._emergency} · " if stop.is_emergency else ""
                self._write(Paragraph("alarm" if alarm else "plain", alarm + stop.title))
        return links

    def day(self, day: date, words: DayWords, link: int) -> None:
        self.add_page()
        self.running_title = f"{self.own['team']} · {words.title}"
        self.set_link(link, page=self.page)
        self.start_section(words.title)
        self._write(Paragraph("strong", words.title, 15), Paragraph("plain", "\n".join(words.facts)))
        maps = PaperMaps(self, self.briefing.result, self.own, day, [stop.point for stop in words.stops])
        if any(stop.point for stop in words.stops):
            maps.draw_route(self._room_for(ROUTE_HEIGHT), ROUTE_HEIGHT)
        if words.load:
            items = "\n".join(f"• {item}" for item in words.load)
            self._write(Paragraph("strong", self.briefing.say("load"), 11), Paragraph("plain", items))
        for number, stop in enumerate(words.stops, 1):
            paragraphs = list(self._stop(number, stop))
            has_map = stop.point is not None and maps.has_roads
            self.ln(3)
            # A stop stays with its map, which on the next page would seem to be the next stop's.
            if self.will_page_break(sum(map(self._height, paragraphs)) + has_map * (SITE_HEIGHT + 3)):
                self.add_page()
            self._write(*paragraphs)
            if has_map:
                maps.draw_site(number, self._room_for(SITE_HEIGHT), SITE_HEIGHT)

    @property
    def _emergency(self) -> str:
        return self.briefing.say("is_emergency").upper()

    def _stop(self, number: int, stop: StopWords) -> Iterator[Paragraph]:
        if stop.is_emergency:
            yield Paragraph("alarm", self._emergency, 13)
        yield Paragraph("strong", f"{number})  {stop.title}", 12.5)
        yield from (Paragraph(line.tone, line.text) for line in stop.lines)
        for typed, dialled in stop.phones:
            yield Paragraph("link", self.briefing.say("call", number=typed), 11, f"tel:{dialled}")
        if stop.directions:
            where = " · {:.5f}, {:.5f}".format(*stop.point) if stop.point else ""
            yield Paragraph("link", self.briefing.say("navigate") + where, 11, stop.directions)

    def _room_for(self, height: float) -> float:
        """Keep a height free for a map, on the next page if need be, and return where it begins."""
        if self.will_page_break(height + 2):
            self.add_page()
        top = self.y + 1
        self.set_y(top + height + 1)
        return top

    def _write(self, *paragraphs: Paragraph) -> None:
        for paragraph in paragraphs:
            self._cell(paragraph)
            self.ln(GAP)

    def _height(self, paragraph: Paragraph) -> float:
        return GAP + cast(float, self._cell(paragraph, dry_run=True))

    def _cell(self, paragraph: Paragraph, *, dry_run: bool = False) -> object:
        style, ink, behind = LOOKS[paragraph.tone]
        self.set_font("Roboto", style, paragraph.size)
        self.set_text_color(ink)
        self.set_fill_color(behind or "#ffffff")
        return self.multi_cell(
            0,
            paragraph.size * LINE_HEIGHT,
            self._printable(paragraph.text),
            align="L",
            fill=bool(behind),
            link=paragraph.link,
            new_x="LMARGIN",
            dry_run=dry_run,
            output="HEIGHT",
        )

    def _printable(self, text: str) -> str:
        """A character that the font lacks is shown as missing, where it would be dropped without a trace."""
        assert isinstance(self.current_font, TTFFont)
        known = self.current_font.cmap
        spaced = re.sub(r"[^\S\n]", " ", normalize("NFC", text))
        return "".join(one if one == "\n" or ord(one) in known else "\ufffd" for one in spaced)
