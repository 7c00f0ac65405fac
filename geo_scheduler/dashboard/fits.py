"""A place for a visit in words: when and by whom, what it costs, and what must give way."""

from collections.abc import Iterator

import streamlit as st

from geo_scheduler.actions.consequences import about, when
from geo_scheduler.model import Text
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.placing import Fit, Placer

from .words import md


def signed(minutes: int) -> str:
    return f"{'+' if minutes > 0 else '−'}{duration(abs(minutes))}" if minutes else Text("no change")


def cost_of(fit: Fit) -> Text:
    words = Text("Driving: {driving}", driving=signed(fit.driving))
    return Text("{words} · Overtime: {overtime}", words=words, overtime=signed(fit.overtime)) if fit.overtime else words


def lateness_of(placer: Placer, fit: Fit) -> Iterator[Text]:
    for name in fit.late:
        yield Text(
            "{work} would miss its deadline, {day}.", work=name, day=day_name(placer.problem.works[name].deadline)
        )


def show_fit(placer: Placer, fit: Fit, *, is_new: bool = False) -> None:
    """A cost is given only where nothing is left to place, since the rest would change it."""
    piece = fit.piece
    has_more = is_new and placer.unplaced(piece.work, fit.diary) is not None
    heading = f"**{md(Text('{when} · {teams}', when=when(piece), teams=', '.join(piece.teams)))}**"
    lines = [heading if has_more or not all(new for _, new in fit.put_off) else f"{heading} · {md(cost_of(fit))}"]
    if has_more:
        lines.append(md(Text("This is its first day. The planner places the rest.")))
    lines += map(md, _displaced(placer, fit))
    lines += (f":red[{md(words)}]" for words in lateness_of(placer, fit))
    st.markdown("  \n".join(lines), width="stretch")


def _displaced(placer: Placer, fit: Fit) -> Iterator[Text]:
    if not fit.put_off:
        yield Text("Displaces nothing.")
    for stop, new in fit.put_off:
        work = placer.problem.works[stop.work]
        name = f"{stop.work} ({words})" if (words := about(placer.problem, stop.work)) else stop.work
        if new:
            yield Text("Moves {work} to {when}, {teams}.", work=name, when=when(new), teams=", ".join(new.teams))
        elif work.due:
            yield Text(
                "Displaces {time} of {work}, which the planner places again. It is due on {day}.",
                time=duration(stop.minutes),
                work=name,
                day=day_name(work.due),
            )
        else:
            yield Text("Displaces {time} of {work}, which has no deadline.", time=duration(stop.minutes), work=name)
