"""How saved schedules are named on the screen."""

from datetime import datetime

from geo_scheduler.maps.wording import day_name
from geo_scheduler.model import Text
from geo_scheduler.workspace import Saved


def standing(saved: Saved, live: int | None) -> Text:
    if saved.id == live:
        return Text("Published")
    return Text("Published earlier") if saved.published_at else Text("Draft")


def title(saved: Saved, live: int | None) -> Text:
    """Return `Draft 3`, which is short enough for a column heading."""
    return Text("{standing} #{number}", standing=standing(saved, live), number=saved.id)


def origin(saved: Saved) -> str:
    methods = {"optimise": Text("Optimised"), "classic": Text("Classic")}
    return saved.name or methods.get(saved.method, saved.method)


def moment(when: datetime) -> Text:
    local = when.astimezone()
    return Text("{day}, {time}", day=day_name(local.date()), time=f"{local:%H:%M}")
