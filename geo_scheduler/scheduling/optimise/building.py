"""Allocating a search, with an empty schedule."""

from collections.abc import Sequence

import numpy as np

from geo_scheduler.model import MIN_PIECE, Schedule

from . import encoding, records as r
from .encoding import Scope
from .labels import BUCKET_MINUTES
from .previous import read_previous
from .records import Search, one, rows


def new_search(scope: Scope, previous: Schedule | None, seed: int) -> Search:
    jobs, steps, stake = encoding.jobs_and_steps(scope)
    duties, weeks = encoding.duties_and_weeks(scope)
    drives = encoding.drives(scope)
    former = read_previous(scope, previous or Schedule(), jobs)
    works, teams, slots, days = len(jobs), len(scope.teams), len(duties), len(scope.days)
    stops, roles = max(encoding.most_stops(scope), former.most_stops), former.crews.shape[1]
    buckets = max(2 * len(w.phases) + jobs[n].minutes // BUCKET_MINUTES for n, w in enumerate(scope.works)) + 2
    run = one(r.Run)
    run.seed = seed
    now, accepted, best = (_empty_state(scope, jobs, len(weeks), stops) for _ in range(3))
    return Search(
        terms=_terms(scope, stake, previous is not None),
        jobs=jobs,
        steps=steps,
        duties=duties,
        weeks=weeks,
        pauses=encoding.pauses(scope),
        drives=drives,
        neighbours=encoding.neighbours(drives),
        able=np.array([[work.skills <= team.skills for team in scope.teams] for work in scope.works]),
        pins=encoding.pins_from(scope),
        former=former.pieces,
        former_crews=former.crews,
        now=now,
        accepted=accepted,
        best=best,
        run=run,
        overrun_prices=np.zeros(days),
        changed_slots=_pile(slots),
        changed_works=_pile(works),
        stale=_pile(slots),
        group=_pile(slots),
        queue=_pile(works),
        ruined=_pile(teams),
        timers=rows(r.Timer, teams),
        calls=rows(r.Call, teams * stops),
        holes=rows(r.Hole, works),
        style=one(r.Style),
        task=one(r.Task),
        candidates=np.zeros(teams, np.int64),
        lots=np.zeros(teams),
        gap_counts=rows(r.Gaps, slots),
        gaps=rows(r.Gap, slots, stops + 1),
        visit=one(r.Visit),
        seats=rows(r.Seat, roles),
        crew=np.zeros(roles, np.int64),
        labels=rows(r.Label, days + 1, buckets),
        places=rows(r.Place, (days + 1) * buckets, roles),
        front=np.zeros(buckets, np.int64),
        path=rows(r.Label, days),
        path_places=rows(r.Place, days, roles),
    )


def _terms(scope: Scope, stake: int, replanning: bool) -> r.Terms:
    terms, weights = one(r.Terms), scope.case.problem.settings.weights
    terms.teams, terms.days, terms.stake, terms.replanning = len(scope.teams), len(scope.days), stake, replanning
    terms.overtime, terms.early_finish, terms.lead_time = weights.overtime, weights.early_finish, weights.lead_time
    terms.balance, terms.region, terms.change = weights.balance, weights.region, weights.change
    terms.same_hours = len({(team.calendar.day_start, team.calendar.longest) for team in scope.teams}) == 1
    return terms


def _empty_state(scope: Scope, jobs: r.Rows[r.Job], weeks: int, stops: int) -> r.State:
    works, teams, days = len(jobs), len(scope.teams), len(scope.days)
    cuts = max(len(w.phases) + min(days, jobs[n].minutes // MIN_PIECE) for n, w in enumerate(scope.works))
    cuts = max(cuts, *(jobs[n].former_pieces for n in range(works)))
    crews = np.zeros((works, max(work.crew_size for work in scope.works)), np.int64)
    for index, work in enumerate(scope.works):
        if jobs[index].given_roles:
            crews[index, : jobs[index].given_roles] = encoding.settled_roles(scope, work)
    loads = rows(r.WeekLoad, weeks)
    loads[0].spare = loads[0].most = r.NEVER
    return r.State(
        routes=rows(r.Route, days * teams),
        stops=rows(r.Stop, days * teams, stops),
        weeks=loads,
        overruns=np.zeros(days, np.int64),
        teams=rows(r.TeamLoad, teams),
        region_stops=np.zeros((teams, max(jobs[n].region for n in range(works)) + 1), np.int64),
        outcomes=rows(r.Outcome, works),
        cuts=rows(r.Cut, works, cuts),
        crews=crews,
        totals=rows(r.Totals, 1),
    )


def _pile(capacity: int) -> r.Pile:
    return r.Pile(np.zeros(capacity, np.int64), np.zeros(capacity, np.bool_), np.zeros(1, np.int64))


def queue_works(search: Search, works: Sequence[int]) -> None:
    queue = search.queue
    queue.has[:] = False
    queue.items[: len(works)], queue.has[list(works)], queue.size[0] = works, True, len(works)


def by_urgency(search: Search) -> list[int]:
    """Return the works in the order in which a first schedule takes them: fixed dates, then by deadline."""

    def urgency(work: int) -> tuple[int, bool, int, int]:
        job = search.jobs[work]
        step = search.steps[job.first_phase]
        return -step.stake // search.terms.stake, step.optional, job.deadline - job.minutes // 200, -job.weight

    return sorted(range(len(search.jobs)), key=urgency)
