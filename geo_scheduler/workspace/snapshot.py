"""A result as stored parts, and back. Every key written here belongs to the file's format."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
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
    Tables,
    Travel,
)
from geo_scheduler.model.text import from_json, to_json
from geo_scheduler.pipeline import Result
from geo_scheduler.scheduling.review import review
from geo_scheduler.tables import build_problem, parse_schedule, schedule_table

from .inputs import table_from, table_json, tables_parts

STEPS_A_DEGREE = 10_000_000  # as fine as OpenStreetMap's own coordinates
Leg = tuple[str, str]
day_from = date.fromisoformat


def result_parts(result: Result, tables: Tables) -> dict[str, Any]:
    case = result.case
    return tables_parts(tables) | {
        "resolved": _resolved_json(case.problem),
        "positions": {site: _position_json(position) for site, position in case.positions.items()},
        "sites": case.travel.sites,
        "travel": case.travel.minutes.astype("<f4").tobytes(),
        "regions": {"sites": case.regions.of_site, "proximity": case.regions.proximity},
        "plan": _plan_json(case),
        "schedule": table_json(schedule_table(result.schedule)),
        "lines": [[*leg, steps] for leg, steps in Lines.of(result.lines).steps.items()],
        "notes": [to_json(note) for note in result.notes],
    }


def result_from(parts: Mapping[str, bytes], tables: Tables, method: str) -> Result:
    """Rebuild a result. It needs no roads, and does not depend on today's date."""
    sites, regions, plan = (json.loads(parts[name]) for name in ("sites", "regions", "plan"))
    case = Case(
        problem=_problem_from(json.loads(parts["resolved"]), tables),
        travel=Travel(tuple(sites), np.frombuffer(parts["travel"], "<f4").reshape(len(sites), len(sites)).copy()),
        regions=Regions(regions["sites"], regions["proximity"]),
        plan=_plan_from(plan),
        reserve_weeks=tuple(ReserveWeek(team, tuple(map(day_from, days)), m) for team, days, m in plan["weeks"]),
        kept=frozenset(plan["kept"]),
        positions={site: _position_from(stored) for site, stored in json.loads(parts["positions"]).items()},
    )
    schedule = parse_schedule(table_from(parts["schedule"]))
    lines = Lines({(origin, destination): steps for origin, destination, steps in json.loads(parts["lines"])})
    notes = tuple(map(text_from, json.loads(parts["notes"])))
    return Result(case=case, schedule=schedule, review=review(case, schedule), method=method, lines=lines, notes=notes)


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


def _resolved_json(problem: Problem) -> dict[str, Any]:
    """Return what the tables left open, as it was settled on the day."""
    return {
        "start": str(problem.settings.start),
        "until": str(problem.settings.schedule_until),
        "works": {w.name: [w.base, w.materials_date and str(w.materials_date)] for w in problem.works.values()},
    }


def _problem_from(resolved: Mapping[str, Any], tables: Tables) -> Problem:
    start = day_from(resolved["start"])
    problem = build_problem(tables, today=start)
    works = {
        name: replace(problem.works[name], base=base, materials_date=materials and day_from(materials))
        for name, (base, materials) in resolved["works"].items()
    }
    settings = replace(problem.settings, start=start, schedule_until=day_from(resolved["until"]))
    return replace(problem, settings=settings, works=works)


def _position_json(position: Position) -> dict[str, Any]:
    return {
        "point": position.point,
        "precision": position.precision,
        "source": to_json(position.source),
        "note": to_json(position.note),
        "town": position.town,
        "town_size": position.town_size,
        "candidates": [[place.name, *place.point, place.state] for place in position.candidates],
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
    )


def _plan_json(case: Case) -> dict[str, Any]:
    plan = case.plan
    return {
        "allocations": [[str(a.month), a.work, a.base, a.minutes] for a in plan.allocations],
        "months": [
            [str(m.month), m.base, m.capacity, m.programmed, m.forecast, m.reserved, m.extended] for m in plan.months
        ],
        "reserves": [[str(r.month), r.type, r.base, r.minutes] for r in plan.reserves],
        "weeks": [[week.team, list(map(str, week.days)), week.minutes] for week in case.reserve_weeks],
        "kept": sorted(case.kept),
    }


def _plan_from(stored: Mapping[str, Any]) -> Plan:
    return Plan(
        allocations=tuple(Allocation(day_from(month), *rest) for month, *rest in stored["allocations"]),
        months=tuple(MonthLoad(day_from(month), *rest) for month, *rest in stored["months"]),
        reserves=tuple(Reserve(kind, day_from(month), base, m) for month, kind, base, m in stored["reserves"]),
    )
