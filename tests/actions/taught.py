"""Depots with a past to learn from. All of it is invented."""

from geo_scheduler.actions import reporting
from geo_scheduler.model import Progress
from tests.actions.office import Office, day, job
from tests.geo.roads.tiny import at
from tests.geo.roads.towns import town_and_country

WEEKDAYS = [n for n in range(70) if n % 7 < 5]


def on_its_day(name, n, hours=2, **more):
    return job(name, hours, due=n, fixed_date=day(n), outage="false", **more)


def week_of_jobs(folder, *more, count=20, **options):
    """Jobs of type MP, of two hours each, spread over the first week and published. The clock is then at its end."""
    works = [on_its_day(f"W{n}", n % 5, type="MP", travel_hours=0.1) for n in range(count)]
    office = Office(folder, *works, *more, **options)
    office.publish()
    return office.at(5)


def pieces_gone_by(office):
    return [piece for piece in office.result().schedule.pieces if piece.day < office.now.date()]


def tap(office, piece, arrived, done):
    report = Progress(piece.work, piece.phase, piece.day, "done", team=piece.teams[0])
    shown = office.workspace.published().number
    remarks = {"arrived": arrived, "done": done}
    assert reporting.report_from_tablet(office.workspace, f"tap-{next(office.ids)}", shown, report, remarks)


def slow_week(folder, *more, **options):
    """Every job of the week was left with half as much again to do."""
    office = week_of_jobs(folder, *more, **options)
    for piece in pieces_gone_by(office):
        office.report(piece, "partly", piece.minutes // 2)
    return office


def slow_drives(folder, factor=1.5):
    """A week of short jobs about a town, between which the teams took `factor` times as long as planned."""

    def site(east, north):
        return dict(zip(("lat", "lon"), at(east, north), strict=True))

    spots = [site(n * 7 % 17 / 4.25, n * 5 % 13 / 3.25 - 2) for n in range(60)]
    works = [
        on_its_day(f"W{n}", n % 5, 0.5, travel_hours="", lead_team=f"T{n % 2 + 1}", **spot)
        for n, spot in enumerate(spots)
    ]
    roads = {"roads.file": str(town_and_country().write(folder / "town.osm"))}
    office = Office(folder, *works, settings=roads, bases=[{"base": "Base", **site(0, 0)}])
    office.publish()
    result = office.at(5).result()
    for team_day in result.review.days:
        clock = team_day.leaves
        for stop, before in zip(team_day.stops, team_day.sites, strict=False):
            index = result.case.travel.index
            clock += round(factor * result.case.travel.minutes.item(index[before], index[stop.site]))
            tap(office, stop, clock, clock := clock + stop.minutes)
    return office
