"""Fitting the speeds to real trips on a map, and saying how well they do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from geo_scheduler.model import QUIET, Fault, InputError, RoadSettings, Text, Watch
from geo_scheduler.model.trips import FEWEST_TRIPS, Trip

from .roads import open_roads
from .roads.graph import Flags
from .roads.vehicles import vehicle_of
from .speed_fit import ALL_TOWN, DELAYS, Floats, Speeds, fit, share_in_town, unseen_minutes

MOST_TRIPS = 1000  # more would take longer, and tell no more
SHORTEST_MINUTES = 0.5  # by road; a trip that ends where it began says nothing of speed
WILD = 3  # a trip that takes this many times as long as it is given, or as short, was not the drive that it seems
DAYTIME = range(7 * 60, 20 * 60)
_LISTED = 10  # rows


class Agreement(NamedTuple):
    """Real minutes over ours: their `median`, and the error that half of the trips, and nine in ten, are within."""

    median: float
    half_within: float
    most_within: float

    @classmethod
    def of(cls, real: Floats, ours: Floats) -> "Agreement":
        return cls(float(np.median(real / ours)), *np.percentile(np.abs(real / ours - 1), [50, 90]).tolist())


@dataclass(frozen=True)
class Calibration:
    """`before` is with the settings in use, and `after` with `speeds`, both by the roads themselves.

    `unseen` judges each trip by a fit that was made without it.
    """

    speeds: Speeds
    trips: int
    before: Agreement
    after: Agreement
    unseen: Agreement
    notes: tuple[str, ...]

    @property
    def is_better(self) -> bool:
        """Whether it gains more than chance would: it mends a clear bias, or takes a tenth off the usual error."""
        chance = 4 * self.unseen.half_within / self.trips**0.5  # about twice the standard error of a median
        mends_bias = abs(self.before.median - 1) > max(0.05, chance, 2 * abs(self.unseen.median - 1))
        return mends_bias or self.unseen.half_within < 0.9 * self.before.half_within - 0.01


def calibrate(trips: Sequence[Trip], settings: RoadSettings, watch: Watch = QUIET) -> Calibration:
    """Fit the speeds on the settings' roads, or raise `InputError` if the trips cannot bear it."""
    _require_enough(trips, trips)
    sample = [trips[n] for n in sorted(np.random.default_rng(0).permutation(len(trips))[:MOST_TRIPS])]
    before = trip_times(sample, settings, watch)
    driving = (before - settings.trip_minutes) * settings.speed_factor
    _require_the_map(sample, before)
    kept = np.isfinite(before) & (driving >= SHORTEST_MINUTES)
    used = [trip for trip, is_kept in zip(sample, kept, strict=True) if is_kept]
    _require_enough(used, trips)
    real = np.array([trip.minutes for trip in used])
    _require_minutes(used, real / driving[kept])

    plain = replace(settings, speed_factor=1.0, trip_minutes=0.0)
    by_delay = np.column_stack([trip_times(used, replace(plain, town_minutes_per_km=one), watch) for one in DELAYS])
    in_use = Speeds(settings.speed_factor, vehicle_of(settings).town_minutes_per_km, settings.trip_minutes)
    speeds = fit(by_delay, real, in_use)
    after = trip_times(used, replace(settings, **speeds._asdict()), watch)
    return Calibration(
        speeds=speeds,
        trips=len(used),
        before=Agreement.of(real, before[kept]),
        after=Agreement.of(real, after),
        unseen=Agreement.of(real, unseen_minutes(by_delay, real, in_use)),
        notes=(*_left_out(trips, sample, before, kept), *_doubts(used, real / after, by_delay, settings)),
    )


def trip_times(trips: Sequence[Trip], settings: RoadSettings, watch: Watch = QUIET) -> Floats:
    starts, ends = [trip.start for trip in trips], [trip.end for trip in trips]
    roads = open_roads(None, settings, [*starts, *ends], watch)
    return np.asarray(np.diag(roads.minutes(starts, ends)) + settings.trip_minutes, dtype=float)


def _require_enough(usable: Sequence[Trip], given: Sequence[Trip]) -> None:
    if len(usable) < FEWEST_TRIPS:
        problem = Text("There are too few trips to go by: {count} can be used.", count=len(usable))
        cure = Text("Give at least {count}, each from one place on the map to another.", count=FEWEST_TRIPS)
        raise InputError([Fault(given[0].origin.file if given else "", None, "", problem, cure)])


def _require_the_map(trips: Sequence[Trip], minutes: Floats) -> None:
    lost = np.flatnonzero(np.isinf(minutes))
    if 2 * len(lost) > len(trips):
        problem = Text("No road on this map joins the ends of {count} of {all} trips.", count=len(lost), all=len(trips))
        cure = Text("Use a map that covers them, and check that latitude and longitude are not swapped.")
        raise InputError([trips[lost[0]].origin.fault("from_lat", problem, cure)])


def _require_minutes(trips: Sequence[Trip], ratios: Floats) -> None:
    if not 0.2 < (usual := float(np.median(ratios))) < 8:
        problem = Text("The trips take {ratio} times what the roads say, which no speed explains.", ratio=usual)
        cure = Text("Give the minutes of driving, not seconds or hours.")
        raise InputError([Fault(trips[0].origin.file, None, "minutes", problem, cure)])


def _left_out(given: Sequence[Trip], sample: Sequence[Trip], minutes: Floats, kept: Flags) -> Iterator[str]:
    if len(sample) < len(given):
        yield Text("Of the {all} trips, {count} were drawn by lot, which is plenty.", all=len(given), count=len(sample))
    if lost := [trip for trip, own in zip(sample, minutes, strict=True) if np.isinf(own)]:
        yield _with_rows(Text("Left out, as no road on this map joins their ends: {count}.", count=len(lost)), lost)
    if short := [trip for trip, own, used in zip(sample, minutes, kept, strict=True) if np.isfinite(own) and not used]:
        yield _with_rows(Text("Left out, as they end where they began: {count}.", count=len(short)), short)


def _doubts(trips: Sequence[Trip], ratios: Floats, by_delay: Floats, settings: RoadSettings) -> Iterator[str]:
    if wild := [trip for trip, ratio in zip(trips, ratios, strict=True) if not 1 / WILD < ratio < WILD]:
        words = Text("Far from any driving time, and so given little weight: {count}.", count=len(wild))
        yield _with_rows(words, wild)
    in_town = share_in_town(by_delay)
    if in_town > ALL_TOWN:
        yield Text("Nearly all of these trips are in town, so they say little about country roads.")
    elif in_town < 1 - ALL_TOWN and not settings.osrm_url:
        yield Text("Hardly any of these trips is in town, so they say little about traffic.")
    at_night = np.array([trip.leaves is not None and trip.leaves not in DAYTIME for trip in trips])
    if min(at_night.sum(), (~at_night).sum()) >= FEWEST_TRIPS / 2:
        night, day = float(np.median(ratios[at_night])), float(np.median(ratios[~at_night]))
        if abs(day / night - 1) > 0.1:
            yield Text(
                "From 07:00 to 20:00 the trips take {day} times what these settings give, and at other hours {night} "
                "times. Fit only to the hours in which your teams drive.",
                day=day,
                night=night,
            )


def _with_rows(words: Text, trips: Sequence[Trip]) -> Text:
    rows = [str(trip.origin.row) for trip in trips if trip.origin.row]
    listed = ", ".join(rows[:_LISTED]) + (", ..." if len(rows) > _LISTED else "")
    return Text("{words} Rows: {rows}", words=words, rows=listed) if rows else words
