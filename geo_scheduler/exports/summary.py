"""`summary.json`."""

from dataclasses import asdict
from typing import Any

from geo_scheduler.model import NO_DEADLINE, Delay, Result, clock
from geo_scheduler.model.outages import LostOutage
from geo_scheduler.scheduling.checker.states import count_states

from .stops import CREDIT

FORMAT = 1


def summary(result: Result, beside: Result | None = None) -> dict[str, Any]:
    """Return a result's lost outages, figures, broken rules, late works, peaks and notes, as JSON values."""
    settings, review = result.case.problem.settings, result.review
    found = {
        "format": FORMAT,
        "name": settings.name,
        "method": result.method,
        "start": str(settings.start),
        "schedule_until": str(settings.schedule_until),
        "lost_outages": [_lost(outage) for outage in result.lost_outages],
        "proposed_dates": [
            {"work": one.work, "phase": one.phase, "fixed_date": str(one.fixed_date), "date": str(one.day)}
            | ({"outage_group": one.group} if one.group else {})
            for one in result.proposed_dates
        ],
        "figures": _figures(result),
        "states": count_states(review.states),
        "broken_rules": [
            {"rule": b.rule, "message": b.message, "work": b.work, "team": b.team, "date": b.day and str(b.day)}
            for b in review.breaches
        ],
        "late_works": [_delay(delay) for delay in review.delays if delay.late],
        "other_delays": [_delay(delay) for delay in review.delays if not delay.late],
        "peaks": [
            {"month": f"{load.month:%Y-%m}", "base": load.base, "hours_short": round(-load.net / 60, 2)}
            for load in result.case.plan.months
            if load.net < 0
        ],
        "notes": notes_of(result),
        "fingerprint": result.schedule.fingerprint,
        "beside": {"method": beside.method, "figures": _figures(beside)} if beside else None,
    }
    return found | {"credit": CREDIT} if result.lines else found


def notes_of(result: Result) -> list[str]:
    return list(dict.fromkeys([*result.case.problem.notes, *result.notes]))


def _figures(result: Result) -> dict[str, float]:
    return {name: round(value, 3) for name, value in asdict(result.review.figures).items()}


def _lost(outage: LostOutage) -> dict[str, Any]:
    found = {"work": outage.work, "phase": outage.phase, "date": str(outage.day), "message": outage.message}
    return found | {"left_out": True} if outage.left_out else found


def _delay(delay: Delay) -> dict[str, Any]:
    return {
        "work": delay.work,
        "deadline": None if delay.deadline == NO_DEADLINE else str(delay.deadline),
        "deadline_time": None if delay.deadline_time is None else clock(delay.deadline_time),
        "finish": delay.finish and str(delay.finish),
        "kind": delay.kind,
        "cause": delay.cause,
        "cure": delay.cure,
    }
