"""With nothing changed, nothing moves; not even where a longer search could save a late work."""

from dataclasses import replace

import pytest

import geo_scheduler as gs
from geo_scheduler import pipeline
from geo_scheduler.model import Schedule
from tests.actions.office import Office, job
from tests.scheduling.test_states import files


@pytest.fixture
def careless(monkeypatch):
    """Make the next search leave out the work A, as a hurried one might."""
    from geo_scheduler.scheduling import optimise as package

    real = package.optimise

    def once(*given, **options):
        monkeypatch.undo()
        found = real(*given, **options)
        return replace(found, pieces=tuple(piece for piece in found.pieces if piece.work != "A"))

    monkeypatch.setattr(package, "optimise", once)


def late(result):
    return [delay.work for delay in result.review.delays]


def test_a_result_is_left_alone_until_its_input_changes(careless):
    tables = files(job("A", due=4), job("B", due=4))
    first = gs.schedule(tables, iterations=50)
    again = gs.schedule(tables, previous=first, iterations=50)
    assert (again.schedule.pieces, late(again)) == (first.schedule.pieces, ["A"])
    described = files(job("A", due=4, description="Mind the dog"), job("B", due=4))
    assert late(gs.schedule(described, previous=again, iterations=50)) == ["A"]
    assert late(gs.schedule(files(job("A", due=3), job("B", due=4)), previous=again, iterations=50)) == []
    assert late(gs.schedule(tables, previous=again, afresh=True, iterations=50)) == []


def test_the_fingerprint_travels_with_the_written_files(careless, tmp_path):
    tables = files(job("A", due=4), job("B", 1.33, due=4))
    gs.write(gs.schedule(tables, iterations=50), tmp_path)
    assert late(gs.schedule(tables, previous=tmp_path / "schedule.csv", iterations=50)) == ["A"]
    (tmp_path / "summary.json").write_text("[not ours")
    assert late(gs.schedule(tables, previous=tmp_path / "schedule.csv", iterations=50)) == []


def test_a_work_that_was_struck_out_by_hand_comes_back():
    tables = files(job("A", due=4), job("B", due=4))
    first = gs.schedule(tables, iterations=50).schedule
    edited = replace(first, pieces=first.pieces[1:])
    assert late(gs.schedule(tables, previous=edited, iterations=50)) == []


def test_a_workspace_keeps_the_fingerprint(careless, tmp_path):
    office = Office(tmp_path, job("A", due=4), job("B", due=4))
    office.publish()
    assert late(office.at(0, "06:30").workspace.load(office.draft())) == ["A"]
    office.send(job("A", due=3))
    assert late(office.workspace.load(office.draft())) == []


def test_a_broken_rule_is_mended_whatever_the_fingerprint_says(monkeypatch):
    tables = files(job("A", due=4), job("B", due=4))
    first = gs.schedule(tables, iterations=50).schedule
    clashing = tuple(replace(first.pieces[0], work=name) for name in "AB")
    monkeypatch.setattr(pipeline, "fingerprint", lambda *given: "same")
    result = gs.schedule(tables, previous=Schedule(clashing, fingerprint="same"), iterations=50)
    assert result.review.breaches == ()
