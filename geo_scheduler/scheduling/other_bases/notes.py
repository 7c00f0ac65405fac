"""Telling the user which works are not done from their nearest base, and what that costs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from geo_scheduler.geo.travel import with_bases
from geo_scheduler.model import Case, Piece, Schedule, Text, Work
from geo_scheduler.model.wording import duration

from ..remaining import split


def notes_on_bases(case: Case, schedule: Schedule) -> Iterator[Text]:
    """Yield a note for each pair of bases, on the stops still to come."""
    unnamed = [work for work in case.problem.works.values() if work.any_base and _has_a_nearer_base(case, work)]
    if not unnamed:
        return
    nearest = with_bases(replace(case.problem, works={w.name: replace(w, base="") for w in unnamed}), case.travel).works
    ahead = split(case.problem, schedule)[1].by_work
    moved = defaultdict(list)
    for work in unnamed:
        if work.name in ahead and work.base != nearest[work.name].base:
            moved[nearest[work.name].base, work.base].append(work)
    for (home, base), works in moved.items():
        added = sum(_added_driving(case, work, piece, home) for work in works for piece in ahead[work.name])
        yield Text(
            "Given to base {base} instead of the nearest, {home}: {works}. That adds about {time} of driving. "
            "A work goes to another base to save a deadline or a fixed date; fill in its base to forbid that.",
            base=base,
            home=home,
            works=", ".join(work.name for work in works),
            time=duration(max(0, added)),
        )


def _has_a_nearer_base(case: Case, work: Work) -> bool:
    """Or one as near, since that may be where it would have gone."""
    trip = case.travel.round_trip
    others = [base for base in case.problem.bases if base != work.base] if work.travel_minutes is None else []
    return any(trip(base, site) <= trip(work.base, site) for base in others for site in work.sites)


def _added_driving(case: Case, work: Work, piece: Piece, home: str) -> int:
    """Each stop counts as a trip of its own, for each of its teams."""
    added = case.travel.round_trip(work.base, piece.site) - case.travel.round_trip(home, piece.site)
    return added * len(piece.teams)
