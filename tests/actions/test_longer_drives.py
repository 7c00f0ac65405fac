"""A workspace whose schedule was published before trucks allowed for towns."""

import lzma
from datetime import date
from pathlib import Path

from geo_scheduler.actions import planning
from geo_scheduler.actions.status import standing
from geo_scheduler.model.text import from_json
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.session import NEWS
from tests.actions.office import Office, job
from tests.geo.roads.tiny import at
from tests.geo.roads.towns import town

RELEASED = Path(__file__).parents[1] / "workspace" / "format_1_example.sqlite.xz"


def word_of_traffic(words):
    return [one for one in words if "daytime traffic" in one]


def news(workspace):
    return word_of_traffic(map(from_json, workspace.recall(NEWS, [])))


def windows(result):
    ahead = (piece for piece in result.schedule.pieces if piece.day > date(2027, 3, 3))
    return {(piece.work, piece.phase, piece.day): piece.announced for piece in ahead if piece.announced}


def test_it_opens_whole_is_told_once_and_keeps_its_outages(tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2027-03-03T18:00-03:00")
    (tmp_path / "depot.sqlite").write_bytes(lzma.decompress(RELEASED.read_bytes()))
    workspace = Workspace(tmp_path / "depot.sqlite")
    now = standing(workspace)
    stops = [{(p.work, p.when, p.teams) for p in one.schedule.pieces} for one in (now.result, workspace.load(2))]
    assert stops[0] == stops[1]
    assert (now.lost_outages, [state for state in now.states if "no longer hold" in state.reason]) == ((), [])
    assert len(news(workspace)) == 1

    workspace.remember(NEWS, None)
    draft = planning.replan(workspace, iterations=50)
    result = workspace.load(draft)
    assert (news(workspace), len(word_of_traffic(result.notes))) == ([], 1)
    assert (result.review.breaches, result.lost_outages) == ((), ())
    assert len(windows(now.result)) > 5
    assert windows(now.result).items() <= windows(result).items()

    planning.publish(workspace, draft)
    assert word_of_traffic(standing(workspace).result.case.problem.notes) == []


def test_the_users_own_changes_are_not_blamed_on_traffic(tmp_path):
    def site(east):
        return dict(zip(("lat", "lon"), at(east, 0), strict=True))

    roads = {"roads.file": str(town().write(tmp_path / "town.osm"))}
    works = [job(name, travel_hours="", **site(2)) for name in "AB"]
    office = Office(tmp_path, *works, settings=roads, bases=[{"base": "Base", **site(0)}])
    office.publish(method="classic")
    office.send(job("A", travel_hours="", **site(4)), job("B", travel_hours="1", **site(2)))
    office.standing()
    office.workspace.update(lambda tables: with_settings(tables, {"roads.speed_factor": 0.5}))
    assert word_of_traffic(office.standing().result.case.problem.notes) + news(office.workspace) == []
