"""Allocating a search, with an empty solution. Kernels cannot allocate, so each array gets the most that it needs."""

from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import MIN_PIECE, Schedule

from .. import records
from ..evaluate.timing import MOST_OVERRUN
from ..records import NEVER, Data, Search, Solution, columns, new_index_set, new_record, new_rows
from ..recreate.labels import BUCKET_MINUTES
from .links import Links, late_return
from .phase_times import phase_times
from .previous import Former, read_previous
from .scope import Scope
from .slack import deadline_risks, outage_risks, workdays_before
from .team_days import team_days_and_weeks
from .works import missed_date_tardiness, phase_records, pins_from, work_records

NEIGHBOURS = 80  # the works nearest to each, among which a ruin takes its strings


def new_search(scope: Scope, previous: Schedule | None, seed: int) -> Search:
    """Return a search of one base. With `previous`, even an empty one, it replans."""
    works = work_records(scope)
    former = read_previous(scope, previous or Schedule(), works)
    data = _data(scope, works, former, replanning=previous is not None)
    teams = len(scope.teams)
    slots = len(data.team_days)
    stops = max([_most_stops(scope), *former.stops.values()])
    penalties = new_record(records.Penalties)
    overrun_prices = np.zeros(len(scope.days))
    ruin = records.RuinSpace(
        queue=new_index_set(len(works)),
        holes=new_rows(records.Hole, len(works)),
        freed_teams=new_index_set(teams),
        cut_slots=new_index_set(slots),
    )
    return Search(
        data=data,
        current=_empty_solution(scope, data, stops),
        accepted=_empty_solution(scope, data, stops),
        best=_empty_solution(scope, data, stops),
        changes=records.Changes(
            slots=new_index_set(slots),
            works=new_index_set(len(works)),
            untimed=new_index_set(slots),
        ),
        run=new_record(records.Run, seed=seed),
        penalties=penalties,
        overrun_prices=overrun_prices,
        timing=records.TimingSpace(
            group=new_index_set(slots),
            timers=new_rows(records.RouteTimer, teams),
            order=new_rows(records.StopIndex, teams * stops),
            tied=new_rows(records.StopIndex, teams * stops),
            tied_count=np.zeros(1, np.int64),
            machines=new_rows(records.Machine, columns(data.ties.equipment)["count"].sum()),
        ),
        ruin=ruin,
        insertion=_insertion_space(data, stops, penalties, overrun_prices, ruin.freed_teams.has),
    )


def _data(scope: Scope, works: records.Rows[records.WorkRecord], former: Former, *, replanning: bool) -> Data:
    team_days, weeks = team_days_and_weeks(scope, former.schedule)
    for slot, count in former.stops.items():
        team_days[slot].former_stops = count
    phases = phase_records(scope)
    columns(phases).had_pieces = columns(former.pieces).minutes.any(axis=1)
    ties = Links(scope, works, phases).write()
    drives = np.ascontiguousarray(scope.case.travel.among(scope.sites))
    np.fill_diagonal(drives, 0)
    base = new_record(
        records.BaseRecord,
        teams=len(scope.teams),
        days=len(scope.days),
        replanning=replanning,
        same_hours=len({(hours.day_start, hours.longest) for hours in scope.all_hours}) == 1,
        flexible=all(team.calendar.flexible_start for team in scope.teams),
        daily_reserve=scope.holds_reserve_daily,
        has_breaks=columns(team_days).break_minutes.any(),
        has_ties=columns(phases).tied.any(),
        late_return=late_return(phases, drives),
        has_due_times=any(work.deadline_time is not None for work in scope.works),
        missed_date_tardiness=missed_date_tardiness(scope),
    )
    return Data(
        base=base,
        weights=new_record(records.WeightsRecord, **asdict(scope.case.problem.settings.weights)),
        works=works,
        phases=phases,
        times=phase_times(scope, phases),
        team_days=team_days,
        weeks=weeks,
        drives=drives,
        neighbours=_neighbours(scope, drives),
        able=np.array([[scope.is_able(work, team.name) for team in scope.teams] for work in scope.works]),
        pins_from=pins_from(scope),
        workdays_before=workdays_before(scope),
        outage_risks=outage_risks(scope),
        deadline_risks=deadline_risks(scope),
        ties=ties,
        former_pieces=former.pieces,
        former_crews=former.crews,
    )


def _neighbours(scope: Scope, drives: NDArray[np.int32]) -> NDArray[np.int64]:
    sites = [scope.site_index[work.sites[0]] for work in scope.works]
    one_way = drives[np.ix_(sites, sites)]
    both_ways = one_way + one_way.T
    np.fill_diagonal(both_ways, -1)  # so that each work is its own nearest
    nearest_first = np.argsort(both_ways, axis=1, kind="stable")
    return np.ascontiguousarray(nearest_first[:, :NEIGHBOURS], dtype=np.int64)


def _most_stops(scope: Scope) -> int:
    """Return more stops than any day can hold, even one that overruns and then takes a whole day's visit."""
    most_minutes = 2 * scope.longest_day + MOST_OVERRUN
    shortest_first = sorted(min(phase.on_site, MIN_PIECE) for _, phase in scope.phases)
    return int(np.searchsorted(np.cumsum(shortest_first), most_minutes, side="right")) + 1


def _empty_solution(scope: Scope, data: Data, stops: int) -> Solution:
    works = columns(data.works)
    phases = works.last_phase - works.first_phase + 1
    splits = np.minimum(data.base.days, works.minutes // MIN_PIECE)
    most_pieces = max((phases + splits).max(), works.former_pieces.max())

    crews = np.zeros(data.former_crews.shape, np.int64)
    for index in works.given_roles.nonzero()[0]:
        given = scope.given_roles(scope.works[index])
        crews[index, : len(given)] = given

    weeks = new_rows(records.WeekLoad, len(data.weeks))
    weeks[0].normal_room = NEVER  # days in no reserve week are limited by none
    weeks[0].utmost_room = NEVER
    return Solution(
        routes=new_rows(records.Route, len(data.team_days)),
        stops=new_rows(records.Stop, len(data.team_days), stops),
        weeks=weeks,
        overruns=np.zeros(data.base.days, np.int64),
        teams=new_rows(records.TeamLoad, data.base.teams),
        region_stops=np.zeros((data.base.teams, works.region.max() + 1), np.int64),
        outcomes=new_rows(records.Outcome, len(works)),
        pieces=new_rows(records.PieceRecord, len(works), most_pieces),
        crews=crews,
        totals=new_rows(records.Totals, 1),
    )


def _insertion_space(
    data: Data,
    stops: int,
    penalties: records.Penalties,
    overrun_prices: NDArray[np.float64],
    freed_teams: NDArray[np.bool_],
) -> records.InsertionSpace:
    works = columns(data.works)
    phases = works.last_phase - works.first_phase + 1
    buckets = (2 * phases + works.minutes // BUCKET_MINUTES).max() + 2
    days = data.base.days
    slots = len(data.team_days)
    roles = works.crew_size.max()
    return records.InsertionSpace(
        penalties=penalties,
        overrun_prices=overrun_prices,
        freed_teams=freed_teams,
        style=new_record(records.Style),
        task=new_record(records.Task),
        candidates=np.zeros(data.base.teams, np.int64),
        priorities=np.zeros(data.base.teams),
        gap_counts=new_rows(records.GapCount, slots),
        gaps=new_rows(records.Gap, slots, stops + 2),
        group_days=np.zeros(len(data.ties.group_phases), np.int64),
        visit=new_record(records.Visit),
        members=new_rows(records.Member, roles),
        crew=np.zeros(roles, np.int64),
        labels=new_rows(records.Label, days + 1, buckets),
        placements=new_rows(records.Placement, (days + 1) * buckets, roles),
        front=np.zeros(buckets, np.int64),
        path=new_rows(records.Label, days),
        path_placements=new_rows(records.Placement, days, roles),
    )
