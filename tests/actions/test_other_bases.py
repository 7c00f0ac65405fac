"""A work that has gone to a neighbouring base, through files and through a workspace's days."""

import geo_scheduler as gs
from geo_scheduler.actions import by_hand, planning
from geo_scheduler.actions.surveying import present, survey_of
from geo_scheduler.scheduling.moving import Edit
from geo_scheduler.tables.editing import with_settings
from tests.actions.office import Office, day

SITES = ("B", "C", "A", "K")
MINUTES = ((0, 40, 20, 20), (40, 0, 25, 25), (20, 25, 0, 20), (20, 25, 20, 0))


def two_bases(folder):
    """A and K each take two days and are due on Tuesday. Both are nearest to B, which K names."""
    works = [
        {"work": "A", "deadline": day(1), "hours": 14},
        {"work": "K", "deadline": day(1), "hours": 14, "base": "B"},
    ]
    office = Office(
        folder,
        *works,
        teams=(),
        bases=[{"base": "B"}, {"base": "C"}],
        travel=[{"site": site} | dict(zip(SITES, row, strict=True)) for site, row in zip(SITES, MINUTES, strict=True)],
    )
    office.send(teams=[{"team": "B1", "base": "B"}, {"team": "C1", "base": "C"}])
    return office


def teams_of(result, work):
    assert result.review.breaches == ()
    return {team for piece in result.schedule.by_work[work] for team in piece.teams}


def test_the_choice_lasts_through_publishing_the_status_the_plan_and_a_replan(tmp_path):
    office = two_bases(tmp_path)
    published = office.publish()
    assert teams_of(office.result(), "A") == teams_of(office.standing().result, "A") == {"C1"}
    assert office.state("A") == office.state("K") == "scheduled"
    assert not planning.needs_updating(office.workspace, published)
    assert {(part.work, part.base) for part in survey_of(present(office.workspace)).case().plan.allocations} == {
        ("A", "C"),
        ("K", "B"),
    }
    assert office.result(office.draft()).schedule.pieces == office.result().schedule.pieces

    office.at(0).report(office.pieces("A")[0])
    by_hand.set_status(office.workspace, "K", "cancelled")
    assert teams_of(office.result(office.draft(afresh=True)), "A") == {"C1"}


def test_a_move_by_hand_keeps_it_at_its_new_base(tmp_path):
    office = two_bases(tmp_path)
    published = office.publish()
    last = office.pieces("A")[-1]
    edited = by_hand.save_edit(office.workspace, published, Edit(last, day(2), last.teams))
    assert teams_of(office.result(edited), "A") == {"C1"}
    assert any("base C instead of the nearest, B: A" in note for note in office.result(edited).notes)


def test_the_written_schedule_passes_its_check(tmp_path):
    office = two_bases(tmp_path)
    tables = with_settings(office.workspace.whole_tables(), {"start": str(day(0))})
    gs.write(gs.schedule(tables, iterations=60), tmp_path / "out")
    assert teams_of(gs.check(tables, tmp_path / "out" / "schedule.csv"), "A") == {"C1"}
