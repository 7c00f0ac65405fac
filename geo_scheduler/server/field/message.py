"""A team's day as a message for a chat. It holds no link of the team's, so passing it on opens nothing."""

from datetime import date
from urllib.parse import quote

from .briefing import Briefing, Line, StopWords

SIGNS = {"danger": "⚡ ", "caution": "⚠️ "}


def day_message(briefing: Briefing, team: str, day: date) -> str:
    """Return plain text, in which WhatsApp shows what stands between asterisks as bold."""
    own = briefing.agenda(team, [day])
    words = briefing.day(own, own["days"][0])
    paragraphs = [[f"*{team} · {words.title}*", *words.facts]]
    if words.load:
        paragraphs.append([f"*{briefing.say('load')}*", *(f"• {item}" for item in words.load)])
    paragraphs += [_stop(briefing, number, stop) for number, stop in enumerate(words.stops, 1)]
    paragraphs.append([briefing.published(team)])
    return "\n\n".join("\n".join(lines) for lines in paragraphs)


def whatsapp_link(message: str) -> str:
    """Return the address that opens WhatsApp with a message ready, and asks whom to send it to."""
    return f"https://wa.me/?text={quote(message, safe='')}"


def _stop(briefing: Briefing, number: int, stop: StopWords) -> list[str]:
    alarm = [f"🚨 *{briefing.say('is_emergency').upper()}*"] if stop.is_emergency else []
    directions = [stop.directions] if stop.directions else []
    return [*alarm, f"*{number}) {stop.title}*", *map(_line, stop.lines), *directions]


def _line(line: Line) -> str:
    return SIGNS.get(line.tone, "") + line.text
