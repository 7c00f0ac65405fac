"""Corrections of hours and of reserves. They are settings laid over the tables, so no import compounds one."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from geo_scheduler.model import Phase, Problem, Reserve, Text, Work, month_of
from geo_scheduler.model.settings import HourFactors

from ..schema import flatten
from ..schema.setting_names import RESERVE_KEY
from ..words import listed


def factors_in(settings: Mapping[str, Any]) -> dict[str, HourFactors]:
    """Return the factors of each type that has any, from checked settings."""
    own = {
        kind: {name: float(values[name]) for name in HourFactors._fields if values.get(name)}
        for kind, values in settings.get("types", {}).items()
    }
    return {kind: HourFactors(**values) for kind, values in own.items() if values}


def reserve_key(kind: str, month: date, base: str) -> str:
    return f"reserves.{kind} {month:%Y-%m} {base}.hours"


def with_learned(problem: Problem, settings: Mapping[str, Any]) -> Problem:
    return _with_reserves(_with_hours(problem, factors_in(settings)), settings)


def _with_hours(problem: Problem, factors: Mapping[str, HourFactors]) -> Problem:
    """An emergency's hours are the supervisor's word on that very job, and are left alone."""
    if not factors and not (problem.record and problem.record.hour_factors):
        return problem
    begun = _factors_of_begun_phases(problem)
    works = {
        name: work if work.call_out else _corrected(work, factors.get(work.type, HourFactors()), begun)
        for name, work in problem.works.items()
    }
    notes = [
        Text("Works of type {type} are given {factor} times their hours, by Settings.", type=kind, factor=own[0])
        for kind, own in factors.items()
        if own.hours_factor != 1
    ]
    return replace(problem, works=works, notes=(*problem.notes, *notes))


def _factors_of_begun_phases(problem: Problem) -> dict[tuple[str, int], float]:
    """A phase keeps the factor of its first day of work. Else a larger one would reopen what is finished."""
    record = problem.record
    if record is None:
        return {}
    not_done = {report.stop for report in problem.progress if report.status == "not_done"}
    worked = {(piece.work, piece.phase, piece.day) for piece in record.told} - not_done
    worked |= {report.stop for report in problem.progress if report.status != "not_done"}
    return {stop[:2]: record.hour_factors.get(stop, 1.0) for stop in sorted(worked, reverse=True)}


def _corrected(work: Work, factors: HourFactors, begun: Mapping[tuple[str, int], float]) -> Work:
    phases = tuple(
        _phase(phase, begun.get((work.name, phase.number), factors.hours_factor), factors) for phase in work.phases
    )
    if phases == work.phases:
        return work
    return replace(work, phases=phases, estimated_minutes=work.estimated_minutes and phases[0].minutes)


def _phase(phase: Phase, factor: float, factors: HourFactors) -> Phase:
    def estimate(own: int | None, spread: float) -> int | None:
        if own is not None:
            return round(own * factor)
        return None if spread == 1 else max(1, round(phase.minutes * factor * spread))

    return replace(
        phase,
        minutes=max(1, round(phase.minutes * factor)),
        optimistic=estimate(phase.optimistic, factors.optimistic_factor),
        pessimistic=estimate(phase.pessimistic, factors.pessimistic_factor),
    )


def _with_reserves(problem: Problem, settings: Mapping[str, Any]) -> Problem:
    given = list(_reserves_in(settings))
    if not given:
        return problem
    ahead = [one for one in given if one.month >= month_of(problem.settings.start)]
    notes = []
    if names := list(dict.fromkeys(f"{one.type} ({one.base})" for one in ahead if one.base in problem.bases)):
        notes.append(Text("These reserves come from Settings, not from their table: {names}.", names=listed(names)))
    if lost := list(dict.fromkeys(one.base for one in ahead if one.base not in problem.bases)):
        notes.append(
            Text("Settings has reserves for {bases}, which is no base. They are not used.", bases=listed(lost))
        )
    reserves = {
        (one.type, one.month, one.base): one for one in (*problem.reserves, *given) if one.base in problem.bases
    }
    return replace(problem, reserves=tuple(reserves.values()), notes=(*problem.notes, *notes))


def _reserves_in(settings: Mapping[str, Any]) -> Iterator[Reserve]:
    for key, hours in flatten(settings).items():
        if found := RESERVE_KEY.fullmatch(key):
            yield Reserve(found["type"], date.fromisoformat(f"{found['month']}-01"), found["base"], round(60 * hours))
