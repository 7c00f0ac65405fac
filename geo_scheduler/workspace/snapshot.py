"""A result as stored parts, and back. Every key written here belongs to the file's format."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from datetime import date
from typing import Any

import numpy as np

from geo_scheduler.model import (
    Allocation,
    Case,
    MonthLoad,
    Place,
    Plan,
    Point,
    Position,
    Problem,
    Regions,
    Reserve,
    ReserveWeek,
    Result,
    Review,
    Schedule,
    Tables,
    Travel,
)
from geo_scheduler.model.plan import Cover
from geo_scheduler.model.text import from_json, to_json
from geo_scheduler.tables import parse_schedule

from .codec import packed, unpacked
from .inputs import table_from, tables_parts

STEPS_A_DEGREE = 10_000_000  # as fine as OpenStreetMap's own coordinates
NOT_SAVED = ("travel", "whole", "archived")  # the case has the times that were used
Leg = tuple[str, str]
day_from = date.fromisoformat


def result_parts(result: Result, tables: Tables) -> dict[str, Any]:
    case = result.case
    return (
        tables_parts(tables)
        | problem_parts(case.problem)
        | review_parts(result.review)
        | {
            "positions": {site: _position_json(position) for site, position in case.positions.items()},
            "sites": case.travel.sites,
            "travel": case.travel.minutes.astype("<f4").tobytes(),
            "regions": {"sites": case.regions.of_site, "proximity": case.regions.proximity},
            "plan": _plan_json(case),
            **schedule_part(result.schedule),
            "lines": [[*leg, steps] for leg, steps in Lines.of(result.lines).steps.items()],
            "notes": [to_json(note) for note in result.notes],
            "lost_outages": packed(result.lost_outages),
            "proposed_dates": packed(result.proposed_dates),
        }
    )


def problem_parts(problem: Problem) -> dict[str, Any]:
    """Return a part for each field, so that schedules share those that are alike. The road file goes by the tables."""
    settings = replace(problem.settings, roads=replace(problem.settings.roads, file=None))
    problem = replace(problem, settings=settings, record=problem.record and replace(problem.record, published=()))
    names = (field.name for field in fields(problem) if field.name not in NOT_SAVED)
    return {f"problem:{name}": packed(getattr(problem, name)) for name in names}


def review_parts(review: Review) -> dict[str, Any]:
    return {f"review:{field.name}": packed(getattr(review, field.name)) for field in fields(review)}


def fields_from(parts: Mapping[str, bytes], prefix: str) -> dict[str, Any]:
    return {name.removeprefix(prefix): unpacked(part) for name, part in parts.items() if name.startswith(prefix)}


def result_from(parts: Mapping[str, bytes], settings: Tables, method: str) -> Result:
    """Rebuild a result as it was judged on its day. It needs no roads, no validation and no clock."""
    problem = Problem(**fields_from(parts, "problem:"))
    if file := settings.settings.get("roads", {}).get("file"):
        roads = replace(problem.settings.roads, file=settings.folder / file)
        problem = replace(problem, settings=replace(problem.settings, roads=roads))
    return Result(
        case=case_from(parts, problem),
        schedule=schedule_from(parts),
        review=Review(**fields_from(parts, "review:")),
        method=method,
        lines=Lines({(origin, destination): steps for origin, destination, steps in json.loads(parts["lines"])}),
        notes=tuple(map(text_from, json.loads(parts["notes"]))),
        lost_outages=unpacked(parts.get("lost_outages", b"[]")),
        proposed_dates=unpacked(parts.get("proposed_dates", b"[]")),
    )


def case_from(parts: Mapping[str, bytes], problem: Problem) -> Case:
    sites, regions, plan = (json.loads(parts[name]) for name in ("sites", "regions", "plan"))
    return Case(
        problem=problem,
        travel=Travel(tuple(sites), np.frombuffer(parts["travel"], "<f4").reshape(len(sites), len(sites)).copy()),
        regions=Regions(regions["sites"], regions["proximity"]),
        plan=_plan_from(plan),
        reserve_weeks=tuple(_week_from(*week) for week in plan["weeks"]),
        kept=frozenset(plan["kept"]),
        positions={site: _position_from(stored) for site, stored in json.loads(parts["positions"]).items()},
    )


def _week_from(team: str, days: Sequence[str], minutes: int, shares: Sequence[int] = ()) -> ReserveWeek:
    return ReserveWeek(team, tuple(map(day_from, days)), minutes, tuple(shares))


def schedule_from(parts: Mapping[str, bytes]) -> Schedule:
    if "pieces" in parts:
        return Schedule(*unpacked(parts["pieces"]))
    return parse_schedule(table_from(parts["schedule"]))  # format 1, while it is being migrated


def schedule_part(schedule: Schedule) -> dict[str, Any]:
    return {"pieces": packed((schedule.pieces, schedule.holds, schedule.replanned_from, schedule.fingerprint))}


def text_from(stored: Any) -> str:
    text = from_json(stored)
    return text if isinstance(text, str) else str(text)


class Lines(Mapping[Leg, tuple[Point, ...]]):
    """Route lines, kept as whole steps from point to point and unpacked when asked for: a day needs few of them."""

    def __init__(self, steps: Mapping[Leg, Sequence[int]]) -> None:
        self.steps = steps

    @classmethod
    def of(cls, lines: Mapping[Leg, tuple[Point, ...]]) -> "Lines":
        return lines if isinstance(lines, Lines) else cls({leg: _steps(line) for leg, line in lines.items()})

    def __getitem__(self, leg: Leg) -> tuple[Point, ...]:
        points = np.reshape(self.steps[leg], (-1, 2)).cumsum(axis=0) / STEPS_A_DEGREE
        return tuple(map(Point._make, points.tolist()))

    def __iter__(self) -> Iterator[Leg]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)


def _steps(line: Sequence[Point]) -> list[int]:
    degrees = np.fromiter((number for point in line for number in point), float).reshape(-1, 2)
    steps: list[int] = np.diff(np.rint(degrees * STEPS_A_DEGREE).astype(np.int64), axis=0, prepend=0).ravel().tolist()
    return steps


def _position_json(position: Position) -> dict[str, Any]:
    return {
        "point": position.point,
        "precision": position.precision,
        "source": to_json(position.source),
        "note": to_json(position.note),
        "town": position.town,
        "town_size": position.town_size,
        "candidates": [[place.name, *place.point, place.state] for place in position.candidates],
        "stop": position.stop,
    }


def _position_from(stored: Mapping[str, Any]) -> Position:
    return Position(
        point=stored["point"] and Point(*stored["point"]),
        precision=stored["precision"],
        source=text_from(stored["source"]),
        note=text_from(stored["note"]),
        town=stored["town"],
        town_size=stored["town_size"],
        candidates=tuple(Place(name, Point(lat, lon), state) for name, lat, lon, state in stored["candidates"]),
        stop=Point(*stored["stop"]) if stored.get("stop") else None,
    )


def _plan_json(case: Case) -> dict[str, Any]:
    plan = case.plan
    return {
        "allocations": [[str(a.month), a.work, a.base, a.minutes] for a in plan.allocations],
        "months": [
            [str(m.month), m.base, m.capacity, m.programmed, m.forecast, m.reserved, m.extended] for m in plan.months
        ],
        "reserves": [[str(r.month), r.type, r.base, r.minutes] for r in plan.reserves],
        "covers": [[str(c.month), c.base, c.neighbour, c.minutes, c.minutes_there, c.works] for c in plan.covers],
        "weeks": [[week.team, list(map(str, week.days)), week.minutes, week.shares] for week in case.reserve_weeks],
        "kept": sorted(case.kept),
    }


def _plan_from(stored: Mapping[str, Any]) -> Plan:
    return Plan(
        allocations=tuple(Allocation(day_from(month), *rest) for month, *rest in stored["allocations"]),
        months=tuple(MonthLoad(day_from(month), *rest) for month, *rest in stored["months"]),
        reserves=tuple(Reserve(kind, day_from(month), base, m) for month, kind, base, m in stored["reserves"]),
        covers=tuple(
            Cover(day_from(month), base, neighbour, minutes, minutes_there, tuple(works))
            for month, base, neighbour, minutes, minutes_there, works in stored.get("covers", ())
        ),
    )
